"""From the results of each load and time to the verdict of a fastening."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import inf

from bondfire.fastening.design import SEISMIC, Design
from bondfire.fastening.results import LoadResult
from bondfire.notes import Note
from bondfire.verdicts import VERBS, Status, overall, rated

NOTHING_LOADED = "no fastener is loaded in fire, so nothing was checked"
_NO_AMBIENT = "no load acts at ambient temperature"


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """``fire`` and ``seismic`` are None where they are not asked for."""

    ambient: Status
    fire: Status | None
    seismic: Status | None
    rating_minutes: float | None
    gaps: tuple[str, ...] = field(compare=False)  # the situations in which nothing was checked

    @property
    def status(self) -> Status:
        return overall(filter(None, (self.ambient, self.fire, self.seismic)))

    @property
    def in_fire(self) -> str:
        """The rating, and what ends it."""
        return rated(self.fire, self.rating_minutes)

    def sentence(self, design: Design) -> Note:
        why = f", as {no_ambient(design)}" if "ambient" in self.gaps else ""
        parts = [f"Ambient temperature: {self.ambient}{why}."]
        if self.fire is None:
            parts.append("Fire: not asked for, so no rating is claimed.")
        elif "fire" not in self.gaps:
            parts.append(f"Fire: {self.in_fire}.")
        elif design.minutes[-1] > 0:
            parts.append(f"Fire: not verified, as {NOTHING_LOADED}. No rating is claimed.")
        else:
            parts.append("Fire: not verified, as no time above 0 is asked for.")
        if self.seismic:
            parts.append(f"Seismic: {self.seismic}.")
        text = " ".join(parts)
        plain = text.replace(no_ambient(design), _NO_AMBIENT)
        title = f"The fastening {VERBS[self.status]}"
        return Note("verdict", "{title}. {parts}", title=title, parts=text, parts_in_words=plain)


def verdict_of(design: Design, results: Sequence[LoadResult]) -> Verdict:
    """A situation in which nothing was checked is not verified."""
    ambient = [one.status for one in results if one.situation == "ambient"]
    seismic = [one.status for one in results if one.situation in SEISMIC]
    heated = [one for one in results if one.minutes and one.loads_a_fastener]
    asked = design.minutes[-1] > 0 or any(acting.load.situation == "fire" for acting in design.loads)
    end = min((one.minutes for one in heated if not one.passes), default=inf)
    fire: Status = overall(one.status for one in heated) if heated else "not verified"
    return Verdict(
        ambient=overall(ambient) if ambient else "not verified",
        fire=fire if asked else None,
        seismic=overall(seismic) if seismic else None,
        rating_minutes=max((one.minutes for one in heated if one.minutes < end), default=None),
        gaps=tuple(name for name, found in (("ambient", ambient), ("fire", heated)) if not found),
    )


def no_ambient(design: Design) -> str:
    """Why there is no ambient check, and how to get one. A time of 0 brings in only loads for every time."""
    by_time = "0 to minutes, or " * any(acting.load.situation is None for acting in design.loads)
    return f'{_NO_AMBIENT}: add {by_time}a load with situation = "ambient"'


def unloaded(results: Sequence[LoadResult]) -> Iterator[Note]:
    """The warning of loads that only press the plate on the concrete."""
    if names := list(dict.fromkeys(one.load for one in results if not one.loads_a_fastener)):
        text = (
            "No fastener is loaded by {loads}: the plate only presses on the concrete, and no rating "
            "rests on that. Tension is positive."
        )
        more = f" and {len(names) - 3} more" if names[3:] else ""
        yield Note("unloaded", text, weight="warning", loads=", ".join(map(repr, names[:3])) + more)
