"""Steel failure in tension beside the bond: which source gives N_Rk,s,fi, and what the others would give."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from bondfire.errors import InputError
from bondfire.heat.model import Model
from bondfire.inputs.products.loading import Product
from bondfire.inputs.values import shown
from meshes.fastener import EXPOSED_DIAMETERS
from resistance.errors import OutOfScope
from resistance.grades import Grade, n_rk_s_kn, stress_area_mm2
from resistance.tr082 import steel
from resistance.tr082.annex_b import annex_b_k_fi_s, doubt_note, table_name
from thermal.fires import Fire, Iso834

METHODS = ("eta", "temperature", "annex-b", "stress")


@dataclass(frozen=True, kw_only=True)
class SteelValues:
    """Steel at one time. A value is None where its source does not cover the case."""

    k_fi_s: float | None = None
    k_fi_s_annex_b: float | None = None
    sigma_rk_s_fi_mpa: float | None = None
    n_rk_s_fi_kn: float | None = None


@dataclass(frozen=True, kw_only=True)
class Steel:
    """One grade and diameter of one product, in one fire."""

    grade: Grade
    element: str
    method: str
    product: Product
    diameter_mm: float
    area_mm2: float
    n_rk_s_kn: float
    standard_fire: bool

    def at(self, hef_mm: float, minutes: float, steel_c: float) -> SteelValues:
        """The values after ``minutes``, when the hottest point of the rod has reached ``steel_c``."""
        grade, size = self.grade, {"diameter_mm": self.diameter_mm, "minutes": minutes}
        factor = _if_covered(partial(steel.k_fi_s, grade, steel_c, self.element))
        tabulated = stress_mpa = None
        if self.standard_fire:
            tabulated = _if_covered(partial(annex_b_k_fi_s, grade, element=self.element, **size))
            stress_mpa = _if_covered(partial(steel.sigma_rk_s_fi_mpa, grade, hef_mm=hef_mm, **size))
        value, scale_kn = {
            "eta": (self.product.steel_fire_value("n_rk_s_fi_kn", grade.name, **size), 1.0),
            "temperature": (factor, self.n_rk_s_kn),
            "annex-b": (tabulated, self.n_rk_s_kn),
            "stress": (stress_mpa, self.area_mm2 / 1000),
        }[self.method]
        return SteelValues(
            k_fi_s=factor,
            k_fi_s_annex_b=tabulated,
            sigma_rk_s_fi_mpa=stress_mpa,
            n_rk_s_fi_kn=self.n_rk_s_kn if minutes == 0 else None if value is None else value * scale_kn,
        )

    def notes(self, model: Model, minutes: Iterable[float]) -> list[str]:
        """The source, and what else a reader of the values at these times must know."""
        notes: list[str | None] = [self._source]
        if self.method == "temperature" and model.placement.exposed_mm < EXPOSED_DIAMETERS * self.diameter_mm:
            notes.append(
                f"The rod projects less than {EXPOSED_DIAMETERS:g}·d, so it is cooler than that of Annex B. "
                "Its k_fi,s is too high if a nut or a fixture in the fire adds heat."
            )
        if self.standard_fire and _has_factor(self.grade, self.element):
            notes += [doubt_note(self.grade, diameter_mm=self.diameter_mm, minutes=one) for one in minutes]
        return list(dict.fromkeys(filter(None, notes)))

    @property
    def _source(self) -> str:
        """Where N_Rk,s,fi comes from, in one sentence."""
        source = {
            "eta": "is the product's own value, where it lists this or a longer rating",
            "temperature": "= k_fi,s·N_Rk,s at the rod's hottest point "
            f"(TR 082 Eq. (7.1), Table 7.{1 + self.grade.is_rebar})",
            "annex-b": f"= k_fi,s·N_Rk,s up to 180 min (TR 082 Eq. (7.1), Table {table_name(self.grade)})",
            "stress": f"= σ_Rk,s,fi·A_s up to 120 min (EN 1992-4 Table {steel.stress_table(self.grade)}, "
            "known here from its predecessor, CEN/TS 1992-4)",
        }[self.method]
        excluded = "" if _has_factor(self.grade, self.element) else " TR 082, 7.2.1 gives it no k_fi,s."
        return f"Steel {self.grade.name}: N_Rk,s,fi {source}.{excluded}"


def check_steel(grade: Grade | None, method: str | None, element: str | None) -> None:
    """Refuse a choice that no size or product could satisfy."""
    if grade is None:
        if method or element:
            raise InputError(f"{'steel_method' if method else 'element'} needs a grade, such as --grade 8.8")
        return
    steel.check_element(element or steel.STANDARD_ELEMENT)
    if method is not None and method not in METHODS:
        raise InputError(f"steel_method = {shown(method)} must be one of {', '.join(METHODS)}")
    if method in ("temperature", "annex-b"):
        steel.check_covered(grade, element or steel.STANDARD_ELEMENT)


def steel_for(
    grade: Grade,
    method: str | None,
    element: str | None,
    product: Product,
    diameter_mm: float,
    fire: Fire,
) -> Steel:
    """Choose the source: ``method``, else the ETA, else Eq. (7.1), else the tabulated stress."""
    check_steel(grade, method, element)
    element, standard_fire = element or steel.STANDARD_ELEMENT, fire == Iso834()
    in_eta = product.steel_fire_value("n_rk_s_fi_kn", grade.name, diameter_mm, 0) is not None
    if method is None and not standard_fire:
        steel.check_covered(grade, element)
    if method is None:
        method = (
            "eta" if in_eta and standard_fire else "temperature" if _has_factor(grade, element) else "stress"
        )
    if method != "temperature" and not standard_fire:
        raise InputError(
            f"steel_method = {method!r} holds for ISO 834 only; for {fire.name}, use temperature"
        )
    if method == "eta" and not in_eta:
        raise InputError(f"{product.place} has no n_rk_s_fi_kn for grade {grade.name} at {diameter_mm:g} mm")
    if element == "internal-thread" and method != "eta":
        raise InputError(
            f"element = {element!r} has no stress area here: {product.place} must give n_rk_s_fi_kn"
        )
    ambient_kn = product.steel_value("n_rk_s_kn", grade.name, diameter_mm)
    needs_area = method == "stress" or ambient_kn is None
    area_mm2 = stress_area_mm2(grade, diameter_mm) if needs_area else math.nan
    return Steel(
        grade=grade,
        element=element,
        method=method,
        product=product,
        diameter_mm=diameter_mm,
        area_mm2=area_mm2,
        n_rk_s_kn=ambient_kn or n_rk_s_kn(grade, diameter_mm),
        standard_fire=standard_fire,
    )


def metal_for(grade: Grade | None, metal: str | None) -> str | None:
    """The steel of the heat model, which a grade decides."""
    if grade and metal and str(metal).strip().lower() != grade.metal:
        raise InputError(f"steel = {shown(metal)} must be {grade.metal}, as grade {grade.name} is")
    return grade.metal if grade else metal


def _has_factor(grade: Grade, element: str) -> bool:
    return grade.covered and element == steel.STANDARD_ELEMENT


def _if_covered(clause: Callable[[], float]) -> float | None:
    try:
        return clause()
    except OutOfScope:
        return None
