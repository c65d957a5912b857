"""A material as a coarse grid can see it.

A jump in the specific heat that passes one node after another makes the temperatures ripple. So each law is
averaged over about the range of temperature that one node stands for. The weights keep every polynomial up to
the third degree, so a peak keeps its heat, its place and its width, and the range shrinks with the cells.
"""

from dataclasses import dataclass

import numpy as np

from meshes.mesh import Floats
from thermal.materials import Material
from thermal.stepping.lookup import HIGHEST_C, LOWEST_C, SPACING_K

_AT_C = np.arange(LOWEST_C, HIGHEST_C, SPACING_K) + SPACING_K / 2


@dataclass(frozen=True)
class Smoothed:
    """The widths are standard deviations. The density goes into the specific heat."""

    material: Material
    capacity_width_k: float
    conductivity_width_k: float

    @property
    def emissivity(self) -> float:
        return self.material.emissivity

    def conductivity_w_mk(self, theta_c: Floats) -> Floats:
        return _averaged(self.material.conductivity_w_mk(_AT_C), self.conductivity_width_k, theta_c)

    def specific_heat_j_kgk(self, theta_c: Floats) -> Floats:
        capacity = self.material.density_kg_m3(_AT_C) * self.material.specific_heat_j_kgk(_AT_C)
        return _averaged(capacity, self.capacity_width_k, theta_c)

    def density_kg_m3(self, theta_c: Floats) -> Floats:
        return np.ones_like(theta_c)


def _averaged(values: Floats, width_k: float, theta_c: Floats) -> Floats:
    reach = int(5 * width_k / SPACING_K)
    squares = (np.arange(-reach, reach + 1) * (SPACING_K / width_k)) ** 2
    weights = (3 - squares) * np.exp(-squares / 2)
    averaged = np.convolve(np.pad(values, reach, mode="edge"), weights / weights.sum(), mode="valid")
    return np.asarray(np.interp(theta_c, _AT_C, averaged))
