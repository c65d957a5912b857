"""The case file: one fastening, its member, its loads and its fire."""

import math
import os
from collections import Counter
from collections.abc import Mapping
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Self, cast

from pydantic import BeforeValidator, Field, PrivateAttr, StrictBool, create_model, model_validator

from bondfire.errors import InputError, within
from bondfire.files import StrPath
from bondfire.inputs.case.fastener import FastenerTable, point_text
from bondfire.inputs.case.member import EdgeDistances, Edges, MemberTable
from bondfire.inputs.documents import Document, Strict, read_toml, validate
from bondfire.inputs.fields import (
    BadKey,
    Minutes,
    Text,
    listed,
)
from bondfire.inputs.option import declared
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.inputs.parts.factors import PartialFactors
from bondfire.inputs.parts.judgement import JudgementTable
from bondfire.inputs.parts.loads import MAX_LOADS, Load, LoadTable
from bondfire.inputs.parts.plate import PlateTable
from bondfire.inputs.parts.protection import Layers
from bondfire.inputs.parts.sensors import MAX_SENSORS, Sensor
from bondfire.inputs.tables.sources import TableLike, is_data
from bondfire.inputs.values import DEFAULT_MINUTES, shown
from bondfire.notes import Note
from resistance.en1992_4.layout import EDGES, FastenerLayout
from resistance.modes.readings import OpenPoints

MAX_TIMES = 50
_HEAT = declared(HeatOptions)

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
                complaint = (
                    f" must cover the fastener at {point_text(point)}: the plate is centred on the origin"
                )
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
