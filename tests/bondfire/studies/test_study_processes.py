"""Whole studies as separate processes: scripts, interruptions and MPI."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from importlib.util import find_spec
from pathlib import Path

import pytest

from bondfire.api.studies import table

STUDY = {"product": "example", "diameter_mm": 8, "hef_mm": "60:99:1", "minutes": 30}
COMMAND = [sys.executable, "-m", "bondfire", "table", "--product", "example", "--diameter", "8", "--json"]
COMMAND += ["--hef", STUDY["hef_mm"], "--minutes", "30"]
# No guard on __name__: a worker that ran this script again would print twice.
SCRIPT = """
import json, sys, bondfire
result = bondfire.table(product="example", diameter_mm=8, hef_mm=[60, 61, 62], minutes=30, workers=2)
print(json.dumps([result.records(), result.solved, "dolfinx" in sys.modules or "gmsh" in sys.modules]))
"""
linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
mpi = pytest.mark.skipif(not (shutil.which("mpiexec") and find_spec("dolfinx")), reason="needs MPI")


@pytest.fixture
def environment(tmp_path):
    return os.environ | {"BONDFIRE_CACHE": str(tmp_path / "cache")}


def output(command, environment):
    return json.loads(
        subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE, timeout=90).stdout
    )


def stored(tmp_path):
    return {path: path.stat().st_ino for path in tmp_path.glob("cache/solutions/*.heat")}


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def under_way(environment, tmp_path):
    """A study that has stored its first solutions, and its workers."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    process = subprocess.Popen([*COMMAND, "--workers", "2"], env=environment, start_new_session=True, **pipes)
    wait_for(lambda: len(stored(tmp_path)) >= 3)
    lists = Path(f"/proc/{process.pid}/task").glob("*/children")
    workers = [int(pid) for path in lists for pid in path.read_text().split()]
    assert len(workers) == 2
    return process, workers


def test_a_plain_script_needs_no_guard_and_loads_no_solver(environment, tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    expected = table(**STUDY | {"hef_mm": [60, 61, 62]}).records()
    for solved in (3, 0):
        assert output([sys.executable, tmp_path / "script.py"], environment) == [expected, solved, False]


@linux
@pytest.mark.slow
@pytest.mark.parametrize("how", ["ctrl-c", "kill -9"])
def test_an_interrupted_study_leaves_no_worker_and_resumes(how, environment, tmp_path):
    process, workers = under_way(environment, tmp_path)
    os.killpg(process.pid, signal.SIGINT) if how == "ctrl-c" else process.kill()
    out, err = process.communicate(timeout=60)
    assert process.returncode == (130 if how == "ctrl-c" else -9)
    assert out == "" and "Traceback" not in err
    wait_for(lambda: not any(map(running, workers)))
    kept = stored(tmp_path)
    assert len(kept) < 40
    assert output(COMMAND, environment)["rows"] == table(**STUDY, workers=1).records()
    assert kept.items() <= stored(tmp_path).items(), "what was stored was not solved again"


@linux
@pytest.mark.slow
def test_a_killed_worker_is_one_named_cell_and_exit_status_3(environment, tmp_path):
    process, workers = under_way(environment, tmp_path)
    os.kill(workers[0], signal.SIGKILL)
    out, err = process.communicate(timeout=120)
    (cell,) = json.loads(out)["failed"]
    assert (process.returncode, len(json.loads(out)["rows"])) == (3, 39)
    assert f"8 × {cell['hef_mm']:g} mm: its worker died" in err


@mpi
@pytest.mark.slow
def test_two_ranks_give_the_same_table_once(environment):
    assert (
        output(["mpiexec", "-n", "2", *COMMAND], environment)["rows"] == table(**STUDY, workers=1).records()
    )


@mpi
@pytest.mark.slow
def test_ctrl_c_ends_every_rank_without_a_traceback(environment, tmp_path):
    pipes = {"stdin": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True}
    process = subprocess.Popen(["mpiexec", "-n", "2", *COMMAND], env=environment, **pipes)
    wait_for(lambda: stored(tmp_path))
    process.send_signal(signal.SIGINT)
    assert "Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode != 0


@mpi
@pytest.mark.slow
def test_a_script_under_mpi4py_futures_leaves_the_solving_to_the_other_rank(environment, tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    command = ["mpiexec", "-n", "2", sys.executable, "-m", "mpi4py.futures", tmp_path / "script.py"]
    assert output(command, environment) == [table(**STUDY | {"hef_mm": [60, 61, 62]}).records(), 3, False]
