"""The case file: one fastening, its member, its loads and its fire."""

import math
import os
from collections import Counter
from collections.abc import Mapping
from dataclasses import fields, replace
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, cast

from pydantic import BeforeValidator, Field, PrivateAttr, StrictBool, StrictInt, create_model, model_validator

from bondfire.errors import InputError, within
from bondfire.files import StrPath
from bondfire.inputs.documents import Document, Strict, read_toml, validate
from bondfire.inputs.fields import (
    WORKING_LIFE,
    BadKey,
    ConcreteClass,
    Diameter,
    Minutes,
    Text,
    Within,
    listed,
)
from bondfire.inputs.option import declared
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.inputs.parts.factors import PartialFactors
from bondfire.inputs.parts.judgement import JudgementTable
from bondfire.inputs.parts.loads import MAX_LOADS, Coordinate, Load, LoadTable
from bondfire.inputs.parts.plate import PlateTable, Size
from bondfire.inputs.parts.protection import Layers
from bondfire.inputs.parts.sensors import MAX_SENSORS, Sensor
from bondfire.inputs.products.bond import CHOICES
from bondfire.inputs.tables.sources import TableLike, is_data
from bondfire.inputs.values import DEFAULT_MINUTES, shown
from bondfire.notes import Note
from resistance.en1992_4.layout import EDGES, FastenerLayout
from resistance.grades import Metal, named_grade
from resistance.modes.readings import OpenPoints
from resistance.tr082.elements import STANDARD_ELEMENT, check_element

MAX_FASTENERS = 64
MAX_TIMES = 50
_HEAT = declared(HeatOptions)

Edge = Literal["x_min", "x_max", "y_min", "y_max"]
_Slot = Literal["x", "y"]
_Distance = Annotated[float, Within(1, 50_000, "mm")]
SteelMethod = Literal["eta", "temperature", "annex-b", "stress"]


def _grade_name(name: Any) -> str:
    """A name that no standard has is left for the product to define."""
    if isinstance(name, bool) or not isinstance(name, str | int | float):
        raise ValueError('must be the name of a grade, such as "8.8"')
    return named_grade(name).name


class FastenerTable(Strict):
    """The fasteners, all of one size."""

    diameter_mm: Diameter = Field(
        description='Nominal diameter d of the rod or bar, such as 12 or "M12". For a sleeve, its outer '
        "diameter."
    )
    hef_mm: Annotated[float, Within(20, 2000, "mm")] = Field(
        description="Effective embedment depth h_ef: the bonded length in the concrete. TR 082 covers "
        "max(40 mm, 4·d) to 20·d."
    )
    grade: Annotated[Text, BeforeValidator(_grade_name, json_schema_input_type=str | float)] | None = Field(
        None,
        description='Steel grade: "4.6" to "12.9", "A4-70" and the like, a bar such as "B500B", or one that '
        "the product defines. Steel failure cannot be verified without it or the ETA's values.",
    )
    positions_mm: tuple[tuple[Coordinate, Coordinate], ...] = Field(
        ((0.0, 0.0),),
        min_length=1,
        max_length=MAX_FASTENERS,
        description="The position [x, y] of each fastener, in any layout. The plate is centred on the "
        "origin.",
    )
    slotted: tuple[StrictInt, ...] = Field(
        (),
        description="The fasteners that sit in slotted holes, and so take no shear along the slot. Count "
        "from 0, in the order of positions_mm.",
    )
    slot_direction: Annotated[
        tuple[_Slot, ...], BeforeValidator(listed, json_schema_input_type=_Slot | list[_Slot])
    ] = Field(
        (),
        description="The axis along which the slots run: one for all, or one for each entry of slotted. "
        "Default: that of the loads' shear.",
    )
    steel: Metal | None = Field(
        None,
        description="The metal in the heat model. Carbon steel conducts better, and heats the bond more. "
        "Default: the grade's, else carbon.",
    )
    steel_method: SteelMethod | None = Field(
        None,
        description="Where the steel's resistance in fire comes from: the product's values (eta), EN 1992-4 "
        "Tables D.1 and D.2 (stress), the computed temperature in TR 082 Eq. (7.1) and (7.12) "
        "(temperature), or TR 082 Annex B (annex-b). Default: eta where the product has a "
        "value, else stress.",
    )
    element: Text = Field(
        STANDARD_ELEMENT,
        description="Name the element if TR 082 Eq. (7.1) excludes it: fine-thread, internal-thread, "
        "friction-welded, weaker-nut, coupled-rebar or welded-rebar.",
    )
    temperature_range: Text | None = Field(
        None,
        description="The service temperature range, as the product names it. Default: the product's weakest.",
    )
    drilling: Text | None = Field(
        None, description="The drilling method, as the product names it. Default: the product's weakest."
    )
    hole_condition: Text | None = Field(
        None,
        description="The state of the hole at installation, such as dry, wet or flooded. Default: the "
        "product's weakest.",
    )
    working_life: Annotated[float, WORKING_LIFE] | None = Field(
        None, description="The working life in years, such as 50 or 100. Default: the product's weakest."
    )
    hole_mm: Annotated[float, _HEAT["hole_mm"].accepts] | None = Field(
        None,
        description="Diameter d₀ of the drilled hole, which gives the thickness of the mortar layer. "
        "Default: the product's.",
    )
    exposed_mm: Annotated[float, _HEAT["exposed_mm"].accepts] | None = Field(
        None,
        description="Length of rod that stands out of the concrete, where the fire heats it. Default: 10·d.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_element(self.element)
        if self.steel not in (None, metal := self.metal):
            raise BadKey("steel", f' = "{self.steel}" must be "{metal}", as grade {self.grade} is')
        if self.hole_mm is not None and self.hole_mm < self.diameter_mm:
            raise BadKey("hole_mm", f" = {self.hole_mm:g} must be at least diameter_mm, {self.diameter_mm:g}")
        count = len(self.positions_mm)
        if len(set(self.slotted) & set(range(count))) < len(self.slotted):
            raise BadKey(
                "slotted", f" = {list(self.slotted)} must name fasteners from 0 to {count - 1}, each once"
            )
        if self.slot_direction and not self.slotted:
            raise BadKey("slotted", " is missing: slot_direction is for fasteners in slotted holes")
        if len(self.slot_direction) not in (0, 1, len(self.slotted)):
            raise BadKey("slot_direction", " must be one axis, or one for each entry of slotted")
        width_mm = self.hole_mm or self.diameter_mm
        for first, second in combinations(self.positions_mm, 2):
            if math.dist(first, second) <= width_mm:
                hint = "; lengths are in mm, not m" if 0 < math.dist(first, second) < 2 else ""
                pair = f"{_point(first)} and {_point(second)}"
                raise BadKey("positions_mm", f": {pair} must be more than {width_mm:g} mm apart{hint}")
        return self

    @property
    def metal(self) -> Metal:
        """The steel of the heat model."""
        grade = named_grade(self.grade) if self.grade else None
        return grade.metal if grade and not grade.own else self.steel or "carbon"

    @property
    def choices(self) -> dict[str, Any]:
        """The arguments of ``Product.choose``."""
        return {kind: getattr(self, kind) for kind in CHOICES}


class Edges(Strict):
    """Coordinates of the member's edges. An edge that is left out is far away."""

    x_min: Coordinate | None = Field(default=None, description="The x coordinate of the edge on the −x side.")
    x_max: Coordinate | None = Field(default=None, description="The x coordinate of the edge on the +x side.")
    y_min: Coordinate | None = Field(default=None, description="The y coordinate of the edge on the −y side.")
    y_max: Coordinate | None = Field(default=None, description="The y coordinate of the edge on the +y side.")


class EdgeDistances(Strict):
    """Distances from the member's edges to the axis of the nearest fastener."""

    x_min: _Distance | None = Field(
        default=None, description="Distance from the edge on the −x side to the nearest fastener."
    )
    x_max: _Distance | None = Field(
        default=None, description="Distance from the edge on the +x side to the nearest fastener."
    )
    y_min: _Distance | None = Field(
        default=None, description="Distance from the edge on the −y side to the nearest fastener."
    )
    y_max: _Distance | None = Field(
        default=None, description="Distance from the edge on the +y side to the nearest fastener."
    )


class MemberTable(Strict):
    """The concrete member. Its front face is where the fasteners enter."""

    concrete: ConcreteClass | None = Field(
        None, description='Strength class, from "C20/25" to "C50/60". A check needs it.'
    )
    thickness_mm: Size | None = Field(
        None,
        description="Thickness h of the member. A thinner member is hotter. Default: the product's least, "
        "else 2.5·h_ef.",
    )
    cracked: StrictBool = Field(
        True,
        description="Whether the concrete is cracked at ambient temperature. In fire it always counts as "
        "cracked.",
    )
    dense_reinforcement: StrictBool = Field(
        True,
        description="Close reinforcement weakens shallow fasteners, by ψ_re,N. Set false, for ψ_re,N = 1, "
        "if the bars are at least 150 mm apart, or 100 mm for bars up to Ø 10.",
    )
    splitting_reinforcement: StrictBool = Field(
        False,
        description="Reinforcement takes the splitting forces and holds cracks to 0.3 mm. In cracked "
        "concrete, splitting then needs no check.",
    )
    edge_reinforcement: StrictBool = Field(
        False,
        description="The edge has a bar and stirrups. In cracked concrete they raise the edge resistance by "
        "ψ_re,V = 1.4.",
    )
    edges_mm: Edges = Field(
        default_factory=Edges,
        description="The member's edges, as coordinates. An edge that is left out is far away.",
    )
    edge_distances_mm: EdgeDistances = Field(
        default_factory=EdgeDistances,
        description="The member's edges, as distances from the axis of the nearest fastener. Give each edge "
        "here or in edges_mm, not in both.",
    )
    exposed_edges: tuple[Edge, ...] = Field(
        (), description="The side faces that the fire reaches. Each must be given as an edge."
    )
    exposed_front: StrictBool = Field(
        True,
        description="The fire reaches the face where the fasteners enter. If false, that face is in air at "
        "20 °C, and another must be in the fire.",
    )
    exposed_back: StrictBool = Field(
        False, description="The fire reaches the back face, opposite the fasteners."
    )
    mesh: Text | None = Field(
        None,
        description="Your own gmsh mesh, as a path from this file. The check takes the edges, thickness and "
        "heated faces from it.",
    )

    @model_validator(mode="after")
    def _exposed_edges_exist(self) -> Self:
        for edge in self.exposed_edges:
            if edge not in self.edges and not getattr(self.edge_distances_mm, edge):
                raise BadKey("exposed_edges", f' has "{edge}", so edges_mm must give its coordinate')
        if not (self.exposed_front or self.exposed_back or self.exposed_edges):
            why = "set exposed_back = true or give exposed_edges. For no fire at all, set minutes = 0"
            raise BadKey("exposed_front", f" = false leaves no face in the fire: {why}")
        return self

    @property
    def edges(self) -> dict[str, float]:
        """The edges that are given, by name."""
        return {name: coordinate for name, coordinate in self.edges_mm if coordinate is not None}


_READINGS: dict[str, Any] = {
    point.name: (
        StrictBool if point.type is bool else point.type,
        Field(default=point.default, description=point.metadata["meaning"]),
    )
    for point in fields(OpenPoints)
}


class Readings(create_model("Readings", __base__=Strict, **_READINGS)):  # type: ignore[misc]
    """Where the standards can be read in two ways. Each default is, as a rule, the safe one."""


if TYPE_CHECKING:
    Thermal = Any
else:
    Thermal = create_model(
        "Thermal",
        __base__=Strict,
        __doc__="The heat model. The defaults are those of TR 082 Annex A.1.",
        **{name: option.key() for name, option in (_HEAT | declared(BondOptions)).items() if option.in_case},
    )


class Case(Document):
    """One fastening. Temperatures need only ``fastener`` and ``member``."""

    name: Text | None = Field(None, description="The title of the calculation. Default: the file's name.")
    product: Text | None = Field(
        None,
        description="The product file, as a path from this file, or a bundled name such as example. A check "
        "needs it.",
    )
    minutes: Annotated[tuple[Minutes, ...], BeforeValidator(listed)] = Field(
        DEFAULT_MINUTES,
        min_length=1,
        max_length=MAX_TIMES,
        description="The times of fire to check, such as 60 for R60. 0 is ambient temperature.",
    )
    fastener: FastenerTable = Field(description="The fasteners, all of one size.")
    member: MemberTable = Field(
        description="The concrete member. Its front face is where the fasteners enter."
    )
    plate: PlateTable = Field(
        default_factory=PlateTable, description="The fixture: a rigid plate, centred on the origin."
    )
    protection: Layers = Field(
        (), description="Boards or coats on every heated face. Give several from the concrete outward."
    )
    load: Annotated[tuple[Load, ...], BeforeValidator(listed, json_schema_input_type=Load | list[Load])] = (
        Field(
            (),
            max_length=MAX_LOADS,
            description="The design actions on the plate: one [load], or a [[load]] for each combination.",
        )
    )
    loads: Text | None = Field(
        None, description="A CSV file or workbook of further loads, as a path from this file."
    )
    load_table: LoadTable = Field(
        default_factory=LoadTable,
        description="How the table in loads is read. One whose headings are the keys of [[load]] needs none "
        "of this.",
    )
    factors: PartialFactors = Field(
        default_factory=PartialFactors,
        description="The partial factors of your National Annex. Each replaces the product's value and the "
        "recommended one.",
    )
    readings: Readings = Field(
        default_factory=Readings,
        description="Choices where the standards can be read in two ways. Change one only if your copy of "
        "the standard settles it.",
    )
    judgement: JudgementTable | None = Field(
        None,
        description="Routes of engineering judgement, for concrete modes that EN 1992-4 Annex D does not "
        "cover. None gives a pass or a rating.",
    )
    thermal: Thermal = Field(
        default_factory=Thermal,
        description="The fire and the heat model. The defaults are those of TR 082 Annex A.1.",
    )
    sensor: tuple[Sensor, ...] = Field(
        (),
        max_length=MAX_SENSORS,
        description="The thermocouples of a furnace test. Only the command compare reads them.",
    )
    _path: Path | None = PrivateAttr(None)
    _load_notes: tuple[Note, ...] = PrivateAttr(())

    @model_validator(mode="after")
    def _edges_as_coordinates(self) -> Self:
        """Distances become coordinates, so that everything else knows one kind of edge."""
        fastener, member = self.fastener, self.member
        edges, radius_mm = member.edges, (fastener.hole_mm or fastener.diameter_mm) / 2
        for edge, mm in member.edge_distances_mm:
            if mm is None:
                continue
            key, (axis, outward) = f"member.edge_distances_mm.{edge}", EDGES[edge]
            if edge in edges:
                raise BadKey(key, " must be left out, since edges_mm gives this edge too")
            if mm <= radius_mm:
                raise BadKey(key, f" = {mm:g} must be more than the hole's radius, {radius_mm:g} mm")
            edges[edge] = outward * (max(outward * point[axis] for point in fastener.positions_mm) + mm)
        if edges != member.edges:
            changes = {"edges_mm": Edges(**edges), "edge_distances_mm": EdgeDistances()}
            vars(self)["member"] = member.model_copy(update=changes)  # the model is frozen once it is built
        return self

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        fastener, layout = self.fastener, self.layout
        radius_mm = (fastener.hole_mm or fastener.diameter_mm) / 2
        for edge, distance_mm in layout.edge_distances_mm.items():
            if distance_mm <= radius_mm:
                raise BadKey(
                    f"member.edges_mm.{edge}",
                    f" = {layout.edges[edge]:g} must lie more than {radius_mm:g} mm beyond every fastener. "
                    "It is a coordinate in mm, not a distance, which edge_distances_mm takes",
                )
        sides_mm, d_mm = self.plate.size_mm or (math.inf, math.inf), fastener.diameter_mm
        for point in fastener.positions_mm:
            if any(2 * abs(mm) + d_mm > side for mm, side in zip(point, sides_mm, strict=True)):
                complaint = f" must cover the fastener at {_point(point)}: the plate is centred on the origin"
                raise BadKey("plate.size_mm", complaint)
        if self.member.thickness_mm and self.member.thickness_mm <= fastener.hef_mm:
            complaint = f" = {self.member.thickness_mm:g} must exceed fastener.hef_mm, {fastener.hef_mm:g}"
            raise BadKey("member.thickness_mm", complaint)
        names = Counter(load.name for load in self.load if load.name)
        if twice := next((name for name, count in names.items() if count > 1), None):
            raise BadKey("load.name", f" = {shown(twice)} must name one load only")
        return self

    @property
    def layout(self) -> FastenerLayout:
        return FastenerLayout(self.fastener.positions_mm, self.member.edges)

    @property
    def place(self) -> str:
        """The file, for messages."""
        return str(self._path or "case")

    @property
    def folder(self) -> Path:
        """Where the relative paths in this case start."""
        return self._path.parent if self._path else Path()

    @property
    def load_notes(self) -> tuple[Note, ...]:
        """How its table of loads was read."""
        return self._load_notes

    def with_table(self, table: TableLike | None = None) -> "Case":
        """The case with its table's rows among ``load``. The caller's ``table`` replaces all its loads."""
        if table is None:
            return self._adding(self.loads, self.folder) if self.loads else self
        case = self.model_copy(update={"load": ()})._adding(table, Path())
        if self.load or self.loads:
            case._load_notes += (Note("loads-replaced", "The table given replaces all the case's loads."),)
        return case

    def _adding(self, table: TableLike, folder: Path) -> "Case":
        with within(self.place):
            from bondfire.inputs.parts.load_table import read_loads

            rows, notes = read_loads(table, self.load_table, folder, self.load)
        case = self.model_copy(update={"load": (*self.load, *rows), "loads": None})
        case._load_notes = notes
        return case

    def fire_keys(self, given: HeatOptions) -> dict[str, Any]:
        """The case's fire and its columns. The caller's columns replace those, and the caller's fire both."""
        if given.fire:
            return {"fire": None, "fire_column": None}
        return {"fire": self.thermal.fire, "fire_column": given.fire_column or self.thermal.fire_column}

    def heat_options(self, given: HeatOptions | None = None) -> HeatOptions:
        """What the case says about the heat model, with its files read. ``given`` are the caller's."""
        fastener, member = self.fastener, self.member
        rod = {"steel": fastener.metal, "hole_mm": fastener.hole_mm, "exposed_mm": fastener.exposed_mm}
        concrete = {"thickness_mm": member.thickness_mm, "mesh": member.mesh}
        thermal = {name: value for name, value in self.thermal if name in _HEAT}
        if self.protection and not (given and given.protection):
            thermal["protection"] = self.protection
        return HeatOptions.parse(
            thermal | self.fire_keys(given or HeatOptions()) | rod | concrete, self.folder
        )

    def with_margin(self, given: BondOptions) -> BondOptions:
        """The caller's options, with the case's margin if they have none."""
        return replace(given, margin_k=self.thermal.margin_k) if given.margin_k is None else given

    def with_depth(self, hef_mm: float) -> "Case":
        """The same case at another embedment depth."""
        data = self.to_dict()
        case = validate(Case, {**data, "fastener": {**data["fastener"], "hef_mm": hef_mm}}, self.place)
        case._path, case._load_notes = self._path, self._load_notes
        return case


CaseLike = StrPath | Case | Mapping[str, Any]


def load_case(case: CaseLike, *, loads: TableLike | None = None) -> Case:
    """A case from its file, or from the file's content as a dictionary. ``loads`` replaces its loads."""
    if isinstance(case, Mapping) and (is_data(own := case.get("loads")) or isinstance(own, os.PathLike)):
        rest = validate(Case, {**case, "loads": None}, "case")
        return rest._adding(cast(TableLike, own), Path()) if loads is None else rest.with_table(loads)
    return _as_written(case).with_table(loads)


def is_rebar_case(content: object) -> bool:
    """Whether a file's content or a model is a rebar joint's, even if its ``kind`` is missing or misspelt."""
    if not isinstance(content, Mapping):
        return isinstance(content, Document) and hasattr(content, "bar")
    kind = str(content.get("kind")).strip().lower()
    return kind in ("lap", "anchorage") or ("bar" in content and not {"fastener", "bond"} & set(content))


def _refuse_rebar(content: object, place: object) -> None:
    if is_rebar_case(content):
        text = (
            "is a rebar joint, which only `check`, `rebar cover` and `project` take. This needs a [fastener]"
        )
        raise InputError(f"{place}: {text}", place=place, field="kind")


def _as_written(case: CaseLike) -> Case:
    _refuse_rebar(case, "case")
    if isinstance(case, Case):
        return case
    if isinstance(case, Mapping):
        return validate(Case, dict(case), "case")
    if not isinstance(case, str | os.PathLike):
        raise InputError(f"case = {shown(case)} must be the path of a case file")
    return case_at(read_toml(case), case)


def case_at(data: dict[str, Any], path: StrPath) -> Case:
    """The case with this content, as if it stood in the file ``path``. Its table of loads is not read yet."""
    _refuse_rebar(data, path)
    if "fastener" not in data and ("bond" in data or "kind" in data):
        raise InputError(f"{path}: is a product file, where a case file is needed")
    if "diameter_mm" in data and not {"fastener", "member", "load"} & set(data):
        raise InputError(f"{path}: is a study file, which `bondfire table` takes. This needs a case file")
    loaded = validate(Case, data, path)
    loaded._path = Path(path)
    return loaded


def _point(point: tuple[float, float]) -> str:
    return f"[{point[0]:g}, {point[1]:g}]"
