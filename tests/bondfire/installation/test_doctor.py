"""``doctor`` on sound and on broken installations. Each fault is planted in the children's environment."""

import os
import subprocess
import sys
from importlib.util import find_spec

import pytest

needs_dolfinx = pytest.mark.skipif(not find_spec("dolfinx"), reason="dolfinx is not installed")


def plant(folder, monkeypatch, files):
    for name, code in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(code)
    monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)


def findings(done):
    return {finding["name"]: finding for finding in done.json["findings"]}


def test_a_sound_installation_passes(cli):
    done = cli("doctor")
    assert done.status == 0 and "The installation works" in done.out
    assert "Engine: " in done.out and "numpy 2." in done.out


@pytest.mark.slow
def test_broken_libraries_are_named_with_their_remedy(cli, tmp_path, monkeypatch):
    plant(tmp_path, monkeypatch, {"gmsh.py": "raise OSError('libGLU.so.1: not found')", "typst.py": "1 / 0"})
    done = cli("doctor", "--json")
    found = findings(done)
    assert done.status == 3 and not done.json["passes"]
    assert "libglu1-mesa" in found["gmsh"]["detail"] and "typst" in found["libraries"]["detail"]
    assert found["solution"]["status"] == "skipped"


@pytest.fixture
def aborting_mpi(tmp_path, monkeypatch):
    code = (
        "import os\nos.environ.get('FI_PROVIDER') == 'sockets' or "
        "os._exit(15)\nget_vendor = lambda: ('MPI', [1])"
    )
    plant(tmp_path, monkeypatch, {"mpi4py/__init__.py": "", "mpi4py/MPI.py": code})
    monkeypatch.setenv("BONDFIRE_ENGINE", "dolfinx")
    monkeypatch.delenv("FI_PROVIDER", raising=False)


@pytest.mark.slow
@needs_dolfinx
def test_the_setting_that_lets_mpi_start_is_found(cli, aborting_mpi):
    done = cli("doctor", "--json")
    assert done.status == 3 and "Set FI_PROVIDER=sockets" in findings(done)["mpi"]["remedy"]


@needs_dolfinx
def test_an_abort_of_mpi_in_a_command_points_to_doctor(aborting_mpi):
    command = [sys.executable, "-c", "from bondfire.cli.app import main; main()", "profile", "--no-cache"]
    done = subprocess.run([*command, "--diameter", "12", "--hef", "110"], capture_output=True, text=True)
    assert done.returncode == 15 and "'bondfire doctor' names the remedy" in done.stderr


@pytest.mark.slow
@needs_dolfinx
@pytest.mark.skipif(sys.platform != "linux", reason="the folder of compiled code is moved as on Linux")
def test_a_broken_compiler_is_named_in_few_words(cli, tmp_path, monkeypatch):
    for name, value in {"CC": "/bin/false", "XDG_CACHE_HOME": tmp_path, "BONDFIRE_ENGINE": "dolfinx"}.items():
        monkeypatch.setenv(name, str(value))
    engine = findings(cli("doctor", "--json"))["engine"]
    assert "working C compiler" in engine["remedy"] and "/bin/false" in engine["detail"]
    assert str(tmp_path) in engine["detail"] and "-fPIC" not in engine["detail"]
    assert "names the remedy" not in engine["detail"]
