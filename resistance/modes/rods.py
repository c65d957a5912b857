"""Steel failure of one fastener: EN 1992-4 7.2.1.3 and 7.2.2.3, and TR 082 7.2.1 and 7.3.1 in fire."""

from dataclasses import replace

from resistance.en1992_4 import formulas as en
from resistance.grades import Grade
from resistance.modes.situation import (
    EN,
    Mortar,
    NotVerified,
    Outcome,
    Situation,
    axial,
    design,
    needed,
    shear,
    utilisation,
)
from resistance.tr082 import formulas as tr082
from resistance.tr082 import steel as tables
from resistance.tr082.annex_b import annex_b_k_fi_s, doubt_note, table_name
from resistance.traced import Traced, constant, least, trace

_FACTOR_METHODS = ("temperature", "annex-b")


def steel_tension(situation: Situation, index: int) -> Outcome:
    if situation.in_fire:
        method = _method(situation, "n_rk_s_fi_kn")
        if method in _FACTOR_METHODS:
            factor, ambient = _k_fi_s(situation, index), _n_rk_s(situation)
            value = trace("N_Rk,s,fi", en.scaled_kn, "TR 082 Eq. (7.1)", factor=factor, force_kn=ambient)
        else:
            value = _tabulated(situation, "n_rk_s_fi_kn", "N_Rk,s,fi", "D.1")
    else:
        method, value = None, _n_rk_s(situation)
    return _judge(axial(situation, index), value, _gamma(situation, "gamma_ms_tension"), index, method)


def steel_shear(situation: Situation, index: int) -> Outcome:
    method = _method(situation, "v_rk_s_fi_kn") if situation.in_fire else None
    if method in _FACTOR_METHODS:
        factor, ambient = _k_fi_s(situation, index), _v_rk_s(situation)
        value = trace("V_Rk,s,fi", en.scaled_kn, "TR 082 Eq. (7.12)", factor=factor, force_kn=ambient)
    elif method:
        value = _tabulated(situation, "v_rk_s_fi_kn", "V_Rk,s,fi", "D.6")
    else:
        value = _v_rk_s(situation)
    if situation.lever_arm:
        # A very short lever arm must not give more than none.
        bending = _with_lever_arm(situation, index, situation.lever_arm)
        value = least(f"V_Rk,s,l{situation.fi}", f"{EN}, 7.2.2.3", bending, value)
        if method and value.value == bending.value:
            method = "eta" if _bends_by_eta(situation) else "stress"
    return _judge(shear(situation, index), value, _gamma(situation, "gamma_ms_shear"), index, method)


def _judge(action: Traced, value: Traced, gamma: Traced, index: int, method: str | None) -> Outcome:
    resistance = design(value, gamma)
    return Outcome(
        beta=utilisation(action, resistance),
        action_kn=action.value,
        characteristic=value,
        design=resistance,
        fasteners=(index,),
        method=method,
    )


def _n_rk_s(situation: Situation) -> Traced:
    if given := situation.steel.given.get("n_rk_s_kn"):
        return given
    area, fuk = _section(situation, "n_rk_s_kn")
    return trace("N_Rk,s", en.steel_force_kn, f"{EN}, 7.2.1.3", area_mm2=area, stress_mpa=fuk)


def _v0_rk_s(situation: Situation) -> Traced:
    if given := situation.steel.given.get("v0_rk_s_kn"):
        return given
    (area, fuk), clause = _section(situation, "v0_rk_s_kn"), f"{EN} Eq. (7.34)"
    if fuk.value > 1000:
        raise NotVerified(f"{clause} ends at f_uk = 1000 MPa, and the product gives no v0_rk_s_kn")
    k6 = Traced("k_6", 0.6 if fuk.value <= 500 else 0.5, "", clause)
    return trace("V⁰_Rk,s", en.v0_rk_s_kn, clause, k6=k6, area_mm2=area, fuk_mpa=fuk)


def _v_rk_s(situation: Situation) -> Traced:
    clause = f"{EN} Eq. (7.35)"
    k7 = (
        situation.k7
        if len(situation.layout.points) > 1
        else Traced("k_7", 1.0, "", clause, note="one fastener")
    )
    return trace("V_Rk,s", en.scaled_kn, clause, force_kn=_v0_rk_s(situation), factor=k7)


def _with_lever_arm(situation: Situation, index: int, lever_arm: Traced) -> Traced:
    clause, (alpha_m, state) = (
        f"{EN} Eq. (7.37), (7.38)",
        (2, "restrained") if situation.restrained else (1, "free"),
    )
    beta_n = steel_tension(situation, index).beta if index in situation.forces.tensioned else None
    return trace(
        f"V_Rk,s,M{situation.fi}",
        en.v_rk_s_m_kn,
        clause,
        m0_nm=_m0_rk_s(situation),
        beta_n=beta_n or Traced("β_N,s", 0.0, "", clause, note="no tension"),
        alpha_m=Traced("α_M", alpha_m, "", clause, note=f"the plate's rotation is {state}"),
        lever_arm_mm=lever_arm,
    )


def _m0_rk_s(situation: Situation) -> Traced:
    """M⁰_Rk,s. TR 082 has no k_fi,s for bending, so in fire it is the ETA's, or else Eq. (D.7)."""
    steel = situation.steel
    if situation.in_fire:
        situation.check_standard_fire()
        if _bends_by_eta(situation):
            return _from_eta(situation, "m0_rk_s_fi_nm")
        (area, stress), clause = _stressed_section(situation, "m0_rk_s_fi_nm"), f"{EN} Eq. (D.7)"
    elif given := steel.given.get("m0_rk_s_nm"):
        return given
    else:
        (area, stress), clause = _section(situation, "m0_rk_s_nm"), f"{EN}, 7.2.2.3"
    modulus = trace("W_el", en.section_modulus_mm3, clause, area_mm2=area)
    return trace(f"M⁰_Rk,s{situation.fi}", en.m0_rk_s_nm, clause, modulus_mm3=modulus, stress_mpa=stress)


def _bends_by_eta(situation: Situation) -> bool:
    steel = situation.steel
    return steel.method == "eta" or (steel.method != "stress" and "m0_rk_s_fi_nm" in steel.given)


def _method(situation: Situation, key: str) -> str:
    """The user's choice, or else that of TR 082 7.1: the ETA's value where it has one."""
    method = situation.steel.method or ("eta" if key in situation.steel.given else "stress")
    if method != "temperature":
        situation.check_standard_fire()
    return method


def _tabulated(situation: Situation, key: str, symbol: str, number: str) -> Traced:
    if _method(situation, key) == "eta":
        return _from_eta(situation, key)
    area, stress = _stressed_section(situation, key)
    return trace(symbol, en.steel_force_kn, f"{EN} Eq. ({number})", area_mm2=area, stress_mpa=stress)


def _from_eta(situation: Situation, key: str) -> Traced:
    reason = f"the product gives no {key} for this steel and size at {situation.minutes:g} min"
    return needed(situation.steel.given.get(key), reason)


def _stressed_section(situation: Situation, key: str) -> tuple[Traced, Traced]:
    """A_s and σ_Rk,s,fi."""
    grade = _grade(situation, key)
    area = needed(situation.steel.area, f"the product gives no {key}, and the stress area is not known")
    size = {"diameter_mm": situation.d.value, "hef_mm": situation.depth.value}
    stress_mpa = tables.sigma_rk_s_fi_mpa(grade, **size, minutes=situation.minutes)
    rating = next(minutes for minutes in tables.STRESS_MINUTES if situation.minutes <= minutes)
    note = f"for {situation.d.value:g} × {situation.depth.value:g} mm, column R{rating}"
    return area, Traced(
        "σ_Rk,s,fi", stress_mpa, "MPa", f"{EN}, Table {tables.stress_table(grade)}", note=note
    )


def _k_fi_s(situation: Situation, index: int) -> Traced:
    steel, grade = situation.steel, _grade(situation, "n_rk_s_fi_kn")

    def entry(symbol: str, k: float, clause: str) -> Traced:
        factor = constant(k / grade.yield_ratio)
        return trace(
            symbol, tr082.table_entry, clause, factor=factor, **_strengths(situation, "n_rk_s_fi_kn")
        )

    if steel.method == "annex-b":
        k = annex_b_k_fi_s(
            grade, diameter_mm=situation.d.value, minutes=situation.minutes, element=steel.element
        )
        note = doubt_note(grade, diameter_mm=situation.d.value, minutes=situation.minutes)
        return replace(entry("k_fi,s", k, f"TR 082, Table {table_name(grade)}"), note=note or "")
    theta = Traced("θ_s", steel.temperatures_c[index], "°C", "heat model", note="the rod's hottest point")
    clause = f"TR 082, Table {'7.2' if grade.is_rebar else '7.1'}"
    if tables.k_fi_s(grade, theta.value, steel.element) == 1:
        return Traced("k_fi,s", 1.0, "", clause, note="at θ_s", inputs=(theta,))
    from_c = 100 * (theta.value // 100)
    rows = ((f"k_{row_c:g}", tables.k_fi_s(grade, row_c)) for row_c in (from_c, from_c + 100))
    cooler, hotter = (Traced(name, k, "", clause) if k == 1 else entry(name, k, clause) for name, k in rows)
    return trace(
        "k_fi,s",
        tr082.between_rows,
        clause,
        cooler=cooler,
        hotter=hotter,
        theta_c=theta,
        from_c=constant(from_c),
    )


def _section(situation: Situation, key: str) -> tuple[Traced, Traced]:
    """A_s and f_uk, which give the ambient resistance of plain rods and bars only."""
    steel = situation.steel
    plain = isinstance(situation.anchor, Mortar) and steel.element in (tables.STANDARD_ELEMENT, "fine-thread")
    if not plain:
        raise NotVerified(f"the product gives no {key}, and this is no plain rod or bar")
    fuk = _strengths(situation, key)["fuk_mpa"]
    assert steel.area
    return steel.area, fuk


def _gamma(situation: Situation, key: str) -> Traced:
    if given := situation.steel.given.get("gamma_m_fi" if situation.in_fire else key):
        return given
    strengths, clause = _strengths(situation, key), f"{EN}, Table 4.1"
    if key == "gamma_ms_tension":
        return trace("γ_Ms,N", en.gamma_ms_tension, clause, **strengths)
    fuk_mpa, fyk_mpa = strengths["fuk_mpa"].value, strengths["fyk_mpa"].value
    if fuk_mpa <= 800 and fyk_mpa <= 0.8 * fuk_mpa:
        return trace("γ_Ms,V", en.gamma_ms_shear, clause, **strengths)
    return Traced("γ_Ms,V", 1.5, "", clause, note="f_uk above 800 MPa, or f_yk/f_uk above 0.8")


def _strengths(situation: Situation, key: str) -> dict[str, Traced]:
    grade = _grade(situation, key)
    origin = f"grade {grade.name}"
    return {
        "fuk_mpa": Traced("f_uk", grade.fuk_mpa, "MPa", origin),
        "fyk_mpa": Traced("f_yk", grade.fyk_mpa, "MPa", origin),
    }


def _grade(situation: Situation, key: str) -> Grade:
    if situation.steel.grade is None:
        raise NotVerified(f"the case gives no fastener.grade, and the product no {key}")
    return situation.steel.grade
