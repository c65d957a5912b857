import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from resistance.en1992_4.annex_d import sigma_rk_s_fi_mpa
from resistance.errors import OutOfScope
from resistance.grades import GRADES, find_grade, n_rk_s_kn, stress_area_mm2
from resistance.tr082.annex_b import MINUTES, annex_b_k_fi_s, doubt, sizes_mm, table_name
from resistance.tr082.elements import EXCLUDED_ELEMENTS
from resistance.tr082.steel import k_fi_s

COVERED = [grade for grade in GRADES if grade.covered]
PITCH_MM = {6: 1, 7: 1, 8: 1.25, 10: 1.5, 12: 1.75, 14: 2, 16: 2, 18: 2.5, 20: 2.5, 22: 2.5, 24: 3, 27: 3}
PITCH_MM |= {30: 3.5, 33: 3.5, 36: 4, 39: 4}


@pytest.mark.parametrize(("diameter", "pitch"), PITCH_MM.items())
def test_stress_area_follows_from_the_coarse_pitch(diameter, pitch):
    """EN ISO 898-1: A_s = (π/4)·(d − 0.9382·P)², printed to three figures."""
    area = math.pi / 4 * (diameter - 0.9382 * pitch) ** 2
    assert stress_area_mm2(find_grade("8.8"), diameter) == float(f"{area:.3g}")


@pytest.mark.parametrize(
    ("name", "diameter", "expected_kn"),
    [("8.8", 12, 67.44), (5.8, 16, 78.5), ("a4 70", 20, 171.5), ("b500b", 25, 265.07)],
)
def test_ambient_resistance_by_hand(name, diameter, expected_kn):
    assert n_rk_s_kn(find_grade(name), diameter) == pytest.approx(expected_kn, abs=0.005)


@pytest.mark.parametrize(
    ("name", "theta_c", "expected"),
    [
        ("8.8", 20, 1),
        ("8.8", 300, 1),
        ("8.8", 350, 0.9),  # halfway from 1 to f_yk/f_uk
        ("8.8", 500, 0.78 * 0.8),
        ("4.6", 650, 0.35 * 0.6),
        ("A4-70", 850, 0.085 * 450 / 700),
        ("B500B", 400, 0.90 * 500 / 540),
        ("B500B", 550, 0.585 * 500 / 540),
        ("10.9", 1300, 0),
    ],
)
def test_tables_7_1_and_7_2_by_hand(name, theta_c, expected):
    assert k_fi_s(find_grade(name), theta_c) == pytest.approx(expected)


@given(st.sampled_from(COVERED), st.floats(0, 1400), st.floats(0, 300))
def test_steel_never_gains_by_heating(grade, theta_c, rise_k):
    assert 0 <= k_fi_s(grade, theta_c + rise_k) <= k_fi_s(grade, theta_c) + 1e-15 <= 1 + 1e-15


@pytest.mark.parametrize(
    ("name", "element"),
    [*((name, "standard") for name in ("12.9", "A2-70", "HCR-80")), *(("8.8", e) for e in EXCLUDED_ELEMENTS)],
)
def test_the_footnotes_exclude_both_forms_of_the_factor(name, element):
    with pytest.raises(OutOfScope, match="footnote"):
        k_fi_s(find_grade(name), 500, element)
    with pytest.raises(OutOfScope, match="footnote"):
        annex_b_k_fi_s(find_grade(name), diameter_mm=12, minutes=30, element=element)


@pytest.mark.parametrize(
    ("name", "diameter", "hef", "minutes", "expected_mpa"),
    [
        ("8.8", 8, 80, 30, 10),
        ("8.8", 10, 80, 45, 13),  # R45 takes R60
        ("5.8", 24, 200, 120, 10),
        ("8.8", 12, 48, 30, 15),  # too shallow for its own row
        ("A4-70", 8, 80, 15, 20),
        ("A4-70", 16, 100, 90, 20),
        ("A2-70", 16, 100, 90, 13),
    ],
)
def test_tables_d1_and_d2(name, diameter, hef, minutes, expected_mpa):
    assert (
        sigma_rk_s_fi_mpa(find_grade(name), diameter_mm=diameter, hef_mm=hef, minutes=minutes) == expected_mpa
    )


@pytest.mark.parametrize(
    ("name", "table", "diameter", "minutes", "printed"),
    [
        ("8.8", "B.1", 24, 15, 0.321),
        ("8.8", "B.1", 39, 30, 0.134),
        ("8.8", "B.1", 12, 100, 0.030),  # takes R120
        ("B500B", "B.2", 25, 30, 0.100),
        ("B500B", "B.2", 27, 15, 0.340),  # not listed for bars, so Ø26
        ("A4-70", "B.3", 33, 15, 0.311),
        ("B500B-NR", "B.4", 40, 45, 0.062),
    ],
)
def test_annex_b_as_printed(name, table, diameter, minutes, printed):
    grade = find_grade(name)
    assert table_name(grade) == table
    found = annex_b_k_fi_s(grade, diameter_mm=diameter, minutes=minutes)
    assert found == printed * grade.yield_ratio


@pytest.mark.parametrize(
    ("name", "diameter", "minutes", "expected", "warned"),
    [
        ("B500B-NR", 28, 15, 0.279, True),
        ("8.8", 24, 10, 0.321, True),
        ("B500B", 28, 15, 0.360, True),
        ("8.8", 30, 15, 0.369, False),
        ("8.8", 24, 16, 0.099, False),
        ("A4-70", 16, 30, 0.091, False),  # these two end a merged cell in Table B.3, or start the next
        ("A4-70", 14, 45, 0.059, False),
    ],
)
def test_doubtful_cells_of_annex_b(name, diameter, minutes, expected, warned):
    grade, cell = find_grade(name), {"diameter_mm": diameter, "minutes": minutes}
    assert annex_b_k_fi_s(grade, **cell) == expected * grade.yield_ratio
    assert bool(doubt(grade, **cell)) == warned


@pytest.mark.parametrize("name", ["8.8", "B500B", "A4-70", "B500B-NR"])
def test_annex_b_rises_with_size_and_falls_with_time(name):
    grade = find_grade(name)
    rows = [[annex_b_k_fi_s(grade, diameter_mm=d, minutes=t) for t in MINUTES] for d in sizes_mm(grade)]
    assert all(row == sorted(row, reverse=True) for row in rows)
    assert all(list(column) == sorted(column) for column in zip(*rows, strict=True))


@pytest.mark.parametrize(
    "call",
    [
        lambda grade: find_grade("88"),
        lambda grade: stress_area_mm2(grade, 25),
        lambda grade: k_fi_s(grade, math.nan),
        lambda grade: k_fi_s(grade, 500, "rod"),
        lambda grade: sigma_rk_s_fi_mpa(grade, diameter_mm=12, hef_mm=100, minutes=121),
        lambda grade: annex_b_k_fi_s(grade, diameter_mm=12, minutes=181),
        lambda grade: annex_b_k_fi_s(grade, diameter_mm=42, minutes=30),
    ],
)
def test_nothing_is_given_beyond_the_tables(call):
    with pytest.raises(OutOfScope):
        call(find_grade("8.8"))
