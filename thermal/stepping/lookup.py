"""Enthalpy H = ∫ρc dθ and Kirchhoff potential Φ = ∫λ dθ of a material, as a table with even spacing."""

from functools import lru_cache

import numpy as np

from meshes.mesh import Floats
from thermal.materials import Material, TabulatedMaterial

LOWEST_C, HIGHEST_C = -100.0, 2000.0
SPACING_K = 0.5
ROWS = round((HIGHEST_C - LOWEST_C) / SPACING_K)


@lru_cache(maxsize=16)
def lookup_table(*materials: Material) -> Floats:
    """The ``ROWS`` rows of each material in turn."""
    table = np.concatenate([_rows(material) for material in materials])
    table.flags.writeable = False
    return table


def _rows(material: Material) -> Floats:
    """Rows of (H₀, Φ₀, ρc, λ): within a row's interval, H = H₀ + ρc·θ and Φ = Φ₀ + λ·θ."""
    edges_c = np.linspace(LOWEST_C, HIGHEST_C, ROWS + 1)
    # A user's peak may be narrower than the spacing, so its rows cut the intervals too.
    own_c = [row[0] for row in material.rows] if isinstance(material, TabulatedMaterial) else []
    cuts_c = np.union1d(edges_c, own_c)
    widths_k = np.diff(cuts_c)
    gauss_c = cuts_c[:-1] + widths_k * (0.5 + np.array([[-0.5], [0.5]]) / np.sqrt(3))
    capacity = material.density_kg_m3(gauss_c) * material.specific_heat_j_kgk(gauss_c)
    pieces = np.stack([capacity, material.conductivity_w_mk(gauss_c)]).mean(axis=1) * widths_k
    integrals = np.pad(np.cumsum(pieces, axis=1), ((0, 0), (1, 0)))[:, np.searchsorted(cuts_c, edges_c)]
    slopes = np.diff(integrals, axis=1) / SPACING_K
    return np.ascontiguousarray(np.vstack([integrals[:, :-1] - slopes * edges_c[:-1], slopes]).T)
