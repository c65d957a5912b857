"""The pressure under the plate, by hand. f_cd = 20/1.5 MPa, and the member is 300 mm thick."""

import pytest
from pytest import approx

from bondfire.errors import InputError

F_CD = 20 / 1.5
PUSHED = {"plate": {"size_mm": [200, 100]}, "load": {"n_kn": -400}}


@pytest.mark.parametrize(
    ("member", "area_mm2", "spread"),
    [
        ({}, 20_000, 500 / 200),
        ({"thickness_mm": 900}, 20_000, 3),
        ({"edges_mm": {"y_min": -70}}, 20_000, 70 / 50),
        ({"edges_mm": {"x_min": -80, "x_max": 80}}, 16_000, 1),  # the plate overhangs
    ],
)
def test_even_pressure(bench, member, area_mm2, spread):
    result = bench.one(member=member, **PUSHED)
    kn = area_mm2 * F_CD * spread / 1000
    assert result.modes["bearing"].design_resistance_kn == approx(kn)
    assert (result.governing, result.utilisation, result.passes) == ("bearing", approx(400 / kn), kn > 400)


@pytest.mark.parametrize(("reading", "pressure_mpa"), [("peak", 20), ("mean", 10)])
def test_a_moment_presses_part_of_the_plate(bench, reading, pressure_mpa):
    """150 kN at x = 50 mm press a triangle from x = −50 to 100 mm, so the rod stays idle.

    The edge is 80 mm from the force and the plate's end 50 mm.
    """
    result = bench.one(
        plate={"size_mm": [200, 100]},
        member={"edges_mm": {"x_max": 130}},
        load={"n_kn": -150, "my_knm": 7.5},
        readings={"bearing_pressure": reading},
    )
    assert result.modes["bearing"].utilisation == approx(pressure_mpa / (F_CD * 80 / 50))


def test_in_fire_the_pressure_is_a_condition(bench):
    checked = bench.check(minutes=[60], **PUSHED)
    assert "bearing" not in checked.results[0].modes
    assert any("a pressure of 20 MPa" in one.text and not one.enforced for one in checked.conditions)


def test_compression_needs_the_size_of_the_plate(bench):
    with pytest.raises(InputError, match=r"plate\.size_mm"):
        bench.check(load={"n_kn": -400})
