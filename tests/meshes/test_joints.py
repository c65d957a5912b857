import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from meshes.errors import GeometryError
from meshes.joints import BeamWall, Slab


@settings(max_examples=12)
@given(st.floats(80, 2000), st.floats(80, 2000), st.floats(100, 2000), st.floats(100, 900))
def test_any_joint_meshes_with_its_probes_on_the_corners_diagonal(width, height, thickness, margin):
    """Meshing itself compares the volume and the heated area with their closed forms."""
    joint = BeamWall(
        beam_width_mm=width, beam_height_mm=height, wall_thickness_mm=thickness, wall_margin_mm=margin
    )
    mesh = joint.mesh(0.4)
    for cover_mm, probe in zip(joint.covers_mm(0.4), mesh.probes, strict=True):
        x_mm, y_mm, depth_mm = mesh.points_mm[probe.nodes[:, 0]].T
        assert (x_mm == cover_mm).all() and (y_mm == cover_mm).all()
        assert (depth_mm == probe.depth_mm).all()
        assert depth_mm[0] < 0 and 0 in depth_mm and depth_mm[-1] == thickness


def test_fire_reaches_only_the_soffit_the_side_and_the_wall_round_them():
    mesh = BeamWall().mesh(0.4)
    x_mm, y_mm, depth_mm = mesh.points_mm[mesh.surfaces["fire"]].mean(axis=1).T
    on_beam = (depth_mm < 0) & ((x_mm == 0) | (y_mm == 0))
    on_wall = (depth_mm == 0) & ((x_mm < 0) | (y_mm < 0))
    assert set(mesh.surfaces) == {"fire"}
    assert (on_beam | on_wall).all()


@pytest.mark.parametrize("refinement", [1, 2])
def test_the_usual_covers_need_no_interpolation(refinement):
    assert {10, 20, 25, 30, 40, 50, 60} <= set(BeamWall().covers_mm(refinement))


def test_the_slabs_probe_runs_from_the_fire_to_the_back():
    mesh = Slab(thickness_mm=200.3).mesh()
    (probe,) = mesh.probes
    assert mesh.points_mm[probe.nodes[:, 0], 1] == pytest.approx(probe.depth_mm)
    assert probe.depth_mm[[0, -1]] == pytest.approx([0, 200.3])
    assert np.diff(probe.depth_mm).min() > 0.5


@pytest.mark.parametrize("value", [0.4, float("nan"), -400, 1e9])
def test_an_impossible_size_is_refused(value):
    with pytest.raises(GeometryError, match="beam_width_mm"):
        BeamWall(beam_width_mm=value)
