"""gmsh's state belongs to the process, and its import can fail in an odd way."""

import builtins
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from meshes.errors import MesherError
from meshes.fastener import Fastener
from meshes.grid import Block, block_mesh
from meshes.member import Member
from meshes.member_shape import Edge
from meshes.session import gmsh_model, load_gmsh

ROD = Fastener.annex_a(12, 110)


def test_threads_mesh_at_once_and_leave_ctrl_c_alone():
    handler, alone = signal.getsignal(signal.SIGINT), ROD.mesh()
    with ThreadPoolExecutor(4) as pool:
        for mesh in pool.map(ROD.mesh, [1.0] * 8):
            assert np.array_equal(mesh.points_mm, alone.points_mm)
    assert signal.getsignal(signal.SIGINT) is handler and not load_gmsh().isInitialized()


def test_a_callers_session_neither_changes_our_mesh_nor_is_changed():
    gmsh, alone = load_gmsh(), ROD.mesh()
    gmsh.initialize(interruptible=False)
    try:
        gmsh.model.add("theirs")
        gmsh.option.setNumber("Mesh.ElementOrder", 2)
        assert np.array_equal(ROD.mesh().points_mm, alone.points_mm)
        assert (gmsh.model.getCurrent(), gmsh.option.getNumber("Mesh.ElementOrder")) == ("theirs", 2)
    finally:
        gmsh.finalize()


def test_a_fault_of_gmsh_is_named():
    with pytest.raises(MesherError, match="gmsh failed"), gmsh_model() as gmsh:
        gmsh.model.getValue(1, 99, [0])


def test_a_missing_system_library_names_its_package(monkeypatch):
    def without_glu(name, *rest, real=builtins.__import__, **more):
        if name == "gmsh":
            raise OSError("libGLU.so.1: cannot open shared object file")
        return real(name, *rest, **more)

    monkeypatch.setattr(builtins, "__import__", without_glu)
    with pytest.raises(MesherError, match=r"libGLU.*libglu1-mesa"):
        load_gmsh()


def test_blocks_join_on_their_own_lines_and_are_numbered_by_rows():
    left = Block("a", np.array([0.0, 1.0]), np.array([0.0, 0.1, 5.0]), {"y_max": "top"})
    mesh = block_mesh([left, Block("b", np.array([1.0, 3.0]), np.array([0.0, 0.1]), {"x_max": "side"})])
    assert mesh.points_mm.tolist() == [[0, 0], [1, 0], [3, 0], [0, 0.1], [1, 0.1], [3, 0.1], [0, 5], [1, 5]]
    assert [sorted(facets.ravel()) for facets in mesh.surfaces.values()] == [[6, 7], [2, 5]]
    assert sorted(mesh.regions["b"][0]) == [1, 2, 4, 5]


@pytest.mark.parametrize(
    ("name", "value"),
    [("RecombineAll", 1), ("MeshSizeMax", 5), ("MeshSizeFactor", 0.3), ("Smoothing", 9), ("FirstNodeTag", 7)],
)
def test_a_callers_options_do_not_reach_a_3d_mesh(name, value):
    gmsh, member = load_gmsh(), Member(rod=ROD, edges=(Edge("x_min", -70, True),))
    alone = member.mesh(0.3)
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.option.setNumber(f"Mesh.{name}", value)
        assert np.array_equal(member.mesh(0.3).points_mm, alone.points_mm)
        assert gmsh.option.getNumber(f"Mesh.{name}") == value
    finally:
        gmsh.finalize()


def test_meshing_leaves_the_locale_and_the_environment_of_children_alone():
    script = """
import locale, subprocess, sys
from meshes.fastener import Fastener
child = [sys.executable, "-c", "import os; print(os.getenv('PATH'), os.getenv('PYTHONPATH'))"]
state = lambda: (locale.setlocale(locale.LC_ALL), subprocess.check_output(child))
before = state()
Fastener.annex_a(12, 110).mesh(0.3)
assert state() == before, (before, state())
"""
    subprocess.run([sys.executable, "-c", script], check=True, env=os.environ | {"LC_ALL": "C.UTF-8"})
