"""The numerical error of every cell of a table, from a second solve with other cells and steps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bondfire.fastening.bond import Bond
from bondfire.fastening.prepare import Fastening
from bondfire.heat.batch import solve_each
from bondfire.heat.model import Model
from bondfire.studies.rows import Row
from meshes.mesh import Floats
from thermal.quadratic.reach import holds
from thermal.run import Run


@dataclass(frozen=True)
class SecondSolve:
    """``refinement`` multiplies cells and steps. The band is a share of the change, plus a floor."""

    refinement: float
    share_of_change: float
    floor_k: float  # for where the change passes through zero


# At second order the error is a third of the change from half the cells and steps. This is twice that.
COARSER = SecondSolve(0.5, 2 / 3, 0.05)
# Quadratic elements have too few cells to halve. At second order the error is 2.8 times this change.
FINER = SecondSolve(1.25, 3.0, 0.3)


@dataclass(frozen=True)
class CellError:
    """Estimates from above: the largest along the bond, and its effect on the resistance."""

    error_k: float
    error_kn: float


def cell_errors(
    rows: Sequence[Row], fastening_of: Callable[[float, float], Fastening], run: Run
) -> tuple[CellError, ...]:
    """One for each row of a table that kept its profiles. ``fastening_of`` takes diameter and depth."""
    by_size: dict[tuple[float, float], list[int]] = {}
    for index, row in enumerate(rows):
        by_size.setdefault((row.diameter_mm, row.hef_mm), []).append(index)
    fastenings = {size: fastening_of(*size) for size in by_size}
    errors: dict[int, CellError] = {}
    seconds = {size: second_solve(fastening.model) for size, fastening in fastenings.items()}
    for model, other in solve_each(
        (_refined(fastenings[size].model, second) for size, second in seconds.items()),
        sorted({row.minutes for row in rows}),
        run,
        lambda model: f"{model.diameter_mm:g} × {model.hef_mm:g} mm, on other cells",
    ):
        size = model.diameter_mm, model.hef_mm
        for index in by_size[size]:
            row = rows[index]
            errors[index] = _error(row, fastenings[size].bond, seconds[size], *other.bond_c(row.minutes))
    return tuple(errors[index] for index in range(len(rows)))


def second_solve(model: Model) -> SecondSolve:
    """One by the same method: the change to another method says nothing of this one's error."""
    same = holds(model.problem) == holds(_refined(model, COARSER).problem)
    return COARSER if same else FINER


def _refined(model: Model, second: SecondSolve) -> Model:
    problem, factor = model.problem, second.refinement
    mesh, step = factor * problem.mesh_refinement, factor * problem.step_refinement
    return replace(model, problem=replace(problem, mesh_refinement=mesh, step_refinement=step))


def _error(row: Row, bond: Bond, second: SecondSolve, other_mm: Floats, other_c: Floats) -> CellError:
    assert row.profile  # the table kept it
    x_mm = np.union1d(row.profile.depth_mm, other_mm)
    theta_c = np.interp(x_mm, row.profile.depth_mm, row.profile.peak_c)
    band_k = second.share_of_change * np.abs(theta_c - np.interp(x_mm, other_mm, other_c)) + second.floor_k
    # Bond only weakens with heat, so the band's edges enclose the resistance, even across θ_max.
    edges_kn = [bond.along(x_mm, theta_c + side * band_k).n0_rk_p_fi_kn for side in (-1, 1)]
    return CellError(float(band_k.max()), max(abs(edge_kn - row.n0_rk_p_fi_kn) for edge_kn in edges_kn))
