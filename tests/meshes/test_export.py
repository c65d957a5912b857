"""Fields for ParaView hold only cells whose node order every version of VTK agrees on."""

import meshio
import numpy as np
import pytest

from meshes.cuts import faces
from meshes.fastener import Fastener
from meshes.fields.export import unfolded, write_field
from meshes.member import Member
from meshes.member_shape import Edge


def test_wedges_become_positive_tetrahedra_that_fill_the_body_without_cracks(tmp_path):
    mesh = Member(rod=Fastener.annex_a(12, 110), edges=(Edge("x_min", -70, True),)).mesh(0.3)
    write_field(tmp_path / "f.vtu", mesh, [30], mesh.points_mm[None, :, 2])
    file = meshio.read(tmp_path / "f.vtu")
    cells, (material,) = file.cells_dict["tetra"], file.cell_data["material"]
    volumes = np.linalg.det(file.points[cells[:, 1:]] - file.points[cells[:, :1]]) / 6
    assert volumes.min() > 0
    assert volumes[material == 1].sum() == pytest.approx(np.pi * 6**2 * 230)  # the rod, 120 mm of it outside
    concrete = unfolded(mesh)[0].regions["concrete"]
    box_mm = np.ptp(file.points[concrete.ravel()], axis=0)
    assert volumes[material == 0].sum() == pytest.approx(box_mm.prod() - np.pi * 6**2 * 110)
    # A crack would add to the faces that have one cell only: the box's, and the rod's side.
    sides, counts = np.unique(np.sort(faces(cells), axis=1), axis=0, return_counts=True)
    a, b, c = file.points[sides[counts == 1]].transpose(1, 0, 2)
    outside_mm2 = np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2
    rod_mm2 = outside_mm2 - 2 * (box_mm * np.roll(box_mm, 1)).sum()
    assert rod_mm2 == pytest.approx(np.pi * 12 * 120, rel=0.05)  # a polygon's, of the same section
