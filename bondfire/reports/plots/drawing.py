"""The dimensioned drawing of a fastening: its plan and two sections, with the arrows of one load."""

from matplotlib.figure import Figure

from bondfire.fastening.design import Design
from bondfire.inputs.parts.loads import Load
from bondfire.reports.plots.drafting import Paper
from bondfire.reports.plots.drawn.shape import shape_of
from bondfire.reports.plots.drawn.views import draw_plan, draw_section
from bondfire.reports.plots.style import WIDTH_MM, own_style

HEIGHT_MM = 108.0
KEY = "Lengths in mm. Heavy lines are faces of the member; red ones, with ticks, are in the fire."
_PLAN_MM = 90.0  # of the paper's width


@own_style()
def fastening_figure(design: Design, load: Load | None = None, *, height_mm: float = HEIGHT_MM) -> Figure:
    """Fasteners are numbered from 1. Each arrow points the way that its action acts, and gives its size."""
    paper, shape, load = Paper(height_mm), shape_of(design), load and load.at_origin
    draw_plan(paper, shape, load, (0, 0, _PLAN_MM, height_mm))
    for axis in (0, 1):
        frame = (_PLAN_MM + 2, (1 - axis) * height_mm / 2, WIDTH_MM, (2 - axis) * height_mm / 2)
        draw_section(paper, shape, axis, load, frame)
    return paper.figure
