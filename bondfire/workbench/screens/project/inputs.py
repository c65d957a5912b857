"""A project's header, its spreadsheet, and what its quantities assume."""

from typing import Any

from bondfire.inputs.project.file import ProjectFile
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.folder import TABLE_SUFFIXES, named_by, relative
from bondfire.workbench.widgets.columns import ChosenTable, confirm_columns
from bondfire.workbench.widgets.elements import Drop, Words, box, button, section
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.issuer import issuer_field
from bondfire.workbench.widgets.page import Page


def project_inputs(page: Page, file: OpenFile) -> None:
    form = Form(page, file, ProjectFile)
    with section("Header"):
        form.field("name", label="Title")
        for key in ("report_number", "revision", "author"):
            form.field(key)
        issuer_field(page, form, "issuer")
    with section("Fastenings from a spreadsheet"):
        _spreadsheet(page, file, form)
    with section("Quantities"):
        form.field("quantities.fixture_mm", label="Fixture thickness")
        form.field("quantities.waste_percent", label="Mortar wasted")
        form.field("quantities.cartridge_ml", label="Cartridge", unit="ml")
        form.rest("quantities")


def _spreadsheet(page: Page, file: OpenFile, form: Form) -> None:
    def take(chosen: ChosenTable) -> None:
        file.edit({"table": relative(chosen.table, to=file.name), "table_column": chosen.columns})

    def confirm(name: str, columns: str | None = None) -> None:
        page.files_changed()
        confirm_columns(page, name, "register", take, columns=columns)

    def with_it(table: Any) -> dict[str, Any]:
        """Columns are those of one table. The key cases stays, since it makes the file a project."""
        return {"table_column": None} | ({} if table else {"template": None, "cases": file.get("cases", [])})

    def follow() -> None:
        of_table.set_visibility(any(map(file.get, ("table", "template", "table_column"))))

    form.file("table", "table", label="Spreadsheet", default="none", also=with_it)
    with box() as of_table:
        form.file("template", "case", label="Template case", default="none")
        with box("row ends"):
            button(
                "Columns",
                lambda: confirm(named_by(file.name, str(file.get("table", ""))), file.get("table_column")),
            )
    Drop("Add a spreadsheet", TABLE_SUFFIXES, confirm)
    Words(
        "Each row is a fastening. Its cells, such as name, count, d, hef, N and Vx, change a template case.",
        "muted hint",
        "p",
    )
    page.watch(file, follow)
    follow()
