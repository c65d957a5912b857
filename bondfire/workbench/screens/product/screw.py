"""The tab of a bonded screw."""

from typing import Any

from bondfire.reports.text import sym
from bondfire.workbench.screens.product import lines as eta
from bondfire.workbench.screens.product.editor import Editor
from bondfire.workbench.widgets.elements import box, section

_STATES = {"cr": "cracked", "ucr": "uncracked", "c1": "C1", "c2": "C2"}
_UNITS: dict[str, dict[str, Any]] = {"m0_rk_s_nm": {"unit": "Nm"}}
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


def values(editor: Editor) -> None:
    for title, labels in _SCREW.items():
        with section(title), box("fields"):
            for key, label in labels.items():
                editor.form.field(("screw", key), label=sym(label), kind="number", **_UNITS.get(key, {}))
    in_fire = {"n_rk_p_fi_kn": ("Pull-out in fire", "N_Rk,p,fi", "kN"), **eta.IN_FIRE}
    lines = [eta.EtaLine(("screw", key), *parts, takes_one=False) for key, parts in in_fire.items()]
    editor.across("screw", "Fire", lines, [f"R{minutes:g}" for minutes in eta.RATINGS], eta.rating_of)
