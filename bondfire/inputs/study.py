"""The study file: the arguments of ``table``, kept as TOML."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StrictBool

from bondfire.errors import InputError
from bondfire.files import StrPath
from bondfire.inputs.documents import Document, read_toml, validate
from bondfire.inputs.fields import Text, Within
from bondfire.inputs.values import parse_list, shown

StudyLike = StrPath | Mapping[str, Any]
# What each list can mean at all. Inside these limits a value that is out of scope is skipped, not refused.
_NUMBERS = {
    "diameter_mm": Within(1, 1000, "mm", diameter=True),
    "hef_mm": Within(5, 20_000, "mm"),
    "minutes": Within(0, 240, "min"),
    "moisture_percent": Within(0, 3),
    "density_kg_m3": Within(2000, 2600, "kg/m³"),
    "thickness_mm": Within(20, 20_000, "mm"),
    "edge_mm": Within(3, 20_000, "mm"),
}


def numbers(name: str, value: Any) -> tuple[float, ...]:
    """One of a study's lists of numbers, from a number, a list or a range such as ``60:200:10``."""
    found = parse_list(value, name)
    for number in found:
        try:
            _NUMBERS[name].check(number)
        except ValueError as error:
            raise InputError(f"{name} = {shown(number)} {error}") from None
    return found


def _texts(value: Any) -> Any:
    """One name or several. A grade or an edition may be typed as a number."""
    items = value if isinstance(value, list | tuple) else [value]
    return [str(item) if type(item) in (int, float) else item for item in items]


_Names = Annotated[
    Annotated[tuple[Text, ...], Field(min_length=1)],
    BeforeValidator(_texts, json_schema_input_type=str | float | list[str | float]),
]
_Number = float | str
_List = Annotated[Any, BeforeValidator(lambda value: value, json_schema_input_type=_Number | list[_Number])]


class Study(Document):
    """Every combination of the lists is a cell. A list is one value, [8, 10, 12] or a range, "60:200:10"."""

    product: _Names | None = Field(None, description="Paths from this file, or names of bundled products.")
    diameter_mm: _List = None
    hef_mm: _List = Field(None, description="Default: every 10 mm in scope.")
    minutes: _List = Field(None, description="Default: 30, 60, 90 and 120.")
    grade: _Names | None = Field(None, description='Adds steel failure: "8.8", "A4-70", "B500B".')
    steel: _Names | None = Field(None, description="carbon or stainless. Default: the grade's, or carbon.")
    conductivity: _Names | None = Field(None, description="Of the concrete: 2023, lower or upper.")
    moisture_percent: _List = None
    density_kg_m3: _List = None
    thickness_mm: _List = Field(None, description="Default: the product's least, or else 2.5·h_ef.")
    edge_mm: _List = Field(None, description="Distance to a side face in the fire. Solves in 3D.")
    fire: _Names | None = Field(
        None, description="Names of curves, or furnace records as paths from this file."
    )
    alpha_sus: Annotated[float, Within(0, 1)] | None = Field(None, description="Sustained share of the load.")
    temperature_range: Text | None = Field(None, description="The products' service temperature range.")
    segment_mm: Annotated[float, Within(0.1, 200, "mm")] | None = Field(None, description="Default 10.")
    steel_method: Literal["eta", "temperature", "annex-b", "stress"] | None = None
    element: Text | None = Field(None, description="Names steel that TR 082 Eq. (7.1) does not cover.")
    exposed_mm: Annotated[float, Within(0, 5000, "mm")] | None = Field(None, description="Default 10·d.")
    density_falls: StrictBool | None = None
    accuracy: Literal["default", "fine"] | None = None


def load_study(study: StudyLike) -> tuple[dict[str, Any], Path]:
    """The keys that a study gives, and the folder where its paths start."""
    if isinstance(study, Mapping):
        data, place, folder = dict(study), "study", Path()
    elif isinstance(study, str | os.PathLike):
        data, place, folder = read_toml(study), str(study), Path(study).parent
    else:
        raise InputError(f"study = {shown(study)} must be the path of a study file")
    for key, kind in (("bond", "product"), ("fastener", "case")):
        if key in data:
            raise InputError(f"{place}: is a {kind} file, where a study file is needed")
    given = {
        key: value for key, value in validate(Study, data, place) if value is not None and key != "format"
    }
    try:
        return given | {key: numbers(key, given[key]) for key in _NUMBERS if key in given}, folder
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
