"""The fire that a name or a file stands for."""

import os
from pathlib import Path
from typing import cast

from bondfire.errors import public_errors, refusal
from bondfire.inputs.tables.sources import (
    ColumnChoice,
    TableLike,
    TableSource,
    is_data,
    needs_table,
    source_of,
)
from bondfire.inputs.values import shown
from thermal.fires import ASTM_E119, External, Fire, Hydrocarbon, Iso834

NAMED_FIRES: dict[str, Fire] = {
    "iso834": Iso834(),
    "hydrocarbon": Hydrocarbon(),
    "external": External(),
    "astm-e119": ASTM_E119,
}


@public_errors()
def fire_for(fire: TableLike | Fire, base: Path | None = None, columns: ColumnChoice | None = None) -> Fire:
    """A named curve, the furnace record in a table (whose path starts at ``base``), or a fire as it is."""
    if is_record(fire):
        source = source_of(fire, "fire", columns, base or Path())
        # Path.exists raises on a very long name.
        if not (source.path.suffix or os.path.exists(source.path)):  # noqa: PTH110
            raise refusal(
                "fire", repr(str(source.name if isinstance(fire, TableSource) else fire)), _choices()
            )
        from bondfire.inputs.tables.furnace import read_furnace

        return read_furnace(source)
    if columns is not None:
        raise needs_table("fire")
    if not (isinstance(fire, str) or hasattr(fire, "temperature_c")):
        raise refusal("fire", shown(fire), _choices())
    return _named(fire) or cast(Fire, fire)


def is_record(fire: object) -> bool:
    """Whether a fire is given as a table, which has yet to be read."""
    return not _named(fire) and (isinstance(fire, str | os.PathLike | TableSource) or is_data(fire))


def _named(fire: object) -> Fire | None:
    curves = NAMED_FIRES.items() if isinstance(fire, str) else ()
    return next((curve for name, curve in curves if _bare(str(fire)) == _bare(name)), None)


def _bare(name: str) -> str:
    return "".join(letter for letter in name.lower() if letter not in " -_")


def _choices() -> str:
    return f"{', '.join(NAMED_FIRES)} or the file of a furnace record, such as furnace.csv"
