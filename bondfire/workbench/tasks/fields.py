"""A temperature field as the browser draws it: on a grid, and packed for static/heat.js."""

import base64
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bondfire.heat.placement import Placement
from bondfire.reports.plots.colours import HEAT_COLOURS, HEAT_FROM_C, ISOTHERM
from meshes.grading import graded
from meshes.layers import layer_region
from meshes.mesh import Floats
from resistance.tr082.laws import Law, printed_c
from thermal.problem import Solution

SCALE = {"from": HEAT_FROM_C, "colours": HEAT_COLOURS, "isotherm": ISOTHERM}
_STEPS_PER_UNIT, _NONE = 20, 0xFFFF


def grid_lines_mm(marks_mm: Iterable[float], low_mm: float, high_mm: float, cell_mm: float) -> Floats:
    """Through each mark, where the field bends: ``cell_mm`` apart there, and further between marks."""
    marks = np.array(list(marks_mm))
    inner = marks[(marks > low_mm + 1e-6) & (marks < high_mm - 1e-6)]
    lines_mm = [np.array([low_mm])]
    for start_mm, end_mm in pairwise([low_mm, *np.unique(inner.round(9)), high_mm]):

        def size_mm(x_mm: Floats, start_mm: float = start_mm) -> Floats:
            return np.asarray(cell_mm * (1 + np.abs(start_mm + x_mm - marks[:, None]).min(axis=0) / 12))

        lines_mm.append(start_mm + graded(end_mm - start_mm, size_mm, 1)[1:])
    return np.concatenate(lines_mm)


def depth_marks_mm(placement: Placement) -> list[float]:
    """The heated faces of the member, those of its layers, and the steel's."""
    stack, back_mm = placement.stack, placement.thickness_mm
    front_mm = [
        *stack.faces_mm,
        stack.snapped_mm(placement.exposed_mm),
        stack.snapped_mm(placement.covered_mm),
    ]
    behind_mm = [back_mm + face_mm for face_mm in (0, *stack.faces_mm) if placement.exposed_back]
    return [0.0, placement.hef_mm, *(-one for one in front_mm), *behind_mm]


def standing_layers(placement: Placement, solution: Solution) -> list[int]:
    """How many layers are left at each time. The field says so: it is NaN in one that has fallen."""
    assert solution.mesh and solution.field_c is not None
    left = np.zeros(len(solution.minutes), dtype=int)
    for index in range(len(placement.layers)):
        nodes = np.unique(solution.mesh.regions.get(layer_region(index), [])).astype(int)
        left += np.isfinite(solution.field_c[:, nodes]).all(axis=1)
    return [*map(int, left)]


def highest_field_c(solution: Solution) -> Floats | None:
    """The highest that each node has been, if any has cooled."""
    now_c, peak_c = solution.field_c, solution.peak_field_c
    assert now_c is not None and peak_c is not None
    return np.where(np.isnan(now_c), np.nan, peak_c) if np.nanmax(peak_c - now_c) > 1 else None


def limit_of(law: Law, margin_k: float) -> dict[str, Any]:
    """The isotherm beyond which no bond is left. ``law`` holds the margin."""
    less = f" − {margin_k:g} K" if margin_k else ""
    return {"c": law.theta_max_c, "text": f"{less} = {printed_c(law.theta_max_c):g} °C"}


def packed(values: ArrayLike) -> str:
    """Values from 0 to 3000, to a twentieth, or NaN. They are drawn, and never printed."""
    steps = np.nan_to_num(np.clip(np.asarray(values) * _STEPS_PER_UNIT + 0.5, 0, _NONE - 1), nan=_NONE)
    return base64.b64encode(steps.astype("<u2").tobytes()).decode()


def listed(lengths_mm: ArrayLike) -> Any:
    return np.asarray(lengths_mm).round(4).tolist()
