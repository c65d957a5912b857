"""Tables that could be misread without a word, and real DataFrames. Expected values are those typed in."""

import hashlib
import json
import math
from pathlib import Path

import pandas as pd
import pytest
import xlsxwriter

import bondfire
from bondfire.errors import InputError
from bondfire.inputs.tables.furnace import read_furnace
from bondfire.inputs.tables.profiles import read_profiles
from bondfire.inputs.tables.properties import read_material
from bondfire.inputs.tables.pullout import read_tests

STORED = Path(__file__).parents[2] / "stored" / "format-1"
MINUTES, GAS_C = [0, 5, 30], [20, 580, 840]
POINTS = tuple(zip(MINUTES, GAS_C, strict=True))
ELAPSED = pd.to_timedelta(MINUTES, unit="min")
LOG = "Time [min],Temp [°C],Left [°C]\n0,20,20\n5,40,580\n30,100,840\n"


def codes(notes):
    return {note.code for note in notes}


@pytest.fixture
def case(tmp_path):
    """A stored case, whose last table is [thermal], with a logger's file for its fire."""
    (tmp_path / "mortar.toml").write_bytes((STORED / "mortar.toml").read_bytes())
    (tmp_path / "log.csv").write_text(LOG, "utf-8")
    text = (STORED / "case.toml").read_text("utf-8").replace("[30, 60]", "[30]")
    (tmp_path / "case.toml").write_text(text + '\nfire = "log.csv"\n', "utf-8")
    return tmp_path / "case.toml"


@pytest.mark.parametrize(("second_c", "warns"), [(21, True), (500, False)])
def test_a_logger_that_ran_before_the_ignition(second_c, warns):
    fire = read_furnace({"minutes": [0, 10, 15, 40], "temperature_c": [20, second_c, 580, 840]})
    assert ("late-fire" in codes(fire.notes)) == warns


@pytest.mark.parametrize("heading", ["Specimen (°C)", "Soll [°C]", "Éprouvette (°C)", "ΔT (°C)"])
def test_the_only_column_in_celsius_may_not_be_the_gas(heading):
    log = {"minutes": MINUTES, heading: GAS_C}
    assert "unlike-column" in codes(read_furnace(log).notes)
    assert "unlike-column" not in codes(read_furnace(log, heading).notes)
    assert "unlike-column" not in codes(read_furnace({"minutes": MINUTES, "PT1 (°C)": GAS_C}).notes)


def test_an_oven_is_not_the_bond():
    fit = bondfire.fit({"Oven (°C)": [50, 100, 150, 200], "bond_strength_mpa": [10, 6, 3, 2]})
    assert "unlike-column" in codes(fit.warnings) & codes(fit.sheet_notes)


def test_summer_time_adds_no_hour():
    times = ["2025-03-30T01:50:00+01:00", "2025-03-30T01:55:00+01:00", "2025-03-30T03:20:00+02:00"]
    assert read_furnace({"Time": times, "temperature_c": GAS_C}).points == POINTS


def test_advice_for_a_short_time_without_a_unit_names_seconds_too():
    with pytest.raises(InputError, match=r"\[s\] or \[min\]"):
        read_furnace({"Time": [0, 300, 1200], "temperature_c": GAS_C})


@pytest.mark.parametrize(
    ("remark", "is_left_out", "is_doubted"),
    [
        *((text, True, False) for text in ("Fehlversuch", "nicht berücksichtigt", "non valable", "VOID")),
        *((text, False, True) for text in ("Ausreißer", "omit?", "void in the mortar")),
        *((text, False, False) for text in ("non exclu", "pull-out")),
    ],
)
def test_remarks_that_disown_or_question_a_test(remark, is_left_out, is_doubted):
    (test,), _ = read_tests({"temperature_c": [50], "bond_strength_mpa": [9], "Note": [remark]})
    assert (bool(test.mark), bool(test.doubts)) == (is_left_out, is_doubted)


def test_a_row_that_is_struck_out(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "tests.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["temperature_c", "bond_strength_mpa"])
        sheet.write_row(1, 0, [50, 9], book.add_format({"bold": True}))
        sheet.write_row(2, 0, [300, 1], book.add_format({"font_strikeout": True}))
    assert [test.mark for test in read_tests(tmp_path / "tests.xlsx")[0]] == ["", "its row is struck out"]


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"temperature_c": GAS_C}, index=ELAPSED),
        pd.DataFrame({"temperature_c": GAS_C}, index=pd.Timestamp("2025-01-01 23:50") + ELAPSED),
        pd.DataFrame({"Time [s]": ELAPSED, "temperature_c": GAS_C}),
        pd.DataFrame({"minutes": MINUTES, "temperature_c": GAS_C}).set_index("minutes"),
        pd.DataFrame({"minutes": MINUTES, "temperature_c": GAS_C}).set_index("minutes", drop=False),
        pd.DataFrame({("minutes", "Unnamed: 0_level_1"): MINUTES, ("Furnace", "°C"): GAS_C}),
    ],
)
def test_a_fire_from_a_data_frame(frame):
    assert read_furnace(frame).points == POINTS


def test_the_other_tables_from_data_frames():
    depths = pd.Index([0, 110], name="depth_mm")
    plain = {"depth_mm": [0, 110], "R30": [700, 60]}
    assert read_profiles(pd.DataFrame({ELAPSED[2]: [700, 60]}, index=depths))[0] == read_profiles(plain)[0]
    columns = {"conductivity_w_mk": [1.5], "specific_heat_j_kgk": [900], "density_kg_m3": [2400]}
    material = read_material(pd.DataFrame(columns, index=pd.Index([20], name="temperature_c")))
    assert material.rows == ((20, 1.5, 900, 2400),)
    sheet = {"temperature_c": [50, 90, 130], "bond_strength_mpa": [9, 6, 3], "valid": [1, 0, math.nan]}
    tests, _ = read_tests(pd.DataFrame(sheet))
    assert [(bool(one.mark), bool(one.doubts)) for one in tests] == [(0, 0), (1, 0), (0, 1)]


def test_loads_from_a_data_frame():
    def passes(newtons):
        frame = pd.DataFrame(
            {("situation", ""): ["ambient"], ("N", "[N]"): [newtons]}, index=pd.Index(["A"], name="name")
        )
        return bondfire.check(STORED / "case.toml", loads=frame, minutes=0).passes

    assert passes(3e3) and not passes(3e5)
    with pytest.raises(InputError, match="is empty"):
        passes(math.nan)


def test_a_case_is_told_its_key_and_then_names_the_column(case, cli):
    done = cli("check", case)
    assert done.status == 2 and 'under [thermal] in a case file, add fire_column = "NAME"' in done.err
    case.write_text(case.read_text("utf-8") + 'fire_column = "Left"\n', "utf-8")
    assert "temperature_c from 'Left [°C]'" in " ".join(cli("check", case).out.split())


@pytest.mark.slow
def test_converge_keeps_the_doubt_of_a_curve_in_kelvin():
    fire = {"law": "exponential", "a": 1.8, "b": 0.015, "theta_max_c": 410}
    product = {"name": "K", "bond": {"tau_rk_cr_mpa": 8}, "fire": fire}
    result = bondfire.converge(product=product, diameter_mm=12, hef_mm=110, minutes=30)
    assert "kelvin-curve" in codes(result.warnings)


@pytest.mark.slow
def test_a_first_manifest_with_tables_that_are_now_read_more_strictly(tmp_path, cli):
    manifest = json.loads((STORED / "manifest.json").read_text("utf-8"))
    sheet = "Test,temperature_c,bond_strength_mpa,Valid\n1,50,9,yes\n2,90,6,yes\n3,130,3,yes\n4,170,2,yes\n"
    for role, text in {"fire": LOG, "tests": sheet + "5,300,1,no\nMean,148,4.2,\n"}.items():
        file = {"name": f"{role}.csv", "encoding": "utf-8", "content": text}
        manifest["inputs"]["files"][role] = file | {"sha256": hashlib.sha256(text.encode()).hexdigest()}
    manifest["inputs"]["arguments"] |= {"options": {}, "exclude": ["Mean"]}
    (tmp_path / "manifest.json").write_text(json.dumps(manifest))
    done = cli("reproduce", tmp_path)
    said = " ".join(done.out.split())
    assert done.status == 1, done.err
    assert "Test 5 is left out" in said and "its fit differs for that reason" in said
    assert "the fire (fire.csv) has 100 °C" in said  # the column of that time, with today's warning
