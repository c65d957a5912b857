"""The cover behind a bar's hole, and the conditions of a product's ETA."""

import pytest

import bondfire
from bondfire import InputError

ETA = {"product": "eta-22-0892", "concrete": "C30/37"}
JOINT = {"beam_width_mm": 100, "beam_height_mm": 100, "wall_thickness_mm": 160, "wall_margin_mm": 100}


def test_a_hole_keeps_30_mm_behind_it():
    bar = ETA | JOINT | {"diameter_mm": 8, "cover_mm": 40, "minutes": 30}
    table = bondfire.rebar_anchorage(**bar, length_mm=[130, 131])
    assert [row.length_mm for row in table.rows] == [130] and "30 mm behind" in table.skipped[0].reason
    # l_b,rqd = 10.5 kN / (π·8 mm·3.0 MPa) = 139.3 mm
    (row,) = bondfire.rebar_length(**bar, joint="anchorage", load_kn=10.5, fire_load_kn=0.1).rows
    assert row.length_mm == 140 and [one.code for one in row.failures] == ["rebar-too-deep"]


def test_a_thick_bar_keeps_two_diameters():
    with pytest.raises(InputError, match="40 mm behind"):
        bondfire.rebar_anchorage(**ETA, wall_thickness_mm=335, diameter_mm=20, cover_mm=60, length_mm=300)


def test_annex_b1_is_enforced_or_listed():
    notes = " ".join(bondfire.rebar_lap(**ETA, cover_mm=60, minutes=30).notes)
    assert all(words in notes for words in ("quasi-static", "chloride", "carbonated", "+80 °C", "flooded"))
    lap = {"joint": "lap", "diameter_mm": 10, "cover_mm": 60, "load_kn": 5}
    for outside in ({"drilling": "diamond"}, {"concrete": "C55/67"}):
        with pytest.raises(InputError, match=next(iter(outside))):
            bondfire.rebar_length(**ETA | lap | outside)


def test_no_bar_gains_with_time():
    times = {"minutes": [5, 10, 15, 30, 60, 90, 120], "diameter_mm": 8, "cover_mm": 40}
    laps = [row.f_bd_fi_mpa for row in bondfire.rebar_lap(**ETA, **times).rows]
    ends = [row.n_rd_fi_kn for row in bondfire.rebar_anchorage(**ETA, **JOINT, **times, length_mm=130).rows]
    for values in (laps, ends):
        assert values == sorted(values, reverse=True) and values[0] > values[-1]


@pytest.mark.parametrize(("theta_max_c", "warns"), [(350, False), (450, True)])
def test_bond_beyond_the_350_c_of_the_cstb_report_is_a_warning(theta_max_c, warns):
    product = {
        "kind": "rebar",
        "name": "Grout",
        "fire": {
            "law": "table",
            "points": [[20, 12.0], [theta_max_c, 6.0]],
            "reference_factor": 4.3,
            "theta_max_c": theta_max_c,
        },
        "bond": {"concrete": ["C20/25"], "sizes": [{"diameters_mm": [12], "f_bd_pir_mpa": [2.3]}]},
    }
    result = bondfire.rebar_lap(product=product, cover_mm=60, minutes=30)
    assert any(note.code == "rebar-hot-bond" for note in result.warnings) == warns
