"""``bondfire check`` as a user runs it."""

import subprocess
import sys

import pytest
from pypdf import PdfReader
from pytest import approx

from bondfire.api.design import check
from bondfire.api.single import resistance


def test_group_in_fire(cli, bench):
    done = cli("check", bench.examples / "group.toml", "--json")
    assert (done.status, done.json["ambient"], done.json["rating_minutes"]) == (1, "not verified", 60)
    first, second = done.json["results"]
    assert (first["minutes"], first["passes"], second["passes"]) == (30, True, True)
    assert first["tension_kn"] == approx([1.5 - 2 / 3] * 2 + [1.5 + 2 / 3] * 2)  # N/4 ± M/(2·150 mm)
    assert list(first["modes"]) == ["steel_tension", "cone", "pullout", "steel_shear", "pryout", "edge"]
    assert second["modes"]["steel_tension"]["design_resistance_kn"] == approx(157 * 0.015)


def test_bond_is_that_of_the_resistance_command(bench):
    case = bench.examples / "group.toml"
    found = [bench.value(one.modes["pullout"], "N⁰_Rk,p,fi") for one in check(case).results]
    assert found == approx([one.n0_rk_p_fi_kn for one in resistance(case).results if one.fastener == 0])


def test_an_ambient_case_loads_no_solver(bench):
    script = (
        "import sys; from bondfire.cli.app import run; status = run(['check', sys.argv[1], '--show-steps']);"
        "assert not {'dolfinx', 'gmsh', 'skfem', 'matplotlib'} & set(sys.modules); sys.exit(status)"
    )
    command = [sys.executable, "-c", script, bench.examples / "worked.toml"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    assert "= 7.7 · √(30) · 120^1.5 / 1000 = 55.44 kN  [EN 1992-4 Eq. (7.2)]" in done.stdout
    assert done.stdout.splitlines()[-1].startswith("The fastening passes.")


def test_other_times_keep_the_ambient_check(cli, bench):
    done = cli("check", bench.examples / "screw-pair.toml", "--minutes", "R120", "--json")
    assert [(one["minutes"], one["passes"]) for one in done.json["results"]] == [(0, True), (120, False)]
    assert done.status == 1


def test_reports_hold_every_computed_value_and_keep_names_as_text(cli, bench, tmp_path):
    case = tmp_path / "case.toml"
    text = (bench.examples / "screw-pair.toml").read_text(encoding="utf-8")
    text = text.replace("ULS", "<b>a_b $x$ #emph[y]").replace("[30, 60, 90]", "[60]")
    case.write_text(text, encoding="utf-8")
    product = bench.examples / "screw-datasheet.toml"
    for name in ("out.html", "out.pdf"):
        assert cli("check", case, "--product", product, "--report", tmp_path / name).status == 0
    html = (tmp_path / "out.html").read_text(encoding="utf-8")
    pdf = " ".join(" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "out.pdf").pages)
    assert "&lt;b&gt;a_b $x$ #emph[y]" in html
    assert "<b>a_b $x$ #emph[y]" in pdf
    for one in check(case, product=product).results:
        for step in (step for _, mode in one.rows for step in mode.steps if step.formula):
            assert step.result in html.replace("\u00a0", " "), step
            assert step.clause in pdf, step


def test_plot(cli, bench, tmp_path):
    assert cli("check", bench.examples / "worked.toml", "--plot", tmp_path / "plan.svg").status == 0
    assert "469800" in (tmp_path / "plan.svg").read_text(encoding="utf-8")


def test_depth_of_a_case_is_the_least_that_passes(cli, bench, tmp_path):
    case = bench.examples / "corner.toml"
    (found,) = cli("depth", case, "--minutes", 60, "--json").json["results"]
    for hef_mm, status in ((found["hef_mm"], 0), (found["hef_mm"] - 1, 1)):
        changed = tmp_path / "case.toml"
        changed.write_text(case.read_text().replace("hef_mm = 160", f"hef_mm = {hef_mm}"))
        assert (
            cli("check", changed, "--minutes", 60, "--product", bench.examples / "datasheet.toml").status
            == status
        )


@pytest.mark.slow
def test_a_heated_side_weakens_the_bond_and_leaves_the_cone_open(bench):
    heated = check(bench.examples / "heated-edge.toml", minutes=[60])
    case = heated.design.case.to_dict()
    case["member"]["exposed_edges"] = []
    unheated = check(case, product=bench.examples / "datasheet.toml", minutes=[60])
    hot, cool = (bench.value(each.results[1].modes["pullout"], "N⁰_Rk,p,fi") for each in (heated, unheated))
    assert (heated.heat_model.model, heated.passes, unheated.passes) == ("3d", False, True)
    assert hot < cool
    assert heated.results[1].modes["cone"].status == "not verified"
