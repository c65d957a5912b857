"""A plot of a protected rod says so."""

from pathlib import Path

import pytest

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


def test_the_drawing_has_the_layers_to_scale_on_the_heated_face():
    case = Path(__file__).parents[3] / "examples" / "protected.toml"
    for protection in ("spray:20", "none"):
        result = bondfire.check(case, minutes=[5], protection=protection, advise=False)
        shown = drawing(result)
        assert ("protection" in shown.caption) == (protection != "none")
        boxes = [one for one in shown.figure.axes[0].patches if one.get_zorder() <= 0.5]
        if protection == "none":
            assert len(boxes) == 3  # the concrete of the plan and of each section
            continue
        concrete, layer = boxes[-2:]
        assert layer.get_height() / concrete.get_height() == pytest.approx((200 + 20) / 200)
        assert (layer.get_xy(), layer.get_width()) == (concrete.get_xy(), concrete.get_width())
