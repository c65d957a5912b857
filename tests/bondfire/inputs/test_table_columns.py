"""Choosing columns, clocks, workbooks' markup and Python's data. Expected values are those typed in."""

import datetime
import json
import math
import zipfile

import numpy as np
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

import bondfire
from bondfire.errors import InputError
from bondfire.inputs.plan import plan_study
from bondfire.inputs.tables.furnace import read_furnace
from bondfire.inputs.tables.profiles import FileProfile, read_profiles
from bondfire.inputs.tables.properties import read_material
from bondfire.inputs.tables.pullout import read_tests
from bondfire.inputs.tables.sources import source_of

POINTS = ((0, 20), (5.5, 580), (40, 880))
LOG = "Time [s],Temp [°C],Left [°C],Right [°C]\n0,20,19,21\n330,40,570,590\n2400,200,870,890\n"
ROD = {"product": "example", "diameter_mm": 12, "hef_mm": 110, "minutes": 30}
PROFILES = (
    FileProfile(30, None, None, (0, 110), (700, 60)),
    FileProfile(60, None, None, (0, 110), (900, 120)),
)
# On f_b = 20·exp(−0.01·θ).
TESTS = [[number, theta, 20 * math.exp(-0.01 * theta)] for number, theta in enumerate((30, 80, 130, 180), 1)]


@pytest.fixture(scope="module")
def save(tmp_path_factory):
    path = tmp_path_factory.mktemp("columns") / "table.csv"

    def write(content):
        rows = content if isinstance(content, str) else "\n".join(",".join(map(str, row)) for row in content)
        path.write_text(rows, encoding="utf-8")
        return path

    return write


def workbook(path, rows, change=lambda book, sheet: None):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Data")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        change(book, sheet)
    return path


def test_a_plain_name_does_not_beat_other_temperatures_but_the_key_does(save):
    with pytest.raises(InputError, match=r"'Temp \[°C\]', 'Left \[°C\]' and 'Right \[°C\]'.*--fire-column"):
        read_furnace(save(LOG))
    assert read_furnace(save(LOG.replace("Left [°C]", "temperature_c"))).points[1] == (5.5, 570)


@pytest.mark.parametrize(
    "choice", ["Left,Right", "left [°C]; RIGHT (°C)", ["#3", "#4"], {"temperature_c": ["Left", "Right"]}]
)
def test_chosen_columns_are_averaged_and_named(save, choice):
    fire = read_furnace(save(LOG), choice)
    assert fire.points == POINTS
    assert "the mean of 'Left [°C]' and 'Right [°C]'" in fire.notes[0]


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ("Middle", "no column 'Middle'.*'Left"),
        ("Left,Left", "twice"),
        ("Time", "temperature|minutes"),
        ("tme=Time", "KEY"),
        ("Left [K]", "keep one unit"),
        (5, "names of columns"),
    ],
)
def test_bad_choices(save, choice, message):
    with pytest.raises(InputError, match=message):
        read_furnace(save(LOG), choice)


def test_a_dead_or_empty_channel_is_warned_of(save):
    assert "channels-differ" in [note.code for note in read_furnace(save(LOG), "Temp,Left").notes]
    fire = read_furnace(save(LOG.replace("570", "")), "Left,Right")
    assert (fire.points[1], fire.notes[1].code) == ((5.5, 590), "table-gap")


@pytest.mark.parametrize(
    ("content", "choice"),
    [
        ('s,C,kW\nTime,"probe",HRR\n0.0E+000,2.0E+001,0\n3.3E+002,5.8E+002,1\n2.4E+003,8.8E+002,1\n', None),
        ("s,K,K\nTime,a,b\n0,1,293.15\n330,1,853.15\n2400,1,1153.15\n", "b"),
        ("Step,Probe\ns,°C\n0,20\n330,580\n2400,880\n", None),
        ("Time (mm:ss),T\n00:00,20\n05:30,580\n40:00,880\n", None),
        ("Time,T\n00:00,20\n05:30,580\n40:00,880\n", None),
        ("Time,T\n0,20\n330,580\n2400,880\n", None),
        ("Time,T\n11:50:00 PM,20\n11:55:30 PM,580\n12:30:00 AM,880\n", None),
        ("Stamp;T\n31.12.2025 23:50:00;20\n31.12.2025 23:55:30;580\n01.01.2026 00:30:00;880\n", None),
        ("Time,Run [min],T\n09:00:00,0,20\n09:05:30,5.5,580\n09:40:00,40,880\n", None),
        ("a,b\n0,20\n330,580\n2400,880\n", "minutes=a [s],b"),
        ("Time [s];Gas [°C];\n;A;B\n0;19;21\n330;570;590\n2400;870;890\n", "A,B"),
    ],
)
def test_loggers_files(save, content, choice):
    assert read_furnace(save(content), choice).points == POINTS


@given(st.integers(3600, 86_399), st.lists(st.integers(1, 1800), min_size=1, max_size=6))
def test_clock_times_count_from_the_first_row(save, start_s, steps_s):
    elapsed_s = [0, *np.cumsum(steps_s).tolist()]
    midnight = datetime.datetime(2025, 1, 1)
    rows = [[(midnight + datetime.timedelta(seconds=start_s + s)).time(), 20 + s / 10] for s in elapsed_s]
    fire = read_furnace(save([["Time", "T"], *rows]))
    assert [60 * minutes for minutes, _ in fire.points] == pytest.approx(elapsed_s)
    assert "counted from the first row" in fire.notes[1]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Elapsed time,T\n1:00:00,20\n1:30:00,800\n", "never shifted"),
        ("Time,T\n0:00:10,20\n0:30:00,800\n", "never shifted"),
        ("Time,T\n1:00:00,940\n1:30:00,1000\n", "began earlier"),
        ("Time,T\n0:00:00,20\n9:00:00,20\n9:05:00,570\n9:30:00,840\n", "delete the row before"),
        ("Time,T\n2025-01-01 09:00:00,20\n2025-01-02 09:30:00,840\n", "does not follow"),
        ("minutes,T\n0,0\n30,0\n", "never calculated"),
        ("minutes,T\n0,20\n#N/A,#N/A\n30,840\n", "spreadsheet's error"),
        ("minutes,T\n0,20\n30,840\n#REF!,#REF!\n", "spreadsheet's error"),
        pytest.param("minutes,T\n" + f"0,20{',' * 998}\n" * 5001, "5000000 cells", id="cells"),
    ],
)
def test_doubtful_logs_are_refused(save, content, message):
    with pytest.raises(InputError, match=message):
        read_furnace(save(content))


@pytest.mark.parametrize(
    "content",
    [
        "x [mm],NT11 30 min,NT11 1 h\n0,700,900\n110,60,120\n",
        "% Model: a\n% x    T (K) @ t=1800    T (K) @ t=3600\n0  973.15  1173.15\n110  333.15  393.15\n",
        "Time [s],0 cm,11 cm\n1800,700,60\n3600,900,120\n",
        "t = 30 min\nx,T\n0,700\n110,60\nt = 3600 s\n0,900\n110,120\n",
        "time,x,T\n0:30:00,0,700\n0:30:00,110,60\n1:00:00,0,900\n1:00:00,110,120\n",
    ],
)
def test_other_programs_profiles(save, content):
    assert read_profiles(save(content)) == PROFILES


def test_a_row_without_its_depth_is_no_second_header_row(save):
    with pytest.raises(InputError, match="row 2: 'depth_mm' is empty"):
        read_profiles(save("depth_mm,R30,R60\n,700,900\n50,200,300\n110,60,120\n"))


def test_kelvin_is_refused_until_the_user_states_the_unit(save):
    path = save("x,R30,R60\n0,973.15,1173.15\n110,333.15,393.15\n")
    with pytest.raises(InputError, match=r'kelvin.*--profiles-column "30 min=#2 \[K\]"'):
        read_profiles(path)
    assert read_profiles(source_of(path, "profiles", "30 min=#2 [K]")) == PROFILES
    path = save([["no", "T [°C]", "fb"], *([n, theta + 273.15, mpa] for n, theta, mpa in TESTS)])
    for choice in (None, "T [°C]", "T (°C)"):  # naming a column vouches for nothing
        with pytest.raises(InputError, match="kelvin"):
            bondfire.fit(path, tests_column=choice)
    assert bondfire.fit(path, tests_column="#2 [K]").a == pytest.approx(20)
    assert bondfire.fit(path, tests_column="#2 [°C]").theta_max_c == pytest.approx(453.15)


def test_a_curve_in_kelvin():
    product = {
        "name": "A",
        "bond": {"tau_rk_cr_mpa": 8},
        "fire": {"law": "table", "points": [[295, 1], [450, 0.1]]},
    }
    with pytest.raises(InputError, match="kelvin"):
        bondfire.resistance(**ROD | {"product": product}, table_a1=True)
    product["fire"] = {"law": "exponential", "a": 2, "b": 0.02, "theta_max_c": 400}
    assert "127 °C" in " ".join(bondfire.resistance(**ROD | {"product": product}, table_a1=True).warnings)


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [("Valid?", "yes", "no"), ("Excluded", "", "x"), ("Remark", "not rejected", "Invalid: TC lost")],
)
def test_an_invalid_test_is_left_out_unless_included(save, heading, good, bad):
    path = save(
        [
            ["no", "T", "fb", heading],
            *([*row, good] for row in TESTS),
            [5, 250, 9, bad],
            ["95 % quantile", 170, 14, ""],
        ]
    )
    result = bondfire.fit(path)
    assert (result.a, result.theta_max_c, result.excluded) == (pytest.approx(20), 180, (5,))
    assert [note.code for note in result.warnings[:2]] == ["row-left-out", "marked-test"]
    assert bondfire.fit(path, include=5).theta_max_c == 250


def test_a_summary_is_left_out_or_at_least_doubted(save):
    tests, notes = read_tests(save("no;T;fb;Note\n1;50;9;\n2;100;4;Mean\nMean ± SD;75;6;\n"))
    assert [test.doubts for test in tests] == [(), ("it may be a summary: 'Note' says 'Mean'",)]
    assert "row 4 left out" in notes[1]


def test_thousands_where_the_range_leaves_one_reading(save):
    tests, _ = read_tests(save("T;F [N];d;hef\n100;4,000;10;100\n50;25,500;10;100\n"))
    assert [test.bond_strength_mpa for test in tests] == pytest.approx([4 / math.pi, 25.5 / math.pi])
    with pytest.raises(InputError, match="decimal comma"):
        read_tests(save("T,d,hef,Load,Comment\n100,10,100,4,5\n"))


def test_hidden_merged_and_summing_cells(tmp_path):
    def change(book, sheet):
        sheet.merge_range("C2:C4", 10)
        sheet.set_row(3, None, None, {"hidden": True})
        sheet.write_formula("A5", "=AVERAGE(A2:A4)", None, 70)

    rows = [["T", "Load", "d", "hef"], [100, 4, None, 100], [50, 8, None, 100], [60, 9, None, 100]]
    tests, notes = read_tests(workbook(tmp_path / "a.xlsx", rows, change))
    assert [test.bond_strength_mpa * math.pi for test in tests] == pytest.approx([4, 8, 9])
    assert [test.mark for test in tests] == ["", "", "its row is hidden"]
    assert notes[1] == "a.xlsx, sheet 'Data', row 5 left out: its formula sums up the column."


@pytest.mark.parametrize(("stored", "message"), [(0, "never calculated"), ("#DIV/0!", "error"), (840, None)])
def test_formulas_count_only_with_a_result(tmp_path, stored, message):
    path = workbook(
        tmp_path / "a.xlsx",
        [["minutes", "T"], [0, 20], [30]],
        lambda _, sheet: sheet.write_formula("B3", "=B2*42", None, stored),
    )
    if message:
        with pytest.raises(InputError, match=f"row 3.*{message}"):
            read_furnace(path)
    else:
        assert read_furnace(path).points[1] == (30, 840)


def test_a_workbooks_short_time_is_as_doubtful_as_in_csv(tmp_path):
    def path(shown_as):
        def change(book, sheet):
            sheet.write_column("A2", [0, 5 / 24], book.add_format({"num_format": shown_as}))

        return workbook(tmp_path / "a.xlsx", [["minutes", "T"], [None, 20], [None, 580]], change)

    with pytest.raises(InputError, match="hours or minutes"):
        read_furnace(path("h:mm"))
    assert read_furnace(path("h:mm"), "minutes=#1 [mm:ss]").points[1] == (5, 580)
    assert read_furnace(path("h:mm:ss")).points[1] == (300, 580)


def test_the_markup_of_ods(tmp_path):
    def cell(value, more=""):
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        text = f"<text:p>{value}</text:p>"
        return f"<table:table-cell office:value-type={kind} {more}>{text}</table:table-cell>"

    def ods(last):
        rows = [
            ("", cell("T") + cell("fb")),
            ("", cell(50, 'table:number-rows-spanned="2"') + cell(9)),
            ('table:visibility="collapse"', "<table:covered-table-cell/>" + last),
        ]
        body = "".join(f"<table:table-row {more}>{cells}</table:table-row>" for more, cells in rows)
        spaces = " ".join(
            f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
        )
        with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
            archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            archive.writestr("META-INF/manifest.xml", "<manifest/>")
            archive.writestr(
                "content.xml",
                f"<office:document-content {spaces}><office:body><office:spreadsheet>"
                '<table:table table:name="A">'
                f"{body}</table:table></office:spreadsheet></office:body></office:document-content>",
            )
        return tmp_path / "a.ods"

    tests, _ = read_tests(ods(cell(8)))
    assert [(test.temperature_c, test.mark) for test in tests] == [(50, ""), (50, "its row is hidden")]
    with pytest.raises(InputError, match="spreadsheet's error"):
        read_tests(ods(cell("#REF!", 'table:formula="of:=#REF!"')))


@given(st.lists(st.floats(20, 1400), min_size=2, max_size=6))
def test_pythons_data_is_read_to_the_last_digit(temperatures):
    points = tuple((1.125 * step, theta) for step, theta in enumerate([20.0, *temperatures]))
    minutes, theta_c = np.array(points).T
    for data in (points, np.array(points), (minutes, theta_c), {"Time [min]": minutes, "T": list(theta_c)}):
        assert read_furnace(data).points == points


def test_frames_and_arrays_in_every_reader():
    pandas = pytest.importorskip("pandas")
    index = pandas.to_timedelta([0, 330, 2400], unit="s").rename("Time")
    assert read_furnace(pandas.DataFrame({"temperature_c": [20, 580, 880]}, index)).points == POINTS
    assert bondfire.fit(pandas.DataFrame(TESTS, columns=["no", "T", "fb"])).b == pytest.approx(0.01)
    assert read_profiles({"x": [0, 110], "R30": [700, 60], "R60": [900, 120]}) == PROFILES
    assert read_material([[20, 1.5, 900, 2300]]).rows == ((20, 1.5, 900, 2300),)
    for data, message in (
        ([[0, 20], [30, 840]], "do not tell"),
        ({"minutes": [0, 1], "T": [20]}, "one length"),
    ):
        with pytest.raises(InputError, match=message):
            read_furnace(data)


def test_a_study_tells_one_table_from_a_list_of_fires(save):
    def fires(fire, **more):
        return plan_study(product="example", diameter_mm=12, fire=fire, **more).varied["fire"]

    assert [fire.points for fire in fires(POINTS)] == [POINTS]
    assert len(fires([POINTS, np.array(POINTS) * [2, 1], "iso834"])) == 3
    assert fires(["iso834", save(LOG)], fire_column="Left,Right")[1].points == POINTS
    with pytest.raises(InputError, match="fire_column names columns"):
        fires("iso834", fire_column="Left")


def test_outline_shows_what_is_open(save):
    (sheet,) = bondfire.outline(save(LOG), "fire").sheets
    assert [(column.name, column.unit) for column in sheet.columns[:2]] == [("Time", "s"), ("Temp", "°C")]
    assert (sheet.guess, sheet.open) == ({"minutes": (1,)}, {"temperature_c": (2, 3, 4)})
    assert bondfire.outline(save(LOG), "fire", columns="Left").sheets[0].problem is None


def test_outline_of_a_logger_file_bears_a_dead_channel_and_shows_the_first_values(save):
    log = save("Time,Furnace,TC1\nmin,°C,°C\n0,20,19\n5,9999,21\n10,680,30\n15,740,45\n20,780,70\n")
    assert "9999" in bondfire.outline(log, "fire", columns="Furnace").sheets[0].problem
    assert "--fire-column" in bondfire.outline(log, "log").sheets[0].problem
    (sheet,) = bondfire.outline(log, "log", columns="Furnace").sheets
    assert (sheet.problem, sheet.guess) == (None, {"minutes": (1,), "temperature_c": (2,)})
    assert sheet.columns[2].first_values == ("19", "21", "30", "45")


def test_a_cold_fire_is_warned_of_with_both_temperatures(save):
    """At 30 min the column has 40 + 160·24.5/34.5 = 154 °C, and ISO 834 has 842 °C."""
    given = {**ROD, "fire": save(LOG), "fire_column": "Temp"}
    case = {
        "fastener": {"diameter_mm": 12, "hef_mm": 110},
        "member": {},
        "thermal": {"fire": str(save(LOG)), "fire_column": ["Left"]},
    }
    for result in (
        bondfire.resistance(**given),
        bondfire.table(**given, workers=1),
        bondfire.depth(**{key: given[key] for key in given if key != "hef_mm"}, load_kn=1, workers=1),
        bondfire.profile(case, minutes=30, fire_column="Temp"),
    ):
        assert "154 °C, far less than the 842 °C" in " ".join(result.warnings)
        assert "temperature_c from 'Temp [°C]'" in " ".join(result.notes)
    assert "far less" not in " ".join(bondfire.profile(case, minutes=30).warnings)


@pytest.mark.slow
def test_a_dossier_holds_its_tables_and_choices(tmp_path):
    rows = [["Time [s]", "A [°C]", "B [°C]"], [0, 20, 20], [330, 30, 580], [2400, 90, 880]]
    fire = f"{workbook(tmp_path / 'log.xlsx', rows)}#Data"
    tests = dict(zip(("no", "a", "fb"), zip(*TESTS, strict=True), strict=True))
    out = tmp_path / "out"
    bondfire.dossier(**ROD, fire=fire, fire_column="B", tests=tests, tests_column="a", out=out, workers=1)
    manifest, report = ((out / name).read_text(encoding="utf-8") for name in ("manifest.json", "report.html"))
    assert json.loads(manifest)["inputs"]["files"]["tests"]["content"].startswith("no,a,fb\n1,30,")
    assert "B [°C]" in report and str(tmp_path) not in manifest + report
    assert bondfire.reproduce(out).passes
