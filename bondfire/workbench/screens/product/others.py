"""The tabs of a bonded screw and of a mortar for rebar."""

from bondfire.reports.text import sym
from bondfire.workbench.screens.product import lines as eta
from bondfire.workbench.screens.product.editor import Editor
from bondfire.workbench.widgets.elements import Words, box, fold, section

_STATES = {"cr": "cracked", "ucr": "uncracked", "c1": "C1", "c2": "C2"}
_SCREW = {
    "Size": {
        "diameter_mm": "Diameter d",
        "hef_mm": "Embedment depth h_ef",
        "hnom_mm": "Overall depth h_nom",
        "ht_mm": "Pitch h_t",
        "hs_mm": "Tip h_s",
        "d0_mm": "Drilled hole d_0",
    },
    "Pull-out in C20/25": {
        **{
            f"n0_{part.lower()}_{state}_kn": f"N⁰_Rk,p,{part}, {words}"
            for state, words in _STATES.items()
            for part in ("CS", "B")
        },
        "psi_c_cs_exponent": "Exponent of ψ_c,CS",
        "psi_c_b_exponent": "Exponent of ψ_c,B",
        "psi0_sus": "Sustained load ψ⁰_sus",
    },
    "Steel": {str(line.key[-1]): f"{line.words} {line.symbol}" for line in eta.lines_of("steel")},
}


def screw(editor: Editor) -> None:
    for title, labels in _SCREW.items():
        with section(title), box("fields"):
            for key, label in labels.items():
                editor.form.field(("screw", key), label=sym(label), kind="number")
    in_fire = {"n_rk_p_fi_kn": ("Pull-out in fire", "N_Rk,p,fi", "kN"), **eta.IN_FIRE}
    lines = [eta.EtaLine(("screw", key), *parts, takes_one=False) for key, parts in in_fire.items()]
    editor.across("screw", "Fire", lines, [f"R{minutes:g}" for minutes in eta.RATINGS], eta.rating_of)


def rebar_bond(editor: Editor) -> None:
    form = editor.form
    with box("whole"):
        form.field("bond.concrete", label="Concrete classes")
    with box("fields"):
        form.field("bond.fyk_mpa", label=sym("Least and greatest f_yk"))
        form.field("compression", label="Compression allowed by")
    with section("Design bond strength", "stack"):
        Words("Each list has a value for each class, as in 2.3; 2.7; 3.0.", "muted", "p")
        labels = {"diameters_mm": "Diameters", "f_bd_pir_mpa": "f_bd,PIR", "k_b": "k_b", "alpha_lb": "α_lb"}
        form.grid("bond.sizes", "Bond by size", {key: {"label": sym(label)} for key, label in labels.items()})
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


def rebar_installation(editor: Editor) -> None:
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
