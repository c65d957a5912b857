"""The dimensioned plan and sections, in which the fastening is edited."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from nicegui import ui

from bondfire.errors import InputError
from bondfire.inputs.case.fastener import MAX_FASTENERS
from bondfire.inputs.fields import Within
from bondfire.inputs.parts.loads import Load
from bondfire.reports.keys import SIDES
from bondfire.reports.plots.drawn.shape import FasteningShape
from bondfire.reports.plots.drawn.views import ViewScale, draw_plan, draw_section
from bondfire.reports.text import figure
from bondfire.workbench.screens.fastening import geometry
from bondfire.workbench.screens.fastening.svg import SvgPens
from bondfire.workbench.state.typed import number_of
from bondfire.workbench.state.values import Values
from bondfire.workbench.tasks.fastening import CheckSummary
from bondfire.workbench.widgets.elements import Words, box, button, dialog
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.page import Page
from resistance.en1992_4.layout import EDGES, Box

_PX_A_MM = 4.5  # of the paper, at which its figures are as large as the page's small text
_WIDE_MM = 160  # from which there is room for both sections
_FIGURES = {"c": "Edge distance", "s": "Spacing", "plate": "Plate", "hef": "Depth", "h": "Thickness"}
_ARROWS = "Drag, or use the arrow keys."


class SketchSheet(ui.element, component="sketch.js"):
    """Strokes on paper. Without grips it is a picture."""

    def __init__(self, label: str) -> None:
        super().__init__()
        self.props.update(label=label, size=[110, 112], strokes=[], grips=[], heard=0, refusal="")


def thumbnail(shape: FasteningShape, label: str) -> SketchSheet:
    pens, sheet = SvgPens(112, 50), SketchSheet(label)
    draw_plan(pens, shape, None, (0, 1, 54, 50))
    draw_section(pens, shape, 0, None, (56, 1.5, 112, 50))
    sheet.props.update(size=[112, 50], strokes=pens.strokes)
    return sheet


class Sketch:
    """It draws the file, so it follows an edit at once, and also while the case is refused."""

    def __init__(self, page: Page, case: Values) -> None:
        self._page, self._case = page, case
        self._width_mm, self._axis = 110.0, 0
        self._checked: CheckSummary | None = None
        self._scales: dict[str, ViewScale] = {}
        # The shape and the file's text, as they were when the drag began.
        self._dragged: tuple[FasteningShape, str] | None = None
        with box("card drawing", "section") as self.element:
            with box("row"):
                Words("Drawing", tag="h2")
                self._caption = Words("", "muted grow caption")
                self._turn = button("", self._other_section, "quiet")
                self._arrange = button("Arrange…", partial(ask_pattern, page, case), "quiet")
            self._sheet = SketchSheet("Plan and sections of the fastening")
        self._sheet.on("sized", lambda event: self._resize(float(event.args)), throttle=0.1)
        self._sheet.on("gesture", lambda event: self._hear(event.args))
        page.watch(case, self._draw)
        self._draw()

    def show(self, checked: CheckSummary) -> None:
        """With the arrows of the governing load."""
        if not self._checked:  # later it would turn under the user's hand
            load = checked.drawn[1]
            self._axis = int(bool(load.vy_kn or load.mx_knm) and not (load.vx_kn or load.my_knm))
        self._checked = checked
        self._draw()

    def follow_check(self, *, is_current: bool) -> None:
        self.element.props["data-checked"] = is_current

    def _resize(self, width_px: float) -> None:
        if (width_mm := max(80, round(width_px / _PX_A_MM))) != self._width_mm:
            self._width_mm = width_mm
            self._draw()

    def _other_section(self) -> None:
        self._axis = 1 - self._axis
        self._draw()

    def _frames(self) -> tuple[float, dict[str, Box]]:
        """The paper's height, and the place of the plan and of each section."""
        width = self._width_mm
        if width < _WIDE_MM:  # low enough to leave the loads in sight
            split = 0.54 * width
            return 68, {"plan": (0, 1, split, 68), "xy"[self._axis]: (split, 1.5, width, 68)}
        half = width / 2
        return 112, {
            "plan": (0, 1, half, 112),
            "x": (half + 2, 57.5, width, 112),
            "y": (half + 2, 1.5, width, 56),
        }

    def _draw(self) -> None:
        is_meshed, checked = bool(self._case.get("member.mesh")), self._checked
        shape = (checked and checked.shape) if is_meshed else geometry.shape_in(self._case)
        self._turn.set_text(f"Show section {'yx'[self._axis]}–z")
        self._turn.set_visibility(self._width_mm < _WIDE_MM)
        self._arrange.props["disabled"] = is_meshed or not shape
        self.element.props["data-drawn"] = "nothing" if not shape else "mesh" if is_meshed else "file"
        self._sheet.props["refusal"] = ""
        if not shape:
            self._sheet.props["grips"] = []
            return
        name, load = checked.drawn if checked else ("", None)
        self._caption.set(", ".join(filter(None, ["from the mesh" * is_meshed, name and f"under {name}"])))
        if checked:  # slots that follow the shear
            rods = enumerate(geometry.rod_records(self._case))
            loose = {at for at, one in rods if one.get("slot") == geometry.WITH_SHEAR}
            slots = {at: axis for at, axis in checked.shape.slots.items() if at in loose}
            shape = replace(shape, slots={**slots, **shape.slots})
        self._lay_out(shape, load, can_edit=not is_meshed)

    def _lay_out(self, shape: FasteningShape, load: Load | None, *, can_edit: bool) -> None:
        (height_mm, frames), strokes, grips = self._frames(), [], []
        has_fire = geometry.asks_for_fire(self._case)
        for view, frame in frames.items():
            pens, held = SvgPens(self._width_mm, height_mm), self._scales.get(view) if self._dragged else None
            if view == "plan":
                self._scales[view] = draw_plan(pens, shape, load, frame, held)
            else:
                self._scales[view] = draw_section(pens, shape, "xy".index(view), load, frame, held)
            strokes += pens.strokes
            for part, place in pens.parts.items() if can_edit else ():
                if grip := _grip(shape, view, part, place, has_fire=has_fire):
                    known = {"key": f"{view} {part}", "view": view, "part": part}
                    grips.append(known | place | grip | {"scale": self._scales[view].scale})
        # Small grips lie over long ones, and the keyboard finds them in an order that never changes.
        grips.sort(key=lambda grip: "to" not in grip)
        self._sheet.props.update(size=[self._width_mm, height_mm], strokes=strokes, grips=grips)

    def _hear(self, gesture: Mapping[str, Any]) -> None:
        self._sheet.props["heard"] = gesture["number"]
        shape, action = geometry.shape_in(self._case), gesture["action"]
        is_known = any(one["part"] == gesture["part"] for one in self._sheet.props["grips"])
        if not (shape and (is_known or self._dragged)):
            self._dragged = None
        elif action in ("drag", "drop"):
            self._drag(shape, gesture)
        else:
            self._dragged = None
            try:
                changes = self._changes(shape, gesture)
            except InputError as error:
                self._sheet.props["refusal"] = str(error)
            else:
                self._case.edit(changes, new_step=None if action == "nudge" else True)

    def _drag(self, shape: FasteningShape, gesture: Mapping[str, Any]) -> None:
        """A whole drag is one step of undo, and the drawing keeps its scale until the drop."""
        start, text = self._dragged = self._dragged or (shape, self._case.text)
        changes = geometry.changes_to(self._case, geometry.moved(start, gesture["part"], _way_mm(gesture)))
        self._case.edit(changes, new_step=self._case.text == text)
        if gesture["action"] == "drop":
            self._dragged = None
            self._draw()

    def _changes(self, shape: FasteningShape, gesture: Mapping[str, Any]) -> dict[str, Any]:
        action, part, more = gesture["action"], gesture["part"], {}
        kind, _, name = part.partition("-")
        if action == "nudge":
            shape = geometry.moved(shape, part, _way_mm(gesture))
        elif action == "press":
            shape = geometry.pressed(shape, part)
        elif action == "type":
            figures = [one for one in part.split("+") if one]
            mm = geometry.LENGTH.parse(number_of(gesture["text"].strip()), _FIGURES[figures[0].split("-")[0]])
            for one in figures:
                shape = geometry.dimensioned(shape, one, mm)
        elif kind == "edge":
            shape = geometry.without_edge(shape, name)
        elif shape.points[1:]:
            rods, points = geometry.rod_records(self._case), list(shape.points)
            del rods[int(name) - 1], points[int(name) - 1]
            shape, more = replace(shape, points=tuple(points)), geometry.rod_changes(rods)
        return geometry.changes_to(self._case, shape) | more


def _way_mm(gesture: Mapping[str, Any]) -> tuple[float, float, float]:
    right, up = map(float, gesture["by"])
    return {"plan": (right, up, 0.0), "x": (right, 0.0, up), "y": (0.0, right, up)}[gesture["view"]]


def _grip(
    shape: FasteningShape, view: str, part: str, place: Mapping[str, Any], *, has_fire: bool
) -> dict[str, Any] | None:
    """What a part is called, and what can be done with it. ``moves`` says whether to the right, and up."""
    kind, _, name = part.strip("+").split("+")[0].partition("-")
    if "text" in place:
        if not kind:
            return None
        value = place["text"].rpartition(" ")[2].replace("?", "")
        where = f" at {SIDES[name]}" if kind == "c" else f" along {name[0]}" if name else ""
        label = f"{_FIGURES[kind]}{where}: {value or 'the least for the product'}"
        return {"label": label, "value": value, "hint": "Click, or press Enter, to type another."}
    if kind == "fastener":
        x, y = map(figure, shape.points[int(name) - 1])
        can_go = bool(shape.points[1:])
        hint = _ARROWS + " Delete removes it." * can_go
        return {
            "label": f"Fastener {name} at x = {x}, y = {y}",
            "moves": [1, 1],
            "removes": can_go,
            "hint": hint,
        }
    if kind == "open":
        return {"label": f"No edge at {SIDES[name]}", "presses": True, "hint": "Click to add one."}
    if kind == "corner":
        return {"label": "Corner of the plate", "moves": [1, 1], "hint": _ARROWS}
    if kind == "tip":
        return {
            "label": f"Tip of the fasteners, {figure(shape.hef_mm)} deep",
            "moves": [0, 1],
            "hint": _ARROWS,
        }
    is_heated = (name or kind) in shape.heated
    label = f"Edge at {SIDES[name]}" if name else f"{kind.capitalize()} face"
    moves = None
    if name or (kind == "back" and shape.thickness_mm):
        moves = [0, 1] if not name or (view == "plan" and EDGES[name][0]) else [1, 0]
    heats = "Click for no fire." if is_heated else "Click to heat it."
    hints = [
        heats if has_fire else "No time of fire is asked for.",
        moves and _ARROWS,
        name and "Delete removes it.",
    ]
    return {
        "label": label + ", in the fire" * is_heated,
        "moves": moves,
        "presses": has_fire,
        "removes": bool(name),
        "hint": " ".join(str(one) for one in hints if one),
    }


def ask_pattern(page: Page, case: Values) -> None:
    """A dialog that replaces the fasteners by a grid."""
    if not (shape := geometry.shape_in(case)):
        return
    draft = Values()
    for axis, name in enumerate("xy"):
        rows_mm = shape.rows_mm(axis)
        spacing_mm = round((rows_mm[-1] - rows_mm[0]) / (len(rows_mm) - 1), 1) if rows_mm[1:] else 150
        draft.edit({f"count_{name}": len(rows_mm), f"apart_{name}": spacing_mm})

    def arrange() -> None:
        try:
            nx, ny = (Within(1, MAX_FASTENERS).parse(draft.get(f"count_{a}", ""), "Number") for a in "xy")
            sx, sy = (geometry.LENGTH.parse(draft.get(f"apart_{a}", ""), "Spacing") for a in "xy")
            if nx % 1 or ny % 1 or nx * ny > MAX_FASTENERS:
                raise InputError(f"The numbers must be whole, and give at most {MAX_FASTENERS} fasteners")
        except InputError as error:
            return refusal.set(str(error))
        if now := geometry.shape_in(case):
            points = geometry.pattern((int(nx), int(ny)), (sx, sy))
            gone = ("fastener.slotted", "fastener.slot_direction") * (len(points) != len(now.points))
            changes = geometry.changes_to(case, geometry.with_points(now, points))
            case.edit(changes | dict.fromkeys(gone), new_step=True)
        window.close()
        return None

    window, content = dialog("Arrange the fasteners in a grid")
    form = Form(page, draft)
    with content:
        with box("pair"):
            for name in "xy":
                with box():
                    form.field(f"count_{name}", label=f"Number along {name}", kind="number", step=1)
                    form.field(
                        f"apart_{name}", label=f"Spacing along {name}", kind="number", unit="mm", step=5
                    )
        Words("The grid is centred on the plate. The edge distances stay as they are.", "muted", "p")
        refusal = Words("", "refusal", "p", role="alert")
        button("Arrange", arrange, "primary")
