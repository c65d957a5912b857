"""What a verification case reports, and the small models that the cases are made of."""

from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from meshes.grid import Block, block_mesh
from meshes.mesh import FIRE, Floats, Mesh
from thermal.fem.kronecker import network_of
from thermal.materials import Material, TabulatedMaterial
from thermal.run import Run
from thermal.stepping.algebra import BandedAlgebra
from thermal.stepping.equation import Equation, Exposure
from thermal.stepping.stepper import Tolerances, march

BODY = "body"


@dataclass(frozen=True)
class Point:
    """One comparison. It passes if the result is within the tolerance of the reference."""

    label: str
    reference: float
    result: float
    tolerance: float
    unit: str = "°C"
    passes: bool = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "passes", bool(self.share_used <= 1))

    @property
    def share_used(self) -> float:
        return abs(self.result - self.reference) / self.tolerance


@dataclass(frozen=True)
class VerificationCase:
    """A problem with a known answer."""

    name: str
    description: str
    points: tuple[Point, ...]
    passes: bool = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "passes", bool(self.points) and all(point.passes for point in self.points))

    @property
    def worst(self) -> Point:
        """The point that uses most of its tolerance."""
        return max(self.points, key=lambda point: (not point.passes, point.share_used))


def compare(
    labels: Sequence[str], reference: ArrayLike, result: ArrayLike, tolerance: ArrayLike, unit: str = "°C"
) -> tuple[Point, ...]:
    """One point for each label."""
    rows = np.column_stack(np.broadcast_arrays(reference, result, tolerance)).astype(float).tolist()
    return tuple(Point(label, row[0], row[1], row[2], unit) for label, row in zip(labels, rows, strict=True))


def constant(conductivity: float, specific_heat: float, density: float, emissivity: float = 0) -> Material:
    """A material whose properties, in SI units, do not depend on temperature."""
    return TabulatedMaterial(rows=((20, conductivity, specific_heat, density),), emissivity=emissivity)


def slab(x_mm: Floats, *, axisymmetric: bool = False) -> Mesh:
    """A wall, or a long cylinder, exposed at its largest x."""
    block = Block(BODY, x_mm, np.array([0.0, x_mm[-1]]), {"x_max": FIRE})
    return block_mesh([block], axisymmetric=axisymmetric)


def towards_surface_mm(length_mm: float, cells: int) -> Floats:
    """Grid lines from 0, with cells that shrink to a quarter of the first at ``length_mm``."""
    share = np.linspace(0, 1, cells + 1)
    return length_mm * share * (1 + 0.6 * (1 - share))


def steps_through(times_s: Sequence[float], count: int) -> Floats:
    """About ``count`` steps, even in √t, that land on each time."""
    roots = np.sqrt([0, *times_s])
    counts = np.ceil(count * np.diff(roots) / roots[-1]).astype(int)
    return np.concatenate([np.linspace(roots[i], roots[i + 1], n + 1)[1:] ** 2 for i, n in enumerate(counts)])


def fields_c(
    run: Run,
    mesh: Mesh,
    materials: Mapping[str, Material],
    exposures: Mapping[str, Exposure],
    *,
    initial_c: float | Floats,
    times_s: Sequence[float],
    steps_s: Floats | None = None,
    tolerances: Tolerances | None = None,
) -> Floats:
    """The temperature of every node at each time. ``run`` can cancel at every step."""
    equation = Equation(network_of(mesh), materials, exposures)
    with closing(BandedAlgebra(equation.size, equation.first, equation.second)) as algebra:
        snapshots, _ = march(
            equation,
            algebra,
            initial_c=initial_c,
            steps_s=steps_through(times_s, 300) if steps_s is None else steps_s,
            times_s=times_s,
            tolerances=tolerances,
            progress=lambda _: run.check(),
        )
    return np.array([snapshot.theta_c for snapshot in snapshots])


def node_at(mesh: Mesh, *point_mm: float) -> int:
    """The node at a point, which the grid must hold."""
    (node,) = np.flatnonzero(np.isclose(mesh.points_mm, point_mm).all(axis=1))
    return int(node)
