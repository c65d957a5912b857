"""The share of each fastener: equilibrium and a plane strain, which together fix it."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from resistance.en1992_4.layout import FastenerLayout
from resistance.en1992_4.loads import Actions, distribute

coordinates = st.integers(-9, 9).map(lambda n: 20.0 * n)
layouts = st.lists(st.tuples(coordinates, coordinates), min_size=1, max_size=8, unique=True).map(tuple)
forces = st.just(0.0) | st.floats(-100, 100).map(lambda kn: round(kn, 3))
PLATE = (-200.0, -190.0, 200.0, 190.0)


@settings(max_examples=200)
@given(layouts, forces, forces, forces, st.sampled_from([20.1, 245.0, 976.0]))
def test_tension_and_compression_balance_the_load(points, n_kn, mx, my, area_mm2):
    actions = Actions(n_kn=n_kn, mx_knm=mx / 10, my_knm=my / 10)
    found = distribute(FastenerLayout(points), actions, area_mm2=area_mm2, plate=PLATE)
    arms = np.column_stack([np.ones(len(points)), np.array(points) / 1000])
    pushed = found.compression_kn * np.array([1, *np.divide(found.compression_at_mm or (0, 0), 1000)])
    assert found.axial_kn @ arms - pushed == approx([n_kn, -my / 10, mx / 10], abs=2e-4)
    assert min(found.axial_kn) >= 0
    pulled = list(found.tensioned)
    if pulled:
        on_plane = arms[pulled] @ np.linalg.lstsq(arms[pulled], np.array(found.axial_kn)[pulled])[0]
        assert on_plane == approx(np.array(found.axial_kn)[pulled], abs=1e-6)


@given(layouts.filter(lambda points: points[1:]), forces, forces, forces)
def test_shear_balances_the_load(points, vx_kn, vy_kn, torsion):
    actions = Actions(vx_kn=vx_kn, vy_kn=vy_kn, t_knm=torsion / 10)
    (x, y), (vx, vy) = (
        np.transpose(points),
        np.transpose(distribute(FastenerLayout(points), actions, area_mm2=84.3, plate=None).shear_kn),
    )
    assert [vx.sum(), vy.sum(), (x @ vy - y @ vx) / 1000] == approx([vx_kn, vy_kn, torsion / 10], abs=1e-4)


def test_a_plate_bears_only_where_there_is_concrete():
    """A cracked section 400 mm wide, from the rod to an edge 60 mm away: 400·x²/2 = 7·100·(60 − x)."""
    layout = FastenerLayout(edges={"y_min": -60.0})
    found = distribute(layout, Actions(mx_knm=1), area_mm2=100, plate=PLATE)
    depth_mm = (-700 + (700**2 + 800 * 42_000) ** 0.5) / 400
    assert found.axial_kn == approx([1000 / (60 - depth_mm / 3)])
