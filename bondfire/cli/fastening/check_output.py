"""A design check on the terminal: the answer on one screen, and on request what lies behind it."""

import textwrap
from collections.abc import Sequence

from bondfire.cli.output import print_table, say, say_model, screen_width, warning_lines
from bondfire.fastening.overview.envelope import governing_results
from bondfire.fastening.results import TITLES, Check, LoadResult
from bondfire.notes import Note, other_than_warnings
from bondfire.reports import check_wording as wording
from bondfire.reports import judgement_wording
from bondfire.reports.check_wording import SIGNS, Detail, label
from bondfire.reports.text import figure
from bondfire.verdicts import WorstOfMode


def print_check(result: Check, detail: Detail, *, show_steps: bool = False) -> None:
    """Longer output ends with the verdict again, since its start has left the screen."""
    print_summary(result)
    if detail == "summary" and not show_steps:
        _fit(*(f"- {note}" for note in other_than_warnings(result.notes) if _is_reading(note)))
        count = sum(not condition.enforced for condition in result.conditions)
        _fit(f"{count} conditions are yours to confirm: --detail governing lists them.")
        return
    if result.heat_model:
        say()
        say_model(result.heat_model, fit=True)
    for one in result.results if detail == "all" else governing_results(result.results):
        _print_load(one, show_steps)
    for judged in result.judgement.modes if result.judgement and show_steps else ():
        title = f"{judgement_wording.title(judged)}, by the {judgement_wording.routes(judged)}"
        say(f"\n{judged.minutes:g} min, {judged.load}: {title}:")
        for step in judged.computed.steps:
            say(f"  {step}")
    _print_basis(result)
    _fit(*warning_lines(result.warnings), "")
    say(result.verdict, fit=not show_steps)


def print_summary(result: Check) -> None:
    """The verdict, what governs, the envelope and the warnings."""
    design = result.design
    status = "" if design.product.status == "assessed" else f" ({design.product.status})"
    _fit(
        f"{result.name}: {result.product}{status}",
        f"{wording.sizes(design)}, in {design.concrete}, {figure(result.thickness_mm)} mm thick.",
        "",
        f"{SIGNS[result.status]} {result.verdict}",
        wording.what_governs(result),
        *filter(None, [wording.rating_reached(result)]),
        "",
    )
    _print_envelope(result)
    _fit(
        *(
            f"? Not verified, {modes}: {reason.removesuffix('.')}."
            for modes, reason in wording.gaps(result.results)
        )
    )
    if advice := wording.what_would_help(result):
        _fit(f"{advice} More: 'bondfire optimise'.")
    _print_judgement(result)
    _fit(*warning_lines(result.warnings))


def _is_reading(note: str) -> bool:
    """A wrong column or a lost row can be seen only where the reading of a table is named."""
    return isinstance(note, Note) and note.code in ("table-read", "table-clock", "row-left-out")


def _print_judgement(result: Check) -> None:
    if not (judgement := result.judgement):
        if judgement_wording.could_ask(result):
            _fit("Outside Annex D, [judgement] in the case offers routes that give no pass.")
        return
    _fit("", f"Engineering judgement: {judgement.status}.")
    _fit(*(f"{route}: {words}" for route, words in judgement_wording.reasons(result)))
    _fit(*(line for time in judgement.times for line in judgement_wording.findings(time)))
    rows = [
        [f"{one.minutes:g}", judgement_wording.title(one), *wording.figures(one.computed), one.status]
        for one in judgement_wording.worst_modes(judgement)
    ]
    if rows:
        print_table(["min", "worst load in", "E_d kN", "R_d kN", "E_d/R_d", ""], rows, left=(1, 5))
    _fit(*judgement_wording.open_reasons(judgement))


def _fit(*lines: str) -> None:
    for line in lines:
        say(line, fit=True)


def _print_envelope(result: Check) -> None:
    """The situations side by side, or one below the other where the terminal is too narrow for that."""
    stages, rows = wording.envelope_rows(result)
    if not rows:
        return
    room = screen_width() - max(len(TITLES[name]) for name in rows)
    across = len(stages) if room >= 23 * len(stages) else 1

    def cells(one: WorstOfMode | None, letters: int) -> list[str]:
        if one is None:
            return [f"{wording.NONE}  ", ""]
        # Names often differ only at their ends, so a long one loses its middle.
        tail = letters // 3
        load = (
            one.load if len(one.load) <= letters else f"{one.load[: letters - tail - 1]}…{one.load[-tail:]}"
        )
        value = "n.v." if one.status == "not verified" else wording.utilisation(one)
        return [f"{value} {SIGNS[one.status]}", load + (f", {one.minutes:g} min" if one.minutes else "")]

    for start in range(0, len(stages), across):
        shown = slice(start, start + across)
        heads = [head for stage in stages[shown] for head in (stage, "load")]
        for letters in range(max(room, 5), 4, -1):
            body = [[cell for one in row[shown] for cell in cells(one, letters)] for row in rows.values()]
            if sum(2 + max(map(len, column)) for column in zip(heads, *body, strict=True)) <= room:
                break
        named = ([TITLES[name], *row] for name, row in zip(rows, body, strict=True))
        print_table(["utilisation", *heads], named, left=range(0, len(heads) + 1, 2))


def _print_load(one: LoadResult, show_steps: bool) -> None:
    tensions = ", ".join(f"{kn:.2f}" for kn in one.tension_kn)
    _fit("", f"{one.when}, {one.load}: {wording.outcome(one)}")
    _fit(f"Tension in kN, from fastener 1: {tensions}; α_sus = {figure(one.alpha_sus, 3)}.")
    rows: list[Sequence[str]] = []
    for name, mode in one.rows:
        first, *rest = textwrap.wrap(
            label(name, mode, one), max(12, screen_width() - 44), subsequent_indent="  "
        )
        rows.append([first, *wording.figures(mode), f"{SIGNS[mode.status]} {mode.status}"])
        rows += [[line, "", "", "", ""] for line in rest]
    if rows:
        print_table(["mode", "E_d kN", "R_d kN", "E_d/R_d", ""], rows, left=(0, 4))
    _fit(*wording.remarks(one))
    for name, mode in one.rows if show_steps else ():
        if mode.steps:
            say(f"\n{label(name, mode, one)}:")
        for step in mode.steps:
            say(f"  {step}")


def _print_basis(result: Check) -> None:
    yours = [f"{one.text} ({one.clause})" for one in result.conditions if not one.enforced]
    defaults = [f"Defaults used: {'; '.join(result.defaults)}."] if result.defaults else []
    notes = [
        *defaults,
        "Resistances are rounded down and utilisations up.",
        *other_than_warnings(result.notes),
    ]
    for title, lines in (
        ("What would help", [one.text if one.verified else one.text.statement for one in result.advice]),
        ("For you to confirm", yours),
        ("Readings of the standards", result.readings),
        ("Notes", notes),
    ):
        if lines:
            _fit("", f"{title}:", *(f"- {line}" for line in lines))
