"""From the results of each load and time to the verdict of a joint."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, get_args

from bondfire.errors import InputError
from bondfire.notes import Note, distinct
from bondfire.rebar.case.basis import conditions, defaults, notes_of
from bondfire.rebar.case.joint import Heat, JointDesign
from bondfire.rebar.case.modes import JointModes
from bondfire.rebar.case.results import TITLES, BarResult, RebarCheck, WorstOfBarMode
from bondfire.rebar.case.search import best_cover_mm, needed_length_mm
from bondfire.rebar.readings import readings_of
from bondfire.rounding import up
from bondfire.verdicts import RANK, VERBS, Governing, RatingReached, Status, overall, rated
from resistance.rebar.lengths import cast_in_spacing_mm
from resistance.rebar.steel import Bar


def judge_joint(
    design: JointDesign, heat: Heat | None, pause: Callable[[], None] = lambda: None
) -> RebarCheck:
    """The whole check. ``heat`` must hold ``design.solved_minutes``."""
    results = JointModes(design, heat).results(pause)
    cold, hot = ([one for one in results if one.situation == name] for name in ("ambient", "fire"))
    asked = design.asks_for_fire
    ambient, fire = _status(cold), _status(hot) if asked else None
    status, rating = overall(filter(None, (ambient, fire))), _rating(hot)
    notes = (
        *_steel_choices(design, heat, hot),
        *_spacing_choice(design, results[0]),
        *notes_of(design, heat),
    )
    return RebarCheck(
        name=design.case.title,
        kind=design.case.kind,
        product=design.rules.product.name,
        passes=status == "passes",
        status=status,
        verdict=_verdict(design, status, (ambient, fire), rating, (bool(cold), bool(hot))),
        ambient=ambient,
        fire=fire,
        rating_minutes=rating,
        rating_reached=_reached(design, heat, hot) if hot else None,
        governing=_governing(results),
        envelope=(*_envelope(cold), *_envelope(hot)),
        advice=tuple(_advice(design, heat, results, pause)) if status == "fails" else (),
        length_mm=design.case.bar.length_mm,
        needed_length_mm=needed_length_mm(results),
        cover_mm=design.place.cover_mm,
        thickness_mm=design.case.member.thickness_mm,
        embedment_mm=design.embedment_mm,
        hole_mm=design.hole_mm,
        results=results,
        defaults=tuple(defaults(design)),
        readings=readings_of(design.rules, design.case.kind, design=True, heated=bool(hot)),
        conditions=tuple(conditions(design)),
        notes=distinct(notes),
        heat_model=heat.model if heat else None,
        design=design,
        temperatures=heat,
    )


def _status(results: Sequence[BarResult]) -> Status:
    """A situation in which nothing was checked is not verified."""
    return overall(one.status for one in results) if results else "not verified"


def _rating(hot: Sequence[BarResult]) -> float | None:
    end = min((one.minutes for one in hot if not one.passes), default=math.inf)
    return max((one.minutes for one in hot if one.minutes < end), default=None)


def _verdict(
    design: JointDesign,
    status: Status,
    statuses: tuple[Status, Status | None],
    rating: float | None,
    checked: tuple[bool, bool],
) -> Note:
    ambient, fire = statuses
    cold = ambient if checked[0] else "not verified, as no load acts there"
    if fire is None:
        hot = "not asked for, so no rating is claimed"
    else:
        hot = rated(fire, rating) if checked[1] else "not verified, as no load acts in it at a time above 0"
    parts = f"Ambient temperature: {cold}. Fire: {hot}."
    remedy = "" if checked[0] else 'Add a load with situation = "ambient".'
    title = f"The {design.case.kind} {VERBS[status]}"
    return Note("verdict", "{title}. {parts}", remedy=remedy, title=title, parts=parts, parts_in_words=parts)


def _governing(results: Sequence[BarResult]) -> Governing:
    one = max(results, key=lambda one: one.rank)
    return Governing(load=one.load, minutes=one.minutes, mode=one.governing, utilisation=one.utilisation)


def _envelope(results: Sequence[BarResult]) -> Iterator[WorstOfBarMode]:
    """Each mode's worst result in one situation, and of equal ones the latest."""
    results = sorted(results, key=lambda one: -one.minutes)
    for name in (name for name in TITLES if results and name in results[0].modes):
        one = max(results, key=lambda one: (RANK[one.modes[name].status], one.modes[name].severity))
        mode = one.modes[name]
        yield WorstOfBarMode(
            situation=one.situation,
            mode=name,
            status=mode.status,
            load=one.load,
            minutes=one.minutes,
            utilisation=mode.utilisation,
            action_kn=mode.action_kn,
            design_resistance_kn=mode.design_resistance_kn,
            edge=None,
            needed_mm=mode.needed_mm,
            available_mm=mode.available_mm,
        )


def _reached(design: JointDesign, heat: Heat | None, hot: Sequence[BarResult]) -> RatingReached:
    """The highest class below every time that does not pass, asked for or not."""
    modes, loads = JointModes(design, heat), [one for one in design.extremes().loads if any(one.minutes)]
    known = [*hot, *(modes.result(load, minutes) for minutes in design.classes for load in loads)]
    end = min((one.minutes for one in known if not one.passes), default=math.inf)
    minutes = max((time for time in design.classes if time < end), default=None)
    if not (stopped := [one for one in known if one.minutes == end and not one.passes]):
        return RatingReached(minutes=minutes, limit=Note("last-class", "The method ends there."))
    status, worst = _status(stopped), _governing(stopped)
    limit = Note("class-not-verified", "R{minutes:g} is not verified in compression.", minutes=end)
    if status == "fails":
        text, value = (
            "R{minutes:g} fails: {mode}, {utilisation} under {load}.",
            up(worst.utilisation or math.inf),
        )
        limit = Note(
            "class-fails", text, minutes=end, mode=TITLES[worst.mode], utilisation=value, load=worst.load
        )
    what = worst if status == "fails" else None
    return RatingReached(minutes=minutes, limit=limit, next_minutes=end, next_status=status, governing=what)


def _advice(
    design: JointDesign, heat: Heat | None, results: Sequence[BarResult], pause: Callable[[], None]
) -> Iterator[Note]:
    """Each single change with which every result passes. Both are tried, not estimated."""
    changes = {"length_mm": needed_length_mm(results), "cover_mm": best_cover_mm(design, heat, pause)}
    found = False
    for key, mm in changes.items():
        try:
            changed = design.with_bar(**{key: mm}) if mm else None
        except InputError:  # longer than the wall is thick, or than any bar
            continue
        if changed and all(one.passes for one in JointModes(changed, heat).results(pause)):
            found, name = True, key.removesuffix("_mm")
            yield Note(
                f"rebar-other-{name}", "Every load passes with a {name} of {mm:g} mm.", name=name, mm=mm
            )
    if not found:
        yield Note("rebar-no-single-change", "Neither another length nor another cover passes on its own.")


def _steel_choices(design: JointDesign, heat: Heat | None, hot: Sequence[BarResult]) -> Iterator[Note]:
    """The other curves of k_s(θ) that would change the verdict in fire."""
    for curve in get_args(Bar) if hot else ():
        rules = replace(design.rules, options=replace(design.rules.options, bar=curve))
        other = [
            one for one in JointModes(replace(design.extremes(), rules=rules), heat).results() if one.minutes
        ]
        if (_status(other), _rating(other)) != (_status(hot), _rating(hot)):
            time = min(one.minutes for one in (*hot, *other) if not one.passes)
            own, theirs = (
                up(max(one.modes["steel"].severity for one in group if one.minutes == time))
                for group in (hot, other)
            )
            text = "With the {curve} curve of k_s(θ), the steel is at {theirs} after {minutes:g} min, "
            text += "not {own}. Fire: {verdict}."
            values: dict[str, Any] = {"curve": curve, "theirs": theirs, "own": own, "minutes": time}
            verdict = rated(_status(other), _rating(other))
            yield Note("rebar-other-steel", text, weight="warning", verdict=verdict, **values)


def _spacing_choice(design: JointDesign, result: BarResult) -> Iterator[Note]:
    """The least spacing is unconfirmed, so a failure that rests on it says so."""
    mode, least_mm = result.modes.get("spacing"), cast_in_spacing_mm(diameter_mm=design.place.diameter_mm)
    spacing_mm = design.case.spacing_mm or 0
    if mode and mode.status == "fails" and not design.case.readings.min_spacing_mm and spacing_mm >= least_mm:
        text = "The spacing's utilisation is {own} by the limit usual in ETAs, and {other} for cast-in bars."
        remedy = "If your ETA allows less, set readings.min_spacing_mm."
        own, other = up(mode.severity), up(least_mm / spacing_mm)
        yield Note("rebar-other-spacing", text, weight="warning", remedy=remedy, own=own, other=other)
