"""Progress and cancelling. Nothing is timed: the tests count what happens after the flag is set."""

import json
import os
import shutil
import subprocess
import sys
import threading
from dataclasses import replace
from importlib.util import find_spec
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from meshes import member
from meshes.fastener import Fastener
from meshes.member import Member
from thermal import solver
from thermal.cache.store import Slot
from thermal.errors import Cancelled, ProblemError
from thermal.parallel import workers
from thermal.problem import HeatProblem
from thermal.run import Run
from thermal.solver import solve
from thermal.stepping.equation import Equation

SHORT = [HeatProblem(geometry=Fastener.annex_a(8, hef), mesh_refinement=0.3) for hef in range(60, 66)]
IN_3D = HeatProblem(geometry=Member(rod=Fastener.annex_a(8, 60)), mesh_refinement=0.3)
# Each takes minutes, so a test that lets one finish fails.
ENDLESS = [replace(problem, mesh_refinement=8, step_refinement=64) for problem in SHORT[:3]]


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("BONDFIRE_CACHE", str(tmp_path))


@pytest.fixture
def flag():
    return threading.Event()


@pytest.fixture
def processes(monkeypatch):
    started, start = [], workers._start
    monkeypatch.setattr(workers, "_start", lambda: started.append(start()) or started[-1])
    return started


def spy(monkeypatch, owner, name, after=lambda count: None):
    """The calls of a function. ``after`` gets their number as each ends."""
    calls, real = [], getattr(owner, name)

    def counted(*arguments, **options):
        result = real(*arguments, **options)
        calls.append(1)
        after(len(calls))
        return result

    monkeypatch.setattr(owner, name, counted)
    return calls


def assert_right(problem, solution):
    np.testing.assert_array_equal(solution.lines[0].mean_c, solve(problem, [30]).lines[0].mean_c)


@pytest.mark.parametrize("most", [1, 2])
def test_progress_rises_to_one_in_the_callers_thread_over_stored_solved_and_failed_problems(most):
    Run().solve(SHORT[0], [30])
    problems, told = [*SHORT, replace(SHORT[0], materials=())], []
    run = Run(workers=most, progress=lambda share: told.append((share, threading.get_ident())))
    found = list(run.solve_all(problems * 2, [30]))
    shares, threads = zip(*told, strict=True)
    assert len(found) == 7 and {one.problem for one in found} == set(problems)
    assert [one.problem for one in found if one.from_cache] == SHORT[:1]
    assert sum(isinstance(one.outcome, ProblemError) for one in found) == 1
    assert (shares[0], shares[-1], set(threads)) == (1 / 7, 1, {threading.get_ident()})
    assert all(before < after for before, after in pairwise(shares))


def test_progress_ends_at_one_with_nothing_to_solve():
    Run().solve(SHORT[0], [30])
    shares = []
    Run(progress=shares.append).solve(SHORT[0], [30])
    assert not list(Run(progress=shares.append).solve_all([], [30])) and shares == [1, 1]


@given(st.lists(st.floats(0, 1), min_size=4, max_size=4))
def test_stages_meet_without_a_fall(numbers):
    shares, (start, middle, end) = [], sorted(numbers[:3])
    for stage in ((start, middle), (middle, end)):
        for share in (0, numbers[3], 1):
            Run(progress=shares.append).part(*stage).report(share)
    assert shares == sorted(shares) and (shares[0], shares[-1]) == (start, end)


def test_an_outcome_is_yielded_before_the_next_is_solved(monkeypatch):
    solves = spy(monkeypatch, workers, "solve")
    assert [len(solves) for _ in Run(workers=1).solve_all(SHORT[:3], [30])] == [1, 2, 3]


@pytest.mark.parametrize("problem", [SHORT[0], IN_3D], ids=["2d", "3d"])
@pytest.mark.parametrize("batch", [False, True])
def test_no_iteration_follows_a_cancel_and_the_next_run_is_right(problem, batch, flag, monkeypatch):
    iterations = spy(monkeypatch, Equation, "residual_w", lambda count: count == 5 and flag.set())
    run = Run(cancel=flag)
    with pytest.raises(Cancelled):
        next(run.solve_all([problem], [30])) if batch else run.solve(problem, [30])
    assert len(iterations) == 5
    assert_right(problem, Run().solve(problem, [30]))


@pytest.mark.parametrize("path", ["fast", "plain"])
@pytest.mark.parametrize(("stage", "following"), [("extrude", "network_of"), ("network_of", "march")])
def test_a_cancel_before_the_steps_stops_the_next_stage(stage, following, path, flag, monkeypatch):
    spy(monkeypatch, member if stage == "extrude" else solver, stage, lambda _: flag.set())
    monkeypatch.setattr(solver, following, lambda *_, **__: pytest.fail("the next stage began"))
    with pytest.raises(Cancelled):
        Run(cancel=flag).solve(replace(IN_3D, solver=path), [30])


@pytest.mark.parametrize("stored", [False, True])
def test_no_read_of_the_cache_follows_a_cancel(stored, flag, monkeypatch):
    list(Run(workers=1).solve_all(SHORT if stored else [], [30]))
    reads = spy(monkeypatch, Slot, "read", lambda count: count == 2 and flag.set())
    with pytest.raises(Cancelled):
        list(Run(cancel=flag).solve_all(SHORT, [30]))
    assert len(reads) == 2


def test_an_error_of_the_progress_function_is_no_failed_problem():
    def faulty(share):
        if share < 1:
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        list(Run(progress=faulty).solve_all(SHORT[:1], [30]))


def test_workers_report_from_within_a_solve_and_end_on_a_cancel_from_another_thread(flag, processes):
    shares, found = [], []

    def progress(share):
        shares.append(share)
        if found and share > 1 / 3:  # beyond the one solve that can end
            threading.Thread(target=flag.set).start()

    run = Run(workers=2, progress=progress, cancel=flag)
    with pytest.raises(Cancelled):
        found.extend(run.solve_all([SHORT[0], *ENDLESS[:2]], [30]))
    assert len(found) == 1 and 1 / 3 < shares[-1] < 2 / 3
    assert len(processes) == 2 and all(process.returncode is not None for process in processes)
    (one,) = Run().solve_all(SHORT[:1], [30])
    assert one.from_cache
    assert_right(SHORT[0], one.outcome)


@pytest.mark.parametrize("error", [ValueError, KeyboardInterrupt])
def test_an_error_in_the_consumer_ends_the_workers(error, processes):
    with pytest.raises(error):
        for _ in Run(workers=2).solve_all([SHORT[0], *ENDLESS], [30]):
            raise error
    assert len(processes) == 2 and all(process.returncode is not None for process in processes)


@pytest.mark.parametrize(
    ("modules", "heavy"),
    [("thermal.run", "dolfinx gmsh scipy mpi4py"), ("thermal.errors, thermal.machine", "numpy")],
)
def test_what_is_imported_at_start_up_stays_light(modules, heavy):
    code = f"import sys, {modules}; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], check=True, capture_output=True, text=True).stdout
    assert not set(heavy.split()) & set(loaded.split())


_UNDER_MPI = """
import json, threading
from dataclasses import replace
from meshes import member
from meshes.fastener import Fastener
from meshes.member import Member
from thermal.errors import Cancelled
from thermal.ranks import on_first_rank, ranks
from thermal.problem import HeatProblem
from thermal.run import Run

short = [HeatProblem(geometry=Fastener.annex_a(8, hef), mesh_refinement=0.3) for hef in range(60, 66)]
endless = [replace(problem, mesh_refinement=8, step_refinement=64) for problem in short]
shared = HeatProblem(geometry=Member(rod=short[0].geometry), mesh_refinement=0.3)

def cancelled(work, beyond=0.0):
    flag = threading.Event()
    try:
        work(Run(cancel=flag, progress=lambda share: share > beyond and flag.set()))
    except Cancelled:
        return True

def program():
    pair = [endless[0], short[0]]
    stopped = [
        cancelled(lambda run: list(run.solve_all(endless, [240]))),
        # The other rank gets the endless problem, so only its report can pass a half.
        cancelled(lambda run: list(run.solve_all(pair[:: 1 if ranks() > 1 else -1], [240])), 0.5),
        cancelled(lambda run: run.solve(shared, [30])),
    ]
    for _ in Run(cache=False).solve_all(short, [30]):
        break
    found = {one.problem: one.outcome for one in Run().solve_all(short, [30])}
    solutions = [found[short[5]], Run().solve(shared, [30])]
    print(json.dumps([stopped, [one.lines[0].mean_c[0, -1] for one in solutions]]))

on_first_rank(program)
"""


@pytest.mark.slow
@pytest.mark.skipif(not (find_spec("dolfinx") and shutil.which("mpiexec")), reason="needs mpiexec")
@pytest.mark.parametrize("launcher", [(), ("-m", "mpi4py.futures")], ids=["ranks", "futures"])
def test_ranks_report_stop_on_a_cancel_and_then_serve_again(launcher, tmp_path):
    (tmp_path / "script.py").write_text(_UNDER_MPI)
    command = ["mpiexec", "-n", "2", sys.executable, *launcher, tmp_path / "script.py"]
    environment = os.environ | {"OMP_NUM_THREADS": "1"}
    done = subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE, timeout=90)
    expected_c = [solve(problem, [30]).lines[0].mean_c[0, -1] for problem in (SHORT[5], IN_3D)]
    assert json.loads(done.stdout) == [[True] * 3, pytest.approx(expected_c, abs=0.05)]
