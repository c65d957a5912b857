"""Temperatures along the bond, and the bond strength that they leave."""

from collections.abc import Sequence
from textwrap import fill

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bondfire.fastening.single import Resistance
from bondfire.heat.description import HeatModel
from bondfire.heat.temperatures import Profile, Profiles
from bondfire.language import num, phrase, said, tr
from bondfire.reports.plots.colours import ALERT, COLOURS
from bondfire.reports.plots.fields import draw_round_rod
from bondfire.reports.plots.style import new_figure, own_style, symbols
from bondfire.rounding import down
from meshes.mesh import Floats
from resistance.tr082.bond import BondResistance
from resistance.tr082.laws import Law, printed_c
from thermal.problem import Solution

_DEPTH = phrase("Depth in the concrete in mm")  # the fastener's face need not be the heated one
_CAPTION_LETTERS = 110


@own_style()
def profiles_figure(result: Profiles) -> Figure:
    """One curve for each time and fastener. A band reaches from the mean to the hottest side."""
    figure, (axes,) = new_figure(height_mm=100)
    _temperatures(axes, result.profiles)
    _name_layers(figure, result.heat_model)
    axes.set_title(
        symbols(
            tr(
                "d = {diameter_mm:g} mm, h_ef = {hef_mm:g} mm, {}",
                diameter_mm=result.diameter_mm,
                hef_mm=result.hef_mm,
            ),
            result.heat_model.fire,
        )
    )
    return figure


@own_style()
def resistance_figure(result: Resistance) -> Figure:
    """The profiles with θ_max, and k along the bond: the curve, and the segments as steps."""
    figure, (left, right) = new_figure(1, 2)
    pairs = sorted(zip(result.results, result.profiles, strict=True), key=lambda pair: pair[0].n0_rk_p_fi_kn)
    times = dict.fromkeys(one.minutes for one in result.results)
    weakest = [next(pair for pair in pairs if pair[0].minutes == minutes) for minutes in times]
    left.axhline(
        result.theta_max_c,
        color=ALERT,
        ls=":",
        label=symbols(tr("θ_max = {theta_max_c:g} °C", theta_max_c=printed_c(result.theta_max_c))),
    )
    _temperatures(left, [curve for _, curve in weakest])
    depth_mm = np.linspace(0, result.hef_mm, 600)
    for index, (one, curve) in enumerate(weakest):
        colour = COLOURS[index % len(COLOURS)]
        k = result.applied_law(np.interp(depth_mm, curve.depth_mm, curve.peak_c))
        right.plot(
            depth_mm,
            k,
            color=colour,
            label=tr(
                "{minutes:g} min: {n0_rk_p_fi_kn} kN",
                minutes=one.minutes,
                n0_rk_p_fi_kn=down(one.n0_rk_p_fi_kn),
            ),
        )
        edges_mm = [0.0, *(segment.to_mm for segment in one.segments)]
        right.stairs([segment.k for segment in one.segments], edges_mm, color=colour, fill=True, alpha=0.15)
    right.set(xlabel=said(_DEPTH), ylabel=symbols("k_fi,p"), xlim=(0, result.hef_mm), ylim=(0, 1.02))
    if len(weakest) <= len(COLOURS):
        right.legend(title=symbols("N⁰_Rk,p,fi"), loc="upper left")
    left.set_xlim(0, result.hef_mm)
    which = tr(", weakest fastener") if len(weakest) < len(result.results) else ""
    size = tr(
        "d = {diameter_mm:g} mm, h_ef = {hef_mm:g} mm{which}",
        diameter_mm=result.diameter_mm,
        hef_mm=result.hef_mm,
        which=which,
    )
    figure.suptitle(symbols(tr("{}: {size}", size=size), result.product))
    _name_layers(figure, result.heat_model)
    return figure


def _name_layers(figure: Figure, model: HeatModel | None) -> None:
    """A plot travels without its warnings, and must not be taken for that of a bare rod."""
    if layers := [
        said(one.value) for one in (model.assumptions if model else ()) if one.code == "protection"
    ]:
        words = tr("behind {value}", value=" + ".join(layers))
        figure.supxlabel(symbols("{}", fill(words, _CAPTION_LETTERS)), fontsize="small")


@own_style()
def bond_figure(
    profile: tuple[Floats, Floats], bond: BondResistance, law: Law, field: Solution | None, minutes: float
) -> Figure:
    """One fastener's temperature and k against depth, level with its axisymmetric field if that is given."""
    figure, panels = new_figure(1, 3 if field else 2, height_mm=72 if field else 58, sharey=True)
    heat, strength = panels[-2:]
    hef_mm, theta_max_c = bond.segments[-1].to_mm, law.theta_max_c
    if field:
        draw_round_rod(panels[0], field, minutes, theta_max_c)
    depth_mm = np.linspace(0, hef_mm, 600)
    theta_c = np.interp(depth_mm, *profile)
    heat.plot(theta_c, depth_mm, color=COLOURS[3])
    heat.axvline(theta_max_c, color=ALERT, ls=":", label=symbols(f"θ_max = {theta_max_c:.0f} °C"))
    heat.set(xlabel="θ of the bond in °C", xlim=(0, None))
    heat.legend(loc="lower right")
    strength.plot(law(theta_c), depth_mm, color=COLOURS[0])
    edges_mm, k = [0.0, *(one.to_mm for one in bond.segments)], [one.k for one in bond.segments]
    strength.stairs(k, edges_mm, orientation="horizontal", color=COLOURS[0], fill=True, alpha=0.2)
    strength.set(xlabel=symbols("k_fi,p"), xlim=(0, None if any(k) else 1))
    panels[0].set(ylabel="Depth in mm", ylim=(1.25 * hef_mm, -0.2 * hef_mm) if field else (hef_mm, 0))
    return figure


def _temperatures(axes: Axes, profiles: Sequence[Profile]) -> None:
    times = list(dict.fromkeys(one.minutes for one in profiles))
    # Mirror images share one curve, and one entry in the legend.
    twins: dict[tuple[float, tuple[float, ...]], list[Profile]] = {}
    for one in profiles:
        twins.setdefault((one.minutes, one.temperature_c), []).append(one)
    drawn = dict.fromkeys(times, 0)
    for one, *others in twins.values():
        colour = COLOURS[times.index(one.minutes) % len(COLOURS)]
        names = ", ".join(str(twin.fastener + 1) for twin in (one, *others))
        label = said(num(one.minutes, unit="min")) + (
            tr(", fastener {names}", names=names) if len(twins) > len(times) else ""
        )
        style = ("-", "--", "-.", ":")[drawn[one.minutes] % 4]
        drawn[one.minutes] += 1
        axes.plot(one.depth_mm, one.temperature_c, color=colour, linestyle=style, label=label)
        axes.fill_between(one.depth_mm, one.peak_c, one.hottest_c, color=colour, alpha=0.25, linewidth=0)
    axes.set(
        xlabel=said(_DEPTH),
        ylabel=tr("Temperature in °C"),
        xlim=(0, profiles[0].depth_mm[-1]),
        ylim=(0, None),
    )
    if len(twins) <= 16:
        axes.legend(ncols=1 + len(twins) // 9)
