"""From what the user gave to a heat problem: the scope check, and every default of the heat model."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack, cast

from bondfire.errors import InputError, public_errors, within
from bondfire.fastening.bond import Bond, bond_for
from bondfire.heat.materials import concrete_for, mortar_layer, steel_for
from bondfire.heat.placement import Choice, Placement, geometry_for
from bondfire.inputs.fires import fire_for, fire_note
from bondfire.inputs.options import ModelOptions, checked_options
from bondfire.inputs.products.loading import Product, ProductLike, load_product
from bondfire.inputs.values import F_CK_MPA, parse_list, parse_number, shown
from meshes.fastener import EXPOSED_DIAMETERS, THICKNESS_DEPTHS
from resistance.tr082 import scope
from thermal.cache.store import solve_cached
from thermal.fires import FurnaceRecord, check_duration
from thermal.problem import HeatProblem, Line, Solution, materials, refinement_for
from thermal.solver import rising_minutes
from thermal.stepping.stepper import Progress

if TYPE_CHECKING:
    from bondfire.inputs.case import Case, CaseLike

__all__ = [
    "DEFAULT_MINUTES",
    "Minutes",
    "Model",
    "ModelOptions",
    "annex_a_model",
    "build_model",
    "member_thickness",
]

DEFAULT_MINUTES = (30.0, 60.0, 90.0, 120.0)
_DOUBTFUL_FIRE_C = 300.0  # a logger's file also holds the specimen's temperatures
_ANNEX_A_THICKNESS = "2.5·h_ef, as in TR 082 Annex A.1"
Minutes = str | float | Iterable[str | float]


@dataclass(frozen=True, kw_only=True)
class Model:
    """A fastening that is in scope, with its heat problem."""

    problem: HeatProblem
    placement: Placement
    choice: Choice
    product: Product | None
    case: "Case | None"
    options: ModelOptions  # those that were set, by the caller or by the case
    thickness_source: str

    @property
    def diameter_mm(self) -> float:
        return self.placement.diameter_mm

    @property
    def hef_mm(self) -> float:
        return self.placement.hef_mm

    @property
    def accuracy(self) -> str:
        return self.options.get("accuracy") or "default"

    @property
    def cache(self) -> bool:
        return self.options.get("cache") is not False

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of any result from this model must know."""
        notes = [fire_note(self.problem.fire)]
        if isinstance(fire := self.problem.fire, FurnaceRecord):
            hottest_c = max(theta_c for _, theta_c in fire.points)
            if hottest_c < _DOUBTFUL_FIRE_C:
                notes.append(f"The fire never exceeds {hottest_c:g} °C. Check that the column is the gas's.")
        if self.choice.model == "3d" or self.case or self.placement.mesh_file:
            notes.append(self.choice.reason)
        if self.placement.hole_mm is None and not self.placement.mesh_file:
            notes.append(
                "The mortar layer is neglected, which holds up to a thickness of 0.25·d (TR 082, Note 6)."
            )
        return tuple(note for note in notes if note)

    def times(self, minutes: Minutes | None = None) -> tuple[float, ...]:
        """The times asked for, else the case's, else the usual four; rising."""
        if minutes is None:
            minutes = self.case.minutes if self.case else DEFAULT_MINUTES
        times = rising_minutes(parse_list(minutes, "minutes"))
        check_duration(self.problem.fire, times[-1])
        return times

    def solve(
        self, minutes: Minutes, *, keep_field: bool = False, progress: Progress | None = None
    ) -> Solution:
        """The temperatures, from the cache if it has them."""
        if progress is not None and not callable(progress):
            raise InputError(f"progress = {shown(progress)} must be a function of the share done")
        return solve_cached(
            self.problem, self.times(minutes), cache=self.cache, keep_field=keep_field, progress=progress
        )

    def lines(self, solution: Solution) -> tuple[Line, ...]:
        """The bond line of each fastener, in the user's order."""
        return tuple(solution.lines[probe] for probe in self.choice.probes)

    def bond(self, alpha_sus: float | None, segment_mm: float) -> Bond:
        """The factors of Eq. (7.6). Without ``alpha_sus``, that of the case's loads in fire counts."""
        if alpha_sus is None and self.case:
            from bondfire.heat.case_model import fire_alpha_sus

            alpha_sus = fire_alpha_sus(self.case)
        return bond_for(self.product, self.diameter_mm, alpha_sus, segment_mm)

    def at_depth(self, hef_mm: float) -> "Model":
        """The same fastening with another embedment depth."""
        return build_model(
            self.case,
            product=self.product,
            diameter_mm=self.diameter_mm,
            hef_mm=hef_mm,
            temperature_range=self.product.bond.temperature_range if self.product else None,
            **self.options,
        )


@public_errors()
def build_model(
    case: "CaseLike | None" = None,
    *,
    product: ProductLike | None = None,
    diameter_mm: float | str | None = None,
    hef_mm: float | str | None = None,
    temperature_range: str | None = None,
    **options: Unpack[ModelOptions],
) -> Model:
    """Check the scope and set up the heat problem. An argument overrides the case's value. Solves nothing."""
    given = checked_options(options)
    loaded, layout = None, {}
    if case is not None:
        from bondfire.heat.case_model import case_inputs

        inputs = case_inputs(case)
        loaded, layout, given = inputs.case, inputs.layout, {**checked_options(inputs.options), **given}
        if product is None:
            product = inputs.mortar
        temperature_range = temperature_range or loaded.fastener.temperature_range
        diameter_mm = loaded.fastener.diameter_mm if diameter_mm is None else diameter_mm
        hef_mm = loaded.fastener.hef_mm if hef_mm is None else hef_mm
    for name in ("thickness_mm", "exposed_mm", "hole_mm", "edge_mm") if "mesh" in given else ():
        if options.get(name) is not None and not (loaded and given[name] == inputs.options.get(name)):
            raise InputError(
                f"{name} cannot be given with a mesh of your own, which holds the whole geometry"
            )
    if diameter_mm is None or hef_mm is None:
        raise InputError("give the diameter and the depth (--diameter 12 --hef 110), or a case file")
    diameter_mm, hef_mm = parse_number(diameter_mm, "diameter_mm"), parse_number(hef_mm, "hef_mm")
    scope.check_size(diameter_mm, hef_mm)
    mortar = None if product is None else load_product(product, temperature_range=temperature_range)
    if mortar:
        mortar.check_size(diameter_mm, hef_mm)
    if loaded:
        _check_against_case(loaded, given, mortar)
    return _model(diameter_mm, hef_mm, given, mortar, loaded, layout)


def annex_a_model(diameter_mm: float, hef_mm: float, **options: Unpack[ModelOptions]) -> Model:
    """A geometry of Table A.1. No scope check, because the table's 24 × 90 is shallower than 4·d."""
    return _model(diameter_mm, hef_mm, checked_options(options), None, None, {})


def _model(
    diameter_mm: float,
    hef_mm: float,
    given: dict[str, Any],
    mortar: Product | None,
    case: "Case | None",
    layout: Mapping[str, Any],
) -> Model:
    place = f"{case.place}: " if case else ""
    thickness_mm, thickness_source = member_thickness(given.get("thickness_mm"), mortar, diameter_mm, hef_mm)
    if "mesh" in given:
        thickness_source = "not used for the temperatures: your mesh decides"
    elif layout.get("exposed_back") and thickness_source == _ANNEX_A_THICKNESS:
        raise InputError(
            f"{place}member.thickness_mm is missing: with exposed_back = true it decides the temperatures"
        )
    hole_mm, layer = mortar_layer(given, mortar, diameter_mm)
    placement = Placement(
        diameter_mm=diameter_mm,
        hef_mm=hef_mm,
        thickness_mm=thickness_mm,
        exposed_mm=given.get("exposed_mm", EXPOSED_DIAMETERS * diameter_mm),
        hole_mm=hole_mm,
        mesh_file=Path(given["mesh"]) if "mesh" in given else None,
        **layout,
    )
    if "edge_mm" in given:
        placement = _beside_heated_edge(placement, given["edge_mm"])
    with within("" if "mesh" in given or not case else case.place):  # a mesh's faults name the mesh
        choice = geometry_for(placement, given.get("model", "auto"))
    refinement = refinement_for(given.get("accuracy", "default"), choice.geometry)
    problem = HeatProblem(
        geometry=choice.geometry,
        materials=materials(concrete_for(given), steel_for(given), layer),
        fire=fire_for(given.get("fire", "iso834")),
        mesh_refinement=refinement,
        step_refinement=refinement,
    )
    return Model(
        problem=problem,
        placement=placement,
        choice=choice,
        product=mortar,
        case=case,
        options=cast(ModelOptions, given),
        thickness_source=thickness_source,
    )


def _check_against_case(case: "Case", given: Mapping[str, Any], mortar: Product | None) -> None:
    """Refuse a steel that contradicts the case's grade, and a concrete that TR 082 does not cover."""
    fastener, concrete = case.fastener, case.member.concrete
    if fastener.grade and given["steel"] != fastener.metal:
        raise InputError(
            f"steel = {shown(given['steel'])} must be {fastener.metal}, as grade {fastener.grade} is "
            f"({case.place}: fastener.grade)"
        )
    if mortar and concrete:
        with within(case.place, "member."):
            scope.check_concrete(concrete, F_CK_MPA[concrete])


def member_thickness(
    given_mm: float | None, product: Product | None, diameter_mm: float, hef_mm: float
) -> tuple[float, str]:
    """The member's thickness and its source: as given, else the product's least, else that of Annex A.1."""
    least_mm = product.min_thickness_mm(diameter_mm, hef_mm) if product else None
    if given_mm is None:
        if least_mm is None:
            return THICKNESS_DEPTHS * hef_mm, _ANNEX_A_THICKNESS
        return least_mm, "the product's least thickness"
    if product and least_mm and given_mm < least_mm:
        raise InputError(
            f"thickness_mm = {given_mm:g} must be at least {least_mm:g} mm, the least that {product.place} "
            f"permits for {diameter_mm:g} × {hef_mm:g} mm"
        )
    return given_mm, "as given"


def _beside_heated_edge(placement: Placement, edge_mm: float) -> Placement:
    if placement.edges_mm:
        raise InputError("edge_mm cannot be given with a case that has edges of its own")
    if not edge_mm > placement.diameter_mm / 2:
        raise InputError(
            f"edge_mm = {edge_mm:g} must be above the rod's radius, {placement.diameter_mm / 2:g} mm"
        )
    nearest_mm = min(x_mm for x_mm, _ in placement.positions_mm)
    return replace(placement, edges_mm=(("x_min", nearest_mm - edge_mm),), exposed_edges=("x_min",))
