"""How hot a member's concrete gets: its equivalent time of ISO 834, and the depth of an isotherm.

Both come from plane sections of plain concrete, with the case's layers. An unheated face is adiabatic.
Axis 0 is x, 1 is y, and 2 is the depth behind the front.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from bondfire.heat.model import Model
from bondfire.heat.placement import Placement, geometry_for
from bondfire.heat.temperatures import Temperatures, solve
from meshes.grid import Side
from meshes.mesh import CONCRETE, Floats
from meshes.section import PlainSection
from thermal.fires import Iso834, longest_min
from thermal.problem import refinement_for
from thermal.run import Run

# For each face: its axis, and whether it lies at the high end.
FACES = {
    "x_min": (0, False),
    "x_max": (0, True),
    "y_min": (1, False),
    "y_max": (1, True),
    "front": (2, False),
    "back": (2, True),
}
DURATIONS_MIN = tuple(map(float, range(1, 121)))
ROUND_OFF_K = 0.05  # without it, concrete that has barely left 20 °C would decide
_NEAR_END = 0.98  # of a fire's record: a point that gains heat after this has not peaked
_RISING_K = 0.01  # less is the iteration's noise
_FAR_MM = 2000.0  # a face beyond this from the fasteners is taken to lie here
_SIDES: tuple[tuple[Side, Side], ...] = (("x_min", "x_max"), ("y_min", "y_max"))


@dataclass(frozen=True, kw_only=True)
class EquivalentTime:
    """The point that needs the longest ISO 834 fire. ``minutes`` is None where 120 min are too cold."""

    minutes: float | None
    place: str  # "concrete" or "rod"
    depth_mm: float
    reached_c: float
    bare_c: float  # in ISO 834 after ``minutes``, or else after 120 min
    whole_fire: bool = False  # the heat still to come in a fire that cools is counted
    still_heating: bool = False  # but its record ends before the concrete compared has peaked


@dataclass(frozen=True, eq=False)
class _Plane:
    """The highest temperatures so far (time × first axis × second axis), on the lines of a grid."""

    lines_mm: tuple[Floats, Floats]
    peak_c: Floats

    def at(self, first_mm: Floats, second_mm: Floats) -> Floats:
        return _between(_between(self.peak_c, self.lines_mm[0], first_mm, 1), self.lines_mm[1], second_mm, 2)


def counted_minutes(temperatures: Temperatures, minutes: Sequence[float]) -> list[float]:
    """Up to when the concrete's heat counts at each time. Once the bond has peaked, it is the whole fire's.

    Concrete away from the rod peaks later than the bond does, and no time asked for need show that.
    """
    if not (temperatures.model and temperatures.peak and temperatures.peak_known):
        return list(minutes)
    peak_min, end_min = temperatures.peak.minutes[0], longest_min(temperatures.model.problem.fire)
    return [end_min if time >= peak_min else time for time in minutes]


def equivalent_times(temperatures: Temperatures, depth_mm: float, run: Run) -> tuple[EquivalentTime, ...]:
    """For each time, the shortest whole minutes of ISO 834 that make the bare member as hot to this depth.

    Like is compared with like: the front alone, each section through the heated faces, and each rod.
    The bare member always has fire on its front, as EN 1992-4 Annex D assumes.
    """
    model, minutes = temperatures.model, temperatures.minutes
    assert model
    bare, heated = _bare(model), heated_faces(model.placement)
    views = [((0, 2), ("front",))] * ("front" in heated) + list(_planes(heated))
    found, counted, rising = [], counted_minutes(temperatures, minutes), False
    whole_from_min = (
        temperatures.peak.minutes[0] if temperatures.peak and temperatures.peak_known else math.inf
    )
    near_end = [_NEAR_END * counted[-1]] * (minutes[-1] >= whole_from_min)
    for number, (axes, faces) in enumerate(views):
        part = run.part(0.5 * number / len(views), 0.5 * (number + 1) / len(views))
        with_front = {*faces, "front"} if 2 in axes else faces
        reference = _solved(bare, axes, with_front, DURATIONS_MIN, part.part(0, 0.5))
        own = _solved(model, axes, faces, [*counted, *near_end], part.part(0.5, 1))
        across_mm, down_mm = (
            np.union1d(*pair) for pair in zip(own.lines_mm, reference.lines_mm, strict=True)
        )
        if 2 in axes:
            down_mm = np.append(down_mm[down_mm < depth_mm], min(depth_mm, down_mm[-1]))
        depths_mm = np.tile(down_mm if 2 in axes else 0 * down_mm, len(across_mm))
        own_c, bare_c = (one.at(across_mm, down_mm).reshape(-1, depths_mm.size) for one in (own, reference))
        if near_end:
            own_c, rising = own_c[:-1], rising or bool((own_c[-2] > own_c[-1] + _RISING_K).any())
        found.append([shortest(row_c, bare_c, depths_mm, "concrete") for row_c in own_c])
    if bare.problem != model.problem:
        rods = solve(bare, DURATIONS_MIN, run.part(0.5, 1)).lines
        for line, other in dict.fromkeys(zip(temperatures.lines, rods, strict=True)):
            bare_c = _between(other.hottest_c, other.depth_mm, line.depth_mm, 1)
            found.append([shortest(row_c, bare_c, line.depth_mm, "rod") for row_c in line.hottest_c])
    longest = (max(each, key=lambda one: one.minutes or math.inf) for each in zip(*found, strict=True))
    return tuple(
        replace(one, whole_fire=True, still_heating=rising) if time >= whole_from_min else one
        for time, one in zip(minutes, longest, strict=True)
    )


def shortest(reached_c: Floats, bare_c: Floats, depths_mm: Floats, place: str) -> EquivalentTime:
    """``bare_c`` has a row for each of ``DURATIONS_MIN``, and a column for each point of ``reached_c``."""
    lack_k = reached_c - bare_c
    enough = np.flatnonzero((lack_k <= ROUND_OFF_K).all(axis=1))
    row = int(enough[0]) if enough.size else -1
    point = int(lack_k[max(row - 1, 0) if enough.size else row].argmax())
    return EquivalentTime(
        minutes=DURATIONS_MIN[row] if enough.size else None,
        place=place,
        depth_mm=float(depths_mm[point]),
        reached_c=float(reached_c[point]),
        bare_c=float(bare_c[row, point]),
    )


def isotherm_depths_mm(
    model: Model, minutes: Sequence[float], isotherm_c: float, run: Run
) -> tuple[dict[str, float], ...]:
    """For each time, how far each heated side or back face moves in, rounded up to a whole mm.

    It is the deepest that the isotherm has been on a line through any rod's tip. The front's own heat is
    left out, since Annex D's formulas are what allows for that.
    """
    placement = model.placement
    planes = list(_planes(heated_faces(placement)))
    tips_mm = np.array([(*point, placement.hef_mm) for point in placement.positions_mm])
    tips_mm -= [_span_mm(placement, axis)[0] for axis in range(3)]
    moved: tuple[dict[str, float], ...] = tuple({} for _ in minutes)
    for number, (axes, heated) in enumerate(planes):
        faces = [face for face in heated if face != "front"]
        plane = _solved(
            model, axes, faces, minutes, run.part(number / len(planes), (number + 1) / len(planes))
        )
        for face in faces:
            axis, is_high = FACES[face]
            own = axes.index(axis)
            along_mm, through_mm = plane.lines_mm[own], np.unique(tips_mm[:, axes[1 - own]])
            lines_c = plane.at(through_mm, along_mm) if own else plane.at(along_mm, through_mm).swapaxes(1, 2)
            if is_high:
                along_mm, lines_c = along_mm[-1] - along_mm[::-1], lines_c[..., ::-1]
            for depths, rows_c in zip(moved, lines_c, strict=True):
                depth_mm = max(crossing_mm(along_mm, row_c, isotherm_c) for row_c in rows_c)
                depths[face] = max(depths.get(face, 0.0), float(math.ceil(depth_mm)))
    return moved


def crossing_mm(along_mm: Floats, line_c: Floats, isotherm_c: float) -> float:
    """Where a line from a face first falls to the isotherm. Its whole length, if it never does."""
    cool = np.flatnonzero(line_c <= isotherm_c)
    if not cool.size or not cool[0]:
        return 0.0 if cool.size else float(along_mm[-1])
    pair = [cool[0], cool[0] - 1]
    return float(np.interp(isotherm_c, line_c[pair], along_mm[pair]))


def heated_faces(placement: Placement) -> tuple[str, ...]:
    """By the names of ``FACES``."""
    return (
        *placement.exposed_edges,
        *["front"] * placement.exposed_front,
        *["back"] * placement.exposed_back,
    )


def _planes(heated: Collection[str]) -> Iterator[tuple[tuple[int, int], tuple[str, ...]]]:
    """The sections that show each heated side or back face, alone and with those that it meets."""
    sides = sorted({FACES[face][0] for face in heated} - {2})
    if sides or "back" in heated:
        for axes in combinations([*(sides or [0]), 2], 2):
            yield axes, tuple(face for face in heated if FACES[face][0] in axes)


def _span_mm(placement: Placement, axis: int) -> tuple[float, float]:
    if axis == 2:
        return 0.0, min(placement.thickness_mm, placement.hef_mm + _FAR_MM)
    edges, along_mm = dict(placement.edges_mm), [point[axis] for point in placement.positions_mm]
    low, high = _SIDES[axis]
    return (
        max(edges.get(low, -math.inf), min(along_mm) - _FAR_MM),
        min(edges.get(high, math.inf), max(along_mm) + _FAR_MM),
    )


def _bare(model: Model) -> Model:
    """The same fastening without layers, in ISO 834 and with fire on its front."""
    placement = replace(model.placement, layers=(), exposed_front=True)
    choice = geometry_for(placement, model.options.model or "auto")
    refinement = refinement_for(model.accuracy, choice.geometry)
    covers = model.placement.stack.regions
    problem = replace(
        model.problem,
        geometry=choice.geometry,
        materials=tuple(pair for pair in model.problem.materials if pair[0] not in covers),
        fire=Iso834(),
        to_peak=False,
        mesh_refinement=refinement,
        step_refinement=refinement,
    )
    return replace(model, problem=problem, placement=placement, choice=choice)


def _solved(
    model: Model, axes: tuple[int, int], faces: Collection[str], minutes: Sequence[float], run: Run
) -> _Plane:
    placement = model.placement
    (left_mm, right_mm), (low_mm, high_mm) = (_span_mm(placement, axis) for axis in axes)
    section = PlainSection(
        width_mm=right_mm - left_mm,
        height_mm=high_mm - low_mm,
        heated=tuple(sorted(_SIDES[axes.index(FACES[face][0])][FACES[face][1]] for face in faces)),
        layers=placement.layers,
    )
    regions, refinement = (CONCRETE, *placement.stack.regions), refinement_for(model.accuracy, section)
    problem = replace(
        model.problem,
        geometry=section,
        materials=tuple(pair for pair in model.problem.materials if pair[0] in regions),
        to_peak=False,
        mesh_refinement=refinement,
        step_refinement=refinement,
    )
    times, rows = np.unique(minutes, return_inverse=True)
    solution = run.solve(problem, times.tolist(), keep_field=True)
    assert solution.mesh and solution.peak_field_c is not None
    nodes = np.unique(solution.mesh.regions[CONCRETE])
    (first_mm, i), (second_mm, j) = (
        np.unique(along_mm.round(6), return_inverse=True) for along_mm in solution.mesh.points_mm[nodes].T
    )
    peak_c = np.full((len(minutes), first_mm.size, second_mm.size), np.nan)
    peak_c[:, i, j] = solution.peak_field_c[rows][:, nodes]
    return _Plane((first_mm, second_mm), peak_c)


def _between(values: Floats, lines_mm: Floats, at_mm: Floats, axis: int) -> Floats:
    """Straight lines between the values along one axis."""
    return np.apply_along_axis(lambda row: np.interp(at_mm, lines_mm, row), axis, values)
