"""The case file: one fastening, its member, its loads and its fire."""

import math
import os
from collections.abc import Mapping
from dataclasses import fields, replace
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PrivateAttr, StrictBool, create_model, model_validator

from bondfire.errors import InputError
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
from bondfire.inputs.products.bond import CHOICES
from bondfire.inputs.values import DEFAULT_MINUTES, shown
from resistance.en1992_4.layout import FastenerLayout
from resistance.grades import Metal, named_grade
from resistance.modes.readings import OpenPoints
from resistance.tr082.elements import STANDARD_ELEMENT, check_element

MAX_FASTENERS = 64
MAX_LOADS = 200
MAX_TIMES = 50
_HEAT = declared(HeatOptions)

Edge = Literal["x_min", "x_max", "y_min", "y_max"]
SteelMethod = Literal["eta", "temperature", "annex-b", "stress"]
_Coordinate = Annotated[float, Within(-100_000, 100_000, "mm")]
_Size = Annotated[float, Within(20, 20_000, "mm")]
_Force = Annotated[float, Within(-20_000, 20_000, "kN")]
_Moment = Annotated[float, Within(-20_000, 20_000, "kNm")]
_Gamma = Annotated[float, Within(1, 5)]


def _grade_name(name: Any) -> str:
    """A name that no standard has is left for the product to define."""
    if isinstance(name, bool) or not isinstance(name, str | int | float):
        raise ValueError('must be the name of a grade, such as "8.8"')
    return named_grade(name).name


class FastenerTable(Strict):
    """The fasteners, all of one size."""

    diameter_mm: Diameter
    hef_mm: Annotated[float, Within(20, 2000, "mm")] = Field(description="Effective embedment depth.")
    grade: Annotated[Text, BeforeValidator(_grade_name, json_schema_input_type=str | float)] | None = Field(
        None, description='Such as "8.8", "A4-70", "B500B" for a reinforcing bar, or the product\'s own.'
    )
    positions_mm: tuple[tuple[_Coordinate, _Coordinate], ...] = Field(
        ((0.0, 0.0),), min_length=1, max_length=MAX_FASTENERS, description="Pairs [x, y]."
    )
    steel: Metal | None = Field(None, description="Default: that of the grade, or else carbon.")
    steel_method: SteelMethod | None = Field(
        None, description="Steel failure in fire. Default: eta if the product has values, or else stress."
    )
    element: Text = Field(STANDARD_ELEMENT, description="Names steel that TR 082 Eq. (7.1) does not cover.")
    temperature_range: Text | None = Field(None, description="The product's service temperature range.")
    drilling: Text | None = Field(None, description="The drilling method. Default: the product's weakest.")
    hole_condition: Text | None = Field(None, description="Such as dry or flooded. Default: the weakest.")
    working_life: Annotated[float, WORKING_LIFE] | None = Field(
        None, description="Years. Default: the weakest."
    )
    hole_mm: Annotated[float, _HEAT["hole_mm"].accepts] | None = Field(None, description="Drilled diameter.")
    exposed_mm: Annotated[float, _HEAT["exposed_mm"].accepts] | None = Field(
        None, description="Length of rod outside the concrete. Default 10·d."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_element(self.element)
        if self.steel not in (None, metal := self.metal):
            raise BadKey("steel", f' = "{self.steel}" must be "{metal}", as grade {self.grade} is')
        if self.hole_mm is not None and self.hole_mm < self.diameter_mm:
            raise BadKey("hole_mm", f" = {self.hole_mm:g} must be at least diameter_mm, {self.diameter_mm:g}")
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

    x_min: _Coordinate | None = None
    x_max: _Coordinate | None = None
    y_min: _Coordinate | None = None
    y_max: _Coordinate | None = None


class MemberTable(Strict):
    """The concrete member. Its front face, where the fasteners enter, is always in the fire."""

    concrete: ConcreteClass | None = Field(None, description='Strength class, such as "C25/30".')
    thickness_mm: _Size | None = Field(None, description="Default: the product's least, or else 2.5·h_ef.")
    cracked: StrictBool = Field(True, description="At ambient temperature. In fire, concrete is cracked.")
    dense_reinforcement: StrictBool = Field(
        True, description="False if bars are 150 mm apart, or 100 mm up to Ø 10. Then ψ_re,N = 1."
    )
    splitting_reinforcement: StrictBool = Field(
        False, description="Bars take the splitting forces and hold cracks to 0.3 mm."
    )
    edge_reinforcement: StrictBool = Field(False, description="Edge bars and stirrups give ψ_re,V = 1.4.")
    edges_mm: Edges = Field(default_factory=Edges)
    exposed_edges: tuple[Edge, ...] = Field((), description="Side faces in the fire.")
    exposed_back: StrictBool = Field(False, description="The back face is in the fire.")
    mesh: Text | None = Field(None, description="A gmsh file of your own, as a path from this file.")

    @model_validator(mode="after")
    def _exposed_edges_exist(self) -> Self:
        for edge in self.exposed_edges:
            if edge not in self.edges:
                raise BadKey("exposed_edges", f' has "{edge}", so edges_mm must give its coordinate')
        return self

    @property
    def edges(self) -> dict[str, float]:
        """The edges that are given, by name."""
        return {name: coordinate for name, coordinate in self.edges_mm if coordinate is not None}


class PlateTable(Strict):
    """The rigid fixture, centred on the origin."""

    size_mm: tuple[_Size, _Size] | None = Field(default=None, description="Its sides, [x, y].")
    thickness_mm: Annotated[float, Within(1, 200, "mm")] | None = Field(
        default=None, description="Puts a steel plate in the heat model. Without it the fasteners are bare."
    )
    lever_arm_mm: Annotated[float, Within(1, 2000, "mm")] | None = Field(
        default=None, description="l_a of EN 1992-4, where the plate stands off the concrete."
    )
    restrained: StrictBool = Field(
        default=False, description="With a lever arm: the plate cannot rotate, α_M = 2."
    )
    grouted: StrictBool = Field(default=False, description="With a lever arm: the plate bears on grout.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.thickness_mm and not self.size_mm:
            raise BadKey("size_mm", " is missing: a plate with a thickness needs its sides, [x, y]")
        if self.thickness_mm and self.lever_arm_mm:
            raise BadKey("thickness_mm", " must be left out: a plate that stands off shields no concrete")
        for key in ("restrained", "grouted"):
            if getattr(self, key) and not self.lever_arm_mm:
                raise BadKey("lever_arm_mm", f" is missing: {key} = true is for a plate that stands off")
        return self


class Load(Strict):
    """Design actions at the origin. Those left out are zero."""

    name: Text | None = None
    situation: Literal["ambient", "fire", "C1", "C2"] | None = Field(
        None, description="Default: every time in minutes. C1 and C2 are seismic, for bonded screws."
    )
    n_kn: _Force = Field(0.0, description="Tension is positive.")
    vx_kn: _Force = 0.0
    vy_kn: _Force = 0.0
    mx_knm: _Moment = Field(0.0, description="Pulls at +y.")
    my_knm: _Moment = Field(0.0, description="Pulls at −x.")
    t_knm: _Moment = Field(0.0, description="Turns x towards y.")
    alpha_sus: Annotated[float, Within(0, 1)] | None = Field(None, description="Sustained share. Default 1.")
    alpha_eq: Annotated[float, Within(0.1, 1)] | None = Field(
        None, description="Seismic reduction of pull-out, from EN 1992-4 Annex C."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not any(abs(value) >= 1e-6 for value in self.actions.values()):
            raise ValueError(f"must have an action that is not zero: {', '.join(self.actions)}")
        if self.alpha_eq and self.situation not in ("C1", "C2"):
            raise BadKey("alpha_eq", ' must be left out, unless situation is "C1" or "C2"')
        return self

    @property
    def actions(self) -> dict[str, float]:
        return {key: getattr(self, key) for key in ("n_kn", "vx_kn", "vy_kn", "mx_knm", "my_knm", "t_knm")}


class PartialFactors(Strict):
    """National Annex values. Each replaces the product's value and the recommended one."""

    gamma_c: _Gamma | None = Field(default=None, description="Default 1.5.")
    gamma_inst: _Gamma | None = Field(default=None, description="Default: the product's, or else 1.")
    gamma_ms_tension: _Gamma | None = Field(default=None, description="Default: the product's, or by grade.")
    gamma_ms_shear: _Gamma | None = Field(default=None, description="Default: the product's, or by grade.")
    gamma_m_fi: _Gamma | None = Field(default=None, description="Default 1.")


_READINGS: dict[str, Any] = {
    point.name: (
        StrictBool if point.type is bool else point.type,
        Field(default=point.default, description=point.metadata["meaning"]),
    )
    for point in fields(OpenPoints)
}


class Readings(create_model("Readings", __base__=Strict, **_READINGS)):  # type: ignore[misc]
    """Where the standards can be read in two ways. Each default is the safe one."""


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

    name: Text | None = Field(None, description="Title of the calculation.")
    product: Text | None = Field(None, description="A path from this file, or a bundled product's name.")
    minutes: Annotated[tuple[Minutes, ...], BeforeValidator(listed)] = Field(
        DEFAULT_MINUTES, min_length=1, max_length=MAX_TIMES, description="0 is ambient temperature."
    )
    fastener: FastenerTable
    member: MemberTable
    plate: PlateTable = Field(default_factory=PlateTable)
    load: Annotated[tuple[Load, ...], BeforeValidator(listed, json_schema_input_type=Load | list[Load])] = (
        Field((), max_length=MAX_LOADS, description="One [load], or several [[load]].")
    )
    factors: PartialFactors = Field(default_factory=PartialFactors)
    readings: Readings = Field(default_factory=Readings)
    thermal: Thermal = Field(default_factory=Thermal)
    _path: Path | None = PrivateAttr(None)

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        fastener, layout = self.fastener, self.layout
        radius_mm = (fastener.hole_mm or fastener.diameter_mm) / 2
        for edge, distance_mm in layout.edge_distances_mm.items():
            if distance_mm <= radius_mm:
                raise BadKey(
                    f"member.edges_mm.{edge}",
                    f" = {layout.edges[edge]:g} must lie more than {radius_mm:g} mm beyond every fastener. "
                    "It is a coordinate in mm, not a distance",
                )
        sides_mm, d_mm = self.plate.size_mm or (math.inf, math.inf), fastener.diameter_mm
        for point in fastener.positions_mm:
            if any(2 * abs(mm) + d_mm > side for mm, side in zip(point, sides_mm, strict=True)):
                complaint = f" must cover the fastener at {_point(point)}: the plate is centred on the origin"
                raise BadKey("plate.size_mm", complaint)
        if self.member.thickness_mm and self.member.thickness_mm <= fastener.hef_mm:
            complaint = f" = {self.member.thickness_mm:g} must exceed fastener.hef_mm, {fastener.hef_mm:g}"
            raise BadKey("member.thickness_mm", complaint)
        names = [load.name for load in self.load if load.name]
        if twice := next((name for name in names if names.count(name) > 1), None):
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
        case._path = self._path
        return case


CaseLike = StrPath | Case | Mapping[str, Any]


def load_case(case: CaseLike) -> Case:
    """A case from its file, or from the file's content as a dictionary."""
    if isinstance(case, Case):
        return case
    if isinstance(case, Mapping):
        return validate(Case, dict(case), "case")
    if not isinstance(case, str | os.PathLike):
        raise InputError(f"case = {shown(case)} must be the path of a case file")
    data = read_toml(case)
    if "fastener" not in data and ("bond" in data or "kind" in data):
        raise InputError(f"{case}: is a product file, where a case file is needed")
    loaded = validate(Case, data, case)
    loaded._path = Path(case)
    return loaded


def _point(point: tuple[float, float]) -> str:
    return f"[{point[0]:g}, {point[1]:g}]"
