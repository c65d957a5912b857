"""Figure A.1. ``mesh`` checks its own volumes and areas; these tests check that check, and the tags."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from meshes.errors import GeometryError, MesherError
from meshes.fastener import Fastener
from meshes.measures import check_measures, node_shares

M12 = Fastener.annex_a(12, 110)


def test_annex_a_by_hand():
    """A rod of 12 × 230 mm in a disc of radius 6 + 165 mm, 275 mm thick."""
    mesh = M12.mesh()
    assert node_shares(mesh, mesh.regions["steel"], 2).sum() == pytest.approx(math.pi * 36 * 230)
    assert node_shares(mesh, mesh.regions["concrete"], 2).sum() == pytest.approx(
        math.pi * (171**2 * 275 - 36 * 110)
    )
    assert node_shares(mesh, mesh.surfaces["fire"], 1).sum() == pytest.approx(math.pi * (171**2 + 12 * 120))
    assert (mesh.points_mm[mesh.surfaces["air"]][..., 1] == 275).all()


@given(
    st.floats(6, 100),
    st.floats(0, 1),
    st.floats(1, 2000),
    st.sampled_from([0, 1, 37.3]),
    st.none() | st.floats(1.1, 3),
)
def test_every_size_in_scope_meshes_with_its_bond_line(d_mm, share, cover_mm, exposed_mm, hole):
    low_mm = max(40, 4 * d_mm)
    hef_mm = low_mm + share * (20 * d_mm - low_mm)
    options = {"thickness_mm": hef_mm + cover_mm, "exposed_mm": exposed_mm, "hole_mm": hole and hole * d_mm}
    mesh = replace(Fastener.annex_a(d_mm, hef_mm), **options).mesh(0.5)
    (probe,) = mesh.probes
    assert (probe.depth_mm[0], probe.depth_mm[-1]) == (0, hef_mm)
    assert (np.diff(probe.depth_mm) > 0).all()
    assert np.isin(probe.nodes, mesh.regions["steel"]).all()
    assert np.isin(probe.nodes, mesh.regions["mortar" if hole else "concrete"]).all()


def test_a_refined_mesh_holds_the_nodes_of_the_plain_one():
    assert M12.mesh(2).probes[0].depth_mm[::2] == pytest.approx(M12.mesh().probes[0].depth_mm)


def test_a_lost_tag_is_noticed():
    mesh = M12.mesh()
    with pytest.raises(MesherError, match="'fire'"):
        check_measures(
            replace(mesh, surfaces={**mesh.surfaces, "fire": mesh.surfaces["fire"][:-1]}),
            M12.volumes_mm3(),
            M12.areas_mm2(),
        )


@pytest.mark.parametrize(
    "change", [{"thickness_mm": 110}, {"exposed_mm": -1}, {"hole_mm": 12}, {"thickness_mm": math.nan}]
)
def test_an_impossible_shape_is_refused(change):
    with pytest.raises(GeometryError, match=next(iter(change))):
        replace(M12, **change)
