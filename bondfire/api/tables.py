"""``outline``: a look into a table before it is used."""

from dataclasses import replace

from bondfire.errors import public_errors, refusal
from bondfire.inputs.parts.load_table import LOADS
from bondfire.inputs.project.register import REGISTER
from bondfire.inputs.tables.furnace import FIRE
from bondfire.inputs.tables.logger import LOG
from bondfire.inputs.tables.outline import TableOutline, outline_of
from bondfire.inputs.tables.profiles import PROFILES
from bondfire.inputs.tables.properties import PROPERTIES
from bondfire.inputs.tables.published import PUBLISHED
from bondfire.inputs.tables.pullout import TESTS
from bondfire.inputs.tables.sources import ColumnChoice, TableLike, source_of
from bondfire.inputs.values import shown

_KINDS = {
    "fire": FIRE,
    "log": LOG,
    "profiles": PROFILES,
    "published": PUBLISHED,
    "tests": TESTS,
    "loads": LOADS,
    "register": REGISTER,
} | dict.fromkeys(("concrete_table", "steel_table", "mortar_table"), PROPERTIES)


@public_errors()
def outline(table: TableLike, kind: str, *, columns: ColumnChoice | None = None) -> TableOutline:
    """A table's sheets, columns and units, and which column would be read as what.

    ``kind`` is the argument that the table is meant for, such as "fire". ``columns`` tries out a choice.
    """
    if not (isinstance(kind, str) and kind in _KINDS):
        raise refusal("kind", shown(kind), f"one of {', '.join(_KINDS)}")
    source = source_of(table, "table" if kind == "register" else kind, columns)
    if kind == "log":  # ``compare`` chooses a logger's columns as the fire's
        source = replace(source, option="--fire-column")
    return outline_of(source, _KINDS[kind])
