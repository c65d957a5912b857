"""The embedment depths that a search may try."""

from bondfire.errors import InputError
from bondfire.inputs.products.loading import Product
from resistance.tr082 import scope


def depth_range_mm(product: Product, diameter_mm: float, thickness_mm: float | None) -> tuple[float, float]:
    """The least and the greatest depth that TR 082, the product and the member's thickness allow."""
    scope.check_diameter(diameter_mm)
    low_mm, high_mm = scope.depth_range_mm(diameter_mm)
    own_low_mm, own_high_mm = product.depth_limits_mm(diameter_mm)
    low_mm, high_mm = max(low_mm, own_low_mm or low_mm), min(high_mm, own_high_mm or high_mm)
    if high_mm < low_mm:
        raise InputError(f"{product.place}: no depth at diameter {diameter_mm:g} mm is within {scope.CLAUSE}")
    if thickness_mm is None:
        return low_mm, high_mm
    # Where the product is silent, the hole keeps the cover that ETAs commonly ask for.
    cover_mm = product.given("installation", "h_min_over_hef_mm", diameter_mm) or max(30.0, 2 * diameter_mm)
    if thickness_mm < low_mm + cover_mm:
        raise InputError(
            f"thickness_mm = {thickness_mm:g} must be at least {low_mm + cover_mm:g} mm, "
            f"for the least depth of {low_mm:g} mm"
        )
    return low_mm, min(high_mm, thickness_mm - cover_mm)
