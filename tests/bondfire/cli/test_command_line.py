"""What holds for every command: output names, closed pipes, plain consoles and unused options."""

import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[3] / "examples"
SIZE = ("--product", "example", "--diameter", "12", "--hef", "110")


def console(*arguments, stdout=subprocess.PIPE, **environment):
    command = [sys.executable, "-m", "bondfire", *map(str, arguments)]
    return subprocess.run(
        command, stdout=stdout, stderr=subprocess.PIPE, env=os.environ | environment, check=False
    )


@pytest.mark.parametrize(
    ("command", "name"),
    [
        (("table", *SIZE, "--json", "--out"), "a.csv"),
        (("profile", *SIZE, "--export"), "a.vtu"),
        (("resistance", *SIZE, "--report"), "a.html"),
        (("benchmark", "--product", "example", "--plot"), "a.png"),
        (("starter",), "a.toml"),
        (("schema", "--out"), "a.json"),
    ],
)
def test_a_name_that_cannot_be_written_is_refused_before_the_solve(cli, tmp_path, monkeypatch, command, name):
    monkeypatch.setenv("BONDFIRE_CACHE", str(tmp_path / "cache"))
    (tmp_path / "file").touch()
    (tmp_path / name).mkdir()
    for path, reason in (
        (tmp_path / name, "it is a folder"),
        (tmp_path / "file" / name, "file is a file"),
        (tmp_path / ("x" * 300 + name), "choose another name"),
    ):
        done = cli(*command, path)
        assert (done.status, done.out) == (2, "") and reason in done.err
    assert not (tmp_path / "cache").exists()


@pytest.mark.parametrize("command", [("starter",), ("schema", "--out")])
def test_a_named_pipe_is_not_replaced(cli, tmp_path, command):
    os.mkfifo(pipe := tmp_path / "pipe")
    assert cli(*command, pipe).status == 2
    assert stat.S_ISFIFO(pipe.stat().st_mode)


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_closed_pipe_leaves_the_verdict(unbuffered):
    """Status 1 would say that this fastening fails."""
    reader, writer = os.pipe()
    os.close(reader)
    done = console(
        "check", EXAMPLES / "worked.toml", "--show-steps", stdout=writer, PYTHONUNBUFFERED=unbuffered
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


def test_a_plain_console_keeps_the_signs_of_a_formula():
    out = console("resistance", *SIZE, "--table-a1", PYTHONIOENCODING="ascii").stdout.decode("ascii")
    assert "1.8344*exp(-0.015*theta)" in out and "alpha_sus" in out and "?" not in out


@pytest.mark.parametrize("case", ["worked.toml", "screw-pair.toml"])
@pytest.mark.parametrize(
    ("flag", "value"), [("--segment", "-1"), ("--accuracy", "fine"), ("--moisture", "3")]
)
def test_a_check_without_temperatures_refuses_their_options(cli, case, flag, value):
    done = cli("check", EXAMPLES / case, flag, value)
    assert done.status == 2 and "needs no temperatures" in done.err


@pytest.mark.parametrize("workers", ["0", "1.5", "nan"])
def test_the_dossier_refuses_workers_as_the_table_does(cli, tmp_path, workers):
    refused = cli("dossier", *SIZE, "--out", tmp_path, "--workers", workers)
    assert (refused.status, refused.err) == (2, cli("table", *SIZE, "--workers", workers).err)


def test_json_before_a_verb_is_not_dropped(cli):
    done = cli("cache", "--json", "info")
    assert (done.status, done.out) == (2, "")


def test_rebar_names_its_engine(cli):
    lap = ("rebar", "lap", "--product", "cstb-at-hp", "--cover", "80")
    assert cli(*lap, "--json").json["heat_model"]["engine"] in cli(*lap).out


@pytest.mark.parametrize("flag", ["--element", "--steel-method", "--grade", "--accuracy"])
def test_an_empty_option_is_not_taken_for_the_default(cli, flag):
    done = cli("failure", "--product", "example", "--diameter", 12, "--hef", 110, "--load", 1, flag, "")
    assert (done.status, done.err) == (2, f"error: {flag} is empty: give it a value, or leave it out\n")


def test_ctrl_c_in_a_finaliser_is_neither_printed_nor_lost():
    script = """
import time
from bondfire import __main__
from bondfire.cli import app

class Unlucky:
    def __del__(self):
        raise KeyboardInterrupt

def work():
    Unlucky()
    for _ in range(3000):
        time.sleep(0.01)

app.main = work
__main__.main()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "")
