"""A product file's state, its curve and its fit."""

import math
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

import bondfire
from bondfire.assessment.fitted_product import with_product
from bondfire.assessment.fitting import Fit, FitBand, fit_again
from bondfire.assessment.readiness import Readiness, readiness_of
from bondfire.errors import InputError
from bondfire.inputs.documents import read_toml, validate
from bondfire.inputs.products.heated import Curve
from bondfire.inputs.products.provenance import FitRecord
from bondfire.inputs.products.rebar import RebarFire
from bondfire.workbench.jobs.job import JobRun
from resistance.tr082.laws import AMBIENT_C

_POINTS = 120


@dataclass(frozen=True)
class DrawnCurve:
    """k, or for rebar the mean bond strength in MPa, down to the zero beyond θ_max."""

    formula: str
    theta_c: list[float]
    values: list[float]


@dataclass(frozen=True)
class ProductState:
    """``departs`` says that the file records a fit, and that its curve is another."""

    readiness: Readiness
    curve: DrawnCurve | None
    departs: bool


@dataclass(frozen=True, kw_only=True)
class FitChoice:
    """The keywords of ``bondfire.fit``. Without ``tests``, it is of those that the product file records."""

    tests: str = ""
    columns: str | None = None
    law: str = "exponential"
    exclude: Mapping[Any, str] | None = None  # None keeps the record's
    include: list[str] = field(default_factory=list)
    reference_mpa: Any = None


@dataclass(frozen=True)
class ShownFit:
    """``bands`` span the tests that count. With ``sheet_differs``, the recorded tests are not the sheet's."""

    fit: Fit
    bands: tuple[FitBand, ...]
    sheet_differs: bool


def state(job: JobRun, name: str, kind: str) -> ProductState:
    content = read_toml(name)
    return ProductState(readiness_of(content, kind, name), _curve(content, kind), _departs(content, kind))


def shown_fit(job: JobRun, record: Any, choice: FitChoice, sheet: str) -> ShownFit:
    """``sheet`` is where a record's tests came from."""
    fit = _fit(record, choice)
    coldest_c = min(test.temperature_c for test in fit.tests if not test.excluded)
    bands = fit.bands_at(np.linspace(coldest_c, fit.theta_max_c, _POINTS).tolist())
    return ShownFit(fit, bands, not choice.tests and _has_changed(sheet, fit))


def fitted_text(job: JobRun, record: Any, choice: FitChoice, kind: str) -> str:
    """The product file that ``bondfire fit --out`` would write."""
    return _text(_fit(record, choice), kind)


def _fit(record: Any, choice: FitChoice) -> Fit:
    keywords: dict[str, Any] = {"law": choice.law, "exclude": choice.exclude, "include": choice.include}
    keywords["reference_mpa"] = choice.reference_mpa
    if choice.tests:
        return bondfire.fit(choice.tests, tests_column=choice.columns, **keywords)
    return fit_again(validate(FitRecord, record, "fit"), **keywords)


def _has_changed(sheet: str, fit: Fit) -> bool:
    """A product that was passed on without its sheet is in order."""
    try:
        chosen: dict[str, Any] = {"law": fit.law, "exclude": fit.exclusions, "include": fit.included}
        now = bondfire.fit(sheet, tests_column=fit.columns or None, **chosen).tests
    except InputError:
        return any(Path(name).is_file() for name in (sheet, sheet.rpartition("#")[0]))
    return len(now) != len(fit.tests) or not all(
        str(one.test_no) == str(old.test_no)
        and one.excluded == old.excluded
        and math.isclose(one.temperature_c, old.temperature_c, rel_tol=1e-6)
        and math.isclose(one.bond_strength_mpa, old.bond_strength_mpa, rel_tol=1e-6)
        for one, old in zip(now, fit.tests, strict=True)
    )


def _text(fit: Fit, kind: str) -> str:
    return with_product(fit, None, kind=kind, name=None, tau_rk_cr_mpa=None).product_text


def _departs(content: Mapping[str, Any], kind: str) -> bool:
    if "fit" not in content or kind == "screw":
        return False
    try:
        own = content["fire"]
        fitted = tomllib.loads(_text(_fit(content["fit"], FitChoice(law=own["law"])), kind))["fire"]
        return own.keys() != fitted.keys() or not all(
            own[key] == value or math.isclose(own[key], value, rel_tol=1e-6) for key, value in fitted.items()
        )
    except (ValueError, KeyError, TypeError):  # no fit gives such a table
        return True


def _curve(content: Mapping[str, Any], kind: str) -> DrawnCurve | None:
    """Of the [fire] table alone, so that it is drawn while the rest is unfinished."""
    with suppress(InputError):
        if kind == "rebar":
            mean = validate(RebarFire, content.get("fire"), "fire").mean_bond()
            law, scale, formula = mean.shape, mean.at_20_mpa, f"f_bm = {mean.formula} MPa"
        else:
            law = validate(Curve, content.get("fire"), "fire").to_law()
            scale, formula = 1.0, law.formula
        theta_c = np.unique([*np.linspace(AMBIENT_C, law.theta_max_c, _POINTS).round(), *law.breaks_c])
        theta_c = theta_c[theta_c <= law.theta_max_c]
        return DrawnCurve(
            formula, [*theta_c.tolist(), law.theta_max_c], [*(scale * law(theta_c)).tolist(), 0]
        )
    return None
