import csv
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from bondfire.errors import InputError
from bondfire.reports.sheets.workbook import Formula, Sheet, sheet_row, write_table, write_workbook
from bondfire.reports.text import sym

TEXTS = ["=1+1 <b>ü</b> #x $y$", "{=1+1}", "<r>a</r>", "007", "mailto:a@b", "@SUM(A1)"]


def test_text_stays_text_and_only_a_formula_is_one(tmp_path):
    notes = ["Title", sym("θ_max of {}", TEXTS[0])]
    rows = [[text, 1.5, None] for text in TEXTS] + [["sum", Formula("=SUM(B5:B10)", 9.0), True]]
    write_workbook(tmp_path / "a.xlsx", [Sheet("S", ["name", "x", "y"], rows, notes=notes)])

    read = CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_name("S").to_python()
    assert read[1][0] == f"θmax of {TEXTS[0]}"
    assert read[sheet_row(notes, 0) - 1 :] == [[text, 1.5, ""] for text in TEXTS] + [["sum", 9.0, True]]
    assert zipfile.ZipFile(tmp_path / "a.xlsx").read("xl/worksheets/sheet1.xml").count(b"<f") == 1


def test_csv_guards_text_but_not_negative_numbers(tmp_path):
    write_table(tmp_path / "a.csv", ["name", "x"], [["=1+1 ü", -1.5], ['a,"b"', None]])
    with (tmp_path / "a.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file)) == [["name", "x"], ["'=1+1 ü", "-1.5"], ['a,"b"', ""]]


def test_another_suffix_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.csv or \.xlsx"):
        write_table(tmp_path / "a.xls", ["x"], [[1]])


def test_more_rows_than_a_sheet_holds_are_refused_not_dropped(tmp_path):
    with pytest.raises(InputError, match="1,048,576"):
        write_table(tmp_path / "a.xlsx", ["x"], [[1]] * 1_048_576)
