"""Values that know how they came about: formula, numbers, result and clause.

A clause function is a pure function of floats. ``@equation`` gives it the formula that is printed for it,
and a ``Sheet`` calls it and keeps the line. The tests recompute every line from its printed digits, so the
function and its formula cannot drift apart.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, ParamSpec

P = ParamSpec("P")

DIGITS = 5
# A function's name ends in the unit of its result.
_UNITS = {"mm": "mm", "mm2": "mm²", "mm3": "mm³", "kn": "kN", "nm": "Nm", "mpa": "MPa", "deg": "°"}


@dataclass(frozen=True)
class Traced:
    """One line of a calculation. A value that is given, not computed, has no formula."""

    symbol: str
    value: float
    unit: str = ""
    clause: str = ""
    formula: str = ""
    numbers: str = ""
    note: str = ""

    @property
    def result(self) -> str:
        return f"{digits(self.value)} {self.unit}".rstrip()

    def __str__(self) -> str:
        line = " = ".join(part for part in (self.symbol, self.formula, self.numbers, self.result) if part)
        return f"{line}{f' ({self.note})' if self.note else ''}  [{self.clause}]"


@dataclass(frozen=True)
class Equation(Generic[P]):
    """A clause function with its printed formula, which has one ``{placeholder}`` for each argument."""

    function: Callable[P, float]
    formula: str

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> float:
        return self.function(*args, **kwargs)

    @property
    def unit(self) -> str:
        return _UNITS.get(self.function.__name__.rpartition("_")[2], "")


def equation(formula: str) -> Callable[[Callable[P, float]], Equation[P]]:
    """Decorate a clause function with its printed formula."""
    return lambda function: Equation(function, formula)


@dataclass
class Sheet:
    """The lines of one calculation, in order."""

    lines: list[Traced] = field(default_factory=list)

    def add(self, line: Traced) -> Traced:
        if line not in self.lines:
            self.lines.append(line)
        return line

    def given(self, symbol: str, value: float, unit: str, clause: str, note: str = "") -> Traced:
        """Note a value that is read or measured, not computed."""
        return self.add(Traced(symbol, float(value), unit, clause, note=note))

    def apply(self, symbol: str, rule: Equation[...], clause: str, /, **inputs: Traced) -> Traced:
        """Compute a value. Inputs that the sheet has not yet shown come first."""
        for line in inputs.values():
            self.add(line)
        value = rule(**{name: line.value for name, line in inputs.items()})
        formula = rule.formula.format_map({name: line.symbol for name, line in inputs.items()})
        numbers = rule.formula.format_map({name: digits(line.value) for name, line in inputs.items()})
        return self.add(Traced(symbol, float(value), rule.unit, clause, formula, numbers))

    def total(self, symbol: str, clause: str, terms: list[Traced]) -> Traced:
        """Add up values of one unit."""
        return self._join(symbol, clause, terms, math.fsum(term.value for term in terms), "{}", " + ")

    def least(self, symbol: str, clause: str, terms: list[Traced]) -> Traced:
        """Take the lowest of values of one unit."""
        return self._join(symbol, clause, terms, min(term.value for term in terms), "min({})", "; ")

    def greatest(self, symbol: str, clause: str, terms: list[Traced]) -> Traced:
        """Take the highest of values of one unit."""
        return self._join(symbol, clause, terms, max(term.value for term in terms), "max({})", "; ")

    def _join(
        self, symbol: str, clause: str, terms: list[Traced], value: float, form: str, by: str
    ) -> Traced:
        form = form if len(terms) > 1 else "{}"
        formula = form.format(by.join(term.symbol for term in terms))
        numbers = form.format(by.join(digits(term.value) for term in terms))
        return self.add(Traced(symbol, value, terms[0].unit, clause, formula, numbers))


def digits(value: float) -> str:
    """Five significant digits, and every digit before the point."""
    if math.isinf(value):
        return "∞"
    return f"{value:.0f}" if abs(value) >= 10 ** (DIGITS - 1) else f"{value + 0.0:.{DIGITS}g}"
