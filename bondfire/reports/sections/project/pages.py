"""The two pages of one fastening in a project's report."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from bondfire.fastening.overview.envelope import governing_results
from bondfire.fastening.results import Check
from bondfire.notes import other_than_warnings
from bondfire.reports import check_wording as wording
from bondfire.reports.document.model import Block, Callout, Facts, Paragraph, TableCell, Tabular
from bondfire.reports.keys import in_words
from bondfire.reports.sections.check.inputs import fastening_blocks, loads_table
from bondfire.reports.sections.check.summary import own_words, summary_blocks, summary_facts, utilisation_cell
from bondfire.reports.sections.heat import model_line
from bondfire.reports.text import Text, bold, sym
from bondfire.rounding import down_or_dash
from bondfire.verdicts import Condition

_PAGE_ROWS, _LEAST_LOADS = 39, 3  # rows of facts and tables that the second page holds
_ROW_LETTERS, _FIGURE_ROWS = 115, 12


@dataclass(frozen=True, kw_only=True)
class EntryPages:
    """What a report needs of an entry. ``statements``, by heading, are gathered at the report's end."""

    first: Sequence[Block]
    second: Sequence[Block]
    statements: Mapping[str, Sequence[str]]
    users_words: Sequence[str] = ()


def condition_statements(conditions: Sequence[Condition], words: Sequence[str]) -> dict[str, list[str]]:
    """The conditions of an entry, by heading."""
    titles = {False: "Conditions for the engineer to confirm", True: "Conditions that are enforced"}
    return {
        title: [
            f"{in_words(one.text, *words)} ({one.clause})" for one in conditions if one.enforced == enforced
        ]
        for enforced, title in titles.items()
    }


def fastening_pages(result: Check) -> EntryPages:
    """The summary of ``check``, then its input and the modes under the governing loads."""
    words, modes = own_words(result), list(_modes_table(result))
    first, later = summary_blocks(result), list[Callout]()
    while isinstance(box := first[-1], Callout):  # those for which the first page has no room
        first, later = first[:-1], [box, *later]
    above = [*later, *fastening_blocks(result)]
    room = _PAGE_ROWS - sum(map(_rows, (*above, *modes)))
    notes = [in_words(note, *words) for note in other_than_warnings(result.notes)]
    heat = result.heat_model
    return EntryPages(
        first=[Facts(summary_facts(result)), *first],
        second=[*above, *_loads(result, max(_LEAST_LOADS, room)), *modes],
        statements={
            **condition_statements(result.conditions, words),
            "Readings of the standards": [in_words(reading, *words) for reading in result.readings],
            "Defaults": [f"Not given, and so taken as {default}." for default in result.defaults],
            "Notes": [*([f"The temperatures come from {model_line(heat)}."] if heat else []), *notes],
        },
        users_words=words,
    )


def _rows(block: Block) -> int:
    """Its height, roughly."""
    if isinstance(block, Facts | Tabular):
        return len(block.rows)
    return (
        3 + len(str(block.text)) // _ROW_LETTERS if isinstance(block, Callout | Paragraph) else _FIGURE_ROWS
    )


def _loads(result: Check, most: int) -> Iterator[Block]:
    """Those that govern, that do not pass, and that are used most."""
    design = result.design
    ranked = sorted(result.results, key=lambda one: (one.passes, -one.severity))
    shown = list(dict.fromkeys(id(one.forces) for one in (*governing_results(result.results), *ranked)))[
        :most
    ]
    if len(design.loads) <= most:
        yield loads_table(result)
        return
    loads = tuple(one for one in design.loads if id(one.forces) in shown)
    results = tuple(one for one in result.results if id(one.forces) in shown)
    yield loads_table(replace(result, design=replace(design, loads=loads), results=results))
    yield Paragraph(
        f"All {len(design.loads)} loads were checked. These {len(loads)} are used most.", small=True
    )


def _modes_table(result: Check) -> Iterator[Tabular]:
    rows: list[list[Text | TableCell]] = []
    for one in governing_results(result.results):
        tension = f"greatest tension {max(one.tension_kn):z.2f} kN"
        rows.append([TableCell(bold(f"{one.when}, {one.load}: {tension}"), span=5)])
        for name, mode in one.modes.items():
            action, resistance, _ = wording.figures(mode)
            title = wording.capital(wording.label(name, mode, one))
            characteristic = down_or_dash(mode.characteristic_resistance_kn)
            rows.append([sym(title), action, characteristic, resistance, utilisation_cell(mode)])
    heads: list[Text] = ["Mode", sym("E_d, kN"), sym("R_k, kN"), sym("R_d, kN"), "Utilisation"]
    note = "Resistances are rounded down. "
    note += "The envelope has the interactions, and a fastening's own report the formulas."
    yield Tabular("The modes under the governing loads", heads, rows, align="Lrrrr", notes=[note])
