"""What was checked: the fastening, and its loads with their utilisations."""

from collections.abc import Iterator

from bondfire.fastening.overview.envelope import governing_results, most_used
from bondfire.fastening.results import Check, LoadResult
from bondfire.heat import protection
from bondfire.reports import check_wording as wording
from bondfire.reports.document.model import Block, Facts, TableCell, Tabular
from bondfire.reports.keys import SIDES
from bondfire.reports.sections.check.details import convention_blocks, detail_facts
from bondfire.reports.sections.check.summary import LEGEND, MARKS, load_numbers
from bondfire.reports.text import Text, bold, figure, sym
from bondfire.rounding import up
from bondfire.verdicts import overall

_ACTIONS = ("N", "V_x", "V_y", "M_x", "M_y", "T")
_SIGNS = "N pulls, M_x pulls at +y, M_y pulls at −x, and T turns x towards y."


def fastening_blocks(result: Check) -> Iterator[Block]:
    """What the drawing does not show."""
    design, case = result.design, result.design.case
    member, plate = case.member, case.plate
    edges = [f"{name[0]} = {figure(mm)} mm" for name, mm in member.edges.items()]
    heated = [
        *["front"] * member.exposed_front,
        *(f"side at {SIDES[name]}" for name in member.exposed_edges),
        *["back"] * member.exposed_back,
    ]
    sides = [figure(mm) for mm in (*(plate.size_mm or ()), plate.thickness_mm) if mm]
    fixture = f"{' × '.join(sides)} mm, rigid" if sides else "rigid, of no given size"
    if plate.lever_arm_mm:
        fixture += (
            f"; lever arm {figure(plate.lever_arm_mm)} mm, {'on grout' if plate.grouted else 'standing free'}"
        )
    reinforcement = {
        "dense": member.dense_reinforcement,
        "against splitting": member.splitting_reinforcement,
        "along the edges": member.edge_reinforcement,
    }
    state = "cracked" if member.cracked else "uncracked at ambient temperature"
    model = design.model
    facts: list[tuple[Text, Text]] = [
        ("Product", f"{design.product.name}. Source: {design.product.source}"),
        ("Member", f"{design.concrete}, {state}, {figure(design.thickness_mm)} mm thick"),
        ("Reinforcement", "; ".join(f"{key}: {'yes' if on else 'no'}" for key, on in reinforcement.items())),
        ("Edges", f"at {'; '.join(edges)}" if edges else "none"),
        *([("Faces in the fire", ", ".join(heated))] if result.fire else []),
        *(
            [("Protection", protection.in_words(model.options.applied_protection))]
            if model and model.placement.layers
            else []
        ),
        ("Plate", fixture),
    ]
    yield Facts([*facts, *detail_facts(design)])
    yield from convention_blocks(design)


def loads_table(result: Check) -> Tabular:
    """Each load, with its highest utilisation at ambient temperature and in fire."""
    of_load: dict[tuple[int, bool], list[LoadResult]] = {}
    for one in result.results:
        of_load.setdefault((id(one.forces), one.minutes > 0), []).append(one)
    in_fire = sorted({heated for _, heated in of_load})
    governing = {id(one.forces) for one in governing_results(result.results)}
    actions = [value for one in result.design.loads for value in one.load.actions.values()]
    decimals = 2 if all(round(value, 2) == value for value in actions) else 3
    numbers = load_numbers(result)
    rows: list[list[Text | TableCell]] = []
    for acting in result.design.loads:
        groups = [of_load.get((id(acting.forces), heated), []) for heated in in_fire]
        own = [one for group in groups for one in group]
        worst = most_used(own) if own else None
        name = acting.name + (f" ({worst.situation})" if worst and worst.stage == "seismic" else "")
        name = f"{numbers[acting.name]}: {name}" if numbers else name
        mode = worst and worst.governing
        rows.append(
            [
                bold(name) if id(acting.forces) in governing else name,
                *(f"{value:z.{decimals}f}".replace("-", "−") for value in acting.load.actions.values()),
                figure(worst.alpha_sus, 3) if worst else wording.NONE,
                *map(_cell, groups),
                wording.short_title(mode) if mode else wording.NONE,
            ]
        )
    times = ", ".join(f"{time:g}" for time in result.design.minutes if time)
    fire = f" In fire, each is the highest of the times checked: {times} min." if "," in times else ""
    return Tabular(
        "Design actions at the origin, and the highest utilisation under each",
        [
            "Load",
            *map(sym, _ACTIONS),
            sym("α_sus"),
            *("Fire" if one else "No fire" for one in in_fire),
            "Mode",
        ],
        rows,
        groups=[
            "",
            TableCell("kN", span=3),
            TableCell("kNm", span=3),
            "",
            TableCell("Utilisation", span=len(in_fire)),
            "",
        ],
        align="lL"[any(len(one.name) > 16 for one in result.design.loads)] + "r" * (7 + len(in_fire)) + "l",
        notes=[sym(f"{_SIGNS} Bold loads govern. {LEGEND}{fire}")],
    )


def _cell(results: list[LoadResult]) -> Text | TableCell:
    if not any(one.governing or one.not_verified for one in results):
        return wording.NONE
    status = overall(one.status for one in results)
    text = "n.v." if status == "not verified" else up(most_used(results).severity)
    return TableCell(f"{text} {wording.SIGNS[status]}", MARKS[status])
