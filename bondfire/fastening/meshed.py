"""A case with a mesh of its own has the edges, the thickness and the heated faces of that mesh."""

from collections.abc import Iterator

from bondfire.inputs.case import Case
from bondfire.notes import Note
from meshes.user.outline import Outline

_SAME_MM = 0.5


def as_meshed(case: Case, outline: Outline, thickness_mm: float | None) -> tuple[Case, tuple[Note, ...]]:
    """The case with what the mesh shows and it leaves out. Of two values the nearer face counts."""
    member, layout = case.member, case.layout
    edges, added = member.edges, []
    exposed: list[str] = list(member.exposed_edges)
    for name, face in outline.sides.items():
        along_mm = [point["xy".index(name[0])] for point in layout.points]
        nearer = face.distance_mm < layout.edge_distances_mm.get(name, float("inf")) - _SAME_MM
        if nearer:
            low = name.endswith("min")
            edges[name] = min(along_mm) - face.distance_mm if low else max(along_mm) + face.distance_mm
        if newly_heated := face.heated and name not in exposed:
            exposed.append(name)
        if nearer or newly_heated:
            added.append(f"{'a heated' if face.heated else 'an'} edge {name} at {face.distance_mm:g} mm")
    back = outline.back
    if back and (thickness_mm is None or back.distance_mm < thickness_mm - _SAME_MM):
        thickness_mm = back.distance_mm
        added.append(f"a thickness of {thickness_mm:g} mm")
    heated_back = bool(back and back.heated)
    added += ["fire on the back"] * (heated_back and not member.exposed_back)
    changes = {
        "edges_mm": member.edges_mm.model_copy(update=edges),
        "exposed_edges": tuple(exposed),
        "exposed_back": member.exposed_back or heated_back,
        "thickness_mm": thickness_mm,
    }
    return case.model_copy(update={"member": member.model_copy(update=changes)}), tuple(
        _notes(outline, added)
    )


def _notes(outline: Outline, added: list[str]) -> Iterator[Note]:
    if added:
        text = "The mesh shows what the case does not declare, and the check takes it: {added}."
        if outline.rim_mm:
            text += " Its round rim, at {rim_mm:g} mm, counts as a square of the same area."
        yield Note("mesh-shape", text, weight="warning", added=", ".join(added), rim_mm=outline.rim_mm)
    text = "A face of the mesh in neither 'fire' nor 'air' counts as a cut through the member."
    yield Note("mesh-cuts", text, weight="condition", remedy="If it is an edge, give it in member.edges_mm.")
