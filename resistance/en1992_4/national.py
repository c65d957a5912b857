"""Named sets of partial factors: the recommended ones of Table 4.1, and those of national annexes."""

from dataclasses import dataclass, replace
from typing import Literal

from resistance.en1992_4.design import GAMMA_C
from resistance.traced import equation

SetName = Literal["recommended", "DE", "DK", "DK-relaxed", "UK"]


@dataclass(frozen=True, kw_only=True)
class SteelFactors:
    """An annex's own limits in the formulas of Table 4.1."""

    clause: str
    least_tension: float
    least_shear: float
    hard_shear: float  # f_uk above 800 MPa, or f_yk/f_uk above 0.8


@dataclass(frozen=True, kw_only=True)
class FactorSet:
    """``standing`` says how well the values are known. No annex itself was seen."""

    clause: str
    standing: str
    gamma_c: float = GAMMA_C
    steel: SteelFactors | None = None


_DANISH = "EN 1992-4, Danish annex"
_DK = FactorSet(
    clause=_DANISH,
    standing="Two secondary sources agree on them",
    gamma_c=1.45,
    steel=SteelFactors(clause=_DANISH, least_tension=1.5, least_shear=1.35, hard_shear=1.65),
)
ANNEXES: dict[SetName, FactorSet] = {
    "DE": FactorSet(
        clause="EN 1992-4, German annex",
        standing="One secondary source says that they are the recommended ones, but for seismic design",
    ),
    "DK": _DK,
    "DK-relaxed": replace(
        _DK, gamma_c=1.595, standing="Only one secondary source gives the factor 1.1 for relaxed inspection"
    ),
    "UK": FactorSet(
        clause="EN 1992-4, UK annex", standing="One secondary source says that they are the recommended ones"
    ),
}


@equation("max({least}; {factor} · {fuk_mpa} / {fyk_mpa})")
def gamma_ms(*, least: float, factor: float, fuk_mpa: float, fyk_mpa: float) -> float:
    return max(least, factor * fuk_mpa / fyk_mpa)
