"""The arrows of one load. Each points the way that its action acts."""

import math

from bondfire.inputs.parts.loads import Load
from bondfire.reports.plots.drawn.pens import LOAD, Pens
from bondfire.reports.text import figure as number

_ARROW_MM = 9.0


def sized(symbol: str, value: float, unit: str) -> str:
    return f"{symbol} = {number(abs(value), 2 if abs(value) >= 0.1 else 3)} {unit}"


def plan_arrows(paper: Pens, load: Load, x: float, y: float) -> None:
    """Their sizes stand elsewhere, clear of the fasteners."""
    east, north = (math.copysign(1, kn) for kn in (load.vx_kn, load.vy_kn))
    if load.vx_kn:
        paper.arrow((x, y), (x + east * _ARROW_MM, y))
        paper.text((x + east * (_ARROW_MM - 1), y - 2.6), "V_x", color=LOAD)
    if load.vy_kn:
        paper.arrow((x, y), (x, y + north * _ARROW_MM))
        paper.text((x - 3, y + north * (_ARROW_MM - 1)), "V_y", color=LOAD)
    if load.t_knm:
        middle, half = -90 * north, math.copysign(70, load.t_knm)
        paper.turn((x, y), 4.5, middle - half, middle + half)
        paper.text((x + 2, y - north * 6.2), "T", color=LOAD)


def section_arrows(paper: Pens, load: Load, axis: int, x: float, y: float) -> None:
    shear_kn = (load.vx_kn, load.vy_kn)[axis]
    symbol, moment_knm = (("M_y", load.my_knm), ("M_x", load.mx_knm))[axis]
    side = math.copysign(1, shear_kn)
    away, near = ("left", "right") if side > 0 else ("right", "left")
    if load.n_kn:
        paper.arrow(*[(x, y), (x, y + _ARROW_MM)][:: 1 if load.n_kn > 0 else -1])
        paper.text((x + 1.5, y + _ARROW_MM - 0.5), sized("N", load.n_kn, "kN"), color=LOAD, ha="left")
    if shear_kn:
        paper.arrow((x, y + 0.5), (x + side * _ARROW_MM, y + 0.5))
        paper.text((x + side * 6.5, y + 3.6), sized(f"V_{'xy'[axis]}", shear_kn, "kN"), color=LOAD, ha=away)
    if moment_knm:
        # M_x lifts the side of +y, which is anticlockwise here. M_y lifts that of −x, which is clockwise.
        half = math.copysign(62, moment_knm if axis else -moment_knm)
        paper.turn((x, y), 5.2, 90 - half, 90 + half)
        paper.text((x - side * 6.5, y + 3.6), sized(symbol, moment_knm, "kNm"), color=LOAD, ha=near)
