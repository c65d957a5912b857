"""What every result shares: it is frozen data, and its fields are its JSON keys."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from bondfire.display import View, digest
from bondfire.notes import Note, warnings_of

# ``field(metadata=NOT_IN_JSON)`` keeps a bulky field, such as a whole temperature field, out of the JSON.
NOT_IN_JSON: Mapping[str, bool] = {"json": False}


@dataclass(frozen=True, kw_only=True)
class Result:
    """Base of what the public functions return. ``_view`` says what a notebook shows of it."""

    _view = View()

    def to_dict(self) -> dict[str, Any]:
        """What ``--json`` prints: plain lists, dictionaries and unrounded numbers."""
        return dict(plain(self))

    def _repr_html_(self) -> str:
        return digest(self, self._view).html()

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(digest(self, self._view).text())

    def __init_subclass__(cls) -> None:
        # IPython takes the nearest class's method, and a dataclass's own __repr__ would come before ours.
        cls._repr_pretty_ = cls._repr_pretty_  # type: ignore[method-assign]


@dataclass(frozen=True, kw_only=True)
class NotedResult(Result):
    """A result with ``notes``. ``warnings`` repeats those which say that a number may be wrong."""

    warnings: tuple[Note, ...] = field(init=False)
    if TYPE_CHECKING:  # each result declares them, at their place among its keys
        notes: tuple[Note, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "warnings", warnings_of(self.notes))


@dataclass(frozen=True)
class Value:
    """One number or verdict of a dossier, under a name that no other value of that dossier has."""

    name: str
    value: float | bool | None
    unit: str = ""


def plain(value: Any) -> Any:
    """A value as the types that JSON has."""
    if value is None or type(value) in (float, int, str, bool):
        return value
    if isinstance(value, str):  # a Note
        return str(value)
    if is_dataclass(value):
        return {f.name: plain(getattr(value, f.name)) for f in fields(value) if f.metadata.get("json", True)}
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    if hasattr(value, "tolist"):  # NumPy is not imported here, so that doctor can report a broken one
        return value.tolist()
    return str(value) if isinstance(value, PurePath) else value
