"""A case's table of loads: choosing one, and the one in use."""

from pathlib import PurePath

from bondfire.errors import InputError
from bondfire.workbench.screens.fastening.importing import import_loads
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.folder import named_by
from bondfire.workbench.widgets.columns import TableChooser
from bondfire.workbench.widgets.elements import Words, box, button
from bondfire.workbench.widgets.inputs import Input
from bondfire.workbench.widgets.page import Page


def table_chooser(page: Page, file: OpenFile) -> None:
    """A new export replaces the old one, and the earlier answers are offered for it."""
    TableChooser(
        page, "Import a table", lambda table: import_loads(page, file, table, file.get("load_table"))
    )


class TableInUse(Input):
    """Names the table while the case has one, and shows what the check finds wrong with it."""

    def __init__(self, page: Page, file: OpenFile) -> None:
        def change() -> None:
            import_loads(page, file, named_by(file.name, str(file.get("loads"))), file.get("load_table"))

        super().__init__(file, "loads")
        with self.classes("callout row"):
            with box("grow"):
                self._about = Words("", tag="p")
                self._refusal = Words("", "refusal", "p")
            button("Change…", change)
            button("Remove", lambda: file.edit({"loads": None, "load_table": None}, new_step=True))
        self._refusal.set_visibility(False)
        page.add_input(self)
        page.watch(file, self.follow)
        self.follow()

    def follow(self) -> None:
        table = self.values.get("loads")
        what = "reactions, reversed" if self.values.get("load_table.reactions") else "actions"
        self._about.set(f"From {table}, as {what}. The check follows any change to that file.")
        self.set_visibility(bool(table))

    def claim(self, error: InputError) -> int:
        if not isinstance(table := self.values.get("loads"), str):
            return 0
        return 5 * (error.field.startswith(("loads", "load_table")) or PurePath(table).name in str(error))

    def refuse(self, error: InputError | None) -> None:
        super().refuse(error)
        self._refusal.set(f"{self.props['error'].removesuffix('.')}. “Change…” asks what the table means.")
        self._refusal.set_visibility(bool(error))
