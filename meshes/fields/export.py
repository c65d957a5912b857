"""Fields for ParaView."""

import os
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from meshes.errors import GeometryError
from meshes.extruded import ExtrudedMesh
from meshes.layers import MAX_LAYERS, layer_region
from meshes.mesh import CONCRETE, MORTAR, STEEL, Floats, Indices, Mesh

# The values 0, 1, 2 and so on of the cell array "material".
MATERIALS = (CONCRETE, STEEL, MORTAR, *map(layer_region, range(MAX_LAYERS)))
_MIRRORED = {"wedge": [0, 2, 1, 3, 5, 4], "hexahedron": [0, 3, 2, 1, 4, 7, 6, 5]}


def unfolded(mesh: Mesh) -> tuple[Mesh, Indices]:
    """The whole body that a mesh and its mirror images make, and the meshed node that each node copies."""
    source = np.arange(len(mesh.points_mm))
    if not isinstance(mesh, ExtrudedMesh):
        return mesh, source
    points_mm, regions, surfaces = mesh.points_mm, dict(mesh.regions), dict(mesh.surfaces)
    for axis, at_mm in mesh.mirrors_mm:
        off = points_mm[:, axis] != at_mm
        image = np.where(off, len(off) + np.cumsum(off) - 1, np.arange(len(off)))
        images_mm = points_mm[off]
        images_mm[:, axis] = 2 * at_mm - images_mm[:, axis]
        points_mm, source = np.concatenate([points_mm, images_mm]), np.concatenate([source, source[off]])
        turned = _MIRRORED[mesh.cell_type]
        regions = {name: np.concatenate([own, image[own[:, turned]]]) for name, own in regions.items()}
        surfaces = {name: np.concatenate([own, image[own]]) for name, own in surfaces.items()}
    return Mesh(points_mm=points_mm, cell_type=mesh.cell_type, regions=regions, surfaces=surfaces), source


def _tetrahedra(points_mm: Floats, wedges: Indices) -> Indices:
    """Three for each wedge. VTK 9.7 reversed the wedge's node order, so no wedge is right in every reader."""
    # Taking the upright edges in the order of their nodes cuts a shared face alike from both sides.
    order = np.argsort(wedges[:, :3], axis=1)
    wedges = np.take_along_axis(wedges, np.hstack([order, order + 3]), axis=1)
    cells = wedges[:, [[0, 1, 2, 3], [1, 2, 3, 4], [2, 3, 4, 5]]].reshape(-1, 4)
    inverted = np.linalg.det(points_mm[cells[:, 1:]] - points_mm[cells[:, :1]]) < 0
    cells[inverted] = cells[inverted][:, [1, 0, 2, 3]]
    return cells


def field_format(path: str | os.PathLike[str]) -> str:
    """The format that a file name asks for. Call it before a solve, to refuse a wrong name at once."""
    if (suffix := Path(path).suffix.lower()) not in (".vtu", ".xdmf"):
        raise GeometryError(f"{path}: the name of a field must end in .vtu or .xdmf")
    return suffix[1:]


def write_field(path: str | os.PathLike[str], mesh: Mesh, minutes: Iterable[float], field_c: Floats) -> None:
    """Write one file, in mm: .vtu with an array for each time, or .xdmf with time steps in minutes.

    A layer that has fallen off has the temperature NaN.
    """
    import meshio

    form = field_format(path)
    whole, source = unfolded(mesh)
    points_mm = np.pad(whole.points_mm, ((0, 0), (0, 3 - whole.points_mm.shape[1])))
    cell_type, regions = whole.cell_type, list(whole.regions.values())
    if cell_type == "wedge":
        cell_type, regions = "tetra", [_tetrahedra(points_mm, own) for own in regions]
    cells = [(cell_type, np.concatenate(regions).astype(np.int32))]
    codes = np.array([MATERIALS.index(name) for name in whole.regions], dtype=np.int32)
    material = {"material": [np.repeat(codes, [len(own) for own in regions])]}
    fields_c = {time: row[source].astype(np.float32) for time, row in zip(minutes, field_c, strict=True)}
    if form == "vtu":
        arrays = {f"temperature_c_{time:g}_min": row for time, row in fields_c.items()}
        meshio.vtu.write(str(path), meshio.Mesh(points_mm, cells, arrays, material))
        return
    # As XML, the numbers stay in the one file and need no HDF5.
    with meshio.xdmf.TimeSeriesWriter(path, data_format="XML") as writer:
        writer.write_points_cells(points_mm, cells)
        for time, row in fields_c.items():
            writer.write_data(time, {"temperature_c": row}, material)
