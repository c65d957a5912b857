"""The case file of a rebar joint: one lap or one anchorage, its members, its loads and its fire."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self, cast

from pydantic import BeforeValidator, Field, PrivateAttr, StrictBool, model_validator

from bondfire.confinement import may_read
from bondfire.errors import InputError, within
from bondfire.files import StrPath
from bondfire.inputs import case as fastening
from bondfire.inputs.case import MAX_TIMES, Case, CaseLike, is_rebar_case
from bondfire.inputs.documents import Document, Strict, read_toml, validate
from bondfire.inputs.fields import BadKey, ConcreteClass, Diameter, Text, Within, listed
from bondfire.inputs.option import declared
from bondfire.inputs.parts.load_table import read_loads
from bondfire.inputs.parts.loads import MAX_LOADS, POINT, Load, LoadTable
from bondfire.inputs.parts.protection import Layers
from bondfire.inputs.products.rebar import Drilling
from bondfire.inputs.rebar import BAR_FORCE, COVER, LENGTH, BarPlace, Joint, JointSize, RebarOptions, SlabSize
from bondfire.inputs.tables.sources import TableLike
from bondfire.inputs.values import DEFAULT_MINUTES, shown
from bondfire.notes import Note, without
from resistance.rebar.lengths import cast_in_spacing_mm
from resistance.rebar.steel import Bar
from thermal.materials import Conductivity
from thermal.problem import Accuracy

_OPTIONS = declared(RebarOptions) | declared(BarPlace) | declared(SlabSize) | declared(JointSize)
_LIMITS = {name: option.accepts for name, option in _OPTIONS.items()}
_Spacing = Annotated[float, Within(10, 5000, "mm")]


class _Count(Within):
    def check(self, value: Any) -> int:
        if (number := super().check(value)) % 1:
            raise ValueError("must be a whole number")
        return int(number)


class BarTable(Strict):
    """The post-installed bars: straight, of one size, and in one row."""

    diameter_mm: Diameter = Field(description="The bar's diameter Ø.")
    length_mm: Annotated[float, LENGTH] = Field(
        description="The lap length l₀, or the length that is bonded into the wall."
    )
    cover_mm: Annotated[float, COVER] = Field(
        description="The concrete cover to the slab's heated face, or to the soffit and sides of the new "
        "beam."
    )
    count: Annotated[int, _Count(1, 10_000)] = Field(
        1,
        description="The number of bars in the joint. In a beam, each counts as the corner bar, which is "
        "the hottest.",
    )
    spacing_mm: _Spacing | None = Field(
        None,
        description="The distance between the bars' axes. A lap of several bars needs it. Default: in a "
        "beam, even between the corners.",
    )
    projection_mm: Annotated[float, Within(10, 20_000, "mm")] | None = Field(
        None,
        description="The bar's length in the new concrete. It enters only a project's quantities. Default: "
        "length_mm.",
    )
    fyk_mpa: Annotated[float, _LIMITS["fyk_mpa"]] | None = Field(
        None, description="The bar's yield strength f_yk. Default: 500."
    )
    steel: Bar | None = Field(
        None,
        description="The curve k_s(θ) by which the steel weakens. low-strain is for a strain below 2 %. "
        "Default: the lower of cold-worked and hot-rolled.",
    )
    bond: Literal["good", "poor"] | None = Field(
        None, description="The bond conditions of EN 1992-1-1. Default: good."
    )
    alpha_235: Annotated[float, _LIMITS["alpha_235"]] | None = Field(
        None,
        description="The product α₂·α₃·α₅ of EN 1992-1-1. It shortens the length only for tension at "
        "ambient temperature. Default: 1.",
    )
    drilling: Drilling | None = Field(
        None, description="The drilling method, which decides the least cover. Default: hammer."
    )
    drilling_aid: StrictBool = Field(
        False, description="A drilling aid guides the drill, which lowers the least cover."
    )


class DrilledMemberTable(Strict):
    """The existing member: the slab of a lap, or the wall of an anchorage. Fire reaches one face."""

    concrete: ConcreteClass = Field(description='The strength class, such as "C25/30".')
    thickness_mm: Annotated[float, _LIMITS["thickness_mm"]] = Field(
        description="The thickness of the slab or wall. A thinner member is hotter."
    )
    edge_cover_mm: Annotated[float, _LIMITS["wall_cover_mm"]] | None = Field(
        None, description="The cover from the outer bar to the nearest edge, which must not be in the fire."
    )


class LappedBarsTable(Strict):
    """The existing bars of a lap."""

    lapped_percent: Annotated[float, _LIMITS["lapped_percent"]] | None = Field(
        default=None,
        description="The share of the bars that are lapped in one section, which gives α₆. Default: 100.",
    )
    clear_distance_mm: Annotated[float, _LIMITS["clear_distance_mm"]] | None = Field(
        default=None,
        description="The clear distance between the new bar and the existing one. What exceeds 4·Ø "
        "lengthens the lap. Default: at most 4·Ø.",
    )
    end_cover_mm: Annotated[float, COVER] | None = Field(
        default=None,
        description="c₁, the cover at the end of the existing bar, which deepens the hole. Default: the "
        "bar's cover.",
    )


class BeamTable(Strict):
    """The new beam of an anchorage, with fire on its soffit and sides."""

    width_mm: Annotated[float, _LIMITS["beam_width_mm"]] = Field(description="The width of the new beam.")
    height_mm: Annotated[float, _LIMITS["beam_height_mm"]] = Field(description="The height of the new beam.")


class BarLoad(Strict):
    """A design force."""

    name: Text | None = Field(
        default=None, description="What results call this load. Default: load 1, load 2 and so on."
    )
    situation: Literal["ambient", "fire"] | None = Field(
        None, description="The design situation in which this load acts. Default: every time in minutes."
    )
    n_kn: Annotated[float, BAR_FORCE] = Field(
        description="The design force in one bar, not in the whole joint. Tension is positive."
    )


class BarFactors(Strict):
    """National Annex values. γ_c stays 1.5, because every tabulated bond strength holds it."""

    gamma_s: Annotated[float, _LIMITS["gamma_s"]] | None = Field(
        default=None, description="γ_s, the partial factor for steel at ambient temperature. Default: 1.15."
    )
    gamma_m_fi: Annotated[float, _LIMITS["gamma_m_fi"]] | None = Field(
        default=None, description="γ_M,fi, the partial factor for materials in fire. Default: 1."
    )


class BarReadings(Strict):
    """What your ETA says, where the product file is silent or can be read in two ways."""

    compression_assessed: StrictBool | None = Field(
        default=None,
        description="Your ETA allows bars in compression. False leaves compression not verified with any "
        "product. Default: as the product file says.",
    )
    min_spacing_mm: _Spacing | None = Field(
        default=None,
        description="Your ETA's least spacing between axes. It must be at least Ø + max(Ø, 20 mm). Default: "
        "max(5·Ø, 50 mm).",
    )


class JointThermal(Strict):
    """The heat model. The defaults are those of the CSTB report."""

    conductivity: Conductivity | None = Field(
        default=None,
        description="The concrete's thermal conductivity: the curve of EN 1992-1-2:2023, or the lower or "
        "upper limit of 2004. Default: 2023.",
    )
    accuracy: Accuracy | None = Field(
        default=None,
        description="How fine the mesh and the time steps are. With fine, an anchorage takes much longer.",
    )


class RebarCase(Document):
    """One joint of post-installed rebar in the ISO 834 fire."""

    kind: Joint = Field(
        description="The joint: a lap between two slabs, or the anchorage of a new beam in a wall."
    )
    name: Text | None = Field(None, description="The title of the calculation. Default: the file's name.")
    product: Text | None = Field(
        None,
        description="The rebar product's file, as a path from this file, or a bundled name such as "
        "eta-22-0892. A check needs it.",
    )
    minutes: Annotated[tuple[Annotated[float, Within(0, 240, "min")], ...], BeforeValidator(listed)] = Field(
        DEFAULT_MINUTES,
        min_length=1,
        max_length=MAX_TIMES,
        description="The times of fire to check, such as 60 for R60. 0 is ambient temperature.",
    )
    bar: BarTable = Field(description="The post-installed bars: straight, of one size, and in one row.")
    member: DrilledMemberTable = Field(
        description="The existing member: the slab of a lap, or the wall of an anchorage. Fire reaches one "
        "face."
    )
    lap: LappedBarsTable = Field(
        default_factory=LappedBarsTable, description="The existing bars. Only for a lap."
    )
    beam: BeamTable | None = Field(
        default=None, description="The new beam, with fire on its soffit and sides. Only for an anchorage."
    )
    protection: Layers = Field(
        (), description="Boards or coats on every heated face. Give several from the concrete outward."
    )
    load: Annotated[
        tuple[BarLoad, ...], BeforeValidator(listed, json_schema_input_type=BarLoad | list[BarLoad])
    ] = Field(
        (),
        max_length=MAX_LOADS,
        description="The design forces: one [load], or a [[load]] for each combination.",
    )
    loads: Text | None = Field(
        None,
        description="A CSV file or workbook of further loads, as a path from this file. Any action but n_kn "
        "is refused.",
    )
    load_table: LoadTable = Field(
        default_factory=LoadTable,
        description="How the table in loads is read. One whose headings are the keys of [[load]] needs none "
        "of this.",
    )
    factors: BarFactors = Field(
        default_factory=BarFactors,
        description="The partial factors of your National Annex. γ_c stays 1.5, because every tabulated "
        "bond strength includes it.",
    )
    readings: BarReadings = Field(
        default_factory=BarReadings,
        description="What your ETA says, where the product file is silent or can be read in two ways.",
    )
    thermal: JointThermal = Field(
        default_factory=JointThermal, description="The heat model. The defaults are those of the CSTB report."
    )
    _path: Path | None = PrivateAttr(None)
    _load_notes: tuple[Note, ...] = PrivateAttr(())

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        bar = self.bar
        other = "beam" if self.kind == "lap" else "lap"
        if unused := {"alpha_sus", *POINT} & self.load_table.model_fields_set:
            raise BadKey(f"load_table.{min(unused)}", " must be left out: a bar takes only its axial force")
        if other in self.model_fields_set:
            raise BadKey(other, f' must be left out: it is no table of kind = "{self.kind}"')
        if self.kind == "anchorage":
            self._check_anchorage()
        elif bar.count > 1 and bar.spacing_mm is None:
            raise BadKey("bar.spacing_mm", f" is missing: add it, since there are {bar.count} bars")
        if bar.spacing_mm and bar.spacing_mm <= bar.diameter_mm:
            raise BadKey("bar.spacing_mm", f" = {bar.spacing_mm:g} must be more than Ø: it is between axes")
        least_mm, own_mm = cast_in_spacing_mm(diameter_mm=bar.diameter_mm), self.readings.min_spacing_mm
        if own_mm and own_mm < least_mm:
            limit = f"at least {least_mm:g} mm between axes, as for cast-in bars (EN 1992-1-1, 8.2)"
            raise BadKey("readings.min_spacing_mm", f" = {own_mm:g} must be {limit}")
        names = self.load_names
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise BadKey("load.name", f" = {shown(twice)} must name one load only")
        return self

    def _check_anchorage(self) -> None:
        bar, thickness_mm = self.bar, self.member.thickness_mm
        if self.beam is None:
            raise BadKey("beam", " is missing: add the table, with width_mm and height_mm")
        if thickness_mm < 100 or thickness_mm <= bar.length_mm:
            limit = f"at least 100 mm, and more than bar.length_mm, {bar.length_mm:g}"
            raise BadKey("member.thickness_mm", f" = {thickness_mm:g} must be {limit}")
        if bar.count > 1 and self.most_cover_mm < bar.cover_mm <= self.beam.height_mm - bar.diameter_mm:
            row = f"{bar.count} bars of Ø{bar.diameter_mm:g}"
            row += f", {bar.spacing_mm:g} mm apart," if bar.spacing_mm else ""
            limit = f"wide enough for {row} with a cover of {bar.cover_mm:g} mm at both sides"
            raise BadKey("beam.width_mm", f" = {self.beam.width_mm:g} must be {limit}")

    @property
    def most_cover_mm(self) -> float:
        """The greatest cover with which the bars still lie in the slab or the beam."""
        bar = self.bar
        if self.beam is None:
            return min(COVER.high, self.member.thickness_mm - 2 * bar.diameter_mm)
        row_mm = bar.diameter_mm + (bar.count - 1) * (bar.spacing_mm or bar.diameter_mm + 1)
        return min(COVER.high, (self.beam.width_mm - row_mm) / 2, self.beam.height_mm - bar.diameter_mm)

    @property
    def spacing_mm(self) -> float | None:
        """Between the bars' axes, or None for a bar that stands alone."""
        bar = self.bar
        if bar.spacing_mm or self.beam is None or bar.count == 1:
            return bar.spacing_mm
        return (self.beam.width_mm - 2 * bar.cover_mm - bar.diameter_mm) / (bar.count - 1)

    @property
    def load_names(self) -> list[str]:
        return [load.name or f"load {number}" for number, load in enumerate(self.load, 1)]

    @property
    def notes(self) -> tuple[Note, ...]:
        """What was done to the rows of a table of loads."""
        return self._load_notes

    @property
    def place(self) -> str:
        """The file, for messages."""
        return str(self._path or "case")

    @property
    def folder(self) -> Path:
        """Where the relative paths in this case start."""
        return self._path.parent if self._path else Path()

    @property
    def title(self) -> str:
        return self.name or (self._path.stem if self._path else self.kind.capitalize())

    def with_bar(self, **keys: float) -> "RebarCase":
        """The same case with other values in ``[bar]``, such as ``cover_mm``."""
        data = self.to_dict()
        return self._from(data | {"bar": data["bar"] | keys})

    def with_table(self, table: TableLike | None = None) -> "RebarCase":
        """The case with its table's rows among ``load``. The caller's ``table`` replaces all its loads."""
        source = self.loads if table is None else table
        if source is None:
            return self
        own, folder = (self.load, self.folder) if table is None else ((), Path())
        named = [Load.model_validate({"name": name, "n_kn": 1}) for name in self.load_names[: len(own)]]
        with within(self.place):
            rows, notes = read_loads(source, self.load_table, folder, named)
            added = [_axial(row).to_dict() for row in rows]
        case = self._from(self.to_dict() | {"load": [*(one.to_dict() for one in own), *added], "loads": None})
        case._load_notes = without(notes, "load-absent")
        if table is not None and (self.load or self.loads):
            case._load_notes += (Note("loads-replaced", "The table given replaces all the case's loads."),)
        return case

    def _from(self, data: Mapping[str, Any]) -> "RebarCase":
        case = validate(RebarCase, data, self.place)
        case._path, case._load_notes = self._path, self._load_notes
        return case


def _axial(row: Load) -> BarLoad:
    """A table's row, which must hold nothing that a bar does not take."""
    place = f"the load {shown(row.name)}"
    for key, value in row.actions.items():
        if value and key != "n_kn":
            raise InputError(f"{place}: {key} = {value:g} must be 0: a rebar case takes only the axial force")
    return validate(BarLoad, {"name": row.name, "situation": row.situation, "n_kn": row.n_kn}, place)


RebarCaseLike = StrPath | RebarCase | Mapping[str, Any]


def load_case(case: CaseLike | RebarCase, *, loads: TableLike | None = None) -> Case | RebarCase:
    """A case from its file, or from the file's content as a dictionary. ``loads`` replaces its loads.

    With ``kind = "lap"`` or ``"anchorage"`` it is a rebar joint, and otherwise a fastening.
    """
    if isinstance(case, str | os.PathLike):
        may_read(case)
    # Only a true file can be read a second time.
    is_file = isinstance(case, str | os.PathLike) and os.path.isfile(case)  # noqa: PTH113
    if isinstance(case, RebarCase) or is_rebar_case(read_toml(cast(StrPath, case)) if is_file else case):
        return load_rebar_case(case, loads=loads)
    return fastening.load_case(case, loads=loads)


def load_rebar_case(case: object, *, loads: TableLike | None = None) -> RebarCase:
    """A joint from its file, or from the file's content as a dictionary. ``loads`` replaces its loads."""
    if isinstance(case, RebarCase):
        return case.with_table(loads)
    path = Path(case) if isinstance(case, str | os.PathLike) else None
    data = read_toml(path) if path else case
    if not (isinstance(data, Mapping) and is_rebar_case(data)):
        raise InputError(f'{path or "case"}: is no rebar case, which has kind = "lap" or "anchorage"')
    loaded = validate(RebarCase, dict(data), path or "case")
    loaded._path = path
    return loaded.with_table(loads)
