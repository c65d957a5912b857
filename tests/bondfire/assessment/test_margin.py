"""``--margin`` in every command. With k = a·exp(−b·θ) all along the bond, Δθ scales it by exp(−b·Δθ)."""

import json
import math
import re
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

import bondfire
from bondfire.assessment.margin import Scores
from resistance.tr082.annex_a import table_row

EXAMPLES = Path(__file__).parents[3] / "examples"
SMOOTH = {
    "name": "smooth",
    "bond": {"tau_rk_cr_mpa": 8.0, "tau_rk_ucr_mpa": 14.0},
    "fire": {"law": "exponential", "a": 1.0, "b": 0.01, "theta_max_c": 1200},
}
SIZE = {"diameter_mm": 12, "hef_mm": 110}
ROD = {"product": SMOOTH, **SIZE}
FACTOR = math.exp(-0.01 * 5)


def case(**thermal):
    return {
        "minutes": [30],
        "fastener": {**SIZE, "grade": "8.8"},
        "member": {"concrete": "C25/30"},
        "load": {"n_kn": 0.5},
        "thermal": thermal,
    }


@pytest.mark.parametrize("source", [{}, {"table_a1": True}], ids=["solved", "supplied"])
def test_it_enters_both_equations_and_no_temperature(source):
    bare, shifted = (bondfire.resistance(**ROD, minutes=30, margin_k=k, **source) for k in (None, 5))
    assert (bare.margin_k, shifted.margin_k) == (0, 5)
    (one,), (other,) = bare.results, shifted.results
    for key in ("segment_sum_kn", "integral_kn", "simplified_kn"):
        assert getattr(other, key) == pytest.approx(FACTOR * getattr(one, key))
    assert other.max_temperature_c == one.max_temperature_c
    assert [s.temperature_c for s in other.segments] == [s.temperature_c for s in one.segments]


def test_a_table_keeps_its_steel_and_an_argument_replaces_the_studys_margin():
    study = {**SIZE, "minutes": 30, "grade": "8.8", "margin_k": 5}
    (one,), (other,) = (bondfire.table(study, product=[SMOOTH], **more).rows for more in ({"margin": 0}, {}))
    assert (one.margin_k, other.margin_k) == (0, 5)
    assert other.n0_rk_p_fi_kn == pytest.approx(FACTOR * one.n0_rk_p_fi_kn)
    assert (other.n_rk_s_fi_kn, other.steel_temperature_c) == (one.n_rk_s_fi_kn, one.steel_temperature_c)


def test_a_cases_margin_reaches_check_and_its_report_and_a_flag_replaces_it(cli, tmp_path):
    shifted, bare = (bondfire.check(case(margin_k=5), product=SMOOTH, margin=k) for k in (None, 0))
    assert (shifted.margin_k, bare.margin_k) == (5, 0)
    one, other = bare.results[0].modes, shifted.results[0].modes
    assert other["pullout"].utilisation == pytest.approx(one["pullout"].utilisation / FACTOR)
    assert other["steel_tension"] == one["steel_tension"]
    assert bondfire.resistance(case(margin_k=5), product=SMOOTH).margin_k == 5
    (tmp_path / "case.toml").write_text(
        'product = "example"\nminutes = [30]\nfastener = { diameter_mm = 12, hef_mm = 110 }\n'
        'member = { concrete = "C25/30" }\nload = { n_kn = 0.5 }\n'
    )
    cli("check", tmp_path / "case.toml", "--margin", 5, "--report", tmp_path / "check.html")
    assert "θ + 5 K" in (tmp_path / "check.html").read_text("utf-8")


def test_failure_converge_and_uncertainty_take_it():
    bare_kn = bondfire.resistance(**ROD, minutes=30).results[0].n0_rk_p_fi_kn
    failure = bondfire.failure(**ROD, load_kn=1, alpha_sus=0, margin=5)
    converged = bondfire.converge(**ROD, minutes=30, margin=5)
    spread = bondfire.uncertainty(**ROD, minutes=30, vary="moisture", samples=16, workers=1, margin=5)
    assert failure.margin_k == converged.margin_k == spread.margin_k == 5
    found_kn = failure.curve[30].n0_rk_p_fi_kn, converged.results[0].n0_rk_p_fi_kn, spread.results[0].p50_kn
    assert found_kn == pytest.approx([FACTOR * bare_kn] * 3, rel=0.015)  # the margin is worth 5 %


@pytest.mark.slow
def test_depth_needs_more_with_it_for_a_load_and_for_a_case():
    for given in ({"diameter_mm": 8, "load_kn": 2, "minutes": 30}, {"case": case()}):
        bare, shifted = (bondfire.depth(product=SMOOTH, workers=1, margin=k, **given) for k in (None, 40))
        assert (bare.margin_k, shifted.margin_k) == (0, 40)
        assert "margin" in {note.code for note in shifted.notes}
        assert shifted.results[0].hef_mm > bare.results[0].hef_mm


def test_each_printed_segment_can_be_recomputed(cli):
    flags = "--product example --diameter 12 --hef 110 --minutes 30 --margin 2.5K --show-segments"
    lines = re.findall(
        r"(?m)^ *[\d.]+ +[\d.]+ +([\d.]+) +([\d.]+) +(0\.\d{4}) ", cli("resistance", *flags.split()).out
    )
    assert len(lines) == 11
    for own_c, read_c, k in (map(float, line) for line in lines):
        assert read_c == pytest.approx(own_c + 2.5, abs=0.011)
        assert k == pytest.approx(1.8344 * math.exp(-0.015 * read_c) * (read_c <= 136), abs=1e-4)


@pytest.mark.parametrize("margin", [-0.1, 101, "nan", "much", True, [1]])
def test_a_bad_margin_is_refused_in_a_keyword_and_in_files(margin):
    for call in (
        lambda: bondfire.resistance(**ROD, margin=margin),
        lambda: bondfire.load_case(case(margin_k=margin)),
        lambda: bondfire.table({**SIZE, "product": "example", "margin_k": margin}),
    ):
        with pytest.raises(bondfire.InputError, match=r"margin_k.*auto, or from 0 to 100 K"):
            call()


def test_both_spellings_at_once_are_refused():
    with pytest.raises(bondfire.InputError, match="one option"):
        bondfire.resistance(**ROD, margin=1, margin_k=2)


def test_auto_is_refused_in_another_fire(tmp_path):
    for call in (
        lambda: bondfire.resistance(**ROD, fire="hydrocarbon", margin="auto"),
        lambda: bondfire.check(case(fire="hydrocarbon", margin_k="auto"), product=SMOOTH),
        lambda: bondfire.table(product="example", **SIZE, fire="iso834,hydrocarbon", margin="auto"),
        lambda: bondfire.dossier(product="example", **SIZE, fire="hydrocarbon", margin="auto", out=tmp_path),
    ):
        with pytest.raises(bondfire.InputError, match="ISO 834 only"):
            call()


def test_another_program_gets_a_margin_of_its_own_and_never_ours(tmp_path):
    row, file = table_row(12, 110, 30), tmp_path / "cold.csv"
    lines = (f"12,110,30,{x},{theta - 5}" for x, theta in zip(row.depth_mm, row.temperature_c, strict=True))
    file.write_text("\n".join(["diameter_mm,hef_mm,minutes,depth_mm,temperature_c", *lines]))
    result = bondfire.benchmark(product=SMOOTH, profiles=file, margin="auto")
    # N·(exp(0.01·(5 − Δθ)) − 1) = 0.05 kN
    exact_k = 5 - 100 * math.log(1 + 0.05 / result.rows[0].n_table_kn)
    assert result.margin_k == result.safe_margin_k == math.ceil(10 * exact_k) / 10
    assert result.summary.unsafe_misses == 0
    with pytest.raises(bondfire.InputError, match="benchmark --profiles"):
        bondfire.resistance(**ROD, profiles=file, margin="auto")


def test_every_variant_of_a_product_gets_the_score_of_its_strongest():
    ranges = {"I": {"tau_rk_cr_mpa": 8.0}, "II": {"tau_rk_cr_mpa": 3.0}}
    expected = bondfire.benchmark(**ROD)
    for name in (None, "I", "II"):
        found = bondfire.benchmark(
            **ROD | {"product": SMOOTH | {"bond": {"ranges": ranges}}}, temperature_range=name
        )
        assert (found.rows, found.safe_margin_k) == (expected.rows, expected.safe_margin_k)


def test_auto_takes_the_accuracy_that_needs_more():
    one = bondfire.benchmark(**ROD)
    low, high = replace(one, safe_margin_k=0.2), replace(one, safe_margin_k=0.3)
    assert Scores(low, high).auto_margin_k == Scores(high, low).auto_margin_k == 0.3


@pytest.mark.slow
def test_auto_is_each_products_safe_margin_and_leaves_no_unsafe_row():
    products = ["example", EXAMPLES / "power.toml"]
    table = bondfire.table(product=products, **SIZE, minutes=30, margin="auto", workers=1)
    assert table.margin_k is None
    for product, row in zip(products, table.rows, strict=True):
        judged = bondfire.benchmark(product=product, margin="auto")
        assert row.margin_k == judged.safe_margin_k > 0
        assert (judged.summary.unsafe_misses, judged.summary.temperature_ok, judged.passes) == (0, 76, False)
        assert bondfire.benchmark(product=product, margin=row.margin_k - 0.1).summary.unsafe_misses
        assert bondfire.check(case(margin_k="auto"), product=product).margin_k == row.margin_k


@pytest.mark.slow
def test_a_dossier_justifies_its_margin_on_one_page_and_reproduces(tmp_path):
    product = tomllib.loads((EXAMPLES / "exponential.toml").read_text("utf-8"))
    given = {"product": product, **SIZE, "minutes": 30, "steel": "stainless", "workers": 1}
    bare = bondfire.dossier(**given, out=tmp_path / "bare")
    shifted = bondfire.dossier(**given, out=tmp_path / "auto", margin="auto")
    judged = bondfire.benchmark(product=product)
    assert bare.benchmark_outcome == judged.outcome
    assert (bare.margin_k, bare.safe_margin_k, shifted.margin_k) == (0, *[judged.safe_margin_k] * 2)
    cost_kn = math.ceil(100 * (bare.rows[0].n0_rk_p_fi_kn - shifted.rows[0].n0_rk_p_fi_kn)) / 100
    for name, state in (("bare", "would lower"), ("auto", "has lowered")):
        pages = (
            " ".join(one.extract_text().split()) for one in PdfReader(tmp_path / name / "report.pdf").pages
        )
        (page,) = (text for text in pages if "What is not claimed" in text)
        for words in ("Justification to", "carbon steel", "not against fire tests", "body to decide"):
            assert words in page
        assert f"{state} the fire tables by at most {cost_kn:.2f} kN" in page
    book = CalamineWorkbook.from_path(tmp_path / "auto" / "tables.xlsx")
    assert book.get_sheet_by_name("Curve").to_python()[-1][1] == shifted.margin_k
    arguments = json.loads((tmp_path / "auto" / "manifest.json").read_text("utf-8"))["inputs"]["arguments"]
    assert (arguments["margin_k"], arguments["benchmark"]["accuracy"]) == ("auto", "fine")
    assert bondfire.reproduce(tmp_path / "auto").passes
