"""A plot of a protected rod says so."""

from pathlib import Path

import bondfire
from bondfire.reports.plots.profiles import profiles_figure, resistance_figure
from bondfire.reports.plots.style import figure_bytes
from bondfire.reports.sections.check.summary import drawing

ROD = {"diameter_mm": 12, "hef_mm": 110, "minutes": [5]}


def test_the_plots_name_the_layers():
    protected = resistance_figure(bondfire.resistance(product="example", protection="spray:20", **ROD))
    figure_bytes(protected, "svg")
    assert "behind 20 mm of sprayed coat" in protected.get_supxlabel()
    assert "behind" in profiles_figure(bondfire.profile(protection="spray:20", **ROD)).get_supxlabel()
    assert not profiles_figure(bondfire.profile(**ROD)).get_supxlabel()


def test_the_drawing_says_that_it_leaves_the_layers_out():
    case = Path(__file__).parents[3] / "examples" / "protected.toml"
    for protection in ("spray:20", "none"):
        result = bondfire.check(case, minutes=[5], protection=protection, advise=False)
        assert ("not drawn" in drawing(result).caption) == (protection != "none")
