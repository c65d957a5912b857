"""Uses an installed Bondfire as a user would: ``main_job.py ENGINE [OTHER_ENGINE.json]``."""

import json
import os
import subprocess
import sys
import urllib.request
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

import bondfire
from bondfire.workbench.screens.start.examples import EXAMPLES, copy_example
from bondfire.workbench.state.folder import Folder
from bondfire.workbench.widgets.page import SCREENS, address_of

SIZE = ("--diameter", "12", "--hef", "110")


def run(*arguments):
    done = subprocess.run(["bondfire", *arguments, "--json"], stdout=subprocess.PIPE, check=True)
    return json.loads(done.stdout)


def temperatures_c(result):
    return np.array([profile["temperature_c"] for profile in result["profiles"]])


engine, *others = sys.argv[1:]
installed_in = os.environ.get("INSTALLED_IN", sys.prefix)
assert Path(bondfire.__file__).is_relative_to(installed_in), f"{bondfire.__file__} is not the installed copy"

profiles = run("profile", *SIZE)
assert profiles["heat_model"]["engine"] == engine
Path(f"{engine}.json").write_text(json.dumps(profiles))
for other in others:
    difference_k = np.abs(
        temperatures_c(profiles) - temperatures_c(json.loads(Path(other).read_text()))
    ).max()
    print(f"{engine} against {other}: {difference_k:.1e} K")
    assert difference_k < 0.01

# The bundled product, Table A.1 and the report's templates. The two agree as far as Annex A.2 asks.
solved = run("resistance", "--product", "example", *SIZE, "--report", "report.pdf")
tabled = run("resistance", "--product", "example", *SIZE, "--table-a1", "--report", "report.html")
assert abs(solved["results"][0]["segment_sum_kn"] - tabled["results"][0]["segment_sum_kn"]) < 0.05
assert Path("report.pdf").read_bytes().startswith(b"%PDF")
assert "Example mortar" in Path("report.html").read_text("utf-8")

# Workers, a bundled rebar product, and the 3D model, each of which has its own way to fail when installed.
assert (
    len(
        run("table", "--product", "example", "--diameter", "8,12", "--hef", "60:150:5", "--workers", "2")[
            "rows"
        ]
    )
    == 152
)
assert run("rebar", "lap", "--product", "cstb-at-hp", "--cover", "100")["rows"][0]["f_bd_fi_mpa"] > 0
near_edge = run("profile", *SIZE, "--edge", "70", "--minutes", "30")
assert near_edge["profiles"][0]["temperature_c"][-1] > profiles["profiles"][0]["temperature_c"][-1] + 20

# The workbench: a page, its own files and NiceGUI's, and the examples that it offers.
command = ["bondfire", "app", "bench", "--no-browser"]
with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
    try:
        origin, query = server.stdout.readline().strip().split("/?")
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for path in ("/static/workbench.css", *(address_of(screen) for screen in SCREENS)):
            page = direct.open(f"{origin}{path}?{query}", timeout=60).read().decode()
        assert "workbench.css" in page and "words.js" in page
    finally:
        for process in (*psutil.Process(server.pid).children(recursive=True), server):
            with suppress(psutil.NoSuchProcess):  # on Windows, a launcher takes its children with it
                process.kill()
assert bondfire.load_case(Path("bench", copy_example(EXAMPLES[2], Folder(Path("bench"))))).load
print(f"{engine}: the main job ran from {Path.cwd().name!r}")
