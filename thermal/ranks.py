"""Running under ``mpiexec``: the first rank runs the program, and the others help with its 3D solves.

So one process reads the cache, prints and writes, and no two ranks can disagree about what to solve.
"""

import os
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from importlib import import_module
from importlib.util import find_spec
from typing import Any, TypeVar

from thermal.errors import Cancelled, ProblemError, SolverError

T = TypeVar("T")
_LAUNCHERS = (  # the variables that hold the count and the rank
    ("OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"),
    ("PMI_SIZE", "PMI_RANK"),
    ("SLURM_STEP_NUM_TASKS", "SLURM_PROCID"),
)
# With these a child would take itself for a rank of the job that started its parent, and wait for it.
_LAUNCHER_PREFIXES = ("PMI_", "PMIX_", "OMPI_COMM_WORLD_", "HYDRA_", "SLURM_STEP_", "SLURM_PROCID")
_ON_EVERY_RANK = (Cancelled, ProblemError, SolverError)  # all ranks raise these, and the first reports them
_RANKS: ContextVar[int] = ContextVar("ranks", default=1)


def launched() -> int:
    """How many ranks the launcher started; 1 without a launcher. Does not start MPI."""
    return _launch()[0]


def _launch() -> tuple[int, int]:
    for count, rank in _LAUNCHERS:
        if os.environ.get(count, "").isdecimal() and os.environ.get(rank, "").isdecimal():
            return int(os.environ[count]), int(os.environ[rank])
    return 1, 0


def without_launcher() -> dict[str, str]:
    """The environment for a child process that is no rank."""
    return {name: text for name, text in os.environ.items() if not name.startswith(_LAUNCHER_PREFIXES)}


def ranks() -> int:
    """How many ranks a solve that starts here may use."""
    return _RANKS.get()


def start_petsc(*, on_all_ranks: bool = False) -> None:
    """Start PETSc before dolfinx does, which would wait for all ranks and read ``./petscrc``."""
    if "petsc4py.PETSc" not in sys.modules and find_spec("petsc4py"):
        from mpi4py import MPI

        comm = MPI.COMM_WORLD if on_all_ranks else MPI.COMM_SELF
        import_module("petsc4py").init(["bondfire", "-skip_petscrc"], comm=comm)


def on_first_rank(program: Callable[[], T]) -> T | None:
    """Run ``program`` once. Every other rank serves it until it ends, and returns None."""
    count, rank = _launch()
    if count == 1:
        return program()
    if "mpi4py.futures" in sys.modules:  # which hands out whole cases to the ranks itself
        return None if rank else program()
    if obstacle := _why_ranks_cannot_help():
        if rank:
            return None
        print(f"Only one of the {count} ranks works: {obstacle}.", file=sys.stderr)
        return program()
    from mpi4py import MPI

    start_petsc(on_all_ranks=True)  # all at once, so it cannot wait for a solve
    world = MPI.COMM_WORLD
    if world.rank:
        while job := _next_job(world):
            with suppress(*_ON_EVERY_RANK):
                in_step(job[0], *job[1])
        return None
    token = _RANKS.set(world.size)
    try:
        return program()
    finally:
        _RANKS.reset(token)
        for other in range(1, world.size):
            world.send(None, other)


def _why_ranks_cannot_help() -> str | None:
    if not (find_spec("mpi4py") and find_spec("petsc4py") and find_spec("dolfinx")):
        return (
            "the others need dolfinx, which pip cannot install. "
            "Get it with 'conda install -c conda-forge fenics-dolfinx'"
        )
    from mpi4py import MPI

    if MPI.COMM_WORLD.size == 1:
        return (
            "the launcher did not connect them by MPI. Use this environment's mpiexec, or 'srun --mpi=pmi2'"
        )
    return None


@contextmanager
def on_other_ranks(work: Callable[..., object], arguments: list[tuple[Any, ...]]) -> Iterator[None]:
    """Start ``work`` on each other rank with that rank's arguments. The block does this rank's part.

    The ranks are busy until it ends, so a solve that starts within it stays on its own rank.
    """
    from mpi4py import MPI

    for other, own in enumerate(arguments, 1):
        MPI.COMM_WORLD.send((work, own), other)
    count = ranks()
    _RANKS.set(1)
    try:
        yield
    finally:
        _RANKS.set(count)


def _next_job(world: Any) -> Any:
    while not world.iprobe(0):  # a blocking receive would spin on a core
        time.sleep(0.01)
    return world.recv(source=0)


def in_step(work: Callable[..., T], *arguments: Any) -> T:
    """Do work that the other ranks do too. An error that is not raised on all of them ends the job."""
    from mpi4py import MPI

    try:
        return work(*arguments)
    except _ON_EVERY_RANK:
        raise
    except BaseException:  # the other ranks would wait for this one for ever
        traceback.print_exc()
        MPI.COMM_WORLD.Abort(3)
        raise
