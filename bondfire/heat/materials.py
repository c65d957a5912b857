"""The concrete, steel and mortar of a heat model, from its options and the product."""

from dataclasses import replace
from typing import Any, cast

from bondfire.errors import InputError
from bondfire.inputs.options import HeatOptions
from bondfire.inputs.products.loading import Product
from resistance.tr082 import scope
from thermal.materials import CarbonSteel, Concrete, Material, StainlessSteel

_CONCRETE_FIELDS = {  # option: field of Concrete
    "conductivity": "conductivity",
    "moisture_percent": "moisture_percent",
    "density_kg_m3": "density_20_kg_m3",
    "density_falls": "density_falls",
}


def mortar_layer(
    options: HeatOptions, product: Product | None, diameter_mm: float
) -> tuple[float | None, Material | None]:
    """The hole and the mortar to model: where Note 6 requires them, or where the user asks for them."""
    material = options.mortar_table or (product.mortar_material if product else None)
    if options.mesh:  # which says by itself whether it has a layer
        return None, material
    drilled_mm = product.hole_mm(diameter_mm) if product else None
    hole_mm = drilled_mm if options.hole_mm is None else options.hole_mm
    if hole_mm is None:
        if options.mortar_table:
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
    wanted = material and hole_mm > diameter_mm and (options.hole_mm or options.mortar_table)
    return (hole_mm, material) if required or wanted else (None, None)


def concrete_for(options: HeatOptions) -> Material:
    if options.concrete_table:
        options.refuse(*_CONCRETE_FIELDS, because=" with concrete_table, which replaces the concrete's laws")
        return options.concrete_table
    chosen = {field: getattr(options, name) for name, field in _CONCRETE_FIELDS.items()}
    return Concrete(**{field: value for field, value in chosen.items() if value is not None})


def steel_for(options: HeatOptions) -> Material:
    steel: Any = options.steel_table or (StainlessSteel() if options.steel == "stainless" else CarbonSteel())
    emissivity = options.steel_emissivity
    return cast(Material, steel if emissivity is None else replace(steel, emissivity=emissivity))
