"""One look for every plot, and the one way to write it. Nothing here changes Matplotlib's global settings.

A label is plain text, whatever it holds, unless it is wrapped in ``symbols``.
"""

import io
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import matplotlib.style
from matplotlib import font_manager, rc_context
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import Collection
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FormatStrFormatter, Formatter, ScalarFormatter, StrMethodFormatter

from bondfire.files import StrPath, write_atomically
from bondfire.language import Digits, current, said
from bondfire.reports.fonts import system_fonts_for, unbundled
from bondfire.reports.formats import format_of
from bondfire.reports.plots.colours import COLOURS, GRID, MUTED
from bondfire.reports.text import TextSpan, sym

MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")
WIDTH_MM = 170.0  # the width of a report's text, so that a figure's letters keep their size there

# Marks a label as ours. It is a Unicode noncharacter, which no text in a file is meant to hold.
_OURS = "\ufdd0"
_FONT_PT = 8.5
_MOST_PATHS = 200
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdcf\ufdf0-\ufefc]+")
_LEFT_TO_RIGHT_MARK = "\u200e"
_NUMERIC_TICKS = (ScalarFormatter, FormatStrFormatter, StrMethodFormatter)  # the others may hold names


class _LocalTicks(Formatter):
    """A formatter's numbers with the document's decimal sign. Matplotlib would need a global locale."""

    def __init__(self, inner: Formatter) -> None:
        self._inner = inner

    def __call__(self, x: float, pos: int | None = None) -> str:
        return said(Digits(self._inner(x, pos)))

    def set_locs(self, locs: Sequence[float]) -> None:
        self._inner.set_locs(list(locs))

    def get_offset(self) -> str:
        return said(Digits(self._inner.get_offset()))


@contextmanager
def own_style() -> Iterator[None]:
    """Set a user's matplotlibrc aside. It decorates each function that draws a figure.

    Lines and labels take their settings when they are made, so it is too late for this when they are saved.
    """
    with matplotlib.style.context("default"):
        yield


@own_style()
def new_figure(
    rows: int = 1,
    columns: int = 1,
    *,
    width_mm: float = WIDTH_MM,
    height_mm: float = 85.0,
    sharex: bool = False,
    sharey: bool = False,
) -> tuple[Figure, list[Axes]]:
    """A figure and its axes, row by row: ``figure, (axes,) = new_figure()``."""
    with rc_context({"font.size": _FONT_PT, "axes.titlesize": _FONT_PT + 0.5}):
        figure = Figure(figsize=(width_mm / 25.4, height_mm / 25.4), layout="constrained")
        panels = list(figure.subplots(rows, columns, sharex=sharex, sharey=sharey, squeeze=False).flat)
    for axes in panels:
        axes.set_prop_cycle(color=COLOURS)
        axes.grid(color=GRID, linewidth=0.6)
        axes.set_axisbelow(True)
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[["left", "bottom"]].set_color(MUTED)
        axes.tick_params(color=MUTED, labelsize=_FONT_PT - 0.5)
    return figure, panels


def symbols(markup: str, *verbatim: str) -> str:
    """A label with subscripts, in the markup of ``sym``: ``symbols("N⁰_Rk,p,fi in kN, {}", name)``."""
    label = sym(markup, *verbatim)
    if _RIGHT_TO_LEFT.search(plain := str(label)) or unbundled(plain):
        return plain  # a label with mathematics is set letter by letter, from the left and in one font
    return _OURS + "".join(_mathtext(span) for span in label.spans)


def save_figure(figure: Figure, path: StrPath) -> None:
    """Write a figure as PNG, SVG or PDF, by the suffix."""
    write_atomically(path, figure_bytes(figure, format_of(path, "plot")))


@own_style()
def figure_bytes(figure: Figure, form: str) -> bytes:
    """A figure as a file's content. The same figure gives the same bytes."""
    for axis in figure.findobj(Axis) if current() != "en" else ():
        if isinstance(ticks := axis.get_major_formatter(), _NUMERIC_TICKS):
            axis.set_major_formatter(_LocalTicks(ticks))
    texts = figure.findobj(Text)
    for text in texts:
        _settle(text)
    borrowed = _borrow_fonts(texts)
    for collection in figure.findobj(Collection):  # a mesh of many cells would take megabytes as outlines
        if len(collection.get_paths()) > _MOST_PATHS:
            collection.set_rasterized(True)
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}[form]
    stream = io.BytesIO()
    # Type 42 keeps text searchable, but holds only TrueType outlines, which a borrowed font may not have.
    settings = {"svg.hashsalt": "bondfire", "svg.fonttype": "path", "pdf.fonttype": 3 if borrowed else 42}
    with rc_context(settings), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing from font")  # already said, and only once
        figure.savefig(
            stream, format=form, dpi=200 if form == "png" else 300, metadata=undated, facecolor="white"
        )
    return stream.getvalue()


def _borrow_fonts(texts: list[Text]) -> bool:
    """Give the labels that need them fonts of this machine. Returns whether any was found."""
    shown = "".join(text.get_text() for text in texts)
    if _RIGHT_TO_LEFT.search(shown) and matplotlib.__version_info__ < (3, 11):
        warnings.warn("Arabic and Hebrew are reversed in plots: install Matplotlib 3.11", stacklevel=2)
    paths, manager = system_fonts_for(shown, "a plot"), font_manager.fontManager
    for path in paths:  # Matplotlib's list is from its first run, before a font that was installed for us
        if all(font.fname != str(path) for font in manager.ttflist):
            manager.addfont(path)
    families = [font_manager.get_font(path).family_name for path in paths]
    for text in texts:
        if families and unbundled(text.get_text()):
            text.set_fontfamily(["DejaVu Sans", *families])
    return bool(paths)


def _settle(text: Text) -> None:
    """Let only our own labels be read as mathematics, and bring labels added later to the figure's size."""
    label = text.get_text()
    if label.startswith(_OURS):
        text.set_text(label[1:])
        text.set_gid("symbols")
    if _RIGHT_TO_LEFT.search(label) and not label.startswith(_LEFT_TO_RIGHT_MARK):
        # The line is English, and the numbers that follow a name must not be drawn into its direction.
        marked = re.sub("(?=[,:] )", _LEFT_TO_RIGHT_MARK, text.get_text())
        text.set_text("\n".join(_LEFT_TO_RIGHT_MARK + line for line in marked.split("\n")))
    if "$" in label and not label.startswith("$\\mathdefault{"):  # the latter are ticks of a log axis
        text.set_parse_math(text.get_gid() == "symbols")
    if float(text.get_fontsize()) >= 10:
        text.set_fontsize(_FONT_PT + (0.5 if float(text.get_fontsize()) > 10 else -0.5))


def _mathtext(span: TextSpan) -> str:
    if span.style not in ("sub", "sup"):
        return span.text.replace("$", r"\$")
    inner = span.text.replace(",", "{,}").replace(" ", r"\ ").replace("%", r"\%")
    return "$" + ("_" if span.style == "sub" else "^") + r"{\mathregular{" + inner + "}}$"
