"""The inputs of Explore. Their keys are the API's keywords."""

import asyncio
from typing import Any

from bondfire.inputs.option import declared
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions
from bondfire.inputs.products.bond import CHOICES
from bondfire.reports.keys import STEEL_METHODS
from bondfire.reports.text import Text, sym
from bondfire.workbench.jobs.job import call
from bondfire.workbench.state.values import Values
from bondfire.workbench.tasks.explore import RodChoices, rod_choices
from bondfire.workbench.widgets.elements import fold, section
from bondfire.workbench.widgets.fire import FireChooser
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.inputs import FieldInput
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page
from bondfire.workbench.widgets.protection import ProtectionEditor, as_layers

_NEEDED = {"product": "example", "diameter_mm": 12, "hef_mm": 150, "minutes": 60}
DEFAULTS: dict[str, Any] = _NEEDED | {"grade": "8.8"}
_SIZE = ("diameter_mm", "hef_mm")
_FOLDS = {"Bond": BondOptions, "Steel": SteelOptions, "Heat model": HeatOptions}
_LABELS: dict[str, Text] = {
    "alpha_sus": sym("Sustained share α_sus"),
    "segment_mm": "Segment Δx",
    "margin_k": "Safety margin",
    "fire_column": "The record's columns",
    "convection_w_m2k": sym("Convection α_c"),
    "steel": "Metal",
    "hole_mm": sym("Drilled hole d_0"),
    "density_falls": "Density falls as it dries",
}


def completed(values: Values) -> None:
    """What a link leaves out takes its default, and its layers become tables."""
    changes = {key: value for key, value in _NEEDED.items() if values.get(key) is None}
    if layers := as_layers(values.get("protection")):
        changes["protection"] = layers
    values.edit(changes)


class RodControls:
    def __init__(self, page: Page, values: Values) -> None:
        self._values, self._form = values, Form(page, values)
        self._offers = Live(page, lambda: call(rod_choices, values.get("product", "")), self._offer, values)
        self._fields: dict[str, FieldInput] = {}
        # Those that may move to suit the product. What a link states is refused instead.
        self._unchosen = {key for key in _SIZE if key not in page.query.get("values", "")}
        form, add = self._form, self._add
        with section("Fastener"):
            form.file("product", "mortar", required=True, also=self._with_product)
            size: dict[str, Any] = {"kind": "number", "unit": "mm", "required": True}
            add("diameter_mm", label="Diameter d", also=self._with_size, **size)
            add("hef_mm", label=sym("Embedment depth h_ef"), step=1, **size)
            add("grade", label="Steel grade", kind="choice", default="None: bond alone", also=_with_grade)
        with section("Member"):
            add("thickness_mm", label="Thickness h", step=10, default="automatic")
            add("edge_mm", label="Heated edge at c", step=10, default="none")
        with section("Fire"):
            FireChooser(page, values)
            add("minutes", label="Time shown", kind="number", unit="min", step=5, default=_NEEDED["minutes"])
        with section("Protection"):
            ProtectionEditor(form)
        for title, options in _FOLDS.items():
            rest = [
                name
                for name in declared(options)
                if name not in {*self._fields, "fire", "protection", "mesh"}
            ]
            with fold(title, is_open=any(values.get(name) is not None for name in rest)):
                for name in rest:
                    self._rare(name)

    def status(self) -> None:
        self._offers.status().classes("unseen")  # its faults are the main result's too

    def slide_between(self, low_mm: float, high_mm: float) -> None:
        self._fields["hef_mm"].slide_between(low_mm, high_mm)

    def _add(self, name: str, **parts: Any) -> None:
        self._fields[name] = self._form.field(name, **parts)

    def _rare(self, name: str) -> None:
        label: dict[str, Any] = {"label": _LABELS[name]} if name in _LABELS else {}
        if name.endswith("_table"):
            self._form.file(name, "table", default="the standard's")
        elif name == "steel_method":
            self._add(
                name, choices={key: str(words).replace("_", " ") for key, words in STEEL_METHODS.items()}
            )
        elif name == "margin_k":
            self._add(name, kind="number", choices={"auto": "auto"}, **label)
        else:
            self._add(name, **label)

    def _offer(self, offers: RodChoices | None) -> None:
        if offers is None:
            return
        sizes = {int(mm) if mm.is_integer() else mm: f"{mm:g} mm" for mm in map(float, offers.depths_mm)}
        self._fields["diameter_mm"].change(kind="choice" if offers.lists_sizes else "number", choices=sizes)
        self._fields["grade"].change(choices={name: name for name in offers.grades})
        for kind in CHOICES:
            names = (
                f"{one:g}" if isinstance(one, float) else str(one) for one in offers.conditions.get(kind, ())
            )
            self._fields[kind].change(kind="choice", choices={name: name for name in names})
        size_mm = self._values.get("diameter_mm")
        if self._unchosen and sizes and isinstance(size_mm, int | float):
            # A product that was just chosen starts at its nearest size, and not with a refusal.
            if offers.lists_sizes and "diameter_mm" in self._unchosen:
                size_mm = min(sizes, key=lambda one: abs(one - size_mm))
            depth = self._within(offers, size_mm) if "hef_mm" in self._unchosen else {}
            changes, self._unchosen = {"diameter_mm": size_mm, **depth}, set()
            asyncio.get_running_loop().call_soon(self._values.edit, changes)

    def _with_product(self, _: Any) -> dict[str, None]:
        self._unchosen = set(_SIZE)
        return dict.fromkeys(CHOICES)

    def _with_size(self, size_mm: Any) -> dict[str, float]:
        return self._within(self._offers.value, size_mm)

    def _within(self, offers: RodChoices | None, size_mm: Any) -> dict[str, float]:
        """The depth nearest to the present one that this size can have."""
        hef_mm = self._values.get("hef_mm")
        if not (offers and size_mm in offers.depths_mm and isinstance(hef_mm, int | float)):
            return {}
        low_mm, high_mm = offers.depths_mm[size_mm]
        self.slide_between(low_mm, high_mm)
        return {"hef_mm": min(high_mm, max(low_mm, hef_mm))}


def _with_grade(grade: Any) -> dict[str, None]:
    return {"steel": None} if grade else dict.fromkeys(("steel_method", "element"))
