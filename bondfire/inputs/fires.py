"""The fire that a name or a file stands for."""

import os
from pathlib import Path

from bondfire.errors import public_errors, refusal
from bondfire.files import StrPath
from thermal.fires import ASTM_E119, External, Fire, Hydrocarbon, Iso834

NAMED_FIRES: dict[str, Fire] = {
    "iso834": Iso834(),
    "hydrocarbon": Hydrocarbon(),
    "external": External(),
    "astm-e119": ASTM_E119,
}


@public_errors()
def fire_for(fire: StrPath | Fire, base: Path | None = None) -> Fire:
    """A named curve, the furnace record in a file (relative to ``base``), or a fire as it is."""
    if not isinstance(fire, str | os.PathLike):
        if not hasattr(fire, "temperature_c"):
            raise refusal("fire", repr(fire), _choices())
        return fire
    for name, curve in NAMED_FIRES.items():
        if isinstance(fire, str) and _bare(fire) == _bare(name):
            return curve
    path = (base or Path()) / fire
    if not (path.suffix or os.path.exists(path)):  # noqa: PTH110  (Path.exists raises on a very long name)
        raise refusal("fire", repr(str(fire)), _choices())
    from bondfire.inputs.tables.furnace import read_furnace

    return read_furnace(path)


def _bare(name: str) -> str:
    return "".join(letter for letter in name.lower() if letter not in " -_")


def _choices() -> str:
    return f"{', '.join(NAMED_FIRES)} or the file of a furnace record, such as furnace.csv"
