"""Each key of [readings] both ways, by hand, and the result names the reading that it took."""

from math import hypot, pi, sqrt

import pytest
from pytest import approx

from bondfire.inputs.case import Readings

CONE_KN = 7.7 * sqrt(20) * 100**1.5 / 1000
SCREW = {"diameter_mm": 10, "grade": None}
PAIR = [[0, -60], [0, 60]]


def edge_kn(c1_mm):
    size = 12 ** (0.1 * sqrt(100 / c1_mm)) * 100 ** (0.1 * (12 / c1_mm) ** 0.2)
    return 1.7 * size * sqrt(20) * c1_mm**1.5 / 1000


def read(bench, key, value, **tables):
    """The one result under this reading. ``None`` leaves the default."""
    checked = bench.check(readings={} if value is None else {key: value}, **tables)
    (line,) = [line for line in checked.readings if f"readings.{key}" in line]
    assert ("in place of the safe reading" in line) == (value is not None)
    return checked.results[0]


def test_every_key_is_in_the_manual(bench):
    manual = (bench.examples.parent / "docs/sources.md").read_text(encoding="utf-8")
    assert [key for key in Readings.model_fields if f"`{key}`" not in manual] == []


def test_a_plain_case_needs_no_reading(bench):
    assert bench.check(minutes=[0, 60], load={"n_kn": 1, "vx_kn": 1, "alpha_sus": 0.5}).readings == ()


@pytest.mark.parametrize(("value", "psi"), [(None, 0.75), (False, 0.75**2)])
def test_sustained_load_in_the_spacing_in_fire(bench, value, psi):
    member = {"edges_mm": {"x_max": 60}}
    result = read(bench, "psi_sus_in_eq_7_7", value, minutes=[60], member=member, load={"n_kn": 1})
    s_cr = 7.3 * 12 * sqrt(psi * 14 * 0.5)
    expected_kn = 0.75 * 0.5 * 8 * pi * 1.2 * (0.5 + 60 / s_cr) * (0.7 + 0.3 * 120 / s_cr)
    assert result.modes["pullout"].design_resistance_kn == approx(expected_kn)


@pytest.mark.parametrize(("value", "depth_mm"), [(None, 50), (False, 100)])
def test_narrow_member_in_fire(bench, value, depth_mm):
    member = {"edges_mm": {"x_max": 100, "y_min": -100, "y_max": 100}}  # h′_ef = 100 · 100/200
    result = read(bench, "narrow_hef_in_fire_factor", value, minutes=[60], member=member, load={"n_kn": 1})
    assert result.modes["cone"].design_resistance_kn == approx(depth_mm / 200 * CONE_KN * 0.5**1.5)


@pytest.mark.parametrize(("value", "status"), [(None, "not verified"), (False, "passes")])
def test_heated_back(bench, value, status):
    tables = {"minutes": [60], "member": {"exposed_back": True}, "load": {"n_kn": 1}}
    assert read(bench, "back_face_is_edge", value, **tables).modes["cone"].status == status


@pytest.mark.parametrize(
    ("value", "at_edge", "eccentric"),
    [
        (None, 2 * 0.75, 2 / (1 + 200 / 300)),
        ("group", 1.75, 2 / (1 + 200 / 300)),
        ("apart", 2 * 0.75, 10 / 6),
    ],
)
def test_distant_fasteners(bench, value, at_edge, eccentric):
    """Two fasteners 1 m apart: one of them 75 mm from an edge, or loaded with 6 and 4 kN."""

    def cone_kn(**tables):
        result = read(
            bench, "distant_fasteners", value, fastener={"positions_mm": [[0, -500], [0, 500]]}, **tables
        )
        return result.modes["cone"].design_resistance_kn

    near = {"member": {"edges_mm": {"y_max": 575}}, "load": {"n_kn": 10}}
    assert cone_kn(**near) == approx(at_edge * 0.85 * CONE_KN / 1.5)
    assert cone_kn(load={"n_kn": 10, "mx_knm": 1}) == approx(eccentric * CONE_KN / 1.5)


@pytest.mark.parametrize(("value", "s_mm"), [(None, 120), ("mean", 105)])
def test_spacing_of_an_irregular_layout(bench, value, s_mm):
    fastener = {"positions_mm": [[-30, -40], [60, -40], [-30, 80]]}
    pullout = read(bench, "irregular_spacing", value, fastener=fastener, load={"n_kn": 3, "alpha_sus": 0})
    psi0 = sqrt(3) - (sqrt(3) - 1) * (8 * pi * 1.2 / CONE_KN) ** 1.5
    assert bench.value(pullout.modes["pullout"], "ψ_g,Np") == approx(psi0 - sqrt(s_mm / 300) * (psi0 - 1))


def test_three_tensioned_of_four_keep_the_mean_spacing_of_their_grid(bench):
    fastener = {"positions_mm": [[-40, -60], [40, -60], [-40, 60], [40, 60]]}
    load = {"n_kn": 10, "mx_knm": 0.6, "my_knm": 0.5}
    checked = bench.check(fastener=fastener, plate={"size_mm": [120, 160]}, load=load)
    pullout = checked.results[0].modes["pullout"]
    assert (len(pullout.fasteners), bench.value(pullout, "s")) == (3, 100)
    assert not any("irregular_spacing" in line for line in checked.readings)


@pytest.mark.parametrize(("value", "action_kn"), [(None, 6), (False, 2)])
def test_shear_along_an_edge_in_an_irregular_layout(bench, value, action_kn):
    tables = {"fastener": {"positions_mm": [[80, 0], [-40, -60], [-40, 60]]}, "load": {"vy_kn": 6}}
    result = read(bench, "every_row_at_edge", value, member={"edges_mm": {"x_max": 180}}, **tables)
    assert result.modes["edge"].utilisation == approx(action_kn / (2 * edge_kn(100) / 1.5))


@pytest.mark.parametrize(("value", "e_mm"), [(None, 15), (False, 15 * 8 / 10)])
def test_eccentricity_of_inclined_shear(bench, value, e_mm):
    tables = {"fastener": {"positions_mm": PAIR}, "load": {"vx_kn": 8, "vy_kn": 6, "t_knm": 0.12}}
    result = read(bench, "e_v_along_row", value, member={"edges_mm": {"x_max": 100}}, **tables)
    expected_kn = edge_kn(100) * 420 / 300 / hypot(0.8, 0.3) / (1 + 2 * e_mm / 300)
    assert result.modes["edge"].characteristic_resistance_kn == approx(expected_kn)


@pytest.mark.parametrize(("value", "factor"), [(None, 0.8), (False, 1)])
def test_pair_in_torsion_at_an_edge(bench, value, factor):
    tables = {
        "fastener": {"positions_mm": PAIR},
        "member": {"edges_mm": {"x_max": 100}},
        "load": {"t_knm": 0.6},
    }
    result = read(bench, "torsion_factor_at_edge", value, **tables)
    # The far fastener's area is won by the row, and lost again to e_V = s/2.
    assert result.modes["edge"].characteristic_resistance_kn == approx(factor * edge_kn(100))


def test_a_distant_pair_in_torsion_is_not_reduced(bench):
    fastener, member = {"positions_mm": [[0, -400], [0, 400]]}, {"edges_mm": {"x_max": 100}}
    result = bench.one(
        fastener=fastener, member=member, load={"t_knm": 4}, readings={"distant_fasteners": "apart"}
    )
    assert result.modes["edge"].utilisation == approx(5 / (edge_kn(100) / 1.5))


@pytest.mark.parametrize(("value", "phi"), [(None, 14 / 34), ("cracked", 8 / 20), ("uncracked", 14 / 34)])
def test_spacing_of_screws_in_cracked_concrete(bench, value, phi):
    result = read(bench, "psi_sus_in_eq_8", value, product=bench.SCREW, fastener=SCREW, load={"n_kn": 1})
    assert bench.value(result.modes["pullout"], "s_cr,Np") == approx(4.1 * sqrt((phi - 0.3) / phi * 3400))


@pytest.mark.parametrize(("value", "single_kn"), [(None, 12 + 8 * (0.5 - 1 + 0.4) / 0.4), (False, 12)])
def test_sustained_load_beyond_the_mortars_share(bench, value, single_kn):
    product = {**bench.SCREW, "screw": {**bench.SCREW["screw"], "psi0_sus": 0.5}}
    product["splitting"] = {"c_cr_sp_mm": 100}
    tables = {"fastener": {**SCREW, "positions_mm": PAIR}, "member": {"edges_mm": {"x_max": 100}}}
    modes = read(bench, "negative_psi_sus", value, product=product, load={"n_kn": 5}, **tables).modes
    assert modes["pullout"].characteristic_resistance_kn == approx(2 * single_kn)
    assert bench.value(modes["splitting"], "N⁰_Rk,sp") == approx(single_kn)
