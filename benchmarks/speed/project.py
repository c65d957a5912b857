"""A project of thirty different fastenings in fire, with its report: ``python -m benchmarks.speed.project``.

Needs two idle cores. Exits with 1 if the target is missed.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

FASTENINGS, MOST_S = 30, 20.0
_TEMPLATE = """product = "example"
[fastener]
grade = "8.8"
[member]
concrete = "C30/37"
thickness_mm = 350
splitting_reinforcement = true
"""


def write_project(folder: Path) -> list[str]:
    """Single rods, pairs and fours, no two with the same heat problem. Returns the command's arguments."""
    rows = ["name,diameter_mm,hef_mm,minutes,nx,ny,sx_mm,sy_mm,c_x_min_mm,n_kn,vx_kn,n_fi_kn,vx_fi_kn"]
    for number in range(FASTENINGS):
        nx, ny = ((1, 1), (2, 1), (2, 2))[number % 3]
        size = f"{(10, 12, 16, 20)[number % 4]},{110 + 3 * number},{(60, 90)[number % 2]}"
        layout, rods = f"{nx},{ny},{180 + 2 * number},200,{200 + 5 * number}", nx * ny
        rows.append(f"F-{number + 1},{size},{layout},{3 * rods},{rods},{0.6 * rods:g},{0.2 * rods:g}")
    (folder / "rows.csv").write_text("\n".join(rows), "utf-8")
    (folder / "template.toml").write_text(_TEMPLATE, "utf-8")
    return [str(folder / "rows.csv"), "--template", str(folder / "template.toml")]


def main() -> int:
    """Print the time beside its target."""
    with tempfile.TemporaryDirectory() as name:
        command = [sys.executable, "-m", "bondfire", "project", *write_project(Path(name)), "--out", name]
        before, started = os.times(), time.perf_counter()
        done = subprocess.run([*command, "--no-cache", "--json"], stdout=subprocess.PIPE, check=False)
        clock_s, cpu_s = time.perf_counter() - started, sum(os.times()[2:4]) - sum(before[2:4])
    entries = json.loads(done.stdout)["fastenings"] if done.returncode in (0, 1) else []
    if sum(one["error"] is None for one in entries) != FASTENINGS:
        sys.exit("not every fastening was checked")
    print(
        f"{'met   ' if clock_s < MOST_S else 'MISSED'} {FASTENINGS} fastenings with the report: "
        f"{clock_s:.1f} s, and {cpu_s:.1f} s of CPU time; target under {MOST_S:g} s"
    )
    return int(clock_s >= MOST_S)


if __name__ == "__main__":
    sys.exit(main())
