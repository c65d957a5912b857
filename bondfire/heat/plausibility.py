"""The last check of a user's temperatures: whether they are far colder than the standard fire makes them."""

from collections.abc import Iterable, Iterator

from bondfire.notes import Note
from thermal.fires import Fire, FurnaceRecord, Iso834, duration_min

_COLD_FIRE = 2 / 3  # of ISO 834
_COLD_MOUTH = 1 / 2  # of ISO 834 from 30 min on, where Table A.1 has at least two thirds
_LISTED_TIMES = 6


def cold_fire(fire: Fire, minutes: Iterable[float]) -> Iterator[Note]:
    """For each time at which a user's record is far colder than ISO 834, or for the worst of many."""
    if not isinstance(fire, FurnaceRecord) or fire.standing:
        return
    times = (time for time in minutes if 0 < time <= duration_min(fire))
    found = [(time, fire.temperature_c(60 * time), Iso834().temperature_c(60 * time)) for time in times]
    cold = [one for one in found if one[1] < _COLD_FIRE * one[2]]
    for time, theta_c, iso_c in (
        cold if len(cold) <= _LISTED_TIMES else [max(cold, key=lambda one: one[2] - one[1])]
    ):
        text = (
            "At {minutes:g} min the fire ({fire}) has {theta_c:.0f} °C, far less than the {iso_c:.0f} °C of "
            "ISO 834. Check that its column is the gas's, and the unit and start of its times."
        )
        yield Note(
            "fire-far-colder",
            text,
            weight="warning",
            minutes=time,
            fire=fire.name,
            theta_c=theta_c,
            iso_c=iso_c,
        )


def cold_mouth(minutes: float, mouth_c: float) -> Iterator[Note]:
    """If the bond is far colder at the heated face than that of a bare rod."""
    gas_c = Iso834().temperature_c(60 * minutes)
    if mouth_c < _COLD_MOUTH * gas_c * min(1, minutes / 30):
        text = (
            "Check the units and times of your input: at {minutes:g} min the mouth has {mouth_c:.0f} °C, "
            "far less than a bare rod has in the {gas_c:.0f} °C of ISO 834."
        )
        yield Note("cold-mouth", text, weight="warning", minutes=minutes, mouth_c=mouth_c, gas_c=gas_c)


def coldest(notes: Iterable[Note]) -> Note | None:
    """The one of ``cold_mouth``'s warnings that stands for several rods."""
    return min(notes, key=lambda note: note.values["mouth_c"], default=None)
