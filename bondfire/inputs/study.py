"""The study file: the arguments of ``table``, kept as TOML."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, create_model

from bondfire.errors import InputError, within
from bondfire.files import StrPath
from bondfire.inputs.documents import Document, read_toml, validate
from bondfire.inputs.fields import Text, Within
from bondfire.inputs.option import declared
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions
from bondfire.inputs.values import parse_list, shown
from thermal.fires import MAX_COOLING_MINUTES

StudyLike = StrPath | Mapping[str, Any]
# What each list can mean at all. Inside these limits a value that is out of scope is skipped, not refused.
_OPTIONS = {
    name: option
    for model in (SteelOptions, HeatOptions, BondOptions)
    for name, option in declared(model).items()
    if option.in_study
}
_NUMBERS = {
    "diameter_mm": Within(1, 1000, "mm", diameter=True),
    "hef_mm": Within(5, 20_000, "mm"),
    "minutes": Within(0, MAX_COOLING_MINUTES, "min"),
} | {
    name: option.accepts
    for name, option in _OPTIONS.items()
    if option.is_list and isinstance(option.accepts, Within)
}


def numbers(name: str, value: Any) -> tuple[float, ...]:
    """One of a study's lists of numbers, from a number, a list or a range such as ``60:200:10``."""
    found = parse_list(value, name)
    for number in found:
        _NUMBERS[name].parse(number, name)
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


class _Sizes(Document):
    product: _Names | None = Field(
        None,
        description="The products: paths from this file, or bundled names such as example. Needed here or "
        "as --product.",
    )
    diameter_mm: _List = Field(
        default=None,
        description="The nominal diameters d, such as [8, 10, 12]. Needed here or as --diameter.",
    )
    hef_mm: _List = Field(
        None,
        description='The embedment depths h_ef, such as "60:200:10". Default: every 10 mm from max(40 mm, '
        "4·d) to 20·d.",
    )
    minutes: _List = Field(None, description="The times of fire. Default: 30, 60, 90 and 120.")


Study = create_model(
    "Study",
    __base__=_Sizes,
    __doc__="Every combination of the lists is a cell. A list is one value, [8, 10, 12] or a range, "
    '"60:200:10".',
    **{
        name: option.key(None if option.in_study == "one" else _List if name in _NUMBERS else _Names)
        for name, option in _OPTIONS.items()
    },
)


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
    with within(place):
        return given | {key: numbers(key, given[key]) for key in _NUMBERS if key in given}, folder
