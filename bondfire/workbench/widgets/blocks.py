"""Part of a report on a screen, from the same data as its HTML and its PDF."""

import base64
from collections.abc import Sequence

from nicegui import ui

from bondfire.reports.document.layout import Data


class Blocks(ui.element, component="blocks.js"):
    """Shows what ``laid_out`` of tasks/general.py made of a report's blocks in a worker."""

    def __init__(self, blocks: Sequence[Data] = ()) -> None:
        super().__init__()
        self.show(blocks)

    def show(self, blocks: Sequence[Data]) -> None:
        self.props["blocks"] = [
            block | {"svg": base64.b64encode(block["svg"].encode()).decode()} if "svg" in block else block
            for block in blocks
        ]
