"""A fastening does not recover in a fire: no resistance is taken above what it was at an earlier time."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from resistance.traced import Traced, least

NO_RECOVERY = "no recovery in fire"  # the clause of a line that is capped
_LEAST_STEP = 1.005  # a smooth minimum is then found to about a millionth
_ROUND_OFF = 1e-9


def capped(value: Traced, earlier: Iterable[Traced]) -> Traced:
    """``value``, or the least of the ``earlier`` ones if that is lower."""
    lowest = min(earlier, key=lambda line: line.value, default=value)
    if lowest.value >= value.value * (1 - _ROUND_OFF):
        return value
    line = least(value.symbol, NO_RECOVERY, replace(value, symbol=f"{value.symbol},t"), lowest)
    return replace(line, note="never more than at an earlier time")


def weakest_spacing_mm(now_mm: float, cold_mm: float, c_mm: float, rising: Callable[[float], float]) -> float:
    """The s_cr,Np,fi between these two at which N_Rk,p,fi is least.

    By Eq. (7.7) and (7.8), s_cr,Np,fi² is in proportion to N⁰_Rk,p,fi, so N_Rk,p,fi is in proportion to
    A_p,N·ψ_ec·ψ_s. ``rising`` gives the first two, which never fall as the spacing grows. ψ_s never rises.
    """
    if cold_mm <= max(now_mm, 2 * c_mm):
        return now_mm

    def psi_s(mm: float) -> float:
        return min(1.0, 0.7 + 0.6 * c_mm / mm)

    best, mm = (rising(cold_mm) * psi_s(cold_mm), cold_mm), now_mm
    while mm < cold_mm:
        floor = rising(mm)
        best = min(best, (floor * psi_s(mm), mm))
        # Nothing lower can come before ψ_s has fallen to this.
        needed = best[0] / floor
        if needed <= psi_s(cold_mm) * (1 + _ROUND_OFF):
            break
        mm = max(mm * _LEAST_STEP, 0.6 * c_mm / (needed - 0.7))
    return best[1]
