"""A project's schedule and quantities."""

from collections.abc import Iterator

from bondfire.reports import project_wording as wording
from bondfire.reports.check_wording import NONE
from bondfire.reports.document.model import Block, Bullets, Paragraph, Tabular
from bondfire.reports.text import Text, figure, prose, sym
from bondfire.rounding import up
from bondfire.studies.project.results import Project
from bondfire.studies.quantities import assumptions


def schedule_table(project: Project) -> Tabular:
    """What to set, for the site. An entry that does not pass says so."""
    rows = [
        [
            str(number),
            entry.name,
            one.product,
            f"{entry.count} × {one.pieces // entry.count}",
            " ".join(filter(None, (one.element, one.grade))),
            f"{figure(one.diameter_mm, 3)} × {figure(one.length_mm)}",
            f"{figure(one.hole_mm) if one.hole_mm else NONE} × {figure(one.depth_mm)}",
            NONE if one.mortar_ml is None else up(one.mortar_ml, 0),
            wording.status(entry),
        ]
        for number, entry in enumerate(project.fastenings, 1)
        for one in entry.quantities
    ]
    heads = [
        "No.",
        "Fastening",
        "Product",
        "Pieces",
        "Steel",
        "d × length",
        "Hole × depth",
        "Mortar",
        "Status",
    ]
    note = "Lengths are in mm and mortar in ml. Pieces are fastenings × fasteners."
    return Tabular("Schedule of fastenings", heads, rows, align="rLLrlrrrl", notes=[note])


def quantity_blocks(project: Project) -> Iterator[Block]:
    """The totals, and what they assume."""
    yield Paragraph(f"These are estimates for ordering. {wording.LEFT_OUT}")
    steel = [
        [
            ", ".join(filter(None, (one.element.capitalize(), one.product))),
            one.grade or NONE,
            figure(one.diameter_mm, 3),
            figure(one.length_mm),
            str(one.pieces),
            str(one.unproven or NONE),
            up(one.steel_kg, 1),
        ]
        for one in project.steel
    ]
    heads: list[Text] = [
        "Steel",
        "Grade",
        sym("d, mm"),
        "Length, mm",
        "Pieces",
        "Of them, not passing",
        "Mass, kg",
    ]
    yield Tabular("Rods and other steel", heads, steel, align="Llrrrrr")
    if project.mortar:
        size_ml = project.allowances.cartridge_ml
        rows = [
            [
                one.product,
                str(one.holes),
                up(one.mortar_ml / 1000),
                *([str(one.cartridges)] if size_ml else []),
            ]
            for one in project.mortar
        ]
        heads = ["Product", "Holes", "Litres", *([f"Cartridges of {size_ml:g} ml"] if size_ml else [])]
        yield Tabular("Mortar, with waste", heads, rows, align="L" + "r" * (len(heads) - 1))
    basis = assumptions(project.allowances, has_joints=True)
    yield Bullets([prose(note) for note in basis if note in project.notes])
