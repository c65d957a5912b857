"""Forms that equations of several clauses share. ``under`` makes one of them an equation."""

import math

from resistance.traced import TracedEquation, equation


@equation("{factor} · {force_kn}")
def scaled_kn(*, factor: float, force_kn: float) -> float:
    return factor * force_kn


@equation("{factor} · {length_mm}")
def multiple_mm(*, factor: float, length_mm: float) -> float:
    return factor * length_mm


@equation("{first} · {second}")
def two_factors(*, first: float, second: float) -> float:
    return first * second


@equation("{x_mm} · {y_mm}")
def rectangle_mm2(*, x_mm: float, y_mm: float) -> float:
    return x_mm * y_mm


@equation("{area_mm2} · {stress_mpa} / 1000")
def stressed_kn(*, area_mm2: float, stress_mpa: float) -> float:
    return area_mm2 * stress_mpa / 1000


@equation("1.2 · {modulus_mm3} · {stress_mpa} / 1000")
def bending_nm(*, modulus_mm3: float, stress_mpa: float) -> float:
    return 1.2 * modulus_mm3 * stress_mpa / 1000


def projected(basic: str, *factors: str) -> TracedEquation[...]:
    """A basic resistance times the ratio of two areas and some factors, by their argument names."""

    def resistance_kn(*, area_mm2: float, reference_mm2: float, **terms: float) -> float:
        return math.prod((terms[name] for name in factors), start=terms[basic] * area_mm2 / reference_mm2)

    terms = (f"{{{basic}}}", "{area_mm2} / {reference_mm2}", *(f"{{{name}}}" for name in factors))
    return equation(" · ".join(terms))(resistance_kn)
