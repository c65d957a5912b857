"""The first page of a fastening: its verdict, its drawing and its envelope."""

from bondfire.fastening.design import LoadCase
from bondfire.fastening.overview.envelope import most_used
from bondfire.fastening.results import TITLES, Check
from bondfire.inputs.products.mortar import Product
from bondfire.reports import check_wording as wording
from bondfire.reports.document.model import Block, Callout, Figure, Mark, TableCell, Tabular
from bondfire.reports.keys import in_words, worded
from bondfire.reports.plots.drawing import HEIGHT_MM, KEY, fastening_figure
from bondfire.reports.sections.notes import warning_title
from bondfire.reports.sections.product import users_words
from bondfire.reports.text import Text, figure, prose, sym
from bondfire.verdicts import Status, Utilised, WorstOfMode

MARKS: dict[Status, Mark] = {"passes": "pass", "fails": "fail", "not verified": "unverified"}
LEGEND = "Utilisations are rounded up, and fail above 1.00. ∞: no resistance is left. n.v.: not verified."
_LONGEST_NAME = 14
_LINE_LETTERS, _LINE_MM, _BOX_MM = 115, 4.2, 6.0  # of a box of text on the page
_SPARE_MM, _LEAST_DRAWING_MM = 87.0, 76.0  # for boxes and envelope rows beside a drawing of full height


def own_words(result: Check) -> list[str]:
    """What the user wrote, which a sentence may quote."""
    design, product = result.design, result.design.product
    words = users_words(product) if isinstance(product, Product) else [product.name, product.source]
    fire = [result.heat_model.fire] if result.heat_model else []
    return [*words, *fire, *(one.name for one in design.loads)]


def summary_facts(result: Check) -> list[tuple[Text, Text]]:
    """Product, fasteners and member, and method."""
    design = result.design
    member = f"in {design.concrete}, {figure(design.thickness_mm)} mm thick"
    return [
        ("Product", f"{result.product}. {design.product.status_line}"),
        ("Fastening", prose(f"{wording.sizes(design)}, {member}", design.case.fastener.grade or "")),
        ("Method", wording.method(design)),
    ]


def summary_blocks(result: Check) -> list[Block]:
    """One page. Boxes that would push the envelope off it are named beside the verdict, and follow it."""
    verdict, boxes, table = verdict_box(result), caution_boxes(result), envelope_table(result)
    spare_mm = _SPARE_MM - _height_mm(verdict) - (4.4 * len(table[0].rows) if table else -20)
    later: list[Callout] = []
    shown = list(boxes)
    while shown and sum(map(_height_mm, boxes)) > spare_mm + HEIGHT_MM - _LEAST_DRAWING_MM:
        later.insert(0, shown.pop())
        titles = "; ".join(dict.fromkeys(str(box.title) for box in later))
        boxes = [*shown, Callout(later[0].verdict, titles, "Given in full after the envelope.")]
    height_mm = HEIGHT_MM + min(0, spare_mm - sum(map(_height_mm, boxes)))
    return [verdict, *boxes, drawing(result, max(_LEAST_DRAWING_MM, height_mm)), *table, *later]


def _height_mm(box: Callout) -> float:
    return _BOX_MM + _LINE_MM * (
        1 + sum(1 + len(line) // _LINE_LETTERS for line in str(box.text).split("\n"))
    )


def verdict_box(result: Check) -> Callout:
    """The verdict, what governs, the rating that is reached, and what would help."""
    words, values = own_words(result), result.verdict.values
    parts = [wording.what_governs(result), values["parts_in_words"], wording.rating_reached(result)]
    if advice := wording.what_would_help(result):
        parts.append(f"What would help? {advice} Bondfire's optimise finds more.")
    return Callout(MARKS[result.status], values["title"], worded("\n".join(filter(None, parts)), *words))


def caution_boxes(result: Check) -> list[Callout]:
    """The warnings, and what is not verified. Those of one title share a box."""
    words = own_words(result)
    boxes: dict[tuple[Mark, str], list[str]] = {}
    for note in result.warnings:
        boxes.setdefault(("warning", warning_title(note)), []).append(in_words(note, *words))
    for modes, reason in wording.gaps(result.results):
        text = f"{wording.capital(modes)}: {in_words(reason, *words).removesuffix('.')}."
        boxes.setdefault(("unverified", "Not verified"), []).append(text)
    return [Callout(mark, title, prose("\n".join(texts), *words)) for (mark, title), texts in boxes.items()]


def governing_load(result: Check) -> LoadCase:
    forces = most_used(result.results).forces
    return next(acting for acting in result.design.loads if acting.forces is forces)


def drawing(result: Check, height_mm: float = HEIGHT_MM) -> Figure:
    """The plan and sections under the governing load."""
    acting = governing_load(result)
    caption = f"The fastening under {acting.name}, whose actions act at the origin as drawn. {KEY}"
    if (model := result.design.model) and model.placement.layers:
        caption += " The protection on them is green."
    return Figure(caption, fastening_figure(result.design, acting.load, height_mm=height_mm))


def load_numbers(result: Check) -> dict[str, str]:
    """A number for each load, where the envelope has no room for their names."""
    if all(len(one.load) <= _LONGEST_NAME for one in result.envelope):
        return {}
    return {one.name: f"no. {number}" for number, one in enumerate(result.design.loads, 1)}


def envelope_table(result: Check) -> list[Tabular]:
    """Each mode's worst load in each situation. There is no table where no mode applies."""
    stages, rows = wording.envelope_rows(result)
    if not rows:
        return []
    numbers = load_numbers(result)
    forces = len(stages) < 3  # three situations leave them no room
    heads: list[Text] = ["Load", *[sym("E_d, kN"), sym("R_d, kN")] * forces, "Utilisation"]

    def cells(one: WorstOfMode | None) -> list[Text | TableCell]:
        if one is None:
            return [*[""] * (len(heads) - 1), wording.NONE]
        load = numbers.get(one.load, one.load) + (f", {one.minutes:g} min" if one.minutes else "")
        return [load, *wording.figures(one)[: 2 * forces], utilisation_cell(one)]

    table = Tabular(
        "Envelope: the worst load for each mode",
        ["Mode", *heads * len(stages)],
        [
            [TITLES[name].capitalize(), *(cell for one in row for cell in cells(one))]
            for name, row in rows.items()
        ],
        groups=["", *(TableCell(wording.STAGES[stage], span=len(heads)) for stage in stages)],
        align="l" + ("l" + "r" * (len(heads) - 1)) * len(stages),
        notes=[
            f"{LEGEND} {wording.NONE}: no check is needed."
            + " Loads are numbered as in the table of actions." * bool(numbers)
        ],
    )
    return [table]


def utilisation_cell(mode: Utilised) -> TableCell:
    text = "n.v." if mode.status == "not verified" else wording.utilisation(mode)
    return TableCell(f"{text} {wording.SIGNS[mode.status]}", MARKS[mode.status])
