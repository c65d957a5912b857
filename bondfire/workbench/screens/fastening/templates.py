"""New fastenings, whose values give a first result."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from bondfire.workbench.screens.fastening.geometry import shape_in
from bondfire.workbench.screens.fastening.sketch import thumbnail
from bondfire.workbench.screens.start.examples import Example, copy_example
from bondfire.workbench.state.folder import Folder
from bondfire.workbench.state.values import Values
from bondfire.workbench.widgets.elements import Words, box, button, section
from bondfire.workbench.widgets.page import Page

_COLD, _HOT = "Example 1", "Example 2"
EXAMPLE_LOADS = (_COLD, _HOT)
_MORTAR = Example("Mortar", "All that an ETA can give", "product", ("datasheet.toml",))
_SQUARE = [[-75, -75], [75, -75], [-75, 75], [75, 75]]


@dataclass(frozen=True)
class MemberTemplate:
    """``actions`` are those of the example at ambient temperature. The one in fire has a third of each."""

    about: str
    positions_mm: list[list[int]]
    plate_mm: list[int]
    member: dict[str, Any]
    actions: dict[str, float]


TEMPLATES = {
    "slab": MemberTemplate(
        "Four rods in a soffit, far from any edge, with the fire below.",
        _SQUARE,
        [220, 220],
        {"thickness_mm": 250},
        {"n_kn": 9},
    ),
    "wall": MemberTemplate(
        "A bracket on a wall that is heated on its side. y points up.",
        _SQUARE,
        [220, 220],
        {"thickness_mm": 250, "edge_distances_mm": {"y_max": 400}},
        {"vy_kn": -4.5, "mx_knm": 0.45},
    ),
    "beam": MemberTemplate(
        "Two rods under a beam that runs along y, with fire below and on both sides.",
        [[0, -100], [0, 100]],
        [120, 280],
        {
            "thickness_mm": 600,
            "edge_distances_mm": {"x_min": 300, "x_max": 300},
            "exposed_edges": ["x_min", "x_max"],
        },
        {"n_kn": 6},
    ),
    "column": MemberTemplate(
        "A bracket on a column with fire on all four faces. y points up.",
        [[0, -100], [0, 100]],
        [120, 280],
        {
            "thickness_mm": 600,
            "edge_distances_mm": {"x_min": 300, "x_max": 300},
            "exposed_edges": ["x_min", "x_max"],
            "exposed_back": True,
        },
        {"vy_kn": -3, "mx_knm": 0.3},
    ),
}


def first_product(folder: Folder) -> str:
    """The folder's latest mortar, or a copy of the full example: no bundled one verifies splitting."""
    if own := folder.files("mortar"):
        return max(own, key=lambda one: one.stamp or (0,)).name
    return copy_example(_MORTAR, folder)


def new_case(name: str, kind: str, product: str) -> str:
    template, values = TEMPLATES[kind], Values()
    in_fire = {key: round(value / 3, 3) for key, value in template.actions.items()}
    values.edit(
        {
            "name": name,
            "product": product,
            "minutes": [60],
            "fastener": {
                "diameter_mm": 12,
                "hef_mm": 150,
                "grade": "8.8",
                "positions_mm": template.positions_mm,
            },
            "member": {"concrete": "C30/37", **template.member},
            "plate": {"size_mm": template.plate_mm},
            "load": [
                {"name": _COLD, "situation": "ambient", **template.actions},
                {"name": _HOT, "situation": "fire", **in_fire},
            ],
        }
    )
    return values.text


def ways_to_start(page: Page) -> None:
    def ask(kind: str) -> None:
        page.ask_new(f"fastening in a {kind}", lambda name: new_case(name, kind, first_product(page.folder)))

    with box("empty templates"):
        Words("Design a fastening", tag="h2")
        text = "Start from the nearest member. Then change any length or face, and bring your own loads."
        Words(text, tag="p")
        with box("pair"):
            for kind, template in TEMPLATES.items():
                with section(kind.capitalize(), "card"):
                    if shape := shape_in(Values(new_case(kind, kind, ""))):
                        thumbnail(shape, f"Plan and section of the {kind}")
                    with box("row"):
                        Words(template.about, "grow", "p")
                        button(f"New in a {kind}", partial(ask, kind), "primary")
