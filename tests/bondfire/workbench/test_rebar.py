"""The Rebar screen."""

import re
import shlex
import threading
import tomllib
from pathlib import Path

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

import bondfire
from bondfire.reports.joint_wording import lengths, what_governs
from bondfire.workbench.jobs.job import JobRun
from bondfire.workbench.screens.rebar.templates import new_joint
from bondfire.workbench.tasks import rebar

LAP = Path(__file__).parents[3] / "examples" / "lap.toml"
MARKUP = "<img src=x onerror=alert(1)>"


def test_each_point_of_a_curve_is_the_length_that_a_check_at_that_cover_needs():
    views = rebar.views(JobRun(lambda _: None, threading.Event(), lambda _: None), str(LAP))
    case = bondfire.load_case(LAP)
    assert list(views.lengths_mm) == [0, 30, 60]
    assert views.lengths_mm[60][0] is None  # the bar lies where no bond is left
    for at in (0, 10, -1):
        found = [lengths_mm[at] for lengths_mm in views.lengths_mm.values()]
        needed_mm = bondfire.check(case.with_bar(cover_mm=views.covers_mm[at])).needed_length_mm
        assert needed_mm == (None if None in found else max(found))


@pytest.mark.parametrize("kind", ["lap", "anchorage"])
def test_a_new_joint_passes(kind):
    assert bondfire.check(tomllib.loads(new_joint("Mine", kind))).passes


@pytest.mark.slow
def test_from_an_empty_folder_to_a_report(tab, cli, monkeypatch):
    tab.go("/rebar").shoot("rebar-empty")
    tab.click("New lap")
    tab.dialog.get_by_label("Name").fill(MARKUP)
    tab.click("Create")
    tab.page.wait_for_url(re.compile("file="))
    (path,) = tab.folder.iterdir()
    tab.settle().paste("load", f"{MARKUP}\tfire\t14,5\r\n", row=2)
    assert tab.toml(path.name)["load"][2] == {"name": MARKUP, "situation": "fire", "n_kn": 14.5}
    result, verdict = bondfire.check(path), tab.page.locator("[data-state=current] .verdict")
    expect(verdict).to_contain_text(what_governs(result))
    expect(verdict).to_contain_text(lengths(result))
    expect(tab.page.locator("[data-state=current] .picture")).to_have_count(2)
    tab.shoot("rebar")
    assert tab.faults() == []

    tab.page.locator('[data-bar="fire bond"]').click()
    expect(tab.dialog).to_contain_text("Over the length provided")
    tab.shoot("rebar-formulas")
    tab.click("Close")

    monkeypatch.chdir(tab.folder)
    tab.type("bar.cover_mm", 400)
    refusal = cli("check", path.name).err.strip().removeprefix(f"error: {path.name}: ")
    expect(tab.field("bar.cover_mm")).to_contain_text(refusal)
    tab.shoot("rebar-refused")
    tab.type("bar.cover_mm", 30)
    expect(verdict).to_contain_text("Fails")
    tab.shoot("rebar-fails")
    least_mm = bondfire.rebar_cover(path).cover_mm
    tab.page.locator("[data-state=current]").get_by_role("button", name=f"{least_mm:g} mm").last.click()
    expect(verdict).to_contain_text("Passes")

    tab.click("Write the report")
    expect(tab.page.get_by_role("link", name=f"{path.stem}.pdf")).to_be_visible()
    assert "The lap passes" in PdfReader(path.with_suffix(".pdf")).pages[0].extract_text()
    tab.click("Command")
    _, *words = shlex.split(tab.page.locator(".command").inner_text().splitlines()[0])
    assert cli(*words).status == 0


@pytest.mark.slow
def test_a_table_with_its_own_labels_and_signs_is_questioned(tab, tmp_path):
    (path := tab.folder / "a.toml").write_text(new_joint("a", "lap"))
    (table := tmp_path / "bars.csv").write_text("Combination;Type;N [kN]\nCO1;ULS;-21,5\nCO9;ACC;-9\n")
    tab.go("/rebar").page.get_by_label("Import a table", exact=True).set_input_files(table)
    tab.click("Next")
    tab.choose("reactions", False).choose("situations.ULS", "ambient").choose("situations.ACC", "fire")
    tab.field("compression_positive").locator("input").check()
    tab.field("keep").locator("input").uncheck()
    expect(tab.page.get_by_role("region", name="Loads as read").locator("td").nth(2)).to_have_text("21.5")
    tab.settle().shoot("rebar-table")
    tab.click("Use these loads")
    expect(tab.field("loads")).to_contain_text("From bars.csv")
    loads = bondfire.load_case(path).load
    assert [(one.situation, one.n_kn) for one in loads] == [("ambient", 21.5), ("fire", 9)]
    (tab.folder / "bars.csv").write_text("Combination;Type;N [kN]\nCO1;SLS;-5\n")
    expect(tab.field("loads")).to_contain_text("the situation 'SLS' must be")
