import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from bondfire.fastening.prepare import prepare
from bondfire.heat.batch import solve_each
from bondfire.heat.floor import floored
from bondfire.heat.model import model_for
from bondfire.heat.temperatures import solve
from bondfire.inputs.options import HeatOptions
from thermal.fires import FurnaceRecord
from thermal.problem import Line
from thermal.run import Run


def line(depth_mm, mean_c, steel_c):
    mean_c = np.array(mean_c, dtype=float)
    peak_c = np.maximum.accumulate(mean_c)
    steel_c = np.array(steel_c, dtype=float)
    return Line(depth_mm=np.array(depth_mm), mean_c=mean_c, peak_c=peak_c, hottest_c=peak_c, steel_c=steel_c)


def test_a_floor_raises_the_peaks_but_not_a_rod_that_cools():
    own = line([0.0, 100.0], [[500, 100], [200, 120]], [700, 700])
    floor = line([0.0, 50.0, 100.0], [[502, 310, 90], [250, 240, 110]], [701, 699])
    found = floored(own, floor)
    assert found.depth_mm.tolist() == [0, 50, 100]
    assert found.peak_c.tolist() == found.hottest_c.tolist() == [[502, 310, 100], [502, 310, 120]]
    assert found.mean_c.tolist() == [[502, 310, 100], [200, 160, 120]]
    assert found.steel_c.tolist() == [701, 700]


def test_a_floor_raises_the_hottest_side_to_its_own():
    own = line([0, 100], [[500, 100]], [700])
    assert floored(own, replace(own, hottest_c=own.hottest_c + 3)).hottest_c.tolist() == [[503, 103]]


def model_of(positions_mm, plate=None, solver=None, faces=(), **heated_mm):
    case = {
        "fastener": {"diameter_mm": 10, "hef_mm": 80, "positions_mm": positions_mm},
        "member": {"edges_mm": heated_mm, "exposed_edges": list(heated_mm), **dict(faces)},
        **({"plate": plate} if plate else {}),
    }
    return prepare(case, None, None, None, HeatOptions(solver=solver)).model


LONE, WIDE, CLOSE = [[0, 0]], [[0, -75], [0, 75]], [[0, -25], [0, 25]]


def test_only_a_distant_side_face_costs_a_second_3d_solve():
    def kinds(*layout, **heated_mm):
        return [floor.choice.model for floor in model_of(*layout, **heated_mm).floors]

    assert kinds(LONE, x_min=-300) == kinds(CLOSE, x_min=-149) == kinds(CLOSE) == ["axisymmetric"]
    assert kinds(WIDE, x_min=-60) == ["axisymmetric"] * 2
    assert kinds(CLOSE, x_min=-150) == kinds(LONE, x_min=-60, x_max=300) == ["axisymmetric", "3d"]
    assert kinds(CLOSE, solver="plain", x_min=-300) == ["axisymmetric"]


def test_a_side_face_takes_no_credit_for_leaving_the_cut_down_slab():
    """By itself the 3D model of this pair is colder than the slab that bounds it without the face."""
    front, beside = (solve(model_of(WIDE, **edge), [120], Run()) for edge in ({}, {"x_min": -450}))
    assert beside.solution.lines[0].peak_c[0, -1] < front.lines[0].peak_c[0, -1] - 1
    assert beside.lines[0].peak_c[0, -1] == front.lines[0].peak_c[0, -1]
    assert "side-fire-floor" in [note.code for note in beside.notes]


def rod_beside(**member):
    case = {"fastener": {"diameter_mm": 16, "hef_mm": 300}, "member": member}
    return prepare(case, None, None, None, HeatOptions()).model


def test_neither_a_side_face_nor_its_fire_cools_a_rod():
    """Three methods meet here: quadratic elements, linear ones in the cut-down slab, and 3D."""
    edge = {"edges_mm": {"x_min": -240}}
    members = ({}, edge, {**edge, "exposed_edges": ["x_min"]})
    found = [solve(rod_beside(**member), [30], Run()) for member in members]
    for cool, hot in pairwise(found):
        depth_mm, cool_c = cool.bond_c(30)
        (alone,) = hot.solution.lines
        assert (np.interp(depth_mm, alone.depth_mm, alone.peak_c[0]) - cool_c).min() < -0.1
        assert (np.interp(depth_mm, *hot.bond_c(30)) >= cool_c - 1e-4).all()
        assert hot.steel_c(30) >= cool.steel_c(30)


def test_an_unheated_side_face_costs_a_3d_solve_only_where_it_cuts_the_mesh():
    """The mesh reaches 0.886 × (5 + 1.5 × 160) = 217 mm from these rods."""

    def edges_of_floors(at_mm):
        case = {
            "fastener": {"diameter_mm": 10, "hef_mm": 160, "positions_mm": CLOSE},
            "member": {"edges_mm": {"x_min": -at_mm}, "exposed_edges": ["x_min"]},
        }
        floors = prepare(case, None, None, None, HeatOptions()).model.floors
        return [len(one.placement.edges_mm) for one in floors if one.choice.model == "3d"]

    assert (edges_of_floors(210), edges_of_floors(220)) == ([0, 1], [0])


def test_the_steel_of_a_whole_fire_keeps_its_floor():
    fire = FurnaceRecord(name="short", points=((0, 20), (5, 500), (10, 500), (20, 20), (90, 20)))
    front, beside = (
        solve(model_for(8, 40, HeatOptions(fire=fire, exposed_mm=5.0, edge_mm=mm)), [10], Run(), steel=True)
        for mm in (None, 400.0)
    )
    assert beside.peak.steel_c(beside.peak.minutes[0]) >= front.peak.steel_c(front.peak.minutes[0])


def test_fire_from_behind_is_a_floor_too_and_no_fire_at_all_is_none():
    below = {"exposed_front": False, "exposed_back": True, "thickness_mm": 130}
    without, beside = (model_of(LONE, faces=below, **edge) for edge in ({}, {"x_min": -400}))
    assert [floor.problem for floor in beside.floors] == [without.problem]
    (cool,), (hot,) = (solve(model, [60], Run()).lines for model in (without, beside))
    assert (np.interp(cool.depth_mm, hot.depth_mm, hot.peak_c[0]) >= cool.peak_c[0] - 1e-4).all()
    assert not model_of(LONE, faces={"exposed_front": False}, x_min=-200).floors


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(5))
def test_a_distant_heated_side_face_cools_no_point_of_any_rod(seed):
    pick = random.Random(seed)
    positions_mm, plate, near = [
        (LONE, None, {}),
        (WIDE, None, {}),
        (CLOSE, None, {}),
        (LONE, {"size_mm": [60, 60], "thickness_mm": 8}, {}),
        (LONE, None, {"x_min": -60}),
    ][seed]
    models = [model_of(positions_mm, plate, **near, **far) for far in ({}, {"x_max": pick.randint(150, 499)})]
    minutes, run = [pick.uniform(5, 30), pick.uniform(30, 90)], Run(workers=1)
    without, beside = (solve(model, minutes, run) for model in models)
    for cool, hot in zip(without.lines, beside.lines, strict=True):
        assert (hot.steel_c >= cool.steel_c).all()
        for name in ("peak_c", "hottest_c"):
            for cool_c, hot_c in zip(getattr(cool, name), getattr(hot, name), strict=True):
                assert (hot_c >= np.interp(hot.depth_mm, cool.depth_mm, cool_c) - 1e-4).all()
    ((_, in_a_study),) = solve_each(models[1:], minutes, run, str)
    assert np.array_equal(in_a_study.lines[0].peak_c, beside.lines[0].peak_c)
