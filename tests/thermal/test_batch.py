"""Worker processes. The geometries that misbehave live in a module that the workers can import."""

import importlib
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np
import pytest

from meshes.fastener import Fastener
from thermal.cache.store import Slot
from thermal.errors import SolverError
from thermal.fires import Iso834
from thermal.parallel import batch, workers
from thermal.problem import HeatProblem
from thermal.run import Run
from thermal.solver import solve

PROBLEMS = [HeatProblem(geometry=Fastener.annex_a(8, hef), mesh_refinement=0.3) for hef in range(60, 66)]
FAULTY = """
import dataclasses, os
from meshes.fastener import Fastener

@dataclasses.dataclass(frozen=True, kw_only=True)
class Faulty(Fastener):
    def mesh(self, *_):
        if self.hef_mm == 60:
            os.kill(os.getpid(), 9)
        print("noise on standard output")
        raise ZeroDivisionError("a slip")
"""


def outcomes(problems, **options):
    found = {one.problem: one.outcome for one in Run(**options).solve_all(problems, [30])}
    return [found[problem] for problem in problems]


@pytest.fixture
def no_processes(monkeypatch):
    monkeypatch.setattr(workers, "_start", lambda: pytest.fail("a worker was started"))


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
def test_a_dead_or_failed_worker_costs_its_own_problem_alone(tmp_path, monkeypatch):
    (tmp_path / "faulty_geometry.py").write_text(FAULTY)
    monkeypatch.syspath_prepend(tmp_path)
    faulty = importlib.import_module("faulty_geometry").Faulty

    @dataclass(frozen=True)
    class Local(Iso834):
        """No worker can import this, so the caller solves it."""

    bad = [HeatProblem(geometry=faulty.annex_a(8, hef)) for hef in (60, 61)]
    good = [*PROBLEMS, replace(PROBLEMS[0], fire=Local())]
    dead, failed, *solved = outcomes(bad + good, workers=2, cache=False)
    assert isinstance(dead, SolverError) and "worker died (signal 9" in str(dead)
    assert isinstance(failed, SolverError) and "ZeroDivisionError: a slip" in str(failed)
    for problem, solution in zip(good, solved, strict=True):
        np.testing.assert_array_equal(solution.lines[0].mean_c, solve(problem, [30]).lines[0].mean_c)


def test_workers_that_cannot_start_fail_every_problem_without_a_process_for_each(monkeypatch):
    started = []

    def start():
        started.append(1)
        return subprocess.Popen([sys.executable, "-Sc", ""], stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    monkeypatch.setattr(workers, "_start", start)
    many = [HeatProblem(geometry=Fastener.annex_a(8, hef)) for hef in range(60, 100)]
    assert all(isinstance(outcome, SolverError) for outcome in outcomes(many, workers=2, cache=False))
    assert len(started) < 10


def test_no_process_starts_for_a_tiny_study_for_one_worker_or_for_a_stored_study(no_processes):
    for count, most, solved in ((3, None, 3), (6, 1, 3), (6, 2, 0)):
        found = list(Run(workers=most).solve_all(PROBLEMS[:count], [30]))
        assert (len(found), sum(not one.from_cache for one in found)) == (count, solved)


@pytest.mark.parametrize("count", [2, 6])
def test_the_first_of_a_few_ranks_solves_its_share(count):
    few, sent = batch.Batch(PROBLEMS[:count], lambda _: None), []
    few._missing.extend(batch._Job(Slot(problem, [30], cache=False)) for problem in PROBLEMS[:count])

    def submit(job, _):
        sent.append(job)
        return other_rank.submit(SolverError, "from the other rank")

    with ThreadPoolExecutor(1) as other_rank:
        found = {one.problem: one.outcome for one in few._spread(submit, 1, help_out=True)}
    assert found.keys() == set(PROBLEMS[:count])
    assert 0 < len(sent) == sum(isinstance(outcome, SolverError) for outcome in found.values()) < count
