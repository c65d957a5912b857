"""Generic materials for layers of protection. They are for study: a product needs a test to EN 13381-3."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np

from thermal.fires import Standing
from thermal.materials import TabulatedMaterial

_EMISSIVITY = 0.9  # where the source gives none; high, since that is the hotter
_FDS = "NIST's validation cases for FDS"
_Law = Mapping[float, float]  # by °C


@dataclass(frozen=True)
class GenericMaterial:
    """A material with where it comes from. Outside ``valid_c`` it keeps its end values."""

    name: str
    description: str
    source: str
    standing: Standing
    valid_c: tuple[float, float]
    material: TabulatedMaterial


def _table(
    conductivity: _Law, heat: _Law, density: _Law, emissivity: float = _EMISSIVITY
) -> TabulatedMaterial:
    """One table from laws in W/mK, J/kgK and kg/m³ that each have their own temperatures."""
    theta_c = sorted({*conductivity, *heat, *density})
    columns = [
        np.interp(theta_c, list(law), list(law.values())).tolist() for law in (conductivity, heat, density)
    ]
    return TabulatedMaterial(rows=tuple(zip(theta_c, *columns, strict=True)), emissivity=emissivity)


_SPRAY_C = (20, 35, *range(50, 1201, 25))
_MATERIALS = (
    GenericMaterial(
        "spray",
        "Sprayed coat, the median of many, without moisture",
        "Gernay, Elhami Khorasani and Garlock (2016), as given by magnelPy",
        "single source",
        (20, 1200),
        _table(
            {t: math.exp(-2.72 + 1.89e-3 * t - 0.195e-6 * t**2) for t in _SPRAY_C},
            {t: 1700 - math.exp(6.81 - 1.61e-3 * t + 0.44e-6 * t**2) for t in _SPRAY_C},
            {t: math.exp(-2.028 + 7.83 * t**-0.0065) for t in _SPRAY_C},
        ),
    ),
    GenericMaterial(
        "calcium-silicate",
        "Calcium silicate board of 737 kg/m³",
        _FDS,
        "single source",
        (20, 538),
        _table({24: 0.13, 149: 0.12, 538: 0.12}, {93: 1172, 205: 1255, 316: 1339, 425: 1423}, {20: 737}, 0.8),
    ),
    GenericMaterial(
        "stone-wool",
        "Stone wool slab of 94 kg/m³, without the heat of its burning binder, which errs on the cold side",
        f"{_FDS}, after Paudel and others (2021)",
        "single source",
        (20, 1000),
        _table(
            {20: 0.042, 100: 0.053, 200: 0.07, 300: 0.094, 400: 0.125, 500: 0.165, 600: 0.216, 700: 0.278}
            | {800: 0.354, 900: 0.444, 1000: 0.549},
            {20: 996, 1000: 1150},
            {20: 94},
        ),
    ),
    GenericMaterial(
        "gypsum-board",
        "Gypsum board of type X, with its water of crystallisation",
        "Sultan (1996)",
        "recalled",
        (20, 1000),
        _table(
            {99: 0.25, 101: 0.12, 400: 0.12, 800: 0.26, 1000: 0.52},
            {20: 1500, 78: 1850, 85: 2800, 97: 5900, 124: 18_500, 139: 2000, 148: 1000, 373: 715, 400: 700},
            {79: 698, 81: 576},
        ),
    ),
    GenericMaterial(
        "gypsum-plaster",
        "Gypsum plaster, with its values at room temperature and without its water",
        "thermo2d, after EN ISO 10456",
        "single source",
        (20, 20),
        _table({20: 0.4}, {20: 1000}, {20: 1000}),
    ),
)
GENERIC_MATERIALS: Mapping[str, GenericMaterial] = MappingProxyType({own.name: own for own in _MATERIALS})
