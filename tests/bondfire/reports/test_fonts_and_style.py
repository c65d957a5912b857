"""Plots and PDFs do not depend on a user's settings, and say when a script cannot be drawn."""

import re
import warnings
from pathlib import Path

import matplotlib
import pytest
from matplotlib import font_manager

import bondfire
from bondfire.reports import plots
from bondfire.reports.document.model import Report
from bondfire.reports.document.write import write_report
from bondfire.reports.fonts import BUNDLED_FONTS
from bondfire.reports.plots.fit import fit_figure
from bondfire.reports.plots.style import figure_bytes, new_figure, symbols

CSTB = Path(__file__).parents[3] / "examples/pullout_tests.csv"


def titled(name):
    figure, _ = new_figure()
    figure.suptitle(symbols("{}: h_ef = 110 mm", name))
    return figure


def test_a_users_matplotlibrc_changes_no_plot():
    fit = bondfire.fit(CSTB)
    plain = figure_bytes(fit_figure(fit), "svg")
    theirs = {"text.usetex": True, "text.color": "white", "font.family": "serif", "savefig.bbox": "tight"}
    with matplotlib.rc_context(theirs):
        assert figure_bytes(fit_figure(fit), "svg") == plain
        assert matplotlib.rcParams["text.usetex"]


def test_every_figure_is_drawn_in_our_own_style():
    source = "".join(path.read_text("utf-8") for path in Path(plots.__file__).parent.glob("*.py"))
    assert re.findall(r"(?<!@own_style\(\)\n)^def ([a-z]\w*_figure)\(", source, re.M) == ["save_figure"]


@pytest.mark.skipif(matplotlib.__version_info__ < (3, 11), reason="earlier versions join no letters")
def test_arabic_beside_a_symbol_is_joined():
    """Unjoined, the three letters beh would be one glyph three times. Joined, each has its own form."""
    glyphs = [
        set(re.findall(rb'<path id="(DejaVu[^"]+)"', figure_bytes(titled(n), "svg"))) for n in ("ببب", "ب")
    ]
    assert len(glyphs[0] - glyphs[1]) == 3


def test_characters_that_no_font_has_are_named(tmp_path, monkeypatch):
    monkeypatch.setattr(font_manager, "findSystemFonts", list)
    with pytest.warns(UserWarning, match=r"胶 \(U\+80F6\), so a plot shows boxes"):
        figure_bytes(titled("胶 é Ж"), "png")
    with pytest.warns(UserWarning, match=r"胶 \(U\+80F6\), so the PDF shows boxes"):
        write_report(Report(title="Report", subject="胶", facts=[], blocks=[]), tmp_path / "r.pdf")


def test_a_font_of_the_machine_is_borrowed(monkeypatch):
    """STIX has the script letter ℊ, and DejaVu Sans has not."""
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: [str(BUNDLED_FONTS / "STIXGeneral.ttf")])
    with warnings.catch_warnings(action="error"):
        assert b"STIXGeneral" in figure_bytes(titled("ℊ"), "svg")
