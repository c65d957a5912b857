"""Bondfire as a user meets it: in a new interpreter, with an empty cache, on one core."""

import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

from meshes.fastener import Fastener
from thermal.machine import ONE_THREAD

ALL_SIZES = "--product example --diameter 8,10,12,16,20,24,27,30 --workers 1"
# The child reports its own peak: the one that the system gives its parent includes the parent's memory.
_PEAK = """
import atexit
atexit.register(lambda: print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]))
"""
_TABLE = """
import time, bondfire
for batch in range(6):  # the first also imports, and meshes
    depths_mm = [{hef_mm} - (40 * batch + i) / 1000 for i in range(40)]
    started = time.process_time()
    table = bondfire.table(product="example", diameter_mm={diameter_mm}, hef_mm=depths_mm, workers=1)
    print((time.process_time() - started) / len(depths_mm))
    assert len(table.rows) == 4 * len(depths_mm)
"""


class Child(NamedTuple):
    """What a whole process took, and what it printed."""

    clock_s: float
    cpu_s: float
    peak_mb: float
    text: str


def run_code(code: str, **variables: str) -> Child:
    """Needs Linux, for /proc. ``variables`` are added to the environment."""
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | ONE_THREAD | {"BONDFIRE_CACHE": cache} | variables
        before, started = os.times(), time.perf_counter()
        out = subprocess.check_output([sys.executable, "-c", _PEAK + code], env=environment, encoding="utf-8")
        clock_s, cpu_s = time.perf_counter() - started, sum(os.times()[2:4]) - sum(before[2:4])
    text, _, kilobytes = out.strip().rpartition("\n")
    return Child(clock_s, cpu_s, int(kilobytes) * 1024 / 1e6, text)


def run_command(words: str, *paths: str, **variables: str) -> Child:
    """A command line that starts with ``bondfire``. ``paths`` follow it, and may hold spaces."""
    argv = [*words.split(), *paths]
    return run_code(f"import sys; sys.argv = {argv}; from bondfire.cli.app import main; main()", **variables)


def geometry_s(rod: Fastener, **variables: str) -> float:
    """CPU seconds for one more size in ``table`` with its defaults, from the request to the rows."""
    code = _TABLE.format(diameter_mm=rod.diameter_mm, hef_mm=rod.hef_mm)
    return min(map(float, run_code(code, **variables).text.split()))


def verdict(line: str, met: bool) -> bool:
    """Print a figure with whether it meets its target."""
    print(f"{'met   ' if met else 'MISSED'} {line}", flush=True)
    return met
