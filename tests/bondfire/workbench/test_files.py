"""The folder, and files that two programs change."""

import shutil
import threading
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import bondfire
from bondfire.errors import InputError
from bondfire.workbench.jobs.job import JobRun, call
from bondfire.workbench.jobs.worker import answer
from bondfire.workbench.state import files
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.folder import Folder, safe_name

EXAMPLES = Path(__file__).parents[3] / "examples"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "work").mkdir()
    (tmp_path / "work" / "a.toml").write_text("x = 1  # mine\n")
    return Folder(tmp_path / "work")


def test_each_example_is_known_by_its_content():
    kinds = {one.name: one.kind for one in Folder(EXAMPLES).files()}
    assert (
        kinds.items()
        >= {
            "beam.toml": "case",
            "lap.toml": "rebar-case",
            "power.toml": "mortar",
            "screw.toml": "screw",
            "study.toml": "study",
            "project/project.toml": "project",
            "project/prices.toml": "other",
            "pullout_tests.csv": "table",
        }.items()
    )


@given(st.text() | st.sampled_from(["../a.toml", "C:\\a", "nul.csv", "a.toml:x", ".hidden", "-rf", "a. "]))
def test_any_text_gives_the_name_of_one_visible_file(wanted):
    name = safe_name(wanted)
    assert name == name.strip(" .") and name[0] not in "-_"
    assert not set(name) & set('/\\:*?"<>|\0')
    assert name.split(".")[0].lower() not in ("nul", "con", "com1")


def test_nothing_is_overwritten(folder):
    assert folder.create("a.toml", "y = 2\n") == "a-2.toml"
    assert folder.keep("a.toml", b"y = 2\n") == "a-2.toml"
    assert folder.keep("a.toml", b"y = 3\n") == "a-3.toml"
    assert folder.path("a.toml").read_text() == "x = 1  # mine\n"


def test_an_edit_is_saved_and_a_change_from_outside_is_taken_in(folder):
    file, path = OpenFile(folder, "a.toml"), folder.path("a.toml")
    file.edit({"x": 2})
    assert path.read_text() == "x = 2  # mine\n"
    path.write_text("x = 30\n")
    file.look()
    assert (file.get("x"), file.problem) == (30, "")
    file.undo()
    assert path.read_text() == "x = 2  # mine\n"


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_an_edit_keeps_the_line_ends_and_the_byte_order_mark(folder, mark, end):
    path, saved = folder.path("a.toml"), f"{mark}# Ø12{end}x = 1{end}"
    path.write_bytes(saved.encode())
    file = OpenFile(folder, "a.toml")
    file.edit({"x": 2, "y": 3})
    assert path.read_bytes().decode() == f"{mark}# Ø12{end}x = 2{end}y = 3{end}"
    file.undo()
    assert (path.read_bytes().decode(), file.problem) == (saved, "")


@pytest.mark.parametrize(("choice", "kept"), [("keep_mine", 2), ("take_theirs", 30)])
def test_a_conflict_overwrites_nothing_until_it_is_settled(folder, choice, kept):
    file, path = OpenFile(folder, "a.toml"), folder.path("a.toml")
    path.write_text("x = 30\n")
    file.edit({"x": 2})
    file.look()
    assert (file.conflict, path.read_text()) == (True, "x = 30\n")
    getattr(file, choice)()
    assert (file.get("x"), file.problem, file.conflict) == (kept, "", False)
    assert path.read_text().startswith(f"x = {kept}")
    file.undo()
    assert file.get("x") == {"keep_mine": 1, "take_theirs": 2}[choice]


def test_a_broken_or_deleted_file_is_a_problem_until_it_is_mended(folder):
    file, path = OpenFile(folder, "a.toml"), folder.path("a.toml")
    path.write_text("x = 12,5\n")
    file.look()
    assert file.problem.startswith("a.toml, line 1:") and "decimal comma" in file.problem
    path.unlink()
    file.look()
    assert file.problem.startswith("a.toml: no such file")
    file.keep_mine()
    assert (path.read_text(), file.problem) == ("x = 1  # mine\n", "")


def test_an_edit_that_cannot_be_saved_is_kept_and_saved_later(folder, monkeypatch):
    def refuse(path, text):
        raise InputError("a.toml: cannot be written")

    file = OpenFile(folder, "a.toml")
    with monkeypatch.context() as patch:
        patch.setattr(files, "write_atomically", refuse)
        file.edit({"x": 2})
    assert "cannot be written" in file.problem
    file.look()
    assert (folder.path("a.toml").read_text(), file.problem) == ("x = 2  # mine\n", "")


def _in_worker(folder, monkeypatch, function, *arguments, **keywords):
    monkeypatch.chdir(folder.root)
    job = JobRun(lambda _: None, threading.Event(), lambda _: None)
    return answer(call(lambda _: function(*arguments, **keywords)), job, folder.root)


@pytest.mark.parametrize("way", ["../out/", "link/", "ABSOLUTE/"])
@pytest.mark.parametrize(
    "line",
    [
        'product = "{}power.toml"',
        'product = "example"\nloads = "{}bracket-reactions.csv"',
        'product = "example"\nthermal.fire = "{}furnace-test.csv"',
        'product = "example"\nprotection = {{ thickness_mm = 10, material = "{}furnace-test.csv" }}',
        'product = "example"\nmember.mesh = "{}own.msh"',
    ],
)
def test_a_case_cannot_name_a_file_outside(folder, monkeypatch, way, line):
    outside = shutil.copytree(EXAMPLES, folder.root.parent / "out")
    (folder.root / "link").symlink_to(outside)
    rest = "fastener = { diameter_mm = 12, hef_mm = 110, grade = 8.8 }\n"
    rest += 'member.concrete = "C25/30"\nload.n_kn = 1'
    folder.path("a.toml").write_text(f"{line.format(way.replace('ABSOLUTE', outside.as_posix()))}\n{rest}")
    reply = _in_worker(folder, monkeypatch, bondfire.check, "a.toml")
    assert "is outside the workbench's folder" in str(reply.error)


def test_nothing_is_written_outside(folder, monkeypatch):
    (folder.root / "link").symlink_to(folder.root.parent)
    size = {"product": "example", "diameter_mm": 8, "hef_mm": 80}
    for function, keywords in (
        (bondfire.starter, {"out": "link/new.toml"}),
        (bondfire.dossier, {"out": "../new", **size}),
    ):
        assert "is outside" in str(_in_worker(folder, monkeypatch, function, **keywords).error)
    assert [path.name for path in folder.root.parent.iterdir()] == ["work"]
    with pytest.raises(InputError, match="is outside"):
        OpenFile(folder, "link/a.toml")


def test_a_reply_lists_the_files_that_it_rests_on(folder, monkeypatch):
    for name in ("worked.toml", "worked-mortar.toml"):
        shutil.copy(EXAMPLES / name, folder.root)
    reply = _in_worker(folder, monkeypatch, bondfire.check, "worked.toml")
    assert reply.value.passes
    assert {path.name for path in reply.read} == {"worked.toml", "worked-mortar.toml"}
