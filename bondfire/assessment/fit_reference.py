"""How much the choice of the reference strength changes a fitted product."""

from dataclasses import dataclass

from resistance.fitting import Trend
from resistance.tr082.annex_a import table_row
from resistance.tr082.bond import bond_resistance
from resistance.tr082.laws import AMBIENT_C, ExponentialLaw, Law, PowerLaw

CELL = (12.0, 110.0, 30.0)  # a row of Table A.1, so that nothing is solved and anyone can check the kN
_SHARES = (0.8, 0.9, 1.0, 1.1, 1.2)


@dataclass(frozen=True, kw_only=True)
class ReferenceChoice:
    """One reference strength. ``ratio`` is the cell's resistance over that with the chosen reference."""

    reference_mpa: float
    chosen: bool
    k: tuple[float, ...]
    n0_rk_p_fi_kn: float | None  # None without τ_Rk,cr
    ratio: float | None  # None where the cell carries nothing


@dataclass(frozen=True, kw_only=True)
class ReferenceEffect:
    """k at ``temperatures_c``, and one cell's resistance, for the chosen reference and its neighbours."""

    temperatures_c: tuple[float, ...]
    diameter_mm: float
    hef_mm: float
    minutes: float
    tau_rk_cr_mpa: float | None
    choices: tuple[ReferenceChoice, ...]


def reference_effect(
    trend: Trend, theta_max_c: float, reference_mpa: float, tau_rk_cr_mpa: float | None
) -> ReferenceEffect | None:
    """None if the tests support no curve above 20 °C. As in ``fit``, no neighbour is below τ_Rk,cr."""
    if theta_max_c <= AMBIENT_C:
        return None
    diameter_mm, hef_mm, minutes = CELL
    row, kind = table_row(*CELL), ExponentialLaw if trend.law == "exponential" else PowerLaw
    inner_c = (10.0 * round((AMBIENT_C + share * (theta_max_c - AMBIENT_C)) / 10) for share in (0.25, 0.6))
    theta_c = tuple(sorted({*(one for one in inner_c if AMBIENT_C < one < theta_max_c), theta_max_c}))

    def force_kn(law: Law) -> float:
        sizes = {"diameter_mm": diameter_mm, "hef_mm": hef_mm, "tau_rk_cr_mpa": tau_rk_cr_mpa or 1.0}
        return bond_resistance(law, row.depth_mm, row.temperature_c, **sizes).n0_rk_p_fi_kn

    laws = {
        share: kind(a=trend.a / (share * reference_mpa), b=trend.b, theta_max_c=theta_max_c)
        for share in _SHARES
        if share >= 1 or share * reference_mpa >= (tau_rk_cr_mpa or 0)
    }
    kn = {share: force_kn(law) for share, law in laws.items()}
    choices = tuple(
        ReferenceChoice(
            reference_mpa=share * reference_mpa,
            chosen=share == 1,
            k=tuple(law(theta_c).tolist()),
            n0_rk_p_fi_kn=kn[share] if tau_rk_cr_mpa else None,
            ratio=kn[share] / kn[1.0] if kn[1.0] else None,
        )
        for share, law in laws.items()
    )
    return ReferenceEffect(
        temperatures_c=theta_c,
        diameter_mm=diameter_mm,
        hef_mm=hef_mm,
        minutes=minutes,
        tau_rk_cr_mpa=tau_rk_cr_mpa,
        choices=choices,
    )
