"""Standard output that takes nothing, and Ctrl-C during start-up."""

import subprocess
import sys

import pytest


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize(
    ("redirection", "status", "said"),
    [
        (">/dev/full", 2, "error: standard output cannot be written: No space left on device\n"),
        (">/dev/full 2>&1", 2, ""),
        (">&-", 0, ""),
        ("<&- >&- 2>&-", 0, ""),
    ],
)
def test_full_or_closed_output_gives_no_traceback(redirection, status, said):
    command = ["sh", "-c", f'"$0" -m bondfire --help {redirection}', sys.executable]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (status, said)


@pytest.mark.parametrize("module", ["typer", "bondfire.cli.fastening.profile"])
def test_ctrl_c_while_loading_ends_quietly(module):
    code = f"""
import signal, sys
class Interrupt:
    def find_spec(name, *_):
        if name == {module!r}:
            signal.default_int_handler(signal.SIGINT, None)
sys.meta_path.insert(0, Interrupt)
from bondfire.__main__ import main
main()
"""
    done = subprocess.run([sys.executable, "-c", code, "profile"], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "")
