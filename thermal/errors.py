"""What the heat model can raise."""


class ProblemError(ValueError):
    """A property, a fire or a time that the heat model does not accept."""


class SolverError(RuntimeError):
    """The solver or the installation failed. No temperature comes from such a run."""


class Cancelled(Exception):
    """The caller's ``cancel`` flag was set. No result is given, and every file and the cache are whole."""
