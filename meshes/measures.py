"""Volumes and areas of a mesh, and their check against closed forms."""

from collections.abc import Mapping

import numpy as np

from meshes.errors import MesherError
from meshes.mesh import Floats, Indices, Mesh


def node_shares(mesh: Mesh, entities: Indices, dimension: int) -> Floats:
    """Each corner's share of the measure of cells or facets, in powers of mm: the nodal quadrature rule."""
    corners = mesh.points_mm[entities]
    if dimension == 2 and entities.shape[1] == 4:  # a quadrilateral: a quarter of the Jacobian at each corner
        spans = np.stack([np.roll(corners, 1, axis=1) - corners, np.roll(corners, -1, axis=1) - corners], 2)
        shares = _parallelotope(spans) / 4
    else:
        simplex = _parallelotope(corners[:, 1:] - corners[:, :1]) / (1, 1, 2, 6)[dimension]
        shares = np.repeat(simplex[:, None], dimension + 1, axis=1) / (dimension + 1)
    return np.asarray(shares * 2 * np.pi * corners[..., 0] if mesh.axisymmetric else shares)


def _parallelotope(spans: Floats) -> Floats:
    """The measure spanned by the rows of each matrix."""
    if spans.shape[-2:] == (2, 2):
        return np.abs(spans[..., 0, 0] * spans[..., 1, 1] - spans[..., 0, 1] * spans[..., 1, 0])
    return np.asarray(np.sqrt(np.abs(np.linalg.det(spans @ np.swapaxes(spans, -1, -2)))))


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
