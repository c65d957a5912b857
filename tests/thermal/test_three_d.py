"""The 3D solution, against the axisymmetric model, a direct solver, its own halves and a second rank."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass, replace
from importlib.util import find_spec

import numpy as np
import pytest

from meshes.extruded import Zone, extrude
from meshes.fastener import Fastener
from meshes.grid import Block, block_mesh
from meshes.member import Member
from meshes.member_shape import Edge, Plate
from meshes.mesh import CONCRETE, FIRE, Mesh, Probe
from thermal.errors import ProblemError
from thermal.fem.kronecker import network_of
from thermal.materials import TabulatedMaterial
from thermal.problem import HeatProblem, materials
from thermal.solver import solve
from thermal.stepping.algebra import BandedAlgebra
from thermal.stepping.algebra_scipy import ScipyAlgebra

M12 = Fastener.annex_a(12, 110)
EDGE = Member(rod=M12, edges=(Edge("x_min", -70, True),))
needs_dolfinx = pytest.mark.skipif(not find_spec("dolfinx"), reason="needs dolfinx")
needs_mpi = pytest.mark.skipif(not (find_spec("dolfinx") and shutil.which("mpiexec")), reason="needs mpiexec")


def lines(geometry, refinement=1.0, minutes=(30, 120), **settings):
    return solve(HeatProblem(geometry=geometry, mesh_refinement=refinement, **settings), minutes).lines


def excess_k(line, reference):
    return line.mean_c - [np.interp(line.depth_mm, reference.depth_mm, row) for row in reference.mean_c]


@pytest.mark.parametrize("rod", [Fastener.annex_a(8, 60), replace(M12, hole_mm=20)])
def test_far_from_edges_it_is_the_axisymmetric_solution(rod):
    mortar = TabulatedMaterial(rows=((20, 0.3, 1400, 1400),))
    (line,), (converged,) = (
        lines(Member(rod=rod), materials=materials(mortar=mortar)),
        lines(rod, 2.5, materials=materials(mortar=mortar), step_refinement=2),
    )
    assert np.abs(excess_k(line, converged)).max() < 1.5
    assert line.steel_c == pytest.approx(converged.steel_c, abs=1.5)


def test_a_heated_edge_warms_the_tip_and_its_own_side_most():
    """32 and 173 K are from an independent finite-volume solution."""
    (line,), (alone,) = lines(EDGE, 0.7), lines(Member(rod=M12), 0.7)
    assert excess_k(line, alone)[:, -1] == pytest.approx([32, 173], abs=3)
    assert (line.hottest_c - line.mean_c)[1, -1] > 5 * (alone.hottest_c - alone.mean_c)[1, -1]


def test_symmetry_changes_nothing():
    group = Member(rod=M12, positions_mm=((-40, 0), (0, 0), (40, 0)), plate=Plate((140, 60), 10))
    quarter, whole = (lines(replace(group, use_symmetry=use), 0.5, [30]) for use in (True, False))
    for one, other in zip(quarter, whole, strict=True):
        assert one.mean_c == pytest.approx(other.mean_c, abs=0.7)  # the two plans differ a little
    assert (quarter[1].mean_c - quarter[0].mean_c)[0, -1] > 1


@dataclass(frozen=True)
class _Slab:
    """A slab with fire on one face: as a line, or as bricks heated through their front or their side."""

    FINE_REFINEMENT = 1
    way: str

    def mesh(self, refinement):
        across, deep = np.array([0.0, 30, 100]), np.linspace(0, 10, 21) ** 2
        if self.way == "line":
            nodes = np.arange(len(deep))
            cells = {CONCRETE: np.column_stack([nodes[:-1], nodes[1:]])}
            mesh = Mesh(
                points_mm=deep[:, None], cell_type="line", regions=cells, surfaces={FIRE: np.array([[0]])}
            )
        elif self.way == "front":
            plan = block_mesh([Block("all", across, across)])
            mesh = extrude(plan, deep, {"all": Zone([CONCRETE] * 20, back=None)})
            nodes = mesh.node[4]
        else:
            plan = block_mesh([Block("all", deep, across), Block("gas", np.array([-1.0, 0]), across)])
            zones = {"all": Zone([CONCRETE] * 2, None, None), "gas": Zone([FIRE] * 2, None, None)}
            mesh = extrude(plan, across, zones)
            nodes = np.flatnonzero((mesh.points_mm[:, 1:] == 30).all(axis=1))
        return replace(mesh, probes=(Probe(deep, nodes[:, None], np.ones((21, 1))),))


@pytest.mark.parametrize("way", ["front", "side"])
def test_an_extruded_slab_is_the_one_dimensional_one(way):
    assert lines(_Slab(way))[0].mean_c == pytest.approx(lines(_Slab("line"))[0].mean_c, abs=0.05)


def test_a_heated_back_is_two_slabs_back_to_back():
    member = Member(rod=replace(Fastener.annex_a(6, 60), thickness_mm=200, surround_mm=300), heated_back=True)
    solution = solve(HeatProblem(geometry=member, mesh_refinement=0.6), [30], keep_field=True)
    far = solution.mesh.node[solution.mesh.plan.points_mm.sum(axis=1).argmax()]
    front_c, back_c = solution.field_c[0, far[far >= 0][[0, -1]]]
    assert [front_c, back_c] == pytest.approx([lines(_Slab("line"))[0].mean_c[0, 0]] * 2, abs=10)


@pytest.mark.parametrize(
    "kind", ["scipy", pytest.param("icc", marks=needs_dolfinx), pytest.param("amg", marks=needs_dolfinx)]
)
def test_iterative_solves_converge_on_the_direct_one(kind, monkeypatch):
    part = next(part for part in network_of(EDGE.mesh(0.3)).parts if part.region == CONCRETE)
    shape = len(part.nodes), part.first, part.second
    if kind == "scipy":
        algebra = ScipyAlgebra(*shape)
    else:
        from thermal.stepping import algebra_petsc

        monkeypatch.setattr(algebra_petsc, "MULTIGRID_NODES", 0 if kind == "amg" else 10**9)
        algebra = algebra_petsc.PetscAlgebra(*shape)
    direct, diagonal = BandedAlgebra(*shape), part.volume_m3 * 1e4
    right, found = np.random.default_rng(1).random(shape[0]) * diagonal, np.zeros(shape[0])
    for one in (algebra, direct):
        one.factor(diagonal, part.conductance_m)
    for _ in range(6):
        flow = part.conductance_m * (found[part.first] - found[part.second])
        product = (
            diagonal * found
            + np.bincount(part.first, flow, shape[0])
            - np.bincount(part.second, flow, shape[0])
        )
        found += algebra.solve(right - product)
    assert found == pytest.approx(direct.solve(right), abs=1e-5)
    algebra.close()
    direct.close()


@needs_dolfinx
def test_without_dolfinx_and_petsc_the_answer_is_the_same(monkeypatch):
    (first,) = lines(EDGE, 0.5)
    monkeypatch.setenv("BONDFIRE_ENGINE", "scikit-fem")
    assert lines(EDGE, 0.5)[0].mean_c == pytest.approx(first.mean_c, abs=0.01)


def test_a_mesh_too_large_is_refused_before_it_is_made(monkeypatch):
    monkeypatch.setenv("BONDFIRE_MEMORY_GB", "4")
    monkeypatch.setattr(Member, "nested_mesh", None)
    with pytest.raises(
        ProblemError, match=r"about [\d,]+ nodes needs about [\d.]+ GB, and this machine has 4.0 GB"
    ):
        lines(EDGE, 8)


@pytest.mark.slow
def test_the_plain_solver_is_within_3_k_of_converged():
    """Converged is Richardson's limit of two meshes, whose errors are of second order."""
    (default,), (finer,) = lines(EDGE, solver="plain"), lines(EDGE, 1.5, step_refinement=1.5, solver="plain")
    assert np.abs(excess_k(default, finer)).max() / (1 - 1 / 1.5**2) < 3


def _mpiexec(folder, *arguments):
    command = ["mpiexec", "-n", "2", sys.executable, *map(str, arguments)]
    environment = os.environ | {"BONDFIRE_CACHE": str(folder / "cache"), "OMP_NUM_THREADS": "1"}
    return subprocess.run(command, capture_output=True, text=True, timeout=120, env=environment, cwd=folder)


_BONDFIRE = ("-c", "from bondfire.cli.app import main; main()")


@needs_mpi
@pytest.mark.slow
def test_two_ranks_agree_with_one_print_once_and_share_the_cache(tmp_path, cli):
    arguments = ("profile", "--diameter", 8, "--hef", 60, "--edge", 50, "--minutes", 30, "--json")
    one = cli(*arguments).json["profiles"][0]
    for _ in ("miss", "hit"):
        two = json.loads(_mpiexec(tmp_path, *_BONDFIRE, *arguments).stdout)["profiles"][0]
        assert two["temperature_c"] == pytest.approx(one["temperature_c"], abs=0.05)
        assert two["hottest_c"] == pytest.approx(one["hottest_c"], abs=0.05)
    refused = _mpiexec(tmp_path, *_BONDFIRE, "profile", "--diameter", 8, "--hef", 6)
    assert (refused.returncode, refused.stderr.count("error:")) == (2, 1)


_TETRAHEDRA = """
import numpy as np
from dataclasses import dataclass
from meshes.cuts import faces, simplices
from meshes.fastener import Fastener
from meshes.member import Member
from meshes.mesh import Mesh
from thermal.errors import ProblemError
from thermal.problem import HeatProblem
from thermal.ranks import on_first_rank, ranks
from thermal.solver import solve

wedges = Member(rod=Fastener.annex_a(12, 110)).mesh(0.3)

@dataclass(frozen=True)
class Split:
    steel: str

    def mesh(self, refinement):
        regions = {name: simplices(cells, 3) for name, cells in wedges.regions.items()}
        regions[self.steel] = regions.pop("steel")
        facets = faces(np.concatenate(list(regions.values())))
        front = facets[(wedges.points_mm[facets, 2] == wedges.depth_mm[-1]).all(axis=1)]
        return Mesh(points_mm=wedges.points_mm, cell_type="tetra", regions=regions, surfaces={"fire": front})

def field_c():
    return solve(HeatProblem(geometry=Split("steel")), [0.5], keep_field=True).field_c

def program():
    try:  # only one rank has cells of the unknown material
        solve(HeatProblem(geometry=Split("mortar")), [1])
    except ProblemError as error:
        print(ranks(), error)
    return field_c()

if (two_c := on_first_rank(program)) is not None:
    print(two_c.max() > 21, np.abs(two_c - field_c()).max() < 0.05)
"""


@needs_mpi
@pytest.mark.slow
def test_tetrahedra_are_shared_too_and_one_ranks_failure_hangs_none(tmp_path):
    done = _mpiexec(tmp_path, "-c", _TETRAHEDRA)
    assert done.stdout.startswith("2 the mesh holds mortar"), done.stderr
    assert done.stdout.endswith("True True\n")
