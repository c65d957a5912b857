"""A check of 200 loads with its PDF, through the command line: ``python -m benchmarks.speed.many_loads``.

Needs Linux. The time is that of the processor, so other work disturbs it little. Exits with 1 if a target
is missed.
"""

import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

LOADS, MOST_S, MOST_MB = 200, 10.0, 400.0
FASTENING = """product = "example"
minutes = [60]
[fastener]
diameter_mm = 16
hef_mm = 180
grade = "8.8"
positions_mm = [[-90, -180], [-90, 0], [-90, 180], [90, -180], [90, 0], [90, 180]]
[member]
concrete = "C30/37"
thickness_mm = 320
splitting_reinforcement = true
edges_mm = { x_min = -280, y_min = -380 }
[plate]
size_mm = [300, 480]
"""
_GREATEST = {"n_kn": 30, "vx_kn": 8, "vy_kn": 15, "mx_knm": 5, "my_knm": 2, "t_knm": 0.5}


def case_text(count: int = LOADS) -> str:
    """Six rods near a corner. Every second load is for fire, and no two are alike."""
    draw, lines = random.Random(1), [FASTENING]
    for number in range(count):
        situation, share = ("fire", 0.25) if number % 2 else ("ambient", 1.0)
        lines += ["[[load]]", f'situation = "{situation}"', f"alpha_sus = {draw.uniform(0.4, 1):.2f}"]
        lines += [f"{key} = {share * most * draw.uniform(-0.3, 1):.2f}" for key, most in _GREATEST.items()]
    return "\n".join(lines)


def measured(folder: Path) -> tuple[float, float]:
    """Seconds of the processor and the peak memory in MB. ``folder`` holds the case and the cache."""
    report = folder / "report.pdf"
    report.unlink(missing_ok=True)
    command = [sys.executable, "-m", "bondfire", "check", str(folder / "case.toml"), "--report", str(report)]
    environment = os.environ | {"BONDFIRE_CACHE": str(folder / "cache")}
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, env=environment) as process:
        usage = os.wait4(process.pid, 0)[2]
    if not report.exists():
        sys.exit("the check wrote no report")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def main() -> int:
    """Once with an empty cache, and once more."""
    with tempfile.TemporaryDirectory() as name:
        (Path(name) / "case.toml").write_text(case_text(), encoding="utf-8")
        runs = {"first run": measured(Path(name)), "from the cache": measured(Path(name))}
    for title, (seconds, mb) in runs.items():
        print(f"{LOADS} loads with the PDF, {title}: {seconds:.1f} s, {mb:.0f} MB")
    print(f"Targets: {MOST_S:g} s and {MOST_MB:g} MB")
    return int(any(seconds > MOST_S or mb > MOST_MB for seconds, mb in runs.values()))


if __name__ == "__main__":
    sys.exit(main())
