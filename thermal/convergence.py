"""The error of a temperature profile, from solutions on three meshes or with three sizes of step."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from meshes.mesh import Floats

FORMAL_ORDER = 2.0  # of the elements and of BDF2
_LEAST_ORDER = 0.5
_NOISE_K = 0.002  # below this, a difference is the iteration's tolerance and shows no order


@dataclass(frozen=True, eq=False)
class Limit:
    """What endless refinement would give, by Richardson's extrapolation, and by how much that may be off."""

    theta_c: Floats
    doubt_k: float
    order: float | None


def ladder(refinement: float, *, costly: bool) -> tuple[float, float, float]:
    """Three refinements in a constant ratio that hold the given one, and go as far beyond it as is cheap."""
    if costly:
        return refinement / 1.5, refinement, refinement * 1.5
    return (
        (refinement, 2 * refinement, 4 * refinement)
        if refinement < 2
        else (refinement / 2, refinement, 2 * refinement)
    )


def extrapolate(depth_mm: Floats, profiles_c: Sequence[Floats], ratio: float) -> Limit:
    """The limit of three profiles at the same depths, each refined by ``ratio`` from the one before.

    The limit assumes the formal order. The doubt is the whole of the error that the finest profile would
    have at the observed order, if that is lower, as in Roache's grid convergence index.
    """
    coarse_c, middle_c, fine_c = profiles_c

    def rms_k(difference_k: Floats) -> float:
        return math.sqrt(np.trapezoid(difference_k**2, depth_mm) / np.ptp(depth_mm))

    first_k, second_k = rms_k(middle_c - coarse_c), rms_k(fine_c - middle_c)
    order = math.log(first_k / second_k, ratio) if min(first_k, second_k) > _NOISE_K else None
    trusted = 1.0 if order is None else min(max(order, _LEAST_ORDER), FORMAL_ORDER)
    doubt_k = float(np.abs(fine_c - middle_c).max()) / (ratio**trusted - 1)
    return Limit(fine_c + (fine_c - middle_c) / (ratio**FORMAL_ORDER - 1), doubt_k, order)
