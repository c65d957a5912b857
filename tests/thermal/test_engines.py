"""dolfinx and scikit-fem must give the same matrices, and a killed compilation must not harm the next run."""

import os
import subprocess
import sys
from importlib.util import find_spec

import numpy as np
import pytest

from meshes.fastener import Fastener
from meshes.mesh import CONCRETE, Mesh
from thermal.compiled import compiled_folder, compiling
from thermal.fem.assembly import assemble
from thermal.problem import HeatProblem
from thermal.solver import solve

needs_dolfinx = pytest.mark.skipif(not find_spec("dolfinx"), reason="dolfinx is not installed")
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="moves the user's cache with XDG_CACHE_HOME")
SOLVE = """
from meshes.fastener import Fastener
from thermal.problem import HeatProblem
from thermal.solver import solve
print(solve(HeatProblem(geometry=Fastener.annex_a(12, 110)), [30]).lines[0].mean_c[0, 0])
"""


def skewed(cell_type, points, cells):
    return Mesh(
        points_mm=np.array(points, float),
        cell_type=cell_type,
        regions={CONCRETE: np.array(cells, order="F")},
        surfaces={},
    )


PLANE = [(0, 0), (3, 0), (4, 3), (-1, 2), (7, 1), (8, 5)]
MESHES = {
    "figure A.1": lambda: Fastener.annex_a(12, 110).mesh(0.3),
    "quad": lambda: skewed("quad", PLANE, [[0, 1, 2, 3], [1, 4, 5, 2]]),
    "triangle": lambda: skewed("triangle", PLANE[:5], [[0, 1, 3], [1, 2, 3], [2, 1, 4]]),
    "tetra": lambda: skewed(
        "tetra", [(0, 0, 0), (3, 0, 1), (1, 4, 0), (1, 1, 5), (4, 4, 4)], [[0, 1, 2, 3], [2, 1, 3, 4]]
    ),
}


def dense(part):
    matrix = np.zeros((len(part.nodes),) * 2)
    np.add.at(matrix, (part.first, part.second), part.conductance_m)
    return matrix


@needs_dolfinx
@pytest.mark.parametrize("name", MESHES)
def test_both_engines_give_the_same_matrices(name):
    mesh = MESHES[name]()
    for ours, twin in zip(assemble(mesh, "dolfinx").parts, assemble(mesh, "scikit-fem").parts, strict=True):
        np.testing.assert_allclose(ours.volume_m3, twin.volume_m3, rtol=1e-9)
        np.testing.assert_allclose(dense(ours), dense(twin), rtol=1e-9)


def test_a_rectangle_gives_the_finite_volume_network():
    """By hand, for 2 × 5 mm and 1 m thick: each link is half the cross-section over its length."""
    (part,) = assemble(skewed("quad", [(0, 0), (2, 0), (2, 5), (0, 5)], [[0, 1, 2, 3]])).parts
    assert part.volume_m3 == pytest.approx([2.5e-6] * 4)
    assert sorted(part.conductance_m) == pytest.approx([1 / 5, 1 / 5, 2.5 / 2, 2.5 / 2])


@needs_dolfinx
def test_both_engines_give_the_same_temperatures(monkeypatch):
    profiles_c = []
    for engine in ("dolfinx", "scikit-fem"):
        monkeypatch.setenv("BONDFIRE_ENGINE", engine)
        solution = solve(HeatProblem(geometry=Fastener.annex_a(16, 200)), [30, 120])
        assert solution.engine == engine
        profiles_c.append(solution.lines[0].mean_c)
    assert np.abs(profiles_c[0] - profiles_c[1]).max() < 0.01


@on_linux
def test_stubs_are_removed_and_whole_modules_kept(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    whole = {"libffcx_a.c", "libffcx_a.c.cached", "libffcx_a.abi.so"}
    for name in (
        *whole,
        "libffcx_b.c",
        "libffcx_c.c",
        "libffcx_c.abi.so",
        "libffcx_d.c",
        "libffcx_d.c.cached",
    ):
        (compiled_folder() / name).write_text("x")
    with compiling() as folder:
        assert {path.name for path in folder.glob("libffcx*")} == whole


@on_linux
def test_without_a_usable_home_the_code_goes_to_the_cache_or_a_scratch_folder(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "file"))
    monkeypatch.setenv("BONDFIRE_CACHE", str(tmp_path / "cache"))
    assert compiled_folder() == tmp_path / "cache" / "compiled"
    monkeypatch.setenv("BONDFIRE_CACHE", "off")
    assert compiled_folder().name.startswith("bondfire-") and compiled_folder().is_dir()


@pytest.mark.slow
@on_linux
@needs_dolfinx
def test_two_runs_at_once_survive_one_that_was_killed_while_compiling(tmp_path):
    def start(code):
        environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path), "BONDFIRE_ENGINE": "dolfinx"}
        return subprocess.Popen([sys.executable, "-c", code], env=environment, stdout=subprocess.PIPE)

    killed = start("import cffi, os; cffi.FFI.compile = lambda *_, **__: os.kill(os.getpid(), 9)" + SOLVE)
    assert killed.wait() == -9
    assert list(tmp_path.rglob("libffcx*.c")) and not list(tmp_path.rglob("*.cached"))
    for child in [start(SOLVE), start(SOLVE)]:
        assert float(child.communicate()[0]) == pytest.approx(600.2, abs=1)  # by finite volumes


@on_linux
def test_a_machine_without_a_compiler_still_solves(tmp_path):
    code = "import shutil; shutil.which = lambda *_, **__: None" + SOLVE
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path), "BONDFIRE_ENGINE": "scikit-fem"}
    assert float(subprocess.check_output([sys.executable, "-c", code], env=environment)) == pytest.approx(
        600.2, abs=1
    )
    assert not list(tmp_path.rglob("*.so"))
