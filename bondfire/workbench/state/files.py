"""A TOML file that is open in the workbench. Each edit is saved at once: the file is what the page shows."""

import codecs
from pathlib import Path

from bondfire.confinement import Stamp, stamp_of
from bondfire.errors import InputError
from bondfire.files import write_atomically
from bondfire.inputs.documents import MAX_TOML_MB, read_toml_text
from bondfire.inputs.text import read_bytes
from bondfire.workbench.state.folder import Folder
from bondfire.workbench.state.values import Values


class OpenFile(Values):
    """While it has a ``problem``, the page and the file differ, and nothing may be calculated.

    The problem is a ``conflict`` if both have changed. Then ``keep_mine`` or ``take_theirs`` ends it.
    """

    def __init__(self, folder: Folder, name: str) -> None:
        self.folder, self.name = folder, name
        self._stamp: Stamp = stamp_of(folder.path(name))
        self._seen = self._stamp  # taken before each read, so that a change during it is seen next time
        self._saved = self._read()
        self.problem = ""
        self.conflict = False
        super().__init__(self._saved)

    @property
    def is_saved(self) -> bool:
        return self.text == self._saved

    def look(self) -> None:
        """Take in a change from outside, or try a failed save again."""
        before = (self.problem, self.conflict)
        if not self.is_saved:
            self._store()
        elif self._has_moved():
            try:
                theirs = self._read()
            except InputError as error:
                self.problem = str(error)
            else:
                self.problem, self.conflict, self._saved = "", False, theirs
                self._stamp = self._seen
                if theirs != self.text:
                    return self.replace(theirs)
        return self._tell() if before != (self.problem, self.conflict) else None

    def keep_mine(self) -> None:
        """Overwrite the file with what the page shows."""
        self._write()
        self._tell()

    def take_theirs(self) -> None:
        """Give up the edits that are not saved. Undo brings them back."""
        earlier = [*self._earlier, self.text]
        self.text, self.conflict = self._saved, False
        self.look()
        self._earlier = earlier
        self._tell()

    def _store(self) -> None:
        if self.is_saved:
            self.problem, self.conflict = (self.problem if self._has_moved() else ""), False
        elif self._has_moved() and not self._is_unchanged():
            what = "changed by another program as well" if self._seen else "deleted or renamed meanwhile"
            self.problem, self.conflict = f"{self.name} was {what}.", True
        else:
            self._write()

    def _write(self) -> None:
        try:
            path = self.folder.path(self.name).resolve()  # a link inside the folder stays a link
            write_atomically(path, _saved_like(path, self.text))
        except InputError as error:
            self.problem = f"{error}. Your edit is kept, and saved as soon as it can be."
        else:
            self.problem, self._saved, self._stamp = "", self.text, stamp_of(path)
        self.conflict = False

    def _has_moved(self) -> bool:
        self._seen = stamp_of(self.folder.root / self.name)
        return self._seen != self._stamp

    def _is_unchanged(self) -> bool:
        try:
            return self._read() == self._saved
        except InputError:
            return False

    def _read(self) -> str:
        path = self.folder.path(self.name)
        if path.exists() and not path.is_file():
            raise InputError(f"{self.name}: is no ordinary file")
        try:
            return read_toml_text(path)[0]
        except InputError as error:
            raise InputError(str(error).replace(str(path), self.name)) from None


def _saved_like(path: Path, text: str) -> str:
    """With the file's own line ends and byte order mark, so that a comparison shows only the edit."""
    try:
        before = read_bytes(path, MAX_TOML_MB) if path.is_file() else b""
    except InputError:
        return text
    mark = "\ufeff" * before.startswith(codecs.BOM_UTF8)
    return mark + (text.replace("\n", "\r\n") if b"\r\n" in before else text)
