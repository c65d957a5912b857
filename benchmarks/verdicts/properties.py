"""Each property changes a trial and compares the two checks. It returns how it came out, or raises."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from itertools import pairwise
from random import Random

from benchmarks.verdicts.jumps import jumps_between
from benchmarks.verdicts.trials import Trial
from bondfire import InputError
from bondfire.fastening.results import LoadResult, Mode
from bondfire.inputs.parts.loads import ACTIONS, POINT, SUSTAINED
from resistance.en1992_4.layout import EDGES, FastenerLayout, Point

HOLDS, NOT_MET = "holds", "does not apply"
JOINED = "holds, but for readings.distant_fasteners: in fire, a part no longer stands apart"
COMPLETED = "holds, but for the safe readings off a grid: the extra fastener completes a grid"
_ROUND_OFF, _JUMP = 1e-6, 0.004  # of β/(1 + β), so a jump is 1.6 % at β = 1
_LENGTHS = {"plate": ("stand_off_mm", "grout_mm"), "load": POINT}


class Violation(Exception):
    """A property does not hold for these trials."""

    def __init__(self, what: str, *trials: Trial) -> None:
        super().__init__("\n\n".join([f"# {what}", *map(str, trials)]))


def _result(trial: Trial) -> LoadResult:
    return trial.results()[-1]


def _use(mode: Mode | None) -> float:
    """β/(1 + β), which stays finite. It is 0 for a mode that is not needed, and 1 if it cannot pass."""
    if mode is None:
        return 0.0
    return 1.0 if mode.utilisation is None else mode.utilisation / (1 + mode.utilisation)


def _changes(before: dict[str, Mode], after: dict[str, Mode]) -> dict[str, float]:
    return {name: _use(after.get(name)) - _use(before.get(name)) for name in {**before, **after}}


def _helped(before: LoadResult, after: LoadResult) -> list[str]:
    return [name for name, change in _changes(before.checks, after.checks).items() if change < -_ROUND_OFF]


def _told(names: Iterable[str], before: LoadResult, after: LoadResult) -> str:
    def shown(mode: Mode | None) -> object:
        return "not checked" if mode is None else mode.utilisation or mode.reason

    return "; ".join(f"{n}: {shown(before.checks.get(n))}, then {shown(after.checks.get(n))}" for n in names)


def _never_helps(trial: Trial, worse: Trial) -> str:
    before, after = _result(trial), _result(worse)
    if helped := _helped(before, after):
        raise Violation(_told(helped, before, after), trial, worse)
    return HOLDS


def _in_fire(trial: Trial, random: Random) -> Trial:
    return replace(
        trial, case={**trial.case, "minutes": [trial.case["minutes"][0] or random.choice([30, 90])]}
    )


def unloaded_fastener(trial: Trial, random: Random) -> str:
    """An extra fastener where the plate presses, or at the point about which it turns, helps no mode."""
    if random.random() < 0.5:
        trial, place = _turning(trial, random)
    else:
        load = {"n_kn": 0, "vx_kn": 0, "vy_kn": 0, "t_knm": 0, "mx_knm": trial.actions.get("mx_knm", 0.5)}
        trial = replace(trial, case={**trial.case, "load": load})
        pressed_at = _result(trial).forces.compression_at_mm
        if pressed_at is None:
            return NOT_MET
        sides_mm, d_mm = trial.case["plate"]["size_mm"], trial.case["fastener"]["diameter_mm"]
        x, y = (max(d_mm - s / 2, min(s / 2 - d_mm, mm)) for mm, s in zip(pressed_at, sides_mm, strict=True))
        place = (x, y)
    more = trial.with_fastener_at(place)
    before, after = _result(trial), _result(more)
    if after.tension_kn[-1] or any(after.shear_kn[-1]):
        return NOT_MET
    if not (helped := _helped(before, after)):
        return HOLDS
    # Off a grid, a fastener that was unloaded already makes its row take all the shear at an edge.
    idle = len(before.forces.sheared) < len(trial.points)
    excused = [name for name in helped if name == "pullout" or (idle and name == "edge")]
    if helped == excused and more.check().design.case.layout.is_grid:
        return COMPLETED
    raise Violation(_told(helped, before, after), trial, more)


def _turning(trial: Trial, random: Random) -> tuple[Trial, Point]:
    """The trial under the shear and torsion that turn its plate about a free point, and that point."""
    points = trial.points
    x0, y0 = (
        random.choice([*along, random.uniform(min(along) - 110, max(along) + 110)])
        for along in zip(*points, strict=True)
    )
    if (x0, y0) in points:
        x0 += random.choice([-1, 1]) * random.uniform(40, 110)
    kn_per_mm = random.choice([-4, 4]) / max(math.dist(point, (x0, y0)) for point in points)
    load = {
        "vx_kn": -kn_per_mm * sum(y - y0 for _, y in points),
        "vy_kn": kn_per_mm * sum(x - x0 for x, _ in points),
        "t_knm": kn_per_mm * sum(x * (x - x0) + y * (y - y0) for x, y in points) / 1000,
    }
    return replace(trial, case={**trial.case, "plate": {}, "load": load}), (x0, y0)


def middle_fastener(trial: Trial, random: Random) -> str:
    """A third fastener between two never raises a cone whose area stays the same."""
    half_mm, hef_mm = random.randint(45, 250), trial.case["fastener"]["hef_mm"]
    edges_mm = {
        name: outward * (half_mm * (axis == 0) + random.randint(50, 2 * hef_mm))
        for name, (axis, outward) in EDGES.items()
        if random.random() < 0.85
    }
    pair = trial.having(
        "fastener", positions_mm=[(-half_mm, 0), (half_mm, 0)], slotted=[], slot_direction=[]
    ).having("member", edges_mm=edges_mm)
    pair = Trial({**pair.case, "plate": {}, "load": {"n_kn": 10}}, trial.rise_k[:1] * 2, trial.fade_mm)
    three = pair.with_fastener_at((0, 0))
    before, after = _result(pair), _result(three)
    # The pair's squares touch within 3·h_ef, or 4·h_ef in fire, so the third adds no area.
    spacings = [step.value for step in before.modes["cone"].steps if step.symbol.startswith("s_cr,N")]
    if not spacings or 2 * half_mm > spacings[0]:
        return NOT_MET
    if "cone" in _helped(before, after):
        raise Violation(_told(["cone"], before, after), pair, three)
    return HOLDS


def continuity(trial: Trial, random: Random) -> str:
    """Halving a range of one load or distance closes in on any jump, which must be a listed one."""
    at = _varied(trial, random)
    result = cache(lambda share: _result(at(share)))

    def steps(low: float, high: float) -> dict[str, float]:
        return _changes({**result(low).modes}, {**result(high).modes})

    def bend(span: tuple[float, float]) -> float:
        """How much the two halves' changes differ: by a jump's height, and hardly on a smooth curve."""
        first, second = steps(span[0], sum(span) / 2), steps(sum(span) / 2, span[1])
        return max((abs(first.get(name, 0) - second.get(name, 0)) for name in first | second), default=0.0)

    low, high = 0.0, 1.0
    while bend((low, high)) > _JUMP:
        if high - low < 1e-6:
            names = [name for name, step in steps(low, high).items() if abs(step) > _JUMP / 2]
            known = {name: next(jumps_between(result(low), result(high), name), None) for name in names}
            if unknown := [name for name in names if known[name] is None]:
                raise Violation(_told(unknown, result(low), result(high)), at(low), at(high))
            return f"holds, but for a listed jump: {known[names[0]]}" if names else HOLDS
        low, high = max((low, (low + high) / 2), ((low + high) / 2, high), key=bend)
    return HOLDS


def _varied(trial: Trial, random: Random) -> Callable[[float], Trial]:
    """The trial as one load or distance goes through a range, by the share of that range."""
    case, edges_mm = trial.case, trial.case["member"]["edges_mm"]
    key = random.choice([*trial.actions, *edges_mm, "hef_mm", "thickness_mm", "spacing", "size_mm"])
    lengths = [(table, one) for table, keys in _LENGTHS.items() for one in keys if one in case[table]]
    if lengths and random.random() < 0.4:
        table, key = random.choice(lengths)
        return lambda t: trial.having(table, **{key: case[table][key] * (1 + 2 * t)})
    if key in edges_mm:
        way_mm = EDGES[key][1] * 200
        return lambda t: trial.having("member", edges_mm={**edges_mm, key: edges_mm[key] + t * way_mm})
    if key in trial.actions:
        return lambda t: trial.having("load", **{key: case["load"][key] * (1 - 1.7 * t)})
    if key == "hef_mm":
        return lambda t: trial.having("fastener", hef_mm=case["fastener"][key] * (1 - 0.2 * t))
    if key == "thickness_mm":
        return lambda t: trial.having("member", thickness_mm=case["member"][key] * (1 + t))
    if key in case["plate"]:
        return lambda t: trial.having("plate", size_mm=[mm * (1 + t) for mm in case["plate"][key]])
    return lambda t: trial.having(
        "fastener", positions_mm=[(x * (1 - 0.4 * t), y * (1 - 0.4 * t)) for x, y in trial.points]
    )


def more_load(trial: Trial, random: Random) -> str:
    """Scaling every action up helps no mode."""
    trial.check()  # the verdict and its notes must raise nothing either
    factor = random.choice([1.01, 1.5, 10])
    return _never_helps(trial, trial.having("load", **{k: factor * v for k, v in trial.actions.items()}))


def more_time(trial: Trial, random: Random) -> str:
    """No mode is used less at a later time of one check."""
    minutes = sorted(random.sample([15, 30, 60, 90, 100, 120, 180], 2))
    readings = {"distant_fasteners": random.choice(["both", "apart", "apart", "group"])}
    trial = replace(trial, case={**trial.case, "minutes": minutes, "readings": readings})
    before, after = trial.results()
    if helped := _helped(before, after):
        raise Violation(_told(helped, before, after), trial)
    return HOLDS


def cone_over_time(trial: Trial, random: Random) -> str:
    """No cone in fire is stronger than at an earlier time or when cold, even where h_ef/200 takes nothing."""
    if "grade" in trial.case["fastener"] and random.random() < 0.7:
        hef_mm = random.randint(18, 20) * trial.case["fastener"]["diameter_mm"]
        trial = trial.having("fastener", hef_mm=hef_mm)
        trial = trial.having("member", thickness_mm=hef_mm + 100, concrete="C20/25", cracked=True)
        if random.random() < 0.4:  # so far apart that the wider spacing in fire costs little or no area
            trial = _spread(trial, random.uniform(2, 8))
    ones = dict.fromkeys(
        ("gamma_c", "gamma_inst", "gamma_m_fi"), 1
    )  # so that design values are characteristic
    readings = {"distant_fasteners": random.choice(["both", "apart"])}
    trial = replace(
        trial, case={**trial.case, "minutes": [0, 30, 120], "factors": ones, "readings": readings}
    )
    results = trial.results()
    for before, after in pairwise(results):
        if "cone" in _helped(before, after):
            if not before.minutes and set(before.modes["cone"].fasteners) < set(
                after.modes["cone"].fasteners
            ):
                return JOINED
            raise Violation(_told(["cone"], before, after), trial)
    return HOLDS if "cone" in results[0].modes else NOT_MET


def _spread(trial: Trial, factor: float) -> Trial:
    """The trial with its plan enlarged, and no plate."""
    edges_mm = {name: factor * mm for name, mm in trial.case["member"]["edges_mm"].items()}
    trial = trial.having("fastener", positions_mm=[(factor * x, factor * y) for x, y in trial.points])
    load = {"n_kn": 10, "mx_knm": 0.3 * (len({y for _, y in trial.points}) > 1)}
    return replace(trial, case={**trial.case, "plate": {}, "load": load}).having("member", edges_mm=edges_mm)


def other_words(trial: Trial, random: Random) -> str:
    """Edges as distances, and the load as a table of reactions in turned axes, change nothing."""
    case, load = trial.case, trial.case["load"]
    distances_mm = FastenerLayout(tuple(trial.points), case["member"]["edges_mm"]).edge_distances_mm
    first, signs = random.randrange(3), random.choice([(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)])
    axes = [((first + at) % 3, sign) for at, sign in enumerate(signs)]
    table = {}
    for keys in (("vx_kn", "vy_kn", "n_kn"), ("mx_knm", "my_knm", "t_knm")):
        for key, (axis, sign) in zip(keys, axes, strict=True):
            heading = "fz_kn" if key == "n_kn" else key  # in turned axes, the third force is no tension
            table[heading] = [-sign * load.get(keys[axis], 0.0)]
            if (part := SUSTAINED[keys[axis]]) in load:
                table[SUSTAINED[key]] = [-sign * load[part]]
    how = {key: load[key] for key in (*POINT, "alpha_sus") if key in load}
    how |= {"reactions": True, "axes": ["-" * (sign < 0) + "xyz"[axis] for axis, sign in axes]}
    same = trial.having("member", edges_mm={}, edge_distances_mm=distances_mm)
    same = replace(same, case={**same.case, "load": [], "loads": table, "load_table": how})
    before = _result(trial)
    try:
        after = _result(same)
    except InputError as error:
        raise Violation(str(error), trial, same) from None
    if changed := _helped(before, after) + _helped(after, before):
        raise Violation(_told(changed, before, after), trial, same)
    return HOLDS


def balance(trial: Trial, random: Random) -> str:
    """The fasteners' shear forces add up to the load at its point, and none acts along a slot."""
    load, fastener, shear_kn = trial.case["load"], trial.case["fastener"], _result(trial).shear_kn
    x0, y0 = (load.get(key, 0) for key in POINT[:2])
    turning = ((x - x0) * vy - (y - y0) * vx for (x, y), (vx, vy) in zip(trial.points, shear_kn, strict=True))
    sums = {"vx_kn": sum(vx for vx, _ in shear_kn), "vy_kn": sum(vy for _, vy in shear_kn)}
    sums["t_knm"] = sum(turning) / 1000
    slots = zip(fastener.get("slotted", ()), fastener.get("slot_direction", ()), strict=True)
    slides = any(shear_kn[index]["xy".index(axis)] for index, axis in slots)
    if slides or any(abs(value - load.get(key, 0)) > 1e-4 for key, value in sums.items()):
        raise Violation(f"the fasteners take {shear_kn}", trial)
    return HOLDS


def more_heat(trial: Trial, random: Random) -> str:
    """Hotter fasteners help no mode."""
    trial = _in_fire(trial, random)
    hotter = replace(trial, rise_k=tuple(rise + random.choice([0, 20, 150]) for rise in trial.rise_k))
    return _never_helps(trial, hotter)


def more_faces(trial: Trial, random: Random) -> str:
    """A further heated face helps no mode, at the same temperatures."""
    trial = _in_fire(trial, random)
    faces: list[dict[str, object]] = [{"exposed_edges": [name]} for name in trial.case["member"]["edges_mm"]]
    faces.append({"exposed_back": True})
    return _never_helps(trial, trial.having("member", **random.choice(faces)))


def symmetry(trial: Trial, random: Random) -> str:
    """Mirroring, quarter turns and another order of the fasteners change nothing."""
    swap, signs = random.random() < 0.5, random.choices([-1, 1], k=2)

    def moved(x: float, y: float) -> Point:
        return (signs[0] * y, signs[1] * x) if swap else (signs[0] * x, signs[1] * y)

    edges_mm, load = {}, trial.case["load"]
    for name, mm in trial.case["member"]["edges_mm"].items():
        axis, outward = EDGES[name]
        axis ^= swap
        edges_mm[f"{'xy'[axis]}_{'max' if outward * signs[axis] > 0 else 'min'}"] = signs[axis] * mm
    turned = dict(zip(POINT, moved(load.get("at_x_mm", 0), load.get("at_y_mm", 0)), strict=False))
    for names in [ACTIONS] + [tuple(SUSTAINED.values())] * ("alpha_sus" not in load):
        n, vx, vy, mx, my, torsion = (load.get(name, 0) for name in names)
        pull_x, pull_y = moved(-my, mx)
        values = (n, *moved(vx, vy), pull_y, -pull_x, torsion * math.prod(signs) * (-1 if swap else 1))
        turned |= zip(names, values, strict=True)
    order = random.sample(range(len(trial.points)), len(trial.points))
    image = (
        replace(trial, rise_k=tuple(trial.rise_k[i] for i in order))
        .having("fastener", positions_mm=[moved(*trial.points[i]) for i in order])
        .having("member", edges_mm=edges_mm)
        .having("load", **turned)
    )
    if slotted := trial.case["fastener"].get("slotted"):
        directions = ["xy"["xy".index(one) ^ swap] for one in trial.case["fastener"]["slot_direction"]]
        image = image.having("fastener", slotted=[order.index(i) for i in slotted], slot_direction=directions)
    if size_mm := trial.case["plate"].get("size_mm"):
        image = image.having("plate", size_mm=[abs(mm) for mm in moved(*size_mm)])
    before, after = _result(trial), _result(image)
    if changed := _helped(before, after) + _helped(after, before):
        raise Violation(_told(changed, before, after), trial, image)
    return HOLDS


PROPERTIES = (
    unloaded_fastener,
    middle_fastener,
    continuity,
    more_load,
    more_time,
    more_heat,
    more_faces,
    symmetry,
    cone_over_time,
    other_words,
    balance,
)
