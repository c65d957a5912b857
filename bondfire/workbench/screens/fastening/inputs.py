"""The keys of a case, as fields."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

from bondfire.inputs.case import Case
from bondfire.inputs.fires import NAMED_FIRES
from bondfire.inputs.products.bond import CHOICES
from bondfire.reports.check_wording import capital
from bondfire.reports.keys import SIDES, STEEL_METHODS
from bondfire.reports.text import Text, sym
from bondfire.workbench.jobs.job import call
from bondfire.workbench.screens.fastening.geometry import WITH_SHEAR, rod_changes, rod_records
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.folder import named_by
from bondfire.workbench.state.specs import keys_of
from bondfire.workbench.state.values import Values
from bondfire.workbench.tasks.fastening import product_choices
from bondfire.workbench.widgets.elements import Words, box, fold, link, section
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page, address_of
from bondfire.workbench.widgets.protection import ProtectionEditor
from resistance.en1992_4.layout import EDGES
from resistance.grades import GRADES

_READINGS = {
    "gamma_inst_in_fire": "γ_inst in fire",
    "psi_m_in_fire": "ψ_M,N in fire",
    "psi_sus_in_eq_7_7": "ψ_sus,fire in Eq. (7.7)",
    "narrow_hef_in_fire_factor": "h′_ef in the cone's factor for fire",
    "back_face_is_edge": "A heated back face is an edge",
    "every_row_at_edge": "Every row is checked at an edge",
    "e_v_along_row": "e_V along the row",
    "torsion_factor_at_edge": "Factor for torsion at an edge",
    "virtual_edges_in_psi_s": "Virtual edges in ψ_s",
    "narrow_spacing": "s_max in a narrow member",
    "psi_h_sp_by_thickness": "ψ_h,sp starts from h_min",
    "k7_by_grade": "k_7 by the steel's grade",
    "psi_sus_in_eq_8": "ψ_sus in a screw's Eq. (8)",
    "negative_psi_sus": "A screw's ψ_sus may be negative",
}


def case_fields(page: Page, file: OpenFile) -> Form:
    form = Form(page, file, Case)
    with section("Fastening"):
        form.field("name")
        form.file("product", "mortar", "screw", required=True)
        _product_links(page, file)
    _fasteners(form, file)
    _member(form)
    _fire(form)
    _plate(form)
    with _fold(file, "Protection", "protection"):
        ProtectionEditor(form)
    with fold("Partial factors", is_open=bool(file.get("factors"))):
        form.field("factors.set", label="National set")
        form.rest("factors")
    _judgement(form)
    with _fold(file, "Readings of the standards", "readings"):
        text = "The defaults are cautious, and the check warns if another reading changes its verdict."
        Words(f"{text} The report names any that you change.", "muted", "p")
        for name in keys_of(Case, "readings"):
            form.field(("readings", name), **_label(sym(_READINGS[name]) if name in _READINGS else None))
    with fold("Heat model"):
        form.field("thermal.convection_w_m2k", label=sym("Convection α_c"))
        form.field("thermal.margin_k", label="Safety margin")
        form.field("fastener.steel", label="Metal of the rods", default="the grade's")
        form.field("fastener.exposed_mm", label="Length of rod in the fire")
        form.file("member.mesh", "mesh", label="Own mesh", default="none")
        form.rest("thermal")
    with _fold(file, "Thermocouples of a furnace test", "sensor"):
        columns: dict[str, dict[str, Any]] = {"name": {}, "depth_mm": {}, "radius_mm": {}}
        form.grid("sensor", "Thermocouples", columns | {"position_mm": {"label": "x, y"}, "fastener": {}})
    return form


def _product_links(page: Page, file: OpenFile) -> None:
    def follow() -> None:
        name = named_by(file.name, str(file.get("product", "")))
        own.props["href"] = address_of("product", name)
        own.set_visibility(any(one.name == name for one in page.folder.files("mortar", "screw")))

    with box("row ends"):
        own = link("Open it", "/product", aria_label="Open the product")
        link("Enter a product from its ETA", "/product?new=1")
    page.watch(file, follow)
    follow()


def _label(label: Text | None) -> dict[str, Any]:
    return {"label": label} if label else {}


def _fold(file: Values, title: str, *keys: str) -> Any:
    """Open if the file has one of these keys."""
    return fold(title, is_open=any(file.get(key) for key in keys))


def _fasteners(form: Form, file: OpenFile) -> None:
    with section("Fasteners"):
        form.field("fastener.diameter_mm", label="Diameter d", kind="number", unit="mm", step=2)
        depth = form.field("fastener.hef_mm", label=sym("Embedment h_ef"), step=5, slider=(40, 400))
        offered = {"grade": form.field("fastener.grade", label="Steel grade", kind="choice", default="none")}
        with fold("Positions and slots", "inner"):
            length = {"kind": "number", "unit": "mm", "default": None, "help": "From the plate's centre."}
            slot = {"kind": "choice", "unit": "", "default": "none", "label": "Slot along"}
            slot |= {"help": "x or y, or shear for the axis of the loads' shear."}
            columns: dict[str, dict[str, Any]] = {name: length | {"label": name} for name in "xy"}
            columns["slot"] = slot | {"choices": {axis: axis for axis in ("x", "y", WITH_SHEAR)}}
            form.grid(
                "fastener.positions_mm",
                "Positions",
                columns,
                read=partial(rod_records, file),
                write=rod_changes,
                locate=_rod_of,
            )
        with fold("Installation and steel", "inner"):
            for kind in CHOICES:
                offered[kind] = form.field(("fastener", kind), default="the weakest")
            offered["working_life"].change(unit="years")
            form.field("fastener.hole_mm", label=sym("Drilled hole d_0"))
            methods = {name: capital(words.replace("_", " ")) for name, words in STEEL_METHODS.items()}
            methods |= {"temperature": "By its temperature", "annex-b": "By Annex B"}
            form.field("fastener.steel_method", label="Steel in fire", choices=methods, default="automatic")
            form.field("fastener.element")

    def offer(choices: Mapping[str, list[Any]]) -> None:
        for key, field in offered.items():
            names = choices.get(key) or [grade.name for grade in GRADES if key == "grade"]
            field.change(
                choices={name: f"{name:g}" if isinstance(name, float) else name for name in names},
                kind="choice" if names else field.spec.kind,
            )

    def follow() -> None:
        if isinstance(d_mm := file.get("fastener.diameter_mm"), int | float) and 0 < d_mm < 100:
            depth.slide_between(5 * (max(40, 4 * d_mm) // 5 + bool(4 * d_mm % 5 and d_mm > 10)), 20 * d_mm)

    offer({})
    Live(form.page, lambda: call(product_choices, str(file.get("product", "")), file.name), offer)
    form.page.watch(file, follow)
    follow()


def _rod_of(field: str) -> tuple[int, str] | None:
    found = re.fullmatch(r"fastener\.positions_mm\[(\d+)\](?:\[([01])\])?", field)
    return (int(found[1]), "xy"[int(found[2])] if found[2] else "") if found else None


def _member(form: Form) -> None:
    file, pairs = form.values, {}
    with section("Member"):
        form.field("member.concrete", required=True)
        form.field("member.thickness_mm", label="Thickness h", step=10, default="the least")
        for edge, side in SIDES.items():
            axis = "xy"[EDGES[edge][0]]
            pairs[edge] = (
                form.field(
                    f"member.edge_distances_mm.{edge}",
                    label=f"Edge distance at {side}",
                    step=5,
                    default="far",
                ),
                form.field(
                    f"member.edges_mm.{edge}", label=f"Edge at {side}: its {axis}", step=5, default="far"
                ),
            )
            pairs[edge][1].set_visibility(False)
        form.field("member.cracked", label="Cracked concrete")
        with fold("Reinforcement", "inner"):
            form.field("member.dense_reinforcement", label="Closely spaced bars")
            form.field("member.splitting_reinforcement", label="Splitting reinforcement")
            form.field("member.edge_reinforcement", label="Edge bar and stirrups")

    def follow() -> None:
        """An edge has the field of the form in which it is written, and keeps it while that is emptied."""
        for distance, coordinate in pairs.values():
            has_distance, has_coordinate = (file.get(one.key) is not None for one in (distance, coordinate))
            coordinate.set_visibility(has_coordinate or (coordinate.visible and not has_distance))
            distance.set_visibility(has_distance or not coordinate.visible)

    form.page.watch(file, follow)
    follow()


def _fire(form: Form) -> None:
    with section("Fire"):
        form.field("minutes", label="Times of fire", unit="min")
        form.field("thermal.fire", label="Fire curve", choices={name: name for name in NAMED_FIRES})
        form.field("member.exposed_front", label="On the fasteners' face")
        form.field("member.exposed_back", label="On the back face")
        form.field("member.exposed_edges", label="On the side faces", choices=SIDES)


def _plate(form: Form) -> None:
    gap = ("plate.stand_off_mm", "plate.grout_mm", "plate.lever_arm_mm")
    with section("Plate"):
        form.field("plate.size_mm", label="Sides along x, y", default="not given")
        form.field("plate.thickness_mm", label=sym("Thickness t_fix"), step=1, default="not given")
        with _fold(form.values, "Over a gap", *gap).classes("inner"):
            form.field("plate.stand_off_mm", label="Open gap")
            form.field("plate.grout_mm", label="Grout")
            form.field("plate.grout_mpa", label="Its strength")
            form.field("plate.nut_on_concrete", label="Nut on the concrete")
            form.field("plate.lever_arm_mm", label=sym("Or the lever arm l_a"))
            # Written as false, it would contradict a thickness of grout.
            form.field(
                "plate.grouted",
                label="On grout, with that arm",
                also=lambda on: {"plate.grouted": on or None},
            )
            form.field("plate.restrained", label="Cannot rotate")


def _judgement(form: Form) -> None:
    file = form.values

    def pruned(key: str, value: Any) -> dict[str, Any]:
        """A route that holds nothing is no longer asked for."""
        after = Values(file.text)
        after.edit({key: value})
        routes = after.get("judgement", {})
        empty = [name for name, one in routes.items() if not one] if isinstance(routes, dict) else []
        gone = ["judgement"] if len(empty) == len(routes) else [f"judgement.{name}" for name in empty]
        return {key: value} | dict.fromkeys(gone)

    def field(key: str, **spec: Any) -> None:
        form.field(f"judgement.{key}", also=partial(pruned, f"judgement.{key}"), **spec)

    with _fold(file, "Engineering judgement", "judgement"):
        text = "For concrete modes outside Annex D. Give a reason to use a route. None leads to a pass."
        Words(text, "muted", "p")
        field("equivalent_exposure.reason", label="Equivalent exposure: your reason", kind="prose")
        field("reduced_section.reason", label="Reduced section: your reason", kind="prose")
        field("reduced_section.isotherm_c", label="Its isotherm")
        Words("Tested resistances", tag="h3")
        columns: dict[str, dict[str, Any]] = {
            name: {} for name in ("mode", "edge", "minutes", "resistance_kn", "source", "reason")
        }
        columns["minutes"] = {"label": "Time", "unit": "min"}
        form.grid(
            "judgement.tested",
            "Tested resistances",
            columns,
            write=lambda records: pruned("judgement.tested", records or None),
        )
