"""The steel and the mortar that a fastening takes. These are estimates for ordering, and decide no check."""

import math
from dataclasses import dataclass

from bondfire.fastening.design import Design
from bondfire.inputs.products.mortar import Product
from bondfire.inputs.project.prices import Allowances
from bondfire.notes import Note

STEEL_KG_ML = 7.85e-3
_NUT_DIAMETERS = 1.5  # washer, nut and two threads beyond it
_CUT_MM = 5


@dataclass(frozen=True, kw_only=True)
class Supplies:
    """Like fasteners in like holes. ``mortar_ml`` includes waste, and is None for screws."""

    product: str
    element: str  # rod, bar, rebar, sleeve or screw
    grade: str | None
    diameter_mm: float
    length_mm: float
    hole_mm: float | None
    depth_mm: float
    pieces: int
    steel_kg: float
    mortar_ml: float | None

    @property
    def volume_ml(self) -> float:
        """Of steel and mortar together."""
        return self.steel_kg / STEEL_KG_ML + (self.mortar_ml or 0.0)


def usual_hole_mm(diameter_mm: float, *, is_bar: bool) -> float:
    """The drill where neither the case nor the product names one."""
    return diameter_mm + (2 if diameter_mm <= 16 else 4) + 2 * is_bar


def steel_kg(diameter_mm: float, length_mm: float) -> float:
    """Of a plain round bar."""
    return math.pi / 4 * diameter_mm**2 * length_mm / 1000 * STEEL_KG_ML


def mortar_ml(hole_mm: float, area_mm2: float, depth_mm: float, allowances: Allowances) -> float:
    """The hole less the steel in it, with waste."""
    return (math.pi / 4 * hole_mm**2 - area_mm2) * depth_mm / 1000 * (1 + allowances.waste_percent / 100)


def quantity_of(design: Design, allowances: Allowances, count: int = 1) -> Supplies:
    """For ``count`` fastenings of this design."""
    fastener, plate, product = design.case.fastener, design.case.plate, design.product
    d_mm, hef_mm, pieces = fastener.diameter_mm, fastener.hef_mm, count * len(fastener.positions_mm)
    is_bar = bool(design.grade and design.grade.is_rebar)
    given_hole_mm, exposed_mm, layers = fastener.hole_mm, fastener.exposed_mm, tuple(design.case.protection)
    if design.model:  # whose options take the place of the case's keys
        heat = design.model.options
        given_hole_mm, exposed_mm = heat.hole_mm or given_hole_mm, heat.exposed_mm
        layers = tuple(one.given for one in heat.applied_protection.coverings)
    gap_mm = max(plate.lever_arm_mm or plate.gap_mm or 0, sum(one.thickness_mm for one in layers))
    outside_mm = gap_mm + (plate.thickness_mm or allowances.fixture_mm)
    projection_mm = max(outside_mm + _NUT_DIAMETERS * d_mm, exposed_mm or 0)
    length_mm: float = _CUT_MM * math.ceil((hef_mm + projection_mm) / _CUT_MM)
    if not isinstance(product, Product):
        element, hole_mm, each_ml = "screw", product.screw.d0_mm, None
        hef_mm = product.screw.hnom_mm or hef_mm
        length_mm = hef_mm + outside_mm
    else:
        element, area_mm2 = "bar" if is_bar else "rod", design.area_mm2
        if product.sleeves:
            element, length_mm, area_mm2 = "sleeve", hef_mm, None
        hole_mm = given_hole_mm or product.hole_mm(d_mm) or usual_hole_mm(d_mm, is_bar=is_bar)
        whole_mm2 = math.pi / 4 * d_mm**2
        each_ml = mortar_ml(hole_mm, min(area_mm2 or whole_mm2, whole_mm2), hef_mm, allowances)
    return Supplies(
        product=product.name,
        element=element,
        grade=fastener.grade,
        diameter_mm=d_mm,
        length_mm=length_mm,
        hole_mm=hole_mm,
        depth_mm=hef_mm,
        pieces=pieces,
        steel_kg=pieces * steel_kg(d_mm, length_mm),
        mortar_ml=None if each_ml is None else pieces * each_ml,
    )


def assumptions(allowances: Allowances, *, has_joints: bool = False) -> tuple[Note, ...]:
    """What the quantities rest on."""
    length = (
        "A rod's length is h_ef, any gap or protection, the fixture ({fixture_mm:g} mm unless the case gives "
        "its thickness) and {nut:g}·d for washer and nut, or the case's projection if that is longer, "
        "rounded up to {cut_mm} mm. Its mass is that of a plain bar of the nominal diameter, at 7850 kg/m³."
    )
    mortar = (
        "Mortar fills the hole to h_ef, less the rod's stress area, with {waste:g} % added for waste. Where "
        "neither case nor product gives the hole, it is d + 2 mm up to d = 16 mm and d + 4 mm above, and "
        "2 mm more for a bar. The mortar of bonded screws is not estimated."
    )
    rebar = (
        "A bar of a rebar joint has the depth of its hole, plus its projection into the new concrete. Unless "
        "the case gives that, it is the lap or anchorage length again, which no check confirms."
    )
    return (
        Note("rod-length", length, fixture_mm=allowances.fixture_mm, nut=_NUT_DIAMETERS, cut_mm=_CUT_MM),
        Note("mortar-volume", mortar, waste=allowances.waste_percent),
        *[Note("rebar-length", rebar)] * has_joints,
    )
