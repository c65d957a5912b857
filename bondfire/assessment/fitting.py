"""A bond law from heated pull-out tests."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, cast, get_args
from warnings import warn

import numpy as np

from bondfire.assessment.fit_reference import CELL, ReferenceEffect, reference_effect
from bondfire.display import View
from bondfire.errors import InputError, refusal, within
from bondfire.inputs.fields import REFERENCE_STRENGTH
from bondfire.inputs.products.mortar import Product
from bondfire.inputs.products.provenance import FitRecord, ProductFile, SheetReadings
from bondfire.inputs.tables.pullout import PullOut, TestNumbers, read_tests, select_tests, select_with_reasons
from bondfire.inputs.tables.sources import TableLike, source_of
from bondfire.language import joined, phrase
from bondfire.notes import Note, without
from bondfire.results import NOT_IN_JSON, Result
from bondfire.rounding import down
from resistance import fitting
from resistance.errors import OutOfScope
from resistance.fitting import FitLaw, Trend

SUSPECT_ERRORS = 3.0
USUAL_TESTS = 20
BAND_POINTS = 6


@dataclass(frozen=True, kw_only=True)
class FittedTest:
    """One test beside the curve. ``residual`` is ln(f_b/f_bm), and ``suspect`` gives the reasons, if any.

    ``reason`` says why it is excluded. ``readings`` are the sheet's own values, where they are known.
    """

    test_no: int | str
    temperature_c: float
    bond_strength_mpa: float
    fitted_mpa: float
    residual: float
    excluded: bool
    suspect: tuple[str, ...]
    reason: str | None = None
    readings: SheetReadings | None = None
    temperature_from: str | None = None  # stated or thermocouples
    strength_from: str | None = None  # stated or load


@dataclass(frozen=True, kw_only=True)
class FitBand:
    """Where the true curve lies, and where one more test would, each with a probability of ``band_level``."""

    temperature_c: float
    fitted_mpa: float
    confidence_low_mpa: float
    confidence_high_mpa: float
    prediction_low_mpa: float
    prediction_high_mpa: float


@dataclass(frozen=True)
class Gap:
    """A span with no test, in ``°C`` or ``MPa``."""

    unit: str
    low: float
    high: float
    limit: float


@dataclass(frozen=True, kw_only=True)
class Fit(Result):
    """The mean bond strength in MPa. ``theta_max_c`` is the hottest test used.

    A product file stops at ``product_theta_max_c``, the hottest test before the first gap of over 100 K.
    """

    sheet: str
    law: FitLaw
    a: float
    b: float
    theta_max_c: float
    product_theta_max_c: float
    formula: str
    laws: tuple[Trend, ...]
    tests: tuple[FittedTest, ...]
    excluded: tuple[int | str, ...]
    gaps: tuple[Gap, ...]
    warnings: tuple[Note, ...]
    trend: Trend = field(metadata=NOT_IN_JSON)
    notes: tuple[Note, ...] = ()  # on how the sheet was read
    included: tuple[str, ...] = ()  # tests that the sheet disowns, and that the user counts all the same
    reference_mpa: float | None = None
    band_level: float = fitting.BAND_LEVEL
    bands: tuple[FitBand, ...] = ()
    reference_effect: ReferenceEffect | None = None
    series: tuple[PullOut, ...] = field(default=(), repr=False, metadata=NOT_IN_JSON)
    columns: str = field(default="", metadata=NOT_IN_JSON)  # the user's choice of the sheet's columns
    product_file: Path | None = None
    product_text: str = field(default="", repr=False, compare=False, metadata=NOT_IN_JSON)
    product_content: Mapping[str, Any] | None = field(
        default=None, repr=False, compare=False, metadata=NOT_IN_JSON
    )

    _view = View(
        "sheet formula product_theta_max_c tests excluded product_file", "laws", "law a b r_squared scatter"
    )

    @property
    def sheet_notes(self) -> tuple[Note, ...]:
        """What was read from the sheet and what was left out, without the findings of the fit."""
        codes = ["row-left-out", "marked-test", "sheet-reading", "no-reason"]
        codes += ["table-gap", "table-format", "unlike-column"]
        return (*self.notes, *(note for note in self.warnings if note.code in codes))

    @property
    def reasons(self) -> dict[str, str]:
        """Why tests are left out, by their numbers."""
        return {str(test.test_no): test.reason for test in self.tests if test.reason}

    @property
    def exclusions(self) -> dict[str, str]:
        """The ``exclude`` that gives this fit again: the tests left out other than for the sheet's mark."""
        marks = {test.test_no: test.mark for test in self.series if test.mark}
        reasons = {str(test.test_no): test.reason or "" for test in self.tests if test.excluded}
        return {no: why for no, why in reasons.items() if not (no in marks and why.startswith(marks[no]))}

    def bands_at(self, theta_c: Sequence[float]) -> tuple[FitBand, ...]:
        """The confidence and prediction bands at these temperatures."""
        tested_c = [test.temperature_c for test in self.tests if not test.excluded]
        factors = fitting.band_factors(self.trend, tested_c, theta_c)
        return tuple(
            FitBand(
                temperature_c=float(theta),
                fitted_mpa=mpa,
                confidence_low_mpa=mpa / curve,
                confidence_high_mpa=mpa * curve,
                prediction_low_mpa=mpa / test,
                prediction_high_mpa=mpa * test,
            )
            for theta, mpa, curve, test in zip(
                theta_c, *(one.tolist() for one in (self.trend(theta_c), *factors)), strict=True
            )
        )

    def with_reference(self, reference_mpa: float, tau_rk_cr_mpa: float | None = None) -> "Fit":
        """The same fit with the strength at which k = 1, and with what that choice changes."""
        effect = reference_effect(self.trend, self.product_theta_max_c, reference_mpa, tau_rk_cr_mpa)
        return replace(self, reference_mpa=reference_mpa, reference_effect=effect)

    def as_product(self) -> tuple[str, Mapping[str, Any]]:
        """What lets a fit stand wherever a product does: its name in a refusal, and its file's content."""
        place = f"the fit to {self.sheet}"
        if self.product_content is None:
            raise InputError(
                f"{place}: tau_rk_cr_mpa is missing: heated tests give only the curve k(θ), and a resistance "
                "needs the ETA's τ_Rk,cr for cracked C20/25. Call fit(…, reference_mpa=10, "
                'tau_rk_cr_mpa=7.5) with your values, or for rebar fit(…, reference_mpa=10, kind="rebar")',
                place=place,
                field="tau_rk_cr_mpa",
            )
        for note in self.warnings:
            if note.code == "assumed-rebar-bond":  # with no file, nobody has seen the assumed values
                warn(str(note), stacklevel=2)
        return place, self.product_content


def fit_sheet(
    tests: TableLike,
    *,
    law: str = "exponential",
    exclude: TestNumbers = (),
    include: TestNumbers = (),
    reference_mpa: float | None = None,
) -> Fit:
    """The fit to a sheet's tests, less those that ``exclude`` names, and the invalid or hidden ones.

    ``include`` names those of the latter that count all the same.
    """
    chosen, source = parse_law(law), source_of(tests, "tests")
    series, notes = read_tests(source)
    result = _fit_series(source.name, str(source), series, notes, chosen, exclude, include, reference_mpa)
    return replace(result, columns=source.columns)


def fit_again(
    record: FitRecord,
    *,
    law: str,
    exclude: TestNumbers = None,
    include: TestNumbers = (),
    reference_mpa: float | None = None,
) -> Fit:
    """``fit_sheet`` on the tests that a product file records. Without ``exclude``, its own choice holds."""
    series = _series_of(record)
    if exclude is None:
        exclude, include = recorded_choice(record)
    notes = without(_recorded_notes(record), "marked-test")
    mpa = record.reference_mpa if reference_mpa is None else reference_mpa
    result = _fit_series(record.sheet, record.sheet, series, notes, parse_law(law), exclude, include, mpa)
    return replace(result, columns=record.columns or "")


def recorded_choice(record: FitRecord) -> tuple[dict[str, str], list[str]]:
    """The ``exclude`` and ``include`` that gave a recorded fit."""
    marked = {test.test_no: _reason(test, {}) for test in _series_of(record) if test.mark}
    exclude = {str(no): why for no, why in record.exclusions.items() if marked.get(str(no)) != why}
    return exclude, [number for number in marked if number not in record.excluded]


def _series_of(record: FitRecord) -> list[PullOut]:
    return [_with_remark(test, record.reasons.get(test.test_no, "")) for test in _recorded(record)]


def _with_remark(test: PullOut, reason: str) -> PullOut:
    """A record holds the sheet's remark only in the reason for leaving out a marked test."""
    start = _reason(replace(test, remark="\0"), {}).removesuffix("\0")
    return replace(test, remark=reason.removeprefix(start)) if reason.startswith(start) else test


def _fit_series(
    name: str,
    place: str,
    series: Sequence[PullOut],
    notes: Sequence[Note],
    law: FitLaw,
    exclude: TestNumbers,
    include: TestNumbers,
    reference_mpa: float | None,
) -> Fit:
    # Outside ``within``: a wrong number is no fault of the sheet's.
    given, included = select_with_reasons(exclude, series), select_tests(include, series, "include")
    if both := given.keys() & included:
        raise InputError(f"test {min(both)} is in both exclude and include: name it in one", field="include")
    marked = [test for test in series if test.mark and test.test_no not in given]
    left_out = given.keys() | {test.test_no for test in marked} - included
    excluded = {test.test_no: _reason(test, given) for test in series if test.test_no in left_out}
    doubts = [note for note in notes if note.code != "table-read"]
    doubts += [_marked_note(test, is_used=test.test_no in included) for test in marked]
    with within(place):
        result = _analyse(name, series, law, excluded, doubts)
    result = replace(
        result,
        notes=tuple(note for note in notes if note.code == "table-read"),
        included=tuple(test.test_no for test in marked if test.test_no in included),
    )
    if reference_mpa is None:
        return result
    return result.with_reference(REFERENCE_STRENGTH.parse(reference_mpa, "reference_mpa"))


def _reason(test: PullOut, given: Mapping[str, str]) -> str:
    """The user's reason, or else the sheet's mark and remark."""
    remark = [phrase("the sheet remarks: {remark}", remark=test.remark)] if test.remark else []
    parts = [test.mark] * bool(test.mark) + remark * (test.remark not in test.mark)
    return given.get(test.test_no) or joined("; ", parts)


def _marked_note(test: PullOut, *, is_used: bool) -> Note:
    text = (
        "Test {test_no} is in the fit as asked, although {mark}."
        if is_used
        else "Test {test_no} is left out, because {mark}."
    )
    remedy = "" if is_used else "To count it, name it with --include."
    return Note("marked-test", text, weight="warning", remedy=remedy, test_no=test.test_no, mark=test.mark)


def fit_of(product: ProductFile) -> Fit | None:
    """The fit behind a product file that ``fit`` wrote, from the tests that it records, or else None."""
    record, law = product.fit, getattr(getattr(product, "fire", None), "law", None)
    if record is None or law not in get_args(FitLaw):
        return None
    notes = _recorded_notes(record)
    doubts = [note for note in notes if note.code != "table-read"]
    excluded = {number: record.reasons.get(number, "") for number in record.excluded}
    with within(product.place, "fit: "):
        result = _analyse(record.sheet, list(_recorded(record)), parse_law(law), excluded, doubts)
    result = replace(result, notes=tuple(note for note in notes if note.code == "table-read"))
    return with_product_cell(replace(result, reference_mpa=record.reference_mpa), product)


def with_product_cell(fit: Fit, product: ProductFile) -> Fit:
    """The fit with the effect of its reference in kN, where the product has a τ_Rk,cr for that cell."""
    if fit.reference_mpa is None:
        return fit
    tau_mpa = None
    if isinstance(product, Product):
        with suppress(InputError):  # the product lacks the size
            tau_mpa = product.tau_rk_cr_mpa(CELL[0])
    return fit.with_reference(fit.reference_mpa, tau_mpa)


def _recorded_notes(record: FitRecord) -> list[Note]:
    return [Note(one.code, "{text}", weight=one.weight, text=one.text) for one in record.notes]


def _recorded(record: FitRecord) -> Iterator[PullOut]:
    raw = {one.test_no: one for one in record.readings}
    for number, theta_c, mpa in record.tests:
        if (one := raw.get(number)) is None:
            yield PullOut(number, theta_c, mpa)
            continue
        readings = SheetReadings(**one.model_dump(exclude={"test_no", "mark", "doubts"}))
        follows = np.allclose([value for value, _ in _derived(readings)], (theta_c, mpa), rtol=1e-6)
        edited = [] if follows else [phrase("its values in the product file do not follow from its readings")]
        yield PullOut(number, theta_c, mpa, (*one.doubts, *edited), one.mark or "", readings=readings)


def _derived(raw: SheetReadings) -> tuple[tuple[float, str], tuple[float, str]]:
    """The temperature and the strength that readings give, each with its origin. NaN where they give none."""
    temperature = (math.nan if raw.stated_temperature_c is None else raw.stated_temperature_c, "stated")
    if raw.stated_temperature_c is None and raw.tc1_c is not None and raw.tc2_c is not None:
        temperature = fitting.weighted_temperature_c(raw.tc1_c, raw.tc2_c), "thermocouples"
    if raw.load_kn and raw.diameter_mm and raw.embedment_mm:
        sizes = {"diameter_mm": raw.diameter_mm, "embedment_mm": raw.embedment_mm}
        return temperature, (fitting.bond_strength_mpa(load_kn=raw.load_kn, **sizes), "load")
    return temperature, (raw.stated_strength_mpa or math.nan, "stated")


def parse_law(law: object) -> FitLaw:
    """The law that a user's word names."""
    if (name := str(law).strip().lower()) not in get_args(FitLaw):
        raise refusal("law", repr(law), "exponential or power")
    return cast(FitLaw, name)


def _analyse(
    sheet: str, series: Sequence[PullOut], law: FitLaw, excluded: Mapping[str, str], notes: Sequence[Note]
) -> Fit:
    used = [test for test in series if test.test_no not in excluded]
    theta_c, strength_mpa = [test.temperature_c for test in used], [test.bond_strength_mpa for test in used]
    trend = fitting.fit_trend(law, theta_c, strength_mpa)
    laws = []
    for other in get_args(FitLaw):
        with suppress(OutOfScope):  # the law that was not asked for is only a comparison
            laws.append(fitting.fit_trend(other, theta_c, strength_mpa))
    supported_c = fitting.supported_theta_max_c(theta_c)
    errors = dict(zip(used, fitting.studentised_residuals(trend, theta_c, strength_mpa), strict=True))
    rows = tuple(
        _row(test, trend, errors.get(test), supported_c, excluded.get(test.test_no)) for test in series
    )
    scales = ("°C", theta_c, fitting.MAX_GAP_K), ("MPa", strength_mpa, fitting.MAX_GAP_MPA)
    gaps = tuple(
        Gap(unit, low, high, limit)
        for unit, values, limit in scales
        for low, high in fitting.gaps(values, limit)
    )
    result = Fit(
        sheet=sheet,
        law=law,
        a=trend.a,
        b=trend.b,
        theta_max_c=max(theta_c),
        product_theta_max_c=float(down(supported_c, 1)),  # a weighted temperature has endless digits
        formula=trend.formula,
        laws=tuple(laws),
        tests=rows,
        excluded=tuple(row.test_no for row in rows if row.excluded),
        gaps=gaps,
        warnings=(*notes, *_warnings(rows, gaps, supported_c)),
        trend=trend,
        series=tuple(series),
    )
    return replace(result, bands=result.bands_at(_round_steps_c(min(theta_c), supported_c)))


def _round_steps_c(low_c: float, high_c: float) -> list[float]:
    """Both ends, and a few round temperatures well between them."""
    step = next((one for one in (5, 10, 20, 25, 50, 100) if (high_c - low_c) / one <= BAND_POINTS), 200)
    inner = range(step * math.ceil(low_c / step + 0.25), math.ceil(high_c - step / 4), step)
    return sorted({low_c, *map(float, inner), high_c})


def _row(
    test: PullOut, trend: Trend, errors: float | None, supported_c: float, reason: str | None
) -> FittedTest:
    """``errors`` is the studentised residual, or None for an excluded test."""
    reasons = [*test.doubts, *filter(None, [test.mark])]
    if errors is not None and abs(errors) > SUSPECT_ERRORS:
        reasons.append(
            phrase("it lies {errors:.1f} standard errors above the curve of the other tests", errors=errors)
            if errors > 0
            else phrase(
                "it lies {errors:.1f} standard errors below the curve of the other tests", errors=-errors
            )
        )
    if errors is not None and test.temperature_c > supported_c:
        reasons.append(phrase("it lies beyond a gap of more than {limit:g} K", limit=fitting.MAX_GAP_K))
    # An excluded test may lie where the law has no value: below 0 °C, or so far out that it underflows.
    theta_c = max(test.temperature_c, 1.0) if trend.law == "power" and errors is None else test.temperature_c
    fitted_mpa = min(max(float(trend(theta_c)), 1e-300), 1e300)
    is_integer = test.test_no.isascii() and test.test_no.isdigit() and not test.test_no.startswith("0")
    origins = [origin for _, origin in _derived(test.readings)] if test.readings else None
    return FittedTest(
        test_no=int(test.test_no) if is_integer else test.test_no,
        temperature_c=test.temperature_c,
        bond_strength_mpa=test.bond_strength_mpa,
        fitted_mpa=fitted_mpa,
        residual=math.log(test.bond_strength_mpa / fitted_mpa),
        excluded=errors is None,
        suspect=tuple(reasons),
        reason=reason or None,
        readings=test.readings,
        temperature_from=origins[0] if origins else None,
        strength_from=origins[1] if origins else None,
    )


def _warnings(rows: Sequence[FittedTest], gaps: Sequence[Gap], supported_c: float) -> Iterator[Note]:
    used, warning = [row for row in rows if not row.excluded], partial(Note, weight="warning")
    if unexplained := [str(row.test_no) for row in rows if row.excluded and not row.reason]:
        yield warning(
            "no-reason",
            "No reason is given for leaving out test {numbers}.",
            remedy='Give one as in --exclude "4=the rod slipped", or in a column of remarks.',
            numbers=", ".join(unexplained),
        )
    for row in used:
        if row.suspect:
            text = "Test {test_no} is suspect, and still in the fit: {reasons}."
            yield warning("suspect_test", text, test_no=row.test_no, reasons=joined("; ", row.suspect))
    for gap in gaps:
        text = "No test lies between {low:.3g} and {high:.4g} {unit}: a gap of more than {limit:g} {step}."
        yield warning("test_gap", text, **vars(gap), step="K" if gap.unit == "°C" else gap.unit)
    if any(row.temperature_c > supported_c for row in used):
        text = "A product file ends at {theta_c:.4g} °C, but the hotter tests still shape its curve."
        yield warning("tests_beyond_gap", text, theta_c=supported_c)
    if (coldest_c := min(row.temperature_c for row in used)) > 50:
        text = "The coldest test is at {theta_c:.4g} °C: below it the curve is extrapolated."
        yield warning("no_cold_test", text, theta_c=coldest_c)
    if len(used) < USUAL_TESTS:
        text = "The fit rests on {count} tests, where an assessment usually has {usual}."
        yield warning("few_tests", text, count=len(used), usual=USUAL_TESTS)
