"""The benchmark that TR 082 Annex A.2 requires of a heat model."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

import numpy as np

from benchmarks.annex_a import JudgedRow, Tally, judge, tally
from benchmarks.margin import MarginEffect, effect_of, safe_margin_k
from bondfire.display import View
from bondfire.errors import InputError, refusal
from bondfire.heat.batch import solve_each
from bondfire.heat.description import HeatModel
from bondfire.heat.model import model_for
from bondfire.heat.plausibility import cold_mouth
from bondfire.heat.supplied import NOTHING_SOLVED, check_covers_bond
from bondfire.heat.temperatures import Temperatures
from bondfire.inputs.options import AUTO, HeatOptions, MarginChoice
from bondfire.inputs.products.loading import Product
from bondfire.inputs.tables.profiles import FileProfile, read_profiles
from bondfire.inputs.tables.sources import TableSource
from bondfire.inputs.values import DEFAULT_MINUTES, Numbers, parse_list
from bondfire.language import joined, numbers, phrase
from bondfire.notes import Note, warnings_of, without
from bondfire.results import NotedResult
from meshes.mesh import Floats
from resistance.tr082.annex_a import TableRow, geometries, table_row, table_rows
from resistance.tr082.bond import DEFAULT_SEGMENT_MM, check_segment
from resistance.tr082.laws import Law
from thermal.quadratic.reach import holds
from thermal.run import Run

ACCURACY = "fine"
_Profiles = Iterator[tuple[TableRow, Floats, Floats]]
_STEADY_BY_METHOD = Note(
    "steady-by-method",
    "The quadratic elements never report a point of the bond colder than a deeper one, so the steady "
    "decrease follows from the method. The plain solver tests it without that help.",
    weight="condition",
)
_CARBON = Note(
    "carbon-steel",
    "The benchmark is for carbon steel, as Table A.1 is. It shows nothing of stainless steel.",
    weight="condition",
)


@dataclass(frozen=True, kw_only=True)
class Benchmark(NotedResult):
    """The result of ``benchmark``. It passes only if all 76 rows were judged and met all three criteria."""

    product: str
    temperatures: str  # where they came from
    passes: bool
    outcome: Note  # in one line
    segment_mm: float
    margin_k: float  # in the model's resistances of the rows and the summary
    safe_margin_k: float  # the least with which no row that was judged is over 0.05 kN above the table
    shifted: MarginEffect  # of margin_k, or without one of safe_margin_k
    summary: Tally
    rows_not_judged: int
    rows: tuple[JudgedRow, ...]
    notes: tuple[Note, ...]
    heat_model: HeatModel | None  # of the last geometry; None for another program's temperatures

    _view = View(
        "product passes outcome margin_k safe_margin_k rows_not_judged",
        "rows",
        "diameter_mm hef_mm minutes max_deviation_percent n_model_kn n_table_kn passes",
    )


def judge_table_a1(
    mortar: Product,
    chosen: Sequence[tuple[float, float]],
    segment_mm: float,
    heat: HeatOptions,
    run: Run,
    profiles: TableSource | None = None,
    *,
    margin: MarginChoice | None = None,
    highest_strength: bool = True,
) -> Benchmark:
    """Solve the ``chosen`` geometries of Table A.1, or read ``profiles``, and judge each row by Annex A.2.

    ``highest_strength`` is False only to reproduce a manifest that was judged with the range of its tables.
    """
    strengths_mpa, notes = _strengths(mortar, highest=highest_strength)
    check_segment(segment_mm, chosen[0][0])
    described = None
    if profiles is not None:
        heat.refuse(because=NOTHING_SOLVED)
        read = read_profiles(profiles)
        supplied = list(_from_file(profiles, read, chosen))
        cold = (
            note
            for row, x_mm, theta_c in supplied
            for note in cold_mouth(row.minutes, float(np.interp(0, x_mm, theta_c)))
        )
        notes += [*islice(cold, 1), *read[0].notes]
        found: _Profiles = iter(supplied)
    else:
        solved = _solved(chosen, heat, run)
        found = (
            (table_row(*size, minutes), *solved[size].bond_c(minutes))
            for size in chosen
            for minutes in DEFAULT_MINUTES
        )
        described = solved[chosen[-1]].heat_model
        notes += warnings_of(solved[chosen[0]].notes)
        if any(one.model and holds(one.model.problem) for one in solved.values()):
            notes.append(_STEADY_BY_METHOD)
    if segment_mm != DEFAULT_SEGMENT_MM:
        notes.append(
            Note("segments", "The segments are up to {segment_mm:g} mm long.", segment_mm=segment_mm)
        )
    judged = partial(judge, law=mortar.law, segment_mm=segment_mm)
    rows = tuple(
        judged(row, x_mm, theta_c, tau_rk_cr_mpa=strengths_mpa[row.diameter_mm])
        for row, x_mm, theta_c in found
    )
    summary, not_judged = tally(rows), len(table_rows()) - len(rows)
    bare = Benchmark(
        product=mortar.name,
        temperatures="finite elements" if profiles is None else profiles.name,
        passes=not not_judged and all(row.passes for row in rows),
        outcome=_outcome(summary, not_judged, 0.0),
        segment_mm=segment_mm,
        margin_k=0.0,
        safe_margin_k=safe_margin_k(rows, mortar.law, segment_mm),
        shifted=effect_of(0.0, rows, rows),
        summary=summary,
        rows_not_judged=not_judged,
        rows=rows,
        notes=tuple(notes),
        heat_model=described,
    )
    margin_k = bare.safe_margin_k if margin == AUTO else float(margin or 0)
    return rejudged(bare, mortar.law, margin_k, margin_k or bare.safe_margin_k)


def rejudged(bare: Benchmark, law: Law, margin_k: float, shown_k: float) -> Benchmark:
    """A benchmark that has no margin, with the effect of ``shown_k``. ``margin_k`` is that too, or 0."""
    judged = partial(judge, law=law, segment_mm=bare.segment_mm, margin_k=shown_k)
    rows = tuple(
        judged(
            table_row(row.diameter_mm, row.hef_mm, row.minutes),
            row.depth_mm,
            row.temperature_c,
            tau_rk_cr_mpa=row.tau_rk_cr_mpa,
        )
        for row in bare.rows
    )
    effect = effect_of(shown_k, bare.rows, rows)
    if not margin_k:
        return replace(bare, shifted=effect)
    return replace(
        bare,
        passes=not bare.rows_not_judged and all(row.passes for row in rows),
        outcome=_outcome(effect.with_margin, bare.rows_not_judged, margin_k),
        margin_k=margin_k,
        shifted=effect,
        summary=effect.with_margin,
        rows=rows,
    )


def sample_of(diameter_mm: Numbers | None = None, hef_mm: Numbers | None = None) -> list[tuple[float, float]]:
    """The geometries of Table A.1 that have these diameters and depths."""
    chosen = list(geometries())
    for column, (name, wanted) in enumerate((("diameter_mm", diameter_mm), ("hef_mm", hef_mm))):
        if wanted is not None:
            values, offered = parse_list(wanted, name), sorted({size[column] for size in chosen})
            for value in values:
                if value not in offered:
                    listed = ", ".join(f"{number:g}" for number in offered)
                    raise refusal(name, value, f"one that Table A.1 has: {listed}")
            chosen = [size for size in chosen if size[column] in values]
    return chosen


def _strengths(mortar: Product, *, highest: bool) -> tuple[dict[float, float], list[Note]]:
    """τ_Rk,cr by diameter: the highest of all variants, which makes ±0.05 kN hardest, whatever was chosen."""
    diameters_mm = sorted({diameter_mm for diameter_mm, _ in geometries()})
    tables = [one.values.get("tau_rk_cr_mpa") for one in mortar.bond.combinations]
    mortar.curve.to_law()  # refuses a product without one, before any solve
    if not any(tables):
        mortar.tau_rk_cr_mpa(diameters_mm[0])  # says that it is missing
    own_mpa = {}
    for diameter_mm in sorted({*diameters_mm, *(size for t in tables if isinstance(t, dict) for size in t)}):
        with suppress(InputError):
            strength = mortar.highest_tau_rk_cr_mpa if highest else mortar.tau_rk_cr_mpa
            if tau_mpa := strength(diameter_mm):
                own_mpa[diameter_mm] = tau_mpa
    if not own_mpa:
        raise InputError(
            f"{mortar.place}: no diameter has tau_rk_cr_mpa in every temperature range: choose a range"
        )
    notes = [*without(mortar.notes(), "range", "installation")]
    highest_mpa = max(own_mpa.values())
    if highest and len(tables) > 1:
        text = "Each diameter takes the highest τ_Rk,cr of all the product's variants, as the hardest case."
        notes.append(Note("highest-variant", text))
    if lacking := numbers(size for size in diameters_mm if size not in own_mpa):
        text = "The product has no τ_Rk,cr for d = {lacking} mm: its highest, {tau_mpa:g} MPa, is used."
        notes.append(Note("highest-strength", text, lacking=lacking, tau_mpa=highest_mpa))
    text = "Both resistances are segment sums of Eq. (7.6) with ψ_sus,fire = 1, whatever α_sus is."
    return {size: own_mpa.get(size, highest_mpa) for size in diameters_mm}, [
        *notes,
        Note("sums", text),
        _CARBON,
    ]


def _solved(
    chosen: Sequence[tuple[float, float]], heat: HeatOptions, run: Run
) -> dict[tuple[float, float], Temperatures]:
    heat = replace(heat, accuracy=heat.accuracy or ("default" if heat.model == "3d" else ACCURACY))
    # No product, whose thickness and mortar layer are not Annex A.1's. No scope: 24 × 90 is under 4·d.
    models = [model_for(*size, heat) for size in chosen]
    solved = solve_each(models, DEFAULT_MINUTES, run, lambda one: f"{one.diameter_mm:g} × {one.hef_mm:g} mm")
    return {(model.diameter_mm, model.hef_mm): temperatures for model, temperatures in solved}


def _from_file(
    file: TableSource, profiles: Sequence[FileProfile], chosen: Sequence[tuple[float, float]]
) -> _Profiles:
    found = {}
    for profile in profiles:
        if profile.diameter_mm is None or profile.hef_mm is None or profile.minutes is None:
            raise InputError(f"{file}: a benchmark needs the columns diameter_mm, hef_mm and minutes")
        found[profile.diameter_mm, profile.hef_mm, profile.minutes] = profile
    sampled = (row for row in table_rows() if (row.diameter_mm, row.hef_mm) in chosen)
    rows = [row for row in sampled if (row.diameter_mm, row.hef_mm, row.minutes) in found]
    if not rows:
        raise InputError(f"{file}: has no profile for a row of Table A.1, such as 12 × 110 mm at 30 min")
    for row in rows:
        profile = found[row.diameter_mm, row.hef_mm, row.minutes]
        label = f"{row.diameter_mm:g} × {row.hef_mm:g} mm at {row.minutes:g} min"
        check_covers_bond(file, label, profile.depth_mm, row.hef_mm)
        yield row, np.array(profile.depth_mm), np.array(profile.temperature_c)


def _outcome(summary: Tally, not_judged: int, margin_k: float) -> Note:
    count = summary.rows
    met = summary.steady_decrease == summary.temperature_ok == summary.resistance_ok == count
    if not met:
        title = phrase("TR 082 Annex A.2 is not met in full")
    else:
        title = phrase("TR 082 Annex A.2 is not judged in full" if not_judged else "TR 082 Annex A.2 is met")
    counts = phrase(
        "steady decrease in {steady} of {count} rows, ±10 % in {temperature}, ±0.05 kN in {resistance}",
        steady=summary.steady_decrease,
        count=count,
        temperature=summary.temperature_ok,
        resistance=summary.resistance_ok,
    )
    if summary.resistance_ok < count:
        sides = {"safe": summary.safe_misses, "unsafe": summary.unsafe_misses}
        counts = phrase("{counts} ({safe} misses on the safe side, {unsafe} unsafe)", counts=counts, **sides)
    if margin_k:
        counts = phrase("{counts}, with a margin of {margin_k:g} K", counts=counts, margin_k=margin_k)
    if not_judged:
        counts = phrase(
            "{counts}; {rows} of the table's rows were not judged", counts=counts, rows=not_judged
        )
    return Note("annex-a2", "{title}: {counts}", title=title, counts=joined("", [counts, "."]))
