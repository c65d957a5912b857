"""The same heat problem in CalculiX: an independent solution, and a rival in speed."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np

from meshes.mesh import Floats, Indices
from thermal.errors import SolverError
from thermal.fires import AMBIENT_C
from thermal.materials import Material
from thermal.stepping.equation import KELVIN, STEFAN_BOLTZMANN_W_M2K4, Exposure

_EDGES = ((0, 1), (1, 2), (2, 3), (3, 0))
_WEDGE = ((0, 1, 2), (3, 4, 5), (0, 1, 4, 3), (1, 2, 5, 4), (2, 0, 3, 5))
_BRICK = ((0, 1, 2, 3), (4, 7, 6, 5), (0, 4, 5, 1), (1, 5, 6, 2), (2, 6, 7, 3), (3, 7, 4, 0))
# By dimension and nodes in a cell: the element, its faces in CalculiX's order, the neighbours of node 0
# in right-handed order, and the order that turns a left-handed cell round.
_ELEMENTS = {
    (2, 4): ("CAX4", _EDGES, (1, 3), (0, 3, 2, 1)),
    (2, 8): ("CAX8R", _EDGES, (1, 3), (0, 3, 2, 1, 7, 6, 5, 4)),
    (3, 4): ("C3D4", ((0, 1, 2), (0, 3, 1), (1, 3, 2), (2, 3, 0)), (1, 2, 3), (0, 2, 1, 3)),
    (3, 6): ("C3D6", _WEDGE, (1, 2, 3), (3, 4, 5, 0, 1, 2)),
    (3, 8): ("C3D8", _BRICK, (1, 3, 4), (4, 5, 6, 7, 0, 1, 2, 3)),
    (3, 15): ("C3D15", _WEDGE, (1, 2, 3), (3, 4, 5, 0, 1, 2, 9, 10, 11, 6, 7, 8, 12, 13, 14)),
    (3, 20): (
        "C3D20R",
        _BRICK,
        (1, 3, 4),
        (4, 5, 6, 7, *range(4), *range(12, 16), *range(8, 12), *range(16, 20)),
    ),
}
_MIDPOINTS = {  # by the corners in a cell, the edges in the order of their nodes
    4: _EDGES,
    6: ((0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)),
    8: (*_EDGES, (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)),
}
_LINE = 16  # the most entries that CalculiX reads from one
Key = TypeVar("Key")


@dataclass(frozen=True, eq=False, kw_only=True)
class Deck:
    """A model: axisymmetric quadrilaterals (radius, depth), or tetrahedra, wedges and bricks.

    ``regions`` pairs a material's name with cells of one kind, and ``surfaces`` an exposure's name with the
    corners of facets; a name may come twice. Steps end at ``steps_s``, unless CalculiX has to cut one.
    """

    points_mm: Floats
    regions: Sequence[tuple[str, Indices]]
    surfaces: Sequence[tuple[str, Indices]]
    materials: Mapping[str, Material]
    exposures: Mapping[str, Exposure]
    steps_s: Floats
    minutes: Sequence[float]
    read_nodes: Indices
    solver: str = "SPOOLES"

    @property
    def ends_s(self) -> Floats:
        wanted_s = 60.0 * np.array(self.minutes)
        return np.union1d(self.steps_s[self.steps_s < wanted_s.max()].round(3), wanted_s)


@dataclass(frozen=True, eq=False)
class CalculixRun:
    """Temperatures (time × ``read_nodes``), and what the whole process took."""

    temperature_c: Floats
    cpu_s: float
    increments: int


def find_calculix() -> str | None:
    """The program that BONDFIRE_CCX names, else ``ccx`` on the PATH."""
    return shutil.which(os.environ.get("BONDFIRE_CCX") or "ccx")


def run_calculix(deck: Deck, *, timeout_s: float = 3600) -> CalculixRun:
    """Solve on one core."""
    program = find_calculix()
    if program is None:
        raise SolverError(
            "CalculiX was not found: install conda-forge's calculix, and set BONDFIRE_CCX to its ccx"
        )
    one_core = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBER_OF_CPUS"), "1")
    with tempfile.TemporaryDirectory() as folder:
        job = Path(folder) / "job"
        job.with_suffix(".inp").write_text("\n".join(deck_lines(deck)) + "\n")
        before = os.times()
        try:
            done = subprocess.run(
                [Path(program).absolute(), job.name],
                cwd=folder,
                env=os.environ | one_core,
                capture_output=True,
                text=True,
                timeout=timeout_s,
            )
        except subprocess.TimeoutExpired as error:
            raise SolverError(f"CalculiX took over {timeout_s:g} s") from error
        after = os.times()
        if done.returncode or "*ERROR" in done.stdout:
            raise SolverError(
                f"CalculiX failed: {done.stdout[max(done.stdout.find('*ERROR'), -400) :][:400]}"
            )
        fields = _printed_fields(job.with_suffix(".dat").read_text())
    theta_c = [[fields[round(60.0 * time, 2)][node] for node in deck.read_nodes] for time in deck.minutes]
    cpu_s = after.children_user + after.children_system - before.children_user - before.children_system
    return CalculixRun(np.array(theta_c), cpu_s, done.stdout.count(" attempt 1 "))


def _printed_fields(text: str) -> dict[float, dict[int, float]]:
    fields = {}
    for block in text.split("temperatures for set")[1:]:
        head, *lines = block.splitlines()
        rows = (line.split() for line in lines)
        fields[round(float(head.split()[-1]), 2)] = {
            int(row[0]) - 1: float(row[1]) for row in rows if len(row) == 2 and row[0].isdigit()
        }
    return fields


def deck_lines(deck: Deck) -> Iterator[str]:
    """The input file, in metres, seconds and °C."""
    yield "*NODE, NSET=NALL"
    yield from (_row(number, *point) for number, point in enumerate(deck.points_mm / 1000, 1))
    yield "*NSET, NSET=READ"
    yield from (f"{node + 1}," for node in np.unique(deck.read_nodes))
    faces: dict[frozenset[int], tuple[int, int, str]] = {}
    number = 0
    for region, cells in deck.regions:
        element, sides, axes, mirror = _ELEMENTS[deck.points_mm.shape[1], cells.shape[1]]
        left_handed = np.linalg.det(deck.points_mm[cells[:, axes]] - deck.points_mm[cells[:, :1]]) < 0
        yield f"*ELEMENT, TYPE={element}, ELSET={region}"
        for cell in np.where(left_handed[:, None], cells[:, mirror], cells).tolist():
            number += 1
            entries = [number, *(node + 1 for node in cell)]
            yield ",\n".join(_row(*entries[at : at + _LINE]) for at in range(0, len(entries), _LINE))
            for side, corners in enumerate(sides, 1):
                faces[frozenset(cell[corner] for corner in corners)] = number, side, region
    for region in dict(deck.regions):
        yield from _material(region, deck.materials[region])
    ends_s = deck.ends_s
    for name, exposure in deck.exposures.items():
        yield f"*AMPLITUDE, NAME={name}"
        yield from (_row(time_s, exposure.gas.temperature_c(time_s)) for time_s in [0.0, *ends_s])
    yield "*TIME POINTS, NAME=ENDS"
    yield from map(_row, ends_s)
    yield f"*PHYSICAL CONSTANTS, ABSOLUTE ZERO={-KELVIN}, STEFAN BOLTZMANN={STEFAN_BOLTZMANN_W_M2K4}"
    yield f"*INITIAL CONDITIONS, TYPE=TEMPERATURE\nNALL, {AMBIENT_C}"
    yield "*STEP, INC=100000"
    # Slow convergence at the jump in specific heat must not cut the step, or keep the next from growing.
    yield "*CONTROLS, PARAMETERS=TIME INCREMENTATION"
    yield "20, 30, 9, 40, 30, 30, , 8\n0.25, 0.5, 0.75, 0.85, , , 3."
    # Looser than the defaults: it saves a third of the time, and moves no temperature by 0.1 K.
    yield "*CONTROLS, PARAMETERS=FIELD\n0.1, 0.1"
    yield f"*HEAT TRANSFER, SOLVER={deck.solver}\n{_row(ends_s[-1], ends_s[-1], 1e-4, ends_s[-1])}"
    for name, facets in deck.surfaces:
        exposure, sides_of = deck.exposures[name], [faces[frozenset(facet)] for facet in facets.tolist()]
        yield f"*FILM, AMPLITUDE={name}"
        yield from (f"{cell}, F{side}, 1., {exposure.convection_w_m2k}" for cell, side, _ in sides_of)
        if exposure.radiates:
            yield f"*RADIATE, AMPLITUDE={name}"
            yield from (
                f"{cell}, R{side}, 1., {deck.materials[on].emissivity}" for cell, side, on in sides_of
            )
    yield "*NODE PRINT, NSET=READ, TIME POINTS=ENDS\nNT\n*END STEP"


def _material(name: str, material: Material) -> Iterator[str]:
    yield f"*MATERIAL, NAME={name}"
    for keyword, law in (
        ("CONDUCTIVITY", material.conductivity_w_mk),
        ("SPECIFIC HEAT", material.specific_heat_j_kgk),
        ("DENSITY", material.density_kg_m3),
    ):
        yield f"*{keyword}"
        yield from (_row(value, theta_c) for theta_c, value in _points(law))
    yield f"*SOLID SECTION, ELSET={name}, MATERIAL={name}"


def _points(law: Callable[[Floats], Floats]) -> list[tuple[float, float]]:
    """Few points of (°C, value) whose straight lines stay within 0.1 % of the law, averaged over ±2 K.

    That keeps the enthalpy and moves no temperature by 0.1 K. On a true jump, CalculiX needs twice the time.
    """
    theta_c = np.arange(0, 1200.1, 0.25)
    values = np.mean([law(theta_c + shift_k) for shift_k in np.linspace(-2, 2, 17)], axis=0)
    kept = [0, len(theta_c) - 1]
    while (error := np.abs(np.interp(theta_c, theta_c[kept], values[kept]) / values - 1)).max() > 1e-3:
        kept = sorted([*kept, int(error.argmax())])
    return list(zip(theta_c[kept].tolist(), values[kept].tolist(), strict=True))


def with_midpoints(points_mm: Floats, regions: Mapping[Key, Indices]) -> tuple[Floats, dict[Key, Indices]]:
    """Quadratic quadrilaterals, wedges or bricks from linear ones. The corners keep their numbers."""
    ends = [np.sort(cells[:, _MIDPOINTS[cells.shape[1]]]).reshape(-1, 2) for cells in regions.values()]
    edges, edge_of = np.unique(np.concatenate(ends), axis=0, return_inverse=True)
    middles = np.split(len(points_mm) + edge_of.ravel(), np.cumsum([len(own) for own in ends])[:-1])
    return np.vstack([points_mm, points_mm[edges].mean(axis=1)]), {
        key: np.hstack([cells, own.reshape(len(cells), -1)])
        for (key, cells), own in zip(regions.items(), middles, strict=True)
    }


def _row(*values: float) -> str:
    return ", ".join(str(value) if isinstance(value, int) else f"{value:.11e}" for value in values)
