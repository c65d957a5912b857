"""Phrases and number formats that the sections share."""

import math
from collections.abc import Iterable, Sequence

from bondfire.language import Digits, cited, numbers, phrase, recognised, tr
from bondfire.reports.document.model import Step
from bondfire.reports.text import Rich, Text, sym
from resistance.tr082.laws import printed_c
from resistance.traced import Traced

N0 = sym("N⁰_Rk,p,fi")
_TRACED_NOTES = (
    phrase("α_sus was not given. This holds up to α_sus = ψ⁰_sus,fire = {psi:g}."),
    phrase("Because α_sus = {alpha:g} ≤ ψ⁰_sus,fire = {psi:g}."),
)


def size(diameter_mm: float, hef_mm: float) -> str:
    return Digits(f"{diameter_mm:g} × {hef_mm:g} mm")


def listed(values: Iterable[float]) -> str:
    return numbers(values)


def celsius(theta_c: float) -> str:
    return Digits(f"{printed_c(theta_c):g}")


def signed(value: float, decimals: int) -> str:
    """A difference with its sign, and none where it rounds to zero."""
    text = f"{value:+.{decimals}f}"
    return Digits(text.replace("-", "−") if float(text) else text[1:])


def step_of(line: Traced, value: str = "", remark: Text = "") -> Step:
    """A traced line as a report prints it, with its own value and note unless others are given."""
    formula, numbers = (sym(Digits(part)) if part else "" for part in (line.formula, line.numbers))
    note = sym(recognised(line.note, *_TRACED_NOTES)) if line.note else ""
    return Step(
        sym(line.symbol),
        value=value or Digits(line.result),
        formula=formula,
        numbers=numbers,
        clause=cited(line.clause),
        remark=remark or note,
    )


def chunks(values: Sequence[float], most: int) -> list[Sequence[float]]:
    """Values in runs of about equal length that fit across a page."""
    length = math.ceil(len(values) / math.ceil(len(values) / most))
    return [values[start : start + length] for start in range(0, len(values), length)]


def read_with(margin_k: float) -> list[Rich]:
    """The note of a table whose k has a margin."""
    text = tr("k_fi,p is read at θ + {margin_k:g} K, the margin; so is the limit θ_max.", margin_k=margin_k)
    return [sym(text)] if margin_k else []
