"""Temperatures that Bondfire did not solve for: a user's file, or Table A.1."""

from collections.abc import Iterator

import numpy as np

from bondfire.errors import InputError
from bondfire.heat.plausibility import cold_mouth
from bondfire.heat.temperatures import Temperatures
from bondfire.inputs.products.loading import Product
from bondfire.inputs.tables.profiles import FileProfile, read_profiles
from bondfire.inputs.tables.sources import TableSource
from bondfire.inputs.values import DEFAULT_MINUTES
from bondfire.notes import Note
from meshes.fastener import THICKNESS_DEPTHS
from meshes.mesh import Floats
from resistance.tr082 import scope
from resistance.tr082.annex_a import table_row
from thermal.fires import AMBIENT_C, Iso834
from thermal.solver import rising_minutes

NOTHING_SOLVED = " with supplied temperatures, since no heat model is solved"
MAX_POINTS = 1_000_000
_ROUNDING_K = 0.5  # of another program's output
_TABLE_NOTE = (
    "Table A.1 holds for carbon steel, fire from the front only, and a member 2.5·h_ef thick. Its footnote 4 "
    "allows it for a resistance, while footnote 6 keeps its curves for validating a model."
)
_FILE_NOTE = "The temperatures are the user's. Their model must be benchmarked to TR 082 Annex A.2."
_COOLING_NOTE = (
    "The file's temperatures fall with time, so each point keeps the highest that the file gives it so far. "
    "A peak between the file's times is not known."
)


def from_table_a1(
    product: Product, diameter_mm: float, hef_mm: float, times: tuple[float, ...] | None
) -> Temperatures:
    """The cubics of TR 082 Table A.1."""
    if hole_mm := _thick_hole_mm(product, diameter_mm):
        raise InputError(
            f"{product.place}: hole_mm = {hole_mm:g} leaves more than 0.25·d of mortar, which Table A.1 "
            "neglects (TR 082, Note 6). Solve for the temperatures instead"
        )
    least_mm = product.min_thickness_mm(diameter_mm, hef_mm)
    is_thinner = least_mm is not None and least_mm < THICKNESS_DEPTHS * hef_mm
    text = _TABLE_NOTE + " The product permits {least_mm:g} mm, which is hotter." * is_thinner
    note = Note("table-a1", text, weight="warning" if is_thinner else "condition", least_mm=least_mm)
    times = times or DEFAULT_MINUTES
    rows = [table_row(diameter_mm, hef_mm, time) for time in times]
    theta_c = np.array([row.temperature_c for row in rows])
    return Temperatures.supplied("TR 082 Table A.1", times, rows[0].depth_mm, theta_c, theta_c, note)


def _thick_hole_mm(product: Product, diameter_mm: float) -> float | None:
    hole_mm = product.hole_mm(diameter_mm)
    return hole_mm if hole_mm and scope.needs_mortar_layer(diameter_mm, hole_mm) else None


def check_covers_bond(file: TableSource, label: str, depth_mm: tuple[float, ...], hef_mm: float) -> None:
    """A profile is never extrapolated."""
    if not (depth_mm[0] <= 1e-6 and depth_mm[-1] >= hef_mm - 1e-6):
        hint = ". Depths are in mm, not m" if depth_mm[-1] < 2.5 else ""
        raise InputError(
            f"{file}: the profile for {label} spans {depth_mm[0]:g} to {depth_mm[-1]:g} mm, "
            f"and must cover the whole bond, 0 to {hef_mm:g} mm{hint}"
        )


def from_file(
    file: TableSource, product: Product, diameter_mm: float, hef_mm: float, times: tuple[float, ...] | None
) -> Temperatures:
    """Another program's profiles at ``times``, or at all times of the file, with the doubts about them."""
    by_time = _by_time(file, diameter_mm, hef_mm, times)
    wanted = times or rising_minutes(by_time)
    for time in wanted:
        if time not in by_time:
            listed = ", ".join(f"{other:g}" for other in sorted(by_time)[:50])
            raise InputError(f"{file}: has no profile at {time:g} min, only at {listed}")
        check_covers_bond(file, f"{time:g} min", by_time[time].depth_mm, hef_mm)
    every_mm = np.concatenate([one.depth_mm for one in by_time.values()])
    depth_mm = np.union1d(every_mm[(every_mm > 0) & (every_mm < hef_mm)], [0.0, hef_mm])
    if len(depth_mm) * len(by_time) > MAX_POINTS:
        raise InputError(f"{file}: its times × depths exceed {MAX_POINTS}: give every time the same depths")
    rows, doubts = [], {}
    peak_c, has_heated = np.full_like(depth_mm, -np.inf), False
    for time, own in sorted(by_time.items()):
        theta_c = np.interp(depth_mm, own.depth_mm, own.temperature_c, left=-np.inf, right=-np.inf)
        peak_c = np.maximum(peak_c, theta_c)
        has_heated |= own.temperature_c[0] > own.temperature_c[-1] + _ROUNDING_K
        if time not in wanted:
            continue
        theta_c = np.interp(depth_mm, own.depth_mm, own.temperature_c)
        if theta_c[-1] > theta_c[0] + _ROUNDING_K and not has_heated:
            raise InputError(
                f"{file}: the profile for {time:g} min rises from {theta_c[0]:g} °C at 0 mm to "
                f"{theta_c[-1]:g} °C at {hef_mm:g} mm. Count the depth from the heated face. For a fire that "
                "has cooled, give the earlier profiles too, or the highest temperatures reached"
            )
        if np.any(peak_c > theta_c + _ROUNDING_K):
            doubts["cools"] = Note("cools", _COOLING_NOTE, weight="warning")
        for doubt in _doubts(own, time, hef_mm, theta_c):
            doubts.setdefault(doubt if doubt.code == "cold-mouth" else doubt.code, doubt)
        rows.append((theta_c, np.maximum(peak_c, theta_c)))
    hole_mm = _thick_hole_mm(product, diameter_mm)
    text = _FILE_NOTE + " It must hold the mortar layer, in a hole of {hole_mm:g} mm (Note 6)." * bool(
        hole_mm
    )
    notes = Note("own-temperatures", text, weight="condition", hole_mm=hole_mm), *doubts.values(), *own.notes
    now_c, peaks_c = np.array(rows).swapaxes(0, 1)
    return Temperatures.supplied(file.name, wanted, depth_mm, now_c, peaks_c, *notes)


def _by_time(
    file: TableSource, diameter_mm: float, hef_mm: float, times: tuple[float, ...] | None
) -> dict[float, FileProfile]:
    fitting = [
        p for p in read_profiles(file) if p.diameter_mm in (None, diameter_mm) and p.hef_mm in (None, hef_mm)
    ]
    if not fitting:
        raise InputError(f"{file}: has no profile for diameter_mm = {diameter_mm:g} and hef_mm = {hef_mm:g}")
    if fitting[0].minutes is None and not (times and len(times) == 1):
        raise InputError(
            f"{file}: does not say its time. Add a minutes column, or give one time with --minutes"
        )
    return {(times or (0.0,))[0] if p.minutes is None else p.minutes: p for p in fitting}


def _doubts(own: FileProfile, minutes: float, hef_mm: float, theta_c: Floats) -> Iterator[Note]:
    """The signs of a wrong unit, time or rod. None of them is proof."""
    if own.hef_mm is None and own.depth_mm[-1] > 1.02 * hef_mm:
        text = (
            "Check the file: it runs to {end_mm:g} mm, of which {hef_mm:g} are used. "
            "It must be the profile of a rod of this depth, since a longer rod is colder there."
        )
        yield Note("long-profile", text, weight="warning", end_mm=own.depth_mm[-1], hef_mm=hef_mm)
    gas_c = Iso834().temperature_c(60 * minutes)
    if theta_c.max() > gas_c + _ROUNDING_K:
        text = (
            "Check the file's units and times: at {minutes:g} min the mouth has {mouth_c:.0f} °C, "
            "and the bond is hotter than ISO 834, {gas_c:.0f} °C. Are they kelvin?"
        )
        yield Note("hot-bond", text, weight="warning", minutes=minutes, mouth_c=theta_c[0], gas_c=gas_c)
    yield from cold_mouth(minutes, theta_c[0])
    if theta_c.min() < AMBIENT_C - 5:
        text = (
            "Check the file: it falls to {theta_c:.0f} °C, while TR 082 starts from 20 °C. "
            "A rise in temperature needs 20 K added."
        )
        yield Note("below-ambient", text, weight="warning", theta_c=theta_c.min())
