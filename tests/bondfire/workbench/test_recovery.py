"""Reloads, second tabs, other programs, and killed processes. The Rebar screen stands for all."""

import psutil
import pytest
from playwright.sync_api import expect

import bondfire
from bondfire.reports.joint_wording import what_governs
from bondfire.workbench.state.values import _ONE_EDIT_S

pytestmark = pytest.mark.slow
ADDRESS, LENGTH = "/rebar?file=lap.toml", "bar.length_mm"
DIMMED = "() => getComputedStyle(document.querySelector('%s')).filter.includes('grayscale(1)')"


def entry(tab):
    return tab.field(LENGTH).locator("input[type=text]")


def shows_the_file(tab):
    """The current verdict is that of the file as it is on the disk."""
    governs = what_governs(bondfire.check(tab.folder / "lap.toml"))
    expect(tab.page.locator("[data-state=current] .verdict")).to_contain_text(governs)


def rewrite(tab, old, new):
    path = tab.folder / "lap.toml"
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


def test_tabs_reloads_and_other_programs_all_see_one_file(new_tab):
    first, second = new_tab(), new_tab()
    first.copy("lap.toml")
    first.go(ADDRESS)
    second.go(ADDRESS)
    first.type(LENGTH, "512,5")
    assert "length_mm = 512.5  # the lap" in (first.folder / "lap.toml").read_text("utf-8")
    expect(entry(first)).to_have_value("512,5")
    expect(entry(second)).to_have_value("512.5")
    shows_the_file(second)
    second.page.close()

    first.page.wait_for_timeout(1000 * _ONE_EDIT_S)  # a quicker edit would be undone with the last
    entry(first).fill("530")  # and reloaded before it is sent
    first.page.reload()
    expect(entry(first)).to_have_value("530")
    first.settle().page.keyboard.press("Control+z")
    expect(entry(first)).to_have_value("512.5")

    rewrite(first, "512.5", "300")
    expect(entry(first)).to_have_value("300")
    shows_the_file(first)

    rewrite(first, "= 300", "= 300,5")
    expect(first.page.locator(".banners")).to_contain_text("decimal comma")
    first.page.wait_for_function(DIMMED % ".verdict")
    first.type(LENGTH, 600)
    expect(first.page.locator(".banners")).to_contain_text("changed by another program as well")
    first.shoot("conflict")
    assert "300,5" in (first.folder / "lap.toml").read_text("utf-8")
    assert first.page.locator(".live[data-state=current]").count() == 0
    first.click("Keep my version")
    expect(first.page.locator(".saved")).to_have_text("Saved")
    assert first.toml("lap.toml")["bar"]["length_mm"] == 600
    shows_the_file(first)


def test_a_killed_worker_and_a_killed_server_lose_nothing(new_tab, serve):
    tab = new_tab(served := serve())
    tab.copy("lap.toml", "anchorage.toml")
    tab.go(ADDRESS)
    for worker in served.workers():  # while they are idle
        worker.kill()
        worker.wait()
    tab.type(LENGTH, 500)
    shows_the_file(tab)

    workers = served.workers()
    for worker in workers:  # so that the next run cannot end before it is killed
        worker.suspend()
    entry(tab).fill("510")
    expect(tab.page.locator(".status[data-state=running]").first).to_be_attached()
    tab.page.wait_for_function(DIMMED % ".verdict")
    for worker in workers:
        worker.kill()
    expect(tab.page.locator(".status[data-state=failed]")).to_contain_text("process ended")
    tab.shoot("worker-died")
    tab.click("Calculate again")
    shows_the_file(tab)

    workers = served.workers()
    served.process.kill()
    tab.page.wait_for_function(DIMMED % ".screen")
    tab.shoot("server-died")
    assert psutil.wait_procs(workers, timeout=60)[1] == []
    tab.page.close()  # or it would reload itself at any moment
    tab.served = serve("--port", str(served.port))
    assert tab.served.token != served.token
    again = new_tab(tab.served).go(ADDRESS)
    expect(entry(again)).to_have_value("510")
    shows_the_file(again)
