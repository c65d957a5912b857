"""Enthalpy H = ∫ρc dθ and Kirchhoff potential Φ = ∫λ dθ of a material, as a table with even spacing."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from meshes.mesh import Floats
from thermal.materials import Concrete, Material, TabulatedMaterial

LOWEST_C, HIGHEST_C = -100.0, 2000.0
SPACING_K = 0.5
ROWS = round((HIGHEST_C - LOWEST_C) / SPACING_K)
_MIDDLES_C = LOWEST_C + SPACING_K * (np.arange(ROWS) + 0.5)


@lru_cache(maxsize=16)
def lookup_table(*materials: Material) -> Floats:
    """The ``ROWS`` rows of each material in turn."""
    table = np.concatenate([_rows(material) for material in materials])
    table.flags.writeable = False
    return table


@lru_cache(maxsize=16)
def dry_rows(material: Material) -> Floats:
    """Rows of (h₀, c, ρ, 0) without any peak of specific heat: within a row's interval, ∫c dθ = h₀ + c·θ."""
    heat = _dry_heat_j_kgk(material)
    at_0_c = (np.cumsum(heat) - heat / 2) * SPACING_K - heat * _MIDDLES_C
    rows = np.column_stack([at_0_c, heat, material.density_kg_m3(_MIDDLES_C), np.zeros(ROWS)])
    rows.flags.writeable = False
    return rows


@lru_cache(maxsize=16)
def has_moisture(material: Material) -> bool:
    """Whether the specific heat has a peak, of more than a table's scatter."""
    return bool((material.specific_heat_j_kgk(_MIDDLES_C) > 1.1 * _dry_heat_j_kgk(material)).any())


def _dry_heat_j_kgk(material: Material) -> Floats:
    """Concrete's dry law. Of any other, each peak is cut off level with the higher of its two feet."""
    if isinstance(material, Concrete):
        return replace(material, moisture_percent=0).specific_heat_j_kgk(_MIDDLES_C)
    heat = material.specific_heat_j_kgk(_MIDDLES_C)
    return np.asarray(np.maximum(np.minimum.accumulate(heat), np.minimum.accumulate(heat[::-1])[::-1]))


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
