"""The table reader: each way of saving a table gives the clean file's values, or a refusal that says why."""

import datetime
from contextlib import suppress

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from bondfire.errors import InputError
from bondfire.inputs.tables.furnace import read_furnace
from bondfire.inputs.tables.profiles import FileProfile, read_profiles
from bondfire.inputs.tables.properties import read_material
from bondfire.inputs.tables.pullout import read_tests

CLEAN = "minutes,temperature_c\n0,20\n5.5,576.4\n120,1049\n"
POINTS = ((0, 20), (5.5, 576.4), (120, 1049))
GERMAN = "Zeit [min];Temperatur [°C]\n0;20\n5,5;576,4\n120;1049\n"


@pytest.fixture(scope="module")
def save(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "table.csv"

    def write(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


def workbook(path, **sheets):
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number + 2, 1, row)
    return path


@pytest.mark.parametrize(
    "content",
    [
        *(
            GERMAN.encode(code)
            for code in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
        ),
        GERMAN.replace("\n", "\r\n"),
        GERMAN.replace(";", "\t"),
        GERMAN.replace(";", "   "),
        "sep=;\n" + GERMAN + ";\nRecorded by the furnace logger\n",
        GERMAN + "Mean;548,5\n",
        GERMAN.replace("1049", "1.049,0"),
        GERMAN.replace("1049", "1\u00a0049"),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("5.5,576.4", '"5,5","576,4"'),
        'Furnace 2, "big" one\n\nnote,TIME,θ\n,min,(°C)\nlit,0,20\n\n,5.5,576.4\n# pause\n,120,1049\n',
        "t in s,T / K\n0,293.15\n330,849.55\n7200,1322.15\n",
        "Time [hh:mm:ss],TC1,Mean\n0:00:00,1,20\n0:05:30,1,576.4\n2:00:00,1,1049\n",
        GERMAN.replace("Temperatur", "Ofentemperatur Ist").replace("Zeit", "Branddauer"),
        GERMAN.replace("Temperatur", "Température du four").replace("Zeit [min]", "Temps (mn)"),
        "Time,Gas temperature\n0:00:00,20\n0:05:30,576.4\n2:00:00,1049\n",
        "Time,Temp (°F)\nR0,68\n5.5 min,576.4 °C\n2 h,1920.2\n",
    ],
)
def test_real_files_read_as_the_clean_one(save, content):
    assert read_furnace(save(content)).points == POINTS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "binary"),
        (b"PK\x03\x04 cut short", "damaged"),
        ("0,20\n5,500\n", "no header row"),
        ("minutes,pressure\n0,1\n", "needs a column temperature_c"),
        ("minutes,temperature_c\n", "no data"),
        (CLEAN.replace("576.4", ""), "row 3: 'temperature_c' is empty"),
        (CLEAN.replace("576.4", "nan"), "row 3: .* finite"),
        (CLEAN.replace("1049", "#REF!"), "row 4: .* finite"),
        (CLEAN.replace("576.4", "-300"), "from -20 to 1400"),
        (CLEAN.replace("576.4", "576,4"), "row 3: has 3 cells.*decimal comma"),
        ("minutes,temperature_c,note\n0,20,\n5,576,4,\n", "row 3: has 4 cells"),
        (CLEAN.replace("5.5", '"5.5'), "row 3: .*stray quote"),
        (CLEAN.replace("1049", '"1,049"'), "could be 1049 or 1.049"),
        (GERMAN.replace("1049", "1.049"), "could be 1049 or 1.049"),
        ("minutes;θ\n0;20\n1,250;500\n", "could be 1250 or 1.25"),
        (GERMAN.replace("[°C]", "[mV]"), "unit 'mV'"),
        (GERMAN.replace("\n0;20", "\ns;°C\n0;20"), "keep one unit"),
        (CLEAN.replace("minutes", "time"), "has no unit"),
        (CLEAN.replace("5.5", "05:30"), "hours or minutes"),
        ("minutes,θ,Temp\n0,20,21\n", "could each be temperature_c"),
        ("minutes,T\n0,293\n30,1115\n", "For kelvin"),
        (CLEAN.replace("1049", "1.049"), "row 4: the fire drops from 576.4 to 1.049"),
        (CLEAN.replace("1049", "0"), "failed thermocouple"),
        ("Time [hh:mm:ss],T\n0,20\n0.02,842\n", "has no unit"),
        ("minutes,Temperature,Oven\n0,20,20\n30,60,842\n", "could each be temperature_c"),
        (CLEAN.replace("\n0,", "\n1,"), "starts at 1 min"),
        (CLEAN.replace("120,", "5,"), "row 4: 5 min must be later"),
        pytest.param(CLEAN + "1,1\n" * 100_000, "100000 rows", id="rows"),
        pytest.param("x" * 20_000_001, "20 MB", id="size"),
    ],
)
def test_bad_tables_are_refused_with_their_place(save, content, message):
    with pytest.raises(InputError, match=rf"table\.csv.*{message}"):
        read_furnace(save(content))


def test_three_decimals_are_read_where_the_table_shows_its_mark(save):
    assert read_furnace(save("minutes;θ\n0;20,5\n1,250;500\n")).points[1] == (1.25, 500)


def test_a_missing_file_suggests_its_neighbour(save):
    with pytest.raises(InputError, match=r"Did you mean .*table\.csv"):
        read_furnace(save(CLEAN).with_name("tabel.csv"))


def test_a_workbook_is_searched_for_its_table(tmp_path):
    rows = [["Furnace"], [], ["t", "θ"], ["min", "°C"], [0, 20], ["5,5", 576.4], [120, 1049]]
    assert read_furnace(workbook(tmp_path / "a.xlsx", Cover=[["Lab"]], Empty=[], Data=rows)).points == POINTS
    two = workbook(tmp_path / "b.xlsx", First=rows[:-1], Second=rows)
    with pytest.raises(InputError, match="'First', 'Second' each hold"):
        read_furnace(two)
    assert read_furnace(f"{two}#second").points == POINTS
    rows[5][1] = datetime.date(2024, 5, 12)
    with pytest.raises(InputError, match=r"sheet 'Data', row 8: .* is a date"):
        read_furnace(workbook(tmp_path / "c.xlsx", Data=rows))


def test_a_far_stray_cell_is_refused_before_it_fills_the_memory(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "minutes")
        sheet.write("XFD90000", "x")
    with pytest.raises(InputError, match="16384 columns"):
        read_furnace(tmp_path / "a.xlsx")


@pytest.mark.parametrize(
    "content",
    [
        "minutes,depth_mm,temperature_c\n30,0,700\n30,110,60\n60,0,900\n60,110,120\n",
        "Rating;x [m];θ (°C)\nR30;0,11;60\nR30;0;700\nR60;0;900\nR60;0,11;120\n",
        "Depth,R30,R60\n0,700,900\n110,60,120\n",
        "x in cm,θ 30 min [°C],θ 60 min [°C]\n0,700,900\n11,60,120\n",
        "depth_mm,30,60\n0,700,900\n110,60,120\n",
        "x,1800 s,1 h\n0,700,900\n110,60,120\n",
        "Embedment depth [mm],T(t=30 min),T(t=60 min)\n0,700,900\n110,60,120\n",
        "Tiefe [mm];Temperatur [°C];\n;30 min;60 min\n0;700;900\n110;60;120\n",
        "Depth [mm];Temperature;\n;30;60\n0;700;900\n110;60;120\n",
        ";Temperature [K];\nDepth;30;60\n0;973,15;1173,15\n110;333,15;393,15\n",
        "[cm];[°C];[°C]\nx;R30;R60\n0;700;900\n11;60;120\n",
        "d [cm];1,2\nx;R30;R60\n0;700;900\n110;60;120\n",
    ],
)
def test_long_and_wide_profiles(save, content):
    expected = (
        FileProfile(30, None, None, (0, 110), (700, 60)),
        FileProfile(60, None, None, (0, 110), (900, 120)),
    )
    assert read_profiles(save(content)) == expected


def test_profiles_by_size_and_without_a_time(save):
    profiles = read_profiles(save("Ø,h_ef,x,T\nM8,80,0,700\nM8,80,80,90\nØ12,80,0,750\nØ12,80,80,99\n"))
    assert [(p.minutes, p.diameter_mm, p.hef_mm) for p in profiles] == [(None, 8, 80), (None, 12, 80)]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x,T\n0,700\n0.11,60\n", "metres"),
        ("x,T\n0,700\n110,60\n0,900\n", "row 4: depth 0 mm has a second"),
        ("x,T\n110,60\n", "one point"),
        ("x,T1,T2\n0,700,900\n110,60,120\n", "needs a column"),
        (";Time [s];\nx;60;120\n0;100;200\n110;20;20\n", "has the unit 's'"),
        ("z,T\n0,700\n-110,60\n", "from the heated face inwards"),
        ("x,T,R60\n0,700,900\n110,60,120\n", "not both"),
        ("fastener,x,T\n0,0,700\n1,110,60\n", "several fasteners"),
    ],
)
def test_bad_profiles(save, content, message):
    with pytest.raises(InputError, match=message):
        read_profiles(save(content))


def test_property_tables_convert_their_units_and_catch_unstated_ones(save):
    text = "θ;λ [W/(m·K)];c_p [kJ/(kg·K)];ρ [g/cm³]\n200;1,5;1;2,35\n20;1,95;0,9;2,4\n"
    assert read_material(save(text)).rows == ((20, 1.95, 900, 2400), (200, 1.5, 1000, 2350))
    with pytest.raises(InputError, match=r"'c_p' = '1' must be from 50"):
        read_material(save(text.replace(" [kJ/(kg·K)]", "")))


@pytest.mark.parametrize(
    "header",
    [
        "Temperatur [°C];Wärmeleitfähigkeit λ [W/(m·K)];spez. Wärmekapazität cp [J/(kg·K)];Rohdichte ρ",
        "Température (°C);Conductivité (W/m.K);Capacité thermique massique (J/kg.K);Masse volumique (kg/m3)",
        "θ;λc;cp(θ);ρ(θ)\n°C;W/mK;J/kgK;kg/m3",
    ],
)
def test_property_tables_as_the_standards_head_them(save, header):
    """No solid conducts 1951 W/mK, so the comma is decimal."""
    text = f"{header}\n20;1,951;900;2400\n200;1,553;1000;2352\n"
    assert read_material(save(text)).rows == ((20, 1.951, 900, 2400), (200, 1.553, 1000, 2352))
    with pytest.raises(InputError, match="kelvin"):
        read_material(save(text.replace("\n20;", "\n293;").replace("\n200;", "\n473;")))


@pytest.mark.parametrize(
    "header",
    [
        "N°;Diamètre (mm);Longueur d'ancrage (mm);Charge (kN);Température (°C)",
        "N° essai;Ø tige [mm];Longueur de scellement;Effort appliqué [kN];Température à la rupture [°C]",
        "Versuch Nr.;Nenndurchmesser d;Verankerungstiefe hef [mm];Prüflast [kN];Temperatur bei Versagen",
        "Lfd. Nr.;Größe;h_ef;Bruchlast N_u [kN];Mörteltemperatur [°C]",
        "Prova;Diametro [mm];Profondità di ancoraggio [mm];Carico [kN];Temperatura [°C]",
        "Sample;Rebar diameter;Bonded length;Tension load [kN] (1);Tfail [oC]",
        "Test;Diameter;Embedment;Load;Failure\nno.;of rod;depth;applied;temperature\n;mm;mm;kN;°C",
        "Test;Diameter;Embedment;Load;Temperature\n;d;hef;N;θ\n;[mm];[mm];[kN];[°C]",
        "Test;Diameter;Embedment;Load;Failure\n;[mm];[mm];[kN];temperature",
        ";Geometry;;Results;\nTest;d [mm];hef [mm];Load [kN];θ (°C)",
    ],
)
def test_laboratory_sheets(save, header):
    """30.1 kN and 10 kN over π·12·120 mm² are 6.654 and 2.210 MPa."""
    body = "5;12;120;30,1;61\nSeries B;;;;\n7;12;120;10;136\nMoyenne;12;120;20;98\nÉcart-type;12;120;14;53\n"
    tests, notes = read_tests(save(f"{header}\n{body}"))
    found = [(test.test_no, test.temperature_c, round(test.bond_strength_mpa, 3)) for test in tests]
    assert (found, len(notes)) == ([("5", 61, 6.654), ("7", 136, 2.210)], 4)


def test_a_column_of_test_numbers_is_never_the_load(save):
    text = "N°;d;hef;fb;θ\n1;12;120;6,7;61\n"
    assert read_tests(save(text))[0][0].bond_strength_mpa == 6.7
    with pytest.raises(InputError, match="'N' = '1' has no unit"):
        read_tests(save(text.replace("N°", "N")))


def test_thermocouples_under_one_merged_heading(tmp_path):
    rows = [["fb", "Temperature [K]", None, None], [None, 1, 2, 3], [6.7, 323.15, 353.15, 400]]
    (test,), notes = read_tests(workbook(tmp_path / "a.xlsx", Cover=[["Lab"]], Data=rows))
    assert test.temperature_c == pytest.approx((2 * 50 + 80) / 3)
    assert "Only thermocouples 1 and 2" in notes[-1]


@given(
    st.lists(st.integers(1000, 140_000), min_size=2, max_size=6),
    st.sampled_from([";", "\t"]),
    st.sampled_from([".", ","]),
    st.sampled_from(["utf-8-sig", "utf-16", "cp1252"]),
)
def test_any_numbers_survive_any_dialect(save, hundredths, separator, mark, encoding):
    points = tuple((minutes, value / 100) for minutes, value in enumerate([2000, *hundredths]))
    lines = [
        f"Time (min){separator}Temp. (°C)",
        *(f"{t}{separator}{c:.2f}".replace(".", mark) for t, c in points),
    ]
    assert read_furnace(save("\r\n".join(lines).encode(encoding))).points == points


_CELLS = st.sampled_from(
    ["", "0", "12", "1,250", "5.5", "M12", "R60", "-", "°C", "[", '"', "1e999", "Mean", "#"]
)


@given(st.lists(st.lists(_CELLS | st.text(max_size=4), max_size=7), max_size=4), st.sampled_from(",;\t "))
def test_no_table_raises_anything_but_a_refusal(save, rows, separator):
    header = ["minutes", "x", "T", "fb", "λ", "cp", "ρ"]
    path = save("\n".join(separator.join(row) for row in [header, *rows]).encode(errors="replace"))
    for reader in (read_furnace, read_profiles, read_material, read_tests):
        with suppress(InputError):
            assert reader(path)
