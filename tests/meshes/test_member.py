"""Members as meshes. Expected sizes are worked by hand, apart from the closed forms in the product."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from meshes.errors import GeometryError, MesherError
from meshes.fastener import Fastener
from meshes.fields.export import unfolded
from meshes.measures import node_shares
from meshes.member import Member
from meshes.member_shape import SIDES, Edge, Plate

M12 = Fastener.annex_a(12, 110)
SQUARE = ((-50, -50), (50, -50), (-50, 50), (50, 50))


def box(half_x_mm, half_y_mm, heated=()):
    at_mm = (-half_x_mm, half_x_mm, -half_y_mm, half_y_mm)
    return tuple(Edge(side, at, side in heated) for side, at in zip(SIDES, at_mm, strict=True))


def volume_mm3(mesh, region):
    wedges = mesh.points_mm[mesh.regions[region]]
    return (np.linalg.det(wedges[:, 1:4] - wedges[:, :1]) / 2).sum()  # signed, so inverted cells would show


def test_a_quarter_unfolds_to_the_whole_beam_with_its_plate_and_mortar():
    member = Member(
        rod=replace(M12, hole_mm=20),
        positions_mm=SQUARE,
        edges=box(150, 120, heated=("x_min", "x_max")),
        plate=Plate((160, 140), 10),
    )
    mesh = member.mesh(0.5)
    whole, _ = unfolded(mesh)
    assert mesh.mirrors_mm == ((0, 0), (1, 0))
    assert volume_mm3(whole, "steel") == pytest.approx(4 * math.pi * 36 * 220 + 160 * 140 * 10)
    assert volume_mm3(whole, "mortar") == pytest.approx(4 * math.pi * (100 - 36) * 110)
    assert volume_mm3(whole, "concrete") == pytest.approx(300 * 240 * 275 - 4 * math.pi * 100 * 110)
    fire_mm2 = 300 * 240 + 2 * 240 * 275 + 600 * 10 + 4 * math.pi * 12 * 110
    assert 4 * sum(s.area_mm2.sum() for s in mesh.skins if s.surface == "fire") == pytest.approx(fire_mm2)
    assert node_shares(whole, whole.surfaces["air"], 2).sum() == pytest.approx(300 * 240)


def test_a_mesh_that_is_not_the_shape_asked_for_fails_its_check():
    with pytest.raises(MesherError, match=r"fire|air"):
        Member(rod=M12).mesh(0.4).check_measures(*Member(rod=M12, heated_back=True).measures())


@pytest.mark.parametrize(
    ("changes", "mirrored_axes"),
    [
        ({}, [0, 1]),
        ({"edges": (Edge("x_min", -70, True),)}, [1]),
        ({"edges": (Edge("x_min", -70, True), Edge("y_max", 70))}, []),
        ({"edges": box(100, 100, heated=("x_min",))}, [1]),
        ({"edges": (Edge("x_min", -900, True),)}, [0, 1]),
        ({"positions_mm": ((0, 0), (100, 0), (0, 100))}, []),
        ({"positions_mm": ((10.1, 0), (110.3, 0))}, [0, 1]),
        ({"positions_mm": ((10, 0),), "plate": Plate((100, 100), 10)}, [1]),
    ],
)
def test_symmetry_is_used_only_where_rods_faces_and_plate_all_have_it(changes, mirrored_axes):
    assert [axis for axis, _ in Member(rod=M12, **changes).window().mirrors_mm] == mirrored_axes


def test_probes_follow_the_users_order_through_mirror_images():
    positions = ((60, 40), (-30, -40), (60, -40), (-30, 40), (0, 0))
    mesh = Member(rod=M12, positions_mm=positions, edges=(Edge("x_min", -100, True),)).mesh(0.4)
    for (x_mm, y_mm), probe in zip(positions, mesh.probes, strict=True):
        ring_mm = mesh.points_mm[probe.nodes]
        assert np.hypot(ring_mm[..., 0] - x_mm, ring_mm[..., 1] - abs(y_mm)) == pytest.approx(6, rel=0.06)
        assert (ring_mm[..., 0] * probe.weights).sum(axis=1) == pytest.approx(x_mm, abs=1e-9)
        assert probe.depth_mm[[0, -1]].tolist() == [0, 110]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"positions_mm": ((0, 0), (8, 0))}, r"\[0, 0\] and the rod at \[8, 0\] overlap"),
        ({"positions_mm": ((0, 0), (0, 0))}, "overlap"),
        ({"positions_mm": ((0, 0), (18, 0)), "rod": replace(M12, hole_mm=20)}, "overlap"),
        ({"positions_mm": ((0, 0), (13, 0))}, "at least 15 mm"),
        ({"positions_mm": ((math.nan, 0),)}, "within"),
        ({"positions_mm": ()}, "1 to 64"),
        ({"edges": (Edge("x_min", 10),)}, "outside the member's edge x_min = 10"),
        ({"edges": (Edge("y_max", 5),)}, "only 5 mm inside"),
        ({"plate": Plate((10, 100), 5)}, "plate's edge"),
        ({"plate": Plate((200, 200), 5), "edges": (Edge("x_max", 70),)}, "overhangs"),
        ({"plate": Plate((200, 200), 130)}, "stand out"),
    ],
)
def test_impossible_shapes_are_refused_before_meshing(changes, message):
    with pytest.raises(GeometryError, match=message):
        Member(**{"rod": M12, **changes})


def test_the_size_is_foretold_within_a_third():
    member = Member(rod=M12, positions_mm=SQUARE, edges=(Edge("x_min", -120, True),))
    assert member.estimated_nodes(1) == pytest.approx(len(member.mesh(1).points_mm), rel=0.33)


_PLACES = st.one_of(st.sampled_from([-60, -15, 0, 15, 60]), st.floats(-150, 150))
_GAPS = st.one_of(st.none(), st.sampled_from([13, 60]), st.floats(9, 600))


@settings(max_examples=40, deadline=None)
@given(
    positions=st.lists(st.tuples(_PLACES, _PLACES), min_size=1, max_size=4, unique=True),
    gaps=st.tuples(_GAPS, _GAPS, _GAPS, _GAPS),
    heated=st.tuples(*[st.booleans()] * 5),
    hole_mm=st.sampled_from([None, 14, 20]),
    margin_mm=st.sampled_from([None, None, 13, 60]),
    refinement=st.sampled_from([0.4, 0.5, 1]),
)
def test_any_possible_member_meshes_to_its_closed_forms(
    positions, gaps, heated, hole_mm, margin_mm, refinement
):
    low, high = np.min(positions, axis=0), np.max(positions, axis=0)
    ends = ((low[0], -1), (high[0], 1), (low[1], -1), (high[1], 1))
    edges = tuple(
        Edge(side, float(at + sign * gap), hot)
        for side, (at, sign), gap, hot in zip(SIDES, ends, gaps, heated, strict=False)
        if gap
    )
    plate = margin_mm and Plate(tuple(2 * (np.abs(positions).max(axis=0) + margin_mm)), 10)
    try:
        rod = replace(M12, hole_mm=hole_mm)
        member = Member(
            rod=rod, positions_mm=tuple(positions), edges=edges, heated_back=heated[4], plate=plate
        )
    except GeometryError:
        assume(False)
    mesh = member.mesh(refinement)  # which checks every volume and area
    corners = mesh.plan.points_mm[np.concatenate(list(mesh.plan.regions.values()))]
    assert np.linalg.det(corners[:, 1:] - corners[:, :1]).min() > 1e-6
    assert len(mesh.probes) == len(positions)
