"""Meshes, and sections through temperature fields."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.tri import Triangulation, TriContourSet

from bondfire.errors import InputError
from bondfire.language import num, phrase, said, tr
from bondfire.language.terms import term
from bondfire.reports.plots.colours import ALERT, HEAT_COLOURS, HEAT_FROM_C, INK, ISOTHERM, MUTED
from bondfire.reports.plots.style import new_figure, own_style
from meshes.cuts import crossings, faces, section, simplices
from meshes.extruded import ExtrudedMesh
from meshes.fields.export import unfolded
from meshes.layers import MAX_LAYERS, layer_region
from meshes.mesh import AIR, CONCRETE, FIRE, MORTAR, STEEL, Floats, Indices, Mesh, Probe
from thermal.problem import Solution

_LAYERS = {layer_region(index): index + 1 for index in range(MAX_LAYERS)}
_LAYER_FILLS = ("#b9dcb0", "#dcc3e3", "#f5eb9e", "#9fd6d2", "#f2bfb8", "#c9c9a0", "#bcbce8", "#d9d9d9")
_FILLS = {CONCRETE: "#eeebe4", STEEL: "#a9c4dd", MORTAR: "#f0c987"} | dict(
    zip(_LAYERS, _LAYER_FILLS, strict=True)
)
_SURFACES = {FIRE: (ALERT, phrase("in the fire")), AIR: ("#0072B2", phrase("in air at 20 °C"))}
_AXES = ("x", "y", "depth")
_ASIDE_MM = 1e-4  # a plane through nodes would cut slivers of no area


@own_style()
def mesh_figure(mesh: Mesh) -> Figure:
    """The cells by material, and the exposed faces: whole, and close up or in section."""
    figure, (left, right) = new_figure(1, 2, height_mm=105)
    figure.set_layout_engine("compressed")  # the default can cut the title off a panel of fixed shape
    if mesh.points_mm.shape[1] == 2:
        names = ("radius", "depth") if mesh.axisymmetric else ("x", "y")
        for axes in (left, right):
            _draw_cells(axes, mesh, names)
        left.set_title(tr("{count:,} nodes", count=len(mesh.points_mm)))
        if mesh.probes:
            line_mm = mesh.points_mm[mesh.probes[0].nodes[:, 0]]
            length_mm = float(np.ptp(line_mm[:, 1]))
            right.set_xlim(0, line_mm[:, 0].max() + 0.6 * length_mm)
            right.set_ylim(line_mm[:, 1].max() + 0.2 * length_mm, line_mm[:, 1].min() - 0.2 * length_mm)
        right.set_title(tr("Along the bond"))
    else:
        at_mm, nothing = _inside(mesh, _middle_mm(mesh, mesh.probes[0])), np.zeros(len(mesh.points_mm))
        upright = section(mesh, nothing, 1, at_mm[1])[0]
        if isinstance(mesh, ExtrudedMesh):
            plan, upright = _plan_at(mesh, at_mm[2]), _as_rectangles(upright, mesh, at_mm[1])
        else:
            plan = section(mesh, nothing, 2, at_mm[2])[0]
        _draw_cells(left, plan, ("x", "y"))
        _draw_cells(right, upright, ("x", "depth"))
        left.set_title(
            tr("{count:,} nodes: plan at depth {at_mm} mm", count=len(mesh.points_mm), at_mm=round(at_mm[2]))
        )
        right.set_title(tr("Section at y = {at_mm} mm", at_mm=round(at_mm[1])))
    keys: list[Artist] = [
        Patch(facecolor=_FILLS[name], edgecolor=MUTED, label=_region_name(name)) for name in mesh.regions
    ]
    keys += [
        Line2D([], [], color=_SURFACES[name][0], label=said(_SURFACES[name][1])) for name in mesh.surfaces
    ]
    figure.legend(
        handles=keys, loc="outside lower center", ncols=len(keys) if len(keys) < 6 else 4, frameon=False
    )
    return figure


@own_style()
def field_figure(solution: Solution, minutes: float | Iterable[float] | None = None) -> Figure:
    """The field at the times given, else at all: one section, or in 3D three through the hottest rod."""
    mesh, field_c = solution.mesh, solution.field_c
    if mesh is None or field_c is None:
        raise InputError("the solution holds no field: solve with keep_field=True")
    times = solution.minutes if minutes is None else tuple(np.atleast_1d(np.array(minutes)).tolist())
    if missing := [time for time in times if time not in solution.minutes]:
        raise InputError(f"minutes = {missing[0]:g} must be one of the solution's, {list(solution.minutes)}")
    fields_c = field_c[[solution.minutes.index(time) for time in times]]
    levels_c = field_levels_c(float(np.nanmax(fields_c)))
    if mesh.points_mm.shape[1] == 2:
        columns = min(len(times), 4)
        rows = -(-len(times) // columns)
        figure, panels = new_figure(
            rows, columns, width_mm=max(130, 45 * columns), height_mm=20 + 80 * rows, sharey=True
        )
        for k, (time, row_c) in enumerate(zip(times, fields_c, strict=True)):
            names = ("radius", "depth") if mesh.axisymmetric else ("x", "y")
            bands = _draw_field(panels[k], mesh, row_c, levels_c, names)
            panels[k].set(
                title=said(num(time, unit="min")), ylabel="" if k % columns else panels[k].get_ylabel()
            )
        for axes in panels[len(times) :]:
            axes.set_axis_off()
    else:
        hottest = int(np.argmax([line.mean_c[-1].mean() for line in solution.lines]))
        whole, source = unfolded(mesh)
        at_mm = _inside(whole, _middle_mm(mesh, mesh.probes[hottest]))
        figure, panels = new_figure(len(times), 3, width_mm=200, height_mm=12 + 64 * len(times))
        figure.set_layout_engine("compressed")
        for k, (time, row_c) in enumerate(zip(times, fields_c, strict=True)):
            for axes, axis in zip(panels[3 * k :], (1, 0, 2), strict=False):
                first, second = (name for name in _AXES if name != _AXES[axis])
                cut, cut_c = section(whole, row_c[source], axis, at_mm[axis])
                bands = _draw_field(axes, cut, cut_c, levels_c, (first, second))
                axes.set_title(
                    tr(
                        "{time:g} min, {axes} = {at_mm} mm",
                        time=time,
                        axes=term(_AXES[axis]),
                        at_mm=round(at_mm[axis]),
                    )
                )
    figure.colorbar(
        bands,
        ax=panels,
        ticks=levels_c,
        label=tr("Temperature in °C"),
        location="bottom",
        aspect=60,
        shrink=0.95,
    )
    return figure


def draw_round_rod(axes: Axes, solution: Solution, minutes: float, theta_max_c: float) -> None:
    """An axisymmetric field on both sides of its rod, with the isotherm beyond which no bond is left."""
    mesh = solution.mesh
    assert mesh and solution.field_c is not None and axes.figure
    field_c = solution.field_c[solution.minutes.index(minutes)]
    levels_c = field_levels_c(float(np.nanmax(field_c)))
    for sign in (1, -1):
        half = replace(mesh, points_mm=mesh.points_mm * [sign, 1])
        bands = _draw_field(axes, half, field_c, levels_c, ("radius", "depth"))
        if np.nanmin(field_c) < theta_max_c < np.nanmax(field_c):
            triangles = np.concatenate(_standing(mesh, field_c))
            grid = Triangulation(half.points_mm[:, 0], half.points_mm[:, 1], triangles)
            axes.tricontour(grid, np.nan_to_num(field_c), [theta_max_c], colors=ISOTHERM, linestyles=":")
    reach_mm = min(float(mesh.points_mm[:, 0].max()), 0.6 * float(solution.lines[0].depth_mm[-1]))
    axes.set(aspect="auto", xlim=(-reach_mm, reach_mm), xlabel="From the axis in mm")
    axes.figure.colorbar(bands, ax=axes, label="Temperature in °C", location="left", aspect=30, pad=0.02)


def field_levels_c(highest_c: float) -> Floats:
    """The limits of the bands of ``HEAT_COLOURS``, as far as they are needed."""
    levels_c = np.array([*HEAT_FROM_C, 100 * max(13, np.ceil(highest_c / 100))])
    return levels_c[: max(3, int(np.searchsorted(levels_c, highest_c)) + 1)]


def _region_name(name: str) -> str:
    return tr("Layer {number:d}", number=_LAYERS[name]) if name in _LAYERS else said(term(name))


def _standing(mesh: Mesh, field_c: Floats) -> list[Indices]:
    """The triangles of each region that has not fallen off."""
    regions = (simplices(cells, 2) for cells in mesh.regions.values())
    return [triangles for triangles in regions if np.isfinite(field_c[triangles]).all()]


def _middle_mm(mesh: Mesh, probe: Probe) -> Floats:
    """The point of a rod's axis half-way along its bond."""
    ring_mm = mesh.points_mm[probe.nodes.ravel()]
    middle_mm = (ring_mm.min(axis=0) + ring_mm.max(axis=0)) / 2
    for axis, at_mm in mesh.mirrors_mm if isinstance(mesh, ExtrudedMesh) else ():
        if ring_mm[:, axis].min() == at_mm:
            middle_mm[axis] = at_mm
    return np.asarray(middle_mm)


def _inside(mesh: Mesh, point_mm: Floats) -> Floats:
    return np.asarray(np.minimum(point_mm + _ASIDE_MM, mesh.points_mm.max(axis=0) - _ASIDE_MM))


def _plan_at(mesh: ExtrudedMesh, depth_mm: float) -> Mesh:
    layer = int(np.searchsorted(mesh.depth_mm, depth_mm)) - 1
    zones = [(mesh.zones[name].fills[layer], cells) for name, cells in mesh.plan.regions.items()]
    parts = {name: [cells for fill, cells in zones if fill == name] for name in mesh.regions}
    return replace(mesh.plan, regions={name: np.concatenate(own) for name, own in parts.items() if own})


def _as_rectangles(cut: Mesh, mesh: ExtrudedMesh, y_mm: float) -> Mesh:
    """A section with the cells as they are, without the diagonals that cutting them adds."""
    corners_mm, names = [], []
    for zone, cells in mesh.plan.regions.items():
        low, high, along = crossings(simplices(cells, 2), mesh.plan.points_mm[:, 1] - y_mm)
        x_mm = mesh.plan.points_mm[low, 0] * (1 - along) + mesh.plan.points_mm[high, 0] * along
        for name, layers in mesh.zones[zone].layers().items():
            depth_mm = mesh.depth_mm[np.add.outer(layers, [0, 0, 1, 1])]
            pairs_mm = np.broadcast_arrays(x_mm[:, None, [0, 1, 1, 0]], depth_mm)
            corners_mm.append(np.stack(pairs_mm, axis=3).reshape(-1, 2))
            names += [name] * (len(x_mm) * len(layers))
    quads = len(cut.points_mm) + np.arange(4 * len(names)).reshape(-1, 4)
    regions = {name: quads[np.array(names) == name] for name in cut.regions}
    return replace(
        cut, points_mm=np.concatenate([cut.points_mm, *corners_mm]), cell_type="quad", regions=regions
    )


def _draw_cells(axes: Axes, mesh: Mesh, names: tuple[str, str]) -> None:
    for name, cells in mesh.regions.items():
        corners_mm = list(mesh.points_mm[cells])
        axes.add_collection(PolyCollection(corners_mm, facecolor=_FILLS[name], edgecolor=MUTED, lw=0.2))
    for name, edges in mesh.surfaces.items():
        axes.add_collection(LineCollection(list(mesh.points_mm[edges]), color=_SURFACES[name][0], lw=1.5))
    _frame(axes, names)


def _draw_field(
    axes: Axes, mesh: Mesh, field_c: Floats, levels_c: Floats, names: tuple[str, str]
) -> TriContourSet:
    regions = _standing(mesh, field_c)
    grid = Triangulation(mesh.points_mm[:, 0], mesh.points_mm[:, 1], np.concatenate(regions))
    bands = axes.tricontourf(
        grid, np.nan_to_num(field_c), levels=levels_c, colors=HEAT_COLOURS[: len(levels_c) - 1]
    )
    for triangles in regions:
        edges, counts = np.unique(faces(triangles), axis=0, return_counts=True)
        axes.add_collection(LineCollection(list(mesh.points_mm[edges[counts == 1]]), color=INK, lw=0.4))
    _frame(axes, names)
    return bands


def _frame(axes: Axes, names: tuple[str, str]) -> None:
    axes.use_sticky_edges = False
    axes.margins(0.03)
    axes.autoscale_view()
    axes.set(
        aspect="equal",
        xlabel=tr("{axis} in mm", axis=term(names[0])),
        ylabel=tr("{axis} in mm", axis=term(names[1])),
    )
    axes.grid(False)
    if names[1] == "depth":
        axes.yaxis.set_inverted(True)
