"""How the loads were given, and how the plate stands."""

from collections.abc import Iterator

from bondfire.fastening.design import Design
from bondfire.fastening.details import lever_arm
from bondfire.reports.document.model import Block, Figure, TableCell, Tabular
from bondfire.reports.plots.signs import signs_figure
from bondfire.reports.text import Text, figure, sym


def detail_facts(design: Design) -> Iterator[tuple[Text, Text]]:
    """The gap under the plate, the slots and the set of factors, where the case has them."""
    case, plate = design.case, design.case.plate
    if plate.gap_mm:
        filling = f"of grout, {figure(plate.grout_mpa)} MPa" if plate.grout_mpa else "open"
        arm = lever_arm(case)
        length = f"l_a = {figure(arm.value)} mm" if arm else "no lever arm"
        yield "Under the plate", sym(f"{figure(plate.gap_mm)} mm {filling}; {length}")
    if slots := sorted(design.loads[0].forces.slots.items()):
        yield "Slotted holes", "; ".join(f"no. {index + 1} along {'xy'[axis]}" for index, axis in slots)
    if case.factors.set != "recommended":
        yield "Partial factors", f"National annex, {case.factors.set}"


def convention_blocks(design: Design) -> Iterator[Block]:
    """The signs of a table of loads, and the loads that were moved to the origin."""
    case, how = design.case, design.case.load_table
    if case.load_notes:
        caption = "Signs. One arrowhead is a force, and two are a moment by the right-hand rule."
        caption += " The table's reactions are reversed, to act on the plate." * bool(how.reactions)
        yield Figure(caption, signs_figure(how.axes, reactions=bool(how.reactions)))
    rows: list[list[Text | TableCell]] = [
        [one.name, *(figure(value, 3) for value in (*one.load.point_mm, *one.load.stated.values()))]
        for one in design.loads
        if any(one.load.point_mm)
    ]
    if rows:
        moved = "At the origin, M_x gains y·N − z·V_y, M_y gains z·V_x − x·N, and T gains x·V_y − y·V_x."
        yield Tabular(
            "Design actions at their points of application",
            ["Load", *map(sym, ("x", "y", "z", "N", "V_x", "V_y", "M_x", "M_y", "T"))],
            rows,
            groups=["", *(TableCell(unit, span=3) for unit in ("mm", "kN", "kNm"))],
            align="l" + "r" * 9,
            notes=[sym(moved)],
        )
    rows = [
        [one.name, *(figure(value, 3) for value in part.values())]
        for one in design.loads
        if (part := one.load.sustained)
    ]
    if rows:
        yield Tabular(
            "Sustained parts at the origin",
            ["Load", *map(sym, ("N", "V_x", "V_y", "M_x", "M_y", "T"))],
            rows,
            groups=["", *(TableCell(unit, span=3) for unit in ("kN", "kNm"))],
            align="l" + "r" * 6,
        )
