"""Input that comes before the server has answered the last. None of it may be lost."""

from contextlib import contextmanager, suppress

import psutil
import pytest
from playwright.sync_api import expect

import bondfire
from bondfire.workbench.screens.fastening.templates import new_case
from bondfire.workbench.state.values import Values
from meshes.layers import MAX_LAYERS

pytestmark = pytest.mark.slow


@contextmanager
def no_run_ends(tab):
    """Every worker stands still. The pool may start another, so a test must not rely on a run's lasting."""
    workers = tab.settle().served.workers()
    for worker in workers:
        worker.suspend()
    try:
        yield
        tab.answered()
    finally:
        for worker in workers:
            with suppress(psutil.NoSuchProcess):  # one that ignores a cancel is killed
                worker.resume()


@pytest.fixture
def path(tab):
    """A case with a table of loads, whose columns are being confirmed."""
    tab.copy("datasheet.toml")
    case, how = Values(new_case("a", "slab", "datasheet.toml")), {"columns": {"n_kn": "Axial [kN]"}}
    case.edit({"load": None, "loads": "t.csv", "load_table": how | {"reactions": False}})
    (path := tab.folder / "a.toml").write_text(case.text)
    (tab.folder / "t.csv").write_text("Name,Situation,Axial\nA,ambient,900\n")
    tab.go("/fastening").click("Change…")
    return path


def test_a_click_that_ends_an_edit_counts_and_takes_that_edit(tab, path):
    with no_run_ends(tab):
        tab.dialog.get_by_label("Unit of Axial").fill("N")
        tab.click("Next")
    expect(tab.page.get_by_role("region", name="Loads as read")).to_contain_text("0.9")
    with no_run_ends(tab):
        tab.dialog.locator("[data-key=alpha_sus] input").fill("0,5")
        tab.click("Use these loads")
    expect(tab.dialog).to_have_count(0)
    assert [(one.n_kn, one.alpha_sus) for one in bondfire.load_case(path).load] == [(0.9, 0.5)]


def test_a_click_that_ends_a_bad_edit_stores_nothing(tab, path):
    before = path.read_text()
    tab.click("Next")
    entry = tab.dialog.locator("[data-key=alpha_sus] input")
    with no_run_ends(tab):
        entry.fill("5")
        tab.click("Use these loads")
    expect(tab.page.get_by_role("button", name="Use these loads")).to_be_disabled()
    entry.fill("0,5")  # the click is spent
    expect(tab.page.get_by_role("button", name="Use these loads")).to_be_enabled()
    assert tab.settle().dialog.count() == 1 and path.read_text() == before


def test_each_click_adds_a_layer_up_to_the_most(tab):
    add = tab.go("/explore").page.get_by_role("button", name="Add layer")
    add.evaluate("(button, clicks) => { while (clicks--) button.click(); }", MAX_LAYERS + 1)
    assert tab.answered().page.locator(".layer").count() == MAX_LAYERS
    expect(add).to_be_disabled()


def test_a_later_edit_drops_a_click_that_waits(tab, path):
    before = path.read_text()
    tab.click("Next")
    with no_run_ends(tab):
        # In one turn of the browser, so that no run can end between them.
        tab.dialog.evaluate(
            """(dialog) => {
                const entry = dialog.querySelector("[data-key=alpha_sus] input");
                const type = (text) => {
                    entry.value = text;
                    for (const name of ["input", "blur"]) entry.dispatchEvent(new Event(name));
                };
                type("0,5");
                dialog.querySelector(".foot .primary").click();
                type("0,");
            }"""
        )
    assert tab.settle().dialog.count() == 1 and path.read_text() == before


def test_a_test_stays_out_when_the_columns_are_checked_with_no_fit_shown(tab):
    tab.copy("pullout_tests.csv")
    choice = {"exclude": {1: "Alone"}, "reference_mpa": 10, "tau_rk_cr_mpa": 8}
    bondfire.fit(tab.folder / "pullout_tests.csv", out=tab.folder / "own.toml", **choice)
    tab.go("/product").type("reference_mpa", 11)
    with no_run_ends(tab):
        tab.click("Undo")
        tab.page.locator(".inputs .busy button").first.dispatch_event("click")  # Cancel
    tab.click("Check the columns").click("Fit these tests").settle()
    assert tab.toml("own.toml")["fit"]["reasons"] == {"1": "Alone"}
