"""Which modes a load calls for, and their interaction by hand."""

import subprocess
import sys
from math import pi

import pytest
from pytest import approx

BOND_KN = 8 * pi * 1.2 / 1.5  # the design value of pull-out, and half that of pry-out


def test_a_load_calls_for_its_own_modes(verified):
    assert list(verified(n=1).modes) == ["steel_tension", "cone", "pullout"]
    assert list(verified(v=(1, 0), edges={"x_max": 100}).modes) == ["steel_shear", "pryout", "edge"]
    assert not verified(n=1).interaction
    assert not verified(n=-1).modes


def test_steel_interaction_is_that_of_one_fastener(verified):
    result = verified(n=[20, 10], v=[(1, 0), (20, 0)], points=[(0, 0), (100, 0)]).interaction["steel"]
    assert (result.fasteners, result.value) == ((1,), approx((10 / 44.96) ** 2 + (20 / 26.976) ** 2))


@pytest.mark.parametrize(("method", "repeated"), [(None, False), ("temperature", True)])
def test_steel_interaction_repeats_its_working_only_where_rods_can_differ(verified, method, repeated):
    steps = verified(n=1, v=(1, 0), method=method).interaction["steel"].beta.steps
    assert ("N_Rk,s" in [step.symbol for step in steps]) == repeated


@pytest.mark.parametrize(("beta_n", "beta_v", "beta"), [(0.25, 0.25, 0.25), (1, 0.16, 1.16 / 1.2)])
def test_either_rule_suffices_for_concrete(verified, beta_n, beta_v, beta):
    result = verified(n=beta_n * BOND_KN, v=(beta_v * 2 * BOND_KN, 0))
    assert result.interaction["concrete"].value == approx(beta)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"n": 1, "v": (1, 0), "lever_arm": 20}, "Eq. (7.38)"),
        ({"n": [1, 0], "v": [(0, 0), (1, 0)], "points": [(0, 0), (100, 0)]}, "no fastener takes both"),
    ],
)
def test_steel_interaction_is_waived(verified, arguments, words):
    result = verified(**arguments)
    assert words in result.waived["steel_interaction"]
    assert list(result.interaction) == ["concrete"]


@pytest.mark.parametrize(
    ("arguments", "name"), [({"grade": None}, "steel"), ({"edges": {"x_min": -500}}, "concrete")]
)
def test_an_unverified_mode_leaves_its_interaction_unverified(verified, arguments, name):
    interaction = verified(n=1, v=(1, 0), **arguments).interaction
    assert [key for key, outcome in interaction.items() if outcome.beta is None] == [name]


def test_the_readings_load_no_mode():
    code = "import sys, resistance.modes.readings; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert [name for name in loaded.split() if "modes." in name or "shapely" in name] == [
        "resistance.modes.readings"
    ]
