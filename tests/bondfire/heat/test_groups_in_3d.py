"""Groups from case files: each rod keeps its own temperatures, and a refusal names the file."""

import csv
from dataclasses import replace

import numpy as np
import pytest

from bondfire.fastening.prepare import prepare
from bondfire.inputs.case.fastener import MAX_FASTENERS
from bondfire.inputs.options import HeatOptions
from bondfire.inputs.tables.profiles import read_profiles
from meshes.member_shape import MAX_RODS
from thermal.solver import solve

ROD = "[fastener]\ndiameter_mm = 12\nhef_mm = 60\n"


def tips_c(positions, edges, heated):
    fastener = {"diameter_mm": 12, "hef_mm": 60, "positions_mm": positions}
    case = {"fastener": fastener, "member": {"edges_mm": edges, "exposed_edges": [heated]}}
    model = prepare(case, None, None, None, HeatOptions()).model
    solution = solve(replace(model.problem, mesh_refinement=0.4, step_refinement=0.5), [30])
    return np.array([solution.lines[probe].mean_c[0, -1] for probe in model.choice.probes])


def test_a_staggered_group_turned_and_reordered_keeps_each_rods_temperature():
    given_c = tips_c([[60, 40], [0, 0], [0, 80]], {"x_min": -40, "x_max": 100}, "x_min")
    turned_c = tips_c([[0, 0], [40, -60], [80, 0]], {"y_max": 40, "y_min": -100}, "y_max")
    assert given_c[1] == given_c[2] > given_c[0] + 50
    assert turned_c == pytest.approx(given_c[[1, 0, 2]], abs=2)


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("positions_mm = [[0, 0], [13, 0]]\n[member]", "the rod at [0, 0] and the rod at [13, 0] nearly"),
        ("[member]\nexposed_back = true", "member.thickness_mm is missing"),
    ],
)
def test_a_refusal_names_the_case(tmp_path, cli, rest, message):
    (case := tmp_path / "case.toml").write_text(ROD + rest)
    done = cli("profile", case)
    assert done.status == 2 and f"{case}: {message}" in done.err


def test_the_table_of_points_holds_the_hottest_side_and_reads_back(tmp_path, cli):
    size = ("--diameter", 8, "--hef", 40, "--edge", 30, "--minutes", 5)
    (profile,) = cli("profile", *size, "--json", "--out", out := tmp_path / "a.csv").json["profiles"]
    rows = csv.DictReader(out.read_text(encoding="utf-8-sig").splitlines())
    assert [float(row["hottest_c"]) for row in rows] == pytest.approx(profile["hottest_c"], abs=0.01)
    assert read_profiles(out)[0].temperature_c == pytest.approx(profile["peak_c"], abs=0.01)


def test_the_mesher_takes_as_many_rods_as_a_case_may_hold():
    assert MAX_RODS == MAX_FASTENERS
