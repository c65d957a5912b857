"""The heated tests with their fit: as a chart and as a list, in both of which a test can be left out."""

from collections.abc import Sequence
from math import ceil
from pathlib import PurePosixPath

from bondfire.assessment.fitting import Fit, FitBand, FittedTest
from bondfire.errors import InputError
from bondfire.inputs.fields import REFERENCE_STRENGTH
from bondfire.inputs.tables.pullout import MAX_REASON
from bondfire.reports import fit_wording
from bondfire.reports.document.model import TableCell
from bondfire.reports.plots.colours import ALERT, COLOURS, INK, MUTED
from bondfire.reports.text import Text, prose, sym
from bondfire.workbench.jobs.job import Call, call
from bondfire.workbench.screens.product.editor import Editor
from bondfire.workbench.screens.product.fitter import LAWS, Fitter
from bondfire.workbench.screens.product.starting import ask_columns, sheet_chooser
from bondfire.workbench.state.folder import named_by
from bondfire.workbench.tasks import product as tasks
from bondfire.workbench.widgets.answer import remarks, warnings
from bondfire.workbench.widgets.chart import Chart, ChartSeries
from bondfire.workbench.widgets.elements import Rows, Words, box, button, dialog, facts, fold
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.live import Live

_CHANGED = "The sheet in the folder has changed. This fit is of the tests that the product records."
_REFERENCE_HELP = (
    "The mean bond strength at which k = 1. It may not be below τ_Rk,cr. A higher one is the safer."
)


class PullOutPanel:
    def __init__(self, editor: Editor) -> None:
        self._editor, page = editor, editor.page
        self.fitter = fitter = Fitter(editor)
        self._live = live = Live(
            page, self._request, self._show, editor.view, fitter.settings, doing="Fitting"
        )
        self._groups: list[list[FittedTest]] = []
        form = Form(page, fitter.settings)
        with box("stack") as self._fitted:
            with box("fields"):
                self._reference = form.field(
                    "reference_mpa",
                    label="Reference strength",
                    kind="number",
                    unit="MPa",
                    within=REFERENCE_STRENGTH,
                    help=_REFERENCE_HELP,
                )
                laws = {law: law.capitalize() for law in LAWS}
                form.field("law", label="Law of the fit", kind="choice", choices=laws, required=True, help="")
            with box("callout unverified row") as self._draft:
                text = sym(
                    "Not in the product yet. Give the reference strength: the mean bond strength at which "
                    "k = 1. It may not be below τ_Rk,cr, and a higher one is the safer."
                )
                Words(text, "grow")
                button("Discard", fitter.discard)
            live.status()
            self._head = live.area("stack")
            with live.area("fit"):
                self._chart = Chart(
                    sym("Bond strength f_b in MPa"),
                    "Bond temperature θ in °C",
                    height_px=300,
                    on_pick=self._pick,
                )
                header: list[Text] = ["Test", "θ °C", sym("f_b MPa"), "Residual", "Remark"]
                self._rows = Rows("Tests", header, align="lrrrL", on_pick=self._pick_row)
            self._foot = live.area("stack")
            with box("row wraps"):
                button("Check the columns", self._ask_columns)
                self._by_hand = button("Edit the curve by hand", self._ask_to_drop)
        sheet_chooser(page, fitter.take)
        for values in (editor.file, editor.view):
            page.watch(values, self._follow)
        self._follow()

    def command(self) -> list[str] | None:
        """``bondfire fit`` for the fit that is shown."""
        if not self._live.value:
            return None
        if self._live.value.sheet_differs:
            raise InputError(f"{_CHANGED} So no command gives it.")
        fit = self._live.value.fit
        words = ["fit", self._sheet(), "--law", fit.law]
        words += ["--tests-column", fit.columns] if fit.columns else []
        for number, reason in fit.exclusions.items():
            words += ["--exclude", f"{number}={reason}" if reason else number]
        words += [word for number in fit.included for word in ("--include", number)]
        return words + (["--reference", f"{fit.reference_mpa:.10g}"] if fit.reference_mpa else [])

    def _sheet(self) -> str:
        """A record names its sheet without a folder, so it is looked for."""
        if drafted := self._editor.view.get("tests"):
            return str(drafted)
        sheet = str(self._editor.file.get("fit.sheet"))
        names = [one.name for one in self._editor.page.folder.files("table")]
        names.sort(key=lambda name: name != named_by(self._editor.file.name, PurePosixPath(name).name))
        for name in names:
            if sheet == (bare := PurePosixPath(name).name) or sheet.startswith(f"{bare}#"):
                return name + sheet.removeprefix(bare)
        return sheet

    def _follow(self) -> None:
        self._fitted.set_visibility(self.fitter.shown() is not None)
        kept = None if self.fitter.is_draft else self._editor.file.get("fit.reference_mpa")
        self._reference.change(default=kept)  # which holds if the field is emptied
        self._draft.set_visibility(self.fitter.is_draft)
        self._by_hand.set_visibility(not self.fitter.is_draft)

    def _request(self) -> Call[tasks.ShownFit] | None:
        choice = self.fitter.shown()
        return call(tasks.shown_fit, self.fitter.record, choice, self._sheet()) if choice else None

    def _show(self, shown: tasks.ShownFit) -> None:
        fit, bands = shown.fit, shown.bands
        used, trend = len(fit.tests) - len(fit.excluded), fit.trend
        users_words = (fit.sheet, *fit.reasons.values(), *(str(test.test_no) for test in fit.tests))
        with self._head.clear(), box("row wraps spread"):
            Words(prose(f"{fit.formula}, up to θ_max = {fit.product_theta_max_c:.4g} °C"), "formula")
            Words(f"{used} of {len(fit.tests)} tests of {fit.sheet}; R² = {trend.r_squared:.3f}", "muted")
        if shown.sheet_differs:
            with self._head, box("callout warning row", role="status"):
                Words(_CHANGED, "grow")
                button("Read the sheet again", self._ask_columns)
        self._draw(fit, bands)
        self._rows.set(map(_cells, fit.tests))
        with self._foot.clear():
            with box("doubts"):
                Words("Click a point or a row to leave its test out, or to count it again.", "muted", "p")
                warnings(fit.warnings, *users_words)
            effect = fit_wording.reference_table(fit.reference_effect) if fit.reference_effect else None
            for listing in filter(
                None, (effect, fit_wording.bands_table(fit), fit_wording.readings_table(fit))
            ):
                with fold(listing.caption):
                    header = [*map(prose, listing.header)]
                    Rows(listing.caption, header, listing.rows, align="r" * len(header))
                    for note in listing.notes:
                        Words(prose(note), "muted", "p")
            remarks((*fit.notes, *fit.warnings), *users_words, title="How the sheet was read")

    def _draw(self, fit: Fit, bands: Sequence[FitBand]) -> None:
        self._groups = [
            [test for test in fit.tests if not (test.excluded or test.suspect)],
            [test for test in fit.tests if test.suspect and not test.excluded],
            [test for test in fit.tests if test.excluded],
        ]
        curves = [
            ChartSeries(
                name,
                [round(test.temperature_c, 1) for test in tests],
                [round(test.bond_strength_mpa, 2) for test in tests],
                colour=colour,
                style="rings" if name == "left out" else "points",
                in_legend=bool(tests),
            )
            for name, colour, tests in zip(
                ("test", "suspect", "left out"), (INK, ALERT, MUTED), self._groups, strict=True
            )
        ]
        theta_c = [one.temperature_c for one in bands]
        curves.append(ChartSeries("fit", theta_c, [one.fitted_mpa for one in bands], colour=COLOURS[0]))
        for key, colour in (("confidence", "#0072B24d"), ("prediction", "#0072B21f")):
            low, high = ([getattr(one, f"{key}_{end}_mpa") for one in bands] for end in ("low", "high"))
            name = f"{100 * fit.band_level:.0f} % {key}"
            curves.append(
                ChartSeries(name, theta_c + theta_c[::-1], low + high[::-1], colour=colour, style="band")
            )
        if mpa := fit.reference_mpa:
            ends_c = [0, max(test.temperature_c for test in fit.tests)]
            curves.append(ChartSeries("k = 1", ends_c, [mpa, mpa], colour=COLOURS[1], style="dashed"))
        top_mpa = 1.25 * max(mpa or 0, *(test.bond_strength_mpa for test in fit.tests))
        step_mpa = next((one for one in (1, 2, 5) if top_mpa <= 10 * one), 10)
        self._chart.show(
            curves, y={"min": 0, "max": step_mpa * ceil(top_mpa / step_mpa), "interval": step_mpa}
        )
        options = self._chart.echart.options
        options["tooltip"] |= {"trigger": "item", "formatter": "Test {b}"}
        for series in options["series"][len(self._groups) :]:
            series["silent"] = True
        for at, (series, tests) in enumerate(zip(options["series"], self._groups, strict=False)):
            points = zip(tests, series["data"], strict=True)
            series["data"] = [
                {
                    "name": str(test.test_no).replace("{", "("),
                    "value": xy,
                    # Away from the curve, where the other tests are.
                    "label": {"position": "bottom" if test.residual < 0 else "top"},
                }
                for test, xy in points
            ]
            series |= {
                "z": 5,
                "symbolSize": 13 if at == 1 else 10,
                "symbol": "diamond" if at == 1 else "circle",
            }
            series["label"] = {"show": at > 0, "formatter": "{b}"}

    def _pick(self, series: int, index: int) -> None:
        if series < len(self._groups) and index < len(self._groups[series]):
            self._ask_about(self._groups[series][index])

    def _pick_row(self, index: int) -> None:
        if self._live.value:
            self._ask_about(self._live.value.fit.tests[index])

    def _ask_about(self, test: FittedTest) -> None:
        if not (shown := self._live.value):
            return

        def judge(reason: str | None) -> None:
            if reason is not None and not reason.strip():
                return refusal.set("Give a reason: the dossier prints it.")
            window.close()
            return self.fitter.judge((self._live.value or shown).fit, str(test.test_no), reason)

        window, content = dialog(f"Test {test.test_no}")
        with content:
            found = f"{test.bond_strength_mpa:.2f} MPa at {test.temperature_c:.1f} °C"
            facts(
                [
                    ("Found", found),
                    ("Fitted", f"{test.fitted_mpa:.2f} MPa"),
                    *([("Suspect", "; ".join(test.suspect))] if test.suspect else []),
                ]
            )
            with box("row", "form") as form:
                with box("row grow", "label"):
                    Words("Reason")
                    reason = {
                        # Vue would set a "value" anew at each redraw, over what is being typed.
                        "defaultValue": (test.reason or "")[:MAX_REASON],
                        "maxlength": MAX_REASON,
                        "data_autofocus": "",
                    }
                    box("grow", "input", type="text", name="reason", autocomplete="off", **reason)
                box(
                    "button primary",
                    "input",
                    type="submit",
                    value="Keep it out" if test.excluded else "Leave it out",
                )
            refusal = Words("", "refusal", "p", role="alert")
            if test.excluded:
                button("Count it again", lambda: judge(None))
        handler = "(event) => emit(event.target.elements.reason.value)"
        form.on("submit.prevent", lambda event: judge(str(event.args)), js_handler=handler)

    def _ask_columns(self) -> None:
        editor = self._editor
        columns = editor.view.get("columns") if self.fitter.is_draft else editor.file.get("fit.columns")
        ask_columns(editor.page, self._sheet(), self.fitter.take_again, columns)

    def _ask_to_drop(self) -> None:
        def drop() -> None:
            window.close()
            self.fitter.drop()

        window, content = dialog("Edit the curve by hand")
        with content:
            text = "The curve then no longer counts as fitted, and its tests leave the product file."
            Words(text, tag="p")
            button("Drop the fit", drop, "primary")


def _cells(test: FittedTest) -> list[Text | TableCell]:
    remark: Text | TableCell = TableCell("Suspect", "warning") if test.suspect else ""
    if test.excluded:
        remark = TableCell(f"Left out: {test.reason or 'no reason'}", "unverified")
    numbers = (
        f"{test.temperature_c:.1f}",
        f"{test.bond_strength_mpa:.2f}",
        f"{test.residual:+.3f}".replace("-", "−"),
    )
    return [str(test.test_no), *numbers, remark]
