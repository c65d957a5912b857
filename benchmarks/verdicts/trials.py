"""A case with prescribed temperatures: how one is drawn, checked and printed."""

import json
import math
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from random import Random
from typing import Any

import numpy as np

from bondfire.errors import public_errors
from bondfire.fastening.design import Design, prepare_design
from bondfire.fastening.judge import judge, results_of
from bondfire.fastening.loadwise import Verifier
from bondfire.fastening.results import Check, LoadResult
from bondfire.heat.temperatures import Temperatures
from bondfire.inputs.case import load_case
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.inputs.parts.loads import ACTIONS, POINT, SUSTAINED
from bondfire.inputs.products.loading import load_any_product
from resistance.en1992_4.layout import EDGES, Point
from resistance.en1992_4.national import ANNEXES
from thermal.problem import Line

MORTAR, SCREW = (str(Path(__file__).with_name(f"{kind}.toml")) for kind in ("mortar", "screw"))
_product = cache(load_any_product)


@dataclass(frozen=True)
class Trial:
    """``rise_k`` is each fastener's heating at the surface after 60 min. It fades over ``fade_mm``."""

    case: dict[str, Any]
    rise_k: tuple[float, ...]
    fade_mm: float

    @property
    def points(self) -> list[Point]:
        return list(self.case["fastener"]["positions_mm"])

    @property
    def actions(self) -> dict[str, float]:
        return {key: value for key, value in self.case["load"].items() if key.endswith(("_kn", "_knm"))}

    def having(self, table: str, **keys: Any) -> "Trial":
        return replace(self, case={**self.case, table: {**self.case[table], **keys}})

    def with_fastener_at(self, point: Point) -> "Trial":
        more = self.having("fastener", positions_mm=[*self.points, point])
        return replace(more, rise_k=(*self.rise_k, min(self.rise_k)))

    @public_errors()
    def check(self) -> Check:
        return judge(*self._prepared())

    @public_errors()
    def results(self) -> tuple[LoadResult, ...]:
        """The results of ``check``, without the time that its trial of other readings takes."""
        design, temperatures = self._prepared()
        whole = replace(design, loads=design.loads[-1:])  # without a sustained part that is checked alone
        return results_of(Verifier(whole, temperatures))

    def _prepared(self) -> tuple[Design, Temperatures | None]:
        product = _product(self.case["product"])
        design = prepare_design(load_case(self.case), product, None, HeatOptions(), BondOptions())
        if design.model is None:
            return design, None
        minutes = tuple(time for time in design.minutes if time > 0)
        depth_mm = np.linspace(0, design.case.fastener.hef_mm, 9)
        shape = np.outer(np.sqrt(np.array(minutes) / 60), np.exp(-depth_mm / self.fade_mm))
        lines = tuple(
            Line(depth_mm=depth_mm, mean_c=field, peak_c=field, hottest_c=field, steel_c=field[:, 0] + 100)
            for field in (20 + rise_k * shape for rise_k in self.rise_k)
        )
        return design, Temperatures(source="given", minutes=minutes, lines=lines, model=design.model)

    def __str__(self) -> str:
        """The case file, with the temperatures in a comment."""
        heat = f"# θ = 20 + {list(self.rise_k)} · √(t/60) · exp(−x/{self.fade_mm:g}); steel: θ(0) + 100"
        return "\n".join([heat, *(f"{key} = {_toml(value)}" for key, value in self.case.items())])


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + "}"
    return json.dumps(value)


def draw(random: Random) -> Trial:
    """One fastening under one load at one time, with loads of about the size of its resistance."""
    product = random.choice([MORTAR, MORTAR, "example", SCREW])
    d_mm = 10 if product == SCREW else random.choice([8, 10, 12, 16, 20])
    hef_mm, points = round(d_mm * random.uniform(6.5, 16)), _points(random, d_mm)
    minutes = random.choice([0, 0, 0, 30, 60, 90, 120])
    fastener = {"diameter_mm": d_mm, "hef_mm": hef_mm, "positions_mm": points}
    if product != SCREW:
        fastener["grade"] = random.choice(["5.8", "8.8", "A4-70"])
        fastener["steel_method"] = random.choice(["stress", "temperature"])
    near = random.choice([0, 0.3, 0.6, 0.95])
    reach_mm = random.choice([0.8, 1.5, 3, 14]) * hef_mm
    edges_mm = {
        name: outward * round(max(outward * point[axis] for point in points) + random.uniform(45, reach_mm))
        for name, (axis, outward) in EDGES.items()
        if random.random() < near
    }
    flags = ("cracked", "dense_reinforcement", "splitting_reinforcement", "edge_reinforcement")
    member = {
        "concrete": random.choice(["C20/25", "C30/37", "C50/60"]),
        "thickness_mm": hef_mm + random.choice([50, 100, 400]),
        "edges_mm": edges_mm,
        **{flag: random.random() < 0.5 for flag in flags},
    }
    case = {
        "product": product,
        "minutes": [minutes],
        "fastener": fastener,
        "member": member,
        "plate": _plate(random, points),
        "load": _load(random, len(points), d_mm * hef_mm / (1500 if minutes else 200)),
    }
    rise_k = random.uniform(100, 600)
    rises_k = tuple(round(rise_k * random.choice([1, 1, 1.2])) for _ in points)
    fade_mm = random.choice([25, 60, 150])
    _add_details(case, random)
    return Trial(case, rises_k, fade_mm)


def _add_details(case: dict[str, Any], random: Random) -> None:
    """Now and then: slots, a gap under the plate, a point of application, sustained forces or an annex."""
    count, load = len(case["fastener"]["positions_mm"]), case["load"]
    if count > 1 and random.random() < 0.3:
        slotted = random.sample(range(count), random.randint(1, count - 1))
        case["fastener"] |= {"slotted": slotted, "slot_direction": random.choices("xy", k=len(slotted))}
    if "size_mm" in case["plate"] and random.random() < 0.2:
        gap: dict[str, Any] = {
            "stand_off_mm": random.choice([3, 25]),
            "nut_on_concrete": random.random() < 0.5,
        }
        if random.random() < 0.7:
            gap = {"grout_mm": random.choice([3, 15, 30, 50]), "grout_mpa": random.choice([20, 40, 40, 40])}
            if random.random() < 0.5:  # as Eq. (7.36) needs it
                case["member"]["cracked"] = False
                case["load"] = load = {"vx_kn": load.get("vx_kn", 3.0), "alpha_sus": 1}
        case["plate"] = {"size_mm": case["plate"]["size_mm"], "thickness_mm": 15, **gap}
    if count > 1 and random.random() < 0.15:
        load |= {key: random.randint(0 if key == "at_z_mm" else -80, 80) for key in POINT}
    if random.random() < 0.2:
        del load["alpha_sus"]
        shares = [0, 0.3, 0.7, 0.9, 1, 1.2, -0.2]
        load |= {
            SUSTAINED[key]: round(random.choice(shares) * load[key], 4) for key in ACTIONS if key in load
        }
    if random.random() < 0.25:
        case["factors"] = {"set": random.choice(list(ANNEXES))}


def _points(random: Random, d_mm: float) -> list[Point]:
    """A centred grid, a part of one, or scattered fasteners."""
    steps_mm = [2 * round(d_mm * random.uniform(2.5, random.choice([6, 20]))) for _ in "xy"]
    xs, ys = (
        [(i - (count - 1) / 2) * step for i in range(count)]
        for step, count in zip(steps_mm, random.choices([1, 2, 3], [3, 5, 2], k=2), strict=True)
    )
    points, kind = [(x, y) for x in xs for y in ys], random.random()
    if kind < 0.55:
        return points
    points = random.sample(points, random.randint(min(2, len(points)), min(5, len(points))))
    shift = 0 if kind < 0.75 or len(points) == 1 else round(0.15 * min(steps_mm))
    return [(x + random.randint(-shift, shift), y + random.randint(-shift, shift)) for x, y in points]


def _plate(random: Random, points: list[Point]) -> dict[str, Any]:
    size_mm = [2 * (max(map(abs, along)) + random.randint(20, 120)) for along in zip(*points, strict=True)]
    lever = {"lever_arm_mm": random.choice([2, 15, 40]), "grouted": random.random() < 0.7}
    plates: list[dict[str, Any]] = [{"size_mm": size_mm}, {"size_mm": size_mm, **lever}, {}]
    return random.choices(plates, [17, 2, 1])[0]


def _load(random: Random, count: int, each_kn: float) -> dict[str, float]:
    kn = each_kn * math.sqrt(count)
    sizes = {"n_kn": kn, "vx_kn": kn, "vy_kn": kn, "mx_knm": kn / 10, "my_knm": kn / 10}
    sizes |= {"t_knm": kn / 10} if count > 1 else {}
    keys = random.sample(list(sizes), random.randint(1, len(sizes)))
    load = {key: round(sizes[key] * random.uniform(0.05, 1) * random.choice([-1, 1]), 4) for key in keys}
    if "n_kn" in load:
        load["n_kn"] = abs(load["n_kn"]) * random.choice([1, 1, 1, 1, -20])
    return {**load, "alpha_sus": random.choice([0, 0.8, 1])}
