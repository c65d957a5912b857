"""Running under ``mpiexec``: the first rank runs the program, and the others help with its 3D solves.

So one process reads the cache, prints and writes, and no two ranks can disagree about what to solve.
"""

import os
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from importlib import import_module
from importlib.util import find_spec
from typing import Any, TypeVar

from thermal.errors import ProblemError, SolverError

T = TypeVar("T")
_LAUNCHERS = (  # the variables that hold the count and the rank
    ("OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"),
    ("PMI_SIZE", "PMI_RANK"),
    ("SLURM_STEP_NUM_TASKS", "SLURM_PROCID"),
)
_RANKS: ContextVar[int] = ContextVar("ranks", default=1)


def launched() -> int:
    """How many ranks the launcher started; 1 without a launcher. Does not start MPI."""
    return _launch()[0]


def _launch() -> tuple[int, int]:
    for count, rank in _LAUNCHERS:
        if os.environ.get(count, "").isdecimal() and os.environ.get(rank, "").isdecimal():
            return int(os.environ[count]), int(os.environ[rank])
    return 1, 0


def ranks() -> int:
    """How many ranks a solve that starts here may use."""
    return _RANKS.get()


def start_petsc_alone() -> None:
    """Under a launcher, keep the start of PETSc, which dolfinx loads, from waiting for the other ranks."""
    if launched() > 1 and "petsc4py.PETSc" not in sys.modules and find_spec("petsc4py"):
        from mpi4py import MPI

        import_module("petsc4py").init(comm=MPI.COMM_SELF)


def on_first_rank(program: Callable[[], T]) -> T | None:
    """Run ``program`` once. Every other rank serves it until it ends, and returns None."""
    count, rank = _launch()
    if count == 1 or "mpi4py.futures" in sys.modules:  # which hands out whole cases to the ranks itself
        return program()
    if not (find_spec("mpi4py") and find_spec("petsc4py") and find_spec("dolfinx")):
        if rank:
            return None
        print(
            f"Only one of the {count} ranks works: the others need dolfinx, which pip cannot install. "
            "Get it with 'conda install -c conda-forge fenics-dolfinx'.",
            file=sys.stderr,
        )
        return program()
    from mpi4py import MPI

    import_module("petsc4py.PETSc")  # PETSc starts on all ranks at once, so it cannot wait for a solve
    world = MPI.COMM_WORLD
    if world.rank:
        while job := _next_job(world):
            with suppress(ProblemError, SolverError):  # every rank raises these, and the first reports them
                _in_step(world, *job)
        return None
    token = _RANKS.set(world.size)
    try:
        return program()
    finally:
        _RANKS.reset(token)
        for other in range(1, world.size):
            world.send(None, other)


def on_every_rank(work: Callable[..., T], arguments: list[tuple[Any, ...]]) -> T:
    """Call ``work`` on each rank with that rank's arguments, and return what it gives on this one.

    The ranks are then busy, so a solve that ``work`` starts stays on its own rank.
    """
    from mpi4py import MPI

    for other in range(1, len(arguments)):
        MPI.COMM_WORLD.send((work, arguments[other]), other)
    token = _RANKS.set(1)
    try:
        return _in_step(MPI.COMM_WORLD, work, arguments[0])
    finally:
        _RANKS.reset(token)


def _next_job(world: Any) -> Any:
    while not world.iprobe(0):  # a blocking receive would spin on a core
        time.sleep(0.01)
    return world.recv(source=0)


def _in_step(world: Any, work: Callable[..., T], arguments: tuple[Any, ...]) -> T:
    try:
        return work(*arguments)
    except (ProblemError, SolverError):
        raise
    except BaseException:  # the other ranks would wait for this one for ever
        traceback.print_exc()
        world.Abort(3)
        raise
