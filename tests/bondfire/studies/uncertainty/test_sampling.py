"""``uncertainty`` against plain runs of ``resistance`` and ``failure``."""

import math
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import bondfire
from bondfire.fastening.prepare import prepare
from bondfire.inputs.options import HeatOptions
from bondfire.studies.uncertainty.choice import scatter_of
from bondfire.studies.uncertainty.variants import heated, variant_of
from thermal.fires import FurnaceRecord, Iso834
from thermal.materials import Concrete, TabulatedMaterial
from thermal.run import Run

SHEET = Path(__file__).parents[4] / "examples/pullout_tests.csv"
ROD = {"product": "example", "diameter_mm": 8, "hef_mm": 80}
FEW = ROD | {"minutes": 15, "samples": 16, "workers": 1}


def plain_kn(**options):
    return bondfire.resistance(**ROD | {"minutes": 15} | options).results[0].n0_rk_p_fi_kn


def varied_kn(rod, **values):
    variant = variant_of(rod, values)
    ((_, temperatures),) = heated([variant], [15.0], Run(workers=1))
    return variant.forces_kn(temperatures, [15.0])[0]


def codes(result):
    return {note.code for note in result.notes}


def test_one_monotone_input_has_the_quantiles_of_plain_runs():
    result = bondfire.uncertainty(**FEW | {"samples": 32}, vary="moisture")
    (one,) = result.results
    assert one.nominal_kn == plain_kn() and one.shares == {"moisture": 1}
    assert result.sampled_kn[5, 0] == plain_kn(moisture_percent=result.sampled_inputs[5, 0])
    # The 5, 50 and 95 % values of a uniform 0.5 to 3 %.
    exact_kn = [plain_kn(moisture_percent=percent) for percent in (0.625, 1.75, 2.875)]
    found = zip(
        (one.p05_kn, one.p50_kn, one.p95_kn),
        (one.error_p05_kn, one.error_p50_kn, one.error_p95_kn),
        strict=True,
    )
    for (kn, error_kn), wanted_kn in zip(found, exact_kn, strict=True):
        assert abs(kn - wanted_kn) < 3 * error_kn < 0.25 * (exact_kn[2] - exact_kn[0])
    assert one.tornado_kn["moisture"] == pytest.approx(exact_kn[::2])
    assert one.share_below_nominal == pytest.approx((1.5 - 0.5) / 2.5, abs=0.07)


@pytest.mark.parametrize(
    ("values", "options"),
    [
        ({"conductivity": 0}, {"conductivity": "lower"}),
        ({"conductivity": 1}, {"conductivity": "upper"}),
        ({"density": 2200}, {"density_kg_m3": 2200}),
        ({"specific_heat": 0.88}, {"density_kg_m3": 2200}),  # only ρ·c counts
        ({"emissivity": 0.9}, {"concrete_table": Concrete(emissivity=0.9), "steel_emissivity": 0.9}),
        ({"convection": 35}, {"fire": Iso834(convection_w_m2k=35)}),
        ({"embedment": -4}, {"hef_mm": 76, "thickness_mm": 200}),
    ],
)
def test_each_input_does_what_its_option_does(values, options):
    rod = prepare(None, "example", 8, 80, HeatOptions())
    assert varied_kn(rod, **values) == pytest.approx(plain_kn(**options), rel=1e-6)
    assert plain_kn(**options) != pytest.approx(plain_kn(), rel=1e-3)


@pytest.mark.parametrize(
    "curve",
    [
        lambda f: {"law": "exponential", "a": 1.8 * f, "b": 0.015, "theta_max_c": 200},
        lambda f: {"law": "table", "points": [[20, f], [40, f], [200, 0.1 * f]]},
    ],
)
def test_scatter_scales_the_curve(curve):
    one, scaled = ({"name": "A", "bond": {"tau_rk_cr_mpa": 8}, "fire": curve(f)} for f in (1, 0.7))
    assert varied_kn(prepare(None, one, 8, 80, HeatOptions()), scatter=0.7) == pytest.approx(
        plain_kn(product=scaled)
    )


def test_scatter_is_the_prediction_interval():
    t_95 = 1.740  # Student's table, for 17 degrees of freedom
    wanted = math.exp(-t_95 * 0.168 * math.sqrt(1 + 1 / 19))
    assert scatter_of("a", 19, 0.168).quantile(0.05) == pytest.approx(wanted, abs=1e-3)


def test_scatter_comes_from_a_fit_or_a_sheet_and_is_never_silent():
    fit = bondfire.fit(SHEET, reference_mpa=10, tau_rk_cr_mpa=7.5)
    own = bondfire.uncertainty(**FEW | {"product": fit}, vary="scatter")
    other = bondfire.uncertainty(**FEW, vary="scatter", tests=SHEET)
    assert own.inputs[0].p05 == pytest.approx(other.inputs[0].p05) and not own.inputs[0].distribution.proposal
    assert own.results[0].p05_kn < own.results[0].nominal_kn < own.results[0].p95_kn
    assert "scatter" in codes(own) and "scatter-of-other-tests" in codes(other) - codes(own)
    with pytest.raises(bondfire.InputError, match="records no pull-out tests"):
        bondfire.uncertainty(**FEW, vary="scatter")


def test_what_is_given_is_held_and_its_warning_stays():
    table = TabulatedMaterial(rows=((20, 1.5, 1000, 2300),))
    result = bondfire.uncertainty(**FEW | {"minutes": 1}, concrete_table=table)
    assert result.varied == ("specific_heat", "embedment", "emissivity", "convection")
    assert "held" in codes(result) and "departures" in {note.code for note in result.warnings}
    assert "density" not in bondfire.uncertainty(**FEW | {"minutes": 1}, density_kg_m3=2000).varied


def test_a_time_at_which_every_sample_is_zero(cli):
    rod = ("--product", "example", "--diameter", 8, "--hef", 80, "--minutes", "0,15,120", "--samples", 16)
    done = cli("uncertainty", *rod, "--vary", "scatter", "--tests", SHEET, "--json")
    cold, _, hot = done.json["results"]
    assert cold["p05_kn"] == cold["p95_kn"] == pytest.approx(math.pi * 8 * 80 * 8 / 1000)  # π·d·h_ef·τ_Rk,cr
    assert (hot["p95_kn"], hot["shares"], hot["share_at_zero"]) == (0, {"scatter": 0}, 1)
    assert (
        "At 120 min every sample is zero"
        in cli("uncertainty", *rod, "--vary", "scatter", "--tests", SHEET).out
    )


def test_times_to_failure_are_those_of_plain_runs():
    result = bondfire.uncertainty(**FEW, vary="moisture", load_kn=1)
    spread, percents = result.failure, np.sort(result.sampled_inputs[:, 0])
    assert spread.nominal.minutes == bondfire.failure(**ROD, load_kn=1).minutes
    wanted = [bondfire.failure(**ROD, load_kn=1, moisture_percent=percents[at]).minutes for at in (0, 7, 15)]
    assert [spread.p05.minutes, spread.p50.minutes, spread.p95.minutes] == wanted and wanted[0] < wanted[2]
    assert result.results[0].nominal_kn == plain_kn()


def test_a_sample_that_far_outlasts_the_nominal_is_followed_to_its_end():
    deep = {"embedment": {"distribution": "uniform", "low": 19.999, "high": 20}}
    product = {
        "name": "A",
        "bond": {"tau_rk_cr_mpa": 8},
        "fire": {"law": "table", "points": [[20, 1], [600, 1]]},
    }
    given = {"product": product, "load_kn": 10, "minutes": 1}  # above the nominal's 0.6·π·8·80·8 N
    spread = bondfire.uncertainty(**FEW | given, vary="embedment", distributions=deep).failure
    plain = bondfire.failure(product=product, diameter_mm=8, hef_mm=100, thickness_mm=200, load_kn=10)
    assert spread.nominal.minutes is None and spread.p50.minutes == plain.minutes > 15


def test_censored_samples_and_those_that_never_carry_are_stated():
    short = FurnaceRecord(points=((0, 20), (15, 500)))
    scatter = FEW | {"vary": "scatter", "tests": SHEET, "fire": short}
    light, heavy = (bondfire.uncertainty(**scatter, load_kn=kn) for kn in (0.1, 100))
    assert (light.failure.censored, light.failure.p05.minutes, light.failure.p05.censored) == (16, 15, True)
    assert (heavy.failure.never_carried, heavy.failure.p95.minutes) == (16, None)
    assert "censored" in codes(light) and "never-carried" in codes(heavy)


def test_steel_ends_the_samples_as_in_failure():
    given = {"load_kn": 2, "grade": "8.8", "exposed_mm": 10, "hef_mm": 160}
    spread = bondfire.uncertainty(**FEW | given, vary="scatter", tests=SHEET).failure
    plain = bondfire.failure(**ROD | given)
    assert spread.p95.minutes == plain.minutes and plain.fails_by == "steel_tension" in spread.fails_by


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"vary": "colour"}, "vary = 'colour' must be one or more of"),
        ({"vary": []}, "vary is empty"),
        ({"samples": 3}, "samples = 3 must be a whole number from 16"),
        ({"seed": -1}, "seed = -1 must be"),
        ({"grade": "8.8"}, "without a load"),
        ({"exclude": 3}, "give --tests"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(bondfire.InputError, match=words):
        bondfire.uncertainty(**FEW | options)


@pytest.mark.slow
def test_a_seed_gives_one_result_with_any_workers():
    shares = []
    one = bondfire.uncertainty(**FEW, cache=False, seed=3, progress=shares.append)
    assert one.to_dict() == bondfire.uncertainty(**FEW | {"workers": 2}, cache=False, seed=3).to_dict()
    assert one.results != bondfire.uncertainty(**FEW, seed=4).results
    assert shares == sorted(shares) and shares[-1] == 1


@pytest.mark.slow
def test_shares_agree_with_saltellis_scheme_on_real_solves():
    result = bondfire.uncertainty(
        **FEW | {"samples": 128}, vary="moisture,specific-heat,scatter", tests=SHEET
    )
    rod = prepare(None, "example", 8, 80, HeatOptions())

    def forces_kn(unit):
        columns = [one.distribution.quantile(row) for one, row in zip(result.inputs, unit, strict=True)]
        return np.array(
            [varied_kn(rod, **dict(zip(result.varied, row, strict=True))) for row in np.transpose(columns)]
        )

    a, b = np.split(stats.qmc.Sobol(6, seed=0).random(64).T, 2)
    mixed = [forces_kn(np.where(np.arange(3)[:, None] == at, b, a))[None] for at in range(3)]
    scheme = {"f_A": forces_kn(a)[None], "f_B": forces_kn(b)[None], "f_AB": np.array(mixed)}
    wanted = stats.sobol_indices(func=scheme, n=64).first_order
    assert list(result.results[0].shares.values()) == pytest.approx(wanted, abs=0.1)  # 64 points tell no more


@pytest.mark.slow
def test_files_are_written_and_users_text_stays_text(cli, tmp_path):
    own = tmp_path / "own.toml"
    own.write_text('[scatter]\ndistribution = "lognormal"\nmedian = 1\nsd_ln = 0.2\nsource = "<b>Lab</b>"\n')
    rod = ("--product", "example", "--diameter", 8, "--hef", 80, "--vary", "scatter", "--load", 1)
    files = ("--plot", tmp_path / "a.png", "--tornado", tmp_path / "b.svg", "--report", tmp_path / "c.html")
    done = cli("uncertainty", *rod, "--distributions", own, *files)
    assert "Source: <b>Lab</b> (own.toml)" in done.out and all(path.stat().st_size for path in files[1::2])
    assert "&lt;b&gt;Lab" in files[-1].read_text("utf-8")
