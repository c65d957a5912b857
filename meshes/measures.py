"""Volumes and areas of a mesh, and their check against closed forms."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from meshes.errors import MesherError
from meshes.mesh import Floats, Indices, Mesh


def node_shares(mesh: Mesh, entities: Indices, dimension: int) -> Floats:
    """Each corner's share of the measure of cells or facets, in powers of mm: the nodal quadrature rule."""
    corners = mesh.points_mm.T.take(entities.T, axis=1)  # axis × corner × entity: NumPy's loops stay long
    if dimension == 2 and entities.shape[1] == 4:  # a quadrilateral: a quarter of the Jacobian at each corner
        sides = corners.take((1, 2, 3, 0), axis=1) - corners
        shares = _parallelotope([sides.take((3, 0, 1, 2), axis=1), sides]) / 4
    elif dimension:
        simplex = _parallelotope([corners[:, at + 1] - corners[:, 0] for at in range(dimension)])
        shares = np.repeat(simplex[None] / math.factorial(dimension + 1), dimension + 1, axis=0)
    else:
        shares = np.ones(corners.shape[1:])
    return np.asarray(shares * (2 * np.pi) * corners[0] if mesh.axisymmetric else shares).T


def _parallelotope(spans: Sequence[Floats]) -> Floats:
    """The measure spanned by one, two or three vectors, whose components run along the first axis."""
    if len(spans) == 1:
        return np.asarray(np.sqrt(np.square(spans[0]).sum(axis=0)))
    if len(spans[0]) == 2:
        return np.asarray(np.abs(spans[0][0] * spans[1][1] - spans[0][1] * spans[1][0]))
    normal = np.cross(spans[0], spans[1], axis=0)
    return _parallelotope([normal]) if len(spans) == 2 else np.abs((normal * spans[2]).sum(axis=0))


def check_measures(mesh: Mesh, volumes_mm3: Mapping[str, float], areas_mm2: Mapping[str, float]) -> None:
    """Fail unless every region and surface measures what its closed form says, so that no tag was lost."""
    dimension = mesh.points_mm.shape[1]
    for groups, expected, own in (
        (mesh.regions, volumes_mm3, dimension),
        (mesh.surfaces, areas_mm2, dimension - 1),
    ):
        for name in groups.keys() | expected.keys():
            measured = float(node_shares(mesh, groups[name], own).sum()) if name in groups else 0.0
            check_measure(name, measured, expected.get(name, 0.0))


def check_measure(name: str, measured: float, expected: float) -> None:
    """Fail unless one volume or area matches its closed form."""
    if not abs(measured - expected) <= 1e-6 * expected:
        raise MesherError(f"the mesh's group '{name}' measures {measured:.7g} instead of {expected:.7g}")
