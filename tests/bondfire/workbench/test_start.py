"""The Start screen."""

import re

import pytest
from playwright.sync_api import expect

import bondfire
from bondfire.reports.check_wording import what_governs
from bondfire.workbench.screens.product.edits import blank
from bondfire.workbench.screens.start.examples import EXAMPLES, copy_example
from bondfire.workbench.state.folder import Folder

MARKUP = "<img src=x onerror=alert(1)>"


def test_each_example_brings_every_file_that_it_names(tmp_path):
    for number, example in enumerate(EXAMPLES):
        folder = Folder(tmp_path / str(number))
        path = folder.path(copy_example(example, folder))
        if example.screen == "project":
            assert all(one.governing for one in bondfire.project(path).fastenings)
        elif example.screen in ("fastening", "rebar"):
            assert bondfire.check(path, advise=False).governing


def test_an_example_never_replaces_or_borrows_a_file_of_the_users(tmp_path):
    (tmp_path / "datasheet.toml").write_text("name = 'Mine'")
    bracket = next(example for example in EXAMPLES if example.title == "Bracket")
    assert copy_example(bracket, Folder(tmp_path)) == "example/bracket.toml"
    assert (tmp_path / "datasheet.toml").read_text() == "name = 'Mine'"
    assert (tmp_path / "example" / "datasheet.toml").is_file()


@pytest.mark.slow
def test_from_an_empty_folder_to_a_list_of_states(tab):
    tab.go("/").shoot("start-empty")
    assert "token" not in tab.page.url
    expect(tab.page.get_by_role("link", name="Assess a product")).to_be_visible()
    assert tab.faults() == [] and list(tab.folder.iterdir()) == []
    tab.click("Copy the example Lap")
    tab.page.wait_for_url(re.compile(r"/rebar\?file=lap.toml"))

    tab.copy("worked.toml", "worked-mortar.toml", "beam.toml", "study.toml", "pullout_tests.csv")
    (tab.folder / "odd.toml").write_text(f'name = "{MARKUP}"\n[fastener]\ndiameter_mm = "{MARKUP}"\n')
    (tab.folder / "begun.toml").write_text(blank("mortar", "Begun"))
    (tab.folder / "orphan.toml").write_text('product = "gone.toml"\ndiameter_mm = 12\n')
    tab.go("/")

    def row(name):
        return tab.page.locator(f'[data-file="{name}"]')

    expect(row("worked.toml")).to_contain_text(
        f"Passes{what_governs(bondfire.check(tab.folder / 'worked.toml'))}"
    )
    expect(row("beam.toml")).to_contain_text("No loads yet")
    expect(row("odd.toml").locator(".refusal")).to_contain_text(f"fastener.diameter_mm = '{MARKUP}'")
    expect(row("begun.toml")).to_contain_text("Still needed: The curve")
    expect(row("orphan.toml").locator(".refusal")).to_contain_text("gone.toml: no such file")
    tab.shoot("start-files")
    assert tab.faults() == []

    # The case is untouched, but its product is now weaker.
    mortar = tab.folder / "worked-mortar.toml"
    mortar.write_text(mortar.read_text("utf-8").replace("M20 = 9.5", "M20 = 2"), "utf-8")
    expect(row("worked.toml")).to_contain_text("Fails")


@pytest.mark.slow
def test_each_dropped_file_is_kept_or_refused(tab):
    (tab.folder / "a.csv").write_text("mine")
    sent = {"a.csv": b"theirs", "empty.csv": b"", "b.toml": b"diameter_mm = 8"}
    files = [{"name": name, "mimeType": "text/plain", "buffer": content} for name, content in sent.items()]
    tab.go("/").page.get_by_label("Add a file").set_input_files(files)
    expect(tab.page.locator('[data-file="b.toml"]')).to_be_visible()
    expect(tab.page.locator(".drop")).to_contain_text("a.csv is kept as a-2.csv")
    expect(tab.page.locator(".drop .refusal")).to_contain_text("empty.csv: the file is empty")
    assert (tab.folder / "a.csv").read_text() == "mine"
