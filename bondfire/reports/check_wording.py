"""The words and rounded figures of a design check, the same on the terminal and in the report."""

import math

from bondfire.fastening.results import TITLES, LoadResult, Mode, Status
from bondfire.rounding import down, up

NONE = "–"
SIGNS: dict[Status, str] = {"passes": "✓", "fails": "✗", "not verified": "?"}
_METHODS = {
    "eta": "the ETA's value",
    "stress": "stress criterion",
    "temperature": "k_fi,s from its temperature",
    "annex-b": "k_fi,s from Annex B",
}


def label(name: str, mode: Mode, result: LoadResult) -> str:
    """A mode's title, with its edge, its method and, where they are not all, its fasteners."""
    details = [_METHODS[mode.method]] if mode.method else []
    count, total = len(mode.fasteners), len(result.tension_kn)
    if 0 < count < total:
        details.append(f"no. {', '.join(map(str, mode.fasteners))}" if count <= 4 else f"{count} of {total}")
    return " ".join(filter(None, [TITLES[name], mode.edge, f"({'; '.join(details)})" if details else ""]))


def figures(mode: Mode) -> tuple[str, str, str]:
    """Action, design resistance and utilisation."""
    action_kn, resistance_kn = mode.action_kn, mode.design_resistance_kn
    return (
        NONE if action_kn is None else f"{action_kn:.2f}",
        NONE if resistance_kn is None else down(resistance_kn),
        NONE if mode.status == "not verified" else up(mode.severity),
    )


def remarks(result: LoadResult) -> list[str]:
    """Why a mode has no finite utilisation: nothing is left, it is not verified, or it is waived."""
    spent = [TITLES[name] for name, mode in result.modes.items() if math.isinf(mode.severity)]
    return [
        *([f"Fails with no resistance left: {', '.join(spent)}."] if spent else []),
        *(f"Not verified, {gap}." for gap in result.not_verified),
        *(f"No check of {TITLES.get(name, name)}: {why}." for name, why in result.waived.items()),
    ]


def outcome(result: LoadResult) -> str:
    """The status of one load at one time, and what governs it."""
    status = result.status if result.loads_a_fastener else f"{result.status}, with no fastener loaded"
    if result.governing is None:
        return f"{status}."
    severity = result.checks[result.governing].severity
    value = "no resistance left" if math.isinf(severity) else up(severity)
    among = " among the modes verified" if result.not_verified else ""
    return f"{status}. Governing{among}: {TITLES[result.governing]}, {value}."
