"""The refusal that every clause function raises."""


class OutOfScope(ValueError):
    """``OutOfScope(field, value, limit, clause)``: a value that a clause does not cover."""

    def __str__(self) -> str:  # the parts stay in args, so the error survives a process pool
        field, value, limit, clause = self.args
        shown = f"{value:g}" if isinstance(value, int | float) else repr(value)
        return f"{field} = {shown} must be {limit} ({clause})"
