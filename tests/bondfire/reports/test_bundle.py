import subprocess
import sys
from pathlib import Path

import pytest

from bondfire.errors import InputError
from bondfire.files import scratch_name
from bondfire.reports.bundle import FILES, check_folder, write_dossier
from bondfire.reports.document.model import Report
from bondfire.reports.sheets.workbook import Sheet

EARLIER = {"report.html": b"old page", "tables.xlsx": b"old tables", "notes.txt": b"mine"}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def folder(tmp_path):
    for name, text in EARLIER.items():
        (tmp_path / name).write_bytes(text)
    return tmp_path


def write_new(folder, rows=()):
    manifest = {"command": "dossier", "arguments": {}, "files": {}, "settings": {}, "values": []}
    write_dossier(folder, report=Report("Title", []), sheets=[Sheet("S", ["a"], rows)], **manifest)


def test_success_replaces_the_dossier_and_keeps_other_files(folder):
    write_new(folder)
    found = contents(folder)
    assert found.pop("notes.txt") == b"mine"
    assert [found.pop(name)[:2] for name in FILES] == [b"<!", b"%P", b"PK", b"{\n"]
    assert not found


def test_a_run_interrupted_after_the_report_changes_nothing(folder):
    class Interrupting(list):
        def __iter__(self):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_new(folder, Interrupting())
    assert contents(folder) == EARLIER


def test_the_import_loads_no_drawing_or_typesetting_library():
    code = "import sys, bondfire.reports.bundle; print({'matplotlib', 'typst', 'jinja2'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize("failing", range(6))
def test_a_locked_file_at_any_move_leaves_the_earlier_dossier_whole(folder, monkeypatch, failing):
    """Two earlier files move out and four new ones in. On Windows a file open in a viewer cannot move."""
    moves, move = iter(range(100)), Path.replace

    def locked(source, target):
        if folder in (source.parent, target.parent) and next(moves) == failing:
            raise PermissionError(13, "Permission denied")
        return move(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="open in another program"):
        write_new(folder)
    assert contents(folder) == EARLIER


def test_a_file_for_the_folder_or_a_folder_for_a_file_is_refused(folder):
    with pytest.raises(InputError, match=r"notes\.txt: is a file"):
        check_folder(folder / "notes.txt" / "deeper")
    (folder / "report.pdf").mkdir()
    with pytest.raises(InputError, match=r"report\.pdf: is a folder"):
        check_folder(folder)


def test_the_next_dossier_removes_a_killed_ones_folder_but_not_a_live_ones(folder):
    code = (
        "import os, sys\nfrom bondfire.reports.bundle import replacing\n"
        "with replacing(sys.argv[1]): os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", code, folder]).returncode == 9
    (killed,) = folder.glob(".bondfire-*")
    kept = {folder / scratch_name(), folder / ".bondfire-notes", killed.with_name(killed.name + " copy")}
    for path in kept:
        path.mkdir()
    write_new(folder)
    assert set(folder.glob(".bondfire-*")) == kept
