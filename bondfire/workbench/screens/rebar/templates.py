"""New joints, whose values give a first result."""

from bondfire.inputs.starter import starter_of
from bondfire.workbench.state.values import Values

BEAM = {"width_mm": 400, "height_mm": 300}
_ANCHORAGE = {
    "kind": "anchorage",
    "lap": None,
    "beam": BEAM,
    "bar.length_mm": 300,
    "bar.cover_mm": 50,
    "bar.count": 3,
    "bar.spacing_mm": None,
    "member.thickness_mm": 400,
}


def new_joint(name: str, kind: str) -> str:
    """The commented starter file, as a lap or an anchorage."""
    values = Values(starter_of("rebar-case").text)
    values.edit({"name": name} | (_ANCHORAGE if kind == "anchorage" else {}))
    return values.text
