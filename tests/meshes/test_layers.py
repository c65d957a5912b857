"""Layers on every shape. Each ``mesh`` also checks its volumes and areas against their closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from meshes.errors import GeometryError
from meshes.fastener import Fastener
from meshes.fields.sampling import values_at
from meshes.joints import BeamWall, Slab
from meshes.layers import Layer, Stack, stripped
from meshes.measures import check_measures, node_shares
from meshes.member import Member
from meshes.member_shape import Edge, Plate
from meshes.mesh import FIRE, STEEL
from meshes.section import PlainSection

ROD = Fastener.annex_a(12, 60)
LAYERS = st.lists(st.sampled_from([0, 0.1, 5, 12.3, 20]).map(Layer), min_size=1, max_size=3).map(tuple)
FACES = st.sampled_from([(True, False), (True, True), (False, True)])
EXPOSED = st.sampled_from([5, 12.3, 20, 20.004, 24.996, 120])


@settings(max_examples=25)
@given(layers=LAYERS, faces=FACES, exposed_mm=EXPOSED | st.just(0), hole_mm=st.sampled_from([None, 20]))
def test_a_fall_leaves_the_measures_of_the_rod_without_that_layer(layers, faces, exposed_mm, hole_mm):
    rod = replace(ROD, exposed_mm=exposed_mm, hole_mm=hole_mm, heated_front=faces[0], heated_back=faces[1])
    covered = replace(rod, layers=(*layers, Layer(5)))
    mesh = covered.mesh(0.3)
    left, nodes = stripped(mesh, [f"layer_{len(layers) + 1}"])
    inner = replace(rod, layers=layers, exposed_mm=covered.end_mm)
    check_measures(left, inner.volumes_mm3(), inner.areas_mm2())
    assert (left.points_mm == mesh.points_mm[nodes]).all()


@settings(max_examples=20)
@given(
    layers=LAYERS,
    faces=FACES,
    exposed_mm=EXPOSED,
    heated=st.lists(st.booleans(), min_size=3, max_size=3),
    plate=st.sampled_from([None, Plate((60, 50), 5)]),
)
def test_a_fall_leaves_the_measures_of_the_member_without_that_layer(
    layers, faces, exposed_mm, heated, plate
):
    rod = replace(ROD, exposed_mm=exposed_mm, heated_front=faces[0], heated_back=faces[1])
    edges = tuple(map(Edge, ("x_min", "x_max", "y_max"), (-50, 50, 40), heated))
    covered = Member(rod=replace(rod, layers=(*layers, Layer(5))), edges=edges, plate=plate)
    mesh = covered.mesh(0.3)
    left, nodes = stripped(mesh, [f"layer_{len(layers) + 1}"])
    left.check_measures(
        *replace(covered, rod=replace(rod, layers=layers, exposed_mm=covered.rod.end_mm)).measures()
    )
    assert (left.points_mm == mesh.points_mm[nodes]).all()
    assert set(mesh.probes[0].steel_nodes) <= set(mesh.regions[STEEL].ravel())


def test_a_pierced_layer_measures_as_by_hand():
    mesh = replace(ROD, layers=(Layer(20),)).mesh(0.3)
    assert node_shares(mesh, mesh.regions["layer_1"], 2).sum() == pytest.approx(math.pi * (96**2 - 6**2) * 20)
    assert node_shares(mesh, mesh.surfaces[FIRE], 1).sum() == pytest.approx(math.pi * (96**2 + 12 * 100))


@pytest.mark.parametrize(
    "shape",
    [Slab(), BeamWall(), PlainSection(width_mm=200, height_mm=300, heated=("x_min", "x_max", "y_min"))],
)
def test_plain_shapes_take_layers_and_none_of_no_thickness(shape):
    mesh = replace(shape, layers=(Layer(10), Layer(0), Layer(15))).mesh(0.3)
    assert set(mesh.regions) == {"concrete", "layer_1", "layer_3"}
    assert mesh.points_mm[:, 1].min() <= -25
    assert (replace(shape, layers=(Layer(0),)).mesh(0.3).points_mm == shape.mesh(0.3).points_mm).all()


@pytest.mark.parametrize("off_mm", [1e-9, -1e-9, 0.009, -0.009])
def test_a_rod_within_a_hair_of_the_surface_is_flush(off_mm):
    flush = replace(ROD, layers=(Layer(20),), exposed_mm=20)
    assert (replace(flush, exposed_mm=20 + off_mm).mesh(0.5).points_mm == flush.mesh(0.5).points_mm).all()


def test_a_layer_takes_those_outside_it_along():
    stack = Stack.of((Layer(5), Layer(5, 60), Layer(5, 90), Layer(5, 20), Layer(5, 0), Layer(5)))
    assert stack.falls() == {20: ("layer_4",), 60: ("layer_2", "layer_3", "layer_4")}
    assert stack.thickness_mm == 20


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Layer(-1), "thickness_mm = -1"),
        (lambda: Layer(math.nan), "thickness_mm = nan"),
        (lambda: Layer(5, -1), "falls_min = -1"),
        (lambda: replace(ROD, layers=(Layer(200),) * 2), "= 400 must be from 0 to 300"),
        (lambda: replace(ROD, heated_front=False).mesh(), "no face is in the fire"),
        (lambda: Member(rod=replace(ROD, heated_front=False)), "no face is in the fire"),
    ],
)
def test_impossible_shapes_are_refused(make, words):
    with pytest.raises(GeometryError, match=words):
        make()


@pytest.mark.parametrize(("shape", "point_mm"), [(ROD, [17.3, 41]), (Member(rod=ROD), [-17.3, 8, 41])])
def test_a_linear_field_is_read_exactly_between_nodes(shape, point_mm):
    mesh = shape.mesh(0.3)
    field = np.array([2 * mesh.points_mm[:, 0] + mesh.points_mm[:, -1]])
    assert values_at(mesh, field, [point_mm])[0, 0] == pytest.approx(2 * 17.3 + 41)
    with pytest.raises(GeometryError, match="outside the model"):
        values_at(mesh, field, [[*point_mm[:-1], -5]])
