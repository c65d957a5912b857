"""A solve survives a broken dolfinx, says so once, and files its solution under the engine that it used."""

import json
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec

import pytest

pytestmark = pytest.mark.skipif(
    not find_spec("dolfinx") or sys.platform != "linux", reason="breaks dolfinx as on Linux"
)
SOLVE = """
import json
from meshes.fastener import Fastener
from thermal.cache.folder import CacheFolder
from thermal.cache.key import problem_key
from thermal.problem import HeatProblem
from thermal.run import Run

problems = [HeatProblem(geometry=Fastener.annex_a(12, hef)) for hef in (110, 120, 130)]
solved = {each.problem: each for each in Run(workers={workers}).solve_all(problems, [30])}
first, folder = solved[problems[0]], CacheFolder.from_environment()
print(json.dumps({
    "engines": sorted({each.outcome.engine for each in solved.values()}),
    "mouth_c": first.outcome.lines[0].mean_c[0, 0],
    "cached": all(each.from_cache for each in solved.values()),
    "filed": [name for name in ("dolfinx", "scikit-fem") if folder.read(problem_key(problems[0], name))],
}))
"""
FAULTS = {
    "mpi": ({"mpi4py/__init__.py": "", "mpi4py/MPI.py": "import os; os.abort()"}, "cannot start"),
    "version": ({"dolfinx.py": "__version__ = '0.9.0'"}, "is version 0.9.0"),
    "load": ({"dolfinx.py": "raise OSError('libdolfinx.so')"}, "libdolfinx.so"),
}
PROFILE = ("-m", "bondfire", "profile", "--diameter", "12", "--hef", "110", "--minutes", "30", "--json")


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("BONDFIRE_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("BONDFIRE_ENGINE", raising=False)


def python(*arguments, before=(), **settings):
    command = [*before, sys.executable, "-P", *arguments]
    return subprocess.run(command, env=os.environ | settings, capture_output=True, text=True, timeout=300)


def solve(workers=1, **options):
    done = python("-W", "always::UserWarning", "-c", SOLVE.replace("{workers}", str(workers)), **options)
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout)
    assert found.pop("mouth_c") == pytest.approx(600.2, abs=1)  # by finite volumes
    return found, done.stderr


def planted(folder, fault):
    for name, code in FAULTS[fault][0].items():
        (folder / "planted" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "planted" / name).write_text(code)
    return os.pathsep.join([str(folder / "planted"), *sys.path])


def assert_fell_back(found, said, cause, cached=False):
    assert found == {"engines": ["scikit-fem"], "cached": cached, "filed": ["scikit-fem"]}
    assert said.count("EngineWarning: ") == 1 and cause in said


@pytest.mark.parametrize(
    ("fault", "workers"),
    [("mpi", 1), *(pytest.param(fault, 2, marks=pytest.mark.slow) for fault in FAULTS)],
)
def test_a_broken_dolfinx_gives_way_with_one_warning(fault, workers, tmp_path):
    assert_fell_back(*solve(workers, PYTHONPATH=planted(tmp_path, fault)), FAULTS[fault][1])


@pytest.mark.slow
def test_the_fallback_is_read_from_the_cache_only_while_dolfinx_is_broken(tmp_path):
    path = planted(tmp_path, "version")
    solve(PYTHONPATH=path)
    assert_fell_back(*solve(PYTHONPATH=path), "0.9.0", cached=True)
    assert solve() == ({"engines": ["dolfinx"], "cached": False, "filed": ["dolfinx", "scikit-fem"]}, "")


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("prlimit"), reason="needs prlimit")
def test_a_limit_on_file_size_does_not_end_the_caller():
    assert_fell_back(*solve(before=("prlimit", "--fsize=1000000")), "MPI")


@pytest.mark.slow
def test_a_missing_compiler_gives_way(tmp_path):
    assert_fell_back(*solve(CC="/no/such/cc", XDG_CACHE_HOME=str(tmp_path)), "could not compile")


@pytest.mark.slow
@pytest.mark.parametrize("fault", FAULTS)
def test_an_engine_that_was_asked_for_is_refused_not_replaced(fault, tmp_path):
    done = python(*PROFILE, PYTHONPATH=planted(tmp_path, fault), BONDFIRE_ENGINE="dolfinx")
    assert (done.returncode, done.stdout) == (3, "")
    assert FAULTS[fault][1] in done.stderr and "'bondfire doctor' names the remedy" in done.stderr


@pytest.mark.slow
def test_options_files_in_the_working_folder_are_not_read(tmp_path):
    (tmp_path / "dolfinx_jit_options.json").write_text('{"cffi_extra_compile_args": ["--no-such-flag"]}')
    (tmp_path / "ffcx_options.json").write_text("not JSON")
    for name in ("petscrc", ".petscrc"):
        (tmp_path / name).write_text("-log_view :petsc.log\n")
    done = python(*PROFILE, XDG_CACHE_HOME=str(tmp_path), BONDFIRE_ENGINE="dolfinx")
    assert (done.returncode, done.stderr) == (0, "")
    assert not (tmp_path / "petsc.log").exists()


def test_ranks_that_mpi_does_not_connect_run_the_program_once():
    first, second = (
        python("-m", "bondfire", "--version", SLURM_STEP_NUM_TASKS="2", SLURM_PROCID=rank) for rank in "01"
    )
    assert first.stdout.startswith("bondfire ") and "Only one of the 2 ranks" in first.stderr
    assert (second.returncode, second.stdout, second.stderr) == (0, "", "")
