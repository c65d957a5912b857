"""The Eurocode laws, against their formulas worked by hand."""

import numpy as np
import pytest

from thermal.errors import ProblemError
from thermal.fires import Iso834
from thermal.materials import CarbonSteel, Concrete, StainlessSteel, TabulatedMaterial

OWN = TabulatedMaterial(rows=((20, 1, 900, 2000), (120, 2, 1100, 1800)))


@pytest.mark.parametrize(
    ("law", "points"),
    [
        (Concrete().conductivity_w_mk, {20: 1.951, 140: 1.678, 150: 1.418, 160: 1.157, 1000: 0.570}),
        (Concrete(conductivity="lower").conductivity_w_mk, {20: 1.333, 500: 0.8225}),
        (Concrete(conductivity="upper").conductivity_w_mk, {20: 1.951, 500: 1.042}),
        (Concrete().specific_heat_j_kgk, {100: 900, 110: 1470, 157.5: 1235, 300: 1050, 900: 1100}),
        (Concrete(moisture_percent=3).specific_heat_j_kgk, {110: 2020}),
        (Concrete(moisture_percent=0).specific_heat_j_kgk, {110: 910, 150: 950}),
        (Concrete().density_kg_m3, {20: 2500, 1200: 2500}),
        (
            Concrete(density_20_kg_m3=2300, density_falls=True).density_kg_m3,
            {115: 2300, 300: 2219.5, 1200: 2024},
        ),
        (CarbonSteel().conductivity_w_mk, {20: 53.334, 400: 40.68, 900: 27.3}),
        (CarbonSteel().specific_heat_j_kgk, {20: 439.8, 700: 1008.2, 735: 5000, 800: 803.3, 1000: 650}),
        (StainlessSteel().conductivity_w_mk, {20: 14.854, 1000: 27.3}),
        (StainlessSteel().specific_heat_j_kgk, {20: 455.5, 1000: 573}),
        (OWN.specific_heat_j_kgk, {0: 900, 70: 1000, 500: 1100}),
    ],
)
def test_property_values(law, points):
    assert law(np.array(list(points), dtype=float)) == pytest.approx(list(points.values()), rel=5e-4)


def test_iso_834_at_the_usual_times():
    found_c = [Iso834().temperature_c(60 * minutes) for minutes in (0, 5, 30, 120, 240)]
    assert found_c == pytest.approx([20, 576.4, 841.8, 1049.0, 1152.8], abs=0.05)


@pytest.mark.parametrize(
    ("make", "name"),
    [
        (lambda: Concrete(moisture_percent=4), "moisture_percent"),
        (lambda: Concrete(density_20_kg_m3=2.5), "density_kg_m3"),
        (lambda: Concrete(conductivity="2004"), "conductivity"),
        (lambda: CarbonSteel(emissivity=float("nan")), "emissivity"),
        (lambda: TabulatedMaterial(rows=((20, 0, 900, 2000),)), "conductivity_w_mk"),
        (lambda: TabulatedMaterial(rows=OWN.rows[::-1]), "temperature_c"),
    ],
)
def test_bad_properties_are_refused(make, name):
    with pytest.raises(ProblemError, match=name):
        make()
