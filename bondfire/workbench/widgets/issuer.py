"""Who issues a document: the choice of an issuer's file, and a dialog that edits it."""

from typing import Any

from bondfire.errors import InputError
from bondfire.inputs.documents import validate
from bondfire.inputs.issuer import IssuerFile
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.folder import named_by, relative
from bondfire.workbench.state.values import Key
from bondfire.workbench.widgets.elements import Drop, Words, box, button, dialog, file_address, fold
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.page import Page
from bondfire.workbench.widgets.toolbar import saving_banner, undo_buttons

_NEW = "# Who issues a report. Every key is optional, and its text is printed as it is.\nformat = 1\n"


def issuer_field(page: Page, form: Form, key: Key) -> None:
    """``key`` of the form's values holds the path of the issuer's file."""
    values, own = form.values, getattr(form.values, "name", "")

    def edit() -> None:
        try:
            _edit(page, page.bench.open(named_by(own, str(values.get(key)))))
        except InputError as error:
            field.refuse(error)

    def create() -> None:
        name = page.folder.create("issuer.toml", _NEW)
        page.files_changed()
        values.edit({key: relative(name, to=own)})
        edit()

    help = "The file with your company, logo, report number and author."
    field = form.file(key, "issuer", label="Issuer", default="none", help=help)
    with box("row issuer"):
        editing = button("Edit issuer", edit)
        button("New issuer", create)
    editing.set_visibility(bool(values.get(key)))
    page.watch(values, lambda: editing.set_visibility(bool(values.get(key))))


def _edit(page: Page, file: OpenFile) -> None:
    form, content = Form(page, file, IssuerFile), dialog(f"Issuer: {file.name}", "issuer")[1]

    def take_logo(name: str) -> None:
        page.files_changed()
        file.edit({"logo": relative(name, to=file.name)})

    with content:
        banner = saving_banner(file)
        with box():
            for name in ("company", "author", "report_number", "revision"):
                form.field(name)
            form.file("logo", "picture", default="none")
            with box("row spread"):
                Drop("Add a logo", (".png", ".jpg", ".jpeg"), take_logo)
                logo = box("logo", "img", alt="The logo")
            form.field("foreword")
        with fold("Standards that you have compared", is_open=bool(file.get("checked"))):
            Words(IssuerFile.model_fields["checked"].description or "", "muted", "p")
            standards = {"kind": "words", "help": "Such as EN 1992-4:2018, with commas between."}
            columns: dict[str, Any] = {
                "by": {},
                "on": {"kind": "text"},
                "standards": standards,
                "statement": {},
            }
            form.grid("checked", "Comparisons", columns)
        with box("row"):
            undo = undo_buttons(file)

    def follow() -> None:
        if content.is_deleted:
            return
        banner()
        undo()
        logo.set_visibility(bool(picture := file.get("logo")))
        if picture:
            logo.props["src"] = file_address(named_by(file.name, str(picture)))
        try:
            validate(IssuerFile, file.content, file.name)
        except InputError as error:
            page.mark(file, error)
        else:
            page.mark(file, None)

    page.watch(file, follow)
    page.on_look(lambda: page.mark(file, None) if content.is_deleted else file.look())
    follow()
