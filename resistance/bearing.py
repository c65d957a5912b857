"""Partially loaded areas: EN 1992-1-1 6.7. No source at hand confirms the clause."""

from resistance.traced import equation

CLAUSE = "EN 1992-1-1 6.7, unconfirmed"


@equation("{fck_mpa} / {gamma_c}", CLAUSE)
def f_cd_mpa(*, fck_mpa: float, gamma_c: float) -> float:
    """With the recommended α_cc = 1."""
    return fck_mpa / gamma_c


@equation("1000 · {force_kn} / {pressure_mpa}", CLAUSE)
def a_c0_mm2(*, force_kn: float, pressure_mpa: float) -> float:
    """The area on which a force gives this pressure, when it is spread evenly."""
    return 1000 * force_kn / pressure_mpa


@equation("1 + {h_mm} / {side_mm}", CLAUSE)
def spread_in_depth(*, h_mm: float, side_mm: float) -> float:
    """A side of A_c1 exceeds that of A_c0 by no more than the depth in which the load spreads."""
    return 1 + h_mm / side_mm


@equation("{to_edge_mm} / {to_rim_mm}", CLAUSE)
def spread_to_edge(*, to_edge_mm: float, to_rim_mm: float) -> float:
    """A_c1 is A_c0 enlarged about the line of the load, and ends at an edge."""
    return to_edge_mm / to_rim_mm


@equation("{area_mm2} · {fcd_mpa} · min({spread}; 3) / 1000", CLAUSE)
def f_rdu_kn(*, area_mm2: float, fcd_mpa: float, spread: float) -> float:
    """``spread`` is √(A_c1/A_c0)."""
    return area_mm2 * fcd_mpa * min(spread, 3.0) / 1000
