"""Beside the tabs: what the product serves for, its curve, what it lacks, and the way on."""

from collections.abc import Callable, Sequence
from functools import partial

from bondfire.assessment.readiness import DESIGN, DOSSIER, Lack, Readiness
from bondfire.reports.text import prose, sym
from bondfire.rounding import down
from bondfire.workbench.jobs.job import call
from bondfire.workbench.screens.product.editor import Editor
from bondfire.workbench.screens.product.fitter import Fitter
from bondfire.workbench.tasks import product as tasks
from bondfire.workbench.widgets.answer import badge, warnings
from bondfire.workbench.widgets.chart import Chart, ChartSeries
from bondfire.workbench.widgets.elements import Words, box, button, link, section
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import address_of

_PURPOSES = {DOSSIER: "Benchmark and dossier", DESIGN: "Design of a fastening"}


class Overview:
    """``reveal`` opens the tab of a key."""

    def __init__(self, editor: Editor, fitter: Fitter | None, reveal: Callable[[str], None]) -> None:
        self._editor, self._fitter, self._reveal = editor, fitter, reveal
        live = Live(
            editor.page,
            lambda: call(tasks.state, editor.file.name, editor.kind),
            self._show,
            doing="Checking",
        )
        live.status()
        self._head = live.area("stack readiness")
        with live.area("card") as self._drawn:
            title = sym(
                "Mean bond strength f_bm in MPa" if editor.kind == "rebar" else "Reduction factor k(θ)"
            )
            self._chart = Chart(title, "Temperature θ in °C", height_px=170)
            self._formula = Words("", "muted law", "p")
        self._drawn.set_visibility(False)
        self._foot = live.area("stack")

    def _show(self, state: tasks.ProductState) -> None:
        ready, kind = state.readiness, self._editor.kind
        self._editor.page.mark(self, ready.refusal)
        with self._head.clear():
            with box("card"):
                for purpose in _PURPOSES if kind == "mortar" else [DESIGN]:
                    with box("row spread", data_purpose=purpose):
                        Words(
                            "Design of a connection" if kind == "rebar" else _PURPOSES[purpose], tag="strong"
                        )
                        badge("passes", "Ready") if ready.serves(purpose) else badge(
                            "not verified", "Not yet"
                        )
                self._needs(ready)
                if ready.status_line and not state.departs:
                    Words(ready.status_line, "muted", "p")
                self._ways_on(ready)
            if state.departs and self._fitter:
                with box("callout warning stack departs"):
                    Words(
                        "The file records a fit, but its curve is not the one that those tests give.", tag="p"
                    )
                    with box("row wraps"):
                        button("Restore the fitted curve", self._fitter.apply)
                        button("Drop the fit", self._fitter.drop)
            warnings(ready.warnings)
        self._drawn.set_visibility(state.curve is not None)
        if curve := state.curve:
            points = (
                [round(theta, 1) for theta in curve.theta_c],
                [float(down(one, 3)) for one in curve.values],
            )
            limits = {} if kind == "rebar" else {"max": 1}
            self._chart.show(
                [ChartSeries("f_bm" if kind == "rebar" else "k", *points)], y={"min": 0, **limits}
            )
            self._formula.set(prose(curve.formula.replace(" °C", "\N{NO-BREAK SPACE}°C")))
        with self._foot.clear():
            if optional := [lack for lack in ready.lacks if not lack.stops]:
                with section("Left out, and what follows", "card"):
                    self._list(optional)

    def _needs(self, ready: Readiness) -> None:
        if error := ready.refusal:
            with box("callout fail", role="alert"):
                Words(f"{str(error).removeprefix(f'{self._editor.file.name}: ')} ")
                button("Show", partial(self._reveal, error.field), "as-link")
        elif needed := [lack for lack in ready.lacks if lack.stops]:
            with box("callout unverified"):
                Words("Still needed", tag="strong")
                self._list(needed)

    def _list(self, lacks: Sequence[Lack]) -> None:
        with box("notes", "ul"):
            for lack in lacks:
                with box("", "li"):
                    Words(prose(f"{lack.text} "))
                    button("Add", partial(self._reveal, lack.key), "as-link", aria_label=f"Add: {lack.text}")

    def _ways_on(self, ready: Readiness) -> None:
        values = {"product": self._editor.file.name}
        if self._editor.kind == "mortar" and ready.serves(DOSSIER):
            with box("row wraps"):
                link("Benchmark", address_of("benchmark", values=values), "button primary")
                link("Explore", address_of("explore", values=values), "button")
                link("Study", address_of("study", values=values), "button")
        elif ready.serves(DESIGN):
            screen = "rebar" if self._editor.kind == "rebar" else "fastening"
            with box("row"):
                link(f"On to {screen.title()}", address_of(screen), "button")
