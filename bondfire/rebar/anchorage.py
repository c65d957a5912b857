"""The resistance in fire of a beam's corner bar that is anchored in a wall."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product as combinations

from bondfire.display import View
from bondfire.heat.joints import JointField, joint_field
from bondfire.inputs.rebar import LENGTH, BarLists, JointSize
from bondfire.rebar.readings import AMBIENT_FIRST, RebarResult, head
from bondfire.rebar.rules import Rules
from bondfire.rebar.scope import SkippedBar, check_any, check_corner, check_count, check_length, deepest
from bondfire.results import NOT_IN_JSON
from resistance.errors import OutOfScope
from resistance.rebar.bond import Anchorage
from resistance.rebar.steel import force_kn
from thermal.run import Run


@dataclass(frozen=True, kw_only=True)
class AnchorageRow:
    """``n_rd_fi_kn`` is the lower of ``bond_kn`` and ``steel_kn``."""

    cover_mm: float
    diameter_mm: float
    length_mm: float
    minutes: float
    n_rd_fi_kn: float
    bond_kn: float
    steel_kn: float
    steel_temperature_c: float
    governs: str


@dataclass(frozen=True, kw_only=True)
class RebarAnchorage(RebarResult):
    """The result of ``rebar_anchorage``."""

    rows: tuple[AnchorageRow, ...]
    skipped: tuple[SkippedBar, ...]
    temperatures: JointField = field(repr=False, compare=False, metadata=NOT_IN_JSON)

    _view = View(
        "product concrete as_published skipped",
        "rows",
        "cover_mm diameter_mm length_mm minutes n_rd_fi_kn governs",
    )


def anchorage_table(
    rules: Rules, size: JointSize, asked: BarLists, minutes: tuple[float, ...], run: Run
) -> RebarAnchorage:
    """Each cover, diameter and length that is in scope, at each time."""
    check_count(asked.count(usual_lengths=20) * len(minutes))
    kept: dict[tuple[float, float], list[float]] = {}
    skipped = []
    for cover, diameter, length in combinations(asked.cover_mm, asked.diameter_mm, asked.length_mm or [None]):
        try:
            check_corner(rules, size, cover, diameter)
            check_length(rules, size, diameter, length)
            kept.setdefault((cover, diameter), []).extend([length] if length else [])
        except OutOfScope as error:
            skipped.append(SkippedBar("anchorage", cover, diameter, length, str(error)))
    check_any(kept, skipped)
    joint = joint_field(size, minutes, rules.options, run)
    rows: list[AnchorageRow] = []
    for (cover, diameter), lengths in kept.items():
        run.report(1.0)  # long lists take seconds, in which a cancel must be heard
        bars = corner_bars(rules, joint, cover, diameter)
        for length in lengths or _usual_lengths_mm(rules, size, bars):
            rows += (bar.row(length) for bar in bars)
    common = head(rules, joint, AMBIENT_FIRST)
    return RebarAnchorage(**common, rows=tuple(rows), skipped=tuple(skipped), temperatures=joint)


@dataclass(frozen=True, kw_only=True)
class CornerBar:
    """One bar at one time, of any length."""

    cover_mm: float
    diameter_mm: float
    minutes: float
    anchorage: Anchorage
    steel_c: float
    steel_kn: float

    def needed_mm(self, load_kn: float) -> float:
        """The length at which the bond carries a load."""
        return self.anchorage.needed_mm(diameter_mm=self.diameter_mm, force_kn=load_kn)

    def row(self, length_mm: float) -> AnchorageRow:
        bond_kn = self.anchorage.force_kn(diameter_mm=self.diameter_mm, length_mm=length_mm)
        return AnchorageRow(
            cover_mm=self.cover_mm,
            diameter_mm=self.diameter_mm,
            length_mm=length_mm,
            minutes=self.minutes,
            n_rd_fi_kn=min(bond_kn, self.steel_kn),
            bond_kn=bond_kn,
            steel_kn=self.steel_kn,
            steel_temperature_c=self.steel_c,
            governs="bond" if bond_kn < self.steel_kn else "steel",
        )


def corner_bars(
    rules: Rules, joint: JointField, cover_mm: float, diameter_mm: float, *, compression: bool = False
) -> list[CornerBar]:
    """The bar at each time of the field."""
    bond, in_wall = rules.fire_bond(diameter_mm), joint.depth_mm >= 0
    return [
        CornerBar(
            cover_mm=cover_mm,
            diameter_mm=diameter_mm,
            minutes=time,
            anchorage=Anchorage.along(bond, joint.depth_mm[in_wall], theta_c[in_wall]),
            steel_c=float(theta_c.max()),
            steel_kn=force_kn(
                diameter_mm=diameter_mm,
                stress_mpa=rules.steel_mpa(float(theta_c.max()), compression=compression),
            ),
        )
        for time, theta_c in zip(joint.solution.minutes, joint.at(cover_mm), strict=True)
    ]


def _usual_lengths_mm(rules: Rules, size: JointSize, bars: Sequence[CornerBar]) -> list[float]:
    """Round lengths from the minimum to where the steel governs at every time, or to the greatest depth."""
    diameter_mm = bars[0].diameter_mm
    most_mm = min(deepest(rules, size, diameter_mm)[0], LENGTH.high)
    full_mm = max((bar.needed_mm(bar.steel_kn) for bar in bars if bar.steel_kn > 0), default=0.0)
    least_mm = rules.l_b_min_mm(diameter_mm)
    first_mm, last_mm = (
        min(most_mm, 10.0 * math.ceil(min(mm, most_mm) / 10)) for mm in (least_mm, max(least_mm, full_mm))
    )
    step_mm = 10.0 * math.ceil(max(diameter_mm / 4, (last_mm - first_mm) / 150))
    return [*(first_mm + n * step_mm for n in range(math.ceil((last_mm - first_mm) / step_mm))), last_mm]
