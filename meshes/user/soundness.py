"""Faults of a user's mesh that would otherwise give a cold, and so unsafe, answer without a word."""

import numpy as np

from meshes.cuts import faces, simplices
from meshes.errors import GeometryError
from meshes.fastener import MAX_LENGTH_MM
from meshes.measures import node_shares
from meshes.mesh import AIR, CONCRETE, FIRE, Floats, Indices, Mesh

_SLACK_MM = 1e-3


def check_sound(mesh: Mesh, hef_mm: float) -> None:
    """``mesh.surfaces`` holds the bonds beside the exposures."""
    points_mm, dimension = mesh.points_mm, mesh.points_mm.shape[1]
    if not np.abs(points_mm).max() <= 5 * MAX_LENGTH_MM:
        raise GeometryError(f"every coordinate must be a number of mm within ±{5 * MAX_LENGTH_MM:g}")
    if mesh.axisymmetric and points_mm[:, 0].min() < -1e-6:
        raise GeometryError(
            f"x = {points_mm[:, 0].min():g} must be at least 0: in a 2D mesh, x is the radius"
        )
    for name, facets in mesh.surfaces.items():
        if facets.min() < 0:
            raise GeometryError(f"group {name!r} reaches where there is no concrete, steel or mortar")
        if name not in (FIRE, AIR):
            _check_bond(name, points_mm[facets, -1], hef_mm, mesh.axisymmetric)
    cells = np.concatenate(list(mesh.regions.values()))
    if len(np.unique(_keys(cells))) < len(cells):
        raise GeometryError("some cells are in two of the groups concrete, steel and mortar")
    cells = simplices(cells, dimension)
    plain = Mesh(points_mm=points_mm, cell_type=mesh.cell_type, regions={}, surfaces={})
    span_mm = np.ptp(points_mm[cells], axis=1).max(axis=1)
    if (flat := node_shares(plain, cells, dimension)[:, 0] <= 1e-9 * span_mm**dimension).any():
        raise GeometryError(f"the cell at {_at(points_mm[cells[flat][0]])} is flat")
    _check_joined(mesh, cells)
    for name in sorted(mesh.surfaces.keys() - {FIRE, AIR}):
        _check_one_fastener(name, mesh)


def _check_bond(name: str, depth_mm: Floats, hef_mm: float, axisymmetric: bool) -> None:
    low_mm, high_mm = depth_mm.min(axis=1), depth_mm.max(axis=1)
    if not max(abs(low_mm.min()), abs(high_mm.max() - hef_mm)) <= _SLACK_MM:
        axis = "y" if axisymmetric else "z"
        in_metres = abs(1000 * (high_mm.max() - low_mm.min()) - hef_mm) <= _SLACK_MM
        raise GeometryError(
            f"group {name!r} runs from {axis} = {low_mm.min():g} to {high_mm.max():g}, and must run from 0 "
            f"to h_ef = {hef_mm:g}. Lengths are mm, and {axis} is the depth into the concrete"
            + (". This mesh seems to be in metres: save it with Mesh.ScalingFactor = 1000" * int(in_metres))
        )
    order = np.argsort(low_mm)
    reached_mm = np.maximum.accumulate(high_mm[order])[:-1]
    if (gaps := low_mm[order][1:] > reached_mm + _SLACK_MM).any():
        raise GeometryError(f"group {name!r} has a gap from depth {reached_mm[gaps][0]:g} mm")
    if axisymmetric and ((high_mm == low_mm).any() or (high_mm - low_mm).sum() > hef_mm + 2 * _SLACK_MM):
        raise GeometryError(f"group {name!r} must pass each depth once: leave out the tip and any step")


def _check_one_fastener(name: str, mesh: Mesh) -> None:
    """The mean over two rods is colder than the hotter one, and concrete is colder than the rod in it."""
    facets = mesh.surfaces[name]
    fastener = np.concatenate([cells for region, cells in mesh.regions.items() if region != CONCRETE])
    if len(astray := np.setdiff1d(facets, fastener)):
        raise GeometryError(
            f"group {name!r} must lie on steel or mortar, and has only concrete round it at "
            f"{_at(mesh.points_mm[astray[:1]])}"
        )
    part = _parts(facets, len(mesh.points_mm))[facets[:, 0]]
    # Parts may follow each other in depth, as on a stepped sleeve.
    if sum(np.ptp(mesh.points_mm[facets[part == k], -1]) for k in np.unique(part)) > (
        np.ptp(mesh.points_mm[facets, -1]) + _SLACK_MM * len(np.unique(part))
    ):
        raise GeometryError(
            f"group {name!r} holds separate surfaces side by side, whose mean would be too cold for the "
            "hotter. Give each fastener its own group: bond_0, bond_1 …"
        )


def _parts(entities: Indices, size: int) -> Indices:
    """For each of ``size`` nodes, the number of the connected part that it is in."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    ends = np.repeat(entities[:, 0], entities.shape[1]), entities.ravel()
    links = coo_array((np.ones(entities.size), ends), (size, size))
    return np.asarray(connected_components(links, directed=False)[1])


def _check_joined(mesh: Mesh, cells: Indices) -> None:
    remedy = "Bodies must share their nodes: use BooleanFragments or Coherence"
    keys, counts = np.unique(_keys(faces(cells)), return_counts=True)
    for name, facets in mesh.surfaces.items():
        own = _keys(facets)
        place = np.minimum(np.searchsorted(keys, own), len(keys) - 1)
        sides = np.where(keys[place] == own, counts[place], 0)
        if name in (FIRE, AIR) and (sides != 1).any():
            raise GeometryError(
                f"group {name!r} is not on the outside at {_at(mesh.points_mm[facets[sides != 1][0]])}"
            )
        if name not in (FIRE, AIR) and (sides != 2).any():
            where = _at(mesh.points_mm[facets[sides != 2][0]])
            raise GeometryError(f"group {name!r} does not lie between two cells at {where}. {remedy}")
    exposed = np.concatenate([_keys(mesh.surfaces[name]) for name in (FIRE, AIR) if name in mesh.surfaces])
    if len(np.unique(exposed)) < len(exposed):
        raise GeometryError("some faces are in both of the groups fire and air")
    if (bodies := _parts(cells, len(mesh.points_mm)).max() + 1) > 1:
        raise GeometryError(f"is {bodies} separate bodies, between which no heat would flow. {remedy}")
    places_mm, copies = np.unique(np.round(mesh.points_mm, 6) + 0.0, axis=0, return_counts=True)
    if (copies > 1).any():
        raise GeometryError(f"has two nodes at {_at(places_mm[copies > 1][:1])}. {remedy}")


def _keys(entities: Indices) -> np.ndarray:
    """One sortable value for each set of nodes."""
    rows = np.ascontiguousarray(np.sort(entities, axis=1), dtype=np.int32)
    return rows.view(f"V{4 * rows.shape[1]}").ravel()


def _at(corners_mm: Floats) -> str:
    return "(" + ", ".join(f"{value:.4g}" for value in corners_mm.mean(axis=0)) + ")"
