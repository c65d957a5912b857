"""``project``. Entries are held against ``check`` of the same case, and quantities against sums by hand."""

import io
import shutil
import threading
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

import bondfire
from bondfire.reports.sheets import workbook
from thermal.errors import SolverError
from thermal.parallel import workers

EXAMPLES = Path(__file__).parents[3] / "examples"
TEMPLATE = EXAMPLES / "project" / "template.toml"
HOSTILE = '=SUM(A1) #panic("x") <b>'


def of_rows(folder, *lines, **arguments):
    (folder / "rows.csv").write_text("\n".join(lines), "utf-8")
    return bondfire.project(folder / "rows.csv", **{"template": TEMPLATE, "workers": 1, **arguments})


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("job")
    for name in ("corner.toml", "datasheet.toml"):
        shutil.copy(EXAMPLES / name, folder)
    corner = (folder / "corner.toml").read_text("utf-8")
    (folder / "weak.toml").write_text(corner.replace("[30, 60]", "[90]"), "utf-8")
    (folder / "bad.toml").write_text(corner.replace("hef_mm = 160", "hef_mm = 30"), "utf-8")
    (folder / "us.toml").write_text('company = "Our office"\nrevision = "A"\nreport_number = "77"', "utf-8")
    weak = f"{{ file = 'weak.toml', name = '{HOSTILE}', count = 3 }}"
    keys = f"revision = 'C'\nissuer = 'us.toml'\ncases = ['corner.toml', 'bad.toml', 'lost.toml', {weak}]"
    (folder / "job.toml").write_text(keys + "\nquantities.cartridge_ml = 100", "utf-8")
    return folder


@pytest.fixture(scope="module")
def job(folder):
    return bondfire.project(folder / "job.toml", folder / "out", workers=1)


def test_each_entry_is_its_own_check_and_a_bad_one_stops_no_other(job, folder):
    assert [one.status for one in job.fastenings] == ["passes", "not checked", "not checked", "fails"]
    for entry, file in ((job.fastenings[0], "corner.toml"), (job.fastenings[3], "weak.toml")):
        alone = bondfire.check(folder / file, advise=False)
        assert entry.result.to_dict() == alone.to_dict()
        assert (entry.governing, entry.warnings) == (alone.governing, alone.warnings)
    assert "hef_mm = 30" in job.fastenings[1].error
    assert str(folder) not in str(job.to_dict()["fastenings"])
    assert "not checked" in job._repr_html_()


def test_the_exit_status_and_the_json(cli, folder):
    done = cli("project", folder / "job.toml", "--json")
    assert (done.status, done.json["passes"]) == (1, False)
    assert [one["passes"] for one in done.json["fastenings"]] == [True, False, False, False]
    assert done.json["fastenings"][0]["governing"]["mode"] == "steel_tension"
    (folder / "one-bad.toml").write_text("cases = ['corner.toml', 'bad.toml']", "utf-8")
    done = cli("project", folder / "one-bad.toml")
    assert (done.status, "bad.toml is not checked" in done.out) == (1, True)
    assert cli("project", EXAMPLES / "project" / "project.toml").status == 0


def test_quantities_by_hand(job):
    # 4 + 3 × 4 rods of 160 + 20 + 18 → 200 mm: 16 × 113.1 mm² × 200 mm × 7850 kg/m³.
    ((steel), (mortar)) = (*job.steel, *job.mortar)
    assert (steel.pieces, steel.unproven, steel.length_mm) == (16, 12, 200)
    assert steel.steel_kg == pytest.approx(2.841, abs=1e-3)
    # 16 × (153.94 − 84.3) mm² × 160 mm × 1.2.
    assert (mortar.mortar_ml, mortar.cartridges) == (pytest.approx(213.9, abs=0.05), 3)


def test_a_rod_reaches_through_a_gap_and_a_long_table_of_loads_keeps_to_two_pages(tmp_path):
    for name in ("bracket.toml", "datasheet.toml", "bracket-reactions.csv"):
        shutil.copy(EXAMPLES / name, tmp_path)
    text = (tmp_path / "bracket.toml").read_text("utf-8")
    text = text.replace("[plate]", "[plate]\nthickness_mm = 15\ngrout_mm = 12\ngrout_mpa = 40")
    text += "".join(f'[[load]]\nname = "L{k}"\nsituation = "ambient"\nn_kn = {k}\n' for k in range(1, 21))
    (tmp_path / "bracket.toml").write_text(text, "utf-8")
    (entry,) = bondfire.project({"cases": [tmp_path / "bracket.toml"]}, tmp_path).fastenings
    assert entry.quantities[0].length_mm == 175  # 130 + 12 + 15 + 18
    pages = [page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages]
    assert "All 23 loads were checked" in pages[2]
    assert "Schedule of fastenings" in pages[3]


def test_the_report(job, folder):
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(folder / "out" / "report.pdf").pages]
    for words in ("Our office", "Revision C", "77", "Register", "is not checked", "fatigue", "#panic"):
        assert words in pages[0]
    assert "No. 1: Bracket near a corner" in pages[1]
    assert "No. 4: =SUM" in pages[3]
    assert "The fastening fails" in pages[3]
    assert "Schedule of fastenings" in pages[5]
    assert "20 % added for waste" in pages[5]


def test_the_schedule(job, folder):
    book = CalamineWorkbook.from_filelike(io.BytesIO((folder / "out" / "schedule.xlsx").read_bytes()))
    assert book.sheet_names == ["Schedule", "Steel", "Mortar", "Notes"]
    head, *rows = book.get_sheet_by_name("Schedule").to_python()[3:]
    rows = [dict(zip(head, row, strict=True)) for row in rows]
    assert [row["status"] for row in rows] == [one.status for one in job.fastenings]
    assert (rows[3]["name"], rows[3]["pieces"], rows[0]["utilisation"]) == (HOSTILE, 12, 0.83)
    assert ["error", f"bad.toml: {job.fastenings[1].error}"] in book.get_sheet_by_name("Notes").to_python()


def test_both_files_are_replaced_or_neither(tmp_path, monkeypatch):
    def refuse(*_):
        raise bondfire.InputError("the disk is full")

    for name in ("report.pdf", "schedule.xlsx"):
        (tmp_path / name).write_text("earlier")
    monkeypatch.setattr(workbook, "write_workbook", refuse)
    with pytest.raises(bondfire.InputError, match="full"):
        bondfire.project({"cases": ["lost.toml"]}, tmp_path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"] * 2


def test_a_row_is_the_case_that_it_describes(tmp_path):
    head = "Mark;Qty;Size;h_ef [cm];Grade;Rating;nx;sx;c_y_min;N [kN];Vx [N];N,fi [kN];α_sus"
    (entry,) = of_rows(
        tmp_path, "Level 2", head, "Max;5;M16;15;5,8;R30;2;250;220;9,5;4000;3,5;0,6"
    ).fastenings
    case = {
        "product": str(EXAMPLES / "datasheet.toml"),
        "minutes": 30,
        "fastener": {"diameter_mm": 16, "hef_mm": 150, "grade": "5.8", "temperature_range": "I"}
        | {"positions_mm": [[-125, 0], [125, 0]]},
        "member": {"concrete": "C30/37", "thickness_mm": 250, "edges_mm": {"y_min": -220}},
        "load": [
            {"name": "Ambient", "situation": "ambient", "n_kn": 9.5, "vx_kn": 4, "alpha_sus": 0.6},
            {"name": "Fire", "situation": "fire", "n_kn": 3.5},
        ],
    }
    assert (entry.name, entry.count) == ("Max", 5)
    assert entry.result.to_dict()["results"] == bondfire.check(case).to_dict()["results"]


def test_without_actions_for_fire_the_ambient_ones_act_in_it(tmp_path):
    lines = ("name,minutes,n_kn,n_fi_kn", "hot,60,5,", "cold,0,5,", "only fire,60,,1")
    hot, cold, only_fire = of_rows(tmp_path, *lines).fastenings
    assert (hot.status, hot.governing.utilisation) == ("fails", 2.5)  # the data sheet's 2.0 kN at R60
    assert (cold.status, cold.minutes, only_fire.status) == ("passes", None, "not verified")


@pytest.mark.parametrize(
    ("row", "error"),
    [
        ("b,1,deep,,3,0", "'deep' must be a finite number"),
        ("b,1,120,,3,", "an empty cell is never taken as zero"),
        ("b,1.5,120,,3,0", "count = 1.5 must be a whole number"),
        ("b,1,120,2,3,0", "nx and sx_mm must be given together"),
        ("b,1,30,,3,0", "template.toml with row 3: fastener.hef_mm = 30 must be"),
        ("b,1,#REF!,,3,0", "a spreadsheet's error"),
    ],
)
def test_a_bad_row_stops_no_other(tmp_path, row, error):
    result = of_rows(tmp_path, "name,count,hef_mm,nx,n_kn,vx_kn,minutes", "a,1,120,,3,0,0", f"{row},0")
    assert [(one.name, one.status) for one in result.fastenings] == [("a", "passes"), ("b", "not checked")]
    assert error in result.fastenings[1].error
    assert str(TEMPLATE.parent) not in result.fastenings[1].error


@pytest.mark.parametrize(
    "column", ["Vz [kN]", "v_kn", "Mz", "edge_mm", "Shear", "Fx,Ed", "Vz (kN)", "Edge distance"]
)
def test_an_unknown_force_or_length_is_refused(tmp_path, column):
    with pytest.raises(bondfire.InputError, match="is not known"):
        of_rows(tmp_path, f"name;minutes;n_kn;{column}", "a;0;3;50")


def test_what_is_left_out_is_warned_of(tmp_path):
    lines = (
        "name,minutes,n_kn,floor,remarks",
        "West wing,,,,",
        "a,0,3,2,new",
        "a,0,4,2,",
        "# b,0,90,2,",
        "Total,0,7,,",
    )
    result = of_rows(tmp_path, *lines)
    assert len(result.fastenings) == 2
    assert {note.code for note in result.warnings} == {
        "subtitle",
        "column-unread",
        "same-name",
        "row-left-out",
    }


@settings(max_examples=15)
@given(
    cells=st.lists(st.sampled_from(["", "2", "-3", "1e9", "x", "200", "0", "2.5"]), min_size=6, max_size=6)
)
def test_any_cells_give_an_entry(tmp_path_factory, cells):
    head = "name;minutes;count;diameter_mm;nx;sx_mm;c_x_max_mm;n_kn"
    result = of_rows(tmp_path_factory.mktemp("row"), head, "a;0;1;12;;;;3", f"b;0;{';'.join(cells)}")
    assert [one.name for one in result.fastenings] == ["a", "b"]
    assert result.fastenings[0].passes


def test_one_batch_solves_each_problem_once_and_a_failed_solve_is_one_entry_s(tmp_path, monkeypatch):
    solved, shares, attempt = [], [], workers.attempt

    def counted(problem, *rest):
        solved.append(problem)
        return SolverError("no convergence") if problem.geometry.hef_mm == 130 else attempt(problem, *rest)

    monkeypatch.setattr(workers, "attempt", counted)
    lines = ("name,hef_mm,minutes,n_kn", "a,120,30,1", "b,130,60,1", "c,120,45,0.5")
    result = of_rows(tmp_path, *lines, cache=False, progress=shares.append)
    assert [one.error for one in result.fastenings] == [None, "no convergence", None]
    assert (len(solved), shares, shares[-1]) == (2, sorted(shares), 1)


def test_a_case_file_is_sent_to_check(tmp_path):
    (case := tmp_path / "case.toml").write_text('product = "example"\n[fastener]\nhef_mm = 110\n')
    with pytest.raises(bondfire.InputError, match=r"is a case file.*bondfire check"):
        bondfire.project(case)


def test_cancelling_writes_nothing(folder, tmp_path):
    (flag := threading.Event()).set()
    with pytest.raises(bondfire.Cancelled):
        bondfire.project(folder / "job.toml", tmp_path / "out", cancel=flag)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name = 'x'", "cases is missing"),
        ("cases = [{ file = 'a.toml', count = 0 }]", "count = 0"),
        ("cases = ['a.toml']\ntemplate = 'a.toml'", "table is missing"),
        ("table = 'lost.csv'", "lost.csv"),
    ],
)
def test_a_bad_project_file_is_refused(cli, tmp_path, text, message):
    (tmp_path / "job.toml").write_text(text, "utf-8")
    done = cli("project", tmp_path / "job.toml")
    assert (done.status, message in done.err) == (2, True)


def test_the_starter_is_a_project(tmp_path):
    bondfire.starter(tmp_path / "job.toml", kind="project")
    assert [one.name for one in bondfire.project(tmp_path / "job.toml").fastenings] == ["bracket", "H-01"]


def test_an_entry_that_is_not_verified_says_why_and_the_schedule_names_no_key(cli, tmp_path):
    (tmp_path / "l.csv").write_text("name,situation,n_kn,Extra\nsnow_and_wind,fire,0.5,3", "utf-8")
    rows = ["name,loads,n_kn,n_fi_kn", "only_in_fire,l.csv,,", "idle,,3,0"]
    result = of_rows(tmp_path, *rows, out=tmp_path / "out")
    assert [one.status for one in result.fastenings] == ["not verified", "not checked"]
    assert (
        result.fastenings[1].error == "the row's actions in fire are all zero, so there is nothing to check"
    )
    assert "rebar-length" not in {note.code for note in result.notes}
    notes = str(
        CalamineWorkbook.from_path(tmp_path / "out" / "schedule.xlsx").get_sheet_by_name("Notes").to_python()
    )
    assert "only_in_fire: l.csv: the numbers in 'Extra' are not read." in notes
    assert "load_table" not in notes
    assert "situation =" not in notes
    out = " ".join(cli("project", tmp_path / "rows.csv", "--template", TEMPLATE).out.split())
    assert all("no load acts at ambient temperature" in text for text in (notes, out))
