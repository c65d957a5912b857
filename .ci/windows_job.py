"""What can go wrong on Windows alone. .ci/windows runs this after main_job.py."""

import _winapi as windows
import asyncio
import json
import subprocess
from pathlib import Path

from bondfire.workbench.jobs.job import call
from bondfire.workbench.state.bench import Bench
from bondfire.workbench.tasks.fastening import write_report

EXAMPLES = Path(__file__).parent.parent / "examples"
STUDY = ("--product", "example", "--diameter", "8,12", "--hef", "80:120:20")


def run(*arguments, status=0):
    done = subprocess.run(["bondfire", *arguments], capture_output=True)
    assert done.returncode == status, (arguments, done)
    return done


parallel, serial = (json.loads(run("table", *STUDY, "--workers", n, "--json").stdout)["rows"] for n in "21")
assert len(parallel) == 24 and parallel == serial
print("a parallel study gives the rows of a serial one")

run("check", EXAMPLES / "worked.toml", "--report", "check.pdf")
assert Path("check.pdf").read_bytes().startswith(b"%PDF")
run("dossier", *STUDY, "--out", "my dossier")
written = sorted(path.name for path in Path("my dossier").iterdir())
assert written == ["annex.docx", "manifest.json", "report.html", "report.pdf", "tables.xlsx"], written
assert json.loads(run("doctor", "--json").stdout)["engine"] == "scikit-fem"
print("check, dossier and doctor ran")

# As Excel holds a workbook: others may read it, and no more.
book, share_read = "my dossier/tables.xlsx", 1
handle = windows.CreateFile(book, windows.GENERIC_WRITE, share_read, 0, windows.OPEN_EXISTING, 0, 0)
for command, out in (("table", book), ("dossier", "my dossier")):
    assert b"open in another program" in run(command, *STUDY, "--out", out, status=2).stderr
windows.CloseHandle(handle)
print("an open workbook is refused")

with subprocess.Popen(["bondfire", "--help"], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as unread:
    unread.stdout.close()
    assert (unread.stderr.read(), unread.wait()) == (b"", 0)
print("a closed pipe is no error")


async def report_in_the_workbench():
    bench = Bench(Path.cwd())
    for name in ("worked.toml", "worked-mortar.toml"):
        bench.folder.create(name, (EXAMPLES / name).read_bytes())
    try:
        cases = ("worked.toml", str(EXAMPLES / "worked.toml"))
        return [await bench.jobs.run(call(write_report, case, "bench.pdf", "summary")) for case in cases]
    finally:
        bench.jobs.close()


inside, outside = asyncio.run(report_in_the_workbench())
assert not inside.error and Path("bench.pdf").read_bytes().startswith(b"%PDF"), inside
assert "outside" in str(outside.error), outside
print("a worker of the workbench writes a report, and stays in its folder")
