"""Temperatures that Bondfire did not solve for: a user's file, or Table A.1."""

from collections.abc import Iterable, Mapping
from typing import Any

from benchmarks.table_a1 import table_row
from bondfire.api.model import DEFAULT_MINUTES, Minutes
from bondfire.api.profile import Profile
from bondfire.errors import InputError
from bondfire.files import StrPath
from bondfire.inputs.product import Product, ProductLike, load_product
from bondfire.inputs.profiles import read_profiles
from bondfire.inputs.values import parse_list, parse_number
from resistance import scope
from thermal.solver import rising_minutes

_TABLE_NOTE = (
    "Table A.1 holds for carbon steel, fire from the front only, and a member 2.5·h_ef thick. Its footnote 4 "
    "allows it for a resistance, while footnote 6 keeps its curves for validating a model."
)
_FILE_NOTE = "The temperatures are the user's. Their model must be benchmarked to TR 082 Annex A.2."


def refuse_model_options(options: Mapping[str, Any]) -> None:
    """An option that would be ignored is refused, so that nobody believes it was applied."""
    for name, value in options.items():
        if value is not None and name != "cache":
            raise InputError(
                f"{name} cannot be given with supplied temperatures, since no heat model is solved"
            )


def supplied_profiles(
    file: StrPath | None,
    product: ProductLike | None,
    diameter_mm: float | str | None,
    hef_mm: float | str | None,
    minutes: Minutes | None,
    temperature_range: str | None,
    options: Mapping[str, Any],
) -> tuple[Product, float, float, tuple[Profile, ...], tuple[str, ...]]:
    """The product, the size, the profiles from ``file`` or else Table A.1, and the notes on them."""
    refuse_model_options(options)
    if product is None or diameter_mm is None or hef_mm is None:
        raise InputError("supplied temperatures need --product, --diameter and --hef")
    diameter_mm, hef_mm = parse_number(diameter_mm, "diameter_mm"), parse_number(hef_mm, "hef_mm")
    scope.check_size(diameter_mm, hef_mm)
    mortar = load_product(product, temperature_range=temperature_range)
    mortar.check_size(diameter_mm, hef_mm)
    times = None if minutes is None else rising_minutes(parse_list(minutes, "minutes"))
    if file is not None:
        return mortar, diameter_mm, hef_mm, _from_file(file, diameter_mm, hef_mm, times), (_FILE_NOTE,)
    hole_mm = mortar.hole_mm(diameter_mm)
    if hole_mm and scope.needs_mortar_layer(diameter_mm, hole_mm):
        raise InputError(
            f"{mortar.place}: hole_mm = {hole_mm:g} leaves more than "
            "0.25·d of mortar, which Table A.1 neglects "
            "(TR 082, Note 6). Solve for the temperatures instead"
        )
    least_mm = mortar.min_thickness_mm(diameter_mm, hef_mm)
    thinner = (
        f" The product permits {least_mm:g} mm, which is hotter."
        if least_mm and least_mm < 2.5 * hef_mm
        else ""
    )
    rows = [table_row(diameter_mm, hef_mm, time) for time in times or DEFAULT_MINUTES]
    found = tuple(_profile(row.minutes, row.depth_mm.tolist(), row.temperature_c.tolist()) for row in rows)
    return mortar, diameter_mm, hef_mm, found, (_TABLE_NOTE + thinner,)


def check_covers_bond(file: StrPath, label: str, depth_mm: tuple[float, ...], hef_mm: float) -> None:
    """A profile is never extrapolated."""
    if not (depth_mm[0] <= 1e-6 and depth_mm[-1] >= hef_mm - 1e-6):
        hint = ". Depths are in mm, not m" if depth_mm[-1] < 2.5 else ""
        raise InputError(
            f"{file}: the profile for {label} spans {depth_mm[0]:g} to {depth_mm[-1]:g} mm, "
            f"and must cover the whole bond, 0 to {hef_mm:g} mm{hint}"
        )


def _from_file(
    file: StrPath, diameter_mm: float, hef_mm: float, times: tuple[float, ...] | None
) -> tuple[Profile, ...]:
    fitting = [
        p for p in read_profiles(file) if p.diameter_mm in (None, diameter_mm) and p.hef_mm in (None, hef_mm)
    ]
    if not fitting:
        raise InputError(f"{file}: has no profile for diameter_mm = {diameter_mm:g} and hef_mm = {hef_mm:g}")
    by_time = {}
    for found in fitting:
        if found.minutes is not None:
            by_time[found.minutes] = found
        elif times and len(times) == 1:
            by_time[times[0]] = found
        else:
            raise InputError(
                f"{file}: does not say its time. Add a minutes column, or give one time with --minutes"
            )
    for time in times or rising_minutes(by_time):
        if time not in by_time:
            listed = ", ".join(f"{other:g}" for other in sorted(by_time))
            raise InputError(f"{file}: has no profile at {time:g} min, only at {listed}")
        check_covers_bond(file, f"{time:g} min", by_time[time].depth_mm, hef_mm)
    return tuple(_profile(t, by_time[t].depth_mm, by_time[t].temperature_c) for t in times or sorted(by_time))


def _profile(minutes: float, depth_mm: Iterable[float], temperature_c: Iterable[float]) -> Profile:
    theta_c = tuple(temperature_c)
    return Profile(
        minutes=minutes,
        fastener=0,
        depth_mm=tuple(depth_mm),
        temperature_c=theta_c,
        peak_c=theta_c,
        hottest_c=theta_c,
        steel_c=None,
    )
