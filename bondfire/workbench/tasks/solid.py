"""A checked fastening as a body with its temperatures, for the 3D view."""

import json
from dataclasses import dataclass
from typing import Any

import numpy as np

from bondfire.fastening.results import Check
from bondfire.heat.placement import Placement
from bondfire.reports.keys import SIDES
from bondfire.workbench.tasks import fields
from meshes.extruded import ExtrudedMesh
from meshes.fastener import SURROUND_DEPTHS
from meshes.fields.sampling import values_on_grid
from meshes.member_shape import Edge
from meshes.mesh import CONCRETE, Floats, Mesh

_CELL_MM = 2.0
_MOST_VALUES = 300_000  # in all fields together, beyond which the grid is made coarser


@dataclass(frozen=True, kw_only=True)
class Solid:
    """``data`` is JSON for widgets/solid.js, which the server passes on unread."""

    model: str  # axisymmetric or 3d
    minutes: tuple[float, ...]
    data: str


def solid_of(result: Check) -> Solid | None:
    """Of ``check(..., keep_field=True)``. None where no temperatures were needed."""
    found, bond = result.temperatures, result.design.bond
    if not (found and found.model and found.solution and (mesh := found.solution.mesh)):
        return None
    placement = found.model.placement
    solution = found.solution.at([time for time in found.minutes if time in result.design.minutes])
    highest_c = fields.highest_field_c(solution)
    field_c = solution.field_c if highest_c is None else highest_c
    assert field_c is not None
    box_mm = _concrete_mm(result, placement, mesh)
    faces = [] if placement.mesh_file else _faces(placement, box_mm)
    lines_mm = _lines_mm(placement, mesh, box_mm, faces, _MOST_VALUES / len(field_c))
    # A 3D mesh of the user's has coordinates of its own, and shows its rods only by their heat.
    is_placed = mesh.axisymmetric or not placement.mesh_file
    hottest = max(range(len(found.lines)), key=lambda at: found.lines[at].peak_c[-1].mean())
    data = {
        "minutes": solution.minutes,
        "lines": [*map(fields.listed, lines_mm)],
        "field": fields.packed(_on_grid(placement, mesh, field_c, lines_mm)),
        "cools": highest_c is not None,
        "limit": bond and fields.limit_of(bond.law, bond.margin_k),
        "box": fields.listed(box_mm),
        "faces": faces,
        "layers": placement.stack.faces_mm,
        "standing": fields.standing_layers(placement, solution),
        "rods": placement.positions_mm if is_placed else [],
        "hottest": placement.positions_mm[hottest] if is_placed else box_mm.mean(axis=0)[:2].tolist(),
        "diameter": placement.diameter_mm,
        "screw": placement.screw_mm or placement.diameter_mm,
        "hef": placement.hef_mm,
        "exposed": placement.stack.snapped_mm(placement.exposed_mm),
        "plate": _plate(result, placement, mesh) if is_placed else None,
        "about": _about(placement, mesh),
    }
    text = json.dumps(data, separators=(",", ":"), allow_nan=False)
    return Solid(model=found.model.choice.model, minutes=solution.minutes, data=text)


def _concrete_mm(result: Check, placement: Placement, mesh: Mesh) -> Floats:
    """The two corners of the concrete that is shown, over x, y and depth."""
    points_mm = mesh.points_mm[mesh.regions[CONCRETE].ravel()]
    box_mm = np.array([points_mm.min(axis=0), points_mm.max(axis=0)])
    for axis, at_mm in mesh.mirrors_mm if isinstance(mesh, ExtrudedMesh) else ():
        box_mm[0, axis] = 2 * at_mm - box_mm[1, axis]
    if not mesh.axisymmetric:
        return box_mm
    rods_mm, reach_mm = np.array(placement.positions_mm), SURROUND_DEPTHS * placement.hef_mm
    plan_mm = np.array([rods_mm.min(axis=0) - reach_mm, rods_mm.max(axis=0) + reach_mm])
    if size_mm := result.design.case.plate.size_mm:
        beyond_mm = np.array(size_mm) / 2 + reach_mm / 2
        plan_mm = np.array([np.minimum(plan_mm[0], -beyond_mm), np.maximum(plan_mm[1], beyond_mm)])
    for edge in (Edge(*one) for one in placement.edges_mm):
        if edge.distance_mm(tuple(plan_mm[edge.end])) < 0:
            plan_mm[edge.end, edge.axis] = edge.at_mm
    return np.column_stack([plan_mm, box_mm[:, 1]])


def _faces(placement: Placement, box_mm: Floats) -> list[dict[str, Any]]:
    """The member's own faces. One that lies beyond the part that is shown has no place."""

    def face(name: str, axis: int, end: int, is_heated: bool, is_shown: bool = True) -> dict[str, Any]:
        return {"name": name, "axis": axis, "end": end, "heated": is_heated, "shown": is_shown}

    found = [face("front", 2, 0, placement.exposed_front), face("back", 2, 1, placement.exposed_back)]
    for edge in (Edge(*one) for one in placement.edges_mm):
        is_shown = bool(abs(box_mm[edge.end, edge.axis] - edge.at_mm) < 1e-6)
        is_heated = edge.side in placement.exposed_edges
        found.append(face(f"edge {SIDES[edge.side]}", edge.axis, edge.end, is_heated, is_shown))
    return found


def _lines_mm(
    placement: Placement, mesh: Mesh, box_mm: Floats, faces: list[dict[str, Any]], most: float
) -> list[Floats]:
    rods_mm, radius_mm, whole_mm = np.array(placement.positions_mm), placement.diameter_mm / 2, box_mm.copy()
    marks_mm = [[*np.add.outer(rods_mm[:, axis], [-radius_mm, 0, radius_mm]).ravel()] for axis in (0, 1)]
    marks_mm.append(fields.depth_marks_mm(placement))
    for axis, side_mm in enumerate(placement.plate_mm[:2] if placement.plate_mm else ()):
        marks_mm[axis] += [-side_mm / 2, side_mm / 2]
    for face in (one for one in faces if one["heated"] and one["shown"]):
        axis, end = face["axis"], face["end"]
        outward_mm = box_mm[end, axis] + (2 * end - 1) * np.array([0, *placement.stack.faces_mm])
        marks_mm[axis] += [*outward_mm]
        whole_mm[end, axis] = outward_mm[-1]
    whole_mm[0, 2] = mesh.points_mm[:, -1].min()
    for cell_mm in _CELL_MM * 1.3 ** np.arange(12):
        cells_mm = (cell_mm, cell_mm, min(cell_mm, 2 * _CELL_MM))
        lines_mm = [*map(fields.grid_lines_mm, marks_mm, whole_mm[0], whole_mm[1], cells_mm)]
        if np.prod([*map(len, lines_mm)]) <= most:
            break
    return lines_mm


def _on_grid(placement: Placement, mesh: Mesh, field_c: Floats, lines_mm: list[Floats]) -> Floats:
    if not mesh.axisymmetric:
        return values_on_grid(mesh, field_c, lines_mm)
    x_mm, y_mm, depth_mm = lines_mm
    from_each_mm = [np.hypot(x_mm[:, None] - x, y_mm - y) for x, y in placement.positions_mm]
    nearest_mm, outer_mm = np.min(from_each_mm, axis=0), mesh.points_mm[:, 0].max()
    radii_mm = fields.grid_lines_mm([placement.diameter_mm / 2], 0, outer_mm, _CELL_MM / 2)
    at = np.interp(nearest_mm, radii_mm, np.arange(len(radii_mm)))
    by_radius_c, share = values_on_grid(mesh, field_c, [radii_mm, depth_mm]), (at % 1)[..., None]
    inner_c, outer_c = (by_radius_c[:, one(at).astype(int)] for one in (np.floor, np.ceil))
    return np.asarray(inner_c + share * (outer_c - inner_c))


def _plate(result: Check, placement: Placement, mesh: Mesh) -> dict[str, Any] | None:
    """``heights`` are over the concrete. A plate that the heat model does not hold has no temperature."""
    plate = result.design.case.plate
    if not plate.size_mm:
        return None
    is_solved = bool(placement.plate_mm) and not mesh.axisymmetric
    under_mm = plate.gap_mm or plate.lever_arm_mm or 0.0
    over_mm = placement.stack.snapped_mm(under_mm + (plate.thickness_mm or 0.0))
    return {"size": plate.size_mm, "heights": [under_mm, over_mm], "solved": is_solved}


def _about(placement: Placement, mesh: Mesh) -> str:
    if placement.mesh_file:
        return "From your own mesh, which decides the shape and the heated faces."
    if not mesh.axisymmetric:
        return "Solved in 3D, and shown as far as the model reaches."
    return (
        "Solved for one rod, and drawn round each." if placement.positions_mm[1:] else "Solved round the rod."
    )
