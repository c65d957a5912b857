"""Start."""

from bondfire.workbench.widgets.elements import Rows
from bondfire.workbench.widgets.page import Page


def build(page: Page) -> None:
    Rows("Files", ["File", "Kind"], [[one.name, one.kind] for one in page.folder.files()])
