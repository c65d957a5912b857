"""The readings of the standards that a design check rests on."""

from collections.abc import Iterator, Sequence

from bondfire.fastening.design import Design
from bondfire.fastening.results import LoadResult

# What the default of each key of [readings] does.
DEFAULTS = {
    "bond_temperature": "Bond takes each rod's hottest side",
    "gamma_inst_in_fire": "γ_inst also divides the concrete modes in tension in fire",
    "psi_m_in_fire": "ψ_M,N = 1 in fire",
    "psi_sus_in_eq_7_7": "N⁰_Rk,p,cr in TR 082 Eq. (7.7) includes ψ_sus,fire, so s_cr,Np,fi is the wider",
    "narrow_hef_in_fire_factor": "In a narrow member, h′_ef also enters the cone's factor h_ef/200 in fire",
    "back_face_is_edge": "A heated back face counts as an edge in the rule of 300 mm and 2·h_ef",
    "distant_fasteners": "A group is checked as a whole, and so is each part that stands apart from the rest",
    "irregular_spacing": "In an irregular layout, each formula takes the spacing that is worst for it",
    "every_row_at_edge": "In an irregular layout, each row in turn takes all the shear at an edge",
    "e_v_along_row": "e_V is measured along the row, not at right angles to the resultant",
    "torsion_factor_at_edge": "The edge resistance of two close fasteners in torsion is reduced to 0.8",
    "virtual_edges_in_psi_s": "In pry-out under torsion, virtual edges lower ψ_s too",
    "psi_sus_in_eq_8": "TR 075 Eq. (8) takes the higher ψ_sus of cracked and uncracked concrete",
    "negative_psi_sus": "TR 075 sets no lower limit to ψ_sus, so below 0 it weakens the screw's part too",
}
# These have no key. A step with this symbol shows that one was used.
_FIXED = {
    "W_el": "W_el is that of the stress area. A bending resistance in the product file replaces it.",
    "h′_ef": "In a narrow member, h′_ef replaces h_ef in the cone alone.",
}


def readings(design: Design, results: Sequence[LoadResult]) -> Iterator[str]:
    """Each reading of an open point that these results use, and each that the case changes."""
    case = design.case
    steps = [step for result in results for _, mode in result.rows for step in mode.steps]
    used, symbols = {step.reading for step in steps}, {step.symbol for step in steps}
    in_3d = design.model is not None and design.model.choice.model == "3d"
    if in_3d:
        used.add("bond_temperature")
    if case.member.exposed_back and design.minutes[-1] > 0:
        used.add("back_face_is_edge")
    if not case.layout.is_grid and any(result.edges for result in results):
        used.add("every_row_at_edge")
    for key, value in case.readings:
        if value != type(case.readings).model_fields[key].default:
            typed = f'"{value}"' if isinstance(value, str) else str(value).lower()
            yield f"The case sets readings.{key} = {typed}, in place of the safe reading."
        elif key in used:
            yield f"{DEFAULTS[key]} (readings.{key})."
    if in_3d and case.layout.points[1:]:
        yield "Every fastener of a group counts as the one with the weakest bond."
    yield from (text for symbol, text in _FIXED.items() if symbol in symbols)
