"""Projected areas against a count of squares, and the spacings of irregular layouts."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from resistance.en1992_4.layout import FastenerLayout, strips_mm

coordinates = st.integers(-20, 20).map(lambda n: 10.0 * n)
layouts = st.lists(st.tuples(coordinates, coordinates), min_size=1, max_size=8, unique=True).map(tuple)


def area_mm2(layout, *arguments):
    return sum(width * height for width, height in strips_mm(layout.projected_area(*arguments)))


@given(layouts, st.integers(1, 15), st.integers(21, 40), st.integers(21, 40))
def test_area_is_the_count_of_covered_squares(points, half, x_max, y_min):
    x, y = np.meshgrid(*[np.arange(-395, 400, 10)] * 2)
    covered = np.any([np.maximum(abs(x - px), abs(y - py)) < 10 * half for px, py in points], axis=0)
    expected_mm2 = 100 * np.sum(covered & (x < 10 * x_max) & (y > -10 * y_min))
    layout = FastenerLayout(points, {"x_max": 10.0 * x_max, "y_min": -10.0 * y_min})
    assert area_mm2(layout, 20.0 * half) == approx(expected_mm2)


def test_virtual_edges_lie_half_way_to_each_neighbour():
    assert area_mm2(FastenerLayout(), 300, [(100, 0), (0, 160), (100, 160)]) == approx(200 * 230)
    assert area_mm2(FastenerLayout(), 300, [(100, 100)]) == approx(300**2 - 200**2 / 2)  # cut by x + y = 100


def test_breakouts_overlap_and_stop_at_the_side_edge():
    row = FastenerLayout(((0, 0), (0, 100), (0, 1000)), {"x_max": 100, "y_min": -50})
    assert row.breakout("x_max", 100)[0] == [50, 100, 300, 150]


def test_spacings():
    grid = FastenerLayout(((0, 0), (100, 0), (0, 200), (100, 200)))
    assert grid.only([0, 1, 2]).is_regular
    assert not FastenerLayout(grid.points[:3]).is_regular
    assert FastenerLayout(grid.points[:3]).links_mm() == [100, 200]
