"""From a size and its options to a heat problem: the defaults, and what departs from them."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import cast

from bondfire.errors import InputError, refusal, within
from bondfire.heat.departures import departure_note, departures
from bondfire.heat.fixture import in_fire_mm, placement_for_steel
from bondfire.heat.materials import concrete_for, mortar_layer, steel_for
from bondfire.heat.placement import Choice, Placement, geometry_for
from bondfire.heat.plausibility import cold_fire
from bondfire.heat.protection import STANDINGS, UNHEATED_FRONT, protection_notes
from bondfire.inputs.case import Case
from bondfire.inputs.options import HeatOptions
from bondfire.inputs.products.anchor import Anchor
from bondfire.inputs.products.loading import Product
from bondfire.inputs.tables.sources import needs_table
from bondfire.language import phrase
from bondfire.language.terms import fire_name
from bondfire.notes import Note
from meshes.fastener import EXPOSED_DIAMETERS, MAX_LENGTH_MM, THICKNESS_DEPTHS
from meshes.member import Member
from meshes.member_shape import FIRE_REACH_MM
from meshes.mesh import CONCRETE, STEEL
from thermal.fires import MAX_MINUTES, Fire, FurnaceRecord, Iso834, Parametric, cools
from thermal.problem import HeatProblem, materials, refinement_for

AS_GIVEN = phrase("as given")
_ANNEX_A_THICKNESS = phrase("2.5·h_ef, as in TR 082 Annex A.1")
_ASSUMED = phrase("assumed")
_BURNT_OUT_C = 100.0
_DIFFUSIVITY_MM2_MIN = 30.0  # of warm concrete, on the slow side
_LAYER_AS_CONCRETE = 3.0  # a layer delays the peak about as much as this many times its thickness of concrete
_DISTANT_MM = 150.0  # a nearer heated side face is not worth a second 3D solve without it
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
        return self._moved(problem, placement, choice)

    @cached_property
    def lone_rod(self) -> "Model | None":
        """The axisymmetric rod that is never hotter than a rod of this model, where there is one.

        A neighbour, an edge or a further heated face only adds heat. A plate or a user's mesh may shield.
        """
        placement = self.placement
        alone = replace(
            placement, positions_mm=((0.0, 0.0),), edges_mm=(), exposed_edges=(), exposed_back=False
        )
        has_more = placement.positions_mm[1:] or placement.edges_mm or placement.exposed_back
        is_plain = placement.exposed_front and not (placement.plate_mm or placement.mesh_file)
        # The fast solver takes another method for a cut-down slab than for the lone rod.
        if not ((self.choice.model == "3d" or self.problem.solver == "fast") and is_plain and has_more):
            return None
        choice = replace(geometry_for(alone, "axisymmetric"), probes=(0,) * len(self.choice.probes))
        return None if choice.geometry == self.choice.geometry else self._moved(self.problem, alone, choice)

    @cached_property
    def without_side_fire(self) -> tuple["Model", ...]:
        """This 3D model without its farthest heated side faces, and with them unheated.

        If none is distant, that goes for all of them. The mesh and even the kind of each differ from this
        one's, so that by itself it might come out the hotter.
        """
        placement, member = self.placement, self.choice.geometry
        if not (isinstance(member, Member) and self.problem.solver == "fast"):
            return ()
        away_mm = {edge.side: member.distance_mm(edge) for edge in member.heated_edges}
        farthest_mm = max(away_mm.values(), default=0.0)
        distant = farthest_mm >= _DISTANT_MM
        gone = {side for side, own_mm in away_mm.items() if own_mm == farthest_mm or not distant}
        unheated = replace(
            placement, exposed_edges=tuple(side for side in placement.exposed_edges if side not in gone)
        )
        if not (gone and (unheated.exposed_front or unheated.exposed_back or unheated.exposed_edges)):
            return ()
        absent = replace(unheated, edges_mm=tuple(edge for edge in placement.edges_mm if edge[0] not in gone))
        found: list[Model] = []
        for cooler in (absent, unheated):
            choice = geometry_for(cooler, self.options.model or "auto")
            is_new = not any(one and _alike(choice, one.choice) for one in (self.lone_rod, *found))
            if is_new and (distant or choice.model != "3d"):
                found.append(self._moved(self.problem, cooler, choice))
        return tuple(found)

    @cached_property
    def floors(self) -> tuple["Model", ...]:
        """The models with less heat, below which no rod of this one is taken."""
        every = (self.lone_rod, *(one for own in self.without_side_fire for one in (own, *own.floors)))
        return tuple({one.problem: one for one in every if one}.values())

    def _moved(self, problem: HeatProblem, placement: Placement, choice: Choice) -> "Model":
        refinement = refinement_for(self.accuracy, choice.geometry)
        problem = replace(
            problem, geometry=choice.geometry, mesh_refinement=refinement, step_refinement=refinement
        )
        return replace(self, problem=problem, placement=placement, choice=choice)

    @property
    def steel_note(self) -> Note | None:
        """What to say where steel is judged by its temperature, and that is not simply this model's."""
        if not self.placement.exposed_front:
            return None
        if in_fire_mm(self.placement, self.choice) is None and self.placement.layers:
            text = (
                "The rod ends within the protection, so the steel's temperature is that of a buried rod. "
                "The nut and the whole fixture must be buried too, since bare steel carries heat in."
            )
            return Note("buried-rod", text, weight="warning")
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
        fire, times, protection = self.problem.fire, tuple(minutes), self.options.applied_protection
        yield from cold_fire(fire, times)
        yield from fire_notes(fire)
        yield from _standing_notes(fire, own_convection=self.options.convection_w_m2k is not None)
        yield from protection_notes(protection, fire, max(times, default=None))
        yield from cast(Iterable[Note], protection.notes)
        if self.placement.layers and in_fire_mm(self.placement, self.choice) is None and self.steel_note:
            yield self.steel_note
        if not self.placement.exposed_front:
            yield UNHEATED_FRONT
        for name in self.options.read:
            yield from getattr(getattr(self.options, name), "notes", ())
        if self.choice.model == "3d" or self.of_case or self.placement.mesh_file:
            yield Note(
                "model",
                "{reason}",
                weight="warning" if self.placement.mesh_file else "condition",
                reason=self.choice.reason,
            )
        if self.lone_rod:
            text = "No rod is taken colder than a lone one under fire from the front."
            yield Note("lone-rod-floor", text)
        if self.without_side_fire:
            yield Note(
                "side-fire-floor", "No rod is taken colder than without the farthest heated side face."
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


def _alike(one: Choice, other: Choice) -> bool:
    """Whether two models that differ only in unheated side faces get the same mesh."""
    if isinstance(one.geometry, Member) and isinstance(other.geometry, Member):
        return bool((one.geometry.window().box_mm == other.geometry.window().box_mm).all())
    return one.geometry == other.geometry


def fire_notes(fire: Fire) -> Iterator[Note]:
    """What marks a fire as outside TR 082. Nothing for ISO 834."""
    if isinstance(fire, Iso834) and fire.convection_w_m2k != Iso834.convection_w_m2k:
        text = "With {h:g} W/m²K in place of 25, the fire is not that of TR 082, and gives no rating."
        yield Note("other-fire", text, weight="warning", h=fire.convection_w_m2k)
    elif fire != Iso834():
        text = (
            "The fire ({fire}) is outside TR 082, which covers ISO 834 only. "
            "Where it cools, bond and steel keep the highest temperature that they have reached. "
            "The deep bond goes on heating after a fire, so a later time may be weaker."
        )
        yield Note("other-fire", text, weight="warning", fire=fire_name(fire.name))
    if isinstance(fire, FurnaceRecord) and (top_c := max(c for _, c in fire.points)) < _DOUBTFUL_FIRE_C:
        text = "The fire never exceeds {theta_c:g} °C. Check that the column is the gas's."
        yield Note("cold-fire", text, weight="warning", theta_c=top_c)


def _standing_notes(fire: Fire, *, own_convection: bool) -> Iterator[Note]:
    """The convection of any fire but ISO 834, and how well a named curve is known."""
    curve, convection = (getattr(fire, key, None) for key in ("standing", "convection_standing"))
    if not isinstance(fire, Iso834):
        text = "The curve of the fire ({fire}) is {curve}. Its convection is {h:g} W/m²K, {convection}."
        yield Note(
            "convection",
            text,
            weight="condition",
            fire=fire_name(fire.name),
            curve=STANDINGS.get(curve or "", AS_GIVEN),
            h=fire.convection_w_m2k,
            convection=AS_GIVEN if own_convection else STANDINGS.get(convection or "", _ASSUMED),
        )
    if isinstance(fire, Parametric):
        text = (
            "EN 1991-1-2 Annex A holds up to 500 m² of floor and 4 m of height, without roof openings. "
            "q is the design fire load per area of the whole enclosure, q_t,d."
        )
        yield Note("parametric", text, weight="condition")


def _reach_mm(fire: Fire, placement: Placement) -> float:
    """How far off a heated side face still counts. Heat spreads with the root of the time that it has."""
    if not placement.exposed_front:  # it may be the nearest fire, however far
        return _cooled_mm(fire, placement.thickness_mm) if placement.exposed_back else MAX_LENGTH_MM
    return _cooled_mm(fire, placement.hef_mm + _LAYER_AS_CONCRETE * placement.stack.thickness_mm)


def _cooled_mm(fire: Fire, depth_mm: float) -> float:
    """The reach by the time that a point at this depth has peaked."""
    if not cools(fire):
        return FIRE_REACH_MM
    burning_min = fire.end_min if isinstance(fire, Parametric) else 0.0
    if isinstance(fire, FurnaceRecord):
        spans = pairwise(fire.points)
        burning_min = max((end for (_, hot_c), (end, _) in spans if hot_c > _BURNT_OUT_C), default=0.0)
    peak_min = burning_min + depth_mm**2 / (2 * _DIFFUSIVITY_MM2_MIN)
    return 10.0 * math.ceil(FIRE_REACH_MM * math.sqrt(max(1.0, peak_min / MAX_MINUTES)) / 10)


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
        layers=options.applied_protection.layers,
    )
    if case:
        placement = _as_in_case(placement, case)
    if options.edge_mm is not None:
        placement = _beside_heated_edge(placement, options.edge_mm)
    fire, covers = options.applied_fire, [one.material for one in options.applied_protection.present]
    placement = replace(placement, reach_mm=_reach_mm(fire, placement))
    with within(case.place if case and not options.mesh else ""):  # a mesh's faults name the mesh
        choice = geometry_for(placement, options.model or "auto")
    refinement = refinement_for(options.accuracy or "default", choice.geometry)
    problem = HeatProblem(
        geometry=choice.geometry,
        materials=materials(concrete_for(options), steel_for(options), layer, covers),
        fire=fire,
        to_peak=cools(fire),
        mesh_refinement=refinement,
        step_refinement=refinement,
        solver=options.solver or "fast",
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
        exposed_front=member.exposed_front,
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
