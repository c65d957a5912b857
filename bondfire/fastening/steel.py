"""Steel failure in tension beside the bond: which source gives N_Rk,s,fi, and what the others would give."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from bondfire.errors import InputError
from bondfire.heat.model import Model
from bondfire.inputs.options import SteelOptions
from bondfire.inputs.products.anchor import SteelFireKey
from bondfire.inputs.products.loading import Product
from bondfire.inputs.values import shown
from bondfire.language import Phrase, phrase
from bondfire.notes import Note, distinct
from resistance.en1992_4.annex_d import sigma_rk_s_fi_mpa, stress_table
from resistance.errors import OutOfScope
from resistance.grades import Grade, n_rk_s_kn, stress_area_mm2
from resistance.tr082 import annex_b, steel
from resistance.tr082.elements import (
    FULL_STRENGTH,
    STANDARD_ELEMENT,
    UNKNOWN_SECTION,
    check_covered,
    check_element,
    is_covered,
)
from resistance.traced import Traced
from thermal.fires import Fire, Iso834

_SOURCES = {
    "eta": phrase("is the product's own value, where it lists this or a longer rating"),
    "temperature": phrase("= k_fi,s·N_Rk,s at the rod's hottest point (TR 082 Eq. (7.1), Table {table})"),
    "annex-b": phrase("= k_fi,s·N_Rk,s up to 180 min (TR 082 Eq. (7.1), Table {table})"),
    "stress": phrase(
        "= σ_Rk,s,fi·A_s up to 120 min (EN 1992-4 Table {table}, "
        "known here from its predecessor, CEN/TS 1992-4)"
    ),
}
# Ends each note that gives the value by the other method.
OTHER_METHOD = "'bondfire check' takes the second method, unless its case sets steel_method."


@dataclass(frozen=True, kw_only=True)
class SteelValues:
    """Steel at one time. A value is None where its source does not cover the case."""

    k_fi_s: float | None = None
    k_fi_s_annex_b: float | None = None
    sigma_rk_s_fi_mpa: float | None = None
    n_rk_s_fi_kn: float | None = None


@dataclass(frozen=True, kw_only=True)
class RodSteel:
    """One grade and diameter of one product, in one fire. ``replace`` asks for another method."""

    grade: Grade
    element: str
    method: str
    product: Product
    diameter_mm: float
    n_rk_s_kn: float | None  # None for an element that may fail before its bar, unless the product gives it
    standard_fire: bool

    @property
    def as_in_check(self) -> "RodSteel | None":
        """This steel by the default method of ``check``, where that is not the k_fi,s used here."""
        if not (self.standard_fire and self.method in steel.FACTOR_METHODS):
            return None
        in_eta = (
            self.product.steel_fire_value("n_rk_s_fi_kn", self.grade.name, self.diameter_mm, 0) is not None
        )
        method = steel.default_method(self.grade, self.element, in_eta=in_eta, fallback="stress")
        return replace(self, method=method)

    def at(self, hef_mm: float, minutes: float, steel_c: float) -> SteelValues:
        """The values after ``minutes``, when the hottest point of the rod has reached ``steel_c``."""
        grade, element, size = self.grade, self.element, {"diameter_mm": self.diameter_mm, "minutes": minutes}

        def tabulated(clause: Callable[[], float]) -> float | None:
            return _if_covered(clause) if self.standard_fire else None

        def eta() -> Traced:
            if (kn := self.product.steel_fire_value("n_rk_s_fi_kn", grade.name, **size)) is None:
                raise OutOfScope("minutes", minutes, "at most the last rating", self.product.place)
            return Traced("N_Rk,s,fi", kn)

        def ambient() -> Traced:
            if self.n_rk_s_kn is None:
                raise OutOfScope("element", element, "a plain rod or bar", self.product.place)
            return Traced("N_Rk,s", self.n_rk_s_kn)

        def limits() -> Iterator[Traced]:
            """The cold value, and the ETA's up to this time, which the tabulated stress must not exceed."""
            key: SteelFireKey = "n_rk_s_fi_kn"
            when = (grade.name, self.diameter_mm, minutes)
            known = (self.n_rk_s_kn, self.product.steel_fire_value(key, *when))
            for kn in (*known, *self.product.steel_fire_before(key, *when).values()):
                if kn:
                    yield Traced("N_Rk,s", kn)

        def in_fire() -> float:
            return steel.resistance_in_fire(
                "N",
                self.method,
                rod=lambda: steel.HeatedRod(
                    grade=grade, element=element, hef_mm=hef_mm, steel_c=steel_c, **size
                ),
                eta=eta,
                ambient=ambient,
                area=lambda: Traced("A_s", stress_area_mm2(grade, self.diameter_mm)),
                earlier=limits(),
            ).value

        covered = _if_covered if self.method == "temperature" else tabulated
        return SteelValues(
            k_fi_s=_if_covered(lambda: steel.k_fi_s(grade, steel_c, element)),
            k_fi_s_annex_b=tabulated(lambda: annex_b.annex_b_k_fi_s(grade, element=element, **size)),
            sigma_rk_s_fi_mpa=tabulated(lambda: sigma_rk_s_fi_mpa(grade, hef_mm=hef_mm, **size)),
            n_rk_s_fi_kn=covered(in_fire) if minutes else self.n_rk_s_kn,
        )

    def notes(self, model: Model, minutes: Iterable[float]) -> tuple[Note, ...]:
        """The source, and what else a reader must know at these times, for the rod of this model."""
        grade, covered = self.grade, is_covered(self.grade, self.element)
        tables = {"annex-b": annex_b.table_name(grade), "stress": stress_table(grade)}
        table = tables.get(self.method, f"7.{1 + grade.is_rebar}")
        text = "Steel {grade}: N_Rk,s,fi {source}." + (
            "" if covered else " TR 082, 7.2.1 gives it no k_fi,s."
        )
        source = Phrase(_SOURCES[self.method], table=table)
        notes = [
            Note("steel-source", text, grade=grade.name, method=self.method, table=table, source=source),
            model.steel_note,
        ]
        if self.n_rk_s_kn is None:
            text = "A {element} element has no N_Rk,s at ambient temperature here: the product gives none."
            if self.element == STANDARD_ELEMENT:
                text = "This grade has no N_Rk,s at ambient temperature: the product gives no strengths."
            notes.append(Note("no-ambient-steel", text, weight="warning", element=self.element))
        if self.standard_fire and covered:
            doubts = (annex_b.doubt(grade, diameter_mm=self.diameter_mm, minutes=one) for one in minutes)
            notes += [Note("annex-b-doubt", annex_b.DOUBT, weight="warning", **one) for one in doubts if one]
        return distinct(notes)


def check_steel(chosen: SteelOptions) -> None:
    """Refuse a choice that no size or product could satisfy."""
    grade, method, element = chosen.grade, chosen.steel_method, chosen.element
    if grade is None:
        if method or element:
            raise InputError(f"{'steel_method' if method else 'element'} needs a grade, such as --grade 8.8")
        return
    check_element(element or STANDARD_ELEMENT)
    if method is not None and method not in steel.METHODS:
        raise InputError(f"steel_method = {shown(method)} must be one of {', '.join(steel.METHODS)}")
    if method in steel.FACTOR_METHODS:
        check_covered(grade, element or STANDARD_ELEMENT)


def steel_for(chosen: SteelOptions, product: Product, diameter_mm: float, fire: Fire) -> RodSteel | None:
    """The method chosen, else the ETA, else Eq. (7.1), else the tabulated stress. None without a grade."""
    check_steel(chosen)
    grade, method = chosen.grade, chosen.steel_method
    if grade is None:
        return None
    element, standard_fire = chosen.element or STANDARD_ELEMENT, fire == Iso834()
    in_eta = product.steel_fire_value("n_rk_s_fi_kn", grade.name, diameter_mm, 0) is not None
    if not standard_fire:
        check_covered(grade, element, "No method applies to this steel in a fire other than ISO 834")
    method = method or steel.default_method(
        grade, element, in_eta=in_eta and standard_fire, fallback="temperature"
    )
    if method != "temperature" and not standard_fire:
        raise InputError(
            f"steel_method = {method!r} holds for ISO 834 only; for {fire.name}, use temperature"
        )
    if method == "eta" and not in_eta:
        raise InputError(f"{product.place} has no n_rk_s_fi_kn for grade {grade.name} at {diameter_mm:g} mm")
    if element in UNKNOWN_SECTION and method != "eta":
        raise InputError(
            f"element = {element!r} is not verified, since it has no stress area here: "
            f"{product.place} must give n_rk_s_fi_kn"
        )
    ambient_kn = product.steel_value("n_rk_s_kn", grade.name, diameter_mm)
    if ambient_kn is None and element in FULL_STRENGTH and grade.fuk_mpa:
        ambient_kn = n_rk_s_kn(grade, diameter_mm)
    if method == "stress":
        stress_area_mm2(grade, diameter_mm)  # refuses a size without one before anything is solved
    return RodSteel(
        grade=grade,
        element=element,
        method=method,
        product=product,
        diameter_mm=diameter_mm,
        n_rk_s_kn=ambient_kn,
        standard_fire=standard_fire,
    )


def _if_covered(clause: Callable[[], float]) -> float | None:
    try:
        return clause()
    except OutOfScope:
        return None
