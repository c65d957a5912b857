from pathlib import Path

import pytest

from bondfire.errors import InputError
from bondfire.reports.folder import check_folder, replacing

EARLIER = {"a": "old a", "c": "old c", "notes.txt": "mine"}


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


@pytest.fixture
def folder(tmp_path):
    for name, text in EARLIER.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def write_new(folder, then=lambda: None):
    with replacing(folder) as scratch:
        for name in "abc":
            (scratch / name).write_text("new")
        then()


def test_success_replaces_the_dossier_and_keeps_other_files(folder):
    write_new(folder)
    assert contents(folder) == {"a": "new", "b": "new", "c": "new", "notes.txt": "mine"}


def test_an_interrupted_run_changes_nothing(folder):
    def interrupt():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_new(folder, interrupt)
    assert contents(folder) == EARLIER


@pytest.mark.parametrize("failing", range(5))
def test_a_locked_file_at_any_move_leaves_the_earlier_dossier_whole(folder, monkeypatch, failing):
    """Two earlier files move out and three new ones in. On Windows a file open in a viewer cannot move."""
    moves, move = iter(range(100)), Path.replace

    def locked(source, target):
        if next(moves) == failing:
            raise PermissionError(13, "Permission denied")
        return move(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="open in another program"):
        write_new(folder)
    assert contents(folder) == EARLIER


def test_a_file_for_the_folder_or_a_folder_for_a_file_is_refused(folder):
    with pytest.raises(InputError, match=r"notes\.txt: is a file"):
        check_folder(folder / "notes.txt" / "deeper", ["a"])
    (folder / "b").mkdir()
    with pytest.raises(InputError, match="b: is a folder"):
        check_folder(folder, ["a", "b"])
