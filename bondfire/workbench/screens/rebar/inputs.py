"""The keys of a rebar case, as fields."""

from typing import Any

from bondfire.inputs.rebar_case import RebarCase
from bondfire.reports.text import sym
from bondfire.workbench.screens.fastening.table import TableInUse, table_chooser
from bondfire.workbench.screens.rebar.templates import BEAM
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.widgets.elements import Words, fold, section
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.page import Page
from bondfire.workbench.widgets.protection import ProtectionEditor


def joint_fields(page: Page, file: OpenFile) -> Form:
    form = Form(page, file, RebarCase)
    with section("Joint"):
        form.field("name")
        form.field(
            "kind", choices={"lap": "Lap of two slabs", "anchorage": "Beam in a wall"}, also=_tables_for
        )
        form.file("product", "rebar")
        form.field("minutes", label="Times of fire")
    with section("Bars"):
        form.field("bar.diameter_mm", label="Diameter Ø")
        length = form.field("bar.length_mm", step=10, slider=(100, 1200))
        form.field("bar.cover_mm", label="Cover c", step=5, slider=(20, 200))
        form.field("bar.count", label="Number", step=1)
        form.field("bar.spacing_mm", step=10)
    with section("Existing member"):
        form.field("member.concrete")
        form.field("member.thickness_mm", step=10)
        form.field("member.edge_cover_mm", label="Cover at the edge", step=10)
    with section("Existing bars") as lap:
        form.field("lap.end_cover_mm", label=sym("End cover c_1"))
        form.field("lap.clear_distance_mm")
        form.field("lap.lapped_percent", label="Share lapped")
    with section("New beam") as beam:
        form.rest("beam")
    with fold("Protection", is_open=bool(file.get("protection"))):
        ProtectionEditor(form)
    with fold("Steel, bond and drilling"):
        form.field("bar.fyk_mpa", label=sym("Yield strength f_yk"))
        form.field("bar.steel", label="Steel in fire")
        form.field("bar.bond", label="Bond conditions")
        form.field("bar.alpha_235", label="α₂·α₃·α₅")
        form.rest("bar")
    with fold("Factors, readings and heat model"):
        form.field("factors.gamma_s", label=sym("γ_s"))
        form.field("factors.gamma_m_fi", label=sym("γ_M,fi"))
        form.field("readings.min_spacing_mm", label="Least spacing")
        # Left out, it follows the product, which a box to tick could not show.
        answers = {True: "yes", False: "no"}
        form.field("readings.compression_assessed", kind="choice", choices=answers, default="as the product")
        form.rest("thermal")

    def follow() -> None:
        is_lap = file.get("kind") != "anchorage"
        lap.set_visibility(is_lap or bool(file.get("lap")))
        beam.set_visibility(not is_lap or bool(file.get("beam")))
        length.change(label=sym("Lap length l_0" if is_lap else "Bonded length l_v"))

    follow()
    page.watch(file, follow)
    return form


def load_fields(form: Form, file: OpenFile) -> None:
    """The force in one bar for each load, typed, pasted, or read from a table."""
    with section("Loads", "card"):
        TableInUse(form.page, file)
        form.grid(
            "load",
            "Loads",
            {"name": {}, "situation": {"default": "any time"}, "n_kn": {"label": "N in one bar"}},
        )
        table_chooser(form.page, file)
        Words("Tension is positive. You can paste rows from a spreadsheet.", "muted", "p")


def _tables_for(kind: Any) -> dict[str, Any]:
    """A joint must not have the other kind's table."""
    return {"lap": None, "beam": BEAM} if kind == "anchorage" else {"beam": None}
