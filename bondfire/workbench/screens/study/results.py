"""A study's answer: the map, the curves, the chosen cell, and the notes."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import cycle
from typing import Any

from bondfire.notes import Note
from bondfire.reports.document.model import TableCell
from bondfire.reports.keys import worded
from bondfire.reports.plots.colours import COLOURS, INK
from bondfire.reports.text import Text, bold, figure, sym
from bondfire.rounding import down, down_or_dash
from bondfire.studies.rows import Arrival, Row
from bondfire.workbench.screens.study.cells import Size, StudyCells
from bondfire.workbench.screens.study.heatmap import HeatMap, shown_kn
from bondfire.workbench.screens.study.inputs import LABELS
from bondfire.workbench.widgets.answer import remarks, warnings
from bondfire.workbench.widgets.chart import Chart, ChartSeries
from bondfire.workbench.widgets.elements import Rows, Words, box, button, fold
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page

BOND, STEEL = sym("N⁰_Rk,p,fi"), sym("N_Rk,s,fi")
_QUANTITIES = {"lower": "Lower of both", "bond": "Bond", "steel": "Steel"}
_TITLES: dict[str, Text] = {"lower": "The lower of " + BOND + " and " + STEEL, "bond": BOND, "steel": STEEL}
_MOST_CURVES, _MOST_REASONS = 8, 200


def size_words(size: Size) -> Text:
    return sym(f"d = {figure(size[0], 3)} mm, h_ef = {figure(size[1])} mm")


class StudyResults:
    def __init__(self, page: Page, cells: StudyCells, live: Live[Any], to_spread: Callable[[], None]) -> None:
        self._page, self._cells, self._live, self._is_behind = page, cells, live, False
        self._form, self._chooses = Form(page, cells.chosen), ""
        live.status()
        with box("row wraps spread"):
            self._choosers = box("row wraps choosers")
            self._counts = live.area("counted")
        with live.area("sweep") as self._body:
            with box("card map"):
                self._title = Words(tag="h2")
                self._map = HeatMap(self._pick, self._explore, self._catch_up)
                self._key = Words("", "muted key-words", "p")
            with box("stack beside"):
                with box("card cell"):
                    self._cell = box("stack")
                    with box("row"):
                        button("Open in Explore", self._explore)
                        self._to_spread = button("Uncertainty of this cell", to_spread)
                with box("card curves"):
                    self._chart = Chart("Resistance in kN", sym("h_ef in mm"))
        self._body.set_visibility(False)
        self._notes = live.area("stack")
        cells.on_layout.append(self._start)
        live.on_state.append(lambda: self.draw() if live.state in ("cancelled", "failed") else None)
        page.watch(cells.chosen, self.draw)

    def fill(self) -> None:
        """Draw the cells that have arrived, as soon as the browser is ready for more."""
        self._is_behind = True
        self._catch_up()

    def _catch_up(self) -> None:
        if self._is_behind and self._map.is_ready:
            self.draw()

    def draw(self) -> None:
        cells, self._is_behind = self._cells, False
        if not cells.layout:
            return
        has_steel = "grade" in cells.layout.keywords
        quantity = cells.chosen.get("map.shown") if has_steel else "bond"
        quantity = quantity if quantity in ("bond", "steel") else "lower"
        rows = cells.rows
        outside = " (outside TR 082)" * any(row.outside_tr082 for row in rows.values())
        margin_k = max((row.margin_k for row in rows.values()), default=0) * (quantity != "steel")
        margin = f", with a margin of {margin_k:g} K" * bool(margin_k)
        title = _TITLES[quantity] + f" in kN at {cells.layout.times[cells.minutes]}{outside}{margin}"
        self._title.set(title)
        self._map.show(cells, rows, quantity, str(title))
        self._key.set(_key_words(list(rows.values()), has_steel=has_steel))
        self._draw_curves(rows, quantity)
        self._draw_cell()
        with self._counts.clear():
            rest = "to come" if self._live.state in ("running", "filling") else "not solved"
            _counts(sum(map(len, cells.layout.maps.values())), list(cells.arrived.values()), rest)

    def finish(self, notes: Sequence[Note]) -> None:
        self.draw()
        layout = self._cells.known
        names = layout.lists.get("product", ())
        with self._notes.clear():
            warnings(notes, *names)
            for kind in ("failed", "skipped"):
                self._left_out(kind)
            remarks(notes, *names)

    def _start(self) -> None:
        if not (layout := self._cells.layout):
            return
        self._notes.clear()
        self._body.set_visibility(True)
        has_steel = "grade" in layout.keywords
        if (chooses := repr((layout.times, layout.lists, has_steel))) != self._chooses:
            self._chooses = chooses
            with self._choosers.clear():
                self._chooser(
                    "time", "Time", {f"{minutes:g}": name for minutes, name in layout.times.items()}
                )
                for key, words in layout.lists.items():
                    self._chooser(
                        f"of_{key}", LABELS[key], {one: one.removeprefix("grade ") for one in words}
                    )
                if has_steel:
                    self._chooser("shown", "Show", _QUANTITIES)

        self.draw()

    def _chooser(self, key: str, label: Text, choices: dict[str, str]) -> None:
        if self._cells.chosen.get(("map", key)) not in list(choices):
            self._cells.chosen.edit({("map", key): next(iter(choices))})
        self._form.field(("map", key), label=label, kind="choice", choices=choices, required=True)

    def _pick(self, size: Size) -> None:
        self._cells.chosen.edit({"map.cell": list(size)})

    def _explore(self, size: Size | None = None) -> None:
        if size:
            self._pick(size)
        if self._cells.layout:
            self._page.go("explore", values=self._cells.keywords() | {"minutes": self._cells.minutes})

    def _draw_curves(self, rows: dict[Size, Row], quantity: str) -> None:
        sizes, chosen = sorted(self._cells.sizes), self._cells.size
        diameters = sorted({diameter for diameter, _ in sizes})
        first = max(0, min(diameters.index(chosen[0]) - _MOST_CURVES // 2, len(diameters) - _MOST_CURVES))
        curves = []
        for diameter, colour in list(zip(diameters, cycle(COLOURS)))[first : first + _MOST_CURVES]:
            depths, name = [depth for own, depth in sizes if own == diameter], f"d = {figure(diameter, 3)}"
            found = [_plotted(rows.get((diameter, depth)), quantity) for depth in depths]
            is_lone = sum(kn is not None for kn in found) == 1
            curves.append(
                ChartSeries(name, depths, found, colour=colour, style="points" if is_lone else "line")
            )
        is_range = len({depth for _, depth in sizes}) > 1
        ring = [_plotted(rows.get(chosen), quantity)]
        curves.append(ChartSeries("chosen", [chosen[1]], ring, colour=INK, style="rings", in_legend=False))
        self._chart.show(curves, x={"min": "dataMin", "max": "dataMax"} if is_range else {"scale": True})

    def _draw_cell(self) -> None:
        cells = self._cells
        cell = cells.sizes[size := cells.size]
        self._to_spread.props["disabled"] = not (cell and cell.rows)
        with self._cell.clear():
            Words(size_words(size), tag="h2")
            if cell is None:
                Words("Not solved yet.", "muted", "p")
            elif left_out := cell.skipped or cell.failed:
                title, classes = ("Skipped: ", "callout") if cell.skipped else ("Failed: ", "callout fail")
                Words(bold(title) + worded(left_out.reason, left_out.product), classes, "p")
            else:
                _cell_rows(cell.rows, cells)

    def _left_out(self, kind: str) -> None:
        layout, found = self._cells.known, []
        for places, sizes in layout.maps.items():
            words = [all_[place] for all_, place in zip(layout.lists.values(), places, strict=True)]
            for size, index in sizes.items():
                if one := getattr(self._cells.arrived[index], kind):
                    found.append((", ".join([f"{size[0]:g} × {size[1]:g} mm", *words]), one))
        if found:
            with fold(f"{kind.capitalize()} cells ({len(found)})", is_open=kind == "failed"):
                rows = ((name, worded(one.reason, one.product)) for name, one in found[:_MOST_REASONS])
                Rows(f"{kind.capitalize()} cells", ["Cell", "Reason"], rows, align="lL")
                if found[_MOST_REASONS:]:
                    Words("These are the first. Choose any other in the map for its reason.", "muted", "p")


def _plotted(row: Row | None, quantity: str) -> float | None:
    kn = shown_kn(row, quantity) if row else None
    return None if kn is None else float(down(kn))


def _counts(total: int, cells: Sequence[Arrival], rest: str) -> None:
    found = Counter("skipped" if one.skipped else "failed" if one.failed else "solved" for one in cells)
    found[rest] = total - len(cells)
    parts = ", ".join(f"{found[key]} {key}" for key in ("solved", "skipped", "failed", rest) if found[key])
    Words(
        f"{total} cell{'s' * (total > 1)}: {parts}.",
        "counts callout fail" if found["failed"] else "counts muted",
        "p",
    )


def _key_words(rows: Sequence[Row], *, has_steel: bool) -> str:
    if not has_steel:
        return "Rounded down. The bond alone: steel often governs in fire, and a grade adds it."
    found = Counter(row.governs for row in rows)
    unknown = f" ?: the steel is not known in {found[None]}." * bool(found[None])
    return f"Rounded down. B: bond governs, in {found['bond']} cells. S: steel, in {found['steel']}.{unknown}"


def _cell_rows(rows: Sequence[Row], cells: StudyCells) -> None:
    def line(row: Row) -> list[Text | TableCell]:
        texts = [cells.known.times[row.minutes], down(row.n0_rk_p_fi_kn)]
        texts += [down_or_dash(row.n_rk_s_fi_kn), row.governs or "not known"] if row.grade else []
        return [TableCell(text, "note" if row.minutes == cells.minutes else None) for text in texts]

    first = rows[0]
    header: list[Text] = ["Time", BOND + " in kN", STEEL + " in kN", "Governs"]
    Rows("The chosen cell", header if first.grade else header[:2], map(line, rows), align="lrrl")
    grade = f"grade {first.grade}" if first.grade else f"{first.steel} steel"
    Words(f"{first.product}, {grade}, h = {first.thickness_mm:g} mm", "muted", "p")
    if first.least_kn is not None:
        Words(
            f"The least bond in the whole fire: {down(first.least_kn)} kN, by {first.least_minutes:g} min.",
            tag="p",
        )
