"""Layers of protection on the heated faces, as a case, a study, a flag or a keyword gives them."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from bondfire.errors import InputError, refusal, within
from bondfire.inputs.documents import Strict, validate
from bondfire.inputs.fields import PROPERTY_TEMPERATURE, SPECIFIC_HEAT, BadKey, Text, Within
from bondfire.inputs.tables.sources import TableSource, is_data, source_of
from bondfire.inputs.values import shown
from meshes.layers import MAX_LAYERS, THICKEST_MM, THINNEST_MM, Layer, Stack
from thermal.materials import TabulatedMaterial
from thermal.protection import GENERIC_MATERIALS, GenericMaterial

NONE = "none"
EMISSIVITY = 0.9  # where the user gives none; high, since that is the hotter
_CONSTANTS = ("conductivity_w_mk", "specific_heat_j_kgk", "density_kg_m3")
_CONDUCTIVITY, _DENSITY = Within(0.005, 10, "W/mK"), Within(25, 6000, "kg/m³")
_Conductivity = Annotated[float, _CONDUCTIVITY]
_Heat = Annotated[float, SPECIFIC_HEAT]
_Density = Annotated[float, _DENSITY]
_Row = tuple[Annotated[float, PROPERTY_TEMPERATURE], _Conductivity, _Heat, _Density]
_NAMES = ", ".join(GENERIC_MATERIALS)
_EXAMPLE = "gypsum-board:15, or stone-wool:20+gypsum-board:12.5,falls_min=45"


class LayerTable(Strict):
    """One layer on every heated face, in contact with the rod. Several run from the concrete outward."""

    thickness_mm: Annotated[float, Within(0, THICKEST_MM, "mm")] = Field(
        description="The layer's thickness. 0 is no layer."
    )
    material: Text | None = Field(
        None, description=f"A generic material ({_NAMES}), or the path of a table of properties."
    )
    material_column: Text | None = Field(
        None, description="The columns of that table, as KEY=NAME with commas between."
    )
    conductivity_w_mk: _Conductivity | None = Field(
        None,
        description="A constant thermal conductivity, in place of material. It must be an effective value "
        "for fire, not the one at 20 °C.",
    )
    specific_heat_j_kgk: _Heat | None = Field(
        None, description="A constant specific heat, to go with conductivity_w_mk."
    )
    density_kg_m3: _Density | None = Field(
        None, description="A constant density, to go with conductivity_w_mk."
    )
    properties: tuple[_Row, ...] | None = Field(
        None,
        min_length=1,
        description="Properties against temperature, as rows [°C, W/mK, J/kgK, kg/m³], in place of material.",
    )
    emissivity: Annotated[float, Within(0.05, 1)] | None = Field(
        None,
        description=f"Emissivity of the layer's surface. Default: the generic material's, else {EMISSIVITY}.",
    )
    falls_min: Annotated[float, Within(0, 1440, "min")] | None = Field(
        None,
        description="The time at which the layer falls off, together with those outside it. Default: it "
        "stays.",
    )
    name: Text | None = Field(None, description="What results call a material of your own.")
    source: Text | None = Field(
        None, description="Where the properties of your own material come from. Results print it."
    )

    @model_validator(mode="after")
    def _one_material(self) -> Self:
        if 0 < self.thickness_mm < THINNEST_MM:
            limit = f"0, or at least {THINNEST_MM:g} mm; lengths are in mm, not m"
            raise BadKey("thickness_mm", f" = {self.thickness_mm:g} must be {limit}")
        constants = [key for key in _CONSTANTS if getattr(self, key) is not None]
        ways = [key for key in ("material", "properties") if getattr(self, key)] + constants[:1]
        if not ways:
            raise BadKey("material", f" is missing: give {_NAMES}, a table, or {', '.join(_CONSTANTS)}")
        if ways[1:]:
            raise BadKey(ways[1], f" must be left out, since {ways[0]} gives the layer's properties")
        if constants and (missing := [key for key in _CONSTANTS if key not in constants]):
            raise BadKey(missing[0], f" is missing: {constants[0]} needs it")
        if self.material_column and not self.table:
            raise BadKey("material_column", " must be left out, since material names no table")
        if self.generic and (own := [key for key in ("name", "source") if getattr(self, key)]):
            raise BadKey(own[0], f" must be left out, since {self.generic.name} is a generic material")
        theta_c = [row[0] for row in self.properties or ()]
        if theta_c != sorted(set(theta_c)):
            raise BadKey("properties", " must have rising temperatures, each once")
        return self

    @property
    def generic(self) -> GenericMaterial | None:
        return GENERIC_MATERIALS.get(re.sub(r"[ _]", "-", (self.material or "").lower()))

    @property
    def table(self) -> str | None:
        """The path of the user's table, if ``material`` is one."""
        return None if self.generic else self.material


def _listed(layers: Any) -> Any:
    if isinstance(layers, str):
        return [] if layers.strip().lower() == NONE else [*map(_from_text, layers.split("+"))]
    return layers if isinstance(layers, list | tuple) else [layers]


def _from_text(text: str) -> dict[str, str]:
    """``MATERIAL:MM,key=value``. A material's path may hold colons and commas."""
    first, *pairs = re.split(r",(?=\s*\w+\s*=)", text)
    if "=" in first:
        first, pairs = "", [first, *pairs]
    material, _, thickness = (part.strip() for part in first.rpartition(":"))
    if first and not thickness[:1].isdigit():
        raise ValueError(f"must give each layer as MATERIAL:MM, such as {_EXAMPLE}")
    given = [(key, value) for key, value in (("material", material), ("thickness_mm", thickness)) if value]
    given += [(key.strip(), value.strip()) for key, _, value in (pair.partition("=") for pair in pairs)]
    if len(dict(given)) < len(given):
        raise ValueError("must give each key of a layer once")
    return dict(given)


Layers = Annotated[
    Annotated[tuple[LayerTable, ...], Field(max_length=MAX_LAYERS)],
    BeforeValidator(_listed, json_schema_input_type=LayerTable | list[LayerTable] | str),
]


class _Given(Strict):
    protection: Layers


@dataclass(frozen=True)
class Covering:
    """A layer with its material read. ``given`` needs no file: a table's rows are its ``properties``."""

    given: LayerTable
    material: TabulatedMaterial
    file: TableSource | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Protection:
    """The layers from the concrete outward, as they were given. Some may have no thickness."""

    coverings: tuple[Covering, ...] = ()

    @property
    def present(self) -> tuple[Covering, ...]:
        """Those that are there when the fire starts."""
        fallen = (at for at, one in enumerate(self.coverings) if one.given.falls_min == 0)
        return tuple(one for one in self.coverings[: next(fallen, None)] if one.given.thickness_mm)

    @property
    def layers(self) -> tuple[Layer, ...]:
        """The shapes of ``present``. A layer of no thickness still takes the outer ones along as it falls."""
        stack = Stack.of(tuple(Layer(one.given.thickness_mm, one.given.falls_min) for one in self.coverings))
        return tuple(
            Layer(one.given.thickness_mm, None if falls_min == float("inf") else falls_min)
            for one, falls_min in zip(self.present, stack.falls_min, strict=True)
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """How its tables were read."""
        return tuple(note for one in self.present for note in one.material.notes)

    def with_thickness(self, thickness_mm: float, layer: int = -1) -> "Protection":
        """The same with another thickness of one layer, by default the outermost."""
        coverings = list(self.coverings)
        given = coverings[layer].given.model_copy(update={"thickness_mm": thickness_mm})
        coverings[layer] = replace(coverings[layer], given=given)
        return Protection(tuple(coverings))

    def to_list(self) -> list[dict[str, Any]]:
        """As JSON types, from which ``protection_for`` makes the same again without any file."""
        return [one.given.model_dump(mode="json", exclude_none=True) for one in self.coverings]


def layer_tables(protection: Any) -> tuple[LayerTable, ...]:
    """From text, one layer's keys or several layers'. No file is read."""
    if isinstance(protection, str):
        with suppress(ValueError):  # as keys, so that an error names the one at fault
            layers = _listed(protection)
            protection = layers[0] if len(layers) == 1 else layers
    try:
        return validate(_Given, {"protection": protection}, "").protection
    except InputError as error:
        raise InputError(str(error).removeprefix(": "), field=error.field, limit=error.limit) from None


def protection_for(protection: Any, name: str = "protection", folder: Path = Path()) -> Protection:
    """The layers with their tables read, whose paths start at ``folder``."""
    if isinstance(protection, Protection):
        return protection
    if not isinstance(protection, str):
        protection = [_with_path(one) for one in _listed(protection)]
    found = Protection(tuple(_covering(one, folder) for one in layer_tables(protection)))
    if (total_mm := sum(one.given.thickness_mm for one in found.coverings)) > THICKEST_MM:
        raise refusal(f"{name}.thickness_mm", total_mm, f"at most {THICKEST_MM:g} mm in all")
    return found


def _with_path(layer: Any) -> Any:
    """From Python, a material may also be a path, or the data of a table."""
    material = layer.get("material") if isinstance(layer, Mapping) else None
    if isinstance(material, os.PathLike):
        return {**layer, "material": os.fspath(material)}
    if is_data(material):
        table = _read(source_of(material, "material", layer.get("material_column")))
        return {**layer, "material": None, "material_column": None, "properties": table.rows}
    return layer


def _read(source: TableSource) -> TabulatedMaterial:
    from bondfire.inputs.tables.properties import read_material

    return read_material(source)


def _covering(layer: LayerTable, folder: Path) -> Covering:
    if generic := layer.generic:
        return Covering(
            layer, replace(generic.material, emissivity=layer.emissivity or generic.material.emissivity)
        )
    source = None
    notes: tuple[str, ...] = ()
    if layer.table:
        if not (Path(layer.table).suffix or os.path.exists(folder / layer.table)):  # noqa: PTH110
            raise refusal("protection.material", shown(layer.table), f"{_NAMES}, or the file of a table")
        source = source_of(layer.table, "material", layer.material_column, folder)
        table = _read(source)
        with within(source.path):
            for theta_c, conductivity, _, density in table.rows:
                _CONDUCTIVITY.parse(conductivity, f"at {theta_c:g} °C, a layer's conductivity_w_mk")
                _DENSITY.parse(density, f"at {theta_c:g} °C, a layer's density_kg_m3")
        read = {"material": None, "material_column": None, "properties": table.rows}
        layer, notes = layer.model_copy(update=read | {"name": layer.name or source.path.name}), table.notes
    rows: Any = layer.properties or ((20.0, *(getattr(layer, key) for key in _CONSTANTS)),)
    material = TabulatedMaterial(rows=rows, emissivity=layer.emissivity or EMISSIVITY, notes=notes)
    return Covering(layer, material, source)
