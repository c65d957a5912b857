"""From a size and its options to a heat problem: the defaults, and what departs from them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from bondfire.errors import InputError, refusal, within
from bondfire.heat.departures import departure_note, departures
from bondfire.heat.fixture import in_fire_mm, placement_for_steel
from bondfire.heat.materials import concrete_for, mortar_layer, steel_for
from bondfire.heat.placement import Choice, Placement, geometry_for
from bondfire.heat.plausibility import cold_fire
from bondfire.inputs.case import Case
from bondfire.inputs.options import HeatOptions
from bondfire.inputs.products.anchor import Anchor
from bondfire.inputs.products.loading import Product
from bondfire.inputs.tables.sources import needs_table
from bondfire.language import phrase
from bondfire.language.terms import fire_name
from bondfire.notes import Note
from meshes.fastener import EXPOSED_DIAMETERS, THICKNESS_DEPTHS
from meshes.mesh import CONCRETE, STEEL
from thermal.fires import Fire, FurnaceRecord, Iso834
from thermal.problem import HeatProblem, materials, refinement_for

AS_GIVEN = phrase("as given")
_ANNEX_A_THICKNESS = phrase("2.5·h_ef, as in TR 082 Annex A.1")
_DOUBTFUL_FIRE_C = 300.0  # a logger's file also holds the specimen's temperatures


@dataclass(frozen=True, kw_only=True)
class Model:
    """A heat problem, and how it came about."""

    problem: HeatProblem
    placement: Placement
    choice: Choice
    options: HeatOptions  # those that were set, by the caller or by the case
    thickness_source: str
    of_case: bool
    element: str | None = None

    @property
    def diameter_mm(self) -> float:
        return self.placement.diameter_mm

    @property
    def hef_mm(self) -> float:
        return self.placement.hef_mm

    @property
    def accuracy(self) -> str:
        return self.options.accuracy or "default"

    @property
    def thickness_note(self) -> Note:
        text = "The member's thickness is {source}. A thinner member is hotter."
        return Note("thickness", text, weight="condition", source=self.thickness_source)

    @cached_property
    def for_steel(self) -> "Model | None":
        """The model that gives the steel's temperature, where this one has too little rod in the fire."""
        if (placement := placement_for_steel(self.placement, self.choice)) is None:
            return None
        own_mesh, problem = bool(self.placement.mesh_file), self.problem
        choice = geometry_for(placement, "auto" if own_mesh else self.options.model or "auto")
        if own_mesh:
            choice = replace(choice, probes=(0,) * len(self.choice.probes))
            problem = replace(
                problem, materials=materials(problem.material(CONCRETE), problem.material(STEEL))
            )
        refinement = refinement_for(self.accuracy, choice.geometry)
        problem = replace(
            problem, geometry=choice.geometry, mesh_refinement=refinement, step_refinement=refinement
        )
        return replace(self, problem=problem, placement=placement, choice=choice)

    @property
    def steel_note(self) -> Note | None:
        """What to say where steel is judged by its temperature, and that is not simply this model's."""
        if in_fire_mm(self.placement, self.choice) is None:
            text = "The fire reaches no steel in your mesh, so the steel's temperature is the mesh's own. "
            text += "It is far too low unless the rod, the nut and the fixture are all protected."
            return Note("protected-rod", text, weight="warning")
        text = (
            "The steel's temperature is at least that of a rod with {diameters:g}·d in the fire, as in "
            "TR 082 Annex A.1, since the nut and the fixture are there too. "
            "The bond keeps the projection given."
        )
        note = Note("short-rod", text, weight="condition", diameters=EXPOSED_DIAMETERS)
        return note if self.for_steel else None

    def notes(self, minutes: Iterable[float] = ()) -> Iterator[Note]:
        """What a reader of any result at these times must know."""
        yield from cold_fire(self.problem.fire, minutes)
        yield from fire_notes(self.problem.fire)
        for name in self.options.read:
            yield from getattr(getattr(self.options, name), "notes", ())
        if self.choice.model == "3d" or self.of_case or self.placement.mesh_file:
            yield Note(
                "model",
                "{reason}",
                weight="warning" if self.placement.mesh_file else "condition",
                reason=self.choice.reason,
            )
        if self.placement.hole_mm is None and not self.placement.mesh_file:
            text = "The mortar layer is neglected, which holds up to a thickness of 0.25·d (TR 082, Note 6)."
            yield Note("no-mortar-layer", text, weight="condition")
        if (
            not self.placement.mesh_file
            and self.placement.thickness_mm < THICKNESS_DEPTHS * self.hef_mm - 1e-6
        ):
            text = "The member is thinner than the 2.5·h_ef of TR 082 Annex A.1, which is on the hot side."
            yield Note("thin-member", text, weight="condition")
        if self.element == "internal-thread" and not self.placement.screw_mm:
            text = (
                "The temperatures are those of a solid rod of this diameter, not of an internally threaded "
            )
            text += "anchor with its screw, whose bond may be hotter."
            yield Note("internal-thread", text, weight="warning")
        if departs := departure_note(departures(self.options, self.placement, self.choice)):
            yield departs


def fire_notes(fire: Fire) -> Iterator[Note]:
    """What marks a fire as outside TR 082. Nothing for ISO 834."""
    if fire != Iso834():
        text = (
            "The fire ({fire}) is outside TR 082, which covers ISO 834 only. "
            "Where it cools, bond and steel keep the highest temperature that they have reached. "
            "The deep bond goes on heating after a fire, so a later time may be weaker."
        )
        yield Note("other-fire", text, weight="warning", fire=fire_name(fire.name))
    if isinstance(fire, FurnaceRecord) and (top_c := max(c for _, c in fire.points)) < _DOUBTFUL_FIRE_C:
        text = "The fire never exceeds {theta_c:g} °C. Check that the column is the gas's."
        yield Note("cold-fire", text, weight="warning", theta_c=top_c)


def model_for(
    diameter_mm: float,
    hef_mm: float,
    options: HeatOptions,
    product: Product | None = None,
    case: Case | None = None,
    element: str | None = None,
) -> Model:
    """Set up the heat problem of one rod, or of a case's fasteners. Checks no scope, and solves nothing."""
    if options.fire_column and options.fire is None:
        raise needs_table("fire")
    thickness_mm, thickness_source = member_thickness(options.thickness_mm, product, diameter_mm, hef_mm)
    if options.mesh:
        thickness_source = "not used for the temperatures: your mesh decides"
    elif case and case.member.exposed_back and thickness_source == _ANNEX_A_THICKNESS:
        with within(case.place, "member."):
            why = "with exposed_back = true it decides the temperatures"
            raise InputError(f"thickness_mm is missing: {why}", field="thickness_mm")
    hole_mm, layer = mortar_layer(options, product, diameter_mm)
    sleeve = product.sleeve(diameter_mm) if product else None
    outside_mm = sleeve.screw_mm if sleeve else diameter_mm
    placement = Placement(
        diameter_mm=diameter_mm,
        hef_mm=hef_mm,
        thickness_mm=thickness_mm,
        exposed_mm=EXPOSED_DIAMETERS * outside_mm if options.exposed_mm is None else options.exposed_mm,
        hole_mm=hole_mm,
        screw_mm=sleeve.screw_mm if sleeve else None,
        mesh_file=options.mesh,
    )
    if case:
        placement = _as_in_case(placement, case)
    if options.edge_mm is not None:
        placement = _beside_heated_edge(placement, options.edge_mm)
    with within(case.place if case and not options.mesh else ""):  # a mesh's faults name the mesh
        choice = geometry_for(placement, options.model or "auto")
    refinement = refinement_for(options.accuracy or "default", choice.geometry)
    problem = HeatProblem(
        geometry=choice.geometry,
        materials=materials(concrete_for(options), steel_for(options), layer),
        fire=options.fire or Iso834(),
        mesh_refinement=refinement,
        step_refinement=refinement,
    )
    return Model(
        problem=problem,
        placement=placement,
        choice=choice,
        options=options,
        thickness_source=thickness_source,
        of_case=case is not None,
        element=case.fastener.element if case else element,
    )


def member_thickness(
    given_mm: float | None, product: Anchor | None, diameter_mm: float, hef_mm: float
) -> tuple[float, str]:
    """The member's thickness and its source: as given, else the product's least, else that of Annex A.1."""
    least_mm = product.min_thickness_mm(diameter_mm, hef_mm) if product else None
    if given_mm is None:
        if least_mm is None:
            return THICKNESS_DEPTHS * hef_mm, _ANNEX_A_THICKNESS
        return least_mm, phrase("the product's least thickness")
    if product and least_mm and given_mm < least_mm:
        raise InputError(
            f"thickness_mm = {given_mm:g} must be at least {least_mm:g} mm, the least that {product.place} "
            f"permits for {diameter_mm:g} × {hef_mm:g} mm"
        )
    return given_mm, AS_GIVEN


def _as_in_case(placement: Placement, case: Case) -> Placement:
    member, plate = case.member, case.plate
    return replace(
        placement,
        positions_mm=case.fastener.positions_mm,
        edges_mm=tuple(member.edges.items()),
        exposed_edges=tuple(sorted(set(member.exposed_edges))),
        exposed_back=member.exposed_back,
        plate_mm=(*plate.size_mm, plate.shield_mm) if plate.size_mm and plate.shield_mm else None,
    )


def _beside_heated_edge(placement: Placement, edge_mm: float) -> Placement:
    if placement.edges_mm:
        raise InputError("edge_mm cannot be given with a case that has edges of its own")
    if not edge_mm > placement.diameter_mm / 2:
        raise refusal("edge_mm", edge_mm, f"above the rod's radius, {placement.diameter_mm / 2:g} mm")
    nearest_mm = min(x_mm for x_mm, _ in placement.positions_mm)
    return replace(placement, edges_mm=(("x_min", nearest_mm - edge_mm),), exposed_edges=("x_min",))
