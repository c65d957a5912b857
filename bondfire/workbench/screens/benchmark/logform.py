"""The inputs of a furnace test: the logger's file and its channels, the specimen, and its sensors."""

from typing import Any, cast

from nicegui import ui

from bondfire.inputs.parts.sensors import Sensor
from bondfire.inputs.tables.outline import SheetOutline, TableOutline
from bondfire.reports.text import sym
from bondfire.workbench.jobs.job import Call, call
from bondfire.workbench.screens.benchmark import specimen
from bondfire.workbench.state.specs import spec_of
from bondfire.workbench.state.values import Values
from bondfire.workbench.tasks import general
from bondfire.workbench.tasks.benchmark import place_of
from bondfire.workbench.widgets.columns import TableChooser
from bondfire.workbench.widgets.elements import Words, box, fold, section
from bondfire.workbench.widgets.fire import FireChooser
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.inputs import FieldInput
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page
from bondfire.workbench.widgets.protection import ProtectionEditor

_LENGTH = {"kind": "number", "unit": "mm"}
_COLUMNS: dict[str, dict[str, Any]] = {
    "depth_mm": {"label": "Depth", "help": spec_of(Sensor, "depth_mm").help, **_LENGTH},
    "radius_mm": {"label": "Radius", "help": spec_of(Sensor, "radius_mm").help, **_LENGTH},
    "fastener": {"label": "Rod", "help": spec_of(Sensor, "fastener").help, "kind": "number"},
    **{
        f"{axis}_mm": {"label": axis, "help": spec_of(Sensor, "position_mm").help, **_LENGTH} for axis in "xy"
    },
}
_HINTS = {
    "rod": "A sensor lies on the rod, or with a radius in the concrete.",
    "edge": "A sensor lies on the rod, or with x and y in the concrete. They count from the rod's axis, "
    "and the heated edge is at x = −c.",
    "slab": "Depths are from the heated face.",
    "case": "A radius, or x and y, put a sensor in the concrete. With none placed, the file's own hold.",
}


class LogForm:
    def __init__(self, page: Page, values: Values) -> None:
        self._page, self._values, self._form = page, values, Form(page, values)
        self._channels = specimen.named_channels(values)  # until the file has been read
        self._grid_for: object = None
        self._is_new = False  # a file whose channels are still to be listed
        self._shown: dict[str, ui.element] = {}
        self.outline = Live(page, self._request, self._show, values, doing="Reading")
        with fold("", "log", is_open=not values.get("log")) as self._file:
            TableChooser(page, "Choose a logger's file", self.take)
            with box() as self._of_log:
                self._log_fields()
        with box("rest") as self._rest:
            self._fire_fields()
            self._specimen_fields()
        page.watch(values, self._follow)
        self._follow()

    def take(self, name: str) -> None:
        """Begin with another file. The specimen stays, and so do the places of channels of the same name."""
        self._is_new = True
        self._values.edit({"log": name, "sheet": None, "time_column": None, "time_unit": None})
        self.outline.start()

    def _shut(self) -> None:
        """The file's own fields are seldom needed again, and the sensors need the room."""
        self._page.client.run_javascript(f"getHtmlElement({self._file.id}).open = false")

    def _log_fields(self) -> None:
        def anew(_: Any) -> dict[str, None]:
            self._is_new = True
            return {"time_column": None, "time_unit": None}

        def with_column(_: Any) -> dict[str, Any]:
            return {"time_column": self._values.get("time_column", self._time_number)}

        form, self._time_number = self._form, 1
        self._sheet = form.field("sheet", kind="choice", also=anew)
        self._time = form.field("time_column", label="Times", kind="choice")
        units = {unit: unit for unit in ("s", "min", "h")}
        self._unit = form.field(
            "time_unit", label="Their unit", kind="choice", choices=units, also=with_column
        )
        self._problem = Words("", "refusal", "p")

    def _fire_fields(self) -> None:
        def with_rows(furnace: list[str] | None) -> dict[str, Any]:
            return {"sensor": specimen.with_channels(self._values, self._channels, furnace or ())}

        help = "The fire is the mean of these. With two or more, a channel that fails is found."
        with box():
            self._furnace = self._form.field(
                "furnace", label="The furnace's channels", kind="several", help=help, also=with_rows
            )
            with box() as self._shown["fire"]:
                FireChooser(self._page, self._values)

    def _specimen_fields(self) -> None:
        with section("Specimen"):
            self._form.field("specimen", label="Kind", kind="choice", choices=specimen.KINDS, default="rod")
            self._shown["case"] = self._form.file("case", "case", label="File")
            self._field("diameter_mm", label="Diameter d", **_LENGTH)
            self._field("hef_mm", label=sym("Embedment h_ef"), **_LENGTH)
            self._field("thickness_mm", label="Thickness h")
            help = "With a product, the difference is also given in kN."
            self._shown["product"] = self._form.file("product", "mortar", default="none", help=help)
        with section("Sensors", "stack"):
            self._sensors = box("stack")
        with fold("Materials and model"):
            for key in ("conductivity", "moisture_percent", "density_kg_m3", "steel"):
                self._field(key)
            for key, label in (
                ("exposed_mm", "Rod in the fire"),
                ("hole_mm", "Hole"),
                ("edge_mm", "Heated edge"),
            ):
                self._field(key, label=label)
            self._field("convection_w_m2k")
            self._field("accuracy")
        with fold("Protection", is_open=bool(self._values.get("protection"))) as self._shown["protection"]:
            ProtectionEditor(self._form)
        with fold("Resistances") as self._shown["minutes"]:
            self._form.field("minutes", label="Times", kind="numbers", unit="min")
            for key in specimen.OF_WORTH[1:]:
                self._field(key)

    def _field(self, key: str, **spec: Any) -> None:
        self._shown[key] = self._form.field(key, **spec)

    def _request(self) -> Call[TableOutline] | None:
        if not (log := self._values.get("log")):
            return None
        return call(general.outline, str(log), "log", specimen.time_choice(self._values) or None)

    def _show(self, outline: TableOutline) -> None:
        best = max(outline.sheets, key=lambda one: ("minutes" in one.guess, len(one.columns)))
        sheet = next((one for one in outline.sheets if one.sheet == self._values.get("sheet")), best)
        self._channels = channels = specimen.channels_of(sheet)
        self._sheet.change(choices={one.sheet: str(one.sheet) for one in outline.sheets}, required=True)
        self._sheet.set_visibility(len(outline.sheets) > 1)
        self._show_times(sheet)
        changes: dict[str, Any] = {"sheet": sheet.sheet if len(outline.sheets) > 1 else None}
        self._problem.set("" if channels else sheet.problem or "")
        if self._is_new and channels:
            self._is_new = False
            if len(sheet.guess.get("minutes", ())) == 1 and not self._values.get("time_column"):
                self._shut()
            furnace = [one for one in specimen.furnace_in(self._values) if one in channels]
            furnace = furnace or specimen.likely_furnace(channels)
            rows = specimen.with_channels(self._values, channels, furnace) or []
            rows = [one for one in rows if one.get("name") in channels]
            changes |= {"furnace": furnace or None, "sensor": rows or None}
        self._values.edit(changes, new_step=False)
        self._follow()

    def _show_times(self, sheet: SheetOutline) -> None:
        found = next((one for one in sheet.columns if one.number in sheet.guess.get("minutes", ())), None)
        self._time_number = found.number if found else 1
        columns = {one.number: one.heading for one in sheet.columns} or {
            at: f"Column {at}" for at in (1, 2, 3)
        }
        is_guessed = not self._values.get("time_column")
        self._time.change(choices=columns, default=found.heading if found and is_guessed else None)
        self._unit.change(default=f"{found.unit}, as stated" if found and found.unit else "not stated")

    def _follow(self) -> None:
        values, has_log = self._values, bool(self._values.get("log"))
        cast(Words, next(iter(self._file))).set(specimen.table_in(values) or "Logger's file")
        for element in (self._of_log, self._rest):
            element.set_visibility(has_log)
        # A name that the file no longer has stays in view, so that it can be taken off.
        self._furnace.change(choices={one: one for one in (*self._channels, *specimen.furnace_in(values))})
        keys = specimen.keys_in(values)
        is_slab = specimen.kind_in(values) == "slab"
        cast(FieldInput, self._shown["thickness_mm"]).change(default=None if is_slab else "automatic")
        for key, element in self._shown.items():
            element.set_visibility(key in keys)
        if (shape := (specimen.layout_in(values), self._channels)) != self._grid_for:
            self._grid_for = shape
            self._draw_grid(shape[0])

    def _draw_grid(self, kind: str) -> None:
        name = {"label": "Channel", "choices": {one: one for one in self._channels}}
        columns = {"name": name, **{key: _COLUMNS[key] for key in specimen.PLACES[kind]}}
        with self._sensors.clear():
            self._form.grid("sensor", "Sensors", columns, locate=self._locate)
            Words(_HINTS[kind], "muted", "p")
        self._page.mark(self, None)  # which hands a standing refusal to the new grid

    def _locate(self, field: str) -> tuple[int, str] | None:
        for index, sensor in enumerate(specimen.sensors_in(self._values)):
            if field.startswith(start := f"{place_of(sensor)}: "):
                return index, field.removeprefix(start)
        return None
