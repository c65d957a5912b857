import csv
import math
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

import thermal.parallel.workers
from bondfire.api.single import resistance
from bondfire.api.studies import table
from bondfire.errors import InputError, SolverError
from bondfire.inputs.plan import plan_study, study_keywords
from bondfire.inputs.study import Study
from bondfire.reports.plots.table import table_figure

EXAMPLES = Path(__file__).parents[3] / "examples"
ONE = {"product": "example", "diameter_mm": 12, "hef_mm": 110}
FLAGS = ("table", "--product", "example", "--diameter", "12", "--hef", "110,130")


def test_each_cell_is_what_resistance_gives_for_it():
    rows = table(
        **ONE | {"hef_mm": "110,130"}, steel="carbon,stainless", thickness_mm=160, alpha_sus=0.9
    ).rows
    assert len(rows) == 16 and len({row.max_bond_temperature_c for row in rows}) == 16
    for row in rows:
        options = {"steel": row.steel, "thickness_mm": 160, "alpha_sus": 0.9, "minutes": row.minutes}
        (alone,) = resistance(**ONE | {"hef_mm": row.hef_mm}, **options).results
        for key in ("n0_rk_p_fi_kn", "segment_sum_kn", "integral_kn", "simplified_kn"):
            assert getattr(row, key) == getattr(alone, key)


def test_a_second_mortar_a_load_and_a_grade_cost_no_solve():
    size = {"diameter_mm": 10, "hef_mm": [91, 92]}
    assert table(product=["example", EXAMPLES / "power.toml"], **size).solved == 2
    assert table(product=EXAMPLES / "power.toml", **size, alpha_sus=1, grade="5.8", segment_mm=5).solved == 0


def test_pairs_out_of_scope_are_skipped_with_their_reason(cli):
    done = cli(
        "table",
        "--product",
        "example",
        "--diameter",
        "M5,M12,Ø25",
        "--hef",
        "110,250",
        "--grade",
        "8.8",
        "--json",
    )
    assert done.status == 0
    assert {(row["diameter_mm"], row["hef_mm"]) for row in done.json["rows"]} == {(12, 110)}
    reasons = {(cell["diameter_mm"], cell["hef_mm"]): cell["reason"] for cell in done.json["skipped"]}
    assert len(reasons) == 5
    assert "M6" in reasons[5, 110] and "20·d" in reasons[12, 250] and "coarse thread" in reasons[25, 110]


def test_without_depths_every_10_mm_in_scope_is_taken():
    plan = plan_study(product="example", diameter_mm="8,27")
    expected = [(8, hef) for hef in range(40, 161, 10)] + [(27, hef) for hef in range(110, 541, 10)]
    assert [(cell.diameter_mm, cell.hef_mm) for cell in plan.cells()] == expected


def test_printed_values_are_rounded_down_and_the_files_are_not_rounded(cli, tmp_path):
    rows = cli(*FLAGS, "--json").json["rows"]
    done = cli(*FLAGS[:-1], "110,130,300", "--out", tmp_path / "t.csv", "--out", tmp_path / "t.xlsx")
    expected = [row["n0_rk_p_fi_kn"] for row in rows]
    printed = [word for line in done.out.splitlines() if line.startswith("12 ") for word in line.split()[3:]]
    assert printed == [f"{math.floor(value * 100) / 100:.2f}" for value in expected]
    assert printed != [f"{value:.2f}" for value in expected]
    with (tmp_path / "t.csv").open(encoding="utf-8-sig") as file:
        assert [float(row["n0_rk_p_fi_kn"]) for row in csv.DictReader(file)] == expected
    book = CalamineWorkbook.from_path(tmp_path / "t.xlsx")
    header, *cells = book.get_sheet_by_name("Rows").to_python()
    assert [row[header.index("n0_rk_p_fi_kn")] for row in cells] == pytest.approx(expected, rel=1e-14)
    assert book.sheet_names == ["Rows", "Skipped", "Notes"]


def test_pandas_takes_the_records():
    frame = pd.DataFrame(table(**ONE | {"hef_mm": "110,130"}).records())
    matrix = frame.pivot(index="hef_mm", columns="minutes", values="n0_rk_p_fi_kn")
    assert matrix.shape == (2, 4) and matrix.loc[130, 30] > matrix.loc[110, 30] > matrix.loc[110, 60]


def test_the_plot_has_a_panel_for_each_rating_with_the_rows_on_it():
    result = table(**ONE | {"hef_mm": "130,110"}, minutes="30,60", grade="8.8")
    panels = table_figure(result).axes
    assert [axes.get_title() for axes in panels] == ["R30", "R60"]
    bond, steel = panels[1].lines
    rows = [row for row in reversed(result.rows) if row.minutes == 60]
    assert bond.get_xydata().tolist() == [[row.hef_mm, row.n0_rk_p_fi_kn] for row in rows]
    assert list(steel.get_ydata()) == [row.n_rk_s_fi_kn for row in rows]


@pytest.mark.parametrize(
    ("method", "expected_kn"),
    [
        # M12, 8.8 at R60, by hand. The first is Table 7.1 for a rod within 5 K of the gas's 945 °C.
        (None, pytest.approx(0.0515 * 640 * 0.0843, rel=0.01)),
        ("annex-b", pytest.approx(0.051 * 640 * 0.0843)),
        ("stress", pytest.approx(15 * 0.0843)),
    ],
)
def test_steel_stands_beside_the_bond(method, expected_kn):
    rows = table(**ONE | {"hef_mm": [110, 150]}, minutes=60, grade="8.8", steel_method=method).rows
    assert [row.n_rk_s_fi_kn for row in rows] == [expected_kn] * 2
    assert [row.governs for row in rows] == ["bond", "steel"]


def test_the_etas_steel_value_comes_first_and_is_not_extended():
    product = {
        "name": "With steel",
        "bond": {"tau_rk_cr_mpa": 8},
        "fire": {"law": "exponential", "a": 1.8344, "b": 0.015, "theta_max_c": 136},
        "steel": {"8.8": {"n_rk_s_fi_kn": {"R60": {"12": 1.3}}}},
    }
    rows = table(**ONE | {"product": product}, minutes="30,60,90", grade="8.8").rows
    assert [(row.steel_method, row.n_rk_s_fi_kn) for row in rows] == [
        ("eta", 1.3),
        ("eta", 1.3),
        ("eta", None),
    ]
    assert rows[2].governs is None


@pytest.mark.parametrize("steel", [{"grade": "12.9"}, {"grade": "B500B", "element": "welded-rebar"}])
def test_steel_that_the_footnotes_exclude_gets_no_factor(steel):
    (row,) = table(**ONE, minutes=60, **steel).rows
    assert (row.steel_method, row.k_fi_s, row.k_fi_s_annex_b) == ("stress", None, None)
    with pytest.raises(InputError, match="footnote"):
        table(**ONE, **steel, steel_method="temperature")


def test_other_fires_are_marked_and_a_cooled_bond_does_not_recover(tmp_path):
    (tmp_path / "short.csv").write_text("minutes,temperature_c\n0,20\n5,800\n15,800\n20,20\n240,20\n")
    (tmp_path / "study.toml").write_text('product="example"\ndiameter_mm=12\nfire=["ISO 834", "short.csv"]')
    result = table(tmp_path / "study.toml", hef_mm=110, minutes="15,120,240", grade="8.8")
    assert [row.outside_tr082 for row in result.rows] == [False] * 3 + [True] * 3
    assert any("outside TR 082" in note for note in result.notes)
    assert table_figure(result).axes[0].get_title() == "15 min"
    early, late, cold = result.rows[3:]
    assert early.n0_rk_p_fi_kn > late.n0_rk_p_fi_kn >= cold.n0_rk_p_fi_kn
    assert (early.k_fi_s_annex_b, early.sigma_rk_s_fi_mpa) == (None, None)


@pytest.mark.slow
def test_a_nearer_heated_edge_weakens_the_bond():
    near, far = table(**ONE, minutes=30, edge_mm=[60, 200], workers=1).rows
    (alone,) = table(**ONE, minutes=30).rows
    assert (near.model, near.edge_mm) == ("3d", 60)
    assert near.hottest_side_kn < near.n0_rk_p_fi_kn < 0.7 * far.n0_rk_p_fi_kn
    assert far.n0_rk_p_fi_kn == pytest.approx(alone.n0_rk_p_fi_kn, rel=0.05)


def test_a_failed_cell_is_named_and_leaves_no_file_and_no_zero(cli, monkeypatch, tmp_path):
    def fail_at_130(problem, minutes, solve=thermal.parallel.workers.solve, **options):
        if problem.geometry.hef_mm == 130:
            raise SolverError("no convergence")
        return solve(problem, minutes, **options)

    monkeypatch.setattr(thermal.parallel.workers, "solve", fail_at_130)
    with pytest.warns(UserWarning, match="1 of 2 cells failed"):
        done = cli(*FLAGS, "--no-cache", "--json", "--out", tmp_path / "t.csv")
    assert done.status == 3 and "12 × 130 mm: no convergence" in done.err
    assert {row["hef_mm"] for row in done.json["rows"]} == {110}
    assert [cell["hef_mm"] for cell in done.json["failed"]] == [130]
    assert not (tmp_path / "t.csv").exists()


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--diameter", "8:40:0.01", "--hef", "80:800:0.1"), "23,050,401 geometries"),
        (("--max-solves", "1"), "--max-solves"),
        (("--hef", "0.11,110"), "not m"),
        (("--hef", "300"), "no cell is in scope"),
        (("--diameter", "-12,12"), "diameter_mm = -12"),
        (("--conductivity", "2023,middle"), "conductivity"),
        (("--moisture", "1.5, 7"), "moisture_percent = 7"),
        (("--alpha-sus", "2"), "alpha_sus"),
        (("--grade", "8.9"), "grade"),
        (("--grade", "A4-70", "--steel", "carbon"), "must be stainless"),
        (("--steel-method", "stress"), "needs a grade"),
        (("--grade", "8.8", "--steel-method", "annex-b", "--fire", "external"), "ISO 834 only"),
        (("--fire", "hydrocarbons"), "astm-e119"),
        (("--plot", "t.png", "--minutes", "10:130:10"), "room for 12"),
        (("--workers", "0"), "workers"),
        (("--out", "table.txt"), ".csv or .xlsx"),
    ],
)
def test_bad_input_is_refused_before_any_solve(flags, words, cli, monkeypatch):
    monkeypatch.setattr("thermal.run.Run.solve_all", lambda *_, **__: pytest.fail("a solve began"))
    done = cli(*FLAGS, *flags)
    assert (done.status, done.out) == (2, "")
    assert words in done.err


def test_a_study_file_names_itself_and_the_key_in_errors(tmp_path):
    for line, words in (("hef = 100", "Did you mean hef_mm"), ("hef_mm = [0.1]", r"hef_mm = 0.1 .* not m")):
        (tmp_path / "s.toml").write_text(f'product = "example"\ndiameter_mm = 12\n{line}')
        with pytest.raises(InputError, match=rf"s\.toml: .*{words}"):
            table(tmp_path / "s.toml")


_SCALARS = (
    st.floats() | st.integers() | st.booleans() | st.text(max_size=8) | st.sampled_from(["8:20:4", "8.8"])
)
_VALUES = (
    _SCALARS | st.lists(_SCALARS, max_size=3) | st.dictionaries(st.text(max_size=2), _SCALARS, max_size=1)
)


@given(st.sampled_from(list(Study.model_fields)), _VALUES)
def test_any_value_in_a_study_gives_a_table_or_an_input_error(key, value):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("thermal.run.Run.solve_all", lambda *_, **__: ())
        try:
            assert table(ONE | {key: value}).failed == ()
        except InputError as error:
            assert "\n" not in str(error)


def test_the_cache_can_be_inspected_and_cleared(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("BONDFIRE_CACHE", str(tmp_path))
    cli(*FLAGS)
    assert cli("cache", "info", "--json").json["entries"] == 2
    assert cli("cache", "clear", "--json").json["entries"] == 0
    assert "Solutions: 0" in cli("cache").out


def test_every_option_that_departs_is_in_the_notes():
    options = {"minutes": 30, "grade": "8.8", "moisture_percent": [0, 3]}
    plain = " ".join(table(**ONE, **options).notes)
    assert (
        "in some or all rows, by moisture_percent = 0, moisture_percent = 3." in plain and "nut" not in plain
    )
    notes = " ".join(table(**ONE, **options, exposed_mm=0, steel_emissivity=0.4).notes)
    assert (
        "exposed_mm = 0" in notes and "steel_emissivity = 0.4" in notes and "the nut and the fixture" in notes
    )


def test_a_doubtful_cell_of_annex_b_is_used_with_a_warning():
    result = table(**ONE | {"diameter_mm": 24}, minutes=15, grade="8.8", steel_method="annex-b")
    assert result.rows[0].n_rk_s_fi_kn == pytest.approx(0.321 * 640 * 0.353)
    assert any("above the trend" in note for note in result.notes)


def test_large_rods_do_not_flatten_small_ones_in_the_plot():
    def scale(diameters):
        result = table(product="example", diameter_mm=diameters, hef_mm=[160, 400], minutes=30)
        return table_figure(result).axes[0].get_yscale()

    assert (scale([8, 20]), scale([8])) == ("symlog", "linear")


def test_each_cell_is_told_once_with_its_place():
    told = []
    result = table(**ONE | {"hef_mm": [110, 20, 60]}, minutes=[30, 60], on_cell=told.append)
    first, skipped, last = sorted(told, key=lambda one: one.index)
    assert [one.index for one in (first, skipped, last)] == [0, 1, 2]
    assert first.rows + last.rows == result.rows and (skipped.skipped,) == result.skipped
    assert not (skipped.rows or any(one.failed for one in told))
    with pytest.raises(InputError, match="on_cell = 5 must be a function"):
        table(**ONE, on_cell=5)


def test_a_cell_arrives_before_the_steel_of_later_ones_is_solved():
    """A flush rod takes a second solve, with 10·d in the fire: eight in all."""
    shares, at_cells = [0.0], []
    flush = ONE | {"hef_mm": [80, 90, 100, 110], "exposed_mm": 0, "grade": "8.8", "minutes": 30}
    result = table(
        **flush, cache=False, workers=1, progress=shares.append, on_cell=lambda _: at_cells.append(shares[-1])
    )
    assert at_cells == [0.25, 0.5, 0.75, 1] and result.solved == 8


def test_a_studys_keywords_give_its_plan_from_the_working_folder(tmp_path, monkeypatch):
    (inner := tmp_path / "inner").mkdir()
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.toml").write_bytes((EXAMPLES / "worked-mortar.toml").read_bytes())
    (inner / "gas.csv").write_text("minutes,temperature_c\n0,20\n10,700\n120,1000\n")
    (inner / "board.csv").write_text(
        "temperature_c,conductivity_w_mk,specific_heat_j_kgk,density_kg_m3\n20,0.2,900,800\n1200,0.3,900,800\n"
    )
    (inner / "a.toml").write_text(
        'product = "../own.toml, example"\ndiameter_mm = 12\nhef_mm = "80:100:10"\ngrade = 8.8\n'
        'fire = ["gas.csv", "parametric:O=0.04,b=1160,q=200"]\nmoisture_percent = [0, 3]\n'
        'protection = "stone-wool:20+board.csv:12.5,falls_min=45"\n'
    )
    keywords = study_keywords("inner/a.toml")
    assert keywords["product"] == ["own.toml", "example"] and "inner/board.csv" in keywords["protection"]
    by_keywords, by_file = plan_study(**keywords), plan_study("inner/a.toml")
    assert [one.name for one in by_keywords.products] == [one.name for one in by_file.products]
    assert replace(by_keywords, products=()) == replace(by_file, products=())
