"""What a case file says about the heat model."""

from dataclasses import dataclass
from typing import Any

from bondfire.inputs.case import Case, CaseLike, load_case
from bondfire.inputs.fires import fire_for
from bondfire.inputs.products.loading import Product, load_any_product


@dataclass(frozen=True)
class CaseInputs:
    """A case as arguments: ``options`` are ModelOptions, and ``layout`` holds fields of a Placement."""

    case: Case
    options: dict[str, Any]
    layout: dict[str, Any]

    @property
    def mortar(self) -> Product | None:
        """The case's product, if it is a TR 082 mortar. Any other kind adds nothing to the temperatures."""
        product = load_any_product(self.case.product, self.case.folder) if self.case.product else None
        return product if isinstance(product, Product) else None


def case_inputs(source: CaseLike) -> CaseInputs:
    """Load a case, and resolve its paths."""
    case = load_case(source)
    fastener, member, plate, thermal = case.fastener, case.member, case.plate, case.thermal
    options = {
        **dict(thermal),
        "fire": fire_for(thermal.fire, case.folder) if thermal.fire else None,
        "steel": fastener.metal,
        "hole_mm": fastener.hole_mm,
        "exposed_mm": fastener.exposed_mm,
        "thickness_mm": member.thickness_mm,
        "mesh": case.folder / member.mesh if member.mesh else None,
    }
    layout = {
        "positions_mm": fastener.positions_mm,
        "edges_mm": tuple(member.edges.items()),
        "exposed_edges": tuple(sorted(set(member.exposed_edges))),
        "exposed_back": member.exposed_back,
        "plate_mm": (*plate.size_mm, plate.thickness_mm) if plate.size_mm and plate.thickness_mm else None,
    }
    return CaseInputs(case, options, layout)


def fire_alpha_sus(case: Case) -> float | None:
    """The greatest α_sus among the loads that act in fire, or None if none of them states one."""
    shares = [load.alpha_sus for load in case.load if load.situation in (None, "fire")]
    if all(share is None for share in shares):
        return None
    return max(1.0 if share is None else share for share in shares)
