"""Combined pull-out and concrete failure of bonded fasteners: EN 1992-4 7.2.1.6, and TR 082 7.2.3 in fire."""

from dataclasses import replace

from resistance.en1992_4 import formulas as en
from resistance.modes import measures
from resistance.modes.groups import Clauses, Group, Resistance, group_terms
from resistance.modes.situation import EN, PLAN, Mortar, Situation, needed
from resistance.tr082 import formulas as tr082
from resistance.tr082.bond import n0_rk_p_fi_kn
from resistance.traced import Traced, constant, least, trace

NAMES = Clauses(
    area="p,N", factor="Np", area_clause=f"{EN}, 7.2.1.6", psi_s=f"{EN} Eq. (7.20)", psi_ec=f"{EN} Eq. (7.21)"
)
_FIRE_NAMES = Clauses(
    area="p,N,fi",
    factor="Np,fi",
    area_clause=f"{EN}, 7.2.1.6",
    psi_s="TR 082 Eq. (7.10)",
    psi_ec="TR 082 Eq. (7.11)",
)
_NO_TAU_UCR = "the product gives no bond.tau_rk_ucr_mpa, which the characteristic spacing needs"
_NO_BOND_KN = 1e-9


def combined(situation: Situation, mortar: Mortar, group: Group) -> Resistance:
    """N_Rk,p of a group at ambient temperature."""
    d, hef, psi_sus = situation.d, situation.hef, _psi_sus(situation, mortar)
    tau_ucr = needed(mortar.tau_ucr, _NO_TAU_UCR)
    s_cr = trace(
        "s_cr,Np", en.s_cr_np_mm, f"{EN} Eq. (7.15)", d_mm=d, psi_sus=psi_sus, tau_ucr_mpa=tau_ucr, hef_mm=hef
    )
    n0 = single_bond(situation, mortar)
    if n0.value < _NO_BOND_KN:
        return _nothing_left("N_Rk,p", n0)
    c_cr = trace("c_cr,Np", en.c_cr_mm, f"{EN} Eq. (7.16)", spacing_mm=s_cr)
    terms, shape = group_terms(situation, group, s_cr, c_cr, NAMES)
    tau_c = trace(
        "τ_Rk,c",
        en.tau_rk_c_mpa,
        f"{EN} Eq. (7.19)",
        k3=situation.k3,
        hef_mm=hef,
        fck_mpa=situation.fck,
        d_mm=d,
    )
    clauses = (f"{EN} Eq. (7.17)", f"{EN} Eq. (7.18)")
    group_factor = psi_g(situation, group, s_cr, _tau(situation, mortar), tau_c, clauses)
    value = trace("N_Rk,p", en.n_rk_group_kn, f"{EN} Eq. (7.13)", n0_kn=n0, **terms, psi_own=group_factor)
    return Resistance(value, (s_cr.value,), {"pullout": shape})


def single_bond(situation: Situation, mortar: Mortar) -> Traced:
    """N⁰_Rk,p at ambient temperature."""
    return _n0("N⁰_Rk,p", situation, _psi_sus(situation, mortar), _tau(situation, mortar))


def combined_in_fire(situation: Situation, mortar: Mortar, group: Group) -> Resistance:
    """N_Rk,p,fi of a group, in which every fastener counts as its weakest."""
    d, psi_sus = situation.d, _psi_sus(situation, mortar)
    weakest = min(group.indices, key=lambda i: mortar.heated[i].n0_rk_p_fi_kn)
    bond, clause = mortar.heated[weakest], "TR 082 Eq. (7.6)"
    summed = f"Σ k_fi,p·Δx over the {len(bond.segments)} segments of fastener {weakest}"
    length = least(
        "l_fi",
        clause,
        Traced("l_sum", bond.segment_sum_mm, "mm", clause, note=summed),
        Traced("l_int", bond.integral_mm, "mm", clause, note="∫ k_fi,p dx"),
    )
    n0 = trace(
        "N⁰_Rk,p,fi",
        n0_rk_p_fi_kn,
        clause,
        d_mm=d,
        psi_sus=psi_sus,
        tau_cr_mpa=mortar.tau_cr,
        length_mm=length,
    )
    if n0.value < _NO_BOND_KN:
        return _nothing_left("N_Rk,p,fi", n0)
    # With ψ_sus,fire in both forces of Eq. (7.7), it lowers the spacing once, in Eq. (7.8), and not twice.
    psi_cr = psi_sus if situation.readings.psi_sus_in_eq_7_7 else constant(1)
    n0_cr = _n0("N⁰_Rk,p,cr", situation, psi_cr, mortar.tau_cr)
    tau_fi = trace(
        "τ_Rk,ucr,fi",
        tr082.tau_rk_ucr_fi_mpa,
        "TR 082 Eq. (7.7)",
        tau_ucr_mpa=needed(mortar.tau_ucr, _NO_TAU_UCR),
        n0_fi_kn=n0,
        n0_cr_kn=replace(n0_cr, reading="psi_sus_in_eq_7_7") if psi_sus.value < 1 else n0_cr,
    )
    s_cr = trace(
        "s_cr,Np,fi",
        tr082.s_cr_np_fi_mm,
        "TR 082 Eq. (7.8)",
        d_mm=d,
        psi_sus=psi_sus,
        tau_ucr_fi_mpa=tau_fi,
        hef_mm=situation.hef,
    )
    c_cr = trace("c_cr,Np,fi", en.c_cr_mm, "TR 082 Eq. (7.9)", spacing_mm=s_cr)
    terms, shape = group_terms(situation, group, s_cr, c_cr, _FIRE_NAMES)
    no_gain = Traced("ψ_g,Np,fi", 1.0, "", "TR 082, 7.2.3")
    value = trace("N_Rk,p,fi", en.n_rk_group_kn, f"{EN} Eq. (7.13)", n0_kn=n0, **terms, psi_own=no_gain)
    return Resistance(value, (s_cr.value,), {"pullout": shape})


def psi_g(
    situation: Situation, group: Group, s_cr: Traced, bond: Traced, cone: Traced, clauses: tuple[str, str]
) -> Traced:
    """ψ_g,Np, from a bond and a cone value of one unit."""
    if len(group.indices) == 1:
        return Traced("ψ_g,Np", 1.0, "", clauses[0], note="one fastener")
    psi0 = trace("ψ⁰_g,Np", en.psi0_g, clauses[1], n=count(group), bond=bond, cone=cone)
    return trace(
        "ψ_g,Np", en.psi_g, clauses[0], psi0_g=psi0, s_mm=spacing(situation, group, widest=True), s_cr_mm=s_cr
    )


def count(group: Group) -> Traced:
    return Traced("n", len(group.indices), "", PLAN)


def spacing(situation: Situation, group: Group, *, widest: bool) -> Traced:
    return measures.spacing(group.layout, widest=widest, irregular=situation.readings.irregular_spacing)


def _psi_sus(situation: Situation, mortar: Mortar) -> Traced:
    symbol, clause = (
        ("ψ_sus,fire", "TR 082 Eq. (7.4), (7.5)") if situation.in_fire else ("ψ_sus", f"{EN} Eq. (7.14a, b)")
    )
    return trace(symbol, en.psi_sus, clause, psi0_sus=mortar.psi0_sus, alpha_sus=situation.alpha_sus)


def _tau(situation: Situation, mortar: Mortar) -> Traced:
    base = mortar.tau_cr if situation.cracked else needed(mortar.tau_ucr, _NO_TAU_UCR)
    return trace("τ_Rk", en.tau_rk_mpa, f"{EN}, 7.2.1.6", factor=mortar.psi_c, tau_mpa=base)


def _n0(symbol: str, situation: Situation, psi_sus: Traced, tau: Traced) -> Traced:
    d, hef = situation.d, situation.hef
    return trace(symbol, en.n0_rk_p_kn, f"{EN} Eq. (7.14)", psi_sus=psi_sus, tau_mpa=tau, d_mm=d, hef_mm=hef)


def _nothing_left(symbol: str, n0: Traced) -> Resistance:
    return Resistance(Traced(symbol, 0.0, "kN", f"{EN} Eq. (7.13)", note="no bond is left", inputs=(n0,)))
