"""The rebar models against every cell of the CSTB report."""

from dataclasses import dataclass

from benchmarks import cstb
from bondfire.display import View
from bondfire.heat.joints import RebarHeatModel
from bondfire.inputs.rebar import BarLists, JointSize, RebarOptions, SlabSize
from bondfire.rebar.anchorage import anchorage_table
from bondfire.rebar.lap import lap_table
from bondfire.rebar.rules import Rules
from bondfire.results import Result
from resistance.rebar.steel import force_kn
from thermal.run import Run


@dataclass(frozen=True)
class SlabCell:
    cover_mm: float
    minutes: float
    model_mpa: float
    table_mpa: float


@dataclass(frozen=True)
class BeamWallCell:
    cover_mm: float
    diameter_mm: float
    length_mm: float
    minutes: float
    model_kn: float
    table_kn: float


@dataclass(frozen=True)
class BarLimits:
    """What the report's Table 1 gives for one diameter."""

    diameter_mm: float
    l_b_rqd_mm: float
    l_b_min_mm: float
    yield_kn: float


@dataclass(frozen=True)
class Table1Row:
    model: BarLimits
    table: BarLimits


@dataclass(frozen=True, kw_only=True)
class RebarBenchmark(Result):
    """The result of ``rebar_benchmark``."""

    passes: bool
    criteria: tuple[cstb.Criterion, ...]
    slab: tuple[SlabCell, ...]
    beam_wall: tuple[BeamWallCell, ...]
    table_1: tuple[Table1Row, ...]
    heat_models: tuple[RebarHeatModel, ...]

    _view = View("passes", "criteria", "name cells value limit unit passes")


def bar_limits(rules: Rules, diameter_mm: float) -> BarLimits:
    """The anchorage length at yield, the minimum length, and the cold yield load that caps a resistance."""
    yield_kn = force_kn(diameter_mm=diameter_mm, stress_mpa=rules.options.fyk_mpa / rules.cap_gamma_s)
    return BarLimits(diameter_mm, rules.l_b_yield_mm(diameter_mm), rules.l_b_min_mm(diameter_mm), yield_kn)


def compare_with_cstb(options: RebarOptions, run: Run) -> RebarBenchmark:
    """The report's tables as published. Of the options, only conductivity, accuracy and solver count."""
    heat = {"accuracy": options.accuracy, "conductivity": options.conductivity, "solver": options.solver}
    rules = Rules.of(f"bundled:{cstb.PRODUCT}", as_published=True, **heat)

    printed = cstb.slab_cells()
    covers, minutes = (tuple(sorted(set(column))) for column in zip(*printed, strict=True))
    lap = lap_table(rules, SlabSize(), covers, None, minutes, run.part(0, 0.05))
    found: dict[tuple[float, ...], float] = {(row.cover_mm, row.minutes): row.f_bd_fi_mpa for row in lap.rows}
    slab = tuple(SlabCell(*(*key, found[key], value)) for key, value in printed.items())

    printed = cstb.beam_wall_cells()
    *bars, minutes = (tuple(sorted(set(column))) for column in zip(*printed, strict=True))
    anchorage = anchorage_table(rules, JointSize.parse({}), BarLists(*bars), minutes, run.part(0.05, 1))
    found = {(r.cover_mm, r.diameter_mm, r.length_mm, r.minutes): r.n_rd_fi_kn for r in anchorage.rows}
    beam_wall = tuple(BeamWallCell(*(*key, found[key], value)) for key, value in printed.items())

    table_1 = tuple(
        Table1Row(bar_limits(rules, size), BarLimits(size, *row)) for size, row in cstb.TABLE_1.items()
    )
    criteria = cstb.judge(
        [cell.model_mpa - cell.table_mpa for cell in slab],
        [cell.model_kn - cell.table_kn for cell in beam_wall],
        [
            getattr(row.model, key) - getattr(row.table, key)
            for row in table_1
            for key in ("l_b_rqd_mm", "l_b_min_mm")
        ],
        [row.model.yield_kn - row.table.yield_kn for row in table_1],
    )
    return RebarBenchmark(
        passes=all(criterion.passes for criterion in criteria),
        criteria=criteria,
        slab=slab,
        beam_wall=beam_wall,
        table_1=table_1,
        heat_models=(lap.heat_model, anchorage.heat_model),
    )
