"""``profile`` and ``resistance``, as a user calls them."""

import math
import subprocess
import sys

import meshio
import numpy as np
import pytest

import bondfire

SIZE = ("--diameter", 12, "--hef", 110)
MAIN_JOB = ("resistance", "--product", "example", *SIZE)
PRODUCT = {
    "name": "Thick layer",
    "source": "A test",
    "bond": {"tau_rk_cr_mpa": 8.0},
    "fire": {"law": "exponential", "a": 1.8344, "b": 0.015, "theta_max_c": 136},
}
RESIN = {"conductivity_w_mk": 0.4, "specific_heat_j_kgk": 1200, "density_kg_m3": 1600}


def tip_c(**options):
    return bondfire.profile(diameter_mm=12, hef_mm=110, minutes=120, **options).profiles[0].temperature_c[-1]


@pytest.mark.parametrize(("accuracy", "limit_k"), [("default", 1.0), ("fine", 0.4)])
def test_temperatures_match_an_independent_solution(cli, accuracy, limit_k):
    """A finite-volume solution of Figure A.1, itself good to about 0.2 K."""
    expected_c = {30: [600.2, 495.8, 178.5, 70.0], 120: [908.3, 802.2, 430.7, 240.3]}
    profiles = cli("profile", *SIZE, "--minutes", "30,120", "--accuracy", accuracy, "--json").json["profiles"]
    assert [profile["minutes"] for profile in profiles] == [30, 120]
    for profile in profiles:
        found_c = np.interp([0, 10, 55, 110], profile["depth_mm"], profile["temperature_c"])
        assert found_c == pytest.approx(expected_c[profile["minutes"]], abs=limit_k)


def test_the_lower_of_sum_and_integral_counts(cli):
    """The same finite-volume solution gives 0.73 kN by segments and 0.49 kN by the integral at 60 min."""
    result = cli(*MAIN_JOB, "--json").json["results"][1]
    assert (result["segment_sum_kn"], result["integral_kn"]) == pytest.approx((0.73, 0.49), abs=0.02)
    assert result["n0_rk_p_fi_kn"] == result["integral_kn"]


def test_the_printed_segments_add_up_by_hand(cli):
    lines = cli(*MAIN_JOB, "--minutes", 30, "--show-segments", "--alpha-sus", 0.9).out.splitlines()
    rows = [
        [float(word) for word in line.split()]
        for line in lines
        if len(line.split()) == 5 and line.split()[0][-2:] == ".0"
    ]
    assert len(rows) == 11
    for start_mm, end_mm, theta_c, k, force_kn in rows:
        assert k == pytest.approx(min(1, 1.8344 * math.exp(-0.015 * theta_c)) * (theta_c <= 136), abs=1e-4)
        assert force_kn == pytest.approx(0.85 * math.pi * 12 * 8 * k * (end_mm - start_mm) / 1000, abs=2e-4)
    (total,) = (float(line.split()[1]) for line in lines if line.split()[:1] == ["sum"])
    assert total == pytest.approx(sum(row[4] for row in rows), abs=5e-4)


def test_time_zero_is_the_cold_bond_and_alpha_sus_is_stated():
    result = bondfire.resistance(product="example", diameter_mm="M12", hef_mm=110, minutes=0)
    assert result.results[0].n0_rk_p_fi_kn == pytest.approx(math.pi * 12 * 110 * 8 / 1000)
    assert "up to α_sus = 0.75" in result.notes[0]


def test_a_result_does_not_depend_on_the_other_times():
    alone, among = (
        bondfire.profile(diameter_mm=8, hef_mm=60, minutes=m, cache=False) for m in ([47.3], [0.1, 47.3, 240])
    )
    assert alone.profiles[0] == among.profiles[1]


@pytest.mark.parametrize(
    ("option", "sign"),
    [
        ({"thickness_mm": 130}, 1),
        ({"exposed_mm": 0}, -1),
        ({"moisture_percent": 3}, -1),
        ({"density_falls": True}, 1),
        ({"steel": "stainless"}, -1),
        ({"steel_emissivity": 0.2}, -1),
    ],
)
def test_each_option_moves_the_tip_the_way_that_physics_says(option, sign):
    assert sign * (tip_c(**option) - tip_c()) > 0.5


def test_a_property_table_of_stainless_steel_gives_its_temperatures(tmp_path):
    rows = [
        f"{t},{14.6 + 0.0127 * t},{450 + 0.28 * t - 2.91e-4 * t**2 + 1.34e-7 * t**3},7850"
        for t in range(20, 1201, 20)
    ]
    file = tmp_path / "steel.csv"
    file.write_text("\n".join(["temperature_c,conductivity_w_mk,specific_heat_j_kgk,density_kg_m3", *rows]))
    assert tip_c(steel_table=file) == pytest.approx(tip_c(steel="stainless", solver="plain"), abs=0.02)


def test_note_6_requires_the_mortar_layer_beyond_a_quarter_diameter():
    assert tip_c(product={**PRODUCT, "installation": {"hole_mm": 18}}) == tip_c()
    wide = {**PRODUCT, "installation": {"hole_mm": 20}}
    with pytest.raises(bondfire.InputError, match="Note 6"):
        tip_c(product=wide)
    assert (
        tip_c(product={**wide, "mortar": RESIN}) > tip_c() + 5
    )  # an insulating layer keeps the heat in the rod


def test_the_member_is_as_thin_as_the_product_permits():
    thin = {**PRODUCT, "installation": {"h_min_over_hef_mm": 30}}
    assert tip_c(product=thin) == tip_c(thickness_mm=140)
    with pytest.raises(bondfire.InputError, match="at least 140 mm"):
        tip_c(product=thin, thickness_mm=130)


def test_temperatures_from_a_file_and_from_table_a1(cli, tmp_path):
    assert cli("profile", *SIZE, "--out", tmp_path / "own.csv").status == 0
    solved, supplied = (
        cli(*MAIN_JOB, *more, "--json").json["results"] for more in ((), ("--profiles", tmp_path / "own.csv"))
    )
    assert [r["n0_rk_p_fi_kn"] for r in supplied] == pytest.approx([r["n0_rk_p_fi_kn"] for r in solved])
    (last,) = cli(*MAIN_JOB, "--table-a1", "--minutes", 60, "--json").json["results"][0]["segments"][-1:]
    # The mean of −0.000126x³ + 0.0723x² − 12.108x + 753.64 from 100 to 110 mm, by hand.
    assert last["temperature_c"] == pytest.approx(133.82, abs=0.01)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--diameter 5 --hef 60", "at least 6 mm, that is M6 (TR 082, 2.1)"),
        ("--diameter 12 --hef 47", "from 48 to 240 mm"),
        ("--diameter 8 --hef 39", "from 40 to 160 mm"),
        ("--diameter 12 --hef 241", "(TR 082, 2.1)"),
        ("--diameter 0.012 --hef 0.11", "mm, not m"),
        ("--diameter nan --hef 110", "finite"),
        ("--diameter 12,5 --hef 110", "decimal point"),
        ("--diameter 12", "--hef"),
        ("--diameter 12 --hef 110 --minutes 241", "from 0 to 240"),
        ("--diameter 12 --hef 110 --alpha-sus 1.1", "from 0 to 1"),
        ("--diameter 12 --hef 110 --segment 24", "below 2·d"),
        ("--diameter 12 --hef 110 --thickness 100", "thickness_mm = 100"),
        ("--diameter 12 --hef 110 --steel brass", "carbon or stainless"),
        ("--diameter 12 --hef 110 --plot plot.doc", ".png"),
        ("--diameter 12 --hef 100 --table-a1", "footnote 4"),
        ("--diameter 12 --hef 110 --table-a1 --minutes 45", "30, 60, 90 or 120"),
        ("--diameter 12 --hef 110 --table-a1 --steel stainless", "steel cannot be given"),
    ],
)
def test_bad_input_is_refused_in_one_line(cli, arguments, words):
    done = cli("resistance", "--product", "example", *arguments.split())
    assert (done.status, done.out, len(done.err.splitlines())) == (2, "", 1)
    assert words in done.err


CASE = {
    "product": "example",
    "fastener": {"diameter_mm": 12, "hef_mm": 110, "grade": "8.8"},
    "member": {"concrete": "C25/30"},
}


def test_a_case_is_neither_contradicted_nor_out_of_scope():
    with pytest.raises(bondfire.InputError, match=r"must be carbon, as grade 8\.8 is"):
        bondfire.resistance(CASE, steel="stainless")
    for concrete in ("C16/20", "C55/67"):
        with pytest.raises(bondfire.InputError, match=r"from C20/25 to C50/60 \(TR 082, 2\.1\)"):
            bondfire.resistance({**CASE, "member": {"concrete": concrete}})


def test_the_assumptions_state_neighbours_and_edges():
    """Each rod's share is the circle with the area of a 160 mm square: 160/√π − 6 = 84.27 mm."""
    fastener = {"diameter_mm": 12, "hef_mm": 70, "positions_mm": [[0, -80], [0, 80]]}
    case = {"fastener": fastener, "member": {"edges_mm": {"y_max": 300}}}
    rows = {row.name: row for row in bondfire.profile(case, minutes=1).heat_model.assumptions}
    assert rows["Side face y_max"].value == "220 mm from the nearest axis, not heated"
    assert rows["Positions (x, y)"].value == "(0, -80), (0, 80) mm"
    assert rows["Concrete round the rod"].value.startswith("84.27 mm")
    assert "neighbours" in rows["Concrete round the rod"].source


def test_a_narrower_hole_cannot_remove_the_layer_that_note_6_requires():
    with pytest.raises(bondfire.InputError, match="at least 20 mm"):
        tip_c(product={**PRODUCT, "installation": {"hole_mm": 20}, "mortar": RESIN}, hole_mm=14)


@pytest.mark.parametrize(
    ("option", "row"), [("concrete_table", "53,440,7850"), ("steel_table", "2,900,2400")]
)
def test_the_table_of_another_material_is_refused(tmp_path, option, row):
    (tmp_path / "own.csv").write_text(f"T,k,cp,rho\n20,{row}\n")
    with pytest.raises(bondfire.InputError, match="another material"):
        tip_c(**{option: tmp_path / "own.csv"})


def test_the_printed_result_names_what_is_not_annex_a1(cli):
    assert "departs" not in cli(*MAIN_JOB, "--moisture", "1.5%", "--density", "2500 kg/m3").out
    assert "by moisture_percent = 3." in cli(*MAIN_JOB, "--moisture", 3, "--minutes", 30).out


def test_a_record_too_cold_for_a_fire_is_noted(cli, tmp_path):
    (tmp_path / "log.csv").write_text("minutes,Mean\n0,20\n30,85\n")
    assert "never exceeds 85 °C" in cli(*MAIN_JOB, "--minutes", 1, "--fire", tmp_path / "log.csv").out


def test_numpy_values_count_as_plain_ones():
    given = {"diameter_mm": np.int64(12), "hef_mm": np.float32(110), "minutes": np.array(120)}
    assert bondfire.profile(**given, cache=np.True_).profiles[0].temperature_c[-1] == tip_c()


@pytest.mark.parametrize(
    "wrong",
    [
        *({name: 5} for name in ("profiles", "mesh", "steel_table", "progress", "temperature_range")),
        {"minutes": b"30"},
        {"table_a1": "no"},
    ],
)
def test_a_wrong_type_is_an_input_error(wrong):
    with pytest.raises(bondfire.InputError, match="must be"):
        bondfire.resistance(product="example", diameter_mm=12, hef_mm=110, **wrong)


def test_a_misspelt_option_is_refused():
    with pytest.raises(bondfire.InputError, match="Did you mean thickness_mm"):
        tip_c(thickness=200)


def test_plots_and_the_field_for_paraview(cli, tmp_path):
    done = cli(
        *MAIN_JOB, "--minutes", 30, "--plot", tmp_path / "k.svg", "--export", tmp_path / "f.vtu", "--json"
    )
    field = meshio.read(tmp_path / "f.vtu")
    (mouth,) = np.flatnonzero((field.points == [6, 0, 0]).all(axis=1))
    assert field.point_data["temperature_c_30_min"][mouth] == pytest.approx(
        done.json["results"][0]["max_temperature_c"]
    )
    assert cli("profile", *SIZE, "--plot", tmp_path / "p.png").status == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["f.vtu", "k.svg", "p.png"]


def test_help_refusals_and_cache_hits_load_neither_dolfinx_nor_gmsh(cli):
    assert cli(*MAIN_JOB).status == 0
    script = (
        "import sys; from bondfire.cli.app import COMMANDS, run\n"
        "assert not any(run([name, '--help']) for name in COMMANDS)\n"
        f"job = {[str(word) for word in MAIN_JOB]}\n"
        "assert (run([*job, '--segment', '99']), run(job)) == (2, 0)\n"
        "assert not {'dolfinx', 'gmsh', 'mpi4py'} & set(sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("name", ["thermal", "meshes", "resistance", "benchmarks"])
def test_a_users_file_that_hides_one_of_our_packages_is_named(tmp_path, name):
    (tmp_path / f"{name}.py").write_text("raise SystemExit('must not run')")
    (tmp_path / "study.py").write_text("import bondfire")
    done = subprocess.run([sys.executable, tmp_path / "study.py"], capture_output=True, text=True)
    assert f"{tmp_path / name}.py hides Bondfire's own package" in done.stderr
