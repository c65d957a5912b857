"""What departs from TR 082 Annex A.1 is a warning, and stands beside the result."""

import pytest

import bondfire
from bondfire.fastening.prepare import prepare
from bondfire.inputs.options import HeatOptions
from bondfire.notes import warnings_of
from thermal.fires import Iso834
from thermal.materials import Concrete

PLATE = {"plate": {"size_mm": [100, 100], "thickness_mm": 10}}
ROD = ("--product", "example", "--diameter", 12, "--hef", 110, "--minutes", 30)


def warnings(tables=(), fastener=(), **options):
    case = {"fastener": {"diameter_mm": 12, "hef_mm": 100, **dict(fastener)}, "member": {}, **dict(tables)}
    return " ".join(warnings_of(prepare(case, None, None, None, HeatOptions.parse(options)).model.notes()))


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"thickness_mm": 251}, "thicker than 2.5·h_ef"),
        ({"tables": PLATE}, "by a steel plate."),
        ({"tables": PLATE, "model": "axisymmetric"}, "plate whose heat is neglected"),
        ({"fastener": {"positions_mm": [[0, 0], [60, 0]]}, "model": "axisymmetric"}, "neighbours or edges"),
        ({"tables": {"member": {"thickness_mm": 200, "exposed_back": True}}}, "fire on the back"),
        ({"tables": {"member": {"edges_mm": {"x_min": -90}, "exposed_edges": ["x_min"]}}}, "side x_min"),
        ({"fire": Iso834(convection_w_m2k=10)}, "a convection of 10 W/m²K"),
        ({"concrete_table": Concrete(emissivity=0.2)}, "your own concrete_table"),
    ],
)
def test_each_departure_is_a_warning(given, words):
    assert words in warnings(**given)


@pytest.mark.parametrize("given", [{}, {"thickness_mm": 250, "exposed_mm": 120}, {"thickness_mm": 150}])
def test_figure_a1_and_a_thinner_member_have_none(given):
    assert not warnings(**given)


def test_a_warning_stands_apart_in_the_terminal_the_json_and_the_report(cli, tmp_path):
    text = "The heat model departs from TR 082 Annex A.1 by moisture_percent = 3."
    for command in ("resistance", "profile", "table"):
        out = cli(command, *ROD, "--moisture", 3).out
        assert f"WARNING:\n! {text}\n" in out and out.count(text) == 1
        found = cli(command, *ROD, "--moisture", 3, "--json").json
        assert found["warnings"] == [text] and text in found["notes"]
    cli("resistance", *ROD, "--moisture", 3, "--report", tmp_path / "report.html")
    assert "Not the model of Annex A.1" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_depth_states_the_departures_of_its_answer():
    given = {"product": "example", "diameter_mm": 12, "thickness_mm": 200, "minutes": 15}
    shallow, deep = (bondfire.depth(**given, load_kn=kn) for kn in (0.5, 15))
    assert shallow.results[0].hef_mm < 200 / 2.5 < deep.results[0].hef_mm
    assert "thicker" in shallow.warnings[0] and not deep.warnings
