"""The bond resistance at temperatures that Bondfire did not solve for."""

from dataclasses import replace

from bondfire.errors import InputError
from bondfire.fastening.bond import bond_for
from bondfire.fastening.prepare import in_scope
from bondfire.fastening.single import Resistance, resistance_of
from bondfire.heat.supplied import NOTHING_SOLVED, from_file, from_table_a1
from bondfire.inputs.options import AUTO, BondOptions, HeatOptions
from bondfire.inputs.products.loading import ProductLike
from bondfire.inputs.tables.sources import TableSource
from bondfire.inputs.values import Numbers, parse_list
from thermal.solver import rising_minutes


def supplied_resistance(
    file: TableSource | None,
    product: ProductLike | None,
    diameter_mm: float | str | None,
    hef_mm: float | str | None,
    minutes: Numbers | None,
    heat: HeatOptions,
    options: BondOptions,
) -> Resistance:
    """From the profiles in ``file``, or else from Table A.1."""
    heat.refuse(because=NOTHING_SOLVED)
    if product is None or diameter_mm is None or hef_mm is None:
        raise InputError("supplied temperatures need --product, --diameter and --hef")
    if options.margin_k == AUTO:
        if file is not None:
            raise InputError(
                "margin_k = auto is for Bondfire's own temperatures in ISO 834. For another program's, "
                "give the safe_margin_k that 'bondfire benchmark --profiles' finds for it",
                field="margin_k",
            )
        options = replace(options, margin_k=0.0)  # Table A.1 is nowhere above itself
    bond = bond_for(*in_scope(product, diameter_mm, hef_mm, options), options)
    if file is None and bond.product.sleeves:
        raise InputError(f"Table A.1 is for plain rods, and {bond.product.place} has sleeves: leave it out")
    times = None if minutes is None else rising_minutes(parse_list(minutes, "minutes"))
    rod = bond.product, bond.diameter_mm, bond.hef_mm, times
    return resistance_of(bond, from_table_a1(*rod) if file is None else from_file(file, *rod))
