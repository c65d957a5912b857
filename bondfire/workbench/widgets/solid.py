"""The member, its plate and its rods in 3D, with a cut through the temperatures."""

from nicegui import ui

from bondfire.workbench.tasks.fields import SCALE
from bondfire.workbench.tasks.solid import Solid


class SolidView(ui.element, component="solid.js"):
    """It fills the width of its container, and is ``height_px`` high unless a sheet sets ``--solid-height``.

    It is drawn as SVG, so it needs no WebGL. The view, the cut and the time outlast a new ``show``.
    """

    def __init__(self, height_px: int = 380) -> None:
        super().__init__()
        self.props.update(scale=SCALE, data=None, tall=height_px)  # not known yet

    def show(self, solid: Solid | None) -> None:
        self.props["data"] = solid.data if solid else ""
