"""Logs with known answers: the model's own temperatures plus an offset, and a closed form."""

import json
import math
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bondfire
from bondfire.assessment.measurements.channels import health_of
from bondfire.inputs.parts.sensors import parse_sensors
from bondfire.inputs.tables.furnace import read_furnace

EXAMPLES = Path(__file__).parents[4] / "examples"
ROD = {"diameter_mm": 12, "hef_mm": 110}
MINUTES = np.arange(0.0, 61)
GAS_C = 20 + 345 * np.log10(8 * MINUTES + 1)


@cache
def rod_c(depth_mm):
    profiles = bondfire.profile(**ROD, minutes=MINUTES.tolist()).profiles
    return np.array([np.interp(depth_mm, one.depth_mm, one.temperature_c) for one in profiles])


def noise(sd_k):
    return np.random.default_rng(1).normal(0, sd_k, len(MINUTES))


def compare(channels, sensor, **more):
    return bondfire.compare({"minutes": MINUTES, **channels}, sensor=sensor, **ROD, **more)


def test_an_offset_and_noise_come_back():
    result = compare({"A": rod_c(20) + 12 + noise(1), "B": rod_c(90) - 4}, ["A=20", "B=90"])
    a, b = result.sensors
    assert a.mean_error_k == pytest.approx(-12 - noise(1).mean())
    assert a.rms_error_k == pytest.approx(math.sqrt(np.mean((12 + noise(1)) ** 2)))
    assert (b.mean_error_k, b.rms_error_k, b.worst_error_k) == pytest.approx((4, 4, 4))
    assert (a.side, b.side, result.side, a.flags, result.warnings) == ("cold", "hot", "cold", (), ())
    assert result.mean_error_k == pytest.approx((a.mean_error_k + 4) / 2)
    assert "mean_error_k" in result._repr_html_()


def test_late_readings_are_not_shifted():
    log = {"Time [s]": 60 * MINUTES[20:], "A": rod_c(20)[20:]}
    (found,) = bondfire.compare(log, sensor={"A": 20}, **ROD).sensors
    assert found.minutes[0] == 20
    assert found.rms_error_k < 1  # the solver's stated accuracy; a shift would give over 100 K


def test_unreadable_first_rows_are_told():
    result = compare({"A": ["OPEN"] * 5 + rod_c(20)[5:].tolist()}, "A=20")
    assert [note.values["minutes"] for note in result.notes if note.code == "late-start"] == [5]


def test_a_uniform_offset_is_worth_what_a_margin_costs():
    (worth,) = compare({"A": rod_c(60) + 10}, "A=60", product="example", minutes=30).resistances
    times = MINUTES.tolist()
    plain, hotter = (
        bondfire.resistance(product="example", **ROD, minutes=times, margin_k=k) for k in (0, 10)
    )
    expected = plain.results[30].n0_rk_p_fi_kn, hotter.results[30].n0_rk_p_fi_kn
    assert (worth.model_kn, worth.measured_kn) == pytest.approx(expected, abs=0.005)
    assert worth.difference_kn > 0.5


def test_a_slab_follows_the_error_function():
    """Carslaw and Jaeger's half-space with convection, under gas 1 K warmer, so that radiation is linear."""
    h, conductivity, diffusivity = 25 + 4 * 0.7 * 5.67e-8 * 293.9**3, 1.5, 1.5 / 2.4e6

    def exact_c(minutes):
        root = math.sqrt(diffusivity * 60 * minutes)
        u, b = 0.02 / (2 * root), h * root / conductivity
        return 20 + math.erfc(u) - math.exp(2 * u * b + b * b) * math.erfc(u + b)

    table = {"temperature_c": [20, 1200], "conductivity_w_mk": [1.5] * 2, "specific_heat_j_kgk": [1000] * 2}
    log = {"minutes": [0, 20, 40, 60], "gas": [21] * 4, "A": [20, *map(exact_c, (20, 40, 60))]}
    result = bondfire.compare(
        log,
        sensor="A=20",
        fire_column="gas",
        thickness_mm=400,
        concrete_table=table | {"density_kg_m3": [2400] * 2},
    )
    assert result.rms_error_k < 0.02 * (exact_c(60) - 20)


def test_concrete_far_from_the_rod_is_a_slab_and_cools():
    gas_c = np.interp(MINUTES, [0, 5, 20, 30, 60], [20, 700, 700, 20, 20])
    log = {"minutes": MINUTES, "gas": gas_c, "A": 20 + 3 * MINUTES, "B": 20 + 3 * MINUTES}
    shared = {"fire_column": "gas", "thickness_mm": 275}
    (slab,) = bondfire.compare(log, sensor="A=15", **shared).sensors
    far, rod = bondfire.compare(log, sensor=["A=15@160", "B=15"], **ROD, **shared).sensors
    assert far.computed_c == pytest.approx(slab.computed_c, abs=2)
    assert all(one.computed_c[-1] < max(one.computed_c) - 100 for one in (far, rod))


@pytest.mark.parametrize(
    ("spoil", "flag", "readings"),
    [
        (lambda c: 0 * c, "dead", 0),
        (lambda c: 21 + noise(0.3), "dead", 0),
        (lambda c: ["OPEN"] * len(c), "dead", 0),
        (lambda c: np.where(MINUTES < 40, c, 9999), "gaps", 40),
        (lambda c: np.where(MINUTES < 40, c, 20 + noise(0.3)), "failed", 40),
        (lambda c: np.minimum(c, c[39]), "failed", 40),
        (lambda c: c + 200 * (MINUTES == 30), "spikes", 60),
        (lambda c: c + noise(12), "noisy", 61),
    ],
)
def test_a_faulty_sensor_is_flagged_and_spoils_no_figure(spoil, flag, readings):
    result = compare({"A": spoil(rod_c(20)), "B": rod_c(90)}, ["A=20", "B=90"], product="example")
    assert (result.sensors[0].flags, result.sensors[0].readings) == ((flag,), readings)
    assert [note.code for note in result.warnings] == [flag]
    assert result.rms_error_k == pytest.approx(0, abs=1e-6)
    assert [one.difference_kn for one in result.resistances] == pytest.approx([0, 0], abs=1e-6)
    json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.parametrize(
    "bad_c",
    [0 * GAS_C, 20 + noise(0.2), np.where(MINUTES < 30, GAS_C, -999), np.where(MINUTES < 30, GAS_C, 25)],
)
def test_a_broken_furnace_channel_does_not_cool_the_fire(bad_c):
    channels = {"F1": GAS_C, "F2": bad_c, "A": rod_c(90)}
    result = compare(channels, "A=90", fire_column="F1,F2")
    assert [c for _, c in result.gas] == pytest.approx(GAS_C)
    assert "furnace-channel" in [note.code for note in result.warnings]


@pytest.mark.parametrize("names", ["F1", "F1,F2", "F1,F3"])
def test_a_furnace_whose_last_channel_drops_dead_is_refused(names):
    ends_min = {"F1": 40, "F2": 40, "F3": 30}
    channels = {name: np.where(end > MINUTES, GAS_C, 22) for name, end in ends_min.items()}
    with pytest.raises(bondfire.InputError, match="falls to 22 °C at 40 min"):
        compare(channels | {"A": 20 + MINUTES}, "A=90", fire_column=names)


@pytest.mark.parametrize(
    ("minutes", "gas_c", "warns"),
    [
        ([0, 30, 31, 60], [20, 840, 21, 21], True),
        ([0, 30, 30.2, 30.4, 30.6], [20, 840, 400, 150, 30], True),  # a logger that smooths
        ([0, 30, 60], [20, 840, 20], False),
        ([0, 0.1, 30], [-10, -10, 840], False),
    ],
)
def test_any_record_that_drops_to_room_temperature_warns(minutes, gas_c, warns):
    fire = read_furnace({"minutes": minutes, "temperature_c": gas_c})
    assert ("fire-drops" in [note.code for note in fire.notes]) == warns


@pytest.mark.parametrize(("times", "name", "of_times"), [("minutes", "B", False), ("n", "A", True)])
def test_a_missing_column_gets_advice_that_fits_it(times, name, of_times):
    with pytest.raises(bondfire.InputError, match="by its heading") as refusal:
        bondfire.compare({times: MINUTES, "A": GAS_C}, sensor={name: 10}, **ROD)
    assert ('--fire-column "minutes=NAME"' in str(refusal.value)) == of_times
    assert "KEY" not in str(refusal.value)


def test_a_case_places_its_sensors(tmp_path):
    case = tmp_path / "case.toml"
    case.write_text(
        '[fastener]\ndiameter_mm = 12\nhef_mm = 110\n[member]\n[[sensor]]\nname = "A"\ndepth_mm = 20\n'
    )
    result = bondfire.compare({"minutes": MINUTES, "A": rod_c(20) + 3}, case)
    assert result.mean_error_k == pytest.approx(-3)


@pytest.mark.parametrize(
    ("sensor", "more", "words"),
    [
        (None, {}, "at least one sensor"),
        ("TC1", {}, "NAME=DEPTH"),
        ("TC9=10", {}, "has no column 'TC9'"),
        ("TC1=111", {}, "at most h_ef = 110"),
        ("TC1=-1", {}, "depth_mm"),
        ("TC1=10#2", {}, "fastener = 2"),
        ("TC1=10@900", {}, "outside the model"),
        ("TC1=10@20", {"model": "3d"}, "its x and y"),
        (["TC1=10", "TC1=20"], {}, "chosen twice"),
        ("TC1=10", {"minutes": 30}, "give --product"),
        ("TC1=10", {"margin_k": 3}, "without a product"),
    ],
)
def test_refusals(sensor, more, words):
    with pytest.raises(bondfire.InputError, match=words):
        bondfire.compare(EXAMPLES / "furnace-test.csv", sensor=sensor, **ROD, **more)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.text("TC1 =@#;.,-e0", max_size=12))
def test_any_text_is_a_sensor_or_a_refusal(text):
    try:
        (sensor,) = parse_sensors(text)
    except bondfire.InputError:
        return
    assert sensor.depth_mm >= 0
    assert sensor.name in text


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.floats(0.5, 1.5), st.floats(-15, 100))
def test_no_reading_is_dropped_for_differing_from_the_model(scale, offset_k):
    model_c = 20 + 600 * (1 - np.exp(-MINUTES / 30))
    health = health_of("A", MINUTES, scale * model_c + offset_k, model_c)
    assert health.used.all()
    assert not health.flags
