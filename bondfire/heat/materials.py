"""The concrete, steel and mortar of a heat model, from its options and the product."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, cast

from bondfire.errors import InputError
from bondfire.inputs.products.loading import Product
from bondfire.inputs.values import shown
from resistance.tr082 import scope
from thermal.materials import CarbonSteel, Concrete, Material, StainlessSteel, TabulatedMaterial

_STEELS = {"carbon": CarbonSteel, "stainless": StainlessSteel}
_CONCRETE_FIELDS = {  # option: field of Concrete
    "conductivity": "conductivity",
    "moisture_percent": "moisture_percent",
    "density_kg_m3": "density_20_kg_m3",
    "density_falls": "density_falls",
}
# Option: the ranges of W/mK and kg/m³ in a table's first row. They only tell one material from another.
_RECOGNISABLE = {
    "concrete_table": ((0.005, 10), (25, 6000)),
    "mortar_table": ((0.005, 10), (25, 6000)),
    "steel_table": ((5, 500), (2000, 25_000)),
}


def mortar_layer(
    given: Mapping[str, Any], product: Product | None, diameter_mm: float
) -> tuple[float | None, Material | None]:
    """The hole and the mortar to model: where Note 6 requires them, or where the user asks for them."""
    material = _table(given, "mortar_table") or (product.mortar_material if product else None)
    if "mesh" in given:  # which says by itself whether it has a layer
        return None, material
    drilled_mm = product.hole_mm(diameter_mm) if product else None
    hole_mm = given.get("hole_mm", drilled_mm)
    if hole_mm is None:
        if "mortar_table" in given:
            raise InputError("mortar_table needs the diameter of the hole: give --hole")
        return None, None
    if not diameter_mm <= hole_mm <= 4 * diameter_mm:
        raise InputError(
            f"hole_mm = {hole_mm:g} must be from d = {diameter_mm:g} to 4·d = {4 * diameter_mm:g} mm"
        )
    if product and drilled_mm and hole_mm < drilled_mm and scope.needs_mortar_layer(diameter_mm, drilled_mm):
        raise InputError(
            f"hole_mm = {hole_mm:g} must be at least {drilled_mm:g} mm, which {product.place} prescribes: "
            "a thinner layer of mortar would be colder (TR 082, Note 6)"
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


def concrete_for(given: Mapping[str, Any]) -> Material:
    chosen = [option for option in _CONCRETE_FIELDS if option in given]
    if chosen and "concrete_table" in given:
        raise InputError(
            f"{chosen[0]} cannot be given with concrete_table, which replaces the concrete's laws"
        )
    return _table(given, "concrete_table") or Concrete(
        **{_CONCRETE_FIELDS[name]: given[name] for name in chosen}
    )


def steel_for(given: Mapping[str, Any]) -> Material:
    name = given.get("steel", "carbon")
    if name not in _STEELS:
        raise InputError(f"steel = {shown(name)} must be {' or '.join(_STEELS)}")
    steel: Any = _table(given, "steel_table") or _STEELS[name]()
    return cast(Material, replace(steel, emissivity=given.get("steel_emissivity", steel.emissivity)))


def _table(given: Mapping[str, Any], name: str) -> Material | None:
    table = given.get(name)
    place = name
    if table is not None and not hasattr(table, "conductivity_w_mk"):
        from bondfire.inputs.tables.properties import read_material

        table, place = read_material(table), f"{name} = {table}"
    if isinstance(table, TabulatedMaterial):
        theta_c, conductivity, _, density = table.rows[0]
        for value, (low, high), unit in zip(
            (conductivity, density), _RECOGNISABLE[name], ("W/mK", "kg/m³"), strict=True
        ):
            if not low <= value <= high:
                raise InputError(
                    f"{place}: {value:g} {unit} at {theta_c:g} °C must be from {low:g} to {high:g} for "
                    f"{name.removesuffix('_table')}. Is it the table of another material?"
                )
    return table
