"""Steel failure of one fastener: EN 1992-4 7.2.1.3 and 7.2.2.3, and TR 082 7.2.1 and 7.3.1 in fire."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from resistance.en1992_4 import annex_d, national, tension
from resistance.en1992_4 import shear as in_shear
from resistance.en1992_4.design import gamma_ms_shear, gamma_ms_tension
from resistance.grades import Grade
from resistance.modes.situation import EN, ModeOutcome, NotVerified, Situation, axial, judge, needed, shear
from resistance.tr082 import steel as in_fire
from resistance.tr082.elements import FULL_STRENGTH, check_covered
from resistance.tr082.recovery import capped
from resistance.traced import Traced, constant, greatest, least, trace


def steel_tension(situation: Situation, index: int) -> ModeOutcome:
    method, value = _characteristic(situation, index, "N")
    gamma = _gamma(situation, "gamma_ms_tension")
    return judge(axial(situation, index), value, gamma, (index,), method=method)


def steel_shear(situation: Situation, index: int) -> ModeOutcome:
    method, value = _characteristic(situation, index, "V")
    if situation.grout:
        value = trace("V_Rk,s,grout", in_shear.v_rk_s_grout_kn, grout_mm=situation.grout, force_kn=value)
    elif situation.lever_arm:
        # A very short lever arm must not give more than none.
        beta_n = steel_tension(situation, index).beta if index in situation.forces.tensioned else None
        bending = _with_lever_arm(situation, index, situation.lever_arm, beta_n)
        value = least(f"V_Rk,s,l{situation.fi}", f"{EN}, 7.2.2.3", bending, value)
        if method and value.value == bending.value:
            method = "eta" if _bends_by_eta(situation) else "stress"
    gamma = _gamma(situation, "gamma_ms_shear")
    return judge(shear(situation, index), value, gamma, (index,), method=method)


def bends_first(situation: Situation, index: int) -> bool:
    """Whether bending is weaker than plain shear even without tension. Then Eq. (7.38) implies (7.54)."""
    if situation.lever_arm is None:
        return False
    bending = _with_lever_arm(situation, index, situation.lever_arm, None)
    return bending.value <= _characteristic(situation, index, "V")[1].value


def _characteristic(situation: Situation, index: int, force: in_fire.Force) -> tuple[str | None, Traced]:
    """The method, which only fire has, and the resistance without a lever arm."""
    return situation.once(("steel", index, force), lambda: _without_lever_arm(situation, index, force))


def _without_lever_arm(situation: Situation, index: int, force: in_fire.Force) -> tuple[str | None, Traced]:
    steel, key, ambient = situation.steel, f"{force.lower()}_rk_s_fi_kn", _n_rk_s if force == "N" else _v_rk_s
    if not situation.in_fire:
        return None, ambient(situation)
    method = steel.method or in_fire.default_method(
        steel.grade, steel.element, in_eta=key in steel.given, fallback=steel.fallback
    )
    if method != "temperature":
        situation.check_standard_fire()
    if method in in_fire.FACTOR_METHODS and steel.grade:
        check_covered(steel.grade, steel.element, remedy="")  # which method works depends on the case
    return method, in_fire.resistance_in_fire(
        force,
        method,
        rod=lambda: _rod(situation, index),
        eta=lambda: _from_eta(situation, key),
        ambient=lambda: ambient(situation),
        area=lambda: _area(situation, key),
        earlier=_earlier(situation, key, ambient),
    )


def _earlier(situation: Situation, key: str, ambient: Callable[[Situation], Traced]) -> Iterator[Traced]:
    """What the steel resisted before this time, cold and by the ETA, and what the ETA gives for it.

    TR 082 7.2.1 and 7.3.1 allow the tabulated stress only where the ETA is silent, so it never gives more.
    """
    yield from situation.steel.earlier.get(key, ())
    if by_eta := situation.steel.given.get(key):
        yield replace(by_eta, symbol=f"{by_eta.symbol},ETA")
    with suppress(NotVerified):
        yield ambient(situation)


def _n_rk_s(situation: Situation) -> Traced:
    if given := situation.steel.given.get("n_rk_s_kn"):
        return given
    area, fuk = _section(situation, "n_rk_s_kn")
    return trace("N_Rk,s", tension.n_rk_s_kn, area_mm2=area, stress_mpa=fuk)


def _v0_rk_s(situation: Situation) -> Traced:
    if given := situation.steel.given.get("v0_rk_s_kn"):
        return given
    (area, fuk), clause = _section(situation, "v0_rk_s_kn"), in_shear.v0_rk_s_kn.clause
    if fuk.value > 1000:
        raise NotVerified(f"{clause} ends at f_uk = 1000 MPa, and the product gives no v0_rk_s_kn")
    k6 = Traced("k_6", 0.6 if fuk.value <= 500 else 0.5, "", clause)
    return trace("V⁰_Rk,s", in_shear.v0_rk_s_kn, k6=k6, area_mm2=area, fuk_mpa=fuk)


def _v_rk_s(situation: Situation) -> Traced:
    alone = Traced("k_7", 1.0, "", in_shear.v_rk_s_kn.clause, note="one fastener")
    k7 = situation.k7 if situation.layout.points[1:] else alone
    return trace("V_Rk,s", in_shear.v_rk_s_kn, force_kn=_v0_rk_s(situation), factor=k7)


def _with_lever_arm(situation: Situation, index: int, lever_arm: Traced, beta_n: Traced | None) -> Traced:
    clause = in_shear.v_rk_s_m_kn.clause
    alpha_m, state = (2, "restrained") if situation.restrained else (1, "free")

    def cold(situation: Situation) -> Traced:
        return _m0_rk_s(replace(situation, kind="ambient"), index)

    earlier = _earlier(situation, "m0_rk_s_fi_nm", cold) if situation.in_fire else ()
    return trace(
        f"V_Rk,s,M{situation.fi}",
        in_shear.v_rk_s_m_kn,
        m0_nm=capped(_m0_rk_s(situation, index), earlier),
        beta_n=beta_n or Traced("β_N,s", 0.0, "", clause, note="no tension"),
        alpha_m=Traced("α_M", alpha_m, "", clause, note=f"the plate's rotation is {state}"),
        lever_arm_mm=lever_arm,
    )


def _m0_rk_s(situation: Situation, index: int) -> Traced:
    """M⁰_Rk,s. TR 082 has no k_fi,s for bending, so in fire it is the ETA's, or else Eq. (D.7)."""
    steel = situation.steel
    if situation.in_fire:
        situation.check_standard_fire()
        if _bends_by_eta(situation):
            return _from_eta(situation, "m0_rk_s_fi_nm")
        area, stress = _area(situation, "m0_rk_s_fi_nm"), _rod(situation, index).stress()
        rule = annex_d.m0_rk_s_fi_nm
    elif given := steel.given.get("m0_rk_s_nm"):
        return given
    else:
        (area, stress), rule = _section(situation, "m0_rk_s_nm"), in_shear.m0_rk_s_nm
    modulus = trace("W_el", in_shear.section_modulus_mm3.under(rule.clause), area_mm2=area)
    return trace(f"M⁰_Rk,s{situation.fi}", rule, modulus_mm3=modulus, stress_mpa=stress)


def _bends_by_eta(situation: Situation) -> bool:
    steel = situation.steel
    return steel.method == "eta" or (steel.method != "stress" and "m0_rk_s_fi_nm" in steel.given)


def _from_eta(situation: Situation, key: str) -> Traced:
    reason = f"the product gives no {key} for this steel and size at {situation.minutes:g} min"
    return needed(situation.steel.given.get(key), reason)


def _area(situation: Situation, key: str) -> Traced:
    """A_s, for a stress that depends on the grade."""
    _grade(situation, key)
    return needed(situation.anchor.area, f"the product gives no {key}, and the stress area is not known")


def _rod(situation: Situation, index: int) -> in_fire.HeatedRod:
    temperatures_c = situation.steel.temperatures_c
    return in_fire.HeatedRod(
        grade=_grade(situation, "n_rk_s_fi_kn"),
        element=situation.steel.element,
        diameter_mm=situation.d.value,
        hef_mm=situation.depth.value,
        minutes=situation.minutes,
        steel_c=temperatures_c[index] if temperatures_c else math.nan,
    )


def _section(situation: Situation, key: str) -> tuple[Traced, Traced]:
    """A_s and f_uk, which give the ambient resistance of plain rods and bars only."""
    anchor = situation.anchor
    if not (anchor.plain_steel and situation.steel.element in FULL_STRENGTH):
        raise NotVerified(f"the product gives no {key}, and this is no plain rod or bar")
    fuk = in_fire.strengths(_grade(situation, key))["fuk_mpa"]
    assert anchor.area
    return anchor.area, fuk


def _gamma(situation: Situation, key: str) -> Traced:
    return situation.once(key, lambda: _partial_factor(situation, key))


def _partial_factor(situation: Situation, key: str) -> Traced:
    if not situation.in_fire and (annex := situation.steel.national.get(key)):
        return _national_gamma(situation, key, annex)
    if given := situation.steel.given.get("gamma_m_fi" if situation.in_fire else key):
        return given
    strengths, clause = in_fire.strengths(_grade(situation, key)), gamma_ms_shear.clause
    if key == "gamma_ms_tension":
        return trace("γ_Ms,N", gamma_ms_tension, **strengths)
    fuk_mpa, fyk_mpa = strengths["fuk_mpa"].value, strengths["fyk_mpa"].value
    if fuk_mpa <= 800 and fyk_mpa <= 0.8 * fuk_mpa:
        return trace("γ_Ms,V", gamma_ms_shear, **strengths)
    return Traced("γ_Ms,V", 1.5, "", clause, note="f_uk above 800 MPa, or f_yk/f_uk above 0.8")


def _national_gamma(situation: Situation, key: str, annex: national.SteelFactors) -> Traced:
    """An ETA's γ_Ms holds where no national rule does, so it counts only if it is the higher."""
    if situation.steel.grade is None:
        raise NotVerified(f"the national annex needs fastener.grade, or else factors.{key}")
    strengths, in_tension = in_fire.strengths(situation.steel.grade), key == "gamma_ms_tension"
    fuk_mpa, fyk_mpa = strengths["fuk_mpa"].value, strengths["fyk_mpa"].value
    symbol, floor, factor = (
        ("γ_Ms,N", annex.least_tension, 1.2) if in_tension else ("γ_Ms,V", annex.least_shear, 1)
    )
    if in_tension or (fuk_mpa <= 800 and fyk_mpa <= 0.8 * fuk_mpa):
        rule = national.gamma_ms.under(annex.clause)
        own = trace(symbol, rule, least=constant(floor), factor=constant(factor), **strengths)
    else:
        own = Traced(
            symbol, annex.hard_shear, "", annex.clause, note="f_uk above 800 MPa, or f_yk/f_uk above 0.8"
        )
    if given := situation.steel.given.get(key):
        both = (replace(own, symbol=f"{symbol},NA"), replace(given, symbol=f"{symbol},ETA"))
        return greatest(symbol, annex.clause, *both)
    return own


def _grade(situation: Situation, key: str) -> Grade:
    if situation.steel.grade is None:
        raise NotVerified(f"the case gives no fastener.grade, and the product no {key}")
    return situation.steel.grade
