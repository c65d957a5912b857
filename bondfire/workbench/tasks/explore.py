"""One rod through a fire, as the Explore screen draws it."""

import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from bondfire.assessment.coverage import listed_diameters_mm
from bondfire.assessment.margin import resolve_margin
from bondfire.errors import InputError
from bondfire.fastening.prepare import Fastening, prepare
from bondfire.heat.protection import material_name
from bondfire.inputs.options import parse_options
from bondfire.inputs.products.loading import Product, load_product
from bondfire.inputs.run import run_for
from bondfire.notes import Note
from bondfire.reports.keys import worded
from bondfire.reports.text import spans_of
from bondfire.rounding import down, down_or_dash
from bondfire.studies.history import RodHistory, history_of
from bondfire.studies.rows import Row, variant
from bondfire.workbench.jobs.job import JobRun
from bondfire.workbench.tasks import fields
from meshes.fields.sampling import values_on_grid
from meshes.mesh import CONCRETE, Floats
from resistance.grades import GRADES
from resistance.tr082 import scope
from thermal.run import Run

_USUAL_MM = (8.0, 10.0, 12.0, 16.0, 20.0, 24.0, 27.0, 30.0)
_ALONG = 101  # points of the curves along the bond
_CELL_MM = 1.3


@dataclass(frozen=True, kw_only=True)
class RodChoices:
    """What a product offers."""

    depths_mm: Mapping[float, tuple[float, float]]  # the least and the greatest, by diameter
    lists_sizes: bool
    grades: tuple[str, ...]
    conditions: Mapping[str, tuple[Any, ...]]


@dataclass(frozen=True, kw_only=True)
class Explored:
    """``data`` is JSON for screens/explore/stage.js, which the server passes on unread."""

    data: str
    minutes: tuple[float, ...]
    asked_min: float
    steel: str
    depths_mm: tuple[float, float]


def rod_choices(job: JobRun, product: str) -> RodChoices | None:
    """None for a product that cannot be read: ``explore`` says why."""
    try:
        mortar = load_product(product)
    except InputError:
        return None
    sizes_mm, depths_mm = [], {}
    with suppress(InputError):
        sizes_mm = listed_diameters_mm(mortar)
    for size_mm in sizes_mm or _USUAL_MM:
        with suppress(InputError):
            depths_mm[size_mm] = _depths_mm(mortar, size_mm)
    return RodChoices(
        depths_mm=depths_mm,
        lists_sizes=bool(sizes_mm),
        grades=tuple(dict.fromkeys(grade.name for grade in (*mortar.grades, *GRADES))),
        conditions=dict(mortar.bond.offered),
    )


def explore(job: JobRun, keywords: Mapping[str, Any], minutes: Any) -> Explored:
    """The usual times and ``minutes``, which is refused if the fire does not reach it."""
    rod, run = _prepared(job, keywords)
    asked = rod.times(minutes)
    if asked[1:]:
        raise InputError("minutes must be one time here: the slider gives the others", field="minutes")
    history = history_of(rod, run, asked)
    return Explored(
        data=_data(history),
        minutes=history.temperatures.minutes,
        asked_min=asked[0],
        steel=rod.model.options.steel or "carbon",
        depths_mm=_depths_mm(rod.bond.product, rod.model.diameter_mm),
    )


def explore_beside(job: JobRun, keywords: Mapping[str, Any], also_minutes: Iterable[float]) -> str:
    """The ``data`` of a second variant, at those of the first one's times that its fire reaches."""
    return _data(history_of(*_prepared(job, keywords), also_minutes))


def _prepared(job: JobRun, keywords: Mapping[str, Any]) -> tuple[Fastening, Run]:
    options = dict(keywords)
    product, diameter_mm, hef_mm = (options.pop(key, None) for key in ("product", "diameter_mm", "hef_mm"))
    if "mesh" in options:
        raise InputError("mesh cannot be given here: name a mesh of your own in a fastening", field="mesh")
    heat, bond, steel = parse_options(options)
    bond, run = resolve_margin(bond, heat, product, run_for(cache=False, **job.run))  # quicker than storing
    return prepare(None, product, diameter_mm, hef_mm, heat, bond, steel), run


def _data(history: RodHistory) -> str:
    data = _shape(history) | _field(history) | _along(history) | _figures(history) | _notes(history)
    return json.dumps(data, separators=(",", ":"), allow_nan=False)


def _depths_mm(product: Product, diameter_mm: float) -> tuple[float, float]:
    if sleeve := product.sleeve(diameter_mm):
        return sleeve.length_mm, sleeve.length_mm
    (low_mm, high_mm), own_mm = scope.depth_range_mm(diameter_mm), product.depth_limits_mm(diameter_mm)
    return max(low_mm, own_mm[0] or low_mm), min(high_mm, own_mm[1] or high_mm)


def _shape(history: RodHistory) -> dict[str, Any]:
    model, row, solution = history.fastening.model, history.rows[0], history.temperatures.solution
    assert solution
    placement, present = model.placement, model.options.applied_protection.present
    shallowest_mm, deepest_mm = _depths_mm(history.fastening.bond.product, model.diameter_mm)
    fire = ("fire",) if row.outside_tr082 else ()
    return {
        "product": row.product,
        "about": str(variant(row, ("grade", "thickness_mm", "edge_mm", "protection", *fire))),
        "diameter": placement.diameter_mm,
        "screw": placement.screw_mm or placement.diameter_mm,
        "hole": placement.hole_mm,
        "hef": placement.hef_mm,
        "shallowest": shallowest_mm,
        "deepest": deepest_mm,
        "thickness": placement.thickness_mm,
        "exposed": placement.exposed_mm,
        "edge": row.edge_mm
        if row.model == "3d" and row.edge_mm and row.edge_mm < placement.reach_mm
        else None,
        "layers": [
            [str(material_name(one)), face_mm]
            for one, face_mm in zip(present, placement.stack.faces_mm, strict=True)
        ],
        "standing": fields.standing_layers(placement, solution),
        "limit": fields.limit_of(history.fastening.bond.law, row.margin_k),
    }


def _field(history: RodHistory) -> dict[str, Any]:
    """A section through the rod, and through a heated edge. Each line of ``x`` shows one of the columns."""
    placement, solution = history.fastening.model.placement, history.temperatures.solution
    assert solution and solution.mesh and solution.field_c is not None
    mesh, highest_c = solution.mesh, fields.highest_field_c(solution)
    low_mm, high_mm = mesh.points_mm.min(axis=0), mesh.points_mm.max(axis=0)
    marks_mm = [one / 2 for one in (placement.diameter_mm, placement.hole_mm, placement.screw_mm) if one]
    if mesh.axisymmetric:
        across_mm = fields.grid_lines_mm(marks_mm, 0, high_mm[0], _CELL_MM)
        # So far from the rod the slab is as hot all along, and is drawn on to the frame.
        half_mm = np.append(across_mm, 1e5)
        own = np.minimum(np.arange(len(half_mm)), len(across_mm) - 1)
        x_mm, columns = np.append(-half_mm[:0:-1], half_mm), np.append(own[:0:-1], own)
    else:
        left_mm = low_mm[0] if low_mm[0] < 0 else -high_mm[0]
        face_mm = mesh.points_mm[mesh.regions[CONCRETE], 0].min()
        marks_mm += [-one for one in marks_mm] + [face_mm - one for one in (0, *placement.stack.faces_mm)]
        x_mm = across_mm = fields.grid_lines_mm(marks_mm, left_mm, high_mm[0], _CELL_MM)
        columns = np.arange(len(x_mm))
    depth_mm = fields.grid_lines_mm(fields.depth_marks_mm(placement), low_mm[-1], high_mm[-1], _CELL_MM)
    lines_mm: list[Any] = [across_mm, depth_mm] if mesh.axisymmetric else [across_mm, [0.0], depth_mm]

    def section(field_c: Floats) -> str:
        return fields.packed(values_on_grid(mesh, field_c, lines_mm))

    return {
        "x": fields.listed(x_mm),
        "columns": columns.tolist(),
        "depth": fields.listed(depth_mm),
        "field": section(solution.field_c),
        "highest": None if highest_c is None else section(highest_c),
    }


def _along(history: RodHistory) -> dict[str, Any]:
    line, bond = history.temperatures.lines[0], history.fastening.bond
    at_mm = np.linspace(0, bond.hef_mm, _ALONG)
    now_c, peak_c, side_c = (
        np.array([np.interp(at_mm, line.depth_mm, row_c) for row_c in rows_c])
        for rows_c in (line.mean_c, line.peak_c, line.hottest_c)
    )
    return {
        "theta": fields.packed(peak_c),
        "thetaNow": fields.packed(now_c) if (peak_c - now_c).max() > 1 else None,
        "thetaSide": fields.packed(side_c) if (side_c - peak_c).max() > 1 else None,
        "permille": fields.packed(1000 * bond.law(peak_c)),
    }


def _figures(history: RodHistory) -> dict[str, Any]:
    """Every number that is printed, as text: the browser rounds nothing."""

    def at(row: Row) -> dict[str, Any]:
        bonded_mm = history.bonded_mm(row.minutes)
        return {
            "minutes": row.minutes,
            "bond": down(row.n0_rk_p_fi_kn),
            "side": down(row.hottest_side_kn) if row.model == "3d" else None,
            "steel": down_or_dash(row.n_rk_s_fi_kn),
            "governs": row.governs,
            "hottest": f"{row.max_bond_temperature_c:.0f}",
            "bonded": bonded_mm,
            "left": down(sum(to_mm - from_mm for from_mm, to_mm in bonded_mm), 0),
            "kn": [row.n0_rk_p_fi_kn, row.n_rk_s_fi_kn],
        }

    first = history.rows[0]
    return {"times": [*map(at, history.rows)], "grade": first.grade, "least": first.least_kn}


def _notes(history: RodHistory) -> dict[str, Any]:
    """Each sentence once, and which of them hold at each time."""
    rod = history.fastening
    layers = map(material_name, rod.model.options.applied_protection.present)
    verbatim = (rod.bond.product.name, rod.model.problem.fire.name, *map(str, layers))
    numbers: dict[Note, int] = {}
    noted = [[numbers.setdefault(note, len(numbers)) for note in notes] for notes in history.notes()]
    sentences = [
        {
            "parts": [[span.text, span.style] for span in spans_of(worded(note, *verbatim))],
            "warns": note.weight == "warning",
        }
        for note in numbers
    ]
    return {"sentences": sentences, "noted": noted}
