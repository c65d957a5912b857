"""The whole set of fire tables of a rebar mortar, as a dossier."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, astuple, dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from bondfire.assessment.rebar_benchmark import BarLimits, RebarBenchmark, bar_limits, compare_with_cstb
from bondfire.display import View
from bondfire.errors import InputError, within
from bondfire.inputs.documents import validate
from bondfire.inputs.parts.protection import layer_tables
from bondfire.inputs.products.loading import ProductLike
from bondfire.inputs.rebar import BarLists, JointSize, SlabSize, StoredRebarArguments, sizes, times
from bondfire.inputs.values import Numbers, shown
from bondfire.rebar.anchorage import RebarAnchorage, anchorage_table
from bondfire.rebar.lap import RebarLap, lap_table
from bondfire.rebar.rules import Rules
from bondfire.rebar.scope import SkippedBar, skipped_laps
from bondfire.results import NOT_IN_JSON, Result, Value
from resistance.rebar.bond import RATINGS
from thermal.run import Run

LAP_COVERS_MM = tuple(range(40, 301, 10))
# The CSTB report stops at 40 mm, where the steel of a corner bar keeps little strength after an hour.
BEAM_COVERS_MM = (10, 20, 30, 40, 60, 80)
_MOST_TIMES, _MOST_CELLS = 8, 30_000  # what a page and a report can hold


@dataclass(frozen=True)
class RebarScope:
    """All that decides a dossier."""

    rules: Rules
    slab: SlabSize
    joint: JointSize
    bars: BarLists
    lap_cover_mm: tuple[float, ...]
    minutes: tuple[float, ...]

    @classmethod
    def parse(cls, product: ProductLike, /, *lists: Numbers | None, **options: Any) -> Self:
        """``lists`` are the beam's covers, the diameters, the lengths, the laps' covers and the minutes."""
        slab, joint, rules = SlabSize.take(options), JointSize.take(options), Rules.of(product, **options)
        covers, diameters, lengths, laps, minutes = lists
        diameters = rules.product.diameters_mm if diameters is None else diameters
        bars = BarLists.parse(BEAM_COVERS_MM if covers is None else covers, diameters, lengths)
        laps_mm = sizes(LAP_COVERS_MM if laps is None else laps, "lap_cover_mm")
        return cls(rules, slab, joint, bars, laps_mm, times(minutes, RATINGS))

    def stored(self) -> StoredRebarArguments:
        """As the manifest records it."""
        keys: dict[str, Any] = asdict(self.bars) | {
            "lap_cover_mm": self.lap_cover_mm,
            "minutes": self.minutes,
        }
        keys |= {"slab": vars(self.slab), "joint": vars(self.joint), "options": self.rules.options.to_dict()}
        return StoredRebarArguments(product=self.rules.product.to_dict(), **keys)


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

    _view = View(
        "product as_published benchmark_passes files skipped",
        "anchorage.rows",
        "cover_mm diameter_mm length_mm minutes n_rd_fi_kn governs",
        "anchorage.notes",
    )


def recompute(arguments: Mapping[str, Any], files: Mapping[str, Path], run: Run) -> list[Value]:
    """The values of a manifest's dossier. Its product is among the arguments, so it has no files."""
    old = validate(StoredRebarArguments, arguments, "inputs.arguments")
    lists = old.cover_mm, old.diameter_mm, old.length_mm, old.lap_cover_mm, old.minutes
    options = {str(k): v for table in (old.slab, old.joint, old.options) for k, v in table.items()}
    options.setdefault("solver", "plain")  # a manifest that names none was made with that one
    with within("inputs.arguments"):
        if table := next(
            (one.table for one in layer_tables(options.get("protection", ())) if one.table), None
        ):
            raise InputError(f"options.protection names the file {shown(table)}, which no dossier records")
        scope = RebarScope.parse(old.product, *lists, **options)
    return list(dossier_values(gather(scope, run)))


def gather(scope: RebarScope, run: Run, files: tuple[Path, ...] = ()) -> RebarDossier:
    """Compute all that a dossier holds."""
    rules, bars, minutes, covers_mm = scope.rules, scope.bars, scope.minutes, sorted(scope.lap_cover_mm)
    cells = (bars.count(usual_lengths=16) + len(covers_mm)) * len(minutes)
    if len(minutes) > _MOST_TIMES or cells > _MOST_CELLS:
        raise InputError(
            f"a dossier holds at most {_MOST_TIMES} times and {_MOST_CELLS} cells: shorten the lists"
        )
    diameters_mm = sorted(set(bars.diameter_mm) & set(rules.product.diameters_mm))
    skipped = [one for bar_mm in diameters_mm for one in skipped_laps(rules, scope.slab, covers_mm, bar_mm)]
    refused = {(one.cover_mm, one.diameter_mm) for one in skipped}
    laps = []
    for group in rules.groups(diameters_mm):
        fitting = {cover: [bar for bar in group if (cover, bar) not in refused] for cover in covers_mm}
        if largest_mm := {cover: max(fits) for cover, fits in fitting.items() if fits}:
            lap = lap_table(rules, scope.slab, covers_mm, group[0], minutes, run.part(0, 0))
            laps.append(LapTable(diameters_mm=tuple(group), largest_mm=largest_mm, lap=lap))
    if skipped and not laps:
        raise InputError(f"no lap is in scope: {skipped[0].reason}")
    rising = BarLists(*(mm and tuple(sorted(mm)) for mm in astuple(bars)))
    anchorage = anchorage_table(rules, scope.joint, rising, minutes, run.part(0, 0.5))
    benchmark = compare_with_cstb(rules.options, run.part(0.5, 1))
    place = rules.product.place  # a dossier is handed on, so it names no folder of its author's
    return RebarDossier(
        product=rules.product.name,
        as_published=rules.options.as_published,
        files=files,
        minutes=minutes,
        bars=tuple(bar_limits(rules, diameter_mm) for diameter_mm in diameters_mm),
        laps=tuple(laps),
        anchorage=anchorage,
        skipped=tuple(
            replace(one, reason=one.reason.replace(place, Path(place).name))
            for one in (*skipped, *anchorage.skipped)
        ),
        benchmark_passes=benchmark.passes,
        benchmark=benchmark,
        rules=rules,
    )


def dossier_values(dossier: RebarDossier) -> Iterator[Value]:
    """What the manifest records, and ``reproduce`` compares."""
    for bar in dossier.bars:
        yield Value(f"bar {bar.diameter_mm:.12g} mm: l_b_min_mm", bar.l_b_min_mm, "mm")
        yield Value(f"bar {bar.diameter_mm:.12g} mm: yield_kn", bar.yield_kn, "kN")
    for table in dossier.laps:
        for lap in table.lap.rows:
            place = f"lap {table.lap.diameter_mm:.12g} mm, cover {lap.cover_mm:.12g} mm"
            yield Value(f"{place}, {lap.minutes:.12g} min: f_bd_fi_mpa", lap.f_bd_fi_mpa, "MPa")
    for row in dossier.anchorage.rows:
        size = f"{row.diameter_mm:.12g} x {row.length_mm:.12g} mm"
        place = f"anchorage {size}, cover {row.cover_mm:.12g} mm, {row.minutes:.12g} min"
        yield Value(f"{place}: n_rd_fi_kn", row.n_rd_fi_kn, "kN")
    for criterion in dossier.benchmark.criteria:
        yield Value(f"benchmark: {criterion.name}", criterion.value, criterion.unit)
