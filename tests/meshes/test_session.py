"""gmsh's state belongs to the process, and its import can fail in an odd way."""

import builtins
import signal
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from meshes.errors import MesherError
from meshes.fastener import Fastener
from meshes.grid import Block, block_mesh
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
