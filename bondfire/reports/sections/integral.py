"""The integral of Eq. (7.6) in a few pieces, so that a reader can follow it where it governs."""

import math

import numpy as np

from bondfire.heat.temperatures import Profile
from bondfire.reports.document.model import Table
from bondfire.reports.document.text import Text, bold, sym
from meshes.mesh import Floats
from resistance.tr082.bond import segment_edges_mm, smooth_cuts_mm
from resistance.tr082.laws import Law

_GAUSS = 1 / math.sqrt(12)  # two points, this share of a piece to each side of its middle
_FEW_POINTS = 20  # a profile of so few points bends sharply at each


def gauss_points(ends: Floats) -> Floats:
    """The two Gauss points between each value and the next."""
    return np.asarray(ends[:-1, None] + np.diff(ends)[:, None] * [0.5 - _GAUSS, 0.5 + _GAUSS])


def integral_table(law: Law, profile: Profile, hef_mm: float, of: str) -> Table:
    """∫ k dx over the part of the bond that carries load."""
    x_mm = _cuts_mm(law, np.array(profile.depth_mm), np.array(profile.peak_c), hef_mm)
    theta_c = np.interp(gauss_points(x_mm), profile.depth_mm, profile.peak_c)
    k = law(theta_c)
    lengths_mm = k.mean(axis=1) * np.diff(x_mm)
    rows: list[list[Text]] = [
        [
            *(f"{end_mm:.3f}" for end_mm in x_mm[piece : piece + 2]),
            *(f"{value:.2f}" for value in theta_c[piece]),
            *(f"{value:.5f}" for value in k[piece]),
            f"{lengths_mm[piece]:.4f}",
        ]
        for piece in np.flatnonzero(lengths_mm >= 5e-5)
    ]
    rows.append([bold("Σ"), *[""] * 5, bold(f"{lengths_mm.sum():.4f}")])
    header = ["From x in mm", "To x in mm", "θ_1 in °C", "θ_2 in °C", "k_1", "k_2", "∫ k dx in mm"]
    note = sym(
        "The bond below θ_max, in pieces that end where k jumps or bends. θ_1 and θ_2 are read at the Gauss "
        "points, 21.13 % and 78.87 % along a piece, which adds its length times (k_1 + k_2) / 2. N_int takes "
        "every point of the profile, so its last digits can differ."
    )
    return Table(f"The integral of {of}", [sym(title) for title in header], rows, notes=[note])


def _cuts_mm(law: Law, depth_mm: Floats, theta_c: Floats, hef_mm: float) -> Floats:
    kept = (len(depth_mm) <= _FEW_POINTS) | np.isin(theta_c, law.breaks_c)
    bends_mm = np.setdiff1d(smooth_cuts_mm(law, depth_mm, theta_c), depth_mm[~kept])
    return np.union1d(segment_edges_mm(hef_mm), bends_mm.clip(0, hef_mm))
