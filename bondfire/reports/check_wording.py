"""The words and rounded figures of a design check, the same on the terminal and in the report."""

import math
from collections.abc import Sequence
from typing import Literal

from bondfire.fastening.design import Design
from bondfire.fastening.results import TITLES, Check, LoadResult, Mode
from bondfire.inputs.products.mortar import Product
from bondfire.rebar.case.results import RebarCheck
from bondfire.reports.keys import SIDES, STEEL_METHODS
from bondfire.reports.text import figure
from bondfire.rounding import down_or_dash, up
from bondfire.verdicts import Stage, Status, Utilised, WorstOfMode

Detail = Literal["summary", "governing", "all"]
NONE = "–"
_SHORT = {"steel_tension": "steel, N", "steel_shear": "steel, V", "cone": "cone", "edge": "edge"}
_SHORT |= {"bearing": "bearing", "steel_interaction": "steel, N+V", "concrete_interaction": "concrete, N+V"}
SIGNS: dict[Status, str] = {"passes": "✓", "fails": "✗", "not verified": "?"}
STAGES: dict[Stage, str] = {"ambient": "Ambient", "fire": "Fire", "seismic": "Seismic"}


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def numbers(indices: Sequence[int]) -> str:
    """Fasteners as people count them, from 1."""
    return ", ".join(str(index + 1) for index in indices)


def sizes(design: Design) -> str:
    """The fasteners in one phrase."""
    fastener = design.case.fastener
    steel = f", grade {fastener.grade}" if fastener.grade else ""
    size = f"d = {figure(fastener.diameter_mm, 3)} mm{steel}, h_ef = {figure(fastener.hef_mm)} mm"
    return f"{len(fastener.positions_mm)} × {size}"


def method(design: Design) -> str:
    report = "TR 082:2024-04" if isinstance(design.product, Product) else "TR 075:2020, amended 2024"
    return f"EOTA {report}, with EN 1992-4:2018"


def label(name: str, mode: Mode, result: LoadResult) -> str:
    """A mode's title, with its edge, its method and, where they are not all, its fasteners."""
    details = [STEEL_METHODS[mode.method]] if mode.method else []
    count, total = len(mode.fasteners), len(result.tension_kn)
    if 0 < count < total:
        details.append(f"no. {numbers(mode.fasteners)}" if count <= 4 else f"{count} of {total}")
    side = f" at {SIDES[mode.edge]}" if mode.edge else ""
    return TITLES[name] + side + (f" ({'; '.join(details)})" if details else "")


def utilisation(mode: Utilised) -> str:
    """Rounded up. It is infinite where no resistance is left."""
    if mode.status == "not verified":
        return NONE
    return up(math.inf if mode.utilisation is None else mode.utilisation)


def figures(mode: Utilised) -> tuple[str, str, str]:
    """Action, design resistance and utilisation."""
    action = NONE if mode.action_kn is None else f"{mode.action_kn:.2f}"
    return action, down_or_dash(mode.design_resistance_kn), utilisation(mode)


def envelope_rows(result: Check) -> tuple[list[Stage], dict[str, list[WorstOfMode | None]]]:
    """The situations, and for each mode its worst result in each of them."""
    found = {(one.situation, one.mode): one for one in result.envelope}
    stages = list(dict.fromkeys(stage for stage, _ in found))
    rows = {name: [found.get((stage, name)) for stage in stages] for name in TITLES}
    return stages, {name: row for name, row in rows.items() if any(row)}


def what_governs(result: Check) -> str:
    """The load, time, mode and utilisation, in one sentence."""
    if (one := result.governing) is None:
        return "No mode could be computed."
    among = " among the modes verified" if any(each.not_verified for each in result.results) else ""
    when = next(each.when for each in result.results if (each.load, each.minutes) == (one.load, one.minutes))
    when = f"{when} of fire" if one.minutes else when[0].lower() + when[1:]
    value = "no resistance left" if one.utilisation is None else f"utilisation {up(one.utilisation)}"
    return f"Governing{among}: {one.load}, {when}, {TITLES[one.mode]}, {value}."


def rating_reached(result: Check | RebarCheck) -> str | None:
    """The class that is reached and what ends it. None where no fire is asked for."""
    if result.fire is None or (reached := result.rating_reached) is None:
        return None
    if reached.minutes is None:
        return f"Rating reached: none. {reached.limit}"
    proviso = "" if result.ambient == "passes" else ", once the ambient check passes"
    return f"Rating reached: R{reached.minutes:g}{proviso}. {reached.limit}"


def what_would_help(result: Check) -> str:
    """The changes that were verified to pass, or else the first few directions. Empty where nothing fails."""
    if verified := [one.text for one in result.advice if one.verified]:
        return " ".join(verified)
    changes = ", ".join(one.text.values["change"] for one in result.advice[:4])
    return changes and f"Worth trying, but not verified: {changes}."


def gaps(results: Sequence[LoadResult]) -> list[tuple[str, str]]:
    """Each reason why something is not verified, once, after the modes and times that it concerns."""
    found: dict[str, tuple[dict[str, None], dict[str, None]]] = {}
    for one in results:
        for titles, reason in one.gaps:
            modes, times = found.setdefault(reason, ({}, {}))
            modes.update(dict.fromkeys(titles))
            times[one.when[0].lower() + one.when[1:]] = None
    return [
        (f"{', '.join(modes) or 'buckling'} ({', '.join(times)})", reason)
        for reason, (modes, times) in found.items()
    ]


def remarks(result: LoadResult) -> list[str]:
    """Why a mode has no finite utilisation: nothing is left, it is not verified, or it is waived."""
    return [
        *spent(result),
        *(f"Not verified, {gap.removesuffix('.')}." for gap in result.not_verified),
        *waivers(result),
    ]


def spent(result: LoadResult) -> list[str]:
    titles = [TITLES[name] for name, mode in result.modes.items() if math.isinf(mode.severity)]
    return [f"Fails with no resistance left: {', '.join(titles)}."] if titles else []


def waivers(result: LoadResult) -> list[str]:
    return [f"No check of {TITLES.get(name, name)}: {why}." for name, why in result.waived.items()]


def outcome(result: LoadResult) -> str:
    """The status of one load at one time, and what governs it."""
    status = result.status if result.loads_a_fastener else f"{result.status}, with no fastener loaded"
    if result.governing is None:
        return f"{status}."
    value = "no resistance left" if math.isinf(result.severity) else up(result.severity)
    among = " among the modes verified" if result.not_verified else ""
    return f"{status}. Governing{among}: {TITLES[result.governing]}, {value}."


def short_title(mode: str) -> str:
    """A mode's name for a narrow column."""
    return _SHORT.get(mode, TITLES[mode])
