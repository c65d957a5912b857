"""Whole studies, timed through the command line: ``python -m benchmarks.speed.studies``.

Needs Linux, for /proc, and at least two idle cores. Exits with 1 if a target is missed.
"""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from meshes.fastener import Fastener
from meshes.member import Member
from meshes.member_shape import Edge
from thermal.errors import Cancelled
from thermal.problem import HeatProblem
from thermal.run import Run

DIAMETERS = ("--diameter", "10,12,16,20,24")
START_UP = ("--diameter", "12", "--hef", "100,101")
STUDY_500 = (*DIAMETERS, "--hef", "100:199:1")
STUDY_2000 = (*DIAMETERS, "--hef", "100:199.75:0.25")
LEAST_SPEED_UP, LEAST_REPEAT_GAIN, MOST_GROWTH = 1.7, 10.0, 0.10
MOST_CANCEL_S = 1.0
MOST_UNCERTAINTY_S = 15.0
BEAM = Member(  # examples/beam.toml
    rod=replace(Fastener.annex_a(12, 160), exposed_mm=120, surround_mm=240, thickness_mm=400),
    positions_mm=((-75, -75), (75, -75), (-75, 75), (75, 75)),
    edges=(Edge("x_min", -175, heated=True), Edge("x_max", 175, heated=True)),
)


def _start(study: tuple[str, ...], workers: int, folder: Path) -> "subprocess.Popen[bytes]":
    folder.mkdir(exist_ok=True)
    command = [sys.executable, "-m", "bondfire", "table", "--product", "example", "--json"]
    with (folder / "table.json").open("wb") as out:
        environment = os.environ | {"BONDFIRE_CACHE": str(folder)}
        return subprocess.Popen([*command, *study, "--workers", str(workers)], stdout=out, env=environment)


def _rows(process: "subprocess.Popen[bytes]", folder: Path) -> list[object]:
    if process.returncode:
        sys.exit(f"the study failed with exit status {process.returncode}")
    return list(json.loads((folder / "table.json").read_bytes())["rows"])


def timed(study: tuple[str, ...], workers: int, folder: Path) -> tuple[float, list[object]]:
    """Seconds on the clock for the whole process, and its rows. ``folder`` holds its cache."""
    started = time.perf_counter()
    process = _start(study, workers, folder)
    process.wait()
    return time.perf_counter() - started, _rows(process, folder)


def memory_mb(study: tuple[str, ...], folder: Path) -> dict[int, float]:
    """The resident memory of the command and its two workers together, by the number of geometries solved."""
    process, samples = _start(study, 2, folder), {}
    while process.poll() is None:
        time.sleep(0.25)
        with suppress(OSError):  # a process can end at any moment
            lists = Path(f"/proc/{process.pid}/task").glob("*/children")
            family = [str(process.pid), *(pid for path in lists for pid in path.read_text().split())]
            pages = [int(Path(f"/proc/{pid}/statm").read_text().split()[1]) for pid in family]
            if len(pages) == 3 and all(pages):
                solved = len(list(folder.glob("solutions/*.heat")))
                samples[solved] = sum(pages) * os.sysconf("SC_PAGE_SIZE") / 1e6
    _rows(process, folder)
    return samples


def cancel_s(refinement: float, workers: int) -> float:
    """The longest that a cancel could wait in two 3D solves: between two looks at the flag, or to unwind."""
    looks_s = [time.perf_counter()]

    class Flag(threading.Event):
        def is_set(self) -> bool:
            looks_s.append(time.perf_counter())
            return super().is_set()

    flag, problem = Flag(), HeatProblem(geometry=BEAM, mesh_refinement=refinement, step_refinement=refinement)
    run = Run(
        cache=False, workers=workers, cancel=flag, progress=lambda share: flag.set() if share > 0.1 else None
    )
    with suppress(Cancelled):
        list(run.solve_all([problem, replace(problem, step_refinement=2 * refinement)], [120]))
        sys.exit("the solves were not cancelled")
    return max(after - before for before, after in pairwise([*looks_s, time.perf_counter()]))


def uncertainty_s(folder: Path) -> float:
    """Seconds on the clock for the default ``uncertainty`` on two workers, with an empty cache."""
    command = [sys.executable, "-m", "bondfire", "uncertainty", "--product", "example", "--workers", "2"]
    environment, started = os.environ | {"BONDFIRE_CACHE": str(folder)}, time.perf_counter()
    rod = ("--diameter", "12", "--hef", "110")
    subprocess.run([*command, *rod], stdout=subprocess.DEVNULL, env=environment, check=True)
    return time.perf_counter() - started


def main() -> int:
    """Print each figure beside its target."""
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        timed(START_UP, 1, root / "warm")  # compiles what a first run compiles
        start_s = [min(timed(START_UP, n, root / f"start-{n}-{i}")[0] for i in range(3)) for n in (1, 2)]
        one_s, one_rows = timed(STUDY_500, 1, root / "one")
        two_s, two_rows = timed(STUDY_500, 2, root / "two")
        repeats = sorted((timed(STUDY_500, 2, root / "two") for _ in range(5)), key=lambda run: run[0])
        repeat_s, repeat_rows = repeats[2]
        samples = memory_mb(STUDY_2000, root / "memory")
        sampled_s = uncertainty_s(root / "uncertainty")
    early = min(solved for solved in samples if solved >= 200)
    early_mb, peak_mb = samples[early], max(samples.values())
    waits_s = [cancel_s(1, 1), cancel_s(2, 1), cancel_s(2, 2)]
    speed_up = (one_s - start_s[0]) / (two_s - start_s[1])
    verdicts = {
        f"500 geometries: {one_s:.1f} s with one worker, {two_s:.1f} s with two, of which start-up is "
        f"{start_s[0]:.1f} and {start_s[1]:.1f} s. Speed-up {speed_up:.2f}; target {LEAST_SPEED_UP}": (
            speed_up >= LEAST_SPEED_UP
        ),
        f"Repeated: {repeat_s:.2f} s, the median of 5, so {two_s / repeat_s:.1f} times as fast as with two "
        f"workers; target {LEAST_REPEAT_GAIN:g}": two_s / repeat_s >= LEAST_REPEAT_GAIN,
        "All three runs give the same 2000 rows": len(one_rows) == 2000
        and one_rows == two_rows == repeat_rows,
        f"2000 geometries, all three processes: {early_mb:.0f} MB after {early}, and at most "
        f"{peak_mb:.0f} MB up to {max(samples)}; target under {MOST_GROWTH:.0%} more": (
            peak_mb <= (1 + MOST_GROWTH) * early_mb
        ),
        f"Cancelling a beam in 3D waits at most {waits_s[0]:.2f} s, {waits_s[1]:.2f} s if fine, and "
        f"{waits_s[2]:.2f} s with two workers; target {MOST_CANCEL_S:g} s": max(waits_s) <= MOST_CANCEL_S,
        f"The default uncertainty: {sampled_s:.1f} s; target under {MOST_UNCERTAINTY_S:g} s": (
            sampled_s < MOST_UNCERTAINTY_S
        ),
    }
    for line, met in verdicts.items():
        print(f"{'met   ' if met else 'MISSED'} {line}")
    return int(not all(verdicts.values()))


if __name__ == "__main__":
    sys.exit(main())
