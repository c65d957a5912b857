"""A rebar case in scope: its rules, its loads with their times, and its heat."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from bondfire.errors import InputError, within
from bondfire.heat.joints import JointField, SlabField, joint_field, slab_field
from bondfire.inputs.fields import value_at
from bondfire.inputs.parts.protection import protection_for
from bondfire.inputs.products.loading import ProductLike, load_kind
from bondfire.inputs.products.rebar import RebarProduct
from bondfire.inputs.rebar import BarPlace, JointSize, RebarOptions, SlabSize, times
from bondfire.inputs.rebar_case import JointThermal, RebarCase
from bondfire.inputs.values import Numbers
from bondfire.rebar.anchorage import corner_bars
from bondfire.rebar.rules import Rules
from bondfire.rebar.scope import check_bar, check_corner, check_lap
from resistance.rebar.bond import RATINGS, Anchorage
from thermal.run import Run

Heat = SlabField | JointField


@dataclass(frozen=True)
class BarForce:
    """A load, and the times at which it acts. 0 is ambient temperature."""

    name: str
    n_kn: float
    minutes: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class JointDesign:
    """All that a check needs but temperatures. ``wall`` is unused in a lap."""

    case: RebarCase
    rules: Rules
    place: BarPlace
    wall: JointSize
    loads: tuple[BarForce, ...]
    asks_for_fire: bool  # by a time or by a load, even if no load then acts in it

    @property
    def fire_minutes(self) -> tuple[float, ...]:
        return tuple(sorted({time for load in self.loads for time in load.minutes if time}))

    @property
    def classes(self) -> tuple[float, ...]:
        """The ratings that can be reached: those of the CSTB report, and lesser ones on request."""
        return tuple(sorted({*map(float, RATINGS), *({15.0, 20.0, 45.0} & set(self.fire_minutes))}))

    @property
    def solved_minutes(self) -> tuple[float, ...]:
        return tuple(sorted({*self.fire_minutes, *self.classes}))

    @property
    def end_cover_mm(self) -> float:
        """c₁ of a lap, by which its hole is deeper."""
        return self.place.end_cover_mm or self.place.cover_mm if self.case.kind == "lap" else 0.0

    @property
    def embedment_mm(self) -> float:
        """l_v, the depth to drill."""
        return self.case.bar.length_mm + self.end_cover_mm

    @property
    def hole_mm(self) -> float | None:
        """The product's drill, which decides no check."""
        return value_at(self.rules.product.installation.hole_mm, self.place.diameter_mm)

    def heat(self, run: Run) -> Heat | None:
        """The one solution that serves every cover, length and load."""
        if not self.fire_minutes:
            return None
        if self.case.kind == "anchorage":
            return joint_field(self.wall, self.solved_minutes, self.rules.options, run)
        slab = SlabSize(thickness_mm=self.case.member.thickness_mm)
        return slab_field(slab, self.solved_minutes, self.rules.options, run)

    def anchorage(self, heat: JointField, minutes: float) -> Anchorage:
        """The bond along the corner bar at one time."""
        bars = corner_bars(self.rules, heat, self.place.cover_mm, self.place.diameter_mm)
        return bars[heat.solution.minutes.index(minutes)].anchorage

    def with_bar(self, **keys: float) -> "JointDesign":
        """The same joint with another ``cover_mm`` or ``length_mm``."""
        case = self.case.with_bar(**keys)
        return replace(self, case=case, place=replace(self.place, cover_mm=case.bar.cover_mm))

    def extremes(self) -> "JointDesign":
        """The same joint under the greatest tension and compression of each situation, which decide it."""
        rising = sorted(self.loads, key=lambda one: abs(one.n_kn))
        return replace(self, loads=tuple({(one.minutes, one.n_kn < 0): one for one in rising}.values()))

    def until(self, minutes: float) -> "JointDesign":
        """The same joint, without the times after this one."""
        loads = (replace(one, minutes=tuple(t for t in one.minutes if t <= minutes)) for one in self.loads)
        return replace(self, loads=tuple(loads))


def prepare_joint(
    case: RebarCase, product: ProductLike | None, minutes: Numbers | None, options: Mapping[str, Any]
) -> JointDesign:
    """Enforce the scope of the product and of the models. ``options`` replace the case's ``[thermal]``."""
    given = {name: value for name, value in options.items() if value is not None}
    for name in given:
        if name not in (*JointThermal.model_fields, "protection", "solver"):
            text = f"{name} is not for a rebar case, whose heat model takes only conductivity, accuracy, "
            text += "solver and protection"
            raise InputError(text, field=name)
    bar, member = case.bar, case.member
    with within(case.place):
        layers = None if "protection" in given else protection_for(case.protection, folder=case.folder)
    chosen = RebarOptions.parse(
        {"concrete": member.concrete, "bond": bar.bond, "fyk_mpa": bar.fyk_mpa, "bar": bar.steel}
        | dict(case.factors)
        | dict(case.thermal)
        | {"protection": layers}
        | given
    )
    loaded, loads = _product(case, product), tuple(_loads(case, minutes))
    with within(case.place, "member."):
        loaded.class_number(member.concrete)
    sizes = {"beam_width_mm": case.beam.width_mm, "beam_height_mm": case.beam.height_mm} if case.beam else {}
    wall = JointSize.parse(sizes | {"wall_thickness_mm": member.thickness_mm} if sizes else {})
    keys = ("diameter_mm", "cover_mm", "drilling", "drilling_aid", "alpha_235")
    place = BarPlace.parse(
        {"joint": case.kind, "wall_cover_mm": member.edge_cover_mm}
        | {"compression_assessed": case.readings.compression_assessed}
        | {key: getattr(bar, key) for key in keys}
        | dict(case.lap)
    )
    with within(case.place, "bar."):
        rules = Rules(loaded, chosen)
        if case.beam:
            check_corner(rules, wall, bar.cover_mm, bar.diameter_mm)
        else:
            check_lap(rules, SlabSize(thickness_mm=member.thickness_mm), bar.cover_mm, bar.diameter_mm)
        loaded.cover_rule(bar.diameter_mm, place.drilling)
    if member.edge_cover_mm:
        with within(case.place, "member."):
            check_bar(rules, member.edge_cover_mm, bar.diameter_mm, "edge_cover_mm")
    heated = any(times(minutes, case.minutes)) or any(load.situation == "fire" for load in case.load)
    design = JointDesign(case=case, rules=rules, place=place, wall=wall, loads=loads, asks_for_fire=heated)
    if given and not design.fire_minutes:
        name = next(iter(given))
        raise InputError(f"leave out {name}: this case asks for no time in fire", field=name)
    return design


def _product(case: RebarCase, product: ProductLike | None) -> RebarProduct:
    if product is not None:
        return load_kind(RebarProduct, product)
    if case.product is None:
        text = 'product is missing: add it at the top, as in product = "eta-22-0892"'
        raise InputError(f"{case.place}: {text}", place=case.place, field="product")
    with within(case.place, "product: "):
        return load_kind(RebarProduct, case.product, case.folder)


def _loads(case: RebarCase, minutes: Numbers | None) -> Iterator[BarForce]:
    """``minutes`` replaces the times of fire. The case's ambient check stays."""
    asked = {*times(minutes, case.minutes), *({0.0} & set(case.minutes))}
    by_situation: dict[str | None, Iterable[float]] = {None: asked, "ambient": [0.0], "fire": asked - {0}}
    with within(case.place):
        if not case.load:
            raise InputError("load is missing: add [load], with the force in one bar as n_kn", field="load")
        if not any(by_situation[load.situation] for load in case.load):
            raise InputError(
                "minutes must hold a time above 0, since every load is for fire", field="minutes"
            )
    for name, load in zip(case.load_names, case.load, strict=True):
        yield BarForce(name, load.n_kn, tuple(sorted(by_situation[load.situation])))
