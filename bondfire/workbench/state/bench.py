"""What all tabs of one workbench share."""

from pathlib import Path
from typing import Any

from bondfire.confinement import stamp_of
from bondfire.workbench.jobs.job import call
from bondfire.workbench.jobs.pool import Jobs
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.folder import Folder
from bondfire.workbench.tasks.general import warm_up


class Bench:
    """``addresses`` holds where each screen was last, so that its tab leads back there.

    ``choices`` holds the inputs that go with a file but not into it, by the screen and the file's name.
    """

    def __init__(self, root: Path) -> None:
        self.folder = Folder(root)
        self.jobs = Jobs(self.folder.root, call(warm_up))
        self.addresses: dict[str, str] = {}
        self.choices: dict[tuple[str, str], dict[str, Any]] = {}
        self._open: dict[Path, OpenFile] = {}

    def forget_deleted(self) -> None:
        """A new file must not inherit the choices of one that had its name."""
        self.choices = {key: one for key, one in self.choices.items() if stamp_of(self.folder.root / key[1])}

    def open(self, name: str) -> OpenFile:
        """One ``OpenFile`` for each file, so that two tabs see each other's edits and share one undo."""
        path = self.folder.path(name).resolve()
        if known := self._open.get(path):
            known.look()
            if known.listeners or not (known.problem and known.is_saved):
                return known
            del self._open[path]
        self._open[path] = OpenFile(self.folder, path.relative_to(self.folder.root).as_posix())
        return self._open[path]
