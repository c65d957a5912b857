"""The machine's cores, memory and cache folder. Loads no NumPy, so that threads can be limited first."""

import math
import os
from contextlib import suppress
from pathlib import Path

from thermal.errors import ProblemError

# The environment that holds BLAS to one thread: the matrices are small, so more only cost time.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# The peaks of `python -m benchmarks.speed.three_d`, plus half. Tetrahedra have over twice the links.
_START_GB = 0.3
_GB_A_NODE = {True: 2e-6, False: 6e-6}


def cache_home() -> Path | None:
    """BONDFIRE_CACHE, else the user's cache folder. None if the cache is off."""
    if name := os.environ.get("BONDFIRE_CACHE"):
        return None if name.lower() == "off" else Path(name).expanduser()
    from platformdirs import user_cache_path

    return user_cache_path("bondfire", appauthor=False)


def usable_cores() -> int:
    """The cores that this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def needed_gb(nodes: int, *, extruded: bool = True) -> float:
    """The memory of a solve, all ranks together."""
    return _START_GB + nodes * _GB_A_NODE[extruded]


def machine_gb() -> float:
    """BONDFIRE_MEMORY_GB, else the least of the machine's memory and its container's limit."""
    if text := os.environ.get("BONDFIRE_MEMORY_GB"):
        with suppress(ValueError):
            if float(text) > 0:
                return float(text)
        raise ProblemError(f"BONDFIRE_MEMORY_GB = {text!r} must be a number above 0")
    limits = [math.inf]
    with suppress(AttributeError, ValueError, OSError):  # Windows has no sysconf
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for name in ("memory.max", "memory/memory.limit_in_bytes"):
        with suppress(ValueError, OSError):
            limits.append(int(Path("/sys/fs/cgroup", name).read_text()))
    return min(limits) / 1e9


def check_fits(nodes: int, *, extruded: bool = True) -> None:
    """Refuse a mesh that would run out of memory part of the way through."""
    needed, present = needed_gb(nodes, extruded=extruded), machine_gb()
    if needed > present:
        raise ProblemError(
            f"a 3D mesh of about {nodes:,} nodes needs about {needed:.1f} GB, and this machine has "
            f"{present:.1f} GB. Use the default accuracy or fewer fasteners, or run under mpiexec on several "
            "machines with BONDFIRE_MEMORY_GB set to their total"
        )
