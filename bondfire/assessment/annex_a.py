"""The benchmark that TR 082 Annex A.2 requires of a heat model."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.annex_a import JudgedRow, Tally, judge, tally
from bondfire.errors import InputError, public_errors
from bondfire.files import StrPath
from bondfire.heat.description import HeatModel, departures, heat_model
from bondfire.heat.model import annex_a_model
from bondfire.inputs.products.loading import Product, ProductLike, load_product
from bondfire.inputs.values import parse_list, parse_number
from bondfire.results import Result
from meshes.mesh import Floats
from resistance.tr082.annex_a import TableRow, geometries, table_row, table_rows
from resistance.tr082.bond import DEFAULT_SEGMENT_MM, check_segment
from thermal.stepping.stepper import Progress

_Profiles = Iterator[tuple[TableRow, Floats, Floats]]


@dataclass(frozen=True, kw_only=True)
class Benchmark(Result):
    """The result of ``benchmark``. It passes only if all 76 rows were judged and met all three criteria."""

    product: str
    temperatures: str  # where they came from
    passes: bool
    outcome: str  # in one line
    summary: Tally
    rows_not_judged: int
    rows: tuple[JudgedRow, ...]
    notes: tuple[str, ...]
    heat_model: HeatModel | None  # of the last geometry; None for another program's temperatures


@public_errors()
def benchmark(
    *,
    product: ProductLike,
    profiles: StrPath | None = None,
    diameter_mm: str | float | Iterable[float] | None = None,
    hef_mm: str | float | Iterable[float] | None = None,
    segment_mm: float = DEFAULT_SEGMENT_MM,
    temperature_range: str | None = None,
    accuracy: str | None = None,
    model: str | None = None,
    conductivity: str | None = None,
    density_kg_m3: float | None = None,
    cache: bool = True,
    progress: Progress | None = None,
) -> Benchmark:
    """Solve the geometries of Table A.1, or read ``profiles``, and judge every row by Annex A.2.

    The accuracy is fine unless the model is 3d. ``diameter_mm`` and ``hef_mm`` pick a sample of the rows.
    ``conductivity`` and ``density_kg_m3`` try the readings that Annex A.1 leaves open.
    """
    mortar = load_product(product, temperature_range=temperature_range)
    chosen = _sample(diameter_mm, hef_mm)
    strengths_mpa, notes = _strengths(mortar)
    segment_mm = parse_number(segment_mm, "segment_mm")
    check_segment(segment_mm, chosen[0][0])
    options: dict[str, Any] = {
        "accuracy": accuracy,
        "model": model,
        "conductivity": conductivity,
        "density_kg_m3": density_kg_m3,
    }
    described: list[HeatModel] = []
    if profiles is not None:
        from bondfire.heat.supplied import refuse_model_options

        refuse_model_options(options)
        found = _from_file(profiles, chosen)
    else:
        options["accuracy"] = accuracy or ("default" if str(model).lower() == "3d" else "fine")
        found = _solved(chosen, {**options, "cache": cache}, described, progress)
        notes += departures(annex_a_model(*chosen[0], **options))
    if segment_mm != DEFAULT_SEGMENT_MM:
        notes += (f"The segments are up to {segment_mm:g} mm long.",)
    rows = tuple(
        judge(
            row,
            x_mm,
            theta_c,
            law=mortar.law,
            tau_rk_cr_mpa=strengths_mpa[row.diameter_mm],
            segment_mm=segment_mm,
        )
        for row, x_mm, theta_c in found
    )
    summary, not_judged = tally(rows), len(table_rows()) - len(rows)
    return Benchmark(
        product=mortar.name,
        temperatures="finite elements" if profiles is None else Path(profiles).name,
        passes=not not_judged and all(row.passes for row in rows),
        outcome=_outcome(summary, not_judged),
        summary=summary,
        rows_not_judged=not_judged,
        rows=rows,
        notes=notes,
        heat_model=described[-1] if described else None,
    )


def _sample(
    diameter_mm: str | float | Iterable[float] | None, hef_mm: str | float | Iterable[float] | None
) -> list[tuple[float, float]]:
    chosen = list(geometries())
    for column, (name, wanted) in enumerate((("diameter_mm", diameter_mm), ("hef_mm", hef_mm))):
        if wanted is not None:
            values, offered = parse_list(wanted, name), sorted({size[column] for size in chosen})
            for value in values:
                if value not in offered:
                    listed = ", ".join(f"{number:g}" for number in offered)
                    raise InputError(f"{name} = {value:g} must be one that Table A.1 has: {listed}")
            chosen = [size for size in chosen if size[column] in values]
    return chosen


def _strengths(mortar: Product) -> tuple[dict[float, float], tuple[str, ...]]:
    """τ_Rk,cr by diameter. One that the product lacks takes its highest, which makes ±0.05 kN hardest."""
    diameters_mm = sorted({diameter_mm for diameter_mm, _ in geometries()})
    tables = [values.tau_rk_cr_mpa for values in (mortar.bond, *mortar.bond.ranges.values())]
    own_mpa = {}
    for diameter_mm in sorted({*diameters_mm, *(size for t in tables if isinstance(t, dict) for size in t)}):
        with suppress(InputError):
            own_mpa[diameter_mm] = mortar.tau_rk_cr_mpa(diameter_mm)
    if not own_mpa:
        raise InputError(
            f"{mortar.place}: no diameter has tau_rk_cr_mpa in every temperature range: choose a range"
        )
    notes, highest_mpa = [*mortar.notes(*own_mpa)], max(own_mpa.values())
    if lacking := ", ".join(f"{size:g}" for size in diameters_mm if size not in own_mpa):
        notes.append(
            f"The product has no τ_Rk,cr for d = {lacking} mm: its highest, {highest_mpa:g} MPa, is used."
        )
    notes.append("Both resistances are segment sums of Eq. (7.6) with ψ_sus,fire = 1, whatever α_sus is.")
    return {size: own_mpa.get(size, highest_mpa) for size in diameters_mm}, tuple(notes)


def _solved(
    chosen: Sequence[tuple[float, float]],
    options: dict[str, Any],
    described: list[HeatModel],
    progress: Progress | None,
) -> _Profiles:
    for done, (diameter_mm, hef_mm) in enumerate(chosen):
        # No product: its least thickness and its mortar layer are not the geometry of Annex A.1.
        model = annex_a_model(diameter_mm, hef_mm, **options)
        solution = model.solve(model.times())
        described.append(heat_model(model, solution))
        (line,) = model.lines(solution)
        for minutes, temperature_c in zip(solution.minutes, line.mean_c, strict=True):
            yield table_row(diameter_mm, hef_mm, minutes), line.depth_mm, temperature_c
        if progress:
            progress((done + 1) / len(chosen))


def _from_file(file: StrPath, chosen: Sequence[tuple[float, float]]) -> _Profiles:
    from bondfire.heat.supplied import check_covers_bond
    from bondfire.inputs.tables.profiles import read_profiles

    found = {}
    for profile in read_profiles(file):
        if profile.diameter_mm is None or profile.hef_mm is None or profile.minutes is None:
            raise InputError(f"{file}: a benchmark needs the columns diameter_mm, hef_mm and minutes")
        found[profile.diameter_mm, profile.hef_mm, profile.minutes] = profile
    rows = [
        r
        for r in table_rows()
        if (r.diameter_mm, r.hef_mm, r.minutes) in found and (r.diameter_mm, r.hef_mm) in chosen
    ]
    if not rows:
        raise InputError(f"{file}: has no profile for a row of Table A.1, such as 12 × 110 mm at 30 min")
    for row in rows:
        profile = found[row.diameter_mm, row.hef_mm, row.minutes]
        label = f"{row.diameter_mm:g} × {row.hef_mm:g} mm at {row.minutes:g} min"
        check_covers_bond(file, label, profile.depth_mm, row.hef_mm)
        yield row, np.array(profile.depth_mm), np.array(profile.temperature_c)


def _outcome(summary: Tally, not_judged: int) -> str:
    count = summary.rows
    met = summary.steady_decrease == summary.temperature_ok == summary.resistance_ok == count
    verdict = "not met in full" if not met else "not judged in full" if not_judged else "met"
    misses = f" ({summary.safe_misses} misses on the safe side, {summary.unsafe_misses} unsafe)"
    return (
        f"TR 082 Annex A.2 is {verdict}: steady decrease in {summary.steady_decrease} of {count} rows, "
        f"±10 % in {summary.temperature_ok}, ±0.05 kN in {summary.resistance_ok}"
        + (misses if summary.resistance_ok < count else "")
        + (f"; {not_judged} of the table's rows were not judged." if not_judged else ".")
    )
