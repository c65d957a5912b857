"""``bondfire converge``."""

from typing import Any

from bondfire.api.studies import converge
from bondfire.cli import options as o
from bondfire.cli.artefacts import check_names, write_files
from bondfire.cli.output import print_json, print_table, progress_bar, say, say_model, say_notes
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.rounding import down, up
from bondfire.studies.convergence import Convergence, ErrorEstimate


@o.with_options(o.ROD, BondOptions, HeatOptions)
def command(
    case: o.CaseFile = None,
    as_json: o.Json = False,
    plot: o.Plot = None,
    report: o.Report = None,
    **options: Any,
) -> None:
    """Estimate the numerical error of a result, in K and kN: the sensitivity analysis of TR 082 A.2.

    It solves again with finer cells, shorter time steps and more concrete round the rod.
    """
    check_names(plots=(plot,), report=report)
    with progress_bar("Refining") as progress:
        result = converge(case, progress=progress, **options)
    write_files(result, plot=plot, report=report)
    print_json(result) if as_json else _print(result)


def _print(result: Convergence) -> None:
    say(f"{result.product}: d = {result.diameter_mm:g} mm, h_ef = {result.hef_mm:g} mm")
    say_model(result.heat_model)
    several = any(one.fastener for one in result.results)
    keys = ["time\nmin", *["fastener"] * several]

    def key(one: ErrorEstimate) -> list[object]:
        return [f"{one.minutes:g}", *[one.fastener + 1] * several]

    say("\nRuns, each with its largest deviation along the bond over all times:")
    print_table(
        ["varied", "factor", "nodes", "steps", "deviation\nK"],
        ([r.varied, f"{r.factor:.3g}", r.nodes, r.steps, f"{max(r.deviation_k):.2f}"] for r in result.runs),
        left=[0],
    )
    say("\nEstimated error, against endlessly fine mesh and steps:")
    parts = ["mesh\nK", "mesh\norder", "steps\nK", "steps\norder"]
    print_table(
        [*keys, "N⁰_Rk,p,fi\nkN", "error\nkN", "error\nK", *parts],
        ([*key(one), *_errors(one)] for one in result.results),
    )
    if result.results[0].extent_change_k is not None:
        say("\nChange with twice the concrete round the rod, and with twice the concrete below its tip:")
        rows = []
        for one in result.results:
            around = one.extent_change_k, one.extent_change_kn
            below = one.thickness_change_k, one.thickness_change_kn
            rows.append([*key(one), *(f"{change:+z.2f}" for change in (*around, *below))])
        print_table([*keys, "round\nK", "round\nkN", "below\nK", "below\nkN"], rows)
    say_notes(result.notes)


def _errors(one: ErrorEstimate) -> list[str]:
    parts = up(one.mesh_error_k), _order(one.mesh_order), up(one.step_error_k), _order(one.step_order)
    return [down(one.n0_rk_p_fi_kn), up(one.error_kn), up(one.error_k), *parts]


def _order(order: float | None) -> str:
    return "–" if order is None else f"{order:.1f}"
