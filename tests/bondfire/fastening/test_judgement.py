"""Routes outside Annex D. Prescribed heat for hand calculations, then the solver."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bondfire
from bondfire.errors import InputError
from bondfire.fastening.overview.judgement import RouteHeat, with_judgement
from bondfire.fastening.results import JudgedTime, ReducedSection
from bondfire.heat.concrete import DURATIONS_MIN, EquivalentTime, crossing_mm, shortest
from bondfire.inputs.documents import read_toml
from bondfire.reports.sections.check.report import report
from meshes.joints import Slab
from resistance.modes.outside import moved_layout
from thermal.problem import HeatProblem
from thermal.run import Run

WHY = {"reason": "Sound here."}
REDUCED, EQUIVALENT = {"reduced_section": WHY}, {"equivalent_exposure": WHY}
BEAM = {"edges_mm": {"x_min": -150, "x_max": 150}, "splitting_reinforcement": True}
HEATED = {**BEAM, "exposed_edges": ["x_min", "x_max"]}
HOT_STEEL = {"steel_method": "temperature"}
N0_FI_KN = 7.7 * 20**0.5 * 100**1.5 / 1000 * 100 / 200  # Eq. (D.2) for h_ef = 100 mm: 17.218 kN


def judged(bench, routes, *, moved=None, equivalent=None, minutes=60, load=None, **tables):
    load = load or {"n_kn": 1.0}
    result = bench.check(minutes=[0, minutes], judgement=routes, load=load, **tables)
    found = section = None
    if "equivalent_exposure" in routes:
        found = EquivalentTime(minutes=equivalent, place="rod", depth_mm=0, reached_c=1, bare_c=1)
    if moved:
        left_mm = moved_layout(result.design.case.layout, moved).edge_distances_mm
        section = ReducedSection(isotherm_c=300, moved_mm=moved, edge_distances_mm=left_mm, thickness_mm=300)
    time = JudgedTime(minutes=minutes, equivalent=found, section=section)
    after = with_judgement(result, RouteHeat({minutes: time}, {minutes: moved} if moved else {}))
    assert (after.passes, after.status, after.results) == (result.passes, result.status, result.results)
    assert (after.fire, after.rating_minutes) == (result.fire, result.rating_minutes)
    assert not (after.passes and after.judgement.acceptable)
    return after


def mode(result, name, edge=None):
    return next(one for one in result.judgement.modes if (one.mode, one.edge) == (name, edge))


def both(mm):
    return {"x_min": mm, "x_max": mm}


def a_test(name="cone", **keys):
    return {"mode": name, "minutes": 60, "resistance_kn": 5, "source": "Report 1", **WHY, **keys}


def test_the_cone_of_a_reduced_beam_by_hand(bench):
    result = judged(bench, REDUCED, moved=both(40), member=HEATED)
    # 220 of 400 mm are left across, and ψ_s = 0.7 + 0.3 · 110/200.
    assert mode(result, "cone").design_resistance_kn == pytest.approx(N0_FI_KN * 220 / 400 * 0.865)
    assert (result.passes, result.status, result.judgement.acceptable) == (False, "not verified", True)
    assert "acceptable by engineering judgement. No test validates the route" in result.verdict


def test_the_edge_is_that_of_a_member_of_the_reduced_size(bench):
    member = {**HEATED, "exposed_back": True, "thickness_mm": 170}
    load, moved = {"vx_kn": 0.5}, {**both(40), "back": 40}
    result = judged(bench, REDUCED, moved=moved, member=member, load=load)
    small = {**BEAM, "edges_mm": {"x_min": -110, "x_max": 110}, "thickness_mm": 130}
    expected = bench.one(minutes=[60], member=small, load=load).edges["x_max"]
    assert mode(result, "edge", "x_max").utilisation == pytest.approx(expected.utilisation)


@pytest.mark.parametrize("moved", [both(144), both(300), {**both(10), "back": 200}])
def test_a_rod_outside_the_section_is_not_verified(bench, moved):
    result = judged(bench, REDUCED, moved=moved, member={**HEATED, "exposed_back": True})
    assert result.judgement.status == "not verified"
    assert "outside the reduced section" in result.judgement.statement


def test_an_edge_that_the_section_brings_near_is_checked(bench):
    member = {**HEATED, "edges_mm": {"x_min": -150, "x_max": 1020}}  # none is checked from 10·h_ef on
    result = judged(bench, REDUCED, moved=both(40), member=member, load={"vx_kn": 0.5})
    assert not result.results[-1].edges
    assert mode(result, "edge", "x_max").status == "acceptable"


@pytest.mark.parametrize(("minutes", "factor"), [(1, 1), (90, 1), (91, 0.8), (120, 0.8)])
def test_annex_d_applies_at_the_equivalent_time(bench, minutes, factor):
    result = judged(bench, EQUIVALENT, equivalent=minutes, minutes=180, fastener=HOT_STEEL)
    assert mode(result, "cone").design_resistance_kn == pytest.approx(factor * N0_FI_KN)
    assert result.judgement.acceptable


@pytest.mark.parametrize(
    ("equivalent", "status"), [(90, "acceptable"), (91, "not needed"), (None, "not needed")]
)
def test_a_short_equivalent_time_rescues_a_cone_that_fails_at_120_min(bench, equivalent, status):
    # Between Eq. (D.3), which has the factor 0.8, and Eq. (D.2).
    strong = {"fastener": HOT_STEEL | {"diameter_mm": 20}, "bond_c": 20, "steel_c": 20}
    load = [{"n_kn": 0.9 * N0_FI_KN, "situation": "fire"}, {"n_kn": 1, "situation": "ambient"}]
    result = judged(bench, EQUIVALENT, equivalent=equivalent, minutes=120, load=load, **strong)
    assert (result.status, result.governing.mode, result.judgement.status) == ("fails", "cone", status)
    assert result.judgement.utilisation == (pytest.approx(0.9) if equivalent == 90 else None)


def test_a_reduced_section_gives_no_more_at_180_min_than_at_120(bench):
    case = {"equivalent": 30, "moved": both(40), "fastener": HOT_STEEL, "member": HEATED}
    for minutes in (120, 180):
        cone = mode(judged(bench, REDUCED | EQUIVALENT, minutes=minutes, **case), "cone")
        assert cone.design_resistance_kn == pytest.approx(N0_FI_KN * 220 / 400 * 0.865)


def test_each_route_lifts_its_own_condition_only(bench):
    late = {"minutes": 180, "fastener": HOT_STEEL, "member": HEATED}
    assert "ends at 120" in mode(judged(bench, REDUCED, moved=both(40), **late), "cone").reason
    assert "several sides" in mode(judged(bench, EQUIVALENT, equivalent=30, **late), "cone").reason
    assert "no ISO 834 fire" in mode(judged(bench, EQUIVALENT, equivalent=None, **late), "cone").reason
    assert judged(bench, REDUCED | EQUIVALENT, equivalent=30, moved=both(40), **late).judgement.acceptable
    arm = {"plate": {"lever_arm_mm": 20}, "load": {"vx_kn": 0.01}, "member": HEATED}
    assert "lever arm" in mode(judged(bench, REDUCED, moved=both(40), **arm), "edge", "x_max").reason


def test_a_route_that_is_not_needed_changes_nothing(bench):
    result = judged(bench, EQUIVALENT, equivalent=10)
    assert (result.passes, result.judgement.status, result.judgement.modes) == (True, "not needed", ())


def test_the_interaction_and_the_ambient_check_count(bench):
    load = {"n_kn": 0.9, "vy_kn": 0.9}
    tests = {"tested": [a_test(resistance_kn=1), a_test("pryout", resistance_kn=1)]}
    result = judged(bench, REDUCED | tests, moved=both(40), member=HEATED, load=load, fastener=HOT_STEEL)
    assert mode(result, "concrete_interaction").utilisation == pytest.approx(1.8 / 1.2)  # Table 7.3
    assert result.judgement.status == "fails"
    load = {"n_kn": 1, "situation": "fire"}
    result = judged(bench, REDUCED, moved=both(40), member=HEATED, load=load)
    assert (result.judgement.status, mode(result, "cone").status) == ("not verified", "acceptable")


def test_a_tested_resistance_holds_to_its_time_and_below_the_cold_one(bench):
    def cone_kn(**keys):
        modes = judged(bench, {"tested": a_test(**keys)}, member=HEATED).judgement.modes
        return [one.design_resistance_kn for one in modes]

    assert cone_kn() == cone_kn(minutes=90) == [5]
    assert cone_kn(minutes=59) == []
    assert cone_kn(resistance_kn=900) == [pytest.approx(2 * N0_FI_KN)]  # the edges are at 1.5·h_ef


def test_a_tested_pry_out_does_not_hide_a_spent_bond(bench):
    tests = {"tested": a_test("pryout")}
    result = judged(bench, tests, member=HEATED, load={"vy_kn": 0.5}, bond_c=350)
    assert mode(result, "pryout").status == "fails"


@settings(max_examples=30)
@given(
    sides=st.tuples(*[st.integers(60, 290)] * 4),
    mm=st.integers(0, 70),
    n_kn=st.floats(0.1, 4),
    vx_kn=st.floats(0.1, 2),
    bond_c=st.sampled_from([100, 250, 290, 350]),
    narrow=st.booleans(),
)
def test_a_reduced_section_gives_no_more_than_one_sided_fire(bench, sides, mm, n_kn, vx_kn, bond_c, narrow):
    member = {
        **BEAM,
        "edges_mm": {},
        "edge_distances_mm": dict(zip(("x_min", "x_max", "y_min", "y_max"), sides, strict=True)),
    }
    case = {"load": {"n_kn": n_kn, "vx_kn": vx_kn}, "bond_c": bond_c}
    case["readings"] = {"narrow_hef_in_fire_factor": narrow}
    plain = bench.one(minutes=[60], member=member, **case)
    result = judged(
        bench, REDUCED, moved=both(mm), member={**member, "exposed_edges": ["x_min", "x_max"]}, **case
    )
    assert not result.passes
    for one in result.judgement.modes:
        if one.status != "not verified":
            other = plain.edges[one.edge] if one.edge else plain.checks[one.mode]
            assert one.computed.severity >= other.severity * (1 - 1e-9)
    if result.status == "fails" or not plain.passes:
        assert not result.judgement.acceptable


@pytest.mark.parametrize(
    ("routes", "words"),
    [
        ({}, "must ask for"),
        ({"reduced_section": {}}, "reason"),
        ({"equivalent_exposure": {"reason": " - "}}, "in words"),
        ({"reduced_section": {**WHY, "isotherm_c": 501}}, "500"),
        ({"tested": a_test("edge")}, "edge is missing"),
        ({"tested": a_test("pullout")}, "mode"),
        ({"tested": [a_test(), a_test(minutes=90, resistance_kn=6)]}, "must be at most"),
    ],
)
def test_bad_routes_are_refused(bench, routes, words):
    with pytest.raises(InputError, match=words):
        bench.check(judgement=routes, load={"n_kn": 1})


def test_a_screw_has_no_thermal_route(bench):
    case = read_toml(bench.examples / "screw-pair.toml") | {"product": None, "judgement": REDUCED}
    with pytest.raises(InputError, match="a screw has no temperatures"):
        bondfire.check(case, product=bench.FULL_SCREW)


def test_the_shortest_time_and_the_crossing_by_hand():
    bare_c = np.outer(DURATIONS_MIN, [10, 1])
    found = shortest(np.array([200, 30.5]), bare_c, np.array([0, 50]), "concrete")
    assert (found.minutes, found.depth_mm, found.bare_c) == (31, 50, 31)
    assert shortest(np.array([1201, 1]), bare_c, np.array([0, 50]), "concrete").minutes is None
    along_mm = np.array([0.0, 10, 20])
    crossings = [crossing_mm(along_mm, np.array([700.0, 400, 200]), c) for c in (800, 300, 100)]
    assert crossings == [0, 15, 20]


def solved(bench, name, **changes):
    case = read_toml(bench.examples / f"judged-{name}.toml") | {"product": None} | changes
    return bondfire.check(case, product=bench.examples / "datasheet.toml", advise=False)


def times(result):
    return [one.equivalent.minutes for one in result.judgement.times]


def test_bare_iso_834_gives_its_own_time(bench):
    result = solved(bench, "board", protection=[], thermal={}, minutes=[0, 7, 44.5, 90, 120, 121])
    assert times(result) == [7, 45, 90, 120, None]


def test_a_thicker_board_never_gives_a_longer_time(bench):
    layers = [{"material": "calcium-silicate", "thickness_mm": mm} for mm in (0, 10, 20, 50)]
    found = [times(solved(bench, "board", protection=one, minutes=[0, 60]))[0] for one in layers]
    assert found[0] is None  # bare, the hydrocarbon fire is hotter than ISO 834 gets in 120 min
    assert found[1] > found[2] > found[3]


def test_a_rod_that_pierces_the_board_lengthens_the_time(bench):
    fastener = read_toml(bench.examples / "judged-board.toml")["fastener"] | {"exposed_mm": 170}
    pierced, buried = solved(bench, "board", fastener=fastener), solved(bench, "board")
    assert pierced.judgement.times[0].equivalent.place == "rod"
    assert times(pierced)[0] > times(buried)[0]
    data = json.loads(json.dumps(buried.to_dict()))
    assert (data["passes"], data["rating_minutes"], data["judgement"]["acceptable"]) == (False, None, True)
    assert "Engineering judgement" in [getattr(block, "title", "") for block in report(buried).blocks]


@pytest.mark.slow
def test_the_beam_moves_in_to_the_isotherm_of_a_slab(bench):
    result = solved(bench, "beam", judgement=REDUCED | EQUIVALENT)
    # In 60 min the heat of one side does not reach the other, so a slab's own mesh must give the same.
    (line,) = Run().solve(HeatProblem(geometry=Slab()), [60]).lines
    slab_mm = np.interp(-300, -line.peak_c[0], line.depth_mm)
    assert result.judgement.times[-1].section.moved_mm == both(np.ceil(slab_mm))
    assert times(result) == [30, 60]
    assert (result.passes, result.judgement.acceptable) == (False, True)


def test_a_fire_that_cools_must_be_judged_after_the_peak(bench, tmp_path):
    (fire := tmp_path / "fire.csv").write_text("minutes,temperature_c\n0,20\n5,700\n20,800\n40,20\n600,20\n")
    case = {
        "thermal": {"fire": str(fire)},
        "protection": {"material": "calcium-silicate", "thickness_mm": 25},
    }
    early, late = (solved(bench, "board", minutes=[0, time], **case).judgement for time in (20, 600))
    assert (early.status, late.status) == ("not verified", "acceptable")
    assert "goes on heating" in early.statement
    assert late.times[0].equivalent.minutes > early.times[0].equivalent.minutes


@pytest.mark.slow
def test_concrete_that_peaks_after_the_bond_is_compared(bench, tmp_path):
    """The breakout is 240 mm deep and the rod 70 mm, so the concrete peaks hours after the bond."""
    fastener = read_toml(bench.examples / "judged-board.toml")["fastener"] | {"hef_mm": 70}
    member = {"concrete": "C25/30", "thickness_mm": 400, "edges_mm": {"x_max": 160}}
    case = {"fastener": fastener, "member": member, "load": {"vx_kn": 0.5}}
    case["protection"] = {"material": "calcium-silicate", "thickness_mm": 25}

    def judgement(end_min, minutes):
        (fire := tmp_path / f"{end_min}.csv").write_text(
            f"minutes,temperature_c\n0,20\n5,700\n20,800\n40,20\n{end_min},20\n"
        )
        return solved(bench, "board", minutes=[0, *minutes], thermal={"fire": str(fire)}, **case).judgement

    soon, late = (one.equivalent for one in judgement(1440, [200, 1400]).times)
    assert soon == late
    assert (soon.whole_fire, soon.still_heating, soon.depth_mm) == (True, False, 240)
    cut = judgement(300, [200])
    assert (cut.acceptable, cut.times[0].equivalent.still_heating) == (False, True)


def test_a_project_does_not_call_it_a_pass(bench, tmp_path):
    path = tmp_path / "project.toml"
    path.write_text(f'name = "Site"\ncases = [{json.dumps(str(bench.examples / "judged-board.toml"))}]\n')
    project = bondfire.project(path)
    (entry,) = project.fastenings
    assert (project.passes, entry.passes, entry.status) == (False, False, "not verified")
    assert entry.result.judgement.acceptable


def test_a_screw_takes_a_tested_resistance_but_not_for_its_pull_out(bench):
    case = read_toml(bench.examples / "screw-pair.toml") | {"product": None, "minutes": [0, 60]}
    case |= {"thermal": {"fire": "hydrocarbon"}, "judgement": {"tested": [a_test(), a_test("pryout")]}}
    result = bondfire.check(case, product=bench.FULL_SCREW)
    assert {mode(result, name).status for name in ("cone", "pryout")} <= {"acceptable", "fails"}
    assert result.results[-1].modes["pullout"].status == "not verified"
    assert not result.judgement.acceptable
