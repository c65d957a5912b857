"""What ETAs print, through the commands. Expected values are worked by hand beside each test."""

import tomllib
from math import pi, sqrt
from pathlib import Path

import numpy as np
import pytest

import bondfire
from bondfire.errors import InputError
from bondfire.inputs.products.loading import load_product
from resistance.grades import find_grade, stress_area_mm2
from resistance.rebar.bond import fitted_bond

EXAMPLES = Path(__file__).parents[3] / "examples"
VARIANTS = tomllib.loads((EXAMPLES / "variants.toml").read_text("utf-8"))
SLEEVES = EXAMPLES / "sleeves.toml"
COLD = {"name": "cold", "bond": {"tau_rk_ucr_mpa": 10}}


def case(fastener=(), minutes=0, **member):
    return {
        "minutes": minutes,
        "fastener": {"diameter_mm": 12, "hef_mm": 100, "grade": "8.8", **dict(fastener)},
        "member": {"concrete": "C20/25", "cracked": False, "dense_reinforcement": False, **member},
        "load": {"n_kn": 1, "alpha_sus": 0.5},
    }


def step(product, given, mode, symbol):
    steps = bondfire.check(given, product=product).results[-1].modes[mode].steps
    return next(line.value for line in steps if line.symbol == symbol)


def test_a_case_chooses_its_variant():
    chosen = {"temperature_range": "I", "drilling": "hammer", "hole_condition": "flooded", "working_life": 50}
    assert step(VARIANTS, case(chosen), "pullout", "N_Rk,p") == pytest.approx(pi * 12 * 100 * 16 / 1000)
    assert step(VARIANTS, case(chosen), "pullout", "γ_Mc") == pytest.approx(1.5 * 1.4)
    assert step(VARIANTS, case(), "pullout", "N_Rk,p") == pytest.approx(pi * 12 * 100 * 13 / 1000)


def test_a_study_and_the_flags_choose_too(cli):
    study = {"product": str(EXAMPLES / "variants.toml"), "diameter_mm": 12, "hef_mm": 110, "minutes": 30}
    assert bondfire.table(study | {"drilling": "hammer"}).rows[0].tau_rk_cr_mpa == 7
    flags = ("--diameter", "1/2", "--hef", 110, "--minutes", 30, "--temperature-range", "I", "--json")
    done = cli("resistance", "--product", study["product"], *flags, "--hole-condition", "flooded")
    assert (done.json["diameter_mm"], done.json["tau_rk_cr_mpa"]) == (12.7, 9)


@pytest.mark.parametrize(
    ("h_mm", "c_mm"), [(130, 226), (160, 4.6 * 100 - 1.8 * 160), (300, 100), (None, 226)]
)
def test_splitting_follows_the_thickness(h_mm, c_mm):
    given = case(edges_mm={"x_min": -80}, thickness_mm=h_mm)
    assert step(VARIANTS, given, "splitting", "c_cr,sp") == pytest.approx(c_mm)


@pytest.mark.parametrize("cone", [{"s_cr_n_per_hef": 4}, {"s_cr_n_mm": 300, "c_cr_n_mm": 200}])
def test_the_etas_own_cone(cone):
    # s_cr,N = 400 mm and c = 100 mm: A/A⁰ = 300/400, and ψ_s = 0.7 + 0.3·100/200.
    found = step(COLD | {"cone": cone}, case(edges_mm={"x_min": -100}), "cone", "N_Rk,c")
    assert found == pytest.approx(11 * sqrt(20) * 0.75 * 0.85)


def test_an_ambient_product_serves_only_that():
    assert step(COLD, case(), "pullout", "N_Rk,p") == pytest.approx(pi * 12)
    assert bondfire.depth(case(), product=COLD).results[0].hef_mm == 48
    with pytest.raises(InputError, match="tau_rk_cr_mpa is missing"):
        bondfire.check(case(cracked=True), product=COLD)
    with pytest.raises(InputError, match="fire is missing"):
        bondfire.check(case(minutes=30), product=COLD)
    with pytest.raises(InputError, match="tau_rk_cr_mpa is missing"):
        bondfire.resistance(product=COLD | {"fire": VARIANTS["fire"]}, diameter_mm=12, hef_mm=100)
    with pytest.raises(InputError, match="fire is missing"):
        bondfire.benchmark(product=COLD)


@pytest.mark.parametrize(("inches", "square_inches"), [(0.375, 0.0775), (0.5, 0.1419), (1.25, 0.969)])
def test_unc_areas_are_the_usual_tabulated_ones(inches, square_inches):
    found_mm2 = stress_area_mm2(find_grade("8.8"), round(25.4 * inches, 6))
    assert found_mm2 == pytest.approx(square_inches * 25.4**2, rel=5e-4)


def test_an_own_grade_has_no_k_fi_s_unless_its_file_says_so():
    inch = {"diameter_mm": "1/2", "grade": "b7"}
    assert step(VARIANTS, case(inch), "steel_tension", "N_Rk,s") == pytest.approx(91.55 * 0.86, rel=1e-4)
    (row,) = bondfire.table(product=VARIANTS, hef_mm=110, minutes=30, **inch).rows
    assert (row.grade, row.k_fi_s) == ("B7", None)
    assert row.n_rk_s_fi_kn == pytest.approx(91.55 * 20 / 1000, rel=1e-4)  # Table D.1
    steel = {"B7": VARIANTS["steel"]["B7"] | {"covered_by_tr082": True, "metal": "stainless"}}
    (row,) = bondfire.table(product=VARIANTS | {"steel": steel}, hef_mm=110, minutes=30, **inch).rows
    assert (row.steel, row.steel_method) == ("stainless", "temperature")
    assert bondfire.check(case(inch, 30), product=VARIANTS | {"steel": steel}).heat_model.steel == "stainless"
    with pytest.raises(InputError, match=r"grade.*B7"):
        bondfire.check(case({"grade": "B8"}), product=VARIANTS)
    with pytest.raises(InputError, match=r"fastener\.grade = '8\.9' must be one of 4\.6"):
        bondfire.profile(case({"grade": 8.9}))


def test_a_grade_without_strengths_has_only_the_etas_values():
    product = VARIANTS | {"steel": {"X": {"n_rk_s_kn": {"12": 70}, "n_rk_s_fi_kn": {"R30": {"12": 2.5}}}}}
    (row,) = bondfire.table(product=product, diameter_mm=12, hef_mm=110, minutes=30, grade="X").rows
    assert row.n_rk_s_fi_kn == 2.5
    result = bondfire.check(case({"grade": "X"}), product=product)  # γ_Ms needs the strengths
    assert result.results[0].modes["steel_tension"].status == "not verified"


def test_linear_laws():
    law = load_product(VARIANTS | {"fire": VARIANTS["fire"] | {"theta_max_c": 400}}).law
    assert law([20, 50, 175, 300, 350]) == pytest.approx([1, 1, 0.5, 0, 0])
    assert law.breaks_c == pytest.approx([20, 50, 300, 400])
    mean = fitted_bond("linear", a_mpa=14, b=0.01, theta_max_c=500)
    assert mean([20, 400, 501]) == pytest.approx([13.8, 10, 0])


def test_a_sleeve_has_its_outer_diameter_its_length_and_the_etas_steel():
    cold, hot = bondfire.table(product=SLEEVES, diameter_mm=18, minutes=[0, 60], grade="8.8").rows
    assert cold.n0_rk_p_fi_kn == pytest.approx(pi * 18 * 110 * 7 / 1000)
    assert (hot.hef_mm, hot.n_rk_s_fi_kn, hot.k_fi_s) == (110, 2.0, None)
    sleeve = case({"diameter_mm": 18, "hef_mm": 110}, [0, 60])
    assert step(SLEEVES, sleeve, "pullout", "N⁰_Rk,p,fi") == pytest.approx(hot.n0_rk_p_fi_kn)
    notes = bondfire.failure(product=SLEEVES, diameter_mm=18, load_kn=30, grade="8.8").notes
    assert {note.code for note in notes} & {"sleeve", "internal-thread"} == {"sleeve"}
    sleeve["fastener"]["grade"] = "5.8"  # never the section of a solid M18
    results = bondfire.check(sleeve, product=SLEEVES).results
    assert {one.modes["steel_tension"].status for one in results} == {"not verified"}


@pytest.mark.parametrize(
    ("command", "arguments", "message"),
    [
        ("resistance", {"diameter_mm": "M12"}, "outer diameter"),
        ("resistance", {"hef_mm": 120}, "length is fixed"),
        ("resistance", {"edge_mm": 100}, "needs 3D"),
        ("profile", {"model": "3d"}, "needs 3D"),
        ("resistance", {"hef_mm": 110, "table_a1": True}, "plain rods"),
        ("depth", {"load_kn": 1}, "fixed at 110 mm"),
        ("failure", {"load_kn": 1, "grade": "8.8", "element": "standard"}, "has sleeves"),
    ],
)
def test_a_sleeve_is_never_taken_for_a_rod(command, arguments, message):
    with pytest.raises(InputError, match=message):
        getattr(bondfire, command)(product=SLEEVES, **{"diameter_mm": 18} | arguments)


@pytest.mark.slow
def test_a_sleeve_agrees_with_a_fine_mesh_of_the_example(tmp_path):
    import gmsh

    gmsh.initialize(interruptible=False)
    try:
        gmsh.open(str(EXAMPLES / "sleeve.geo"))
        gmsh.option.setNumber("Mesh.MeshSizeFactor", 0.25)
        gmsh.model.mesh.generate(2)
        gmsh.write(str(tmp_path / "sleeve.msh"))
    finally:
        gmsh.finalize()
    own = bondfire.profile(product=SLEEVES, diameter_mm=18).profiles
    drawn = bondfire.profile(diameter_mm=18, hef_mm=110, mesh=tmp_path / "sleeve.msh").profiles
    worst_k = [
        np.abs(np.interp(one.depth_mm, other.depth_mm, other.temperature_c) - one.temperature_c).max()
        for one, other in zip(own, drawn, strict=True)
    ]
    assert max(worst_k) < 1
    assert max(one.error_k for one in bondfire.converge(product=SLEEVES, diameter_mm=18).results) < 1
