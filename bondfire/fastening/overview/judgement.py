"""Concrete modes outside Annex D, by the routes that the case asks for. They never change ``passes``."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from bondfire.errors import InputError
from bondfire.fastening.design import Design, LoadCase
from bondfire.fastening.loadwise import Verifier
from bondfire.fastening.overview.rating import CLASSES_MINUTES
from bondfire.fastening.readings import readings
from bondfire.fastening.results import (
    TITLES,
    Check,
    JudgedMode,
    JudgedStatus,
    JudgedTime,
    Judgement,
    LoadResult,
    ReducedSection,
    load_result,
)
from bondfire.heat.concrete import FACES, counted_minutes, equivalent_times, heated_faces, isotherm_depths_mm
from bondfire.heat.model import Model
from bondfire.heat.temperatures import Temperatures
from bondfire.inputs.parts.judgement import JudgementTable
from bondfire.notes import Note, distinct
from bondfire.rounding import up
from bondfire.verdicts import overall
from resistance.en1992_4.annex_d import LAST_RATING_MINUTES
from resistance.en1992_4.shear import far_edge_mm
from resistance.errors import OutOfScope
from resistance.modes import outside
from resistance.modes.situation import ModeOutcome, NotVerified, Situation, Waived
from resistance.modes.verification import verify, with_concrete
from thermal.run import Run

_BREAKOUT = 1.5  # an edge's breakout is this many times c₁ deep
_NO_DURATION = "no ISO 834 fire of up to 120 min makes the bare member as hot"
_STILL_HEATING = "the fire's record ends while the concrete is still heating"
_FULL_VALUE_MINUTES = 90.0  # up to here Annex D's formulas have their higher factors
_CONCRETE_CHECKS = ("cone", "pryout", "edge", "concrete_interaction")
_REFUSED = "The routes do not make the fastening acceptable: {why}."
_CORNER = "heated faces meet in all three directions, which no plane section shows"


@dataclass(frozen=True)
class RouteHeat:
    """What the routes need at each time asked for, and the faces' moves at earlier times too."""

    times: dict[float, JudgedTime]
    moved_mm: dict[float, dict[str, float]]


def check_routes(design: Design) -> None:
    """Refuse a route that would have no temperatures to rest on."""
    asked, model = design.case.judgement, design.model
    for key in ("equivalent_exposure", "reduced_section"):
        if getattr(asked, key, None) and design.minutes[-1] and (not model or model.placement.mesh_file):
            why = "its plain sections cannot stand for your mesh" if model else "a screw has no temperatures"
            text = (
                f"{design.case.place}: judgement.{key} must be left out, since {why}. Give judgement.tested"
            )
            raise InputError(text, field=f"judgement.{key}")


def route_heat(design: Design, temperatures: Temperatures | None, run: Run) -> RouteHeat:
    """Solve what the routes need. ``temperatures`` are those of the times asked for."""
    asked, minutes = design.case.judgement, [time for time in design.minutes if time]
    times, moved = {time: JudgedTime(minutes=time) for time in minutes}, {}
    if not (asked and temperatures and design.model):
        return RouteHeat(times, {})
    if asked.equivalent_exposure:
        depth_mm = _compared_depth_mm(design)
        for time, found in zip(minutes, equivalent_times(temperatures, depth_mm, run), strict=True):
            times[time] = replace(times[time], equivalent=found, compared_depth_mm=depth_mm)
    if asked.reduced_section and set(heated_faces(design.model.placement)) != {"front"}:
        earlier = sorted({*minutes, *(time for time in CLASSES_MINUTES if time < minutes[-1])})
        isotherm_c = asked.reduced_section.isotherm_c
        counted = counted_minutes(temperatures, earlier)
        moved = dict(zip(earlier, isotherm_depths_mm(design.model, counted, isotherm_c, run), strict=True))
        for time in minutes:
            edges = outside.moved_layout(design.case.layout, moved[time])
            section = ReducedSection(
                isotherm_c=isotherm_c,
                moved_mm=moved[time],
                edge_distances_mm=edges.edge_distances_mm,
                thickness_mm=design.thickness_mm - moved[time].get("back", 0),
            )
            times[time] = replace(times[time], section=section)
    return RouteHeat(times, moved)


def _compared_depth_mm(design: Design) -> float:
    """h_ef, or the depth of the largest breakout at an edge that shear in fire can reach."""
    fastener, layout = design.case.fastener, design.case.layout
    if not any(acting.forces.sheared for acting in design.loads if any(acting.minutes)):
        return fastener.hef_mm
    far_mm = far_edge_mm(d_mm=fastener.diameter_mm, hef_mm=fastener.hef_mm)
    near = [edge for edge, mm in layout.edge_distances_mm.items() if mm < far_mm]
    deepest_mm = [_BREAKOUT * layout.distance_mm(point, edge) for edge in near for point in layout.points]
    return min(design.thickness_mm, max([fastener.hef_mm, *deepest_mm]))


def with_judgement(result: Check, heat: RouteHeat, pause: Callable[[], None] = lambda: None) -> Check:
    """The check with ``judgement``. Its own results, statuses and ratings stay those of the standards."""
    design, asked = result.design, result.design.case.judgement
    assert asked
    verifier, acting = Verifier(design, result.temperatures), {one.name: one for one in design.loads}
    results, modes = [], []
    for own in result.results:
        one, judged = _judged(verifier, acting[own.load], own, asked, heat)
        results.append(one)
        modes += judged
        pause()
    status = _status(result, results, modes)
    worst = max(modes, key=lambda one: one.rank, default=None)
    statement = _statement(status, worst, results)
    if status == "acceptable" and (early := _before_the_peak(result)):
        status, statement = "not verified", early
    judgement = Judgement(
        acceptable=status == "acceptable",
        status=status,
        statement=statement,
        utilisation=worst.utilisation if worst else None,
        routes=asked.model_dump(mode="json", exclude_none=True),
        times=tuple(heat.times.values()),
        modes=tuple(modes),
    )
    if status == "not needed":
        return replace(result, judgement=judgement)
    values = dict(result.verdict.values)
    if judgement.acceptable:
        values["title"] = "The fastening is acceptable by engineering judgement"
    for key in ("parts", "parts_in_words"):
        own = values[key]
        values[key] = (
            f"{statement} The rest is by the standards alone. {own}"
            if judgement.acceptable
            else f"{own} {statement}"
        )
    return replace(
        result,
        judgement=judgement,
        verdict=Note(result.verdict.code, result.verdict.template, **values),
        readings=tuple(readings(design, [*result.results, *results])),
        notes=distinct((*_notes(design, heat, modes), *result.notes)),
    )


def _judged(
    verifier: Verifier, acting: LoadCase, own: LoadResult, asked: JudgementTable, heat: RouteHeat
) -> tuple[LoadResult, list[JudgedMode]]:
    """One load at one time, with a route's outcome in each gap.

    A mode that was computed is judged anew only where it fails, and the equivalent time gives it more.
    """
    rescue = _may_rescue(own, heat)
    if not (rescue or (own.minutes and own.not_verified)):
        return own, []
    situation = verifier.situation(acting, own.minutes)
    verified = verify(situation)
    gaps: list[tuple[str, str | None]] = [
        (name, None)
        for name in ("cone", "pryout")
        if name in verified.modes and (rescue or not verified.modes[name].beta)
    ]
    gaps += [("edge", name) for name, outcome in verified.edges.items() if rescue or not outcome.beta]
    if (section := heat.times[own.minutes].section) and situation.forces.sheared:
        # An edge that was too far away to check may be near enough in the reduced section.
        far_mm = far_edge_mm(d_mm=situation.d.value, hef_mm=situation.hef.value)
        before_mm, now_mm = situation.layout.edge_distances_mm, section.edge_distances_mm
        gaps += [("edge", name) for name in before_mm if gaps and now_mm[name] < far_mm <= before_mm[name]]
    outcomes, taken = {}, {}
    for gap in gaps:
        routes: list[str] = []
        try:
            outcome = _by_routes(verifier.design, situation, *gap, asked, heat, routes)
        except (NotVerified, OutOfScope) as error:
            outcome = ModeOutcome(beta=None, reason=str(error))
        except Waived:
            continue
        if routes:
            outcomes[gap], taken[gap] = outcome, tuple(routes)
    if not outcomes:
        return own, []
    merged = with_concrete(verified, outcomes)
    one = load_result(acting, own.minutes, own.alpha_sus, merged, own.bond)
    rows = [(name, taken[name, edge], one.edges[edge] if edge else one.modes[name]) for name, edge in taken]
    if "concrete" in one.interaction:
        every = tuple(dict.fromkeys(route for routes in taken.values() for route in routes))
        rows.append(("concrete_interaction", every, one.interaction["concrete"]))
    return one, [
        JudgedMode(
            minutes=own.minutes,
            load=own.load,
            mode=name,
            edge=mode.edge,
            routes=routes,
            status="acceptable" if mode.status == "passes" else mode.status,
            utilisation=mode.utilisation,
            action_kn=mode.action_kn,
            design_resistance_kn=mode.design_resistance_kn,
            reason=mode.reason,
            computed=mode,
        )
        for name, routes, mode in rows
    ]


def _is_shorter(minutes: float, heat: RouteHeat) -> bool:
    """Whether Annex D gives more at the equivalent time than at the fire's own."""
    equivalent = (
        heat.times[minutes].equivalent if _FULL_VALUE_MINUTES < minutes <= LAST_RATING_MINUTES else None
    )
    return bool(equivalent and equivalent.minutes and equivalent.minutes <= _FULL_VALUE_MINUTES)


def _may_rescue(own: LoadResult, heat: RouteHeat) -> bool:
    """Without this, a protected cone that fails at 120 min would be acceptable at 180 min."""
    fails = (mode.status == "fails" for name, mode in own.checks.items() if name in _CONCRETE_CHECKS)
    return _is_shorter(own.minutes, heat) and any(fails)


def _by_routes(
    design: Design,
    situation: Situation,
    mode: str,
    edge: str | None,
    asked: JudgementTable,
    heat: RouteHeat,
    routes: list[str],
) -> ModeOutcome:
    """A test if there is one, else each route that lifts an unmet condition. ``routes`` gains their names."""
    minutes = situation.minutes
    if test := asked.test_for(mode, edge, minutes):
        routes.append("tested")
        return outside.with_tested(situation, mode, edge, test.resistance_kn)
    equivalent = heat.times[minutes].equivalent
    if equivalent and (_is_shorter(minutes, heat) or not _holds(outside.one_sided(situation).check_annex_d)):
        routes.append("equivalent_exposure")
        if equivalent.minutes is None:
            raise NotVerified(_NO_DURATION)
        if equivalent.still_heating:
            raise NotVerified(_STILL_HEATING)
        situation = outside.at_equivalent_time(situation, equivalent.minutes)
    if not heat.moved_mm or _holds(situation.check_several_sides):
        return outside.concrete_mode(situation, mode, edge)
    routes.append("reduced_section")
    assert design.model
    if _meets_in_a_corner(design, design.model):
        raise NotVerified(_CORNER)
    sections = [moved for time, moved in sorted(heat.moved_mm.items(), reverse=True) if time <= minutes]
    radius_mm = (design.case.fastener.hole_mm or design.case.fastener.diameter_mm) / 2
    return outside.in_reduced_section(situation, mode, edge, sections, radius_mm)


def _holds(condition: Callable[[], None]) -> bool:
    try:
        condition()
    except NotVerified:
        return False
    return True


def _meets_in_a_corner(design: Design, model: Model) -> bool:
    """Whether the fire reaches the rods from the back, and from sides along both x and y."""
    placement = model.placement
    distances_mm = {**design.case.layout.edge_distances_mm, "back": placement.thickness_mm - placement.hef_mm}
    faces = [face for face in heated_faces(placement) if face != "front"]
    return len({FACES[face][0] for face in faces if distances_mm[face] < placement.reach_mm}) == 3


def _status(result: Check, results: Sequence[LoadResult], modes: Sequence[JudgedMode]) -> JudgedStatus:
    if result.fire is None or not (modes or any(one.minutes and one.not_verified for one in result.results)):
        return "not needed"
    status = overall(
        [result.ambient, *(one.status for one in results), "passes" if modes else "not verified"]
    )
    return "acceptable" if status == "passes" else status


def _before_the_peak(result: Check) -> Note | None:
    """A fire that cools must be judged once the bond has peaked, since a member goes on heating after it."""
    if not (whole := result.whole_fire):
        return None
    if not whole.peak_known:
        return Note("judgement", _REFUSED, why="the fire's record ends before the bond has peaked")
    if result.design.minutes[-1] >= whole.minutes:
        return None
    why = f"the bond goes on heating until about {whole.minutes:g} min"
    return Note("judgement", _REFUSED, why=why, remedy="Add a time after that to the case's minutes.")


def _statement(status: JudgedStatus, worst: JudgedMode | None, results: Sequence[LoadResult]) -> Note:
    if status == "not needed":
        return Note("judgement", "No route is needed, since no mode in fire is left unverified.")
    if status == "acceptable":
        text = "No test validates the route, which gives a utilisation of {used}. It is no pass or rating."
        return Note("judgement", text, used=up(worst.computed.severity if worst else 0))
    if worst and worst.status == "fails":
        why = f"{TITLES[worst.mode]} is at {up(worst.computed.severity)} at {worst.minutes:g} min"
    elif worst and worst.status == "not verified":
        why = f"{TITLES[worst.mode]} is not verified at {worst.minutes:g} min, as {worst.reason}"
    elif one := next((one for one in results if one.status == status), None):
        gaps = "; ".join(", ".join(titles) or "buckling" for titles, _ in one.gaps)
        what = f"{TITLES[one.governing or '']} fails" if status == "fails" else f"no route covers {gaps}"
        why = f"{what} ({one.when.lower()})"
    else:
        why = "no load acts at ambient temperature"
    return Note("judgement", _REFUSED, why=why)


def _notes(design: Design, heat: RouteHeat, modes: Sequence[JudgedMode]) -> Iterator[Note]:
    if any(set(one.routes) - {"tested"} for one in modes):
        text = (
            "The equivalent exposure and the reduced section are outside EN 1992-4 and TR 082. "
            "No test validates them, and they do not cover spalling."
        )
        yield Note("judgement", text, weight="warning")
    if any("tested" in one.routes for one in modes):
        text = (
            "A tested resistance is taken as given. It must be characteristic, and the test must stand for "
            "this group, member and fire, and for the direction and eccentricity of each load."
        )
        yield Note("judgement", text, weight="warning")
    least_mm = design.product.given("installation", "c_min_mm", design.case.fastener.diameter_mm)
    sections = [heat.times[one.minutes].section for one in modes if "reduced_section" in one.routes]
    c_mm = min((mm for one in sections if one for mm in one.edge_distances_mm.values()), default=0)
    if least_mm and 0 < c_mm < least_mm:
        text = (
            "The reduced section leaves an edge at {c_mm:g} mm, below the product's least, {least_mm:g} mm."
        )
        yield Note("judgement", text, weight="warning", c_mm=c_mm, least_mm=least_mm)
