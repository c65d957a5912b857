"""Start: the two ways in, the examples, and the folder's files."""

from functools import partial

from bondfire.errors import InputError
from bondfire.workbench.screens.start.examples import EXAMPLES, Example, copy_example
from bondfire.workbench.screens.start.files import FileList
from bondfire.workbench.state.folder import TABLE_SUFFIXES
from bondfire.workbench.widgets.elements import Drop, Words, box, button, link, section
from bondfire.workbench.widgets.page import Page

# Each has its title, what it leads to, its steps, and its address.
_WAYS = (
    (
        "Assess a product",
        "From a sheet of heated pull-out tests to a dossier of fire tables, for an assessment body.",
        ("Product: fit the curve", "Benchmark: Annex A.2", "Study: tables and dossier"),
        "/product?new=1",
    ),
    (
        "Design a fastening",
        "From a table of loads to a report that verifies every failure mode, cold and in fire.",
        ("Fastening: draw, load and check", "What would pass?", "Project: the report"),
        "/fastening?new=1",
    ),
)


def build(page: Page) -> None:
    page.style("start.css")
    if page.folder.files():
        page.main.classes("in-use")
    page.on_files(lambda: page.main.classes("in-use"))
    with box("beside"):
        with box("welcome"):
            Words("Fire resistance of bonded fasteners, to EOTA TR 082", tag="h2")
            Words(f"Everything that you make is saved as you go, in {page.folder.root}.", "muted", "p")
        with box("ways"):
            for title, about, steps, address in _WAYS:
                with box("card way"):
                    Words(about, tag="p")
                    with box(tag="ol"):
                        for step in steps:
                            Words(step, tag="li")
                    link(title, address, "button primary")
        with box("", "p"):
            link("Explore one rod", page.bench.addresses.get("explore", "/explore"))
            Words(" to watch the heat move as you drag its depth. It needs no file.")
        _examples(page)
    with box("stack listing"):
        FileList(page)
        Drop("Add a file", (".toml", *TABLE_SUFFIXES), lambda _: page.files_changed(), several=True)


def _examples(page: Page) -> None:
    def copy(example: Example) -> None:
        try:
            page.go(example.screen, copy_example(example, page.folder))
        except InputError as error:
            refusal.set(str(error))

    with section("Examples to copy", "card"):
        with box("examples"):
            for example in EXAMPLES:
                button(example.title, partial(copy, example), aria_label=f"Copy the example {example.title}")
                Words(example.about)
        Words("Their products are illustrative. Take a real product's values from its ETA.", "muted", "p")
        refusal = Words("", "refusal", "p", role="alert")
