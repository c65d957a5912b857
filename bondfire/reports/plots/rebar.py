"""Plots of post-installed rebar."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from bondfire.assessment.rebar_benchmark import RebarBenchmark
from bondfire.heat.joints import JointField, SlabField
from bondfire.rebar.rules import Rules
from bondfire.reports.plots.colours import ALERT, INK, MUTED
from bondfire.reports.plots.style import new_figure, own_style, symbols


@own_style()
def bond_figure(rules: Rules, diameters_mm: Sequence[Sequence[float]]) -> Figure:
    """The design bond strength against temperature, for each group of diameters."""
    figure, (axes,) = new_figure(height_mm=65)
    for group in diameters_mm:
        bond = rules.fire_bond(group[0])
        theta_c = np.linspace(20, bond.theta_max_c + 30, 1500)
        label = f"Ø{group[0]:g}" + (f" to Ø{group[-1]:g}" if len(group) > 1 else "")
        axes.plot(theta_c, bond.f_bd_fi_mpa(theta_c), label=label)
    axes.set(xlabel="θ in °C", ylabel=symbols("f_bd,fi in MPa"), ylim=(0, None))
    axes.legend(frameon=False)
    return figure


@own_style()
def temperatures_figure(slab: SlabField, joint: JointField, cover_mm: float, theta_max_c: float) -> Figure:
    """Temperatures through the slab, and along one corner bar."""
    figure, (left, right) = new_figure(1, 2, sharey=True)
    line = slab.solution.lines[0]
    for minutes, in_slab_c, on_bar_c in zip(
        joint.solution.minutes, line.peak_c, joint.at(cover_mm), strict=True
    ):
        left.plot(line.depth_mm, in_slab_c, label=f"{minutes:g} min")
        right.plot(joint.depth_mm, on_bar_c)
    for axes in (left, right):
        axes.axhline(theta_max_c, color=ALERT, linestyle="--", linewidth=0.8, label="no bond above")
    right.axvline(0, color=INK, linewidth=0.8)
    left.set(title="Lap in a slab", xlabel="cover in mm", ylabel="θ in °C", xlim=(0, 300), ylim=(0, None))
    right.set(
        title=f"Corner bar, cover {cover_mm:g} mm",
        xlabel="← beam     depth in mm     wall →",
        xlim=(-300, 300),
    )
    left.legend(frameon=False)
    return figure


@own_style()
def benchmark_figure(benchmark: RebarBenchmark) -> Figure:
    """The error of every cell against its printed value."""
    figure, panels = new_figure(1, 2, height_mm=70)
    slab = [(cell.table_mpa, cell.model_mpa) for cell in benchmark.slab]
    wall = [(cell.table_kn, cell.model_kn) for cell in benchmark.beam_wall]
    for axes, cells, name, unit in zip(
        panels, (slab, wall), ("Slab to slab", "Beam to wall"), ("MPa", "kN"), strict=True
    ):
        table, model = np.array(cells).T
        axes.axhspan(-0.05, 0.05, color=MUTED, alpha=0.15, linewidth=0, label="rounding of the table")
        axes.plot(table, model - table, ".", markersize=3)
        axes.set(
            title=f"{name}: {len(cells)} cells", xlabel=f"table in {unit}", ylabel=f"model − table in {unit}"
        )
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", frameon=False)
    return figure
