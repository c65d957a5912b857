"""The workbench does what the tutorials say, and shows the labels and figures that they quote.

To make their pictures anew: ./run python tests/bondfire/workbench/test_tutorials.py
"""

import io
import os
import re
import sys
from pathlib import Path

import pytest
from PIL import Image
from playwright.sync_api import expect

ROOT = Path(__file__).parents[3]
pytestmark = pytest.mark.slow


class Reader:
    """Follows one tutorial in a tab, and keeps all the text that came on the screen."""

    def __init__(self, tab, tutorial):
        self.tab, self.page, self._seen = tab, tab.page, ""
        self._text = " ".join((ROOT / "docs" / "tutorials" / f"{tutorial}.md").read_text("utf-8").split())

    def look(self):
        self._seen += " ".join(self.tab.settle().page.locator("body").inner_text().split())

    def click(self, name, role="button"):
        target = self.page.get_by_role(role, name=name, exact=True).first
        expect(target).to_be_enabled()
        self.look()
        self._seen += name  # a form's own button has no text
        target.click()
        self.tab.answered()

    def follow(self, link):
        with self.page.expect_navigation():
            self.click(link, "link")
        self.look()

    def create(self, name):
        self.tab.dialog.get_by_label("Name").fill(name)
        self.click("Create")
        self.page.wait_for_url("**file=*")
        self.look()

    def pick(self, label, example):
        self.page.get_by_label(label, exact=True).set_input_files(ROOT / "examples" / example)

    def picture(self, name):
        self.look()
        if folder := os.environ.get("BONDFIRE_PICTURES"):
            self.page.mouse.move(0, 0)
            self.page.wait_for_timeout(1200)  # for the charts to come to rest
            whole = Image.open(io.BytesIO(self.page.screenshot())).convert("RGB")
            few = whole.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE)
            few.save(Path(folder, f"{name}.png"), optimize=True)

    def quotes(self, *texts):
        assert [text for text in texts if text not in self._text] == []

    def found_every_label(self):
        """A tutorial sets labels in bold. A bold sentence is none."""
        self.look()
        labels = re.findall(r"\*\*(.+?)\*\*", self._text)
        assert [one for one in labels if not one.endswith(".") and one not in self._seen] == []


@pytest.fixture
def tab(new_tab, serve):
    return new_tab(serve(name="my-work")).go("/")


def test_a_first_resistance(tab):
    def figure(name):
        return tab.settle().page.locator(f"[data-figure={name}] .value").inner_text()

    reader = Reader(tab, "first-resistance")
    reader.follow("Explore one rod")
    reader.picture("workbench")
    tab.type("hef_mm", 110).type("minutes", 60)
    tab.page.locator("summary", has_text="Bond").first.click()
    tab.type("alpha_sus", 1)
    reader.quotes(f"{figure('left')} mm of bond are left, and they carry {figure('bond')} kN")
    reader.click("Pin to compare")
    expect(tab.page.get_by_role("button", name="Unpin")).to_be_visible()
    tab.type("hef_mm", 120)
    reader.picture("first-resistance")
    reader.quotes(f"the bond to {figure('bond')} kN", f"steel carries {figure('steel')} kN")
    reader.found_every_label()


def test_a_product(tab):
    page, reader = tab.page, Reader(tab, "product")
    reader.follow("Assess a product")
    reader.pick("Choose a test sheet", "pullout_tests.csv")
    reader.click("Fit these tests")
    reader.create("Mortar A")
    expect(page.get_by_text("Test 1 is suspect")).to_be_visible()
    reader.click("1")
    page.get_by_label("Reason").fill("alone at 320 °C")
    reader.click("Leave it out")
    expect(page.get_by_text("Test 10 is suspect")).to_be_visible()
    tab.settle().type("reference_mpa", 10)
    reader.picture("product-fit")
    reader.click("Bond")
    tab.field("bond").get_by_label("Cracked C20/25 τRk,cr").first.fill("8")
    expect(page.locator("[data-purpose=dossier]")).to_contain_text("Ready")

    reader.follow("Benchmark")
    expect(page.locator(".verdict")).to_contain_text("Mortar A")
    reader.picture("product-benchmark")

    reader.click("Start a study with the margin")
    reader.click("Create the study")
    page.wait_for_url("**file=*")
    tab.settle().type("diameter_mm", "10, 12, 16").type("hef_mm", "100:200:20").type("grade", "8.8")
    expect(tab.field("margin_k").locator("input[type=text]")).to_have_value("auto")
    tab.choose("map.time", 60)
    reader.picture("product-study")
    reader.click("Dossier")
    expect(page.get_by_role("button", name="Write the dossier")).to_be_enabled()  # test_study.py writes one
    reader.found_every_label()


def test_a_fastening(tab):
    page, reader = tab.page, Reader(tab, "fastening")
    verdict = page.locator("[data-state=current] .verdict")
    reader.pick("Add a file", "datasheet.toml")
    expect(page.get_by_role("link", name="datasheet.toml")).to_be_visible()
    reader.follow("Design a fastening")
    reader.click("New in a wall")
    reader.create("Canopy")
    tab.choose("product", "datasheet.toml")
    tab.type("fastener.diameter_mm", 10).type("fastener.hef_mm", 90).type("minutes", 90)

    reader.pick("Import a table", "bracket-reactions.csv")
    reader.click("Next")
    answers = {"reactions": True, "first_axis": "x", "second_axis": "-z", "third_axis": "y"}
    for key, value in (answers | {"situations.ULS": "ambient", "situations.SLS": "skip"}).items():
        tab.choose(key, value)
    reader.click("Use these loads")
    expect(verdict).to_contain_text("Governing: Fire, 90 min of fire, pull-out")
    expect(verdict).to_contain_text("Ambient temperature: passes. Fire: fails")
    reader.picture("fastening-fails")

    reader.click("What would pass?")
    expect(page.get_by_role("button", name="Apply no. 2", exact=True)).to_be_visible()
    expect(tab.dialog).to_contain_text("Option 1:")
    expect(tab.dialog).not_to_contain_text("Option 2:")
    reader.picture("fastening-options")
    reader.click("Apply no. 2")
    expect(verdict).to_contain_text("Passes")
    rods = tab.toml("Canopy.toml")["fastener"]
    reader.quotes(f"M{rods['diameter_mm']:g} at {rods['hef_mm']:g} mm has no such warning")
    reader.click("Write the report")
    expect(page.get_by_role("link", name="Open the PDF file")).to_be_visible()
    reader.found_every_label()


if __name__ == "__main__":
    os.environ["BONDFIRE_PICTURES"] = str(ROOT / "docs" / "images")
    sys.exit(pytest.main([__file__, "-n0", "-m", "slow", *sys.argv[1:]]))
