"""The values that the modes start from, each with its origin: the case, the product or a default."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal, cast

from bondfire.fastening.design import SEISMIC, Design, LoadCase
from bondfire.fastening.details import grout, lever_arm, sustained_shares
from bondfire.heat.model import AS_GIVEN
from bondfire.inputs.products.anchor import SteelFireKey, SteelKey
from bondfire.inputs.products.mortar import Product
from bondfire.inputs.products.screw import ScrewProduct
from bondfire.inputs.values import F_CK_MPA
from resistance import tr075
from resistance.en1992_4 import annex_d, tension
from resistance.en1992_4.design import GAMMA_C, gamma_mc
from resistance.en1992_4.national import ANNEXES
from resistance.en1992_4.shear import K7_BRITTLE
from resistance.grades import area_source
from resistance.modes.bond import BondedRod
from resistance.modes.readings import OpenPoints
from resistance.modes.screw import BondedScrew
from resistance.modes.situation import EN, Anchoring, Kind, Situation, SteelData
from resistance.tr082.bond import DEFAULT_PSI0_SUS, BondResistance
from resistance.tr082.steel import eta_before
from resistance.traced import DEFAULT, Traced, constant, trace

CASE, PRODUCT = "case", "product"
# Steel that is taken to stretch by more than 8 %. The cold-worked and the hardest grades need not.
_DUCTILE = ("4.6", "5.6", "8.8", "9.8", "10.9", "-50", "-70", "B500B", "B500B-NR", "B500C")
# Annex D was written for fire on the front, so no reading lets it cover a fire close behind the tip alone.
_FROM_BEHIND: dict[str, Any] = {"back_face_is_edge": True}
_AMBIENT_STEEL: dict[SteelKey, tuple[str, str]] = {
    "n_rk_s_kn": ("N_Rk,s", "kN"),
    "v0_rk_s_kn": ("V⁰_Rk,s", "kN"),
    "m0_rk_s_nm": ("M⁰_Rk,s", "Nm"),
    "gamma_ms_tension": ("γ_Ms,N", ""),
    "gamma_ms_shear": ("γ_Ms,V", ""),
}
_FIRE_STEEL: dict[SteelFireKey, tuple[str, str]] = {
    "n_rk_s_fi_kn": ("N_Rk,s,fi", "kN"),
    "v_rk_s_fi_kn": ("V_Rk,s,fi", "kN"),
    "m0_rk_s_fi_nm": ("M⁰_Rk,s,fi", "Nm"),
}


def situation_of(
    design: Design,
    acting: LoadCase,
    minutes: float,
    heated: tuple[BondResistance, ...] = (),
    steel_c: tuple[float, ...] = (),
) -> Situation:
    """One load at one time. ``heated`` and ``steel_c`` hold one entry for each fastener."""
    case, product, load, in_fire = design.case, design.product, acting.load, minutes > 0
    member, d_mm, hef_mm = case.member, case.fastener.diameter_mm, case.fastener.hef_mm
    kind: Kind = "fire" if in_fire else load.situation if load.situation in SEISMIC else "ambient"
    cracked, hef = member.cracked or kind != "ambient", Traced("h_ef", hef_mm, "mm", CASE)
    fck = Traced("f_ck", F_CK_MPA[design.concrete], "MPa", CASE, note=design.concrete)
    if in_fire:
        fck = Traced("f_ck", tension.BASE_FCK_MPA, "MPa", f"{EN}, Annex D", note="cracked C20/25 in fire")
    state = kind if kind in SEISMIC else "cr" if cracked else "ucr"
    anchor = _ANCHORS[product.kind](design, fck=fck, hef=hef, state=state, minutes=minutes, heated=heated)
    depth_mm = anchor.hef_fire.value if in_fire and anchor.hef_fire else hef_mm

    def factor(name: Literal["gamma_inst", "k1", "k3", "k7", "k8"], symbol: str) -> Traced:
        found = product.factor(name, d_mm, depth_mm, cracked=cracked)
        return Traced(symbol, found.value, "", DEFAULT if found.is_default else PRODUCT)

    gamma_m_fi = _chosen("γ_M,fi", case.factors.gamma_m_fi, annex_d.GAMMA_M_FI)
    gamma = gamma_m_fi if in_fire else _chosen("γ_c", case.factors.gamma_c, GAMMA_C)
    if (annex := ANNEXES.get(case.factors.set)) and not in_fire and gamma.clause == DEFAULT:
        gamma = Traced("γ_c", annex.gamma_c, "", annex.clause)
    gamma_tension = gamma
    if case.readings.gamma_inst_in_fire or not in_fire:
        symbol, rule = ("γ_Mc,fi", annex_d.gamma_mc_fi) if in_fire else ("γ_Mc", gamma_mc)
        gamma_inst = _given("γ_inst", case.factors.gamma_inst, "", CASE) or factor("gamma_inst", "γ_inst")
        gamma_tension = trace(symbol, rule, first=gamma, second=gamma_inst)
        if in_fire and gamma_inst.value > 1:
            gamma_tension = replace(gamma_tension, reading="gamma_inst_in_fire")
    thickness_given = design.thickness_source == AS_GIVEN
    alpha_sus = alpha_sus_pryout = _chosen("α_sus,fire" if in_fire else "α_sus", load.alpha_sus, 1.0)
    if acting.sustained:
        alpha_sus, alpha_sus_pryout = sustained_shares(alpha_sus.symbol, acting.forces, acting.sustained)
    return Situation(
        kind=kind,
        minutes=minutes,
        layout=case.layout,
        forces=acting.forces,
        anchor=anchor,
        steel=_steel(design, minutes, gamma_m_fi, steel_c),
        d=Traced("d", d_mm, "mm", CASE),
        hef=hef,
        h=Traced("h", design.thickness_mm, "mm", CASE if thickness_given else DEFAULT),
        fck=fck,
        alpha_sus=alpha_sus,
        alpha_sus_pryout=alpha_sus_pryout,
        gamma_tension=gamma_tension,
        gamma_shear=gamma,
        k1=factor("k1", "k_1"),
        k3=factor("k3", "k_3"),
        k7=_k7(design, factor("k7", "k_7")),
        k8=factor("k8", "k_8"),
        h_min=_given("h_min", product.min_thickness_mm(d_mm, hef_mm), "mm"),
        c_cr_sp=_given(
            "c_cr,sp",
            product.c_cr_sp_mm(d_mm, hef_mm, design.thickness_mm if thickness_given else None),
            "mm",
        ),
        c_cr_sp_by_thickness=bool(product.splitting and product.splitting.c_cr_sp_by_thickness),
        s_cr_n_per_hef=_given("k_cr,N", product.s_cr_n_per_hef(d_mm, hef_mm), ""),
        n0_sp=_given("N⁰_Rk,sp", product.given("splitting", "n0_rk_sp_kn", d_mm), "kN"),
        lever_arm=lever_arm(case),
        grout=grout(case, load, acting.forces, cracked=cracked),
        restrained=case.plate.restrained,
        cracked=cracked,
        dense_reinforcement=member.dense_reinforcement,
        splitting_reinforcement=member.splitting_reinforcement,
        edge_reinforcement=member.edge_reinforcement,
        exposed_sides=bool(member.exposed_edges),
        exposed_back=member.exposed_back,
        standard_fire=design.standard_fire,
        readings=OpenPoints(**dict(case.readings) | ({} if member.exposed_front else _FROM_BEHIND)),
        alpha_eq=_given("α_eq", load.alpha_eq, "", CASE),
    )


def _k7(design: Design, found: Traced) -> Traced:
    """The product's k_7, or 0.8 for steel that may be brittle. A screw may be, whatever its grade."""
    grade = design.grade if isinstance(design.product, Product) else None
    ductile = grade and not grade.own and grade.name.endswith(_DUCTILE)
    if found.clause != DEFAULT or ductile or not design.case.readings.k7_by_grade:
        return found
    return replace(found, value=K7_BRITTLE, note="A_5 may be 8 % or less", reading="k7_by_grade")


def _steel(design: Design, minutes: float, gamma_m_fi: Traced, steel_c: tuple[float, ...]) -> SteelData:
    case, product = design.case, design.product
    size = (case.fastener.grade or "", case.fastener.diameter_mm)
    given: dict[str, Traced | None] = {"gamma_m_fi": gamma_m_fi}
    for key, (symbol, unit) in _AMBIENT_STEEL.items():
        from_case = _given(symbol, getattr(case.factors, key, None), unit, CASE)
        given[key] = from_case or _given(symbol, product.steel_value(key, *size), unit)
    for fire_key, (symbol, unit) in _FIRE_STEEL.items():
        given[fire_key] = _given(symbol, product.steel_fire_value(fire_key, *size, minutes), unit)
    annex = ANNEXES.get(case.factors.set)
    open_keys = [key for key in ("gamma_ms_tension", "gamma_ms_shear") if getattr(case.factors, key) is None]
    return SteelData(
        national=dict.fromkeys(open_keys, annex.steel) if annex and annex.steel else {},
        grade=design.grade,
        element=case.fastener.element,
        method=case.fastener.steel_method,
        fallback="stress",
        given={key: value for key, value in given.items() if value},
        temperatures_c=steel_c,
        earlier={
            key: eta_before(symbol, unit, product.steel_fire_before(key, *size, minutes))
            for key, (symbol, unit) in _FIRE_STEEL.items()
        },
    )


def _mortar(
    design: Design, *, fck: Traced, hef: Traced, heated: tuple[BondResistance, ...], **_: object
) -> BondedRod:
    product = cast(Product, design.product)
    d_mm, exponent = design.case.fastener.diameter_mm, product.psi_c_exponent
    sustained, psi_c = product.sustained(fire=bool(heated)), product.psi_c(design.concrete)
    cracked_mpa, uncracked_mpa = product.strengths_mpa(
        d_mm, cracked=design.case.member.cracked or bool(heated)
    )
    area = _given("A_s", design.area_mm2, "mm²", source := area_source(design.grade, d_mm))
    if area and design.grade and design.grade.is_rebar and source != PRODUCT:
        area = trace("A_s", tension.bar_area_mm2, d_mm=Traced("d", d_mm, "mm", CASE))
    return BondedRod(
        area=area,
        hef_fire=hef,
        tau_cr=_given("τ_Rk,cr", cracked_mpa, "MPa"),
        tau_ucr=_given("τ_Rk,ucr", uncracked_mpa, "MPa"),
        psi0_sus=Traced(sustained.symbol, sustained.value, "", DEFAULT if sustained.is_default else PRODUCT),
        psi_c=_psi_c("ψ_c", fck, exponent)
        if exponent is not None or psi_c.is_default
        else Traced("ψ_c", psi_c.value, "", PRODUCT),
        heated=heated,
    )


def _screw(design: Design, *, fck: Traced, state: str, minutes: float, **_: object) -> BondedScrew:
    screw = cast(ScrewProduct, design.product).screw

    def pair(state: str) -> tuple[Traced, Traced]:
        cs, b = (
            Traced(f"N⁰_Rk,p,{part},{state}", getattr(screw, f"n0_{part}_{state}_kn".lower()), "kN", PRODUCT)
            for part in ("CS", "B")
        )
        return cs, b

    symbols = {"hnom_mm": "h_nom", "ht_mm": "h_t", "hs_mm": "h_s", "d0_mm": "d_0"}
    thread = {key: Traced(symbols[key], mm, "mm", PRODUCT) for key, mm in screw.thread_mm.items()}
    fire_kn = next((kn for rating, kn in (screw.n_rk_p_fi_kn or {}).items() if rating >= minutes), None)
    return BondedScrew(
        area=_given("A_s", design.area_mm2, "mm²"),
        acting=pair(state) if getattr(screw, f"n0_cs_{state}_kn".lower()) else None,
        uncracked=pair("ucr"),
        psi_c=(_psi_c("ψ_c,CS", fck, screw.psi_c_cs_exponent), _psi_c("ψ_c,B", fck, screw.psi_c_b_exponent)),
        psi0_sus=_chosen("ψ⁰_sus", screw.psi0_sus, DEFAULT_PSI0_SUS, PRODUCT),
        hef_fire=trace("h_ef,fi", tr075.hef_fire_mm, **thread) if thread else None,
        pullout_fire=_given("N_Rk,p,CS,fi", fire_kn, "kN"),
    )


_ANCHORS: dict[str, Callable[..., Anchoring]] = {"mortar": _mortar, "screw": _screw}


def _psi_c(symbol: str, fck: Traced, exponent: float | None) -> Traced:
    if exponent is None:
        return Traced(symbol, 1.0, "", DEFAULT)
    return trace(symbol, tension.psi_c, fck_mpa=fck, exponent=constant(exponent))


def _given(symbol: str, value: float | None, unit: str, origin: str = PRODUCT) -> Traced | None:
    return None if value is None else Traced(symbol, value, unit, origin)


def _chosen(symbol: str, value: float | None, default: float, origin: str = CASE) -> Traced:
    return _given(symbol, value, "", origin) or Traced(symbol, default, "", DEFAULT)
