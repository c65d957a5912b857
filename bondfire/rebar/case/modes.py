"""Each check of a joint as a utilisation with its working. Nothing here solves."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from bondfire.heat.joints import JointField
from bondfire.inputs.products.anchor import cover_behind_mm
from bondfire.rebar.anchorage import CornerBar, corner_bars
from bondfire.rebar.assumptions import compression_gap
from bondfire.rebar.case.joint import BarForce, Heat, JointDesign
from bondfire.rebar.case.results import BarMode, BarResult
from bondfire.verdicts import overall
from resistance.rebar import bond, lengths, steel
from resistance.traced import DEFAULT, Traced, constant, total, trace

CASE, PRODUCT = "case", "product"
_ROUND_OFF = 1e-11  # a length or cover that equals its limit passes
_HOT_MORTAR = "the mortar is too hot to carry the force at any length"


@dataclass(frozen=True)
class JointModes:
    """A design with its temperatures. What no load changes is worked out once."""

    design: JointDesign
    heat: Heat | None
    _minimum: dict[bool, BarMode] = field(default_factory=dict)

    def results(self, pause: Callable[[], None] = lambda: None) -> tuple[BarResult, ...]:
        """Each load at each of its times, the earliest first."""
        results: list[BarResult] = []
        for time in (0.0, *self.design.fire_minutes):
            pause()
            results += (self.result(load, time) for load in self.design.loads if time in load.minutes)
        return tuple(results)

    def result(self, load: BarForce, minutes: float) -> BarResult:
        design, pushed = self.design, load.n_kn < 0
        note = "compression" * pushed
        force = Traced("N_Ed,fi" if minutes else "N_Ed", abs(load.n_kn), "kN", CASE, note=note)
        if pushed not in self._minimum:
            self._minimum[pushed] = self._minimum_length(pushed)
        modes = {
            "bond": self._hot_bond(force, minutes) if minutes else self._cold_bond(force, pushed),
            "steel": self._steel(force, minutes, pushed),
            "minimum_length": self._minimum[pushed],
            **self._detailing,
        }
        remedy = "set readings.compression_assessed = true"
        gap = compression_gap(design.rules, design.place, remedy) if pushed else None
        if gap and modes["bond"].status == "passes":
            modes["bond"] = BarMode(status="not verified", utilisation=None, reason=gap)
        status = overall(mode.status for mode in modes.values())
        governing = max(modes, key=lambda name: modes[name].severity)
        return BarResult(
            minutes=minutes,
            load=load.name,
            situation="fire" if minutes else "ambient",
            passes=status == "passes",
            status=status,
            governing=governing,
            utilisation=modes[governing].utilisation,
            n_kn=load.n_kn,
            temperature_c=self.steel_c[minutes] if minutes else None,
            modes=modes,
            waived=self._waived,
            not_verified=(gap,) if gap else (),
        )

    @cached_property
    def corners(self) -> dict[float, CornerBar]:
        """The corner bar of an anchorage, by time."""
        if not isinstance(self.heat, JointField):
            return {}
        place = self.design.place
        bars = corner_bars(self.design.rules, self.heat, place.cover_mm, place.diameter_mm)
        return {bar.minutes: bar for bar in bars}

    @cached_property
    def steel_c(self) -> dict[float, float]:
        """The bar's highest temperature, by time. A lap has it all along."""
        if self.heat is None or isinstance(self.heat, JointField):
            return {minutes: bar.steel_c for minutes, bar in self.corners.items()}
        return dict(zip(self.heat.solution.minutes, self.heat.at(self.design.place.cover_mm), strict=True))

    @cached_property
    def _given(self) -> dict[str, Traced]:
        case, rules, place = self.design.case, self.design.rules, self.design.place
        bar, options, diameter_mm = case.bar, rules.options, place.diameter_mm

        def stated(symbol: str, value: float, unit: str, own: object) -> Traced:
            return Traced(symbol, value, unit, DEFAULT if own is None else CASE)

        conditions = f"{options.concrete}, {options.bond} bond"
        return {
            "diameter": Traced("Ø", diameter_mm, "mm", CASE),
            "length": Traced("l_prov", bar.length_mm, "mm", CASE),
            "cover": Traced("c", bar.cover_mm, "mm", CASE),
            "thickness": Traced("h", case.member.thickness_mm, "mm", CASE),
            "fyk": stated("f_yk", options.fyk_mpa, "MPa", bar.fyk_mpa),
            "gamma_s": stated("γ_s", options.gamma_s, "", case.factors.gamma_s),
            "gamma_m_fi": stated("γ_M,fi", options.gamma_m_fi, "", case.factors.gamma_m_fi),
            "alpha_235": stated("α_235", place.alpha_235, "", bar.alpha_235),
            "lapped": stated("ρ_1", place.lapped_percent, "%", case.lap.lapped_percent),
            "end": stated("c_1", self.design.end_cover_mm, "mm", case.lap.end_cover_mm),
            "f_bd": Traced("f_bd,PIR", rules.f_bd_mpa(diameter_mm), "MPa", PRODUCT, note=conditions),
            "alpha_lb": Traced("α_lb", rules.alpha_lb(diameter_mm), "", PRODUCT),
        }

    @cached_property
    def _lap(self) -> dict[str, Traced]:
        """α₆, and what the clear distance adds."""
        given, apart_mm = self._given, self.design.place.clear_distance_mm
        addition = Traced("Δl", 0.0, "mm", DEFAULT, note="the bars lie at most 4·Ø apart")
        if apart_mm is not None:
            apart = Traced("a", apart_mm, "mm", CASE)
            addition = trace(
                "Δl", lengths.lap_addition_mm, diameter_mm=given["diameter"], clear_distance_mm=apart
            )
        return {
            "alpha_6": trace("α_6", lengths.alpha_6, lapped_percent=given["lapped"]),
            "addition_mm": addition,
        }

    def _basic(self, symbol: str, stress: Traced) -> Traced:
        bar, f_bd = self._given["diameter"], self._given["f_bd"]
        return trace(symbol, lengths.l_b_rqd_mm, diameter_mm=bar, sigma_sd_mpa=stress, f_bd_mpa=f_bd)

    def _cold_bond(self, force: Traced, pushed: bool) -> BarMode:
        given = self._given
        stress = trace("σ_sd", steel.sigma_sd_mpa, diameter_mm=given["diameter"], load_kn=force)
        alpha = Traced("α_235", 1.0, "", "EN 1992-1-1, Table 8.2", note="compression")
        terms = {
            "alpha_235": alpha if pushed else given["alpha_235"],
            "l_b_rqd_mm": self._basic("l_b,rqd", stress),
        }
        if self.design.case.kind == "lap":
            return self._length(trace("l_0", lengths.lapped_mm, **terms, **self._lap), force)
        needed = trace("l_bd", lengths.anchored_mm, **terms)
        return self._length(needed, force)

    def _hot_bond(self, force: Traced, minutes: float) -> BarMode:
        given, diameter_mm = self._given, self.design.place.diameter_mm
        if corner := self.corners.get(minutes):
            found = corner.anchorage.last_segment(diameter_mm=diameter_mm, force_kn=force.value)
            source = bond.reached_mm.clause
            needed = trace(
                "l_b,fi",
                bond.reached_mm,
                start_mm=Traced(
                    "x", found[0], "mm", source, note="start of the segment that completes the force"
                ),
                load_kn=force,
                diameter_mm=given["diameter"],
                sum_n_mm=Traced("S", found[1], "N/mm", source, note="Σ f_bd,fi·Δx from the wall's face to x"),
                f_bd_mpa=Traced("f_bd,fi", found[2], "MPa", source, note="of that segment"),
            )
            held_kn = corner.anchorage.force_kn(diameter_mm=diameter_mm, length_mm=given["length"].value)
            return self._length(needed, force, held_kn)
        theta, law = self._theta(minutes), self.design.rules.fire_bond(diameter_mm)
        k = Traced("k_fi", float(law.k(theta.value)), "", PRODUCT, note="at θ", inputs=(theta,))
        f_bd = trace(
            "f_bd,fi", bond.hot_bond_mpa, k=k, f_bd_pir_mpa=given["f_bd"], gamma_m_fi=given["gamma_m_fi"]
        )
        stress = trace("σ_sd,fi", steel.sigma_sd_mpa, diameter_mm=given["diameter"], load_kn=force)
        terms = {"diameter_mm": given["diameter"], "sigma_sd_mpa": stress, "f_bd_mpa": f_bd}
        return self._length(trace("l_0,fi", lengths.l_0_fi_mm, **terms, **self._lap), force)

    def _length(self, needed: Traced, force: Traced, held_kn: float | None = None) -> BarMode:
        """Without ``held_kn`` the bond is uniform, so that the force goes with the length that counts."""
        provided = self._given["length"]
        if held_kn is None:
            idle_mm = self._lap["addition_mm"].value if self.design.case.kind == "lap" else 0.0
            held_kn = force.value * max(0.0, provided.value - idle_mm) / (needed.value - idle_mm)
        return _mode("b", needed, provided, (force.value, held_kn), _HOT_MORTAR)

    def _theta(self, minutes: float) -> Traced:
        where = "the bar's hottest point" if self.corners else "at the depth of the cover"
        return Traced("θ", self.steel_c[minutes], "°C", "heat model", note=f"{where}, after {minutes:g} min")

    def _steel(self, force: Traced, minutes: float, pushed: bool) -> BarMode:
        given, rules = self._given, self.design.rules
        if minutes:
            theta = self._theta(minutes)
            factor = steel.k_s(theta.value, rules.options.bar, compression=pushed)
            source = "EN 1992-1-2, " + (
                "4.2.4.3" if pushed or rules.options.bar == "low-strain" else "Table 3.2a"
            )
            k_s, cap = Traced("k_s", factor, "", source, note="at θ", inputs=(theta,)), given["gamma_s"]
            if rules.cap_gamma_s != cap.value:
                cap = Traced("γ_s,pub", rules.cap_gamma_s, "", PRODUCT)
            terms = {"fyk_mpa": given["fyk"], "gamma_m_fi": given["gamma_m_fi"], "gamma_s": cap}
            strength = trace("f_sd,fi", steel.f_sd_fi_mpa, k_s=k_s, **terms)
        else:
            strength = trace("f_yd", steel.f_yd_mpa, fyk_mpa=given["fyk"], gamma_s=given["gamma_s"])
        symbol = "N_Rd,s,fi" if minutes else "N_Rd,s"
        held = trace(symbol, steel.force_kn, diameter_mm=given["diameter"], stress_mpa=strength)
        return _mode("s", force, held, (force.value, held.value))

    def _minimum_length(self, pushed: bool) -> BarMode:
        given, gamma_s = self._given, self._given["gamma_s"]
        if self.design.rules.length_gamma_s != gamma_s.value:
            gamma_s = Traced("γ_s,min", self.design.rules.length_gamma_s, "", PRODUCT)
        at_yield = self._basic("l_b,yd", trace("f_yd", steel.f_yd_mpa, fyk_mpa=given["fyk"], gamma_s=gamma_s))
        terms = {"diameter_mm": given["diameter"], "l_b_rqd_mm": at_yield, "alpha_lb": given["alpha_lb"]}
        if self.design.case.kind == "lap":
            least = trace("l_0,min", lengths.l_0_min_mm, alpha_6=self._lap["alpha_6"], **terms)
            if self._lap["addition_mm"].value:
                least = total("l_min", lengths.lap_addition_mm.clause, least, self._lap["addition_mm"])
        else:
            least = trace(
                "l_b,min", lengths.l_b_min_compression_mm if pushed else lengths.l_b_min_mm, **terms
            )
        return _mode("min", least, given["length"])

    @cached_property
    def _detailing(self) -> dict[str, BarMode]:
        depth = self._given["length"]
        if self.design.case.kind == "lap":
            depth = total("l_v", lengths.lap_addition_mm.clause, depth, self._given["end"])
        return dict([*self._covers(depth), *self._depths(depth), *self._spacing()])

    def _covers(self, depth: Traced) -> Iterator[tuple[str, BarMode]]:
        given, design, place = self._given, self.design, self.design.place
        rule = design.rules.product.cover_rule(place.diameter_mm, place.drilling)
        if rule is None:
            return
        least = trace(
            "c_min",
            lengths.c_min_mm.under(f"{PRODUCT}, {place.drilling} drilling"),
            diameter_mm=given["diameter"],
            embedment_mm=depth,
            base_mm=constant(rule.base_mm),
            slope=constant(rule.slope_for(aid=place.drilling_aid)),
            least_diameters=constant(rule.least_diameters),
        )
        if design.case.kind == "lap":
            terms = {
                "whole_mm": given["thickness"],
                "first_mm": given["cover"],
                "second_mm": given["diameter"],
            }
            yield "cover", _mode("c", least, given["cover"])
            yield "far_cover", _mode("far", least, trace("c_far", lengths.rest_mm, **terms))
        if place.wall_cover_mm:
            yield "edge_cover", _mode("edge", least, Traced("c_edge", place.wall_cover_mm, "mm", CASE))
        elif design.case.kind == "anchorage":
            modelled_mm = place.cover_mm + design.wall.wall_margin_mm
            yield "edge_cover", _mode("edge", least, Traced("c_edge", modelled_mm, "mm", DEFAULT))

    def _depths(self, depth: Traced) -> Iterator[tuple[str, BarMode]]:
        diameter_mm = self.design.place.diameter_mm
        if most_mm := self.design.rules.product.max_depth_mm(diameter_mm):
            yield "depth", _mode("v", depth, Traced("l_v,max", most_mm, "mm", PRODUCT))
        if self.design.case.kind == "anchorage":
            behind = Traced(
                "c_back", cover_behind_mm(diameter_mm), "mm", DEFAULT, note="2·Ø, and at least 30 mm"
            )
            yield "wall", _mode("h", total("h_min", "geometry", depth, behind), self._given["thickness"])

    def _spacing(self) -> Iterator[tuple[str, BarMode]]:
        case = self.design.case
        if case.spacing_mm is None:
            return
        least = trace("s_min", lengths.drilled_spacing_mm, diameter_mm=self._given["diameter"])
        if case.readings.min_spacing_mm:
            least = Traced("s_min", case.readings.min_spacing_mm, "mm", CASE)
        source, note = (CASE, "") if case.bar.spacing_mm else (DEFAULT, "spread evenly between the corners")
        yield "spacing", _mode("sp", least, Traced("s", case.spacing_mm, "mm", source, note=note))

    @cached_property
    def _waived(self) -> dict[str, str]:
        """Why a check is left out. Where the product gives no limit, that is a warning instead."""
        return (
            {} if "spacing" in self._detailing else {"spacing": "the case has one bar, and gives no spacing"}
        )


def _mode(
    index: str,
    needed: Traced,
    available: Traced,
    forces_kn: tuple[float, float] | None = None,
    spent: str = "no resistance is left",
) -> BarMode:
    """``forces_kn`` are the action and the design resistance, and ``spent`` says why a ratio is infinite."""
    beta = trace(f"β_{index}", lengths.used_share, needed=needed, available=available)
    is_length = needed.unit == "mm"
    return BarMode(
        status="passes" if beta.value <= 1 + _ROUND_OFF else "fails",
        utilisation=beta.value if math.isfinite(beta.value) else None,
        needed_mm=needed.value if is_length and math.isfinite(needed.value) else None,
        available_mm=available.value if is_length else None,
        action_kn=forces_kn[0] if forces_kn else None,
        design_resistance_kn=forces_kn[1] if forces_kn else None,
        reason=None if math.isfinite(beta.value) else spent,
        steps=beta.steps,
    )
