"""The whole set of fire tables of a rebar mortar, as a dossier."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Unpack

from benchmarks.cstb import RATINGS
from bondfire.assessment.rebar_benchmark import BarLimits, RebarBenchmark, bar_limits, rebar_benchmark
from bondfire.errors import InputError, public_errors
from bondfire.files import StrPath
from bondfire.heat.joints import JointSize, SlabSize, times
from bondfire.heat.model import Minutes
from bondfire.inputs.documents import Strict, validate
from bondfire.inputs.fields import DIAMETER
from bondfire.inputs.products.loading import ProductLike
from bondfire.rebar.anchorage import RebarAnchorage, rebar_anchorage
from bondfire.rebar.keywords import JointKeywords
from bondfire.rebar.lap import RebarLap, rebar_lap
from bondfire.rebar.rules import RebarOptions, Rules, taken
from bondfire.rebar.scope import COVER, LENGTH, Numbers, SkippedBar, sizes, skipped_laps
from bondfire.reports.bundle import FILES, check_folder, write_dossier
from bondfire.results import NOT_IN_JSON, Result, Value
from thermal.stepping.stepper import Progress

LAP_COVERS_MM = tuple(range(40, 301, 10))
# The CSTB report stops at 40 mm, where the steel of a corner bar keeps little strength after an hour.
BEAM_COVERS_MM = (10, 20, 30, 40, 60, 80)
_MOST_TIMES, _MOST_CELLS = 8, 30_000  # what a page and a report can hold


class _Arguments(Strict):
    """All that decides a dossier, as its manifest records it."""

    product: dict[str, Any]
    diameter_mm: tuple[float, ...]
    cover_mm: tuple[float, ...]
    lap_cover_mm: tuple[float, ...]
    length_mm: tuple[float, ...] | None
    minutes: tuple[float, ...]
    slab: SlabSize
    joint: JointSize
    options: RebarOptions


@dataclass(frozen=True, kw_only=True)
class LapTable:
    """The laps of the diameters that share one bond strength. ``largest_mm`` is by cover: what fits there."""

    diameters_mm: tuple[float, ...]
    largest_mm: Mapping[float, float]
    lap: RebarLap


@dataclass(frozen=True, kw_only=True)
class RebarDossier(Result):
    """The result of ``rebar_dossier``."""

    product: str
    as_published: bool
    files: tuple[Path, ...]
    minutes: tuple[float, ...]
    bars: tuple[BarLimits, ...]
    laps: tuple[LapTable, ...]
    anchorage: RebarAnchorage
    skipped: tuple[SkippedBar, ...]
    benchmark_passes: bool
    benchmark: RebarBenchmark = field(repr=False, metadata=NOT_IN_JSON)
    rules: Rules = field(repr=False, metadata=NOT_IN_JSON)


@public_errors()
def rebar_dossier(
    *,
    product: ProductLike,
    out: StrPath,
    diameter_mm: Numbers | None = None,
    cover_mm: Numbers | None = None,
    lap_cover_mm: Numbers | None = None,
    length_mm: Numbers | None = None,
    minutes: Minutes | None = None,
    progress: Progress | None = None,
    **options: Unpack[JointKeywords],
) -> RebarDossier:
    """Write report.html, report.pdf, tables.xlsx and manifest.json into the folder ``out``, all or none.

    By default it holds every diameter of the product from R30 to R240. ``cover_mm`` is the beam's and
    ``thickness_mm`` the slab's.
    """
    from bondfire.reports.sections.rebar import report
    from bondfire.reports.sheets.rebar import rebar_sheets

    check_folder(out)
    rest = dict(options)
    slab, joint, rules = taken(SlabSize, rest), taken(JointSize, rest), Rules.of(product, **rest)

    def chosen(given: Numbers | None, default: Numbers) -> Numbers:
        return default if given is None else given

    arguments = _Arguments(
        product=rules.product.to_dict(),
        diameter_mm=sizes(chosen(diameter_mm, rules.product.diameters_mm), "diameter_mm", DIAMETER),
        cover_mm=sizes(chosen(cover_mm, BEAM_COVERS_MM), "cover_mm", COVER),
        lap_cover_mm=sizes(chosen(lap_cover_mm, LAP_COVERS_MM), "lap_cover_mm", COVER),
        length_mm=None if length_mm is None else sizes(length_mm, "length_mm", LENGTH),
        minutes=times(chosen(minutes, RATINGS)),
        slab=slab,
        joint=joint,
        options=rules.options,
    )
    result = _gather(rules, arguments, tuple(Path(out, name) for name in FILES), progress)
    write_dossier(
        out,
        report=report(result),
        sheets=rebar_sheets(result),
        command="rebar dossier",
        arguments=arguments.model_dump(mode="json", exclude={"options": {"cache"}}),
        files={},
        settings={"slab": result.laps[0].lap.heat_model, "beam_wall": result.anchorage.heat_model},
        values=list(_values(result)),
    )
    return result


def recompute(arguments: Mapping[str, Any], files: Mapping[str, Path]) -> list[Value]:
    """The values of a manifest's dossier, without the cache. Its product is among the arguments."""
    given = validate(_Arguments, arguments, "inputs.arguments")
    rules = Rules.of(given.product, **{**given.options.model_dump(), "cache": False})
    return list(_values(_gather(rules, given, (), None)))


def _gather(
    rules: Rules, given: _Arguments, files: tuple[Path, ...], progress: Progress | None
) -> RebarDossier:
    cells = len(given.diameter_mm) * len(given.cover_mm) * len(given.length_mm or range(16)) + len(
        given.lap_cover_mm
    )
    if len(given.minutes) > _MOST_TIMES or cells * len(given.minutes) > _MOST_CELLS:
        raise InputError(
            f"a dossier holds at most {_MOST_TIMES} times and {_MOST_CELLS} cells: shorten the lists"
        )
    options = rules.options
    common = {"product": rules.product, "minutes": given.minutes, **options.model_dump()}
    diameters_mm = sorted(set(given.diameter_mm) & set(rules.product.diameters_mm))
    covers_mm = sorted(given.lap_cover_mm)
    skipped = [one for bar_mm in diameters_mm for one in skipped_laps(rules, given.slab, covers_mm, bar_mm)]
    refused = {(one.cover_mm, one.diameter_mm) for one in skipped}
    laps = tuple(
        LapTable(
            diameters_mm=tuple(group),
            largest_mm={
                cover: max(fits)
                for cover in covers_mm
                if (fits := [bar for bar in group if (cover, bar) not in refused])
            },
            lap=rebar_lap(cover_mm=covers_mm, diameter_mm=group[0], **given.slab.model_dump(), **common),
        )
        for group in rules.groups(diameters_mm)
        if any((cover, group[0]) not in refused for cover in covers_mm)
    )
    if skipped and not laps:
        raise InputError(f"no lap is in scope: {skipped[0].reason}")
    anchorage = rebar_anchorage(
        cover_mm=sorted(given.cover_mm),
        diameter_mm=sorted(given.diameter_mm),
        length_mm=None if given.length_mm is None else sorted(given.length_mm),
        progress=progress,
        **given.joint.model_dump(),
        **common,
    )
    benchmark = rebar_benchmark(
        accuracy=options.accuracy, conductivity=options.conductivity, cache=options.cache
    )
    place = rules.product.place  # a dossier is handed on, so it names no folder of its author's
    return RebarDossier(
        product=rules.product.name,
        as_published=options.as_published,
        files=files,
        minutes=times(given.minutes),
        bars=tuple(bar_limits(rules, diameter_mm) for diameter_mm in diameters_mm),
        laps=laps,
        anchorage=anchorage,
        skipped=tuple(
            replace(one, reason=one.reason.replace(place, Path(place).name))
            for one in (*skipped, *anchorage.skipped)
        ),
        benchmark_passes=benchmark.passes,
        benchmark=benchmark,
        rules=rules,
    )


def _values(dossier: RebarDossier) -> Iterator[Value]:
    for bar in dossier.bars:
        yield Value(f"bar {bar.diameter_mm:.12g} mm: l_b_min_mm", bar.l_b_min_mm, "mm")
        yield Value(f"bar {bar.diameter_mm:.12g} mm: yield_kn", bar.yield_kn, "kN")
    for table in dossier.laps:
        for lap in table.lap.rows:
            place = (
                f"lap {table.lap.diameter_mm:.12g} mm, cover {lap.cover_mm:.12g} mm, {lap.minutes:.12g} min"
            )
            yield Value(f"{place}: f_bd_fi_mpa", lap.f_bd_fi_mpa, "MPa")
    for row in dossier.anchorage.rows:
        size = f"{row.diameter_mm:.12g} x {row.length_mm:.12g} mm"
        place = f"anchorage {size}, cover {row.cover_mm:.12g} mm, {row.minutes:.12g} min"
        yield Value(f"{place}: n_rd_fi_kn", row.n_rd_fi_kn, "kN")
    for criterion in dossier.benchmark.criteria:
        yield Value(f"benchmark: {criterion.name}", criterion.value, criterion.unit)
