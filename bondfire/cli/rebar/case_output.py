"""The check of a rebar joint on the terminal, laid out as that of a fastening."""

from bondfire.cli.output import print_table, say, screen_width, warning_lines
from bondfire.notes import other_than_warnings
from bondfire.rebar.case.cover import RebarCover
from bondfire.rebar.case.results import TITLES, BarMode, BarResult, RebarCheck, WorstOfBarMode
from bondfire.reports import joint_wording as wording
from bondfire.reports.check_wording import NONE, SIGNS, Detail, rating_reached, utilisation
from bondfire.reports.rebar_layout import model_line
from bondfire.rounding import up


def print_joint(result: RebarCheck, detail: Detail, *, show_steps: bool = False) -> None:
    """Longer output ends with the verdict again, since its start has left the screen."""
    _print_summary(result)
    yours = [f"{one.text} ({one.clause})" for one in result.conditions if not one.enforced]
    if detail == "summary" and not show_steps:
        _fit(f"{len(yours)} conditions are yours to confirm: --detail governing lists them.")
        return
    if result.heat_model:
        _fit("", model_line(result.heat_model))
    for one in result.results if detail == "all" else result.governing_results:
        _print_load(one, show_steps)
    defaults = [f"Defaults used: {'; '.join(result.defaults)}."] if result.defaults else []
    for title, lines in (
        ("For you to confirm", yours),
        ("Readings of the standards", [f"{one.topic}: {one.reading}" for one in result.readings]),
        ("Notes", [*defaults, wording.ROUNDING, *other_than_warnings(result.notes)]),
    ):
        _fit("", f"{title}:", *(f"- {line}" for line in lines))
    _fit(*warning_lines(result.warnings), "", result.verdict)


def print_cover(result: RebarCover) -> None:
    """The least cover at each time, then the check at the last."""
    _fit(f"{result.name}: least cover, each verified by the full check", "")
    rows = [
        [
            f"{row.minutes:g}" if row.minutes else "ambient",
            "none" if row.cover_mm is None else f"{row.cover_mm:g}",
            "∞" if row.governing.utilisation is None else up(row.governing.utilisation),
            TITLES[row.governing.mode]
            + ("" if row.cover_mm else f"; {row.status} at {row.checked_cover_mm:g} mm"),
        ]
        for row in result.rows
    ]
    print_table(["time\nmin", "cover\nmm", "utilisation", "governing"], rows, left=[3])
    say()
    _print_summary(result.check)


def _fit(*lines: str) -> None:
    for line in lines:
        say(line, fit=True)


def _print_summary(result: RebarCheck) -> None:
    status = result.design.rules.product.status
    _fit(
        f"{result.name}: {result.product}" + ("" if status == "assessed" else f" ({status})"),
        f"{wording.joint(result.design)}.",
        "",
        f"{SIGNS[result.status]} {result.verdict}",
        wording.what_governs(result),
        *filter(None, [rating_reached(result), " ".join([wording.lengths(result), *result.advice])]),
        "",
    )
    rows = [[title, *_cells(one), load] for title, load, one in wording.envelope_rows(result)]
    head = ["", "needed", "available", "utilisation"]
    room = screen_width() - sum(2 + max(map(len, column)) for column in zip(head, *rows, strict=False))
    for row in rows:
        row[-1] = row[-1] if len(row[-1]) <= max(room, 8) else f"{row[-1][: max(room, 8) - 1]}…"
    print_table([*head, "load"], rows, left=(0, 4))
    _fit(*(f"? Not verified in compression: {reason}." for reason in wording.gaps(result)))
    _fit(*warning_lines(result.warnings))


def _cells(mode: BarMode | WorstOfBarMode) -> list[str]:
    return [*wording.compared(mode), f"{utilisation(mode).replace(NONE, 'n.v.')} {SIGNS[mode.status]}"]


def _print_load(one: BarResult, show_steps: bool) -> None:
    _fit("", f"{one.when}, {one.load}: {wording.outcome(one)}", wording.force(one))
    rows = [[TITLES[name], *_cells(one.modes[name])] for name in TITLES if name in one.modes]
    print_table(["mode", "needed", "available", "utilisation"], rows, left=[0])
    _fit(*wording.remarks(one))
    for name, mode in one.modes.items() if show_steps else ():
        if mode.steps:
            say("\n  ".join([f"\n{TITLES[name]}:", *map(str, mode.steps)]))
