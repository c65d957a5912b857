"""Utilisation bars for an envelope: a row for each mode, and a column for each situation."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from nicegui import ui

from bondfire.reports import check_wording as wording
from bondfire.verdicts import Utilised, WorstOfMode
from bondfire.workbench.widgets.answer import MARKS

_FULL = 1.25  # the utilisation that fills a track, so that a failing bar runs past the mark at 1


class Bars(ui.element, component="bars.js"):
    """``titles`` names the modes, in their order. ``on_pick`` gets the row of the envelope that is opened."""

    def __init__(self, titles: Mapping[str, str], on_pick: Callable[[WorstOfMode], Any]) -> None:
        super().__init__()
        self._titles, self._on_pick = titles, on_pick
        self._envelope: Sequence[WorstOfMode] = ()
        self.props.update(stages=[], rows=None, limit=1 / _FULL)
        self.on("pick", lambda event: self._pick(event.args))

    def show(self, envelope: Sequence[WorstOfMode]) -> None:
        self._envelope = envelope
        found = {(one.situation, one.mode): _bar(one) for one in envelope}
        stages = list(dict.fromkeys(stage for stage, _ in found))
        rows = [
            [wording.capital(title), [found.get((stage, mode)) for stage in stages]]
            for mode, title in self._titles.items()
        ]
        self.props.update(
            stages=[wording.STAGES[stage] for stage in stages], rows=[row for row in rows if any(row[1])]
        )

    def _pick(self, name: str) -> None:
        if row := next((one for one in self._envelope if _name(one) == name), None):
            self._on_pick(row)


def signed(one: Utilised) -> str:
    """The utilisation with the sign of its status, as in a report's envelope."""
    text = "n.v." if one.status == "not verified" else wording.utilisation(one)
    return f"{text} {wording.SIGNS[one.status]}"


def _name(one: WorstOfMode) -> str:
    return f"{one.situation} {one.mode}"


def _bar(one: WorstOfMode) -> dict[str, Any]:
    action, resistance, _ = wording.figures(one)
    is_open = one.status == "not verified" or one.utilisation is None
    return {
        "name": _name(one),
        "mark": MARKS[one.status],
        "status": one.status,
        "text": signed(one),
        "share": 1.0 if is_open else min(1.0, (one.utilisation or 0.0) / _FULL),
        "load": one.load + (f", {one.minutes:g} min" if one.minutes else ""),
        "forces": "" if wording.NONE in (action, resistance) else f"{action} of {resistance} kN",
    }
