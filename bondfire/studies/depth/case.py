"""The search for the depth at which a case passes every mode."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from bondfire.errors import InputError, within
from bondfire.fastening.design import Design, given_thickness_mm, prepare_design, product_of
from bondfire.fastening.judge import judge, results_of
from bondfire.fastening.loadwise import Verifier
from bondfire.fastening.overview.whole_fire import at_peak
from bondfire.fastening.prepare import prepare
from bondfire.fastening.results import TITLES, LoadResult
from bondfire.fastening.verdict import NOTHING_LOADED, no_ambient
from bondfire.heat.temperatures import Temperatures
from bondfire.inputs.case import Case
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.inputs.products.loading import Product, ProductLike
from bondfire.inputs.values import Numbers
from bondfire.notes import Note
from bondfire.studies.depth.search import DepthSearch, DepthTrial, depth_limits_mm
from resistance.en1992_4.annex_d import LAST_RATING_MINUTES

_MODES = ("steel_tension", "cone", "pullout", "splitting", "steel_shear", "pryout", "edge")
# The stresses of EN 1992-4 Tables D.1 and D.2 stop rising with h_ef here.
_FULL_STRESS_DEPTH_MM = 50.0


def case_search(
    case: Case, product: ProductLike | None, minutes: Numbers | None, heat: HeatOptions, bond: BondOptions
) -> DepthSearch:
    """A whole fastening, as ``check`` judges it."""
    if case.member.mesh:
        raise InputError(f"{case.place}: member.mesh must be left out: a mesh of your own fixes the depth")
    mortar = product_of(case, product)
    with within(case.place):
        if not isinstance(mortar, Product):
            raise InputError("a bonded screw has one fixed depth (TR 075, 3.1): use 'bondfire check'")
        limits_mm = depth_limits_mm(mortar, case.fastener.diameter_mm, given_thickness_mm(case, heat))
    fastening = prepare(case, mortar, None, limits_mm[0], heat)
    times = fastening.times(minutes)
    # Refuses before any solve.
    deepest = prepare_design(case.with_depth(limits_mm[1]), mortar, times, heat, bond)

    def trials(hef_mm: int, temperatures: Temperatures | None) -> Iterator[DepthTrial]:
        design = prepare_design(case.with_depth(hef_mm), mortar, times, heat, bond)
        results = results_of(Verifier(design, temperatures))
        for time in times:
            yield replace(
                trial_of(design, results, time), warnings=partial(_warnings, design, temperatures, time)
            )

    def peak_trial(hef_mm: int, peak: Temperatures) -> DepthTrial:
        design = prepare_design(case.with_depth(hef_mm), mortar, times, heat, bond)
        return trial_of(design, at_peak(design, peak), peak.minutes[0])

    covers = "Covers every mode that 'bondfire check' verifies, and their interaction, under every load."
    if 0 not in deepest.minutes:
        covers += f" Not covered: ambient temperature, as {no_ambient(deepest)}."
    return DepthSearch(
        fastening=fastening,
        minutes=times,
        solved_minutes=tuple(time for time in times if time > 0),
        limits_mm=limits_mm,
        load_kn=None,
        modes=_MODES,
        notes=(
            Note("coverage", covers, weight="condition"),
            *(deepest.bond.margin_notes if deepest.bond else ()),
            *mortar.notes(case.fastener.diameter_mm),
        ),
        judge=trials,
        judge_peak=peak_trial,
        margin_k=deepest.margin_k,
        judges_steel=case.fastener.steel_method == "temperature",
    )


def _warnings(design: Design, temperatures: Temperatures | None, minutes: float) -> Iterator[Note]:
    """What ``check`` warns of at this depth and time, beyond the notes of the heat model."""
    loads = [replace(one, minutes=tuple(t for t in one.minutes if t in (0, minutes))) for one in design.loads]
    if acting := tuple(one for one in loads if one.minutes):
        known, depth = (
            temperatures.notes if temperatures else (),
            f"h_ef = {design.case.fastener.hef_mm:g} mm",
        )
        for note in judge(replace(design, loads=acting), temperatures).warnings:
            if note not in known:
                yield note.of(depth) if note.code == "alternative" else note


def depth_helps_steel(design: Design) -> bool:
    """Whether the steel could be stronger at a greater depth."""
    fastener = design.case.fastener
    return fastener.hef_mm < _FULL_STRESS_DEPTH_MM or fastener.steel_method == "temperature"


def trial_of(design: Design, every: Sequence[LoadResult], minutes: float) -> DepthTrial:
    """Whether all modes pass at one time, under its loads and under the ambient ones."""
    results = [result for result in every if result.minutes in (0, minutes)]
    checks = [(result, name, mode) for result in results for name, mode in result.checks.items()]
    worst = max(checks, key=lambda entry: entry[2].severity, default=None)
    reasons = [f"{result.when}: not verified: {gap}" for result in results for gap in result.not_verified]
    if worst and worst[2].status == "fails":
        reasons.insert(0, f"{worst[0].when}: {TITLES[worst[1]]} fails")
    steel = [
        (one, name) for one, name, mode in checks if name.startswith("steel") and mode.status != "passes"
    ]
    beyond_help, failed = (
        steel and not depth_helps_steel(design),
        [(one, name) for one, name in steel if one.checks[name].status == "fails"],
    )
    if beyond_help and failed:
        reasons.insert(0, f"{failed[0][0].when}: {TITLES[failed[0][1]]} does not pass at any depth")
    if unchecked := not any(
        one.loads_a_fastener if minutes else True for one in results if one.minutes == minutes
    ):
        reasons.append(f"not verified: {NOTHING_LOADED if minutes else no_ambient(design)}")
    return DepthTrial(
        passes=not reasons,
        hopeless=bool(reasons and (minutes > LAST_RATING_MINUTES or beyond_help or unchecked)),
        reason=reasons[0] if reasons else "",
        verified=any(result.status == "fails" for result in results),
        utilisation=worst[2].utilisation if worst else None,
    )
