"""The files that a command writes on request. Their names are checked before the solve."""

from collections.abc import Sequence
from pathlib import Path
from pkgutil import resolve_name

from bondfire.files import atomic_path, check_writable
from bondfire.reports.formats import format_of
from bondfire.results import Result
from thermal.problem import Solution

# By the name of a result's class. They are given as text, so that Matplotlib loads only on request.
PLOTS = {
    "Agreement": "measurements:agreement_figure",
    "Benchmark": "annex_a:benchmark_figure",
    "Check": "plan:plan_figure",
    "Convergence": "convergence:convergence_figure",
    "Fit": "fit:fit_figure",
    "ProductComparison": "comparison:comparison_figure",
    "Profiles": "profiles:profiles_figure",
    "RebarBenchmark": "rebar:benchmark_figure",
    "RebarCheck": "joint:joint_figure",
    "Resistance": "profiles:resistance_figure",
    "Table": "table:table_figure",
    "Uncertainty": "uncertainty:uncertainty_figure",
}
REPORTS = {
    "Agreement": "measurements.report",
    "Benchmark": "benchmark",
    "Check": "check.report",
    "Convergence": "converge",
    "Fit": "pullout",
    "ProductComparison": "comparison",
    "RebarCheck": "joint.report",
    "Resistance": "resistance",
    "Uncertainty": "uncertainty",
}


def check_names(
    *,
    plots: Sequence[Path | None] = (),
    tables: Sequence[Path | None] = (),
    report: Path | None = None,
    export: Path | None = None,
) -> None:
    """Refuse a name whose suffix names no format of ours, or that cannot be written."""
    for kind, paths in (("plot", plots), ("table", tables), ("report", [report])):
        for path in filter(None, paths):
            format_of(path, kind)
    if export:
        from meshes.fields.export import field_format

        field_format(export)
    for path in filter(None, (*plots, *tables, report, export)):
        check_writable(path)


def write_files(
    result: Result, *, plot: Path | None = None, report: Path | None = None, **choices: str
) -> None:
    """Write a result's plot and its report, each if it was asked for. ``choices`` go to the report."""
    kind = type(result).__name__
    if plot:
        from bondfire.reports.plots.style import save_figure

        save_figure(resolve_name(f"bondfire.reports.plots.{PLOTS[kind]}")(result), plot)
    if report:
        from bondfire.reports.document.write import write_report

        write_report(
            resolve_name(f"bondfire.reports.sections.{REPORTS[kind]}:report")(result, **choices), report
        )


def write_field(solution: Solution | None, *, export: Path | None, section: Path | None) -> None:
    """Write the field for ParaView, and draw sections through it."""
    if solution is None or solution.mesh is None or solution.field_c is None:
        return
    if export:
        from meshes.fields.export import write_field as write

        with atomic_path(export) as scratch:
            write(scratch, solution.mesh, solution.minutes, solution.field_c)
    if section:
        from bondfire.reports.plots.fields import field_figure
        from bondfire.reports.plots.style import save_figure

        save_figure(field_figure(solution, solution.minutes[-1]), section)
