"""The Product screen in a browser. What it stores is compared with the file that ``fit`` writes."""

import json
import shlex
import subprocess
import sys
import tomllib

import pytest
from playwright.sync_api import expect

import bondfire
from bondfire.inputs.products.loading import load_any_product

pytestmark = pytest.mark.slow
MARKUP = "<img src=x onerror=alert(1)>"
BOND = "Size\t\tM8\tM10\tM12\r\nτRk,cr\t[N/mm²]\t7,0\t7,5\t8,0\r\nτRk,ucr\t[N/mm²]\t14\t14\t13\r\n"
POINT = """([series, index]) => {
    const box = document.querySelector(".fit .nicegui-echart"), chart = getElement(box).chart;
    const [x, y] = chart.convertToPixel("grid", chart.getOption().series[series].data[index].value);
    return [x + box.getBoundingClientRect().x, y + box.getBoundingClientRect().y];
}"""


def name_it(tab, name):
    tab.dialog.get_by_label("Name").fill(name)
    tab.click("Create")


def open_tab(tab, title):
    tab.click(title)
    expect(tab.page.get_by_role("button", name=title, exact=True)).to_have_attribute("aria-pressed", "true")
    tab.settle()


def test_from_a_test_sheet_to_a_product(tab, tmp_path):
    page, sheet = tab.page, tab.folder / "pullout_tests.csv"
    tab.copy(sheet.name)
    sheet = sheet.rename(tmp_path / sheet.name)
    tab.go("/product").shoot("product-empty")
    assert tab.faults() == []
    page.get_by_label("Choose a test sheet", exact=True).set_input_files(sheet)
    page.locator("[data-column='8']").select_option("bond_strength_mpa")
    expect(page.locator("[data-column='5']")).to_have_value("")  # the stated strength ousts the load
    expect(page.locator(".heading").first).to_have_text("test_no")  # without the title above it
    tab.settle().shoot("product-columns")
    assert tab.faults() == []
    tab.click("Fit these tests")
    name_it(tab, "resin")
    expect(page.get_by_text("Test 1 is suspect")).to_be_visible()
    tab.settle().shoot("product-draft")
    assert tab.toml("resin.toml") == {"format": 1, "kind": "mortar", "name": "resin", "bond": {}}

    page.mouse.click(*page.evaluate(POINT, [1, 0]))
    tab.click("Leave it out")
    expect(page.get_by_text("Give a reason")).to_be_visible()
    page.get_by_label("Reason").fill(MARKUP)
    tab.shoot("product-exclude")
    page.keyboard.press("Enter")
    expect(page.get_by_text(f"Left out: {MARKUP}")).to_be_visible()
    tab.type("reference_mpa", "0,5")
    expect(tab.field("reference_mpa")).to_contain_text("must be from 1 to 100 MPa")
    tab.type("reference_mpa", "10")
    expect(page.get_by_text("Not in the product yet")).to_be_hidden()

    open_tab(tab, "Bond")
    tab.paste("bond", BOND)
    expect(page.locator("[data-purpose=design]")).to_contain_text("Ready")
    tab.shoot("product-bond")
    assert tab.faults() == []
    choice = {"exclude": {1: MARKUP}, "tests_column": "bond_strength_mpa=bond_strength_MPa"}
    fit = bondfire.fit(sheet, reference_mpa=10, tau_rk_cr_mpa=8, out=tmp_path / "own.toml", **choice)
    written, stored = tomllib.loads(fit.product_file.read_text("utf-8")), tab.toml("resin.toml")
    for key in ("source", "status", "fire", "fit"):
        assert stored[key] == written[key]
    assert stored["bond"]["tau_rk_cr_mpa"] == {"M8": 7, "M10": 7.5, "M12": 8}

    tab.go("/product?file=resin.toml")
    expect(page.get_by_text(f"Left out: {MARKUP}")).to_be_visible()
    expect(page.locator(".formula")).to_contain_text(f"{fit.a:.5g}")
    tab.shoot("product-fit")
    assert tab.faults() == []
    tab.click("Command")
    words = shlex.split(page.locator("pre.command").inner_text())
    printed = subprocess.run([sys.executable, "-m", *words, "--json"], cwd=tab.folder, capture_output=True)
    assert [json.loads(printed.stdout)[key] for key in ("a", "b", "excluded")] == [fit.a, fit.b, [1]]
    tab.click("Close")

    page.get_by_role("region", name="Tests").get_by_role("button", name="1", exact=True).press("Enter")
    tab.click("Count it again")
    expect(page.get_by_text("20 of 20 tests")).to_be_visible()
    assert tab.toml("resin.toml")["fit"]["excluded"] == []
    tab.click("Undo")
    expect(page.get_by_text("19 of 20 tests")).to_be_visible()

    path = tab.folder / "resin.toml"
    path.write_text(path.read_text("utf-8").replace("theta_max_c = 136", "theta_max_c = 300"), "utf-8")
    tab.click("Restore the fitted curve")
    expect(page.locator(".departs")).to_be_hidden()
    assert tab.toml("resin.toml") == stored
    tab.click("Edit the curve by hand")
    tab.click("Drop the fit")
    tab.type("fire.theta_max_c", 120)
    expect(page.locator(".law")).to_contain_text("120 °C")
    tab.shoot("product-by-hand")
    assert load_any_product(path).status == "unstated"
    assert "fitted" not in path.read_text("utf-8").lower()


def test_an_etas_values_are_typed_refused_and_kept(tab):
    page = tab.page
    tab.copy("datasheet.toml")
    tab.go("/product").shoot("product-table-curve")
    open_tab(tab, "Bond")
    cell = tab.field("bond.ranges.II").get_by_label("Cracked C20/25 τRk,cr, M12")
    cell.fill("60")
    expect(cell).to_have_attribute("aria-invalid", "true")
    expect(tab.field("bond.ranges.II")).to_contain_text("M12 = 60 must be from 0.1 to 50 MPa")
    expect(page.locator("[data-purpose=dossier]")).to_contain_text("Not yet")
    tab.shoot("product-refused")
    cell.fill("6,25")
    expect(page.locator("[data-purpose=dossier]")).to_contain_text("Ready")
    tab.click("Add a temperature range")
    name_it(tab, MARKUP)
    tab.paste(f"bond.ranges.{MARKUP}", "4\t4\t4\t4\t3,5")
    tab.click("Add a condition")
    tab.type("bond.conditions[0].drilling", "diamond")
    tab.paste("bond.conditions[0]", "Installation γinst 1,4", row=5)
    expect(page.locator(".readiness")).to_contain_text("factors.gamma_inst must be left out")
    tab.shoot("product-conditions")
    assert tab.faults() == []
    tab.click("Show")
    tab.field("factors").locator("[data-at='0 0']").fill("")
    expect(page.locator("[data-purpose=dossier]")).to_contain_text("Ready")
    tab.shoot("product-installation")
    open_tab(tab, "Steel")
    tab.click("Add a grade")
    tab.click("A4-70")
    tab.paste("steel.A4-70.n_rk_s_fi_kn", "d\tR30\tR60\n8\t0.7\t0.6\n10\t1.5\t1.2\n", column=1)
    tab.shoot("product-steel")
    assert tab.faults() == []
    for title in ("Layer and sleeves", "Name and source"):
        open_tab(tab, title)
        tab.shoot(f"product-{title[:4]}")
    tab.type("name", MARKUP)
    product = load_any_product(tab.folder / "datasheet.toml")
    assert (product.name, product.tau_rk_cr_mpa(12, "II"), product.tau_rk_cr_mpa(20)) == (MARKUP, 6.25, 3.5)
    assert product.factor("gamma_inst", 12, 100).value == 1.4
    assert product.steel_fire_value("n_rk_s_fi_kn", "A4-70", 10, 60) == 1.2
    assert "# 80 °C short term" in (tab.folder / "datasheet.toml").read_text("utf-8")


def test_screws_and_rebar_are_edited_and_checked(tab):
    tab.copy("screw-datasheet.toml")
    tab.go("/product").shoot("product-screw")
    tab.type("screw.n0_cs_cr_kn", 900)
    expect(tab.field("screw.n0_cs_cr_kn")).to_contain_text("are they swapped?")
    assert tab.faults() == []
    tab.go("/product?new=1").click("Sika AnchorFix-2020 (rebar)")
    name_it(tab, "bars")
    expect(tab.page.locator(".law")).to_contain_text("75000")
    assert tab.toml("bars.toml")["status"] == "unstated"
    tab.shoot("product-rebar")
    open_tab(tab, "Installation")
    tab.shoot("product-rebar-installation")
    open_tab(tab, "Bond")
    before = tab.toml("bars.toml")["bond"]["sizes"]
    tab.paste("bond.sizes", "1,5\t1,9", column=1).paste("bond.k_b", "0,9\t0,8", row=1, column=1)
    expect(tab.page.locator("[data-purpose=design]")).to_contain_text("Ready")
    tab.shoot("product-rebar-classes")
    tab.page.get_by_label("C16/20", exact=True).uncheck()
    expect(tab.field("bond.sizes").locator("th")).to_have_count(9)
    stored = tab.settle().toml("bars.toml")["bond"]["sizes"]
    assert stored[0]["f_bd_pir_mpa"] == [1.5, *before[0]["f_bd_pir_mpa"][2:]]
    assert stored[1]["k_b"] == [0.9, *before[1]["k_b"][2:]]
    assert stored[-1]["alpha_lb"] == [before[-1]["alpha_lb"][0], *before[-1]["alpha_lb"][2:]]
    tab.page.get_by_label("C16/20", exact=True).check()
    expect(tab.field("bond.sizes").get_by_label("C16/20, row 1")).to_have_attribute("aria-invalid", "true")
    tab.shoot("product-rebar-bond")
    assert tab.faults() == []
