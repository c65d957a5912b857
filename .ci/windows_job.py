"""What can go wrong on Windows alone. .ci/windows runs this after main_job.py."""

import _winapi as windows
import json
import subprocess
from pathlib import Path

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
