"""The member, its plate and its rods in 3D, with a cut through the temperatures."""

from bondfire.workbench.tasks.solid import Solid
from bondfire.workbench.widgets.elements import Words


class SolidView(Words):
    """It fills the width of its container, and is ``height_px`` high."""

    def __init__(self, height_px: int = 380) -> None:
        super().__init__("", "solid muted", "div")
        self.style(f"height: {height_px}px")

    def show(self, solid: Solid | None) -> None:
        self.set(f"The heat model is {solid.model}." if solid else "This case needs no temperatures.")
