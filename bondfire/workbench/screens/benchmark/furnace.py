"""The model against a furnace test: its errors at each sensor, both curves, and what they are worth."""

from dataclasses import replace
from pathlib import PurePosixPath

from nicegui import ui

from bondfire.assessment.measurements.results import Agreement, SensorError
from bondfire.reports.document.model import TableCell
from bondfire.reports.plots.colours import COLOURS, MUTED
from bondfire.reports.sections.measurements import wording
from bondfire.reports.sections.wording import signed
from bondfire.reports.text import Text, sym
from bondfire.rounding import up
from bondfire.workbench.jobs.job import call
from bondfire.workbench.screens.benchmark import specimen
from bondfire.workbench.screens.benchmark.logform import LogForm
from bondfire.workbench.screens.benchmark.reporting import Keywords, offer_report
from bondfire.workbench.screens.start.examples import Example, copy_example
from bondfire.workbench.state.values import Values
from bondfire.workbench.tasks import benchmark as tasks
from bondfire.workbench.widgets import answer
from bondfire.workbench.widgets.chart import Chart, ChartSeries
from bondfire.workbench.widgets.elements import Rows, Words, box, button, section
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page

_SENSORS = ("Sensor", "Place", "Depth mm", "Readings", "Bias K", "RMS K", "Worst K", "The model is", "Flags")
_WORTH = ("Time min", "Rod", "Sensors", "By the model kN", "By the sensors kN", "Difference kN")
_TIME = "Time in min"
_MOST_RINGS = 20
_EXAMPLE = Example("Furnace test", "", "benchmark", ("furnace-test.csv",))
_EXAMPLE_DEPTHS_MM = {"TC1": 10, "TC2": 55, "TC3": 100, "TC4": 30}


class FurnacePart:
    def __init__(self, page: Page, values: Values, inputs: ui.element, results: ui.element) -> None:
        self._page, self._values = page, values
        self._result: Agreement | None = None
        self._alone: str | None = None  # the one sensor that the charts show
        self._live = live = Live(
            page,
            lambda: call(tasks.furnace, given) if (given := self._keywords()) else None,
            self._show,
            values,
            doing="Comparing",
        )
        with inputs:
            form = LogForm(page, values)
        with results:
            form.outline.status()
            live.status()
            self._steps = box("empty")
            self._answer = live.area("stack")
            with live.area("stack") as self._drawn:
                with box("card pair"):
                    self._curves = Chart("Measured, and computed (dashed), in °C", _TIME)
                    self._errors = Chart("Model − measured in K. Below zero is unsafe", _TIME)
                with box("card"):
                    self._sensors = Rows("Errors by sensor", _SENSORS, align="llrrrrrll", on_pick=self._pick)
                    with box("row spread"):
                        self._unplaced = Words("", "muted")
                        self._all = button("Show all sensors", lambda: self._draw(None))
            self._drawn.set_visibility(False)
            self._foot = live.area("stack")
            write = tasks.write_furnace_report
            offer_report(page, values, live, write, self._keywords, self._report_name, specimen.command_of)
        page.watch(values, self._follow)
        self._follow()

    def _keywords(self) -> Keywords | None:
        return specimen.keywords_in(self._values)

    def _report_name(self, _: Keywords) -> str:
        """Beside the logger's file."""
        return f"{PurePosixPath(self._values.get('log')).with_suffix('')}-against-model.pdf"

    def _follow(self) -> None:
        values, kind = self._values, specimen.layout_in(self._values)
        self._steps.set_visibility(self._keywords() is None)
        with self._steps.clear():
            if values.get("log"):
                Words("Still needed", tag="h2")
                with box("notes", "ul"):
                    for step in specimen.lacking(values):
                        Words(step, tag="li")
            else:
                Words("Does the model agree with your furnace test?", tag="h2")
                text = (
                    "Choose the logger's file on the left: Excel or CSV, with a column of times and one for "
                    "each thermocouple. Then say where they lay. Nothing is fitted, and no time is shifted."
                )
                Words(text, tag="p")
                button("Try a made-up test", self._try)
        rows = specimen.sensors_in(values)
        names = ", ".join(str(one.get("name")) for one in rows if not specimen.is_placed(one, kind))
        unplaced = (
            f" Not placed, so not compared: {names}."
            if names and "sensor" in (self._keywords() or ())
            else ""
        )
        self._unplaced.set(f"Click a sensor to see it alone.{unplaced}")

    def _try(self) -> None:
        log = copy_example(_EXAMPLE, self._page.folder)
        sensors = [{"name": name, "depth_mm": depth_mm} for name, depth_mm in _EXAMPLE_DEPTHS_MM.items()]
        test = {"log": log, "furnace": ["Furnace 1", "Furnace 2"], "sensor": sensors}
        rod = {"diameter_mm": 12, "hef_mm": 110, "product": self._values.get("product", "example")}
        self._page.go("benchmark", values={"tab": "furnace", **test, **rod})

    def _show(self, result: Agreement) -> None:
        self._result = result
        users_words = (result.log, result.fire, result.product or "", *(one.name for one in result.sensors))
        with self._answer.clear():
            _outcome(result)
            answer.warnings(result.notes, *filter(None, users_words))
        self._drawn.set_visibility(True)
        self._sensors.set(map(_marked, result.sensors, wording.sensor_rows(result)))
        self._draw(self._alone if any(one.name == self._alone for one in result.sensors) else None)
        with self._foot.clear():
            if result.resistances:
                with section(sym("What it is worth in N⁰_Rk,p,fi"), "card"):
                    rows: list[list[Text | TableCell]] = [
                        [
                            *cells[:-1],
                            TableCell(cells[-1], "warning" if round(one.difference_kn, 2) > 0 else None),
                        ]
                        for one, cells in zip(result.resistances, wording.worth_rows(result), strict=True)
                    ]
                    Rows("Resistances", _WORTH, rows, align="rrrrrr")
                    text = (
                        f"For {result.product}. A positive difference is unsafe. These are no design values."
                    )
                    Words(text, "muted", "p")
            answer.remarks(result.notes, *filter(None, users_words))

    def _pick(self, index: int) -> None:
        if self._result and index < len(self._result.sensors):
            name = self._result.sensors[index].name
            self._draw(None if name == self._alone else name)

    def _draw(self, alone: str | None) -> None:
        assert self._result
        self._alone, curves, errors = alone, [], []
        self._all.set_visibility(alone is not None)
        for index, one in enumerate(self._result.sensors):
            if alone in (None, one.name):
                *temperatures, error = _curves_of(one, COLOURS[index % len(COLOURS)])
                curves += (
                    [replace(own, in_legend=bool(own.x)) for own in temperatures] if alone else temperatures
                )
                errors.append(error)
        minutes, gas_c = zip(*((round(at, 2), round(one, 1)) for at, one in self._result.gas), strict=True)
        if alone is None:
            curves.append(ChartSeries("gas", minutes, gas_c, colour=MUTED))
        axis = {"min": 0, "max": round(minutes[-1] + 0.499)}
        self._curves.show(curves, x=axis)
        self._errors.show(errors, x=axis)


def _outcome(result: Agreement) -> None:
    cold = [one.name for one in result.sensors if one.counts and one.side == "cold"]
    mark, words = {
        "cold": ("warning", "Too cold: the unsafe side"),
        "hot": ("warning", "Too hot, but not everywhere") if cold else ("note", "Too hot: the safe side"),
        None: ("unverified", "No sensor is sound"),
    }[result.side]
    with box(f"verdict {mark} outcome"):
        answer.reading("On average, the model is" if result.side else "No overall figure", words)
        if result.mean_error_k is not None:
            answer.reading("Bias", signed(result.mean_error_k, 1), "K")
            answer.reading("RMS error", up(result.rms_error_k or 0, 1), "K")
        if worst := max(result.resistances, key=lambda one: one.difference_kn, default=None):
            answer.reading(
                f"Model − sensors in bond, worst at {worst.minutes:g} min",
                signed(worst.difference_kn, 2),
                "kN",
            )
        Words(f"Specimen: {wording.specimen_line(result)}. Fire: {result.fire}.", "muted", "p")


def _curves_of(sensor: SensorError, colour: str) -> list[ChartSeries]:
    """Measured, computed and left out, and last the error."""
    minutes, name = [round(one, 2) for one in sensor.minutes], sensor.name[:30]
    measured_c, computed_c = (
        [round(one, 1) for one in own] for own in (sensor.measured_c, sensor.computed_c)
    )
    errors_k = [
        round(model - read, 1) for model, read in zip(sensor.computed_c, sensor.measured_c, strict=True)
    ]
    left_out = sensor.left_out[:: 1 + len(sensor.left_out) // _MOST_RINGS]
    left_min, left_c = ([round(one[at], 2) for one in left_out] for at in (0, 1))
    return [
        ChartSeries(name, minutes, measured_c, colour=colour, in_legend=bool(minutes)),
        ChartSeries(f"{name}, computed", minutes, computed_c, colour=colour, style="dashed", in_legend=False),
        ChartSeries(
            f"{name}, left out", left_min, left_c, colour=colour, style="rings", in_legend=bool(left_c)
        ),
        ChartSeries(name, minutes, errors_k, colour=colour, in_legend=False),
    ]


def _marked(sensor: SensorError, cells: list[str]) -> list[Text | TableCell]:
    *figures, side, flags = cells
    if not sensor.counts:
        return [*figures, side, TableCell(f"{flags}: not counted", "fail")]
    is_cold = sensor.side == "cold"
    return [
        *figures,
        TableCell(side, "warning" if is_cold else None),
        TableCell(flags, "warning" if flags else None),
    ]
