"""``doctor`` on sound and on broken installations. Each fault is planted in the children's environment."""

import os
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


@pytest.mark.slow
@needs_dolfinx
def test_a_fault_that_a_solve_survives_is_a_warning_with_the_remedy_of_its_code(cli, tmp_path, monkeypatch):
    plant(tmp_path, monkeypatch, {"dolfinx.py": "__version__ = 'could not compile'"})
    monkeypatch.delenv("BONDFIRE_ENGINE", raising=False)
    done = cli("doctor", "--json")
    found = findings(done)
    assert (done.status, done.json["engine"]) == (0, "scikit-fem")
    assert found["dolfinx"]["status"] == "warning" and "Install the release" in found["dolfinx"]["remedy"]
    assert found["solution"]["status"] == "ok"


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
