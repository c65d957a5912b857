"""The tabs of a mortar for rebar."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Any

from bondfire.reports.text import sym
from bondfire.workbench.screens.product import lines as eta
from bondfire.workbench.screens.product.editor import Editor
from bondfire.workbench.state.values import Values
from bondfire.workbench.widgets.elements import Words, box, fold, section
from resistance.rebar.lengths import CAST_IN_F_BD_MPA

# The keys that list a value for each concrete class.
_BY_CLASS = {
    "f_bd_pir_mpa": "Design bond strength f_bd,PIR in MPa",
    "k_b": "Bond efficiency factor k_b",
    "alpha_lb": "Factor α_lb on the least lengths",
}


def bond(editor: Editor) -> None:
    form = editor.form
    with box("whole"):
        classes = {name: name for name in (*CAST_IN_F_BD_MPA, *_classes(editor.file))}
        form.field(
            "bond.concrete", label="Concrete classes", choices=classes, also=partial(for_classes, editor.file)
        )
    with box("fields"):
        form.field("bond.fyk_mpa", label=sym("Least and greatest f_yk"))
        form.field("compression", label="Compression allowed by")
    editor.part(lambda: _classes(editor.file), partial(_tables, editor))
    with section("Conditions of use"):
        form.grid(
            "conditions",
            "Conditions of use",
            {"sentence": {"label": "Sentence"}},
            read=lambda: [{"sentence": one} for one in eta.rows_at(editor.file, "conditions")],
            write=lambda records: {"conditions": [one["sentence"] for one in records] or None},
        )
    with fold("Rules that the document prints, and that are not trusted by default"), box("fields"):
        form.field("published.gamma_s", label=sym("Partial factor γ_s"))
        form.field("published.full_bond_to_c", label="k = 1 up to")


def installation(editor: Editor) -> None:
    editor.by_size("installation", "Drilling", eta.lines_of("drilling", "installation"))
    with section(sym("Least cover: base + slope·l_v, and at least a multiple of Ø")):
        labels = {
            "drilling": "Drilling method",
            "from_diameter_mm": "From Ø",
            "base_mm": "Base",
            "slope": "Slope",
            "slope_with_aid": "Slope with an aid",
            "least_diameters": "Multiple of Ø",
        }
        editor.form.grid(
            "installation.cover", "Least cover", {key: {"label": one} for key, one in labels.items()}
        )


def for_classes(file: Values, classes: Sequence[str] | None) -> dict[str, Any]:
    """Each value stays with its class. A new class is blank, and so refused until it is filled."""
    rows = _rows(file)
    for row in rows:
        for key in _BY_CLASS:
            if isinstance(row.get(key), list):
                known = dict(zip(_classes(file), row[key], strict=False))
                row[key] = [known.get(name, "") for name in classes or ()]
    return {"bond.sizes": rows or None}


def _classes(file: Values) -> list[str]:
    return [*map(str, eta.rows_at(file, "bond", "concrete"))]


def _rows(file: Values) -> list[dict[str, Any]]:
    return [dict(row) for row in eta.rows_at(file, "bond", "sizes") if isinstance(row, dict)]


def _tables(editor: Editor) -> None:
    if not _classes(editor.file):
        Words(
            "Tick the classes that the ETA covers. Each gets a column for its bond strengths.", "muted", "p"
        )
        return
    for key, title in _BY_CLASS.items():
        is_given = any(key in row for row in _rows(editor.file))
        is_needed = key == "f_bd_pir_mpa"
        with section(sym(title), "by-class") if is_needed else fold(sym(title), "by-class", is_open=is_given):
            _table(editor, key, str(sym(title)))


def _table(editor: Editor, key: str, label: str) -> None:
    """Diameters down and classes across, as an ETA prints it. The three tables share their rows."""
    names = {f"class_{at}": name for at, name in enumerate(_classes(editor.file))}

    def read() -> list[dict[str, Any]]:
        rows = _rows(editor.file)
        for row in rows:
            listed = row.pop(key, None)
            cells = zip(names, listed if isinstance(listed, list) else (), strict=False)
            row |= {name: value for name, value in cells if value != ""}
        return rows

    def write(records: list[dict[str, Any]]) -> dict[str, Any]:
        rows = [
            {name: value for name, value in record.items() if name not in names}
            | ({key: [record.get(name, "") for name in names]} if record.keys() & names.keys() else {})
            for record in records
        ]
        return {"bond.sizes": rows or None}

    def locate(field: str) -> tuple[int, str] | None:
        found = re.fullmatch(r"bond\.sizes\[(\d+)\]\.(\w+)(?:\[(\d+)\])?", field)
        if not found or found[2] not in (key, "diameters_mm"):
            return None
        return int(found[1]), f"class_{found[3]}" if found[2] == key else found[2]

    columns: dict[str, dict[str, Any]] = {
        "diameters_mm": {"label": "Diameters", "kind": "numbers", "unit": "mm"}
    }
    columns |= {name: {"label": words, "kind": "number"} for name, words in names.items()}
    own = "bond.sizes" if key == "f_bd_pir_mpa" else f"bond.{key}"
    editor.form.grid(own, label, columns, read=read, write=write, locate=locate)
