"""The machine's cores, memory and cache folder. Loads no NumPy, so that threads can be limited first."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

from thermal.errors import ProblemError

# The environment that holds BLAS to one thread: the matrices are small, so more only cost time.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# The peaks of `python -m benchmarks.speed.three_d`, plus half. Tetrahedra have over twice the links.
_START_GB = 0.3
_GB_A_NODE = {True: 2e-6, False: 6e-6}
_CGROUPS, _OWN_CGROUPS = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")


def cache_home() -> Path | None:
    """BONDFIRE_CACHE, else the user's cache folder. None if the cache is off."""
    if name := os.environ.get("BONDFIRE_CACHE"):
        return None if name.lower() == "off" else Path(name).expanduser()
    from platformdirs import user_cache_path

    return user_cache_path("bondfire", appauthor=False)


def usable_cores() -> int:
    """The cores that this process may run on, and no more than its container or job has time on."""
    import psutil

    process = psutil.Process()  # macOS has no affinity
    limits = [len(process.cpu_affinity()) if hasattr(process, "cpu_affinity") else os.cpu_count() or 1]
    for folder in _cgroups("cpu"):
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            with suppress(ValueError, OSError):  # no limit is "max" or -1
                quota, period = (int(word) for name in names for word in (folder / name).read_text().split())
                if quota > 0:
                    limits.append(math.ceil(quota / period))
    return max(1, min(limits))


def needed_gb(nodes: int, *, extruded: bool = True) -> float:
    """The memory of a solve, all ranks together."""
    return _START_GB + nodes * _GB_A_NODE[extruded]


def machine_gb() -> float:
    """BONDFIRE_MEMORY_GB, else the least of the machine's memory and the limit of its container or job."""
    if text := os.environ.get("BONDFIRE_MEMORY_GB"):
        with suppress(ValueError):
            if float(text) > 0:
                return float(text)
        raise ProblemError(f"BONDFIRE_MEMORY_GB = {text!r} must be a number above 0")
    import psutil

    limits: list[int] = [psutil.virtual_memory().total]
    for folder in _cgroups("memory"):
        for name in ("memory.max", "memory.limit_in_bytes"):
            with suppress(ValueError, OSError):
                limits.append(int((folder / name).read_text()))
    return min(limits) / 1e9


def _cgroups(controller: str) -> Iterator[Path]:
    """The folders of this process's control group and of those above it, any of which may hold a limit."""
    with suppress(OSError):
        for line in os.fsdecode(_OWN_CGROUPS.read_bytes()).splitlines():
            _, controllers, name = line.split(":", 2)
            if not controllers or controller in controllers.split(","):  # version 2 names none
                own = PurePosixPath(name.lstrip("/"))
                yield from (_CGROUPS / controllers / group for group in (own, *own.parents))


def check_fits(nodes: int, *, extruded: bool = True) -> None:
    """Refuse a mesh that would run out of memory part of the way through."""
    needed, present = needed_gb(nodes, extruded=extruded), machine_gb()
    if needed > present:
        raise ProblemError(
            f"a 3D mesh of about {nodes:,} nodes needs about {needed:.1f} GB, and this machine has "
            f"{present:.1f} GB. Use the default accuracy or fewer fasteners, or run under mpiexec on several "
            "machines with BONDFIRE_MEMORY_GB set to their total"
        )
