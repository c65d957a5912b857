"""What follows from a case's slots, stand-off, grout and sustained forces."""

import math
from collections.abc import Sequence

from bondfire.errors import InputError
from bondfire.inputs.case import Case
from bondfire.inputs.parts.loads import Load
from resistance.en1992_4 import shear
from resistance.en1992_4.loads import Forces, components_oppose, oppose, sustained_share
from resistance.modes.situation import EN
from resistance.traced import Traced, constant, trace

_CASE = "case"
_ROUND_OFF = 1 + 1e-6


def slots_of(case: Case) -> dict[int, int]:
    """The axis of each slot. Unless the case gives it, it is the one along which all shear acts."""
    slotted, directions = case.fastener.slotted, list(case.fastener.slot_direction)
    if slotted and not directions:
        parts = [part for load in case.load for part in (load.actions, load.sustained) if part]
        directions = [axis for axis in ("x", "y") if any(part[f"v{axis}_kn"] for part in parts)]
        if not directions and not any(part["t_knm"] for part in parts):
            return {}
        if len(directions) != 1:
            raise InputError(
                'fastener.slot_direction is missing: give "x" or "y", as the shear has no one axis'
            )
    return {index: "xy".index(directions[at % len(directions)]) for at, index in enumerate(slotted)}


def lever_arm(case: Case) -> Traced | None:
    """l_a as given or as worked out, and None for a plate on the concrete or on thin, strong grout."""
    plate, d_mm = case.plate, case.fastener.diameter_mm
    if plate.lever_arm_mm:
        return Traced("l_a", plate.lever_arm_mm, "mm", _CASE)
    if not (plate.gap_mm and plate.thickness_mm):
        return None
    if (plate.grout_mpa or 0) >= shear.LEAST_GROUT_MPA and plate.gap_mm <= d_mm / 2:
        return None
    a3 = trace("a_3", shear.a3_mm, factor=constant(0.5), length_mm=Traced("d", d_mm, "mm", _CASE))
    if plate.nut_on_concrete:
        a3 = Traced("a_3", 0.0, "mm", a3.clause, note="a nut and washer are clamped to the concrete")
    gap = Traced("t_grout" if plate.grout_mm else "t_gap", plate.gap_mm, "mm", _CASE)
    thickness = Traced("t_fix", plate.thickness_mm, "mm", _CASE)
    return trace("l_a", shear.lever_arm_mm, gap_mm=gap, plate_mm=thickness, a3_mm=a3)


def against_eq_7_36(case: Case, load: Load, forces: Forces, *, cracked: bool) -> str:
    """The first condition of Eq. (7.36) that this load on thick grout does not meet, or ""."""
    plate, d_mm, actions = case.plate, case.fastener.diameter_mm, load.actions
    vx, vy = actions["vx_kn"], actions["vy_kn"]
    along = [x * vx + y * vy for x, y in case.layout.only(forces.sheared).points] or [0.0]
    unmet = {
        "the concrete is cracked": cracked,
        "the grout is weaker than 30 MPa": (plate.grout_mpa or 0) < shear.LEAST_GROUT_MPA,
        "the grout is thicker than min(40 mm, 5·d)": (plate.grout_mm or math.inf) > min(40, 5 * d_mm),
        "the plate takes tension or a moment": forces.tensioned or actions["mx_knm"] or actions["my_knm"],
        "the group is in torsion": oppose(forces.shear_kn) or components_oppose(forces.shear_kn),
        "no two fasteners in shear are 10·d apart along it": (max(along) - min(along)) * _ROUND_OFF
        <= 10 * d_mm * math.hypot(vx, vy),
    }
    return next((reason for reason, is_unmet in unmet.items() if is_unmet), "")


def grout(case: Case, load: Load, forces: Forces, *, cracked: bool) -> Traced | None:
    """t_grout, where Eq. (7.36) takes the place of a lever arm."""
    if not (case.plate.grout_mm and lever_arm(case)) or against_eq_7_36(case, load, forces, cracked=cracked):
        return None
    return Traced("t_grout", case.plate.grout_mm, "mm", _CASE)


def _sizes_kn(forces: Forces) -> dict[str, Sequence[float]]:
    return {"N": [max(0.0, kn) for kn in forces.axial_kn], "V": [math.hypot(*kn) for kn in forces.shear_kn]}


def sustained_shares(symbol: str, total: Forces, sustained: Forces) -> tuple[Traced, Traced]:
    """α_sus in tension and in pry-out: the highest share of any fastener, in pry-out of either force."""
    shares, parts = [], _sizes_kn(sustained)
    for force, totals in _sizes_kn(total).items():
        if loaded := [i for i, kn in enumerate(totals) if kn]:
            _, i = max((parts[force][i] / totals[i], i) for i in loaded)
            part, whole = (
                Traced(
                    f"{force}_Ed,{mark}", kn, "kN", f"{EN}, 6.2", note="the fastener with the highest share"
                )
                for mark, kn in (("sus", parts[force][i]), ("tot", totals[i]))
            )
            shares.append(trace(symbol, sustained_share, sustained_kn=part, total_kn=whole))
    shares = shares or [Traced(symbol, 1.0, "", _CASE)]
    return shares[0], max(shares, key=lambda share: share.value)


def is_relieved(total: Forces, sustained: Forces) -> bool:
    """Whether the sustained part alone may be the worse load: it is greater somewhere, or pushes back."""
    pairs = [
        *zip(sustained.axial_kn, total.axial_kn, strict=True),
        (sustained.pressure_mpa, total.pressure_mpa),
    ]
    for part, whole in zip(sustained.shear_kn, total.shear_kn, strict=True):
        pairs += zip(part, whole, strict=True)
    return any(abs(part) > abs(whole) * _ROUND_OFF or part * whole < 0 for part, whole in pairs)
