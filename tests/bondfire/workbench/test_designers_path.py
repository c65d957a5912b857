"""From an empty folder and a frame program's workbook to a project's report, in the browser alone."""

import re

import pytest
import xlsxwriter
from playwright.sync_api import expect
from pypdf import PdfReader

import bondfire
from bondfire.reports import project_wording
from bondfire.reports.check_wording import what_governs

pytestmark = pytest.mark.slow
# Laid out as frame programs export it: a title, a row of units, several joints, and no column of situations.
EXPORT = [
    ["TABLE:  Joint Reactions"],
    ["Joint", "OutputCase", "CaseType", "F1", "F2", "F3", "M1", "M2", "M3"],
    ["Text", "Text", "Text", "KN", "KN", "KN", "KN-m", "KN-m", "KN-m"],
    ["7", "ULS1", "Combination", 0.4, 1.2, 41.5, 0.1, 0, 0],
    ["7", "ULS2", "Combination", -0.8, 2.1, 52.25, 0.2, 0, 0],
    ["7", "SLS1", "Combination", 0.3, 0.9, 30, 0.1, 0, 0],
    ["7", "FIRE", "Combination", 0.1, 0.3, 6.5, 0, 0, 0],
    ["8", "ULS1", "Combination", 0, 0, 140, 0, 0, 0],
    ["8", "FIRE", "Combination", 0, 0, 45, 0, 0, 0],
]
# Joint 7 hangs from a slab. The frame's Z points up and the fastening's z down, so Y turns too.
ANSWERS = {
    "reactions": True,
    "first_axis": "x",
    "second_axis": "-y",
    "third_axis": "-z",
    "situation": "ambient",
    "situations.SLS1": "skip",
    "situations.FIRE": "fire",
    "node": "7",
}
# By hand, the actions are N = F3, V_x = −F1, V_y = F2 and M_x = −M1.
ACTIONS = [
    ("ULS1", "ambient", 41.5, -0.4, 1.2, -0.1),
    ("ULS2", "ambient", 52.25, 0.8, 2.1, -0.2),
    ("FIRE", "fire", 6.5, -0.1, 0.3, 0),
]


def create(tab, name):
    tab.dialog.get_by_label("Name").fill(name)
    tab.page.keyboard.press("Enter")
    tab.page.wait_for_url(re.compile(f"file={name}"))
    tab.settle()


def test_from_a_table_of_loads_to_the_report_of_a_project(tab, tmp_path):
    with xlsxwriter.Workbook(export := tmp_path / "frame.xlsx") as book:
        sheet = book.add_worksheet("Joint Reactions")
        for at, row in enumerate(EXPORT):
            sheet.write_row(at, 0, row)
    page, case = tab.page, tab.folder / "H1.toml"
    verdict = page.locator("[data-state=current] .verdict")

    tab.go("/")
    page.get_by_role("link", name="Design a fastening").click()
    page.wait_for_url("**/fastening?new=1")
    tab.settle().click("New in a slab")
    create(tab, "H1")
    page.get_by_label("Import a table", exact=True).set_input_files(export)
    expect(page.get_by_role("button", name="Next")).to_be_enabled()
    tab.shoot("designer-columns")
    tab.click("Next")
    for key, value in ANSWERS.items():
        tab.choose(key, value)
    expect(page.get_by_role("region", name="Loads as read")).to_contain_text("52.25")
    tab.shoot("designer-answers")
    tab.click("Use these loads")
    expect(verdict).to_contain_text("Fails")
    failing = bondfire.check(case, advise=False)
    expect(verdict).to_contain_text(what_governs(failing))
    loads = [one.load for one in failing.design.loads]
    assert [(one.name, one.situation, one.n_kn, one.vx_kn, one.vy_kn, one.mx_knm) for one in loads] == ACTIONS
    tab.shoot("designer-fails")

    tab.click("What would pass?")
    expect(page.get_by_role("button", name="Apply no. 1", exact=True)).to_be_visible()
    options = bondfire.optimise(case).options
    expect(page.get_by_role("button", name="Apply no.")).to_have_count(len(options))
    tab.shoot("designer-options")
    tab.click("Apply no. 1")
    expect(verdict).to_contain_text("Passes")
    expect(verdict).to_contain_text(what_governs(options[0].check))
    assert bondfire.check(case, advise=False).governing == options[0].governing
    tab.click("Write the report")
    expect(page.get_by_role("link", name="Open the PDF file")).to_be_visible()
    assert "The fastening passes" in PdfReader(tab.folder / "H1.pdf").pages[0].extract_text()
    tab.shoot("designer-passes")

    tab.click("Add to project")
    page.wait_for_url("**/project?*")
    tab.settle().shoot("designer-no-project")
    tab.click("Create the project")
    create(tab, "Depot")
    page.get_by_label("Count of no. 1").fill("24")
    tab.type("author", "Design office").type("report_number", "D-104")
    (entry,) = bondfire.project(tab.folder / "Depot.toml").fastenings
    assert (entry.count, entry.governing) == (24, options[0].governing)
    expect(page.locator(".register .used")).to_have_text(project_wording.utilisation(entry))
    expect(verdict).to_contain_text("Product in 1 of 1: Illustrative values")
    tab.click("Write the report")
    link = page.locator("[data-state=current]").get_by_role("link", name="report.pdf")
    expect(link).to_be_visible()
    tab.shoot("designer-project")
    assert tab.faults() == []
    fetched = page.request.get(tab.served.origin + link.get_attribute("href"))
    (pdf := tmp_path / "fetched.pdf").write_bytes(fetched.body())
    text = " ".join(" ".join(one.extract_text() for one in PdfReader(pdf).pages).split())
    for words in ("Depot", "D-104", "H1", "ULS2", "52.25", "frame.xlsx", project_wording.utilisation(entry)):
        assert words in text
