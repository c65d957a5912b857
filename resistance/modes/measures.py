"""Lengths, areas and eccentricities from the plan, each with the numbers that it is made of."""

import math
from collections.abc import Sequence

from resistance import forms
from resistance.en1992_4.layout import FastenerLayout, Shape, strips_mm
from resistance.en1992_4.loads import eccentricity_mm
from resistance.modes.situation import EN, Eccentricity, Group, Situation
from resistance.traced import Traced, digits, trace

PLAN = "from the plan"
_PRINTED_SHARE = 2e-4  # how closely a line's printed numbers must give its result


def planned(symbol: str, mm: float, note: str = "", reading: str = "") -> Traced:
    """A length that is read off the plan."""
    return Traced(symbol, mm, "mm", PLAN, note=note, reading=reading)


def count(group: Group) -> Traced:
    return Traced("n", len(group.indices), "", PLAN)


def projected_area(symbol: str, layout: FastenerLayout, shape: Shape, s_cr: Traced, clause: str) -> Traced:
    """A rectangle as the product of its sides, and any other shape as a sum of strips."""
    note = f"squares of side {s_cr.symbol} round the fasteners, united and cut at any edges"
    strips = strips_mm(shape)
    area_mm2 = math.fsum(width * height for width, height in strips)
    corners = list(zip(*(point for piece in shape for point in piece[0]), strict=True))
    if not math.isclose(math.prod(max(along) - min(along) for along in corners), area_mm2):
        numbers = " + ".join(f"{digits(width)} · {digits(height)}" for width, height in strips)
        note += "; in strips from left to right"
        return Traced(symbol, area_mm2, "mm²", clause, "Σ Δx · Δy", numbers, note, inputs=(s_cr,))
    x, y = (
        width(
            f"b_{axis},{symbol.removeprefix('A_')}",
            (min(rods) - min(outline), max(rods) - min(rods), max(outline) - max(rods)),
            s_cr,
            note if axis == "x" else "",
        )
        for axis, outline, rods in zip("xy", corners, zip(*layout.points, strict=True), strict=True)
    )
    return trace(symbol, forms.rectangle_mm2.under(clause), x_mm=x, y_mm=y)


def width(symbol: str, lengths_mm: Sequence[float], reach: Traced, note: str) -> Traced:
    """The margin before the first fastener, the spacings, and the margin after the last."""
    terms = [digits(mm) for mm in lengths_mm if mm]
    formula = "margin + spacing + margin" if len(terms) > 2 else "margin + margin"
    return Traced(symbol, math.fsum(lengths_mm), "mm", PLAN, formula, " + ".join(terms), note, (reach,))


def eccentricity(letter: str, layout: FastenerLayout, forces_kn: Sequence[float]) -> Eccentricity:
    """From the fasteners' centroid to the resultant of parallel forces, N or V, as a sum over the rows."""

    def along(axis: int, e_mm: float) -> Traced | None:
        if e_mm == 0:
            return None
        rows: dict[float, float] = {}
        for point, force_kn in zip(layout.points, forces_kn, strict=True):
            arm_mm = point[axis] - layout.centroid[axis]
            rows[arm_mm] = rows.get(arm_mm, 0.0) + force_kn
        side = math.copysign(1, math.fsum(arm_mm * kn for arm_mm, kn in rows.items()))
        terms = sorted(
            ((side * mm, digits(kn), digits(abs(mm))) for mm, kn in rows.items() if mm and kn), reverse=True
        )
        moments = " ".join(f"{'+' if mm > 0 else '−'} {kn} · {arm}" for mm, kn, arm in terms)
        moments, sum_kn = f"({moments.removeprefix('+ ')})", math.fsum(forces_kn)
        printed = math.fsum(math.copysign(1, mm) * float(kn) * float(arm) for mm, kn, arm in terms)
        if not math.isclose(printed, e_mm * sum_kn, rel_tol=_PRINTED_SHARE):
            moments = digits(e_mm * sum_kn)  # they nearly cancel, so their printed digits would not give it
        return Traced(
            f"e_{letter},{'xy'[axis]}",
            e_mm,
            "mm",
            f"{EN}, 6.2",
            f"Σ ({letter}_row · a) / Σ {letter}_row",
            f"{moments} / {digits(sum_kn)}",
            "a is from the centroid to a row",
        )

    x_mm, y_mm = eccentricity_mm(layout, forces_kn)
    return along(0, x_mm), along(1, y_mm)


def largest_spacings(situation: Situation, symbol: str, group: Group, axes: Sequence[int]) -> list[Traced]:
    """s_max of a narrow member, by each reading that is to be tried. Either can give the lower resistance."""
    gaps_mm = [group.layout.gaps_mm(axis) for axis in axes]
    outer_mm, widest_mm = max(map(math.fsum, gaps_mm)), max(max(gaps, default=0.0) for gaps in gaps_mm)
    if outer_mm == widest_mm:
        return [planned(symbol, widest_mm)]
    outer = planned(symbol, outer_mm, "between the outer fasteners", "narrow_spacing")
    widest = planned(symbol, widest_mm, "between neighbours", "narrow_spacing")
    return {"outer": [outer], "neighbours": [widest]}.get(situation.readings.narrow_spacing, [outer, widest])


def spacing(situation: Situation, group: Group, *, widest: bool) -> Traced:
    """The mean spacing. An irregular layout has none, so it takes the widest or the closest."""
    if (layout := group.layout).is_regular:
        means_mm = [math.fsum(gaps) / len(gaps) for axis in (0, 1) if (gaps := layout.gaps_mm(axis))]
        mean_mm = math.fsum(means_mm) / len(means_mm)
        if math.isclose(mean_mm, means_mm[0]):
            return Traced("s", mean_mm, "mm", PLAN, note="mean spacing")
        numbers = "({} + {}) / 2".format(*map(digits, means_mm))
        return Traced("s", mean_mm, "mm", PLAN, "(s_x + s_y) / 2", numbers)
    links_mm = layout.links_mm()
    if situation.readings.irregular_spacing == "mean":
        word, mm = "mean", math.fsum(links_mm) / len(links_mm)
    else:
        word, mm = ("widest", max(links_mm)) if widest else ("closest", min(links_mm))
    return planned(f"s_{word}", mm, f"the {word} spacing of an irregular layout", "irregular_spacing")
