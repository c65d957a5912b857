"""Quasi-random points, and what a function's values at them say. Nothing here knows of fasteners.

The points come in groups, each a Sobol' sequence with a scrambling of its own. Within a group the points are
far from independent, so every sampling error is taken from the differences between the groups.
"""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from meshes.mesh import Floats, Indices

LEVELS = (0.05, 0.5, 0.95)
_MOST_DEGREE = 9
_POINTS_PER_TERM = 3.5  # fewer would let the polynomial follow the points' noise


@dataclass(frozen=True, eq=False)
class Points:
    """Points in the unit cube, one in each row, and the group of each."""

    unit: Floats
    group: Indices

    @property
    def groups(self) -> int:
        return int(self.group.max()) + 1


def sobol_points(count: int, dimensions: int, seed: int) -> Points:
    """``count`` points, which are most even when it is a power of two."""
    from scipy.stats import qmc

    groups = 8 if count >= 128 else 4
    sizes = [len(part) for part in np.array_split(np.arange(count), groups)]
    parts = [
        qmc.Sobol(dimensions, seed=generator).random_base2(math.ceil(math.log2(size)))[:size]
        for generator, size in zip(np.random.default_rng(seed).spawn(groups), sizes, strict=True)
    ]
    return Points(np.concatenate(parts), np.repeat(np.arange(groups), sizes))


def quantiles(points: Points, values: Floats, *, whole: bool = False) -> tuple[Floats, Floats]:
    """The values at ``LEVELS``, and their standard errors. With ``whole``, each is one of the values.

    The errors measure each group's quantile against that of all points, so they include a small group's bias.
    """

    def of(some: Floats) -> Floats:
        return np.asarray(np.quantile(some, LEVELS, method="inverted_cdf" if whole else "hazen"))

    pooled, groups = of(values), points.groups
    apart = np.array([of(values[points.group == group]) for group in range(groups)]) - pooled
    return pooled, np.sqrt((apart**2).sum(axis=0) / (groups * (groups - 1)))


def variance_shares(points: Points, values: Floats) -> tuple[Floats, Floats]:
    """Each dimension's first-order Sobol' index, and its standard error. Zeros if the values do not vary.

    They are read from the coefficients of orthonormal polynomials, fitted by least squares. That needs no
    points beyond those of the quantiles, where Saltelli's scheme needs as many again for each dimension.
    """
    dimensions, groups = points.unit.shape[1], points.groups
    if dimensions == 1 or not np.ptp(values):
        return np.full(dimensions, float(np.ptp(values) > 0)), np.zeros(dimensions)
    terms, degree = _polynomials(points.unit)

    def fitted(rows: Floats, some: Floats) -> Floats:
        if not np.ptp(some):
            return np.zeros(dimensions)
        weights = np.linalg.lstsq(rows, some, rcond=None)[0]
        variance = np.sum(weights[1:] ** 2) + np.mean((some - rows @ weights) ** 2)
        own = weights[1 : 1 + dimensions * degree].reshape(dimensions, degree)
        return np.asarray((own**2).sum(axis=1) / variance)

    others = (points.group != group for group in range(groups))
    jackknife = np.array([fitted(terms[kept], values[kept]) for kept in others])
    return fitted(terms, values), jackknife.std(axis=0) * math.sqrt(groups - 1)


def _polynomials(unit: Floats) -> tuple[Floats, int]:
    """The terms and their degree: 1, Legendre polynomials of each dimension and, given room, products."""
    count, dimensions = unit.shape
    room, pairs = int(count / _POINTS_PER_TERM) - 1, list(combinations(range(dimensions), 2))
    if room < len(pairs) + 3 * dimensions:
        pairs = []
    degree = min(_MOST_DEGREE, max(1, (room - len(pairs)) // dimensions))
    own = np.polynomial.legendre.legvander(2 * unit - 1, degree) * np.sqrt(2 * np.arange(degree + 1) + 1)
    products = (own[:, first, 1] * own[:, second, 1] for first, second in pairs)
    return np.column_stack([np.ones(count), own[:, :, 1:].reshape(count, -1), *products]), degree
