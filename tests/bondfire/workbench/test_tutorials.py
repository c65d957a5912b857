"""The workbench does what the tutorials say, and shows the figures that they quote.

To make their pictures anew: ./run python tests/bondfire/workbench/test_tutorials.py
"""

import io
import os
import sys
from pathlib import Path

import pytest
from PIL import Image
from playwright.sync_api import expect

ROOT = Path(__file__).parents[3]
pytestmark = pytest.mark.slow


@pytest.fixture
def tab(new_tab, serve):
    return new_tab(serve(name="my-work")).go("/")


def picture(tab, name):
    if folder := os.environ.get("BONDFIRE_PICTURES"):
        tab.settle().page.mouse.move(0, 0)
        tab.page.wait_for_timeout(1200)  # for the charts to come to rest
        whole = Image.open(io.BytesIO(tab.page.screenshot())).convert("RGB")
        few = whole.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE)
        few.save(Path(folder, f"{name}.png"), optimize=True)


def follow(tab, link):
    tab.page.get_by_role("link", name=link, exact=True).first.click()
    tab.page.wait_for_load_state()
    tab.settle()


def quoted(tutorial, *texts):
    """What the screen shows must stand in the tutorial."""
    page = " ".join((ROOT / "docs" / "tutorials" / f"{tutorial}.md").read_text("utf-8").split())
    assert [text for text in texts if text not in page] == []


def test_a_first_resistance(tab):
    def figure(name):
        return tab.settle().page.locator(f"[data-figure={name}] .value").inner_text()

    follow(tab, "Explore one rod")
    picture(tab, "workbench")
    tab.type("hef_mm", 110).type("minutes", 60)
    tab.page.locator("summary", has_text="Bond").first.click()
    tab.type("alpha_sus", 1)
    quoted("first-resistance", f"{figure('left')} mm of bond are left, and they carry {figure('bond')} kN")
    tab.click("Pin to compare")
    expect(tab.page.get_by_role("button", name="Unpin")).to_be_visible()
    tab.type("hef_mm", 120)
    picture(tab, "first-resistance")
    quoted("first-resistance", f"the bond to {figure('bond')} kN", f"steel carries {figure('steel')} kN")


if __name__ == "__main__":
    os.environ["BONDFIRE_PICTURES"] = str(ROOT / "docs" / "images")
    sys.exit(pytest.main([__file__, "-n0", "-m", "slow", *sys.argv[1:]]))
