"""The options of the heat model, of the bond and of the steel. A new one is declared here alone."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Any, Final, Literal, Self, get_args

from pydantic import BeforeValidator, Field

from bondfire.errors import InputError, refusal
from bondfire.inputs.fields import WORKING_LIFE, Text, Within
from bondfire.inputs.fires import NAMED_FIRES, fire_for, is_record, spelling
from bondfire.inputs.option import Option, Options
from bondfire.inputs.parts.protection import Layers, Protection, protection_for
from bondfire.inputs.products.bond import CHOICES
from bondfire.inputs.tables.sources import (
    TableSource,
    column_keyword,
    is_data,
    needs_table,
    parse_columns,
    source_of,
)
from bondfire.inputs.values import parse_number, parse_path, shown
from meshes.fastener import MAX_LENGTH_MM
from resistance.grades import Grade, named_grade
from resistance.tr082.bond import DEFAULT_SEGMENT_MM, MIN_SEGMENT_MM
from thermal.fires import Fire, Iso834, with_convection
from thermal.materials import EMISSIVITY, Concrete, Material, TabulatedMaterial
from thermal.problem import Solver

# The ranges of W/mK and kg/m³ in a table's first row. They only tell one material from another.
_STONE, _METAL = ((0.005, 10), (25, 6000)), ((5, 500), (2000, 25_000))
# The options that may be tables, each with the option that chooses its columns.
TABLES = {name: column_keyword(name) for name in ("fire", "concrete_table", "steel_table", "mortar_table")}
AUTO: Final = "auto"
MAX_MARGIN_K = 100.0
MarginChoice = float | Literal["auto"]
_MARGINS = f"auto, or from 0 to {MAX_MARGIN_K:g} K: a margin may only weaken the bond"


def _stored_margin(value: Any) -> MarginChoice:
    if isinstance(value, str):
        if value.strip().lower() == AUTO:
            return AUTO
        value = value.strip().removesuffix("K")
    with suppress(InputError):
        if 0 <= (margin_k := parse_number(value, "margin")) <= MAX_MARGIN_K:
            return abs(margin_k)  # of −0
    raise ValueError(f"must be {_MARGINS}")


def _margin(value: Any, name: str, _: Path) -> MarginChoice:
    try:
        return _stored_margin(value)
    except ValueError:
        raise refusal(name, shown(value), _MARGINS) from None


def _material(table: Any, name: str, folder: Path) -> Material:
    place = name
    if not hasattr(table, "conductivity_w_mk"):
        from bondfire.inputs.tables.properties import read_material

        table, place = read_material(source_of(table, name, folder=folder)), f"{name} = {table}"
    if isinstance(table, TabulatedMaterial):
        (theta_c, conductivity, _, density), ranges = table.rows[0], _METAL if "steel" in name else _STONE
        for value, (low, high), unit in zip((conductivity, density), ranges, ("W/mK", "kg/m³"), strict=True):
            if not low <= value <= high:
                raise InputError(
                    f"{place}: {value:g} {unit} at {theta_c:g} °C must be from {low:g} to {high:g} for "
                    f"{name.removesuffix('_table')}. Is it the table of another material?",
                    field=name,
                )
    material: Material = table
    return material


def _path(path: Any, name: str, folder: Path) -> Path:
    return folder / parse_path(path, name)


def _table(of: str) -> Option:
    help = f"A table of your own thermal properties of {of}, against temperature."
    return Option(f"--{of}-table", help, _material, metavar="FILE")


def _columns(flag: str, help: str, **more: Any) -> Option:
    return Option(flag, help, lambda choice, name, _: parse_columns(choice, name), metavar="NAMES", **more)


def _table_columns(of: str) -> Option:
    return _columns(
        f"--{of}-column", f"Your headings in --{of}-table, if they are not recognised, as in temperature_c=T."
    )


def _length(flag: str, help: str, low_mm: float, **more: Any) -> Option:
    return Option(flag, help, Within(low_mm, MAX_LENGTH_MM, "mm"), checked_later=True, **more)


@dataclass(frozen=True, kw_only=True)
class HeatOptions(Options):
    """One that is left out takes the case's value, else that of TR 082 Annex A.1.

    A study's tables vary them in this order.
    """

    fire: Annotated[
        Fire | None,
        Option(
            "--fire",
            f"The fire curve: {', '.join(NAMED_FIRES)}, parametric:O=0.04,b=1160,q=200, or the file of a "
            "furnace record.",
            lambda fire, _, folder: fire_for(fire, folder),
            default="iso834",
            metavar="FIRE",
            in_case=True,
            in_study="list",
        ),
    ] = None
    fire_column: Annotated[
        str | None,
        _columns(
            "--fire-column",
            "The column of gas temperatures in the furnace record, or several to average. minutes=NAME "
            "chooses the column of times.",
            in_case=True,
            in_study="one",
            stored_as=Text | tuple[Text, ...],
        ),
    ] = None
    convection_w_m2k: Annotated[
        float | None,
        Option(
            "--convection",
            "The coefficient of convection between the fire and the heated surfaces.",
            Within(0, 200, "W/m²K"),
            default="the fire's own",
            metavar="W/M2K",
            in_case=True,
            in_study="one",
        ),
    ] = None
    protection: Annotated[
        Protection | None,
        Option(
            "--protection",
            "Boards or coats on the heated faces, as MATERIAL:MM from the concrete outward, such as "
            "gypsum-board:15 or stone-wool:20+board.csv:12.5,falls_min=45.",
            protection_for,
            default="none",
            metavar="LAYERS",
            in_study="one",
            stored_as=Layers,
        ),
    ] = None
    steel: Annotated[
        str | None,
        Option(
            "--steel",
            "The rod's metal. Carbon steel heats the bond more.",
            ("carbon", "stainless"),
            default="the grade's, or carbon",
            in_study="list",
        ),
    ] = None
    exposed_mm: Annotated[
        float | None,
        _length(
            "--exposed",
            "Length of rod that stands out of the concrete into the fire.",
            0,
            default="10·d",
            in_study="one",
        ),
    ] = None
    conductivity: Annotated[
        str | None,
        Option(
            "--conductivity",
            "The concrete's thermal conductivity: the curve of EN 1992-1-2:2023, or a limit of 2004.",
            ("2023", "lower", "upper"),
            default=Concrete.conductivity,
            in_case=True,
            in_study="list",
            stored_as=Text,  # format 1 takes any text, in a case that needs no temperatures
        ),
    ] = None
    moisture_percent: Annotated[
        float | None,
        Option(
            "--moisture",
            "The concrete's moisture, in % by weight. Drier concrete heats faster.",
            Within(0, 3),
            default=Concrete.moisture_percent,
            metavar="PERCENT",
            why=" % by weight",
            clause="EN 1992-1-2, 3.3.2",
            in_case=True,
            in_study="list",
        ),
    ] = None
    density_kg_m3: Annotated[
        float | None,
        Option(
            "--density",
            "The concrete's density at 20 °C.",
            Within(2000, 2600, "kg/m³"),
            default=Concrete.density_20_kg_m3,
            metavar="KG/M3",
            why=": normal-weight concrete",
            clause="TR 082, 2.1",
            in_case=True,
            in_study="list",
        ),
    ] = None
    density_falls: Annotated[
        bool | None,
        Option(
            "--density-falls",
            "Let the concrete's density fall as it dries, which makes it hotter.",
            bool,
            default=False,
            in_study="one",
        ),
    ] = None
    steel_emissivity: Annotated[
        float | None,
        Option(
            "--steel-emissivity",
            "Emissivity of the rod's surface, for carbon and stainless steel alike.",
            Within(0, 1),
            default=EMISSIVITY,
            metavar="0..1",
        ),
    ] = None
    concrete_table: Annotated[Material | None, _table("concrete")] = None
    steel_table: Annotated[Material | None, _table("steel")] = None
    mortar_table: Annotated[Material | None, _table("mortar")] = None
    concrete_column: Annotated[str | None, _table_columns("concrete")] = None
    steel_column: Annotated[str | None, _table_columns("steel")] = None
    mortar_column: Annotated[str | None, _table_columns("mortar")] = None
    thickness_mm: Annotated[
        float | None,
        _length(
            "--thickness",
            "Thickness of the concrete member. A thinner one is hotter.",
            20,
            default="the product's least, else 2.5·h_ef",
            in_study="list",
        ),
    ] = None
    edge_mm: Annotated[
        float | None,
        _length(
            "--edge",
            "Distance from the rod to a side face that is also in the fire. This takes a 3D model.",
            3,
            in_study="list",
        ),
    ] = None
    hole_mm: Annotated[
        float | None, _length("--hole", "Diameter of the drilled hole, to model the layer of mortar.", 4)
    ] = None
    mesh: Annotated[
        Path | None,
        Option(
            "--mesh", "Your own gmsh mesh (.msh), in place of the built-in geometry.", _path, metavar="FILE"
        ),
    ] = None
    model: Annotated[
        str | None,
        Option(
            "--model",
            "The heat model's geometry. auto takes 3D only where the case needs it.",
            ("auto", "axisymmetric", "3d"),
            default="auto",
        ),
    ] = None
    accuracy: Annotated[
        str | None,
        Option(
            "--accuracy",
            "How fine the mesh and the time steps are. The error is within 1 K by default and 0.2 K with "
            "fine, but more in 3D.",
            ("default", "fine"),
            in_case=True,
            in_study="one",
        ),
    ] = None
    solver: Annotated[
        str | None,
        Option(
            "--solver",
            "The method of solving. Use plain only to cross-check fast.",
            get_args(Solver),
            default="fast",
        ),
    ] = None
    # The table behind each option that was read from one, for a manifest to hold.
    files: Mapping[str, TableSource] = field(default_factory=dict, compare=False)

    @classmethod
    def parse(cls, given: Mapping[str, Any], folder: Path = Path()) -> Self:
        files = {}
        for name, keyword in TABLES.items():
            table, columns = given.get(name), given.get(keyword)
            is_table = isinstance(table, str | os.PathLike | TableSource) or is_data(table)
            if is_record(table) if name == "fire" else is_table:
                files[name] = source_of(table, name, columns, folder)
            elif columns is not None and not (name == "fire" and table is None):  # a case may hold the fire
                raise needs_table(name)
        return replace(super().parse({**given, **files}, folder), files=files)

    @property
    def read(self) -> tuple[str, ...]:
        """The options whose value is a table of the user's, not a number or a name."""
        return tuple(
            name
            for name, value in self.given.items()
            if not (isinstance(value, str | float | Path | bool | Protection) or spelling(value))
        )

    @property
    def applied_fire(self) -> Fire:
        """The fire with its convection."""
        fire = self.fire or Iso834()
        return fire if self.convection_w_m2k is None else with_convection(fire, self.convection_w_m2k)

    @property
    def applied_protection(self) -> Protection:
        return self.protection or Protection()


@dataclass(frozen=True, kw_only=True)
class BondOptions(Options):
    """What turns temperatures into a bond resistance, besides the product."""

    alpha_sus: Annotated[
        float | None,
        Option(
            "--alpha-sus",
            "α_sus,fire, the share of the load in fire that is sustained. A high share lowers the bond "
            "strength.",
            Within(0, 1),
            metavar="0..1",
            why=": it is the sustained share of the load",
            clause="TR 082, 7.2.3",
            in_study="one",
        ),
    ] = None
    segment_mm: Annotated[
        float,
        Option(
            "--segment",
            "The longest segment in the sum of TR 082 Eq. (7.6). It must be below 2·d.",
            Within(MIN_SEGMENT_MM, 200, "mm"),
            default=DEFAULT_SEGMENT_MM,
            checked_later=True,
            in_study="one",
        ),
    ] = DEFAULT_SEGMENT_MM
    margin_k: Annotated[
        MarginChoice | None,
        Option(
            "--margin",
            "A safety margin in kelvin, added to the bond's temperatures in Eq. (7.3) and (7.6). auto, "
            "for ISO 834 only, takes the least with which no row of Table A.1 is missed on the unsafe "
            "side.",
            _margin,
            default="none",
            metavar="K|auto",
            in_case=True,
            in_study="one",
            stored_as=Annotated[
                Annotated[float, Field(ge=0, le=MAX_MARGIN_K)] | Literal["auto"],
                BeforeValidator(_stored_margin),
            ],
        ),
    ] = None
    temperature_range: Annotated[
        str | None,
        Option(
            "--temperature-range",
            "The service temperature range, as the product names it.",
            str,
            default="the product's weakest",
            in_study="one",
        ),
    ] = None
    drilling: Annotated[
        str | None,
        Option(
            "--drilling",
            "The drilling method, as the product names it.",
            str,
            "the product's weakest",
            in_study="one",
        ),
    ] = None
    hole_condition: Annotated[
        str | None,
        Option(
            "--hole-condition",
            "The state of the hole at installation, such as dry, wet or flooded.",
            str,
            "the product's weakest",
            in_study="one",
        ),
    ] = None
    working_life: Annotated[
        float | None,
        Option(
            "--working-life",
            "The working life in years, such as 50 or 100.",
            WORKING_LIFE,
            "the product's weakest",
            "YEARS",
            in_study="one",
        ),
    ] = None
    # What auto stands for, by the product's name. ``bondfire.assessment.margin`` fills it.
    safe_margins_k: Mapping[str, float] = field(default_factory=dict, compare=False)

    @classmethod
    def take(cls, given: dict[str, Any]) -> Self:
        return super().take(spell_margin(given))

    def margin_for(self, product: str) -> float:
        """The margin in K for the product of this name."""
        if self.margin_k != AUTO:
            return float(self.margin_k or 0)
        if product not in self.safe_margins_k:
            text = "margin_k = auto cannot be found here: give the safe_margin_k of 'bondfire benchmark'"
            raise InputError(text, field="margin_k")
        return self.safe_margins_k[product]

    @property
    def choices(self) -> dict[str, Any]:
        """The arguments of ``Product.choose``."""
        return {kind: getattr(self, kind) for kind in CHOICES}


@dataclass(frozen=True, kw_only=True)
class SteelOptions(Options):
    """Steel failure beside the bond of a single fastener."""

    grade: Annotated[
        Grade | None,
        Option(
            "--grade",
            "The steel grade, which adds steel failure: 8.8, A4-70, B500B and so on, or one that the "
            "product defines.",
            lambda grade, *_: named_grade(grade),
            metavar="GRADE",
            in_study="list",
        ),
    ] = None
    steel_method: Annotated[
        str | None,
        Option(
            "--steel-method",
            "Where the steel's resistance N_Rk,s,fi comes from: the product file, the computed "
            "temperature, TR 082 Annex B, or the stresses of EN 1992-4 Annex D.",
            ("eta", "temperature", "annex-b", "stress"),
            default="eta, else temperature",
            checked_later=True,
            in_study="one",
        ),
    ] = None
    element: Annotated[
        str | None,
        Option(
            "--element",
            "A kind of steel element that TR 082 Eq. (7.1) does not cover, such as fine-thread.",
            str,
            in_study="one",
        ),
    ] = None


def spell_margin(given: dict[str, Any]) -> dict[str, Any]:
    """The same keywords, in which ``margin``, as the flag is spelt, has become ``margin_k``."""
    if (margin := given.pop("margin", None)) is not None:
        if given.get("margin_k") is not None:
            raise InputError("margin and margin_k are one option: give one of them", field="margin")
        given["margin_k"] = margin
    return given


def parse_options(given: Mapping[str, Any]) -> tuple[HeatOptions, BondOptions, SteelOptions]:
    """Keywords of all three kinds."""
    rest = dict(given)
    bond, steel = BondOptions.take(rest), SteelOptions.take(rest)
    return HeatOptions.parse(rest), bond, steel
