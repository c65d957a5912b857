"""One map of a study: diameter by depth at one time."""

import json
from collections.abc import Callable, Mapping
from typing import Any

from nicegui import ui

from bondfire.rounding import down
from bondfire.studies.rows import Arrival, Row
from bondfire.workbench.screens.study.cells import Size, StudyCells

_MARKS = {"bond": "B", "steel": "S", None: "?"}


def shown_kn(row: Row, quantity: str) -> float | None:
    """``quantity`` is bond, steel or lower. Where the steel is not known, neither is the lower."""
    mode = row.governs if quantity == "lower" else quantity
    return row.n0_rk_p_fi_kn if mode == "bond" else row.n_rk_s_fi_kn


class HeatMap(ui.element, component="heatmap.js"):
    """Its cells travel as one text, which NiceGUI need not watch item by item."""

    def __init__(
        self, on_pick: Callable[[Size], Any], on_open: Callable[[Size], Any], on_ready: Callable[[], Any]
    ) -> None:
        super().__init__()
        self.props.update(json='{"diameters": [], "depths": [], "cells": []}', chosen=[0, 0], label="Cells")
        self.props["serial"], self._drawn, self._on_ready = 0, -1, on_ready
        self.on("ready", lambda event: self._hear(event.args))
        self.on("pick", lambda event: on_pick(tuple(event.args["size"])))
        self.on("open", lambda event: on_open(tuple(event.args["size"])))

    @property
    def is_ready(self) -> bool:
        """Whether the browser has drawn what it was last given."""
        return bool(self._drawn == self.props["serial"])

    def _hear(self, serial: int) -> None:
        self._drawn = max(self._drawn, serial)
        self._on_ready()

    def show(self, cells: StudyCells, rows: Mapping[Size, Row], quantity: str, label: str) -> None:
        sizes = cells.sizes
        top_kn = max((shown_kn(row, quantity) or 0.0 for row in rows.values()), default=0.0)
        shown = {size: cell_shown(cell, rows.get(size), quantity, top_kn) for size, cell in sizes.items()}
        diameters, depths = (sorted(set(lengths)) for lengths in zip(*sizes, strict=True))
        grid = [[shown.get((diameter, depth)) for diameter in diameters] for depth in depths]
        content = {"diameters": diameters, "depths": depths, "cells": grid, "top": top_kn and down(top_kn)}
        self.props.update(json=json.dumps(content), chosen=list(cells.size), label=label)
        self.props["serial"] += 1


def cell_shown(cell: Arrival | None, row: Row | None, quantity: str, top_kn: float) -> list[Any]:
    """As heatmap.js takes it."""
    if cell and (left_out := cell.skipped or cell.failed):
        state = "skipped" if cell.skipped else "failed"
        return [state, state, "", None, left_out.reason]
    if row is None:
        return ["waiting", "…", "", None, None]
    mark = _MARKS[row.governs] if row.grade else ""
    if (kn := shown_kn(row, quantity)) is None:
        return ["unknown", "–", mark, None, "The steel's resistance is not known here"]
    return ["solved", down(kn), mark, round(kn / top_kn, 3) if top_kn else 0, None]
