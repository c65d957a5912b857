"""Values that know how they came about: formula, numbers, result and clause.

A clause function is a pure function of floats. ``@equation`` gives it its clause and its printed formula,
and ``trace`` calls it and keeps the line. The tests recompute every line from its printed digits, so the
function and its formula cannot drift apart.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Generic, ParamSpec

P = ParamSpec("P")

DIGITS = 5
DEFAULT = "default"  # the clause of a value that neither the case nor the product gives
# A function's name ends in the unit of its result.
_UNITS = {"mm": "mm", "mm2": "mm²", "mm3": "mm³", "kn": "kN", "nm": "Nm", "mpa": "MPa"}


# Not frozen, which would make a check of many loads a third slower. No line is ever changed.
@dataclass(slots=True, unsafe_hash=True)
class Traced:
    """One line of a calculation. A value that is given, not computed, has no formula."""

    symbol: str
    value: float
    unit: str = ""
    clause: str = ""
    formula: str = ""
    numbers: str = ""
    note: str = ""
    inputs: tuple["Traced", ...] = field(default=(), compare=False, repr=False)
    reading: str = ""  # the name of the open point of the standards on which this value depends

    @property
    def steps(self) -> tuple["Traced", ...]:
        """Every line that leads to this one, each once and after those that it uses."""
        lines: dict[Traced, None] = {}

        def visit(line: Traced) -> None:
            if line.clause and line not in lines:
                for earlier in line.inputs:
                    visit(earlier)
                lines[line] = None

        visit(self)
        return tuple(lines)

    def quoted(self) -> "Traced":
        """This value without its working, for use in a later calculation."""
        return Traced(self.symbol, self.value, self.unit, "see above" if self.formula else self.clause)

    @property
    def result(self) -> str:
        return f"{digits(self.value)} {self.unit}".rstrip()

    def __str__(self) -> str:
        line = " = ".join(part for part in (self.symbol, self.formula, self.numbers, self.result) if part)
        return f"{line}{f' ({self.note})' if self.note else ''}  [{self.clause}]"


@dataclass(frozen=True)
class TracedEquation(Generic[P]):
    """A function with its clause and its printed formula, which has a ``{placeholder}`` for each argument."""

    function: Callable[P, float]
    formula: str
    clause: str

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> float:
        return self.function(*args, **kwargs)

    @cached_property
    def unit(self) -> str:
        return _UNITS.get(self.function.__name__.rpartition("_")[2], "")

    def under(self, clause: str) -> "TracedEquation[P]":
        """The equation of another clause that has the same form."""
        return TracedEquation(self.function, self.formula, clause)


def equation(formula: str, clause: str = "") -> Callable[[Callable[P, float]], TracedEquation[P]]:
    """Decorate a function with its printed formula and its clause. A form that clauses share has none."""
    return lambda function: TracedEquation(function, formula, clause)


def trace(symbol: str, rule: TracedEquation[...], /, **inputs: Traced) -> Traced:
    """Compute a value from others."""
    assert rule.clause, "a line without a clause would drop out of the steps"
    given = tuple([(name, line.symbol, line.value) for name, line in inputs.items()])
    value, formula, numbers = _worked(rule.function, rule.formula, given)
    return Traced(symbol, value, rule.unit, rule.clause, formula, numbers, "", tuple(inputs.values()))


@lru_cache(maxsize=4096)  # most lines of a fastening are the same under each of its loads
def _worked(
    function: Callable[..., float], formula: str, given: tuple[tuple[str, str, float], ...]
) -> tuple[float, str, str]:
    return (
        float(function(**{name: value for name, _, value in given})),
        formula.format_map({name: symbol for name, symbol, _ in given}),
        formula.format_map({name: digits(value) for name, _, value in given}),
    )


def constant(value: float) -> Traced:
    """A number that a clause fixes. It stands in formulas as itself and has no line."""
    return Traced(digits(value), value)


def total(symbol: str, clause: str, *terms: Traced) -> Traced:
    """The sum of values of one unit."""
    return _joined(symbol, clause, terms, math.fsum(term.value for term in terms), "{}", " + ")


def least(symbol: str, clause: str, *terms: Traced) -> Traced:
    """The lowest of values of one unit."""
    return _joined(symbol, clause, terms, min(term.value for term in terms), "min({})", "; ")


def greatest(symbol: str, clause: str, *terms: Traced) -> Traced:
    """The highest of values of one unit."""
    return _joined(symbol, clause, terms, max(term.value for term in terms), "max({})", "; ")


def _joined(symbol: str, clause: str, terms: tuple[Traced, ...], value: float, form: str, by: str) -> Traced:
    form = form if len(terms) > 1 else "{}"
    formula = form.format(by.join(term.symbol for term in terms))
    numbers = form.format(by.join(digits(term.value) for term in terms)) if len(terms) > 1 else ""
    return Traced(symbol, value, terms[0].unit, clause, formula, numbers, inputs=terms)


@lru_cache(maxsize=4096)
def digits(value: float) -> str:
    """Five significant digits, and every digit before the point."""
    if math.isinf(value):
        return "∞"
    return f"{value:.0f}" if abs(value) >= 10 ** (DIGITS - 1) else f"{value + 0.0:.{DIGITS}g}"
