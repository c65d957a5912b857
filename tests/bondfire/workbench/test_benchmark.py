"""The Benchmark screen in a browser, against the API and the command that it offers."""

import json
import shlex
from contextlib import chdir

import pytest
import xlsxwriter
from playwright.sync_api import expect

import bondfire
from bondfire.rounding import down, up
from bondfire.workbench.widgets.page import address_of

pytestmark = pytest.mark.slow
MARKUP = "<img src=x onerror=alert(1)>"
SIDES = "(spots) => Object.fromEntries(spots.map((one) => [one.dataset.row, one.dataset.side]))"


def expect_map(page, result):
    expect(page.locator(".verdict")).to_contain_text(str(result.outcome).partition(": s")[2])
    assert page.locator(".spot").evaluate_all(SIDES) == {
        f"{row.diameter_mm:g} {row.hef_mm:g} {row.minutes:g}": (
            "zero" if row.both_zero else row.miss_side or "within"
        )
        for row in result.rows
    }


def printed_by_its_command(tab, cli):
    tab.click("Command")
    *words, flag, _ = shlex.split(tab.page.locator("pre.command").inner_text())
    tab.click("Close")
    assert flag == "--report"
    with chdir(tab.folder):
        return json.loads(cli(*words[1:], "--json").out)


def test_the_rows_of_table_a1(tab, cli):
    page, path = tab.page, tab.folder / "power.toml"
    tab.go("/benchmark").shoot("benchmark-empty")
    tab.click("Try the example mortar")
    expect_map(page, result := bondfire.benchmark(product="example"))
    worst = max(result.rows, key=lambda row: row.n_model_kn - row.n_table_kn)
    expect(page.locator(".one-row")).to_contain_text(f"Model{down(worst.n_model_kn, 3)} kN")
    expect(page.locator(".margin")).to_contain_text(f"no unsafe miss{result.safe_margin_k:g} K")
    expect(page.locator(".margin")).to_contain_text(f"in a row{up(result.shifted.greatest_cost_kn)} kN")
    tab.shoot("benchmark-map")
    assert tab.faults() == []

    page.locator("[data-row='8 60 30']").click()
    for key in ("End", "ArrowRight", "ArrowLeft", "ArrowDown"):
        page.keyboard.press(key)
    expect(page.locator(".one-row h2")).to_have_text("24 × 120 mm after 60 min")
    expect(page.locator(".spot[tabindex='0']")).to_be_focused()
    tab.type("annex.margin_k", 200)
    expect(tab.field("annex.margin_k")).to_contain_text("100")
    expect(page.get_by_role("button", name="Write the report")).to_be_disabled()
    tab.shoot("benchmark-refused")
    tab.type("annex.margin_k", "")
    tab.click("Show the rows with it")
    expect_map(page, result := bondfire.benchmark(product="example", margin_k="auto"))
    expect(page.locator(".one-row h2")).to_have_text("24 × 120 mm after 60 min")
    assert printed_by_its_command(tab, cli)["summary"] == result.to_dict()["summary"]
    tab.click("Write the report")
    expect(page.get_by_role("link", name="example-annex-a2.pdf")).to_be_visible()
    assert (tab.folder / "example-annex-a2.pdf").read_bytes().startswith(b"%PDF")

    tab.copy(path.name)
    path.write_text(path.read_text("utf-8").replace('name = "', f'name = "{MARKUP}'), "utf-8")
    tab.go(address_of("benchmark", values={"product": path.name}))
    expect_map(page, bondfire.benchmark(product=path))
    expect(page.locator(".verdict")).to_contain_text(MARKUP)
    tab.shoot("benchmark-power")
    assert tab.faults() == []

    # Another program, which is 20 % colder than Table A.1 in one row.
    depth_mm, theta_c = worst.depth_mm, 0.8 * worst.temperature_c
    lines = (f"12,110,60,{110 * x / depth_mm[-1]},{one}" for x, one in zip(depth_mm, theta_c, strict=True))
    other = tab.folder / "other.csv"
    other.write_text("\n".join(["diameter_mm,hef_mm,minutes,depth_mm,temperature_c", *lines]), "utf-8")
    page.get_by_text("Judge another program").click()
    page.get_by_label("Choose its table from the folder").select_option(other.name)
    tab.click("Judge these temperatures")
    expect_map(page, bondfire.benchmark(product=path, profiles=other))
    tab.click("Temperature")
    expect(page.locator(".spot")).to_have_attribute("data-side", "unsafe")
    tab.shoot("benchmark-other")


def test_a_furnace_test(tab, cli, tmp_path):
    page, log = tab.page, tmp_path / "test.xlsx"
    tab.copy("furnace-test.csv")
    _, header, *lines = (tab.folder / "furnace-test.csv").read_text("utf-8").splitlines()
    with xlsxwriter.Workbook(log) as book:
        book.add_worksheet().write(0, 0, "About this test")
        sheet = book.add_worksheet("Readings")
        sheet.write_row(0, 0, [*header.replace("TC3", "<img src>{a|b}").split(","), "TC5 [°C]"])
        for at, line in enumerate(lines, 1):
            sheet.write_row(at, 0, [*map(float, line.split(",")), 20])
    tab.go(address_of("benchmark", values={"product": "example"})).click("Furnace test")
    expect(page.get_by_text("Does the model agree")).to_be_visible()
    tab.settle().shoot("furnace-empty")
    page.get_by_label("Choose a logger's file", exact=True).set_input_files(log)
    expect(page.get_by_label("Furnace 2", exact=True)).to_be_checked()
    expect(tab.field("sensor").locator("[data-at='0 0']")).to_have_value("TC1")
    tab.shoot("furnace-new")
    tab.type("diameter_mm", 12).type("hef_mm", 110).paste("sensor", "10\n550\n100\n30\n70\n", column=1)
    expect(tab.field("sensor")).to_contain_text("must be at most h_ef = 110 mm")
    expect(cell := tab.field("sensor").locator("[aria-invalid=true]")).to_have_value("550")
    tab.shoot("furnace-refused")
    cell.fill("55,5")

    depths_mm = {"TC1": 10, "TC2": 55.5, "#6": 100, "TC4": 30, "TC5": 70}
    keywords = {"diameter_mm": 12, "hef_mm": 110, "product": "example", "sensor": depths_mm}
    result = bondfire.compare(f"{log}#Readings", fire_column="Furnace 1,Furnace 2", **keywords)
    expect(page.locator(".outcome")).to_contain_text(f"RMS error{up(result.rms_error_k, 1)} K")
    rows = page.get_by_role("region", name="Errors by sensor").locator("tbody tr")
    expect(rows.nth(1)).to_contain_text(f"{result.sensors[1].mean_error_k:+.1f}".replace("-", "−"))
    expect(rows.nth(2)).to_contain_text("<img src>{a|b}")
    expect(rows.nth(4)).to_contain_text("dead: not counted")
    worth = page.get_by_role("region", name="Resistances")
    expect(worth).to_contain_text(down(result.resistances[0].measured_kn))
    tab.settle().shoot("furnace-result")
    assert tab.faults() == []
    assert printed_by_its_command(tab, cli)["mean_error_k"] == result.mean_error_k
    tab.click("TC4")
    expect(page.locator(".pair .legend").first).not_to_contain_text("TC1")
    tab.shoot("furnace-alone")
    tab.click("Write the report")
    expect(page.get_by_role("link", name="test-against-model.pdf")).to_be_visible()

    tab.go(address_of("benchmark", values={"product": "example"})).click("Furnace test")  # as from Product
    page.get_by_label("Furnace 1", exact=True).uncheck()
    page.get_by_label("Furnace 2", exact=True).uncheck()
    expect(page.locator(".outcome")).to_contain_text("ISO 834")
    expect(page.get_by_text("Not placed, so not compared: Furnace 1, Furnace 2.")).to_be_visible()
    tab.choose("specimen", "slab").type("thickness_mm", 200)
    result = bondfire.compare(f"{log}#Readings", thickness_mm=200, sensor=depths_mm)
    expect(page.locator(".outcome")).to_contain_text(f"RMS error{up(result.rms_error_k, 1)} K")
    tab.shoot("furnace-slab")
