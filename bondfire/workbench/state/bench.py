"""What all tabs of one workbench share."""

from pathlib import Path

from bondfire.workbench.jobs.job import call
from bondfire.workbench.jobs.pool import Jobs
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.folder import Folder
from bondfire.workbench.tasks.general import warm_up


class Bench:
    """``addresses`` holds where each screen was last, so that its tab leads back there."""

    def __init__(self, root: Path) -> None:
        self.folder = Folder(root)
        self.jobs = Jobs(self.folder.root, call(warm_up))
        self.addresses: dict[str, str] = {}
        self._open: dict[Path, OpenFile] = {}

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
