"""Thermal properties against temperature. The Eurocode laws end at 20 and 1200 °C and are held there."""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, Protocol, get_args

import numpy as np

from meshes.mesh import Floats
from thermal.errors import ProblemError

Conductivity = Literal["2023", "lower", "upper"]
EMISSIVITY = 0.7  # TR 082 A.1, for concrete and for both steels


class Material(Protocol):
    """A frozen, hashable set of properties."""

    @property
    def emissivity(self) -> float: ...

    def conductivity_w_mk(self, theta_c: Floats) -> Floats: ...

    def specific_heat_j_kgk(self, theta_c: Floats) -> Floats: ...

    def density_kg_m3(self, theta_c: Floats) -> Floats: ...


@dataclass(frozen=True, kw_only=True)
class _Surface:
    emissivity: float = EMISSIVITY

    def __post_init__(self) -> None:
        _within("emissivity", self.emissivity, 0, 1, "")


@dataclass(frozen=True, kw_only=True)
class Concrete(_Surface):
    """Normal-weight concrete to EN 1992-1-2. The defaults are those of TR 082 Annex A.1."""

    conductivity: Conductivity = "2023"
    moisture_percent: float = 1.5
    density_20_kg_m3: float = 2500.0
    density_falls: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.conductivity not in get_args(Conductivity):
            raise ProblemError(f"conductivity = {self.conductivity!r} must be 2023, lower or upper")
        _within("moisture_percent", self.moisture_percent, 0, 3, " % by weight (EN 1992-1-2, 3.3.2)")
        _within(
            "density_kg_m3", self.density_20_kg_m3, 2000, 2600, " kg/m³: normal-weight concrete (TR 082, 2.1)"
        )

    def conductivity_w_mk(self, theta_c: Floats) -> Floats:
        """3.3.3 of the 2004 edition.

        The 2023 curve passes from its upper to its lower limit at 140–160 °C.
        """
        theta = np.clip(theta_c, 20, 1200)
        upper = 2 - 0.2451 * (theta / 100) + 0.0107 * (theta / 100) ** 2
        lower = 1.36 - 0.136 * (theta / 100) + 0.0057 * (theta / 100) ** 2
        if self.conductivity == "2023":
            return np.where(theta <= 140, upper, np.where(theta < 160, 5.324 - 0.02604 * theta, lower))
        return np.asarray(upper if self.conductivity == "upper" else lower)

    def specific_heat_j_kgk(self, theta_c: Floats) -> Floats:
        """3.3.2: moisture adds a peak from 100 to 115 °C, which has gone by 200 °C."""
        dry = np.interp(theta_c, [100, 200, 400], [900, 1000, 1100])
        if self.moisture_percent == 0:
            return np.asarray(dry)
        peak = float(np.interp(self.moisture_percent, [0, 1.5, 3], [900, 1470, 2020]))
        return np.where((theta_c > 100) & (theta_c < 200), np.interp(theta_c, [115, 200], [peak, 1000]), dry)

    def density_kg_m3(self, theta_c: Floats) -> Floats:
        """Constant, as in Annex A.1, or falling as water leaves (3.3.2(3))."""
        ratios = [1, 0.98, 0.95, 0.88] if self.density_falls else [1, 1, 1, 1]
        return np.asarray(self.density_20_kg_m3 * np.interp(theta_c, [115, 200, 400, 1200], ratios))


@dataclass(frozen=True, kw_only=True)
class _Steel(_Surface):
    def density_kg_m3(self, theta_c: Floats) -> Floats:
        return np.full_like(theta_c, 7850.0, dtype=float)


@dataclass(frozen=True, kw_only=True)
class CarbonSteel(_Steel):
    """EN 1993-1-2, 3.4."""

    def conductivity_w_mk(self, theta_c: Floats) -> Floats:
        return np.where(theta_c < 800, 54 - 0.0333 * np.maximum(theta_c, 20), 27.3)

    def specific_heat_j_kgk(self, theta_c: Floats) -> Floats:
        theta = np.maximum(theta_c, 20)
        heat: Floats = np.select(
            [theta < 600, theta < 735, theta < 900],
            [
                425 + 0.773 * theta - 1.69e-3 * theta**2 + 2.22e-6 * theta**3,
                666 + 13002 / (738 - np.minimum(theta, 735)),
                545 + 17820 / (np.maximum(theta, 735) - 731),
            ],
            650.0,
        )
        return heat


@dataclass(frozen=True, kw_only=True)
class StainlessSteel(_Steel):
    """EN 1993-1-2, Annex C, but with emissivity 0.7: its 0.4 is colder than TR 082 Annex B, so unsafe."""

    def conductivity_w_mk(self, theta_c: Floats) -> Floats:
        return np.asarray(14.6 + 0.0127 * np.clip(theta_c, 20, 1200))

    def specific_heat_j_kgk(self, theta_c: Floats) -> Floats:
        theta = np.clip(theta_c, 20, 1200)
        return np.asarray(450 + 0.280 * theta - 2.91e-4 * theta**2 + 1.34e-7 * theta**3)


@dataclass(frozen=True, kw_only=True)
class TabulatedMaterial(_Surface):
    """Rows of (°C, W/mK, J/kgK, kg/m³): linear between them, and held beyond the first and the last."""

    rows: tuple[tuple[float, float, float, float], ...]
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False)  # on how its table was read

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.rows:
            raise ProblemError("a property table needs at least one row")
        for theta_c, *values in self.rows:
            _within("temperature_c", theta_c, -100, 2000, " °C")
            for name, value in zip(
                ("conductivity_w_mk", "specific_heat_j_kgk", "density_kg_m3"), values, strict=True
            ):
                if not 0 < value < math.inf:
                    raise ProblemError(f"{name} = {value:g} at {theta_c:g} °C must be above 0")
        for before, after in pairwise(self.rows):
            if not after[0] > before[0]:
                raise ProblemError(
                    f"temperature_c = {after[0]:g} must be above the row before, {before[0]:g} °C"
                )

    def conductivity_w_mk(self, theta_c: Floats) -> Floats:
        return self._column(theta_c, 1)

    def specific_heat_j_kgk(self, theta_c: Floats) -> Floats:
        return self._column(theta_c, 2)

    def density_kg_m3(self, theta_c: Floats) -> Floats:
        return self._column(theta_c, 3)

    def _column(self, theta_c: Floats, column: int) -> Floats:
        table = np.array(self.rows, dtype=float)
        return np.asarray(np.interp(theta_c, table[:, 0], table[:, column]))


def _within(name: str, value: float, low: float, high: float, unit: str) -> None:
    if not low <= value <= high:
        raise ProblemError(f"{name} = {value:g} must be from {low:g} to {high:g}{unit}")


# The CSTB report on rebar names neither conductivity nor density. These, of the Eurocode, give its tables.
CSTB_CONCRETE = Concrete(conductivity="2023", density_20_kg_m3=2300, density_falls=True)
