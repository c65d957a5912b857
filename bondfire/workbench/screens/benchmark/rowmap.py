"""The rows of Table A.1 as a map: sizes across, times down, and each miss by its side and size."""

from bisect import bisect_left
from collections.abc import Callable
from typing import Any

from nicegui import ui

from benchmarks.annex_a import JudgedRow
from bondfire.reports.sections.wording import signed, size
from bondfire.rounding import up
from bondfire.workbench.tasks.benchmark import BenchmarkViews
from resistance.tr082.annex_a import table_rows

_DEEPER_KN = (0.15, 0.5)  # a miss is shaded more deeply above each
_DEEPER_PERCENT = (15, 25)
_SIDES = {
    "unsafe": "a miss on the unsafe side",
    "safe": "a miss on the safe side",
    "within": "within the limit",
}


class RowMap(ui.element, component="rowmap.js"):
    """``on_row`` gets the index of the chosen row, also whenever the rows are new."""

    def __init__(self, on_row: Callable[[int], Any]) -> None:
        super().__init__()
        self._on_row = on_row
        self._indices: dict[str, int] = {}
        self._picked = ""  # by the user
        self.props.update(
            sizes=list(dict.fromkeys((row.diameter_mm, row.hef_mm) for row in table_rows())),
            times=sorted({row.minutes for row in table_rows()}),
            steps={"resistance": _DEEPER_KN, "temperature": _DEEPER_PERCENT},
            cells={},
        )
        self.on("pick", lambda event: self._pick(str(event.args)))

    def show(self, views: BenchmarkViews) -> None:
        """Until the user picks a row, the worst is open."""
        rows = views.result.rows
        self._indices = {_key(row): index for index, row in enumerate(rows)}
        self.props["cells"] = {
            _key(row): {
                "resistance": resistance_cell(row),
                "temperature": temperature_cell(row, one.is_colder),
            }
            for row, one in zip(rows, views.profiles, strict=True)
        }
        self._open(self._picked if self._picked in self._indices else _key(max(rows, key=_gravity)))

    def _pick(self, key: str) -> None:
        if key in self._indices:
            self._picked = key
            self._open(key)

    def _open(self, key: str) -> None:
        self.props["chosen"] = key
        self._on_row(self._indices[key])


def title_of(row: JudgedRow) -> str:
    return f"{size(row.diameter_mm, row.hef_mm)} after {row.minutes:g} min"


def resistance_cell(row: JudgedRow) -> dict[str, Any]:
    difference_kn, side = row.n_model_kn - row.n_table_kn, row.miss_side or "within"
    # A miss is rounded away from zero, so that none reads as the limit itself.
    miss = ("+" if difference_kn > 0 else "−") + up(abs(difference_kn))
    text = miss if row.miss_side else signed(difference_kn, 2)
    said = "both resistances are zero" if row.both_zero else f"{text} kN, {_SIDES[side]}"
    is_flagged = not (row.temperature_ok and row.steady_decrease)
    return {
        "side": "zero" if row.both_zero else side,
        "depth": bisect_left(_DEEPER_KN, abs(difference_kn)),
        "text": "" if row.both_zero else text,
        "flag": "θ" * is_flagged,
        "label": f"{title_of(row)}: {said}" + ". Its temperatures miss" * is_flagged,
    }


def temperature_cell(row: JudgedRow, is_colder: bool) -> dict[str, Any]:
    side = "within" if row.temperature_ok else "unsafe" if is_colder else "safe"
    text = ("−" if is_colder else "+") + up(row.max_deviation_percent, 1)
    return {
        "side": side,
        "depth": bisect_left(_DEEPER_PERCENT, row.max_deviation_percent),
        "text": text,
        "flag": "↗" * (not row.steady_decrease),
        "label": f"{title_of(row)}: {text} %, {_SIDES[side]}"
        + ". No steady decrease" * (not row.steady_decrease),
    }


def _key(row: JudgedRow) -> str:
    return f"{row.diameter_mm:g} {row.hef_mm:g} {row.minutes:g}"


def _gravity(row: JudgedRow) -> tuple[bool, bool, float]:
    return row.miss_side == "unsafe", not row.passes, abs(row.n_model_kn - row.n_table_kn)
