"""A fastening in the whole of a fire that cools, whichever times were asked for."""

from collections.abc import Callable
from dataclasses import replace

from bondfire.fastening.design import Design
from bondfire.fastening.least import least_notes, least_of
from bondfire.fastening.loadwise import Verifier
from bondfire.fastening.results import TITLES, Check, LoadResult, WholeFire
from bondfire.heat.temperatures import Temperatures
from bondfire.notes import Note, distinct
from bondfire.rounding import up


def at_peak(design: Design, peak: Temperatures, pause: Callable[[], None] = lambda: None) -> list[LoadResult]:
    """Each load that acts in fire, with the bond and the steel at their highest temperatures."""
    verifier, results = Verifier(design, peak), []
    for acting in design.loads:
        if any(acting.minutes):
            results.append(verifier.result(acting, peak.minutes[0]))
            pause()
    return results


def with_whole_fire(result: Check, pause: Callable[[], None] = lambda: None) -> Check:
    """The check with ``whole_fire``. The verdict says so if the fastening fails later, or may."""
    design, temperatures = result.design, result.temperatures
    if not (temperatures and temperatures.peak and design.bond):
        return result
    peak = temperatures.peak
    modes = [
        (mode, name, one.load) for one in at_peak(design, peak, pause) for name, mode in one.checks.items()
    ]
    computed = [entry for entry in modes if entry[0].utilisation is not None]
    mode, name, load = max(computed, key=lambda entry: entry[0].severity, default=(None, None, None))
    whole = WholeFire(
        minutes=peak.minutes[0],
        peak_known=temperatures.peak_known,
        fails=any(one.status == "fails" for one, *_ in modes),
        mode=name,
        load=load,
        utilisation=mode.utilisation if mode else None,
        least=least_of(design.bond, temperatures),
    )
    note, verdict = _note(whole, up(mode.severity) if mode else ""), result.verdict
    if result.fire != "fails" and (whole.fails or not whole.peak_known):
        later = " It fails later in this fire." if whole.fails else " Later in this fire it may fail."
        parts = {key: verdict.values[key] + later for key in ("parts", "parts_in_words")}
        verdict = Note(verdict.code, verdict.template, **{**verdict.values, **parts})
    notes = distinct((note, *least_notes(design.bond, temperatures), *result.notes))
    return replace(result, whole_fire=whole, verdict=verdict, notes=notes)


def _note(whole: WholeFire, utilisation: str) -> Note | None:
    if not (whole.mode and (whole.fails or whole.peak_known)):
        return None
    text = (
        "The fastening does not survive the whole fire: by {minutes:g} min, {mode} is at {utilisation} "
        "under {load}."
        if whole.fails
        else "Over the whole fire, to the bond's last peak at {minutes:g} min, the highest utilisation of "
        "the modes that could be computed is {utilisation}: {mode}, under {load}."
    )
    return Note(
        "fails-later" if whole.fails else "whole-fire",
        text,
        weight="warning" if whole.fails else "condition",
        minutes=whole.minutes,
        mode=TITLES[whole.mode],
        utilisation=utilisation,
        load=whole.load,
    )
