"""The cases that a project file lists, and the edits that change the list."""

from collections.abc import Iterable, Mapping
from typing import Any

from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.folder import named_by, relative
from bondfire.workbench.state.values import Values

KINDS = ("case", "rebar-case")


def new_project(title: str, names: Iterable[str] = ()) -> str:
    """The text of a file at the top of the folder."""
    text = Values("# A project: the fastenings of one job. Paths start from this file.\n")
    text.edit({"name": title, "revision": "A", "cases": list(names)})
    return text.text


class ListedCases:
    """The file may give each as a path or as a table, and one alone without a list."""

    def __init__(self, file: OpenFile) -> None:
        self.file = file

    @property
    def records(self) -> list[dict[str, Any]]:
        return [one if isinstance(one, dict) else {"file": one} for one in self._stored]

    @property
    def names(self) -> list[str]:
        """From the folder."""
        return [named_by(self.file.name, str(one.get("file", ""))) for one in self.records]

    def add(self, names: Iterable[str]) -> None:
        paths = [relative(name, to=self.file.name) for name in names]
        are_tables = bool(self._stored) and all(isinstance(one, dict) for one in self._stored)
        new = [{"file": path} for path in paths] if are_tables else paths  # [[cases]] can hold only tables
        self._edit(dict(enumerate(new, len(self._stored))))

    def remove(self, index: int) -> None:
        if len(self._stored) == 1:  # the key stays, since it makes the file a project
            self.file.edit({"cases": []}, new_step=True)
        else:
            self.file.edit({("cases", index): None}, new_step=True)

    def change(self, changes: Mapping[int, Mapping[str, Any]]) -> None:
        """Other keys for some of them. None leaves a key out."""
        old = self.records
        self._edit({index: one for index, one in enumerate(self.changed(changes)) if one != old[index]})

    def changed(self, changes: Mapping[int, Mapping[str, Any]]) -> list[dict[str, Any]]:
        """The records as ``change`` leaves them."""
        return [
            {key: value for key, value in {**record, **changes.get(index, {})}.items() if value is not None}
            for index, record in enumerate(self.records)
        ]

    @property
    def _stored(self) -> list[Any]:
        found = self.file.get("cases", [])
        return found if isinstance(found, list) else [found]

    def _edit(self, items: Mapping[int, Any]) -> None:
        if isinstance(self.file.get("cases"), list):  # item by item, which keeps the comments between them
            self.file.edit({("cases", index): item for index, item in items.items()})
        elif items:
            self.file.edit({"cases": list((dict(enumerate(self._stored)) | dict(items)).values())})
