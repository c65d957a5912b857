"""How a heat model differs from that of TR 082 Annex A.1."""

from collections.abc import Iterable, Iterator

from bondfire.heat.placement import Choice, Placement
from bondfire.heat.protection import in_words
from bondfire.inputs.option import declared
from bondfire.inputs.options import TABLES, HeatOptions
from bondfire.inputs.values import shown
from bondfire.language import Digits, joined, phrase
from bondfire.notes import Note, distinct, without
from meshes.fastener import EXPOSED_DIAMETERS, THICKNESS_DEPTHS
from thermal.fires import Iso834

# These count by the model that they give, or are free. Any other option departs unless at its default.
_BY_THEIR_EFFECT = (
    "fire",
    "steel",
    "thickness_mm",
    "edge_mm",
    "hole_mm",
    "mesh",
    "model",
    "accuracy",
    "solver",
    "protection",
    "convection_w_m2k",
)
_DEFAULTS = {name: option.default for name, option in declared(HeatOptions).items()}


def departures(options: HeatOptions, placement: Placement, choice: Choice) -> Iterator[str]:
    """Each difference, in words that follow "by"."""
    annex_a = _DEFAULTS | {"exposed_mm": EXPOSED_DIAMETERS * (placement.screw_mm or placement.diameter_mm)}
    for name, value in options.given.items():
        if name not in (*_BY_THEIR_EFFECT, *TABLES.values()) and value != annex_a[name]:
            given = Digits(shown(value)) if isinstance(value, float) else shown(value)
            yield (
                phrase("your own {name}", name=name) if name in options.read else joined(" = ", (name, given))
            )
    if placement.layers:
        yield phrase("protection with {layers}", layers=in_words(options.applied_protection))
    if not placement.exposed_front:
        yield phrase("a front face that is out of the fire")
    if options.applied_fire.convection_w_m2k != Iso834.convection_w_m2k:
        yield phrase(
            "a convection of {convection_w_m2k:g} W/m²K in the fire",
            convection_w_m2k=options.applied_fire.convection_w_m2k,
        )
    if isinstance(options.fire, Iso834) and options.fire.initial_c != Iso834.initial_c:
        yield phrase("a fire that starts at {initial_c:g} °C", initial_c=options.fire.initial_c)
    if placement.mesh_file:
        yield phrase("your own mesh, {name}", name=placement.mesh_file.name)
    else:
        yield from _of_shape(options, placement, choice)


def _of_shape(options: HeatOptions, placement: Placement, choice: Choice) -> Iterator[str]:
    if placement.screw_mm:
        yield phrase("an internally threaded sleeve, which its screw fills")
    if placement.thickness_mm > THICKNESS_DEPTHS * placement.hef_mm + 1e-6:
        yield phrase("a member thicker than 2.5·h_ef")
    if options.edge_mm is not None:
        yield phrase("a side face in the fire at {edge_mm:g} mm", edge_mm=options.edge_mm)
    elif placement.exposed_edges:
        yield f"fire on the side {' and '.join(placement.exposed_edges)}"
    if placement.exposed_back:
        yield phrase("fire on the back face")
    if placement.hole_mm is not None:
        yield phrase("a mortar layer in a hole of {hole_mm:g} mm", hole_mm=placement.hole_mm)
    if placement.plate_mm:
        yield (
            phrase("a steel plate")
            if choice.model == "3d"
            else phrase("a steel plate whose heat is neglected")
        )
    if options.model == "axisymmetric" and (placement.positions_mm[1:] or placement.edges_mm):
        yield phrase("neighbours or edges whose heat is neglected (model = axisymmetric)")


def departure_note(found: Iterable[str], *, everywhere: bool = True) -> Note | None:
    """The one warning that lists them. Not ``everywhere``: each holds for only some of a result's rows."""
    if not (items := tuple(dict.fromkeys(found))):
        return None
    text = "The heat model departs from TR 082 Annex A.1" + ("" if everywhere else ", in some or all rows,")
    return Note(
        "departures", text + " by {chosen}.", weight="warning", chosen=joined(", ", items), items=items
    )


def merged(notes_by_row: Iterable[Iterable[Note]]) -> tuple[Note, ...]:
    """The notes of several models, each once, with all their departures in one warning."""
    rows = [tuple(notes) for notes in notes_by_row]
    lists = [
        tuple(item for note in notes if note.code == "departures" for item in note.values["items"])
        for notes in rows
    ]
    one = departure_note((item for items in lists for item in items), everywhere=len(set(lists)) == 1)
    return distinct((one, *(note for notes in rows for note in without(notes, "departures"))))
