"""What ``--margin auto`` stands for. It needs the benchmark, so it is found before anything is prepared."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from bondfire.assessment.annex_a import ACCURACY, Benchmark, judge_table_a1, rejudged, sample_of
from bondfire.errors import InputError
from bondfire.fastening.bond import Bond
from bondfire.inputs.case import Case, CaseLike, load_case
from bondfire.inputs.options import AUTO, BondOptions, HeatOptions
from bondfire.inputs.plan import StudyPlan
from bondfire.inputs.products.loading import Product, ProductLike, load_product
from bondfire.studies.rows import Row
from resistance.tr082.annex_a import geometries
from resistance.tr082.bond import DEFAULT_SEGMENT_MM, MIN_SEGMENT_MM
from thermal.fires import Iso834
from thermal.run import Run

_SHARE = 0.5  # of a command's progress
_FACTORS = ("diameter_mm", "hef_mm", "tau_rk_cr_mpa", "alpha_sus", "psi_sus_fire")


@dataclass(frozen=True)
class Scores:
    """A product's benchmark as ``benchmark`` gives it, and at the accuracy of a calculation."""

    stated: Benchmark
    as_used: Benchmark

    @property
    def distinct(self) -> tuple[Benchmark, ...]:
        """One for each accuracy."""
        return tuple(
            {one.heat_model and one.heat_model.accuracy: one for one in (self.stated, self.as_used)}.values()
        )

    @property
    def auto_margin_k(self) -> float:
        """It must leave no unsafe row in the calculation's own mesh either, which can take a step more."""
        return max(self.stated.safe_margin_k, self.as_used.safe_margin_k)

    def with_margin(self, product: Product, margin_k: float) -> "Scores":
        """With this margin in the resistances. With 0, ``shifted`` shows what auto would do."""
        shown_k = margin_k or self.auto_margin_k
        return Scores(*(rejudged(one, product.law, margin_k, shown_k) for one in (self.stated, self.as_used)))


def scores_of(
    product: Product,
    heat: HeatOptions,
    segment_mm: float,
    run: Run,
    *,
    accuracy: str = ACCURACY,
    highest_strength: bool = True,
) -> Scores:
    """Without a margin. Of a calculation's options, those count that Annex A.1 leaves open."""
    if not MIN_SEGMENT_MM <= segment_mm < 2 * min(diameter_mm for diameter_mm, _ in geometries()):
        segment_mm = DEFAULT_SEGMENT_MM

    def judged(accuracy: str, part: Run) -> Benchmark:
        alike = HeatOptions(accuracy=accuracy, conductivity=heat.conductivity, solver=heat.solver)
        return judge_table_a1(
            product, sample_of(), segment_mm, alike, part, highest_strength=highest_strength
        )

    stated, used = judged(accuracy, run.part(0, 0.8)), heat.accuracy or "default"
    return Scores(stated, stated if used == accuracy else judged(used, run.part(0.8, 1)))


def margin_costs_kn(
    rows: Iterable[Row], product: Product, segment_mm: float, margin_k: float
) -> tuple[float, ...]:
    """What a margin takes from N⁰_Rk,p,fi in each row of a table that kept its profiles, applied or not."""

    def resistance_kn(row: Row, added_k: float) -> float:
        assert row.profile
        if added_k == row.margin_k:
            return row.n0_rk_p_fi_kn
        factors = {name: getattr(row, name) for name in _FACTORS}
        bond = Bond(product=product, segment_mm=segment_mm, margin_k=added_k, **factors)
        return bond.along(row.profile.depth_mm, row.profile.peak_c).n0_rk_p_fi_kn

    return tuple(resistance_kn(row, 0.0) - resistance_kn(row, margin_k) for row in rows)


def check_auto(heat: HeatOptions) -> None:
    """Table A.1 shows nothing of another fire."""
    if heat.applied_protection.present:
        text = "margin_k = auto is for a bare rod, as in Table A.1: with protection, give a number of kelvin"
        raise InputError(text, field="margin_k")
    if heat.applied_fire != Iso834():
        raise InputError(
            "margin_k = auto is for ISO 834 only, the fire of Table A.1: give a number of kelvin, or none",
            field="margin_k",
        )


def resolve_margin(
    bond: BondOptions, heat: HeatOptions, product: ProductLike | None, run: Run, case: CaseLike | None = None
) -> tuple[BondOptions, Run]:
    """The options with auto found, whether they or the case ask for it, and the run for the rest."""
    loaded: Case | None = None if case is None else load_case(case)
    if (loaded.with_margin(bond) if loaded else bond).margin_k != AUTO:
        return bond, run
    if product is None and not (loaded and loaded.product):
        return bond, run  # refused when it is prepared
    from bondfire.fastening.design import product_of

    mortar = product_of(loaded, product) if loaded else load_product(product or "")
    if not (isinstance(mortar, Product) and mortar.fire):
        return bond, run  # refused then too, unless the case needs no bond in fire
    if loaded and not loaded.member.exposed_front:
        text = "margin_k = auto is for a heated front, as in Table A.1: give a number of kelvin, or none"
        raise InputError(text, field="margin_k")
    return _resolved(bond, [heat.over(loaded.heat_options(heat)) if loaded else heat], [mortar], run)


def resolve_plan(plan: StudyPlan, run: Run) -> tuple[StudyPlan, Run]:
    """The same for a study: one margin for each product, safe with each of its conductivity curves."""
    if plan.bond.margin_k != AUTO:
        return plan, run
    bond, run = _resolved(plan.bond, plan.variants(), plan.products, run)
    return replace(plan, bond=bond), run


def _resolved(
    bond: BondOptions, heats: Iterable[HeatOptions], products: Sequence[Product], run: Run
) -> tuple[BondOptions, Run]:
    by_curve = {}
    for heat in heats:
        check_auto(heat)
        by_curve[heat.conductivity] = heat
    margins_k = dict.fromkeys((product.name for product in products), 0.0)
    wanted = [(product, heat) for product in products for heat in by_curve.values()]
    for done, (product, heat) in enumerate(wanted):
        part = run.part(_SHARE * done / len(wanted), _SHARE * (done + 1) / len(wanted))
        found_k = scores_of(product, heat, bond.segment_mm, part).auto_margin_k
        margins_k[product.name] = max(margins_k[product.name], found_k)
    return replace(bond, safe_margins_k=margins_k), run.part(_SHARE, 1)
