"""What must hold for any fastening. Each example also has every printed line recomputed."""

from math import cos, sin

from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from resistance.en1992_4.layout import EDGES

steps = st.integers(-3, 3).map(lambda n: 60 * n)
grids = st.tuples(*[st.lists(steps, min_size=1, max_size=2, unique=True)] * 2).map(
    lambda axes: [(x, y) for x in axes[0] for y in axes[1]]
)
layouts = (grids | st.lists(st.tuples(steps, steps), max_size=5, unique=True)).filter(
    lambda points: points[1:]
)
edges = st.dictionaries(st.sampled_from(list(EDGES)), st.integers(230, 400))
forces, moments = st.integers(-9, 9), st.integers(-9, 9).map(lambda n: n / 10)
loads = st.tuples(st.integers(1, 9), forces, forces, moments, moments, moments)
# The quarter turns and mirrors of the plane, as the images of the x and y axes.
moves = st.sampled_from([((0, 1), (-1, 0)), ((-1, 0), (0, -1)), ((-1, 0), (0, 1)), ((0, 1), (1, 0))])


def utilisations(bench, product, points, reach, load, move):
    (a, c), (b, d) = move

    def moved(x, y):
        return [a * x + b * y, c * x + d * y]

    edges_mm = {}
    for name, mm in reach.items():
        axis, outward = EDGES[name]
        x, y = moved(*[outward * mm * (axis == index) for index in (0, 1)])
        edges_mm[f"{'x' if x else 'y'}_{'max' if x + y > 0 else 'min'}"] = x + y
    n_kn, vx, vy, pull_x, pull_y, torsion = load
    (vx, vy), (pull_x, pull_y) = moved(vx, vy), moved(pull_x, pull_y)
    actions = {
        "vx_kn": vx,
        "vy_kn": vy,
        "mx_knm": pull_y,
        "my_knm": -pull_x,
        "t_knm": torsion * (a * d - b * c),
    }
    result = bench.check(
        product=product,
        minutes=[0, 60],
        fastener={"diameter_mm": 10, "positions_mm": [moved(*point) for point in points]},
        member={"edges_mm": edges_mm},
        plate={"size_mm": [abs(mm) for mm in moved(400, 500)]},
        load={"n_kn": n_kn, "alpha_sus": 0.8, **actions},
    )
    return {
        (one.minutes, name): mode.utilisation for one in result.results for name, mode in one.checks.items()
    }


@settings(max_examples=40)
@given(layouts, edges, loads, moves, st.booleans())
def test_mirroring_or_turning_changes_nothing(bench, points, reach, load, move, screws):
    product = bench.FULL_SCREW if screws else {**bench.MORTAR, "splitting": {"c_cr_sp_per_hef": 2}}
    original = utilisations(bench, product, points, reach, load, ((1, 0), (0, 1)))
    assert None not in original.values()
    assert utilisations(bench, product, points, reach, load, move) == approx(original, rel=1e-5, abs=1e-7)


@settings(max_examples=15)
@given(st.integers(2, 5), st.floats(0, 6.3), st.integers(500, 3000), st.booleans())
def test_distant_fasteners_act_as_single_ones(bench, count, angle, radius_mm, screws):
    turns = [angle + 6.283185307179586 * index / count for index in range(count)]

    def found(points):
        result = bench.check(
            product=bench.FULL_SCREW if screws else None,
            minutes=[0, 60],
            fastener={"diameter_mm": 10, "positions_mm": points},
            load={"n_kn": len(points), "vx_kn": 0.5 * len(points)},
            readings={"k7_by_grade": False},  # k_7 is for groups, however wide
        )
        return [{name: mode.utilisation for name, mode in one.checks.items()} for one in result.results]

    ring = [[radius_mm * cos(turn), radius_mm * sin(turn)] for turn in turns]
    assert found(ring) == [approx(single) for single in found([[0, 0]])]
