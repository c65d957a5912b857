"""The options of the heat model, and their checks."""

import difflib
from collections.abc import Mapping
from typing import Any, TypedDict

from bondfire.errors import InputError
from bondfire.files import StrPath
from bondfire.inputs.values import parse_number, parse_path, parse_switch
from thermal.fires import Fire
from thermal.materials import Material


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


def checked_options(options: Mapping[str, Any]) -> dict[str, Any]:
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
        elif name in ("cache", "density_falls"):
            value = parse_switch(value, name)
        elif name == "mesh" or (name.endswith("_table") and not hasattr(value, "conductivity_w_mk")):
            parse_path(value, name)
        given[name] = value
    return given
