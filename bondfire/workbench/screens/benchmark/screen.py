"""Benchmark: its two parts share the product. All their inputs stand in the address."""

from functools import partial

from bondfire.workbench.screens.benchmark.annex import AnnexPart
from bondfire.workbench.screens.benchmark.earlier import earlier_test
from bondfire.workbench.screens.benchmark.furnace import FurnacePart
from bondfire.workbench.widgets.elements import box, button
from bondfire.workbench.widgets.page import Page

_TABS = {"annex": "Table A.1", "furnace": "Furnace test"}


def build(page: Page) -> None:
    page.style("benchmark.css")
    latest = max(page.folder.files("mortar"), key=lambda one: one.stamp or (0,), default=None)
    earlier = earlier_test(page)
    values = page.remember({"product": latest and latest.name})
    if earlier and values.content.keys() <= {"product"}:  # a link from Product must not cost the sensors
        values.edit({(key,): value for key, value in earlier.items()}, new_step=False)
    tab = "furnace" if values.get("tab") == "furnace" else "annex"

    def open_tab(name: str) -> None:
        page.go("benchmark", values=values.content | {"tab": name})

    inputs, results = page.columns()
    page.main.classes(tab)
    with inputs, box("tabs", role="group", aria_label="What the model is set against"):
        for name, title in _TABS.items():
            button(title, partial(open_tab, name), aria_pressed=name == tab)
    (FurnacePart if tab == "furnace" else AnnexPart)(page, values, inputs, results)
