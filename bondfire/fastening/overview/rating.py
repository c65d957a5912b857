"""The highest class of fire resistance that a fastening reaches, whether it was asked for or not."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from bondfire.fastening.design import LoadCase
from bondfire.fastening.loadwise import Verifier
from bondfire.fastening.overview.doubts import notes_of_results
from bondfire.fastening.overview.envelope import governing, most_used
from bondfire.fastening.results import TITLES, Check, LoadResult
from bondfire.heat.temperatures import Temperatures
from bondfire.notes import Note, distinct, warnings_of
from bondfire.rounding import up
from bondfire.verdicts import RatingReached, overall

CLASSES_MINUTES = (15.0, 30.0, 60.0, 90.0, 120.0)
_ON_REQUEST_MINUTES = (20.0, 45.0)  # classes for which the standards tabulate nothing


def with_rating(
    result: Check, temperatures: Temperatures | None, pause: Callable[[], None] = lambda: None
) -> Check:
    """The check with ``rating_reached``. ``temperatures`` must hold every class."""
    heated = [one for one in result.results if one.minutes and one.loads_a_fastener]
    if not heated or not result.design.standard_fire:
        why = "The classes are those of the ISO 834 fire." if heated else "No fastener was checked in fire."
        return replace(result, rating_reached=RatingReached(minutes=None, limit=Note("no-rating", why)))
    search = _Search(Verifier(result.design, temperatures), heated, pause)
    minutes = search.highest()
    doubts = warnings_of(notes_of_results(result.design, search.of(minutes, search.loads))) if minutes else ()
    return replace(result, rating_reached=search.reached(minutes), notes=distinct((*result.notes, *doubts)))


class _Search:
    """Every load is verified at the class that is claimed. The few that govern a mode go ahead to find it."""

    def __init__(self, verifier: Verifier, heated: Sequence[LoadResult], pause: Callable[[], None]) -> None:
        self._verifier, self._pause = verifier, pause
        self._known = {(id(one.forces), one.minutes): one for one in heated}
        acting = {id(one.forces): one for one in verifier.design.loads}
        self.loads = [acting[key] for key in dict.fromkeys(key for key, _ in self._known)]
        worst: dict[str, tuple[float, int]] = {}
        for one in heated:
            for name, mode in one.checks.items():
                if name not in worst or mode.severity > worst[name][0]:
                    worst[name] = mode.severity, id(one.forces)
        self._scouts = [acting[key] for key in dict.fromkeys(key for _, key in worst.values())]
        self._classes = sorted({*CLASSES_MINUTES, *(t for _, t in self._known if t in _ON_REQUEST_MINUTES)})

    def of(self, minutes: float, loads: Sequence[LoadCase]) -> list[LoadResult]:
        for acting in loads:
            if (key := (id(acting.forces), minutes)) not in self._known:
                self._pause()
                self._known[key] = self._verifier.result(acting, minutes)
        return [self._known[id(acting.forces), minutes] for acting in loads]

    def _stopped(self) -> list[LoadResult]:
        """The results that do not pass, at the earliest time that has any."""
        stopped = [one for one in self._known.values() if not one.passes]
        first = min((one.minutes for one in stopped), default=None)
        return [one for one in stopped if one.minutes == first]

    def _passes(self, minutes: float, loads: Sequence[LoadCase]) -> bool:
        if any(one.minutes <= minutes for one in self._stopped()[:1]):
            return False
        return all(self.of(minutes, [acting])[0].passes for acting in loads)

    def highest(self) -> float | None:
        """No class is claimed at or beyond a time at which any load was found not to pass."""
        likely = [minutes for minutes in self._classes if self._passes(minutes, self._scouts)]
        return next((minutes for minutes in reversed(likely) if self._passes(minutes, self.loads)), None)

    def reached(self, minutes: float | None) -> RatingReached:
        if minutes == self._classes[-1]:
            limit = Note("last-class", "The methods for concrete end there (EN 1992-4 Annex D).")
            return RatingReached(minutes=minutes, limit=limit)
        self.of(after := self._stopped()[0].minutes, self._scouts)
        stopped = self._stopped()
        if (status := overall(one.status for one in stopped)) == "fails":
            one = most_used(stopped)
            text = "R{minutes:g} fails: {mode}, {utilisation} under {load}."
            mode, value = TITLES[one.governing or ""], up(one.severity)
            limit = Note("class-fails", text, minutes=after, mode=mode, load=one.load, utilisation=value)
        else:
            titles, reason = stopped[0].gaps[0]
            why = reason.statement if isinstance(reason, Note) else reason
            # The verdict gives the reason at a time that was asked for, and it need not be said twice.
            asked = (
                gap
                for one in self._known.values()
                if one.minutes in self._verifier.design.minutes
                for _, gap in one.gaps
            )
            why = "" if reason in asked else f": {why.removesuffix('.')}"
            text = "R{minutes:g} is not verified for {modes}{why}."
            limit = Note(
                "class-not-verified", text, minutes=after, modes=", ".join(titles) or "buckling", why=why
            )
        what = governing(stopped) if status == "fails" else None
        return RatingReached(
            minutes=minutes, limit=limit, next_minutes=after, next_status=status, governing=what
        )
