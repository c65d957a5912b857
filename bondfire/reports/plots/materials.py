"""A mortar's reduction curve, and the thermal properties of a heat model."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from bondfire.language import said, tr
from bondfire.language.terms import term
from bondfire.reports.plots.colours import ALERT
from bondfire.reports.plots.style import new_figure, own_style, symbols
from resistance.tr082.laws import AMBIENT_C, Law, printed_c
from thermal.materials import Material


@own_style()
def law_figure(law: Law) -> Figure:
    """k against temperature, with its drop to zero at θ_max."""
    figure, (axes,) = new_figure(height_mm=70)
    end_c = AMBIENT_C + 1.12 * (law.theta_max_c - AMBIENT_C)
    theta_c = np.union1d(np.linspace(AMBIENT_C, end_c, 300), [*law.breaks_c, law.theta_max_c + 1e-6])
    axes.plot(theta_c, law(theta_c))
    axes.fill_between(theta_c, law(theta_c), alpha=0.08)
    axes.axvline(
        law.theta_max_c,
        color=ALERT,
        ls=":",
        label=symbols(tr("θ_max = {theta_max_c:g} °C", theta_max_c=printed_c(law.theta_max_c))),
    )
    axes.set(
        xlabel=tr("Temperature θ in °C"), ylabel=symbols("k_fi,p"), xlim=(AMBIENT_C, end_c), ylim=(0, 1.05)
    )
    axes.legend(loc="lower left")
    return figure


@own_style()
def properties_figure(materials: Mapping[str, Material]) -> Figure:
    """Conductivity and specific heat from 20 to 1200 °C."""
    figure, (left, right) = new_figure(1, 2, height_mm=46)
    theta_c = np.linspace(20, 1200, 1181)
    for name, material in materials.items():
        left.semilogy(theta_c, material.conductivity_w_mk(theta_c), label=said(term(name)))
        right.plot(theta_c, material.specific_heat_j_kgk(theta_c), label=said(term(name)))
    left.yaxis.set_major_formatter("{x:g}")
    left.set(xlabel=tr("Temperature in °C"), ylabel=tr("λ in W/mK"), xlim=(0, 1200))
    right.set(xlabel=tr("Temperature in °C"), ylabel=tr("c in J/kgK"), xlim=(0, 1200), ylim=(0, None))
    figure.legend(handles=right.get_lines(), loc="outside right center", frameon=False)
    return figure
