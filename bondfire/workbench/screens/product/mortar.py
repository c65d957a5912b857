"""The tabs with an ETA's values for a mortar. A screw shares that for installation."""

from functools import partial

from bondfire.errors import InputError
from bondfire.inputs.products.anchor import plain
from bondfire.inputs.products.bond import CHOICES, STRENGTHS
from bondfire.reports.text import sym
from bondfire.workbench.screens.product import lines as eta
from bondfire.workbench.screens.product.editor import Editor
from bondfire.workbench.screens.product.edits import with_table
from bondfire.workbench.state.values import Values
from bondfire.workbench.widgets.elements import Words, box, button, dialog, fold, section
from bondfire.workbench.widgets.toolbar import ask_name
from resistance.grades import GRADES

_CLASSES = ("C25/30", "C30/37", "C35/45", "C40/50", "C45/55", "C50/60")
_LONG_RATINGS = (180.0, 240.0)
_CHOICES = {
    "temperature_range": ("Temperature range", "I, II"),
    "drilling": ("Drilling method", "hammer, diamond"),
    "hole_condition": ("Hole condition", "dry, wet"),
    "working_life": ("Working life", "50, 100"),
}


def bond(editor: Editor) -> None:
    file = editor.file

    def shape() -> object:
        general = [key for key in (*STRENGTHS, "gamma_inst") if file.get(("bond", key)) is not None]
        ranges = list(eta.tables_at(file, "bond", "ranges"))
        return ranges, len(eta.rows_at(file, "bond", "conditions")), bool(ranges) and general

    editor.size_chooser()
    editor.part(shape, partial(_bond_tables, editor))
    with box("row"):
        button("Add a temperature range", lambda: _ask_range(editor))
        button(
            "Add a condition", lambda: file.replace(with_table(file.text, "bond", "conditions", in_list=True))
        )
        Words("A condition is a drilling method, a state of the hole or a working life.", "muted")
    with fold(sym("ψ_c by concrete class, in place of its exponent"), is_open=bool(file.get("bond.psi_c"))):
        line = eta.EtaLine(("bond", "psi_c"), "Gain of bond", "ψ_c", takes_one=False)
        editor.across("bond.psi_c", "Concrete", [line], _CLASSES, eta.class_of)
    with fold("What holds where a calculation chooses nothing"), box("fields"):
        for key in CHOICES:
            editor.form.field(("bond", key), label=_CHOICES[key][0])


def _bond_tables(editor: Editor) -> None:
    file = editor.file
    ranges, conditions = eta.tables_at(file, "bond", "ranges"), eta.rows_at(file, "bond", "conditions")
    elsewhere = ("gamma_inst", *(STRENGTHS if ranges else ()))
    general = [
        one for one in eta.lines_of("bond") if one.key[-1] not in elsewhere or file.get(one.key) is not None
    ]
    for name in ranges:
        key: eta.Steps = ("bond", "ranges", name)
        with box("section", "section"):
            _heading(editor, f"Temperature range {name}", key)
            own = eta.lines_of("bond", *key)
            editor.by_size(
                key, "Bond", [*own[:4], *(one for one in own[4:] if file.get(one.key) is not None)]
            )
    with section("Unless a range or a condition says otherwise" if ranges or conditions else "Bond strength"):
        editor.by_size("bond", "Bond", general)
    for number, _ in enumerate(conditions):
        key = ("bond", "conditions", number)
        with box("section", "section"):
            _heading(editor, f"Condition {number + 1}", key)
            with box("fields"):
                for kind, (label, example) in _CHOICES.items():
                    unit = "years" * (kind == "working_life")
                    editor.form.field((*key, kind), label=label, unit=unit, default=f"all, or as {example}")
                editor.form.field((*key, "covered"), label="The ETA covers it")
            editor.by_size(key, "Bond", eta.lines_of("bond", *key))


def _heading(editor: Editor, title: str, key: eta.Steps) -> None:
    with box("row"):
        Words(title, tag="h2")
        button("Remove", lambda: editor.file.edit({key: None}), "quiet", aria_label=f"Remove {title}")


def _ask_range(editor: Editor) -> None:
    file = editor.file

    def add(name: str) -> None:
        if name in eta.tables_at(file, "bond", "ranges"):
            raise InputError(f"There is a range {name} already.")
        changed = Values(with_table(file.text, "bond", "ranges", name))
        for key in STRENGTHS:  # with ranges, the strengths stand in them alone
            changed.edit({("bond", "ranges", name, key): file.get(("bond", key)), ("bond", key): None})
        file.replace(changed.text)

    count = len(eta.tables_at(file, "bond", "ranges"))
    ask_name("New temperature range", ("I", "II", "III", "IV")[count] if count < 4 else str(count + 1), add)


def installation(editor: Editor) -> None:
    editor.size_chooser()
    editor.by_size("installation", "Installation", eta.lines_of("installation"))
    editor.by_size("factors", "Factors of EN 1992-4", eta.lines_of("factors"))
    editor.by_size("splitting", "Splitting", eta.lines_of("splitting"))
    key = "splitting.c_cr_sp_by_thickness"
    with fold(sym("c_cr,sp by the member's thickness"), is_open=bool(editor.file.get(key))), box("narrow"):
        editor.tuples(key, "Edge distance for splitting", {"h / h_ef": "", "c_cr,sp / h_ef": ""})
    with fold("Distances of the cone, if they are not the usual ones", is_open=bool(editor.file.get("cone"))):
        editor.by_size("cone", "Cone", eta.lines_of("cone"))


def steel(editor: Editor) -> None:
    def shape() -> object:
        grades = eta.tables_at(editor.file, "steel")
        lines = (
            eta.fire_lines(editor.file, name, key, _more(editor)) for name in grades for key in eta.IN_FIRE
        )
        return list(grades), list(lines)

    editor.size_chooser()
    editor.part(shape, partial(_grades, editor))
    with box("row"):
        button("Add a grade", lambda: _ask_grade(editor))
        button("Show R180 and R240", lambda: editor.view.edit({"long": True}), "quiet")


def _more(editor: Editor) -> tuple[float, ...]:
    return _LONG_RATINGS if editor.view.get("long") else ()


def _grades(editor: Editor) -> None:
    file = editor.file
    if not (grades := eta.tables_at(file, "steel")):
        Words(
            "No grade has values of the ETA yet. Until then they follow from the grade's strength.", tag="p"
        )
    for name in grades:
        with box("section stack", "section"):
            _heading(editor, f"Grade {name}", ("steel", name))
            if not any(plain(name) == plain(grade.name) for grade in GRADES):
                with box("fields"):
                    editor.form.field(("steel", name, "fyk_mpa"), label=sym("Yield strength f_yk"))
                    editor.form.field(("steel", name, "fuk_mpa"), label=sym("Tensile strength f_uk"))
                    editor.form.field(("steel", name, "covered_by_tr082"), label="Covered by TR 082, 7.2.1")
                    editor.form.rest(("steel", name))
            editor.by_size(("steel", name), "At ambient temperature", eta.lines_of("steel", "steel", name))
            for key, (words, symbol, _) in eta.IN_FIRE.items():
                lines = eta.fire_lines(file, name, key, _more(editor))
                editor.by_size(("steel", name, key), f"{words} {symbol}", lines)


def _ask_grade(editor: Editor) -> None:
    def add(name: str) -> None:
        editor.file.replace(with_table(editor.file.text, "steel", name))
        window.close()

    taken = {*map(plain, eta.tables_at(editor.file, "steel"))}
    window, content = dialog("Add a grade")
    with content:
        with box("row wraps"):
            for grade in GRADES:
                if plain(grade.name) not in taken:
                    button(grade.name, partial(add, grade.name))
        button("A grade of your own…", lambda: ask_name("A grade of your own", "own", add))


def more(editor: Editor) -> None:
    form = editor.form
    with section("Thermal properties of the cured mortar", "stack"):
        Words("They are needed where the layer of mortar is thicker than 0.25·d.", "muted", "p")
        with box("fields"):
            for name, label in (
                ("conductivity_w_mk", "Conductivity λ"),
                ("specific_heat_j_kgk", "Specific heat c_p"),
                ("density_kg_m3", "Density ρ"),
            ):
                form.field(key := f"mortar.{name}", label=sym(label), also=partial(editor.emptied, key))
        with fold("Or against temperature", is_open=bool(editor.file.get("mortar.rows"))), box("narrow"):
            columns = {"θ": "°C", "λ": "W/mK", "c_p": "J/kgK", "ρ": "kg/m³"}
            editor.tuples("mortar.rows", "Thermal properties", columns)
    with section("Internally threaded sleeves", "stack"):
        Words(
            "With these, the whole file is a product of sleeves, named by their outer diameter.", "muted", "p"
        )
        labels = {"diameter_mm": "Outer diameter", "length_mm": "Bonded length", "screw_mm": "Screw"}
        with box("narrow"):
            form.grid("sleeves", "Sleeves", {key: {"label": label} for key, label in labels.items()})
