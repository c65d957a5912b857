"""What Explore and the 3D view are sent, against the API and against ``values_at``, which reads one point."""

import base64
import json
import threading
from pathlib import Path

import numpy as np
import pytest

import bondfire
from bondfire.errors import public_errors
from bondfire.notes import warnings_of, without
from bondfire.reports.keys import worded
from bondfire.reports.text import spans_of
from bondfire.rounding import down
from bondfire.workbench.jobs.job import JobRun
from bondfire.workbench.screens.explore.command import command_lines
from bondfire.workbench.tasks.explore import explore, explore_beside, rod_choices
from bondfire.workbench.tasks.solid import solid_of
from bondfire.workbench.widgets.protection import as_layers
from meshes.fields.sampling import values_at

EXAMPLES = Path(__file__).parents[3] / "examples"
JOB = JobRun(lambda share: None, threading.Event(), lambda part: None)
ROD = {"product": "example", "diameter_mm": 12, "hef_mm": 150}
CASE = {
    "product": "example",
    "minutes": [30],
    "fastener": {"diameter_mm": 8, "hef_mm": 60, "grade": "8.8", "positions_mm": [[-100, 0], [100, 0]]},
    "member": {"concrete": "C25/30", "thickness_mm": 120},
    "load": {"n_kn": 0.1},
}


def unpacked(text, *shape):
    steps = np.frombuffer(base64.b64decode(text), "<u2").reshape(shape)
    return np.where(steps == 0xFFFF, np.nan, steps / 20)


def explored(minutes=60, **keywords):
    found = explore(JOB, ROD | keywords, minutes)
    data = json.loads(found.data)
    for name in filter(data.get, ("field", "highest")):
        data[name] = unpacked(data[name], len(found.minutes), -1, len(data["depth"]))[:, data["columns"]]
    return found, data


def test_each_time_has_the_figures_and_the_field_of_a_run_for_that_time_alone():
    found, data = explored(37.5, grade="A4-70", margin_k=10)
    for minutes in (3, 37.5, 90):
        at = found.minutes.index(minutes)
        alone = bondfire.resistance(**ROD, minutes=minutes, steel="stainless", margin_k=10, keep_field=True)
        assert data["times"][at]["bond"] == down(alone.results[0].n0_rk_p_fi_kn)
        points_mm = [[abs(data["x"][5]), depth_mm] for depth_mm in data["depth"] if 0 <= depth_mm < 300]
        drawn_c = data["field"][at, 5][[0 <= depth_mm < 300 for depth_mm in data["depth"]]]
        solved_c = values_at(alone.solution.mesh, alone.solution.field_c, points_mm)[0]
        assert drawn_c == pytest.approx(solved_c, abs=0.05)
        # The bond starts where the profile, with the margin, falls to the example's θ_max.
        ((from_mm, to_mm),), profile = data["times"][at]["bonded"], alone.profiles[0]
        assert (np.interp(from_mm, profile.depth_mm, profile.peak_c), to_mm) == pytest.approx((136 - 10, 150))
    assert data["limit"]["c"] == 126
    assert data["highest"] is None


@pytest.mark.parametrize(
    "keywords",
    [
        {},
        {"diameter_mm": 30, "hef_mm": 120, "margin_k": 5},
        {"protection": "gypsum-board:15,falls_min=200", "exposed_mm": 30},
        {"fire": "parametric:O=0.08,b=1160,q=200"},
        {"fire": "cold.csv"},
    ],
    ids=str,
)
def test_each_time_has_the_figures_and_warnings_of_the_commands_for_that_time(
    keywords, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    Path("cold.csv").write_text("minutes,temperature_c\n0,20\n10,200\n60,900\n240,1100\n")
    found, data = explored(grade="8.8", **keywords)
    for minutes in (0, 10, 60, 180):
        at, asked = found.minutes.index(minutes), ROD | keywords | {"minutes": minutes}
        bond, table = bondfire.resistance(**asked), bondfire.table(**asked, grade="8.8")
        shown, (row,) = data["times"][at], table.rows
        assert shown["kn"] == [bond.results[0].n0_rk_p_fi_kn, row.n_rk_s_fi_kn]
        # The two commands word the least resistance differently, and once is enough.
        expected = warnings_of([*bond.notes, *without(table.notes, "least")])
        sentences = [data["sentences"][one] for one in data["noted"][at]]
        assert {"".join(text for text, _ in one["parts"]) for one in sentences if one["warns"]} == {
            "".join(span.text for span in spans_of(worded(note))) for note in expected
        }


def test_a_fallen_layer_is_gone_and_a_cooled_point_keeps_its_highest():
    fire = "parametric:O=0.08,b=1160,q=200"
    found, data = explored(fire=fire, protection="gypsum-board:15,falls_min=22")
    in_board = data["field"][:, 0, np.searchsorted(data["depth"], -7)]
    for minutes, is_there in ((20, True), (23, False)):
        at = found.minutes.index(minutes)
        assert (np.isfinite(in_board[at]), data["standing"][at]) == (is_there, is_there)
    face = data["depth"].index(0)
    assert data["highest"][-1, 0, face] >= data["field"][:, 0, face].max() > data["field"][-1, 0, face] + 300


def test_a_record_that_ends_early_gives_no_later_time(tmp_path):
    (record := tmp_path / "short.csv").write_text("minutes,temperature_c\n0,20\n10,680\n47,900\n")
    assert json.loads(explore_beside(JOB, ROD | {"fire": str(record)}, [60]))["times"][-1]["minutes"] == 47
    with pytest.raises(bondfire.InputError, match="at most 47"), public_errors():  # as in a worker
        explore(JOB, ROD | {"fire": str(record)}, 60)


def test_a_sleeve_has_one_depth_and_is_drawn_with_its_screw():
    product = str(EXAMPLES / "sleeves.toml")
    size_mm, (low_mm, high_mm) = next(iter(rod_choices(JOB, product).depths_mm.items()))
    _, data = explored(product=product, diameter_mm=size_mm, hef_mm=low_mm)
    assert low_mm == high_mm
    assert data["screw"] < data["diameter"]


def test_the_command_spells_layers_so_that_they_read_back_the_same():
    own = {
        "thickness_mm": 5.0,
        "conductivity_w_mk": 0.2,
        "specific_heat_j_kgk": 900.0,
        "density_kg_m3": 500.0,
    }
    layers = [{"material": "stone-wool", "thickness_mm": 20.0, "falls_min": 45.0}, own]
    (words,) = command_lines({"protection": [layers[0], own | {"name": "a+b, c=d"}]}, 30, None)
    assert as_layers(words[words.index("--protection") + 1]) == layers


@pytest.mark.parametrize("model", ["axisymmetric", pytest.param("3d", marks=pytest.mark.slow)])
def test_the_solid_holds_the_solved_field_round_both_rods(model):
    result = bondfire.check(CASE, keep_field=True, advise=False, model=model)
    solid, solution = solid_of(result), result.temperatures.solution.at([30.0])
    data = json.loads(solid.data)
    lines_mm = [np.array(one) for one in data["lines"]]
    field_c = unpacked(data["field"], *map(len, lines_mm))
    assert (solid.model, solid.minutes) == (model, (30,))
    for point_mm in ([-104, 0, 20], [96, 0, 60], [130, -15, 10], [-80, 30, 35], [100, 0, -20]):
        at = tuple(np.abs(own - one).argmin() for own, one in zip(lines_mm, point_mm, strict=True))
        x, y, depth = (own[index] for own, index in zip(lines_mm, at, strict=True))
        place_mm = [x, y, depth] if model == "3d" else [np.hypot(abs(x) - 100, y), depth]
        assert field_c[at] == pytest.approx(
            values_at(solution.mesh, solution.field_c, place_mm).item(), abs=2
        )
    assert np.isnan(field_c[0, 0, 0])  # in the fire, beside the rods


def test_a_case_without_fire_has_no_solid():
    assert solid_of(bondfire.check(CASE | {"minutes": [0]}, keep_field=True, advise=False)) is None
