"""The cells of a study that have arrived, and the map and the cell that the user looks at."""

from collections.abc import Callable, Sequence
from typing import Any

from bondfire.inputs.plan import VARIED
from bondfire.studies.rows import Arrival, Row
from bondfire.workbench.state.values import Values
from bondfire.workbench.tasks.study import StudyLayout

Size = tuple[float, float]  # d and h_ef


class StudyCells:
    """``chosen`` holds the user's choices. One that the study does not have stands for the first."""

    def __init__(self, chosen: Values) -> None:
        self.chosen = chosen
        self.layout: StudyLayout | None = None  # None while it may not be that of the file
        self.arrived: dict[int, Arrival] = {}
        self.on_layout: list[Callable[[], object]] = []

    def take(self, part: StudyLayout | Sequence[Arrival] | None) -> None:
        if isinstance(part, Sequence):
            self.arrived |= {cell.index: cell for cell in part}
        elif part or self.layout:
            self.layout, self.arrived = part, {}
            for listener in self.on_layout:
                listener()

    @property
    def known(self) -> StudyLayout:
        assert self.layout
        return self.layout

    @property
    def minutes(self) -> float:
        times = list(self.known.times)
        return next((one for one in times if f"{one:g}" == self.chosen.get("map.time")), times[0])

    @property
    def places(self) -> dict[str, int]:
        """In each list that has several values."""
        words = {key: self.chosen.get(("map", f"of_{key}")) for key in self.known.lists}
        return {
            key: all_.index(words[key]) if words[key] in all_ else 0 for key, all_ in self.known.lists.items()
        }

    @property
    def variant(self) -> str:
        return ", ".join(self.known.lists[key][place] for key, place in self.places.items())

    @property
    def sizes(self) -> dict[Size, Arrival | None]:
        """Those of the chosen map. None has yet to come."""
        indices = self.known.maps[tuple(self.places.values())]
        sizes = {size: self.arrived.get(index) for size, index in indices.items()}
        if "hef_mm" in self.known.keywords:
            return sizes
        # Depths that nobody asked for, and that the product allows in no size, would crowd out the others.
        usable = {depth for (_, depth), cell in sizes.items() if not (cell and cell.skipped)}
        diameters = {diameter for diameter, _ in sizes}
        kept = {size: cell for size, cell in sizes.items() if size[1] in usable}
        return kept if {diameter for diameter, _ in kept} == diameters else sizes

    @property
    def size(self) -> Size:
        """The chosen one, or else one in the middle of the first diameter that is not skipped."""
        sizes, wanted = self.sizes, self.chosen.get("map.cell")
        for size in sizes:
            if list(size) == wanted:
                return size
        usable = sorted(size for size, cell in sizes.items() if not (cell and cell.skipped)) or sorted(sizes)
        first = [size for size in usable if size[0] == usable[0][0]]
        return first[len(first) // 2]

    @property
    def rows(self) -> dict[Size, Row]:
        """Those of the chosen map at the chosen time."""
        minutes, solved = self.minutes, ((size, cell.rows) for size, cell in self.sizes.items() if cell)
        return {size: row for size, rows in solved for row in rows if row.minutes == minutes}

    def keywords(self) -> dict[str, Any]:
        """Those that give the chosen cell alone, at all times."""
        places, (diameter_mm, hef_mm) = self.places, self.size
        one = {key: value[places.get(key, 0)] for key, value in self.known.keywords.items() if is_varied(key)}
        return self.known.keywords | one | {"diameter_mm": diameter_mm, "hef_mm": hef_mm}


def is_varied(key: str) -> bool:
    """Whether a study has a map for each value of this key."""
    return key in ("product", "grade", *VARIED)
