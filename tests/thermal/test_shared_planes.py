"""The multigrid on several ranks, against the same on one."""

import json
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec

import pytest

from thermal.solid.planes import SOURCE
from thermal.stepping.kernels import load_kernels

# Two rods under a plate have columns of three lengths, and over 64 planes fill more than one set of lanes.
_SCRIPT = """
import json, os, sys
from dataclasses import replace
from meshes.fastener import Fastener
from meshes.member import Member
from meshes.member_shape import Edge, Plate
from thermal.problem import HeatProblem
from thermal.ranks import on_first_rank
from thermal.solver import solve_on
from meshes.extruded import extrude
import numpy as np
from mpi4py import MPI

if MPI.COMM_WORLD.rank == int(sys.argv[1]):
    os.environ["BONDFIRE_KERNELS"] = "numpy"

def solved():
    member = Member(
        rod=Fastener.annex_a(12, 110),
        positions_mm=((-40, 0), (40, 0)),
        plate=Plate((140, 60), 10),
        edges=(Edge("x_min", -90, True),),
    )
    coarse = member.mesh(0.25)
    parts, planes = 6, len(coarse.depth_mm)
    depth_mm = np.interp(np.arange(parts * (planes - 1) + 1) / parts, range(planes), coarse.depth_mm)
    zones = {
        name: replace(zone, fills=[fill for fill in zone.fills for _ in range(parts)])
        for name, zone in coarse.zones.items()
    }
    mesh = extrude(coarse.plan, depth_mm, zones)
    return solve_on(mesh, HeatProblem(geometry=member), (0.04,), keep_field=True, progress=None)

if shared := on_first_rank(solved):
    alone = solved()
    print(json.dumps({
        "planes": len(alone.mesh.depth_mm),
        "hottest_c": alone.field_c.max(),
        "apart_k": np.abs(shared.field_c - alone.field_c).max(),
        "iterations": [shared.checks.iterations, alone.checks.iterations],
        "petsc": "PETSc" in shared.versions,
    }))
"""

pytestmark = pytest.mark.slow


def on_ranks(count, without_kernels=-1):
    if not (find_spec("dolfinx") and shutil.which("mpiexec") and load_kernels(SOURCE)):
        pytest.skip("needs mpiexec and a C compiler")
    command = ["mpiexec", "-n", str(count), sys.executable, "-c", _SCRIPT, str(without_kernels)]
    environment = os.environ | {"OMP_NUM_THREADS": "1"}
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, env=environment)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_three_ranks_take_the_cycle_of_one():
    """Only rounding may differ. With three, some of the seam lies outside a rank's own cells."""
    result = on_ranks(3)
    assert result["planes"] > 64
    assert result["hottest_c"] > 21
    assert not result["petsc"]
    assert result["apart_k"] < 1e-5
    assert result["iterations"][0] == result["iterations"][1]


def test_if_one_rank_has_no_compiler_all_take_petsc():
    result = on_ranks(2, without_kernels=1)
    assert result["petsc"]
    assert result["apart_k"] < 0.05  # the stepper's tolerance
