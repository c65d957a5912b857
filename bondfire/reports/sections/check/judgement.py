"""The routes of engineering judgement: the user's reasons, what they give, and their working."""

from collections.abc import Iterator
from dataclasses import replace

from bondfire.fastening.results import Check, Judgement
from bondfire.reports import judgement_wording as wording
from bondfire.reports.check_wording import Detail, capital, figures
from bondfire.reports.document.model import (
    Block,
    Bullets,
    Calculation,
    Facts,
    Mark,
    Paragraph,
    Section,
    TableCell,
    Tabular,
)
from bondfire.reports.keys import in_words, worded
from bondfire.reports.sections.wording import step_of
from bondfire.reports.text import prose

_MARKS: dict[str, Mark] = {"acceptable": "warning", "fails": "fail", "not verified": "unverified"}
_METHODS = {
    "equivalent_exposure": (
        "Equivalent exposure: the shortest ISO 834 fire, in whole minutes, that makes the bare member at "
        "least as hot as this one has been. Plain concrete is compared with plain concrete, and each rod "
        "with the same rod left bare. EN 1992-4 Annex D is applied at that time."
    ),
    "reduced_section": (
        "Reduced section: each heated side or back face moves in to the isotherm, rounded up to a whole mm. "
        "The front's own heat is left to the formulas of EN 1992-4 Annex D, which are applied to what is "
        "left. Where an earlier section or the whole member gives less, that value is taken."
    ),
    "tested": (
        "Tested resistance: the whole action is set against it. Where cold, cracked C20/25 gives less, or in "
        "pry-out the heated bond, that value is taken."
    ),
}


def judgement_sections(result: Check, detail: Detail) -> Iterator[Section]:
    """Nothing unless the case asks for a route."""
    if result.judgement:
        yield Section("Engineering judgement", list(_blocks(result, result.judgement, detail)))


def _blocks(result: Check, judgement: Judgement, detail: Detail) -> Iterator[Block]:
    yield Paragraph(worded(judgement.statement))
    yield Facts(list(wording.reasons(result)))
    yield Bullets([text for route, text in _METHODS.items() if judgement.routes.get(route)])
    if found := [line for time in judgement.times for line in wording.findings(time)]:
        yield Bullets(list(found))
    shown = list(judgement.modes) if detail == "all" else wording.worst_modes(judgement)
    if not shown:
        return
    yield Tabular(
        "Concrete modes by engineering judgement",
        ["Time, min", "Load", "Mode", "Route", "Action, kN", "Resistance, kN", "Utilisation", "Result"],
        [
            [
                f"{one.minutes:g}",
                one.load,
                capital(wording.title(one)),
                wording.routes(one),
                *figures(one.computed),
                TableCell(one.status, _MARKS[one.status]),
            ]
            for one in shown
        ],
        align="rlLLrrrl",
        notes=[
            "Steel and pull-out keep the values of the standards.",
            *map(worded, wording.open_reasons(judgement)),
        ],
    )
    if detail == "governing":
        worst = {(one.mode, one.edge): one for one in sorted(shown, key=lambda one: one.computed.severity)}
        shown = [one for one in shown if worst[one.mode, one.edge] is one]
    for one in shown if detail != "summary" else ():
        if steps := [step_of(replace(line, note=in_words(line.note))) for line in one.computed.steps]:
            title = f"{capital(wording.title(one))}, {one.minutes:g} min: {one.load}"
            yield Section(title, [Paragraph(prose(f"By the {wording.routes(one)}.")), Calculation(steps)])
