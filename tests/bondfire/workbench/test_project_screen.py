"""The Project screen. Every expected number is the API's, for the same file."""

import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

import bondfire
from bondfire.errors import InputError
from bondfire.reports import project_wording as wording
from bondfire.reports.sheets.workbook import write_table
from bondfire.workbench.screens.project.cases import ListedCases
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.folder import Folder, kind_of
from bondfire.workbench.widgets.page import address_of

EXAMPLES = Path(__file__).parents[3] / "examples"
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.mark.parametrize(
    "text",
    [
        'cases = "a.toml"\n',
        'cases = [\n  "a.toml",  # the first\n]\n',
        'cases = { file = "a.toml" }\n',
        '[[cases]]\nfile = "a.toml"\n',
    ],
)
def test_cases_are_edited_however_the_file_lists_them(tmp_path, text):
    (tmp_path / "in").mkdir()
    (path := tmp_path / "in" / "p.toml").write_text(text)
    cases = ListedCases(OpenFile(Folder(tmp_path), "in/p.toml"))
    cases.add(["b.toml"])
    cases.change({0: {"name": "A-1", "count": 3}})
    assert cases.records == [{"file": "a.toml", "name": "A-1", "count": 3}, {"file": "../b.toml"}]
    assert cases.names == ["in/a.toml", "b.toml"] and ("# the first" in path.read_text()) == ("#" in text)
    cases.remove(0)
    assert cases.names == ["b.toml"]
    cases.remove(0)
    assert cases.names == [] and kind_of(tomllib.loads(path.read_text())) == "project"


def test_the_schedule_never_replaces_the_spreadsheet(tmp_path):
    write_table(table := tmp_path / "schedule.xlsx", ["name", "n_kn"], [["A", 1]])
    with pytest.raises(InputError, match="is an input, and the schedule would replace it"):
        bondfire.project(table, tmp_path, template=EXAMPLES / "project" / "template.toml")


def assert_as_the_api(tab, name):
    project = bondfire.project(tab.folder / name)
    register = tab.page.locator(".register")
    expect(register.locator(".badge")).to_have_text([one.status.capitalize() for one in project.fastenings])
    expect(register.locator(".used")).to_have_text([*map(wording.utilisation, project.fastenings)])
    expect(register.locator(".governs")).to_contain_text([*map(wording.mode, project.fastenings)])
    expect(tab.page.locator(".verdict")).to_contain_text(project.verdict)
    expect(register).to_have_attribute("data-shown", "current")
    expect(tab.page.locator(".results .callout.warning")).to_have_count(len(project.warnings))
    expect(tab.page.locator(".verdict .count")).to_have_count(int(bool(project.warnings)))
    return project


def sheets_of(path):
    book = CalamineWorkbook.from_path(str(path))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


@pytest.mark.slow
def test_from_cases_to_the_report(tab):
    tab.go("/project").shoot("project-empty")
    assert not list(tab.folder.iterdir()) and tab.faults() == []
    tab.copy("worked.toml", "worked-mortar.toml", "lap.toml", "fire-below.toml")
    (tab.folder / "bad.toml").write_text("[fastener]\nhef_mm = 1\n")
    tab.go(address_of("project", values={"add": "worked.toml"})).shoot("project-first")
    tab.click("Create the project")
    tab.dialog.get_by_label("Name").fill("job")
    tab.click("Create")
    tab.page.wait_for_url("**file=job.toml*")
    assert tab.toml("job.toml")["cases"] == ["worked.toml"]
    tab.go(address_of("project", values={"add": "lap.toml"})).shoot("project-offer")
    tab.click("Add it")
    tab.click("Add fastenings")
    tab.click("Tick all")
    expect(tab.field("ticked").locator(":checked")).to_have_count(2)
    tab.shoot("project-add")
    tab.click("Add")
    tab.page.get_by_label("Name of no. 1").fill(MARKUP)
    (count := tab.page.get_by_label("Count of no. 4")).fill("2,5")
    expect(count).to_have_attribute("aria-invalid", "true")
    expect(tab.page.locator(".register")).to_have_attribute("data-shown", "refused")
    tab.shoot("project-refused")
    count.fill("2.000")
    expect(tab.page.locator(".register .refusal")).to_contain_text("'2.000'")
    count.fill("12")
    tab.settle()
    assert [one.count for one in assert_as_the_api(tab, "job.toml").fastenings] == [1, 1, 1, 12]
    expect(tab.page.locator(".register .reason").first).to_be_visible()
    tab.shoot("project-register")
    assert tab.faults() == []
    for name, screen in (("worked.toml", "fastening"), ("lap.toml", "rebar")):
        link = tab.page.get_by_role("link", name=name, exact=True)
        expect(link).to_have_attribute("href", address_of(screen, name))
    tab.click("Remove no. 3")
    expect(tab.page.locator(".register tbody")).to_have_count(3)
    assert [one.source for one in assert_as_the_api(tab, "job.toml").fastenings][2] == "fire-below.toml"

    tab.click("New issuer")
    tab.type("company", "Muster AG").click("Close")
    tab.click("Write the report")
    expect(tab.page.get_by_role("link", name="schedule.xlsx")).to_have_class("button")
    tab.shoot("project-written")
    tab.click("Preview")
    expect(tab.page.locator(".preview")).to_have_attribute("src", "/files/job-report/report.pdf")
    tab.shoot("project-preview")
    tab.click("Close")
    tab.click("Command")
    words = shlex.split(tab.page.locator(".command").inner_text().splitlines()[-1])
    subprocess.run([sys.executable, "-m", *words[:-1], "again"], cwd=tab.folder, check=False)
    ours = sheets_of(tab.folder / "job-report" / "schedule.xlsx")
    assert ours == sheets_of(tab.folder / "again" / "schedule.xlsx") and MARKUP in str(ours)
    tab.click("Close")
    tab.page.get_by_label("Revision").fill("B")
    expect(tab.page.locator(".documents .live")).to_have_attribute("data-state", "stale")


@pytest.mark.slow
def test_a_spreadsheet_is_a_register_whose_rows_open_as_cases(tab):
    tab.copy("datasheet.toml")
    (tab.folder / "in").mkdir()
    shutil.copy(EXAMPLES / "project" / "template.toml", tab.folder / "in")
    (tab.folder / "p.toml").write_text("cases = []\n")
    (sheet := tab.folder.parent / "rows.csv").write_text(
        "name,count,d,hef,minutes,N,product\nH-01,120,10,110,60,1.0,\nH-02,48,12,90,90,9,datasheet.toml\n"
    )
    tab.go("/project").shoot("project-none")
    tab.page.get_by_label("Add a spreadsheet").set_input_files(sheet)
    expect(tab.page.get_by_role("button", name="Use these columns")).to_be_enabled()
    tab.settle().shoot("project-columns")
    tab.click("Use these columns")
    tab.choose("template", "in/template.toml")
    project = assert_as_the_api(tab, "p.toml")
    tab.shoot("project-sheet")
    tab.click("rows.csv, row 3")
    tab.shoot("project-row")
    assert tab.faults() == []
    tab.page.route("**/fastening?*", lambda route: route.fulfill(body=""))
    with tab.page.expect_request("**/fastening?file=in%2FH-02.toml"):
        tab.page.get_by_role("button", name="Open a copy in Fastening", exact=True).click()
    copy = bondfire.check(tab.folder / "in" / "H-02.toml", advise=False)
    assert copy.governing and copy.governing == project.fastenings[1].governing
