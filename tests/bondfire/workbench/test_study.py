"""The Study screen. Every expected number is the API's or the command line's, for the same file."""

import json
import shlex
import subprocess
import sys
import threading
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest
from PIL import Image
from playwright.sync_api import expect

import bondfire
from bondfire.errors import InputError, SolverError
from bondfire.rounding import down
from bondfire.studies import sweep
from bondfire.workbench.jobs.job import JobRun
from bondfire.workbench.screens.study.cells import StudyCells
from bondfire.workbench.screens.study.coverage import dossier_keywords
from bondfire.workbench.screens.study.heatmap import cell_shown
from bondfire.workbench.state.values import Values
from bondfire.workbench.tasks import study
from bondfire.workbench.widgets.page import address_of

EXAMPLES = Path(__file__).parents[3] / "examples"
MARKUP = "<img src=x onerror=alert(1)>"
SMALL = 'product = "example"\ndiameter_mm = 12\nhef_mm = [20, 90]\nminutes = 30\n'


@pytest.fixture
def swept(tmp_path, monkeypatch):
    """Runs a study's text as the page does."""
    monkeypatch.chdir(tmp_path)

    def run(text):
        (tmp_path / "a.toml").write_text(text)
        cells = StudyCells(Values())
        study.sweep(JobRun(lambda _: None, threading.Event(), cells.take), "a.toml")
        return cells

    return run


def test_the_keywords_of_each_map_give_its_cell(swept):
    cells = swept(SMALL + 'grade = ["8.8", 8.8, "A4-70"]\nfire = ["iso834", "ISO 834", "hydrocarbon"]\n')
    lists, found_kn = cells.layout.lists, set()
    assert [len(words) for words in lists.values()] == [2, 2]
    for grade in lists["grade"]:
        for fire in lists["fire"]:
            cells.chosen.edit({"map.of_grade": grade, "map.of_fire": fire})
            row = cells.rows[cells.size]
            assert bondfire.table(**cells.keywords()).rows == (row,) and row.grade in grade
            found_kn.add(row.n0_rk_p_fi_kn)
    assert len(found_kn) == 4


def test_depths_outside_the_product_are_shown_only_if_they_were_asked_for(swept, tmp_path):
    mortar = (EXAMPLES / "exponential.toml").read_text("utf-8")
    (tmp_path / "m.toml").write_text(f"{mortar}\n[installation]\nhef_min_mm = 80\nhef_max_mm = 90\n", "utf-8")
    text = 'product = "m.toml"\ndiameter_mm = 12\nminutes = 30\n'
    assert list(swept(text).sizes) == [(12, 80), (12, 90)]
    assert list(swept(text + "hef_mm = [70, 80]").sizes) == [(12, 70), (12, 80)]


def test_a_failed_cell_shows_its_reason_and_stops_an_export(swept, monkeypatch, tmp_path):
    def failing(asked, *_):
        return ((index, SolverError("it diverged"), 1) for index in range(len(asked)))

    monkeypatch.setattr(sweep, "attempt_each", failing)
    skipped, failed = (cell_shown(cell, None, "bond", 0) for cell in swept(SMALL).sizes.values())
    assert (failed[1], failed[-1]) == ("failed", "it diverged")
    assert skipped[1] == "skipped" and "20" in skipped[-1]
    with pytest.raises(SolverError, match="no file is written"), pytest.warns(UserWarning, match="failed"):
        study.export(JobRun(lambda _: None, threading.Event(), print), "a.toml", "a.csv", "table")
    assert not (tmp_path / "a.csv").exists()


def test_a_dossier_drops_no_key_of_a_study_unasked(tmp_path):
    (path := tmp_path / "a.toml").write_text(
        SMALL + "moisture_percent = [0, 3]\nedge_mm = 100\nmargin_k = 5\n"
    )
    layout, options = study.layout_of(str(path)), {}
    for key, answer in (("one_moisture_percent", "moisture 3 %"), ("without_edge", True)):
        with pytest.raises(InputError) as refused:
            dossier_keywords(layout, options)
        assert refused.value.field == f"dossier.{key}"
        options[key] = answer
    kept = {"product": "example", "minutes": [30], "moisture_percent": 3, "margin_k": 5}
    assert dossier_keywords(layout, options) == kept | {"diameter_mm": [12], "hef_mm": [20, 90]}
    assert dossier_keywords(layout, options | {"covers": "product", "margin_k": 9}) == kept | {"margin_k": 9}


def test_a_map_too_large_to_show_is_refused(tmp_path):
    (path := tmp_path / "a.toml").write_text(
        'product = "example"\ndiameter_mm = "8:30:1"\nhef_mm = "40:400:1"'
    )
    with pytest.raises(InputError, match="up to 5,000 sizes"):
        study.layout_of(str(path))


def figures(tab):
    return tab.page.locator(".heatmap td").all_text_contents()


def command(tab):
    """The words after ``bondfire`` that the page gives."""
    tab.click("Command")
    words = shlex.split(tab.page.locator(".command").inner_text())[1:]
    tab.click("Close")
    expect(tab.page.get_by_role("dialog")).to_have_count(0)
    return words


def run(tab, words):
    done = subprocess.run(
        [sys.executable, "-m", "bondfire", *words],
        cwd=tab.folder,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.slow
def test_a_study_from_its_start_to_a_cell(tab):
    tab.go("/study").shoot("study-empty")
    assert not list(tab.folder.iterdir()) and tab.faults() == []
    tab.copy("exponential.toml")
    mortar = tab.folder / "exponential.toml"
    mortar.write_text(mortar.read_text().replace(tab.toml(mortar.name)["name"], MARKUP))
    tab.go(address_of("study", values={"product": mortar.name}))
    tab.click("Create the study")
    tab.page.wait_for_url("**file=exponential-study.toml*")
    expect(tab.page.locator(".sweep")).to_have_attribute("data-state", "current")
    tab.shoot("study-new")
    tab.type("hef_mm", "60:140:20").type("diameter_mm", "12, 16").type("grade", "5.8, A4-70")
    tab.choose("map.time", 60).choose("map.of_grade", "grade A4-70")
    table = bondfire.table(tab.folder / "exponential-study.toml")
    rows = {(r.hef_mm, r.diameter_mm): r for r in table.rows if (r.minutes, r.grade) == (60, "A4-70")}
    assert figures(tab) == [
        down(min(row.n0_rk_p_fi_kn, row.n_rk_s_fi_kn)) + row.governs[0].upper() if row else "skipped"
        for row in (rows.get((depth, size)) for depth in range(60, 141, 20) for size in (12, 16))
    ]
    expect(tab.page.locator(".results .callout.warning")).to_have_count(len(table.warnings))
    expect(tab.page.locator(".card.cell")).to_contain_text(MARKUP)
    tab.shoot("study-map")
    assert tab.faults() == []

    tab.page.locator('.heatmap [data-at="0 1"]').click()
    expect(tab.page.locator(".card.cell")).to_contain_text("Skipped")
    tab.shoot("study-skipped")
    for key in ("ArrowDown", "ArrowDown", "ArrowLeft"):
        tab.page.keyboard.press(key)
    expect(tab.page.locator(".card.cell h2")).to_have_text("d = 12 mm, hef = 100 mm")
    tab.type("alpha_sus", "1,5")
    expect(tab.field("alpha_sus").locator(".refusal")).to_contain_text("1.5")
    expect(tab.page.locator(".sweep")).to_have_attribute("data-state", "refused")
    tab.shoot("study-refused")
    tab.type("alpha_sus", "")

    tab.page.locator(".menu summary").click()
    tab.shoot("study-export")
    tab.click("CSV")
    expect(tab.page.get_by_role("link", name="exponential-study.csv")).to_be_visible()
    run(tab, [*command(tab)[:-1], "again.csv"])
    assert (tab.folder / "again.csv").read_text() == (tab.folder / "exponential-study.csv").read_text()

    tab.click("Uncertainty of this cell")
    tab.type("spread.samples", 32).shoot("study-spread")
    (_, sampled, *_) = json.loads(run(tab, [*command(tab), "--json"]))["results"]
    shown = tab.page.locator(".reading .value").all_text_contents()
    assert shown == [down(sampled[f"{key}_kn"]) for key in ("nominal", "p05", "p50", "p95")]
    assert shown[0] == down(rows[100, 12].n0_rk_p_fi_kn) and tab.faults() == []

    tab.click("Map")
    with tab.page.expect_request("**/explore?*") as asked:
        tab.page.locator('.heatmap [aria-selected="true"]').press("Enter")
    values = json.loads(parse_qs(urlsplit(asked.value.url).query)["values"][0])
    assert values == {
        "product": mortar.name,
        "grade": "A4-70",
        "diameter_mm": 12,
        "hef_mm": 100,
        "minutes": 60,
    }


@pytest.mark.slow
def test_a_long_study_fills_in_and_can_be_cancelled(tab):
    """The heated edge makes each cell a solve in 3D, so that the study cannot end first."""
    tab.copy("power.toml")
    text = 'product = "power.toml"\ndiameter_mm = "10:18:2"\nhef_mm = "101:200:1"\nedge_mm = 123\n'
    (tab.folder / "long.toml").write_text(text)
    tab.page.goto(f"{tab.served.origin}/study?token={tab.served.token}")
    expect(tab.page.locator(".heatmap td.solved").first).to_be_attached()
    product, cell = tab.folder / "power.toml", tab.page.locator(".heatmap td.solved").first
    good = product.read_text("utf-8")
    product.write_text("name = 1", "utf-8")  # in the middle of the run
    expect(tab.page.locator(".sweep")).to_have_attribute("data-state", "refused")
    product.write_text(good, "utf-8")
    expect(tab.page.locator(".sweep")).to_have_attribute("data-state", "filling")
    expect(cell).to_be_attached()
    expect(tab.field("product").locator(".refusal")).to_be_hidden()
    tab.page.locator(".status[data-state=filling] button", has_text="Cancel").click()
    expect(tab.page.locator(".sweep")).to_have_attribute("data-state", "partial")
    expect(tab.page.locator(".counts")).to_contain_text("not solved")
    assert len(figures(tab)) == 500 and "…" in figures(tab)
    tab.shoot("study-cancelled")
    product.unlink()
    expect(tab.page.locator(".sweep")).to_have_attribute("data-state", "refused")


@pytest.mark.slow
def test_the_dossier_is_that_of_its_command(tab):
    (tab.folder / "a.toml").write_text(SMALL + 'grade = "8.8"\nmoisture_percent = [1.5, 3]\n')
    Image.new("RGB", (120, 40), "navy").save(logo := tab.folder.parent / "logo.png")
    tab.go("/study").click("Dossier")
    tab.click("Write the dossier")
    expect(tab.field("dossier.one_moisture_percent").locator(".refusal")).to_contain_text("Choose it")
    tab.shoot("dossier-open")
    tab.choose("dossier.one_moisture_percent", "moisture 3 %").choose("dossier.language", "de")
    tab.click("New issuer")
    tab.type("company", MARKUP).type("report_number", "R-1")
    tab.page.get_by_label("Add a logo").set_input_files(logo)
    expect(tab.page.get_by_alt_text("The logo")).to_be_visible()
    tab.shoot("dossier-issuer")
    assert tab.faults() == []
    tab.go("/").page.get_by_role("link", name="a.toml").click()  # which keeps the dossier's choices
    tab.page.wait_for_url("**/study?*")
    tab.settle().click("Dossier")
    tab.page.wait_for_url("**view%22%3A%22dossier*")
    expect(tab.field("dossier.language").locator("select")).to_have_value("de")
    tab.page.reload()
    tab.settle().type("dossier.margin_k", "500").click("Write the dossier")
    expect(tab.field("dossier.margin_k").locator(".refusal")).to_contain_text("500")
    tab.type("dossier.margin_k", "4").shoot("dossier-ready")
    tab.click("Write the dossier")
    expect(tab.page.get_by_role("link", name="annex.docx")).to_be_visible(timeout=400_000)
    expect(tab.page.frame_locator(".preview").locator("body")).to_contain_text(MARKUP)
    tab.shoot("dossier-written")
    assert tab.faults() == []
    again = json.loads(run(tab, [*command(tab), "--out", "again", "--json"]))
    ours, theirs = (
        json.loads((tab.folder / out / "manifest.json").read_text()) for out in ("a-dossier", "again")
    )
    assert ours | {"created": ""} == theirs | {"created": ""}
    assert ours["settings"]["language"] == "de" and "logo" in ours["inputs"]["files"]
    assert (again["margin_k"], again["rows"][0]["moisture_percent"]) == (4, 3)
    expect(tab.page.locator(".verdict")).to_have_class(
        f"verdict {'pass' if again['benchmark_passes'] else 'fail'}"
    )
    tab.choose("dossier.language", "fr")
    expect(tab.page.locator(".live:has(.verdict)")).to_have_attribute("data-state", "stale")
