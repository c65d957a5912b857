import errno
import os
import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pytest

import thermal.cache.store
from meshes.fastener import Fastener
from thermal.cache import key as cache_key
from thermal.cache.folder import CacheFolder
from thermal.cache.key import problem_key
from thermal.cache.store import CacheWarning
from thermal.errors import ProblemError
from thermal.fires import External, FurnaceRecord, Hydrocarbon, Iso834
from thermal.materials import CarbonSteel, Concrete, StainlessSteel
from thermal.problem import HeatProblem, materials
from thermal.run import Run
from thermal.solver import solve

PROBLEM = HeatProblem(geometry=Fastener.annex_a(8, 60), mesh_refinement=0.5)
RAMP = ((0, 20), (60, 900))


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("BONDFIRE_CACHE", str(tmp_path))
    return CacheFolder.from_environment()


@pytest.fixture
def solves(monkeypatch, folder):
    """The times of each real solve."""
    calls = []

    def counted(problem, minutes, **options):
        calls.append(minutes)
        return solve(problem, minutes, **options)

    monkeypatch.setattr(thermal.cache.store, "solve", counted)
    return calls


def assert_same(found, expected):
    assert (found.minutes, found.nodes, found.versions) == (
        expected.minutes,
        expected.nodes,
        expected.versions,
    )
    for name, values in vars(expected.lines[0]).items():
        np.testing.assert_array_equal(getattr(found.lines[0], name), values)


def test_a_hit_at_some_of_the_stored_times_equals_a_fresh_solve(solves):
    Run().solve(PROBLEM, [7, 30, 60])
    assert_same(Run().solve(PROBLEM, [60, 7]), solve(PROBLEM, [7, 60]))
    assert len(solves) == 1


def test_an_entry_gains_new_times(solves):
    for minutes in (30, 60, 30, 60):
        assert_same(Run().solve(PROBLEM, [minutes]), solve(PROBLEM, [minutes]))
    assert solves == [(30,), (30, 60)]


def test_a_field_is_stored_with_its_mesh_and_given_only_on_request(solves):
    Run().solve(PROBLEM, [30, 60])
    first = Run().solve(PROBLEM, [30, 60], keep_field=True)
    again = Run().solve(PROBLEM, [60], keep_field=True)
    np.testing.assert_array_equal(again.field_c, first.field_c[1:])
    np.testing.assert_array_equal(again.mesh.regions["steel"], first.mesh.regions["steel"])
    assert Run().solve(PROBLEM, [60]).field_c is None
    assert len(solves) == 2


def test_everything_that_changes_temperatures_changes_the_key():
    sizes = {
        "diameter_mm": 9,
        "hef_mm": 60.001,
        "thickness_mm": 99,
        "exposed_mm": 0,
        "surround_mm": 99,
        "hole_mm": 9,
    }
    changes = [
        {},
        *({"geometry": replace(PROBLEM.geometry, **{name: size})} for name, size in sizes.items()),
        {"materials": materials(concrete=Concrete(conductivity="lower"))},
        {"materials": materials(concrete=Concrete(moisture_percent=1))},
        {"materials": materials(concrete=Concrete(density_falls=True))},
        {"materials": materials(steel=StainlessSteel())},
        {"materials": materials(steel=CarbonSteel(emissivity=0.4))},
        {"materials": materials(mortar=Concrete())},
        {"fire": Hydrocarbon(25)},
        {"fire": External(25)},
        {"fire": Iso834(convection_w_m2k=35)},
        {"fire": FurnaceRecord(points=RAMP)},
        *({"fire": FurnaceRecord(points=(*((t, 20) for t in range(99)), (99, end)))} for end in (20, 21)),
        {"mesh_refinement": 1},
        {"step_refinement": 2},
    ]
    assert len({problem_key(replace(PROBLEM, **change)) for change in changes}) == len(changes)


def test_nothing_else_changes_the_key():
    same = replace(PROBLEM, geometry=Fastener.annex_a(np.float64(8), 60.0), step_refinement=1)
    assert problem_key(same) == problem_key(PROBLEM)
    one, two = (replace(PROBLEM, fire=FurnaceRecord(points=RAMP, name=name)) for name in "ab")
    assert problem_key(one) == problem_key(two)


def test_the_engine_is_in_the_key(monkeypatch):
    keys = set()
    for engine in ("dolfinx", "scikit-fem"):
        monkeypatch.setenv("BONDFIRE_ENGINE", engine)
        keys.add(problem_key(PROBLEM))
    assert len(keys) == 2


def test_a_change_to_any_file_of_the_solver_changes_its_version(monkeypatch):
    root, read = Path(__file__).parents[2], Path.read_bytes
    files = [
        Path(folder, name)
        for package in ("meshes", "thermal")
        for folder, _, names in os.walk(root / package)
        for name in names
        if "__pycache__" not in folder and name != "py.typed"
    ]
    versions = {cache_key.solver_version.__wrapped__()}
    for file in files:
        monkeypatch.setattr(Path, "read_bytes", lambda path, file=file: read(path) + b"#" * (path == file))
        versions.add(cache_key.solver_version.__wrapped__())
    assert len(versions) == len(files) + 1 > 40


def test_a_class_whose_code_cannot_be_read_is_never_cached(solves):
    typed_in = dataclass(frozen=True)(type("Typed", (Iso834,), {"__module__": "a_notebook"}))
    for _ in range(2):
        Run().solve(replace(PROBLEM, fire=typed_in()), [1])
    assert len(solves) == 2


@pytest.mark.parametrize(
    "damage",
    [
        lambda entry: b"",
        lambda entry: entry[: len(entry) // 2],
        lambda entry: entry[:-3] + bytes([entry[-3] ^ 1]) + entry[-2:],
        lambda entry: bytes(len(entry)),
    ],
)
def test_a_damaged_entry_is_recomputed_and_mended(damage, folder, solves):
    expected = Run().solve(PROBLEM, [30])
    (path,) = folder.path.glob("*.heat")
    path.write_bytes(damage(path.read_bytes()))
    (folder.path / "bondfire-total-bytes").write_bytes(b"\xff")
    for _ in range(2):
        assert_same(Run().solve(PROBLEM, [30]), expected)
    assert len(solves) == 2


def test_another_problems_entry_is_not_believed(folder, solves):
    other = replace(PROBLEM, materials=materials(steel=StainlessSteel()))
    Run().solve(PROBLEM, [30])
    folder.write(problem_key(other), folder.read(problem_key(PROBLEM)))
    assert_same(Run().solve(other, [30]), solve(other, [30]))


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS])
def test_a_full_or_read_only_disk_warns_and_gives_the_right_result(code, folder, monkeypatch):
    expected = solve(PROBLEM, [30])

    def refuse(path, content):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(Path, "write_bytes", refuse)
    with pytest.warns(CacheWarning, match=os.strerror(code)):
        assert_same(Run().solve(PROBLEM, [30]), expected)


def test_switched_off_it_neither_reads_nor_writes(folder, solves, monkeypatch):
    Run(cache=False).solve(PROBLEM, [1])
    assert folder.sizes() == []
    Run().solve(PROBLEM, [1])
    Run(cache=False).solve(PROBLEM, [1])
    monkeypatch.setenv("BONDFIRE_CACHE", "off")
    Run().solve(PROBLEM, [1])
    assert len(solves) == 4


def test_the_least_recently_used_entries_make_room(tmp_path):
    folder, keys = CacheFolder(tmp_path, limit_bytes=1000), [f"{n:064x}" for n in range(30)]
    for age, key in enumerate(keys):
        folder.write(key, bytes(100))
        os.utime(tmp_path / f"{key}.heat", (age, age))
        assert folder.read(keys[0])
        assert sum(folder.sizes()) <= 1000
    assert folder.read(keys[-1]) and not folder.read(keys[1])


def test_clearing_spares_other_files(tmp_path):
    folder = CacheFolder(tmp_path, limit_bytes=1000)
    mine = [tmp_path / name for name in ("thesis.heat", "lock", "total-bytes")]
    for path in mine:
        path.write_text("mine")
    folder.write("a" * 64, b"entry")
    folder.clear()
    assert folder.sizes() == []
    assert [path.read_text() for path in mine] == ["mine"] * 3


@pytest.mark.parametrize("text", ["0", "-1", "nan", "2 GB"])
def test_a_bad_limit_is_refused(text, monkeypatch):
    monkeypatch.setenv("BONDFIRE_CACHE_MB", text)
    with pytest.raises(ProblemError, match="BONDFIRE_CACHE_MB"):
        CacheFolder.from_environment()


def test_several_processes_never_see_half_an_entry_nor_pass_the_limit(tmp_path):
    script = """
import sys, pathlib
from thermal.cache.folder import CacheFolder
folder = CacheFolder(pathlib.Path(sys.argv[1]), 500_000)
for n in range(150):
    folder.write(f"{n % 20:064x}", bytes([n]) * 50_000)
    entry = folder.read(f"{(n + 17) % 20:064x}")
    assert entry is None or entry == entry[:1] * 50_000
"""
    writers = [subprocess.Popen([sys.executable, "-c", script, tmp_path]) for _ in range(3)]
    assert [writer.wait(60) for writer in writers] == [0, 0, 0]
    assert 0 < sum(CacheFolder(tmp_path, 500_000).sizes()) <= 500_000
