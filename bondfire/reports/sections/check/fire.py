"""The temperature field and the bond of a fastening, at the time that governs in fire."""

from collections.abc import Iterator

from bondfire.fastening.overview.envelope import most_used
from bondfire.fastening.results import Check, LoadResult
from bondfire.inputs.products.mortar import Product
from bondfire.reports.document.model import Block, Figure, Paragraph
from bondfire.reports.sections.product import law_text
from bondfire.reports.text import sym


def weakest_fasteners(one: LoadResult) -> list[int]:
    """The fastener whose bond pull-out takes, and that of pry-out."""
    groups = [one.modes[name].fasteners for name in ("pullout", "pryout") if name in one.modes]
    return [min(group, key=lambda index: one.bond[index].n0_rk_p_fi_kn) for group in groups if group]


def fire_blocks(result: Check) -> Iterator[Block]:
    """Nothing where no temperatures were needed. The field is shown if the check kept it."""
    heated, temperatures, product = (
        [one for one in result.results if one.bond],
        result.temperatures,
        result.design.product,
    )
    if not (heated and temperatures and result.design.bond and isinstance(product, Product)):
        return
    from bondfire.reports.plots.fields import field_figure
    from bondfire.reports.plots.profiles import bond_figure

    one = most_used(heated)
    weakest = min(range(len(one.bond)), key=lambda index: one.bond[index].n0_rk_p_fi_kn)
    index = next(iter(weakest_fasteners(one)), weakest)
    solution = temperatures.solution
    field = solution if solution and solution.mesh else None
    beside = field if field and field.mesh and field.mesh.axisymmetric else None
    if field and not beside:
        yield Figure(f"Temperature field after {one.minutes:g} min", field_figure(field, one.minutes))
    side = result.design.case.readings.bond_temperature
    profile = temperatures.bond_c(one.minutes, index, side)
    where = "" if temperatures.is_even(index) else " on its hottest side" * (side == "hottest")
    caption = sym(
        f"{'Temperature field, and the bond' if beside else 'The bond'} of fastener {index + 1} after "
        f"{one.minutes:g} min: the highest temperature reached{where}, and the factor k_fi,p that is left. "
        "The shaded steps are the segments of Eq. (7.6)."
    )
    yield Figure(caption, bond_figure(profile, one.bond[index], result.design.bond.law, beside, one.minutes))
    yield Paragraph("The mortar's factor in TR 082 Eq. (7.2) is " + law_text(product.law) + ".")
