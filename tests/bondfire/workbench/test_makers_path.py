"""A maker's whole task in the browser alone: from a laboratory's sheet to the dossier.

The test writes nothing into the folder. Expected numbers are the API's, for a product that the test makes by
itself from the same sheet and the same values, so that a value which the page stored wrongly shows too.
"""

import csv
import re
import tomllib
from io import BytesIO
from itertools import groupby
from pathlib import Path

import pytest
import tomlkit
import xlsxwriter
from playwright.sync_api import expect
from pypdf import PdfReader

import bondfire
from bondfire.rounding import down, up

pytestmark = pytest.mark.slow
EXAMPLES = Path(__file__).parents[3] / "examples"
LOG = EXAMPLES / "furnace-test.csv"
REASON = "Thermocouple came loose"
HEADINGS = {
    "test_no": "Versuch Nr.",
    "diameter_mm": "Durchmesser [mm]",
    "embedment_mm": "Verankerungstiefe [mm]",
    "load_kN": "Last [kN]",
    "bond_temperature_degC": "Versagenstemperatur [°C]",
}
# As a German Excel puts them on the clipboard.
BOND = """Size\t\tM10\tM12\tM16\r
τRk,ucr\t[N/mm²]\t14\t14\t13\r
τRk,cr\t[N/mm²]\t7,5\t8,0\t7,0\r
"""
INSTALLATION = """Threaded rod\t\t\tM10\tM12\tM16\r
Nominal drill hole diameter\td0\t[mm]\t12\t14\t18\r
Minimum embedment depth\thef,min\t[mm]\t100\t110\t130\r
Maximum embedment depth\thef,max\t[mm]\t160\t160\t160\r
"""
STEEL = """Size\t\tM10\tM12\tM16\r
R30\t[kN]\t1,7\t2,8\t5,2\r
R60\t[kN]\t1,3\t2,0\t3,8\r
R90\t[kN]\t0,9\t1,3\t2,4\r
R120\t[kN]\t0,7\t1,0\t1,8\r
"""
ETA = """
bond = { tau_rk_cr_mpa = { M10 = 7.5, M12 = 8, M16 = 7 }, tau_rk_ucr_mpa = { M10 = 14, M12 = 14, M16 = 13 } }
[installation]
hole_mm = { M10 = 12, M12 = 14, M16 = 18 }
hef_min_mm = { M10 = 100, M12 = 110, M16 = 130 }
hef_max_mm = 160
[steel."8.8".n_rk_s_fi_kn]
R30 = { M10 = 1.7, M12 = 2.8, M16 = 5.2 }
R60 = { M10 = 1.3, M12 = 2.0, M16 = 3.8 }
R90 = { M10 = 0.9, M12 = 1.3, M16 = 2.4 }
R120 = { M10 = 0.7, M12 = 1.0, M16 = 1.8 }
"""


@pytest.fixture
def sheet(tmp_path):
    """The example's tests as a laboratory sends them: behind a cover, below a title, in German."""
    tests = csv.DictReader((EXAMPLES / "pullout_tests.csv").read_text("utf-8").splitlines()[1:])
    with xlsxwriter.Workbook(path := tmp_path / "Prüfbericht 26-114.xlsx") as book:
        book.add_worksheet("Deckblatt").write_column(0, 0, ["Prüfbericht 26-114", "Auszugversuche"])
        results = book.add_worksheet("Ergebnisse")
        results.write(0, 0, "Auszugversuche bei erhöhter Temperatur")
        results.write_row(2, 0, HEADINGS.values())
        for at, test in enumerate(tests, 3):
            results.write_row(at, 0, [float(test[key]) for key in HEADINGS])
    return path


@pytest.fixture
def product(sheet, tmp_path):
    path = tmp_path / "own.toml"
    bondfire.fit(f"{sheet}#Ergebnisse", exclude={1: REASON}, reference_mpa=10, tau_rk_cr_mpa=8, out=path)
    content = tomllib.loads(path.read_text("utf-8")) | tomllib.loads(ETA) | {"name": "Resin 300"}
    path.write_text(tomlkit.dumps(content), "utf-8")
    return path


def test_from_a_test_sheet_to_the_dossier(tab, sheet, product, tmp_path):
    page = tab.page
    tab.go("/")
    assert not list(tab.folder.iterdir())
    page.get_by_role("link", name="Assess a product").click()
    fit_the_sheet(tab, sheet)
    paste_the_eta(tab)

    page.get_by_role("region", name="Results").get_by_role("link", name="Benchmark").click()
    benchmark = bondfire.benchmark(product=product)
    assert benchmark.safe_margin_k > 0
    expect(page.locator(".margin")).to_contain_text(f"no unsafe miss{benchmark.safe_margin_k:g} K")
    expect(page.locator(".margin")).to_contain_text(f"in a row{up(benchmark.shifted.greatest_cost_kn)} kN")
    tab.settle().shoot("maker-7-benchmark")
    compare_a_furnace_test(tab)
    tab.click("Start a study with the margin")
    expect(page.get_by_text("its sizes, d = 10, 12, 16 mm")).to_be_visible()
    tab.settle().shoot("maker-8-new-study")
    tab.click("Create the study")

    test = {"log": LOG, "sensor": ["TC1=10", "TC2=55"], "log_fire_column": "Furnace 1, Furnace 2"}
    wanted = bondfire.dossier(
        product=product, margin_k="auto", out=tmp_path / "own", log_diameter_mm=12, log_hef_mm=110, **test
    )
    expect(page.locator(".sweep")).to_have_attribute("data-state", "current")
    tab.choose("map.time", 60).choose("map.shown", "bond").shoot("maker-9-study")
    at_60 = sorted((row for row in wanted.rows if row.minutes == 60), key=lambda r: (r.hef_mm, r.diameter_mm))
    expect(page.locator(".map h2")).to_contain_text(f"with a margin of {benchmark.safe_margin_k:g} K")
    assert page.locator(".heatmap tbody th").all_text_contents() == [str(mm) for mm in range(100, 161, 10)]
    shown = page.locator(".heatmap td.solved").all_text_contents()
    assert [text.rstrip("BS") for text in shown] == [down(row.n0_rk_p_fi_kn) for row in at_60]

    tab.click("Dossier")
    page.locator("summary", has_text="Furnace test").click()
    tab.click("Take the test from Benchmark")
    expect(tab.field("dossier.log_hef_mm").locator("input")).to_have_value("110")
    expect(page.locator(".covers")).to_contain_text("Furnace testfurnace-test.csv")
    tab.settle().shoot("maker-10-dossier")
    tab.click("Write the dossier")
    pdf = page.get_by_role("link", name="report.pdf")
    expect(page.locator(".verdict")).to_be_visible(timeout=400_000)
    tab.settle().shoot("maker-11-written")
    text = text_of(BytesIO(page.request.get(tab.served.origin + pdf.get_attribute("href")).body()))
    assert text == text_of(tmp_path / "own" / "report.pdf")
    assert REASON in text and "furnace-test.csv" in text
    assert f"With a margin of {benchmark.safe_margin_k:g} K" in text
    for (_, hef_mm), of_size in groupby(wanted.rows, lambda row: (row.diameter_mm, row.hef_mm)):
        rows = list(of_size)
        line = " ".join([f"{hef_mm:g} {rows[0].thickness_mm:g}", *(down(r.n0_rk_p_fi_kn) for r in rows)])
        assert f"\n{line} " in text.replace("*", "")

    page.get_by_role("link", name="Start", exact=True).click()
    expect(page.locator("[data-file='Resin 300.toml']")).to_contain_text("fitted to tests")
    tab.settle().shoot("maker-12-start")


def fit_the_sheet(tab, sheet):
    page = tab.page
    page.wait_for_url("**/product*")
    tab.settle().page.get_by_label("Choose a test sheet", exact=True).set_input_files(sheet)
    expect(page.locator("[data-column='5']")).to_have_value("temperature_c")
    tab.settle().shoot("maker-1-columns")
    tab.click("Fit these tests")
    tab.dialog.get_by_label("Name").fill("Resin 300")
    tab.click("Create")
    expect(page.get_by_text("Test 1 is suspect")).to_be_visible()
    tab.settle().shoot("maker-2-draft")
    page.get_by_role("region", name="Tests").get_by_role("button", name="1", exact=True).click()
    page.get_by_label("Reason").fill(REASON)
    tab.click("Leave it out")
    expect(page.get_by_text("19 of 20 tests")).to_be_visible()
    tab.type("reference_mpa", 10)
    expect(page.get_by_text("Not in the product yet")).to_be_hidden()
    tab.settle().shoot("maker-3-fit")


def paste_the_eta(tab):
    tab.click("Bond")
    tab.paste("bond", BOND).shoot("maker-4-bond")
    tab.click("Installation")
    tab.paste("installation", INSTALLATION).shoot("maker-5-installation")
    tab.click("Steel")
    tab.click("Add a grade")
    tab.click("8.8")
    tab.paste("steel.8.8.n_rk_s_fi_kn", STEEL, column=1).shoot("maker-6-steel")
    expect(tab.page.locator("[data-purpose=dossier]")).to_contain_text("Ready")


def compare_a_furnace_test(tab):
    tab.click("Furnace test")
    expect(tab.page.get_by_text("Does the model agree")).to_be_visible()
    tab.settle().page.get_by_label("Choose a logger's file", exact=True).set_input_files(LOG)
    expect(tab.page.get_by_label("Furnace 2", exact=True)).to_be_checked()
    tab.type("diameter_mm", 12).type("hef_mm", 110).paste("sensor", "10\r\n55\r\n", column=1)
    expect(tab.page.locator(".outcome")).to_be_visible()
    tab.click("Table A.1")


def text_of(pdf):
    """Without its dates, as midnight may fall between two reports."""
    return re.sub(r"\d{4}-\d\d-\d\d", "", "\n".join(page.extract_text() for page in PdfReader(pdf).pages))
