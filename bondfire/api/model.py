"""From what the user gave to a heat problem: the scope check, and every default of the heat model."""

import difflib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict, Unpack, cast

from bondfire.api.fires import fire_for, fire_note
from bondfire.api.geometry import Choice, Placement, geometry_for
from bondfire.errors import InputError, public_errors
from bondfire.files import StrPath
from bondfire.inputs.product import Product, ProductLike, load_product
from bondfire.inputs.values import parse_list, parse_number, shown
from meshes.fastener import EXPOSED_DIAMETERS, THICKNESS_DEPTHS
from resistance import scope
from thermal.cache import solve_cached
from thermal.fires import Fire, check_duration
from thermal.materials import CarbonSteel, Concrete, Material, StainlessSteel
from thermal.problem import HeatProblem, Line, Solution, refinement_for
from thermal.solver import rising_minutes
from thermal.stepper import Progress

if TYPE_CHECKING:
    from bondfire.inputs.case import Case, CaseLike

DEFAULT_MINUTES = (30.0, 60.0, 90.0, 120.0)
Minutes = str | float | Iterable[str | float]
_STEELS = {"carbon": CarbonSteel, "stainless": StainlessSteel}
_CONCRETE_FIELDS = {  # option: field of Concrete
    "conductivity": "conductivity",
    "moisture_percent": "moisture_percent",
    "density_kg_m3": "density_20_kg_m3",
    "density_falls": "density_falls",
}


class ModelOptions(TypedDict, total=False):
    """Options of the heat model. One that is left out, or None, takes the case's value, else Annex A.1's."""

    steel: str | None  # carbon or stainless
    steel_emissivity: float | None
    conductivity: str | None  # 2023, lower or upper
    moisture_percent: float | None
    density_kg_m3: float | None
    density_falls: bool | None
    concrete_table: StrPath | Material | None
    steel_table: StrPath | Material | None
    mortar_table: StrPath | Material | None
    thickness_mm: float | None
    exposed_mm: float | None
    hole_mm: float | None
    edge_mm: float | None  # distance to a side face that is in the fire
    mesh: StrPath | None  # the user's own gmsh file
    fire: StrPath | Fire | None
    accuracy: str | None  # default or fine
    model: str | None  # auto, axisymmetric or 3d
    cache: bool | None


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
        return solve_cached(
            self.problem, self.times(minutes), cache=self.cache, keep_field=keep_field, progress=progress
        )

    def lines(self, solution: Solution) -> tuple[Line, ...]:
        """The bond line of each fastener, in the user's order."""
        return tuple(solution.lines[probe] for probe in self.choice.probes)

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
    given = _checked(options)
    loaded, layout = None, {}
    if case is not None:
        from bondfire.api.case_model import case_inputs

        inputs = case_inputs(case)
        loaded, layout, given = inputs.case, inputs.layout, {**_checked(inputs.options), **given}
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
    return _model(diameter_mm, hef_mm, given, mortar, loaded, layout)


def annex_a_model(diameter_mm: float, hef_mm: float, **options: Unpack[ModelOptions]) -> Model:
    """A geometry of Table A.1. No scope check, because the table's 24 × 90 is shallower than 4·d."""
    return _model(diameter_mm, hef_mm, _checked(options), None, None, {})


def _model(
    diameter_mm: float,
    hef_mm: float,
    given: dict[str, Any],
    mortar: Product | None,
    case: "Case | None",
    layout: Mapping[str, Any],
) -> Model:
    thickness_mm, thickness_source = member_thickness(given.get("thickness_mm"), mortar, diameter_mm, hef_mm)
    if "mesh" in given:
        thickness_source = "not used for the temperatures: your mesh decides"
    hole_mm, layer = _mortar_layer(given, mortar, diameter_mm)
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
    choice = geometry_for(placement, given.get("model", "auto"))
    refinement = refinement_for(given.get("accuracy", "default"), choice.geometry)
    problem = HeatProblem(
        geometry=choice.geometry,
        concrete=_concrete(given),
        steel=_steel(given),
        mortar=layer,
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


def _checked(options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that are set, with numbers as numbers and names in lower case."""
    given = {}
    for name, value in options.items():
        if name not in ModelOptions.__optional_keys__:
            near = difflib.get_close_matches(name, ModelOptions.__optional_keys__, n=1)
            raise InputError(f"{name} is not an option" + (f". Did you mean {near[0]}?" if near else ""))
        if value is None:
            continue
        if name.endswith(("_mm", "_percent", "_kg_m3", "_emissivity")):
            value = parse_number(value, name)
        elif name in ("steel", "conductivity", "accuracy", "model"):
            value = str(value).strip().lower()
        elif name in ("cache", "density_falls") and not isinstance(value, bool):
            raise InputError(f"{name} = {shown(value)} must be True or False")
        given[name] = value
    return given


def member_thickness(
    given_mm: float | None, product: Product | None, diameter_mm: float, hef_mm: float
) -> tuple[float, str]:
    """The member's thickness and its source: as given, else the product's least, else that of Annex A.1."""
    least_mm = product.min_thickness_mm(diameter_mm, hef_mm) if product else None
    if given_mm is None:
        if least_mm is None:
            return THICKNESS_DEPTHS * hef_mm, "2.5·h_ef, as in TR 082 Annex A.1"
        return least_mm, "the product's least thickness"
    if product and least_mm and given_mm < least_mm:
        raise InputError(
            f"thickness_mm = {given_mm:g} must be at least {least_mm:g} mm, the least that {product.place} "
            f"permits for {diameter_mm:g} × {hef_mm:g} mm"
        )
    return given_mm, "as given"


def _mortar_layer(
    given: Mapping[str, Any], product: Product | None, diameter_mm: float
) -> tuple[float | None, Material | None]:
    """The hole and the mortar to model: where Note 6 requires them, or where the user asks for them."""
    material = _table(given, "mortar_table") or (product.mortar_material if product else None)
    if "mesh" in given:  # which says by itself whether it has a layer
        return None, material
    hole_mm = given.get("hole_mm", product.hole_mm(diameter_mm) if product else None)
    if hole_mm is None:
        if "mortar_table" in given:
            raise InputError("mortar_table needs the diameter of the hole: give --hole")
        return None, None
    if not diameter_mm <= hole_mm <= 4 * diameter_mm:
        raise InputError(
            f"hole_mm = {hole_mm:g} must be from d = {diameter_mm:g} to 4·d = {4 * diameter_mm:g} mm"
        )
    required = scope.needs_mortar_layer(diameter_mm, hole_mm)
    if required and material is None:
        raise InputError(
            f"hole_mm = {hole_mm:g} leaves {(hole_mm - diameter_mm) / 2:g} mm of mortar, more than 0.25·d = "
            f"{diameter_mm / 4:g} mm, so the mortar's thermal properties are required (TR 082, Note 6). "
            "Give them in the [mortar] table of the product file, or with --mortar-table"
        )
    wanted = material and hole_mm > diameter_mm and ("hole_mm" in given or "mortar_table" in given)
    return (hole_mm, material) if required or wanted else (None, None)


def _beside_heated_edge(placement: Placement, edge_mm: float) -> Placement:
    if placement.edges_mm:
        raise InputError("edge_mm cannot be given with a case that has edges of its own")
    if not edge_mm > placement.diameter_mm / 2:
        raise InputError(
            f"edge_mm = {edge_mm:g} must be above the rod's radius, {placement.diameter_mm / 2:g} mm"
        )
    nearest_mm = min(x_mm for x_mm, _ in placement.positions_mm)
    return replace(placement, edges_mm=(("x_min", nearest_mm - edge_mm),), exposed_edges=("x_min",))


def _concrete(given: Mapping[str, Any]) -> Material:
    chosen = [option for option in _CONCRETE_FIELDS if option in given]
    if chosen and "concrete_table" in given:
        raise InputError(
            f"{chosen[0]} cannot be given with concrete_table, which replaces the concrete's laws"
        )
    return _table(given, "concrete_table") or Concrete(
        **{_CONCRETE_FIELDS[name]: given[name] for name in chosen}
    )


def _steel(given: Mapping[str, Any]) -> Material:
    name = given.get("steel", "carbon")
    if name not in _STEELS:
        raise InputError(f"steel = {shown(name)} must be {' or '.join(_STEELS)}")
    steel: Any = _table(given, "steel_table") or _STEELS[name]()
    return cast(Material, replace(steel, emissivity=given.get("steel_emissivity", steel.emissivity)))


def _table(given: Mapping[str, Any], name: str) -> Material | None:
    table = given.get(name)
    if table is None or hasattr(table, "conductivity_w_mk"):
        return table
    from bondfire.inputs.properties import read_material

    return read_material(table)
