"""The numerical error of every cell of a table, from a second solve on half the cells and steps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bondfire.errors import SolverError
from bondfire.fastening.bond import bond_for
from bondfire.heat.model import Model
from bondfire.studies.rows import Row
from meshes.mesh import Floats
from thermal.parallel.batch import solve_all
from thermal.problem import HeatProblem, Solution
from thermal.stepping.stepper import Progress

# At second order the error is a third of the change from half the cells and steps. This is twice that.
SHARE_OF_CHANGE = 2 / 3
FLOOR_K = 0.05  # for where the change passes through zero


@dataclass(frozen=True)
class CellError:
    """Estimates from above: the largest along the bond, and its effect on the resistance."""

    error_k: float
    error_kn: float


def cell_errors(
    rows: Sequence[Row],
    model_of: Callable[[float, float], Model],
    segment_mm: float,
    *,
    workers: int | None = None,
    progress: Progress | None = None,
) -> tuple[CellError, ...]:
    """One for each row of a table that kept its profiles. ``model_of`` takes the diameter and the depth."""
    by_size: dict[tuple[float, float], list[int]] = {}
    for index, row in enumerate(rows):
        by_size.setdefault((row.diameter_mm, row.hef_mm), []).append(index)
    models = {_halved(model.problem): model for model in (model_of(*size) for size in by_size)}
    errors: dict[int, CellError] = {}

    def done(problem: HeatProblem, outcome: Solution | Exception) -> None:
        model = models[problem]
        if isinstance(outcome, Exception):
            raise SolverError(f"{model.diameter_mm:g} × {model.hef_mm:g} mm, on half the cells: {outcome}")
        (line,) = model.lines(outcome)
        for index in by_size[model.diameter_mm, model.hef_mm]:
            coarse_c = line.peak_c[outcome.minutes.index(rows[index].minutes)]
            errors[index] = _error(rows[index], model, segment_mm, line.depth_mm, coarse_c)
        if progress:
            progress(len(errors) / len(rows))

    cache = all(model.cache for model in models.values())
    solve_all(models, sorted({row.minutes for row in rows}), done, workers=workers, cache=cache)
    return tuple(errors[index] for index in range(len(rows)))


def _halved(problem: HeatProblem) -> HeatProblem:
    mesh, step = problem.mesh_refinement / 2, problem.step_refinement / 2
    return replace(problem, mesh_refinement=mesh, step_refinement=step)


def _error(row: Row, model: Model, segment_mm: float, coarse_mm: Floats, coarse_c: Floats) -> CellError:
    assert row.profile  # the table kept it
    x_mm = np.union1d(row.profile.depth_mm, coarse_mm)
    theta_c = np.interp(x_mm, row.profile.depth_mm, row.profile.peak_c)
    band_k = SHARE_OF_CHANGE * np.abs(theta_c - np.interp(x_mm, coarse_mm, coarse_c)) + FLOOR_K
    # Bond only weakens with heat, so the band's edges enclose the resistance, even across θ_max.
    bond = bond_for(model.product, row.diameter_mm, row.alpha_sus, segment_mm)
    edges_kn = [bond.resistance(row.hef_mm, x_mm, theta_c + side * band_k).n0_rk_p_fi_kn for side in (-1, 1)]
    return CellError(float(band_k.max()), max(abs(edge_kn - row.n0_rk_p_fi_kn) for edge_kn in edges_kn))
