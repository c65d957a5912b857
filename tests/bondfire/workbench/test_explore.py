"""The Explore screen in a real browser. Every expected number comes from the API or the command line."""

import json
import re
import shlex
import subprocess
import sys

import pytest
from playwright.sync_api import expect

import bondfire
from bondfire.rounding import down
from bondfire.workbench.widgets.page import address_of

pytestmark = pytest.mark.slow
ROD = {"product": "example", "diameter_mm": 12}
MARKUP = "<img src=x onerror=alert(1)>"


def figure(tab, name, part=".value"):
    return tab.page.locator(f"[data-figure={name}] {part}")


def bond_kn(**keywords):
    return down(bondfire.resistance(**ROD | keywords).results[0].n0_rk_p_fi_kn)


def test_the_figures_follow_depth_and_time_and_a_pin_outlasts_a_reload(tab):
    tab.go("/explore")
    expect(figure(tab, "bond")).to_have_text(bond_kn(hef_mm=150, minutes=60))
    steel_kn = bondfire.table(**ROD, hef_mm=150, minutes=60, grade="8.8").rows[0].n_rk_s_fi_kn
    expect(figure(tab, "steel")).to_have_text(down(steel_kn))
    expect(tab.page.locator(".warnings .shown")).to_contain_text(f"against {down(steel_kn)} kN")
    tab.shoot("explore")
    assert tab.faults() == []

    drawing = tab.page.locator(".sections svg")
    zoom = drawing.get_attribute("data-zoom")
    grip = drawing.locator(".grip circle").bounding_box()
    x, y = grip["x"] + grip["width"] / 2, grip["y"] + grip["height"] / 2
    tab.page.mouse.move(x, y)
    tab.page.mouse.down()
    tab.page.mouse.move(x, y - 30 * float(zoom), steps=3)
    tab.page.mouse.up()
    expect(figure(tab, "bond")).to_have_text(bond_kn(hef_mm=120, minutes=60))
    expect(tab.field("hef_mm").locator("[type=text]")).to_have_value("120")
    for hef_mm in (160, 171):
        tab.field("hef_mm").locator("[type=range]").fill(str(hef_mm))
    tab.settle()
    expect(figure(tab, "bond")).to_have_text(bond_kn(hef_mm=171, minutes=60))
    assert drawing.get_attribute("data-zoom") == zoom

    tab.page.evaluate(
        """() => new MutationObserver(() => (window.solved = true))
            .observe(document.querySelector(".explored"), { attributeFilter: ["data-state"] })"""
    )
    tab.page.get_by_role("slider", name="Time", exact=True).press("ArrowRight")
    expect(figure(tab, "bond")).to_have_text(bond_kn(hef_mm=171, minutes=65))
    expect(tab.page.locator(".warnings .shown")).to_contain_text("12 × 171 mm, grade 8.8, at 65 min")
    tab.page.get_by_role("button", name="Play", exact=True).click()  # it plays on while the server answers
    expect(tab.page.locator(".blend")).to_contain_text("by interpolation")
    tab.page.wait_for_function("() => document.querySelector('.stage').dataset.minutes > 65")
    tab.page.evaluate(
        "() => [...document.querySelectorAll('button')].find((one) => one.innerText === 'Pause')?.click()"
    )
    minutes = tab.page.locator(".stage").get_attribute("data-minutes")
    expect(tab.field("minutes").locator("input")).to_have_value(minutes)
    expect(figure(tab, "bond")).to_have_text(bond_kn(hef_mm=171, minutes=minutes))
    tab.click("Play")
    tab.type("minutes", 45)  # this stops it
    expect(tab.page.locator(".stage")).to_have_attribute("data-minutes", "45")
    assert not tab.page.evaluate("window.solved")

    tab.click("Pin to compare")
    tab.type("minutes", "37,5").type("hef_mm", 100)
    tab.page.wait_for_url("**hef_mm%22%3A100*")
    tab.page.reload()
    expect(figure(tab, "bond")).to_have_text(bond_kn(hef_mm=100, minutes=37.5))
    expect(figure(tab, "bond", ".pinned b")).to_have_text(bond_kn(hef_mm=171, minutes=37.5))
    tab.shoot("explore-pinned")
    tab.click("Swap")
    expect(figure(tab, "bond", ".pinned b")).to_have_text(bond_kn(hef_mm=100, minutes=37.5))

    tab.type("hef_mm", 500)
    expect(tab.field("hef_mm")).to_contain_text("must be from 48 to 240 mm")
    expect(tab.page.locator(".explored")).to_have_attribute("data-state", "refused")
    tab.shoot("explore-refused")
    assert tab.faults() == []


def test_layers_fall_and_a_fire_cools_as_on_the_command_line(tab):
    tab.copy("worked-mortar.toml")
    path = tab.folder / "worked-mortar.toml"
    path.write_text(
        re.sub(r"(?m)^name = .*", f'name = "{MARKUP}"', path.read_text("utf-8"), count=1), "utf-8"
    )
    tab.go(address_of("explore", values={"product": path.name, "hef_mm": 150, "grade": "A4-70"}))
    expect(tab.field("diameter_mm").locator("select")).to_have_value("20")  # the product's only size
    tab.click("Pin to compare")
    tab.choose("product", "example")
    tab.click("Add layer")
    tab.click("Add layer")
    tab.choose("protection[1].material", "stone-wool").type("protection[1].falls_min", 42)
    tab.type("protection[1].thickness_mm", 400)
    expect(tab.field("protection[1].thickness_mm")).to_contain_text("from 0 to 300 mm")
    tab.type("protection[1].thickness_mm", 20).type("minutes", 40)
    expect(tab.page.locator(".sections figure").last).to_contain_text(MARKUP)
    expect(tab.page.locator(".sections svg").first).to_have_attribute("data-layers", "2")
    tab.shoot("explore-layers")
    tab.click("Unpin")
    tab.choose("fire", "parametric").type("fire_load_mj_m2", 5)
    expect(tab.field("fire_load_mj_m2")).to_contain_text("must be from 50 to 1000")
    tab.type("fire_load_mj_m2", 300).type("minutes", 180)
    expect(tab.page.locator(".sections svg")).to_have_attribute("data-layers", "1")
    expect(tab.page.locator(".warnings .shown")).to_contain_text("Over the whole fire, the least")
    tab.shoot("explore-cooling")
    assert tab.faults() == []

    shown = [figure(tab, name).inner_text() for name in ("bond", "steel")]
    tab.click("Command")
    first, second = (
        json.loads(
            subprocess.check_output([sys.executable, "-m", *shlex.split(line), "--json"], cwd=tab.folder)
        )
        for line in tab.page.locator(".command").inner_text().splitlines()
    )
    assert shown == [down(first["results"][0]["n0_rk_p_fi_kn"]), down(second["rows"][0]["n_rk_s_fi_kn"])]


def test_a_heated_edge_shows_its_hottest_side(tab):
    keywords = {"diameter_mm": 8, "hef_mm": 80, "edge_mm": 70, "minutes": 30}
    tab.go(address_of("explore", values=keywords))
    one = bondfire.resistance(**ROD | keywords).results[0]
    expect(figure(tab, "bond")).to_have_text(down(one.n0_rk_p_fi_kn))
    expect(tab.page.locator("[data-figure=bond]")).to_contain_text(
        f"Hottest side {down(one.hottest_side_kn)} kN"
    )
    tab.shoot("explore-edge")
