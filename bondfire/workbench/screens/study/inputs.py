"""The keys of a study file as fields."""

from collections.abc import Iterable
from typing import Any

from bondfire.inputs.fires import NAMED_FIRES, split_fires
from bondfire.inputs.option import declared
from bondfire.inputs.options import HeatOptions
from bondfire.inputs.products.bond import CHOICES
from bondfire.inputs.study import Study
from bondfire.reports.text import Text, sym
from bondfire.workbench.screens.study.cells import StudyCells
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.folder import relative
from bondfire.workbench.widgets.elements import Words, fold, section
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.inputs import FieldInput
from bondfire.workbench.widgets.page import Page
from bondfire.workbench.widgets.protection import ProtectionEditor
from resistance.grades import GRADES

LABELS: dict[str, Text] = {
    "product": "Product",
    "diameter_mm": "Diameter d",
    "hef_mm": sym("Depth h_ef"),
    "minutes": "Time of fire",
    "grade": "Steel grade",
    "steel": "Metal of the rod",
    "steel_method": "Method for steel",
    "element": "Excluded element",
    "alpha_sus": sym("Sustained share α_sus"),
    "margin_k": "Safety margin",
    "temperature_range": "Temperature range",
    "drilling": "Drilling method",
    "hole_condition": "State of the hole",
    "working_life": "Working life",
    "fire": "Fire curve",
    "fire_column": "Column of a record",
    "convection_w_m2k": sym("Convection α_c"),
    "protection": "Protection",
    "thickness_mm": "Member thickness h",
    "edge_mm": "Heated edge at c",
    "exposed_mm": "Rod in the fire",
    "conductivity": "Conductivity λ",
    "moisture_percent": "Moisture u",
    "density_kg_m3": "Density ρ",
    "density_falls": "Density falls as it dries",
    "segment_mm": "Segment Δx",
    "accuracy": "Accuracy",
}
WEAKEST = "weakest"


def suggestions(names: Iterable[Any]) -> dict[str, str]:
    return {(text := name if isinstance(name, str) else f"{name:g}"): text for name in names}


def study_inputs(page: Page, file: OpenFile, cells: StudyCells) -> None:
    form, fields = Form(page, file, Study), {}

    def field(key: str, **spec: Any) -> FieldInput:
        fields[key] = form.field(key, label=LABELS[key], **spec)
        return fields[key]

    def ticks(key: str) -> None:
        accepts = declared(HeatOptions)[key].accepts
        assert isinstance(accepts, tuple)
        field(key, kind="several", choices=suggestions(accepts))

    def products() -> dict[str, str]:
        """With any that the file names in another way, so that none is hidden."""
        named = file.get("product", [])
        return suggestions(map(str, named if isinstance(named, list) else [named])) | form.files(("mortar",))

    def fires() -> dict[str, str]:
        return suggestions(
            [*NAMED_FIRES, *(relative(one.name, to=file.name) for one in page.folder.files("table"))]
        )

    def offer() -> None:
        if layout := cells.layout:
            for key in CHOICES:
                fields[key].change(choices=suggestions(layout.offered.get(key, ())))
            fields["grade"].change(
                choices=suggestions([*layout.offered["grade"], *(one.name for one in GRADES)])
            )

    with section("Cells"):
        field("product", kind="several", choices=products())
        field("diameter_mm", default="such as 8, 10, 12")
        field("hef_mm", default="every 10 mm")
        field("minutes", unit="min")
        field("grade", kind="words", default="none: bond alone")
        Words("A list is 8, 10, 12, or 60:200:10 from 60 to 200 in steps of 10.", "muted hint", "p")
    with section("Bond"):
        field("alpha_sus", default="no reduction")
        field("margin_k", kind="number", choices=suggestions(["auto"]))
        for key in CHOICES:
            field(key, default=WEAKEST)
    with section("Fire and member"):
        # A parametric fire has commas of its own.
        field(
            "fire",
            kind="words",
            choices=fires(),
            also=lambda words: {"fire": words and split_fires(",".join(words))},
        )
        field("thickness_mm", default="least, or 2.5·hef")
        field("edge_mm", default="none")
    with fold("Protection", is_open=bool(file.get("protection"))):
        ProtectionEditor(form)
    with fold("Concrete"):
        ticks("conductivity")
        for key in ("moisture_percent", "density_kg_m3", "density_falls"):
            field(key)
    with fold("Steel"):
        ticks("steel")
        for key in ("steel_method", "element", "exposed_mm"):
            field(key)
    with fold("Model"):
        field("fire_column", kind="words")
        for key in ("convection_w_m2k", "segment_mm", "accuracy"):
            field(key)
        form.rest(but=["protection"])
    cells.on_layout.append(offer)
    page.watch(file, lambda: fields["product"].change(choices=products()))
    page.on_files(lambda: fields["product"].change(choices=products()))
    page.on_files(lambda: fields["fire"].change(choices=fires()))
