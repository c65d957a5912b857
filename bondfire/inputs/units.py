"""The units that a value may state, and their conversion to those that Bondfire works in."""

import re
import unicodedata

# For each working unit: spelling (as ``_spelling`` leaves it) → (factor, offset).
_UNITS: dict[str, dict[str, tuple[float, float]]] = {
    "mm": {"mm": (1, 0), "cm": (10, 0), "m": (1000, 0), "in": (25.4, 0), "inch": (25.4, 0)},
    "kN": {"kn": (1, 0), "n": (1e-3, 0), "dan": (1e-2, 0), "kip": (4.4482216, 0), "lbf": (4.4482216e-3, 0)},
    "MPa": {
        **dict.fromkeys(("mpa", "n/mm2", "nmm2", "mn/m2"), (1, 0)),
        **dict.fromkeys(("kpa", "kn/m2"), (1e-3, 0)),
        **dict.fromkeys(("pa", "n/m2"), (1e-6, 0)),
        "kn/cm2": (10, 0),
        "psi": (6.8947573e-3, 0),
        "ksi": (6.8947573, 0),
    },
    "°C": {
        **dict.fromkeys(("°c", "c", "oc", "degc", "degreesc", "celsius", "gradc", "°celsius"), (1, 0)),
        **dict.fromkeys(("k", "°k", "degk", "kelvin"), (1, -273.15)),
        **dict.fromkeys(("°f", "f", "degf", "fahrenheit"), (5 / 9, -160 / 9)),
    },
    "min": {
        **dict.fromkeys(("min", "mins", "minute", "minutes", "minuten", "mn"), (1, 0)),
        **dict.fromkeys(
            ("s", "sec", "secs", "second", "seconds", "sek", "sekunden", "secondes"), (1 / 60, 0)
        ),
        **dict.fromkeys(("h", "hr", "hour", "hours", "std"), (60, 0)),
    },
    "%": {"%": (1, 0)},
    "Nm": {"nm": (1, 0), "knm": (1000, 0)},
    "kNm": {
        **dict.fromkeys(("knm", "kn-m"), (1, 0)),
        **dict.fromkeys(("kncm", "kn-cm", "danm", "dan-m"), (1e-2, 0)),
        **dict.fromkeys(("nm", "n-m", "knmm", "kn-mm"), (1e-3, 0)),
        **dict.fromkeys(("nmm", "n-mm"), (1e-6, 0)),
        **dict.fromkeys(("kipft", "kip-ft"), (1.3558179, 0)),
        **dict.fromkeys(("kipin", "kip-in"), (0.11298483, 0)),
        **dict.fromkeys(("lbfft", "lbf-ft"), (1.3558179e-3, 0)),
        **dict.fromkeys(("lbfin", "lbf-in"), (0.11298483e-3, 0)),
    },
    "W/mK": dict.fromkeys(("w/mk", "wmk", "w/m/k", "w/m°c", "wm-1k-1"), (1, 0)),
    "J/kgK": {
        **dict.fromkeys(("j/kgk", "jkgk", "j/kg/k", "j/kg°c", "jkg-1k-1"), (1, 0)),
        **dict.fromkeys(("kj/kgk", "kjkgk", "kj/kg/k", "kj/kg°c", "j/gk"), (1000, 0)),
    },
    "kg/m³": {
        **dict.fromkeys(("kg/m3", "kgm3", "kgm-3"), (1, 0)),
        **dict.fromkeys(("g/cm3", "gcm3", "t/m3", "kg/dm3", "kg/l"), (1000, 0)),
    },
}


def _spelling(unit: str) -> str:
    text = unicodedata.normalize("NFKC", unit.replace("º", "°").replace("˚", "°").replace("−", "-"))
    return re.sub(r"[\s()\[\]·⋅*^._]", "", text).replace("−", "-").casefold()


def is_unit(stated: str, unit: str | None = None) -> bool:
    """Whether ``stated`` converts to the working unit ``unit``, or to any if that is None."""
    spelling = _spelling(stated)
    return any(spelling in known for name, known in _UNITS.items() if unit in (None, name))


def is_foreign_unit(stated: str) -> bool:
    """Whether ``stated`` is the unit of a logger's other channels, which is never part of a name."""
    return bool(re.fullmatch(r"[mµμ]v|v|ma|k?w(?:/m2)?|m?bar|ohm|ω|ms|m/s|kg(?:/s)?|ppm", _spelling(stated)))


def convert(value: float, stated: str, unit: str) -> float:
    """A value in the working unit. Raises ValueError with the remedy if ``stated`` is not known."""
    if not is_unit(stated, unit):
        remedy = f"give it in {unit}" if unit else "give a plain number"
        raise ValueError(f"has the unit {stated!r}, which does not apply here: {remedy}")
    factor, offset = _UNITS[unit][_spelling(stated)]
    # Twelve digits, so that 0.11 m is exactly 110 mm.
    return value if (factor, offset) == (1, 0) else float(f"{value * factor + offset:.12g}")
