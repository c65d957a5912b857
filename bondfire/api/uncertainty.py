"""``uncertainty``."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from bondfire.api.signature import takes
from bondfire.assessment.fitting import fit_of, fit_sheet
from bondfire.assessment.margin import resolve_margin
from bondfire.errors import InputError, public_errors
from bondfire.fastening.prepare import prepare
from bondfire.fastening.tension import tension_for
from bondfire.files import StrPath
from bondfire.inputs.distributions import DistributionsLike, load_distributions, parse_inputs
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions, parse_options
from bondfire.inputs.products.loading import ProductLike
from bondfire.inputs.run import run_for
from bondfire.inputs.tables.pullout import TestNumbers
from bondfire.inputs.values import Numbers, parse_path
from bondfire.studies.uncertainty.choice import choose, scatter_of
from bondfire.studies.uncertainty.results import Uncertainty
from bondfire.studies.uncertainty.study import DEFAULT_SAMPLES, DEFAULT_SEED, uncertainty_of
from thermal.run import Cancel, Progress


@public_errors()
@takes(HeatOptions, BondOptions, SteelOptions)
def uncertainty(
    *,
    product: ProductLike | None = None,
    diameter_mm: float | str | None = None,
    hef_mm: float | str | None = None,
    minutes: Numbers | None = None,
    vary: str | Iterable[str] | None = None,
    samples: float | str | None = None,
    seed: float | str | None = None,
    distributions: DistributionsLike | None = None,
    tests: StrPath | None = None,
    exclude: TestNumbers = None,
    load_kn: float | str | None = None,
    workers: float | None = None,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> Uncertainty:
    """How far N⁰_Rk,p,fi spreads when its inputs do, from ``samples`` solves: 256, with seed 0, by default.

    ``vary`` names some of conductivity, moisture, specific_heat, scatter, embedment, density, emissivity and
    convection. ``distributions`` is a TOML file, or its content, that replaces the defaults. The scatter is
    that of the sheet ``tests``, less those in ``exclude``, or else that of a fitted product's own tests.
    ``load_kn`` adds the spread of the time to failure. No percentile is a characteristic value.
    """
    run = run_for(cache=cache, workers=workers, progress=progress, cancel=cancel)
    heat, bond, steel = parse_options(options)
    if load_kn is None:
        steel.refuse(because=" without a load: steel counts only in the time to failure")
    if tests is None and exclude not in (None, (), []):
        raise InputError("exclude needs the sheet that it refers to: give --tests", field="exclude")
    bond, run = resolve_margin(bond, heat, product, run)
    rod = prepare(None, product, diameter_mm, hef_mm, heat, bond, steel)
    mortar = rod.bond.product
    law = "power" if mortar.curve.law == "power" else "exponential"
    fit = fit_of(mortar) if tests is None else fit_sheet(parse_path(tests, "tests"), law=law, exclude=exclude)
    scatter = (
        scatter_of(fit.sheet, sum(not one.excluded for one in fit.tests), fit.trend.scatter) if fit else None
    )
    varied = choose(
        rod, parse_inputs(vary), load_distributions(distributions), scatter, recorded=tests is None
    )
    if fit and varied.distributions.get("scatter") is scatter:
        varied = replace(varied, notes=(*varied.notes, *(note.of(fit.sheet) for note in fit.warnings)))
    return uncertainty_of(
        rod,
        rod.times(minutes),
        varied,
        None if load_kn is None else tension_for(rod, load_kn),
        run,
        samples=DEFAULT_SAMPLES if samples is None else samples,
        seed=DEFAULT_SEED if seed is None else seed,
    )
