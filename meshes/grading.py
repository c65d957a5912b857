"""Graded node positions along one line."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from meshes.mesh import Floats

_SAMPLES = 400


@dataclass(frozen=True)
class Halved:
    """The cells of a refinement, each cut in two along every line, so that all its lines are kept."""

    refinement: float


Refinement = float | Halved


def cell_count(plain: float, refinement: Refinement, least: int = 1) -> int:
    """How many cells take the place of ``plain`` ones."""
    if isinstance(refinement, Halved):
        return 2 * cell_count(plain, refinement.refinement, least)
    return max(least, round(plain * refinement))


def corner_size_mm(distance_mm: Floats, scale_mm: float, growth: float) -> Floats:
    """Cell size near a singular corner.

    The square root makes the first cell shrink with the square of the refinement, which keeps the
    error of second order despite the corner. Further out, cells grow by ``growth`` of their distance.
    """
    return np.sqrt(scale_mm * distance_mm) + growth * distance_mm


def graded(
    length_mm: float, size_mm: Callable[[Floats], Floats], refinement: Refinement, least: int = 1
) -> Floats:
    """Positions from 0 to ``length_mm`` whose spacing follows ``size_mm(position)``.

    ``refinement`` multiplies the number of cells and keeps their distribution, so a whole-number
    refinement holds every node of the plain grid.
    """
    # Cosine spacing resolves a size that vanishes at either end.
    angle = np.linspace(0.0, np.pi, 2 * _SAMPLES + 1)
    x_mm = length_mm * (1 - np.cos(angle)) / 2
    density = np.sin(angle[1::2]) / size_mm(x_mm[1::2])
    cells = np.concatenate([[0.0], np.cumsum(density)]) * length_mm * np.pi / (2 * _SAMPLES)
    count = cell_count(max(least, math.ceil(cells[-1])), refinement)
    at = np.interp(np.linspace(0.0, cells[-1], count + 1), cells, angle[::2])
    return np.asarray(length_mm * (1 - np.cos(at)) / 2)


def finer_at_end(sizes_mm: Floats, from_end_mm: Floats, end: tuple[float, float] | None) -> Floats:
    """The sizes, but at most those of a corner whose scale and growth are ``end``, if there is one."""
    return np.minimum(sizes_mm, corner_size_mm(from_end_mm, *end)) if end else sizes_mm
