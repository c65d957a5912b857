"""The working of a rebar joint under single loads."""

from collections.abc import Iterator, Sequence

from bondfire.heat.joints import JointField
from bondfire.rebar.case.results import TITLES, BarResult, RebarCheck
from bondfire.reports import joint_wording as wording
from bondfire.reports.check_wording import capital
from bondfire.reports.document.model import Block, Calculation, Callout, Paragraph, Section, Tabular
from bondfire.reports.sections.check.summary import MARKS
from bondfire.reports.sections.wording import step_of
from bondfire.reports.text import Text, prose, sym
from bondfire.rounding import down
from resistance.traced import Traced


def joint_working(result: RebarCheck, worked: Sequence[BarResult]) -> Iterator[Section]:
    """A section for each of these results. A value is worked once, where it is first used."""
    shown: set[Traced] = set()
    for one in worked:
        blocks: list[Block] = [Callout(MARKS[one.status], capital(wording.outcome(one)), wording.force(one))]
        if remarks := wording.remarks(one):
            blocks.append(Paragraph(prose(" ".join(remarks))))
        above = []
        for name in (name for name in TITLES if name in one.modes and one.modes[name].steps):
            lines = [line for line in one.modes[name].steps if line not in shown]
            shown.update(lines)
            if lines:
                more = _bond(result, one) if name == "bond" else ()
                blocks.append(Section(capital(TITLES[name]), [Calculation(list(map(step_of, lines))), *more]))
            else:
                above.append(TITLES[name])
        if above:
            blocks.append(Paragraph(f"As worked above: {'; '.join(above)}."))
        yield Section(f"{'Fire, ' * bool(one.minutes)}{one.when}: {one.load}", blocks)
    # Another load can govern one mode, as compression does the minimum length.
    others: list[Block] = []
    for row in result.envelope:
        one = next(one for one in result.results if (one.load, one.minutes) == (row.load, row.minutes))
        if lines := [line for line in one.modes[row.mode].steps if line not in shown]:
            shown.update(lines)
            title = f"{capital(TITLES[row.mode])}: {one.load}, {one.when.lower()}"
            others.append(Section(title, [Calculation(list(map(step_of, lines)))]))
    if others:
        yield Section("The rest of the envelope", others)


def mode_working(result: RebarCheck, one: BarResult, name: str) -> Iterator[Block]:
    """One mode under one load, on its own."""
    mode = one.modes[name]
    needed, available = wording.compared(mode)
    compared = "" if mode.status == "not verified" else f"Needed: {needed}. Available: {available}. "
    text = compared + wording.force(one) + (f" {capital(mode.reason)}." if mode.reason else "")
    yield Callout(MARKS[mode.status], f"{one.when}, {one.load}: {mode.status}", prose(text))
    if mode.steps:
        yield Calculation(list(map(step_of, mode.steps)))
        yield from _bond(result, one) if name == "bond" else ()


def _bond(result: RebarCheck, one: BarResult) -> Iterator[Block]:
    """The force that the given length holds, and in a heated wall the segments of the sum."""
    mode, design, heat = one.modes["bond"], result.design, result.temperatures
    yield Paragraph(f"Over the length provided, the bond holds {down(mode.design_resistance_kn or 0)} kN.")
    if not (one.minutes and isinstance(heat, JointField)):
        return
    anchorage, law = design.anchorage(heat, one.minutes), design.rules.fire_bond(design.place.diameter_mm)
    strengths_mpa, edges_mm = law.f_bd_fi_mpa(anchorage.segment_c), anchorage.length_mm
    count = int((edges_mm[:-1] < (mode.needed_mm or result.length_mm)).sum())
    # Segments of one strength share a row, but for the last, which completes the force.
    starts = [n for n in range(count) if n in (0, count - 1) or strengths_mpa[n] != strengths_mpa[n - 1]]
    rows: list[list[Text]] = [
        [
            f"{edges_mm[first]:g} to {edges_mm[end]:g}",
            " to ".join(dict.fromkeys(f"{anchorage.segment_c[n]:.1f}" for n in (first, end - 1))),
            f"{strengths_mpa[first]:.4f}",
            f"{anchorage.n_per_mm[end]:.2f}",
        ]
        for first, end in zip(starts, [*starts[1:], count], strict=True)
    ]
    header: list[Text] = ["Depth, mm", "θ at the hot end, °C", sym("f_bd,fi, MPa"), "S at its end, N/mm"]
    yield Tabular("Segments of 10 mm from the wall's face", header, rows, align="rrrr")
