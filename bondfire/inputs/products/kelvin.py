"""The signs that a product's curve was typed in kelvin, which would keep its bond 273 K too long."""

from collections.abc import Iterator, Sequence

from bondfire.inputs.fields import BadKey
from bondfire.notes import Note
from resistance.tr082.laws import Law

_FREEZING_K = 273.0
_DOUBTFUL_END_C = 350.0


def check_points(points: Sequence[tuple[float, float]] | None) -> None:
    """A curve in °C starts at room temperature."""
    if points and (first_c := min(theta_c for theta_c, _ in points)) >= _FREEZING_K:
        raise BadKey(
            "points",
            f" start at {first_c:g} °C, which looks like kelvin: subtract 273.15 from each temperature. "
            "If they are °C, add a first point at 20 °C",
        )


def doubt_of(law: Law) -> Iterator[Note]:
    """A curve that is spent long before θ_max, but not 273 K before, may end at a θ_max in kelvin."""
    end_c = law.theta_max_c
    if end_c > _DOUBTFUL_END_C and 0 < law(end_c) < 0.01 and law(end_c - _FREEZING_K) > 0.1:
        text = "The curve runs to θ_max = {end_c:g} °C, where k is under 0.01. "
        text += "If that is kelvin, it is {as_c:.0f} °C."
        yield Note("kelvin-curve", text, weight="warning", end_c=end_c, as_c=end_c - 273.15)
