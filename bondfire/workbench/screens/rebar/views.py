"""The joint drawn with its field, and its length against its cover."""

import math
from collections.abc import Callable

from bondfire.rebar.case.results import TITLES
from bondfire.reports.plots.colours import INK
from bondfire.workbench.tasks.rebar import JointViews
from bondfire.workbench.widgets.answer import picture
from bondfire.workbench.widgets.chart import Chart, ChartSeries
from bondfire.workbench.widgets.elements import Rows, Words, box


class JointPictures:
    """The report's figures."""

    def __init__(self) -> None:
        self._box = box("stack")

    def show(self, views: JointViews) -> None:
        with self._box.clear():
            with box("card", "figure"):
                picture(views.drawing, "The joint in two sections, with its dimensions and its load")
            if views.field:
                with box("card", "figure"):
                    picture(views.field, "Temperatures round the bar, and the bond strength")
                    Words(views.field_caption, "muted", "figcaption")


class CoverCurves:
    """``on_cover`` is given a least cover that the user picks."""

    def __init__(self, on_cover: Callable[[float], None]) -> None:
        self._covers_mm: list[float | None] = []
        with box("card"):
            self._chart = Chart("Length needed in mm", "Cover in mm", height_px=220)
            Words(
                "A curve ends where no length is enough. The check also judges steel and covers.",
                "muted",
                "p",
            )
            self._least = Rows(
                "Least cover",
                ["Least cover", "Up to", "What governs there"],
                on_pick=lambda row: on_cover(mm) if (mm := self._covers_mm[row]) else None,
            )

    def show(self, views: JointViews) -> None:
        cover_mm, length_mm = views.given_mm
        # Ambient goes last, so that each time has the colour that it has in the figure of the bond.
        times = sorted(views.lengths_mm, key=lambda time: time or math.inf)
        curves = [ChartSeries(_when(time), views.covers_mm, views.lengths_mm[time]) for time in times]
        given = ChartSeries("This joint", [cover_mm], [length_mm], colour=INK, style="points")
        # A curve rises without bound as the bond fails, which would flatten the part that matters.
        least_mm = [min(filter(None, lengths_mm), default=0) for lengths_mm in views.lengths_mm.values()]
        self._chart.show([*curves, given], y={"max": 200 * (max(length_mm, *least_mm) // 100 + 1)})
        self._covers_mm = [row.cover_mm for row in views.least_covers]
        self._least.set(
            [
                f"{row.cover_mm:g} mm" if row.cover_mm else "none",
                _when(row.minutes),
                TITLES[row.governing.mode],
            ]
            for row in views.least_covers
        )


def _when(minutes: float) -> str:
    return f"{minutes:g} min" if minutes else "Ambient"
