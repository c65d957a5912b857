"""The numerical error of every cell of a table, from a second solve on half the cells and steps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bondfire.fastening.bond import Bond
from bondfire.fastening.prepare import Fastening
from bondfire.heat.model import Model
from bondfire.heat.temperatures import solve_each
from bondfire.studies.rows import Row
from meshes.mesh import Floats
from thermal.run import Run

# At second order the error is a third of the change from half the cells and steps. This is twice that.
SHARE_OF_CHANGE = 2 / 3
FLOOR_K = 0.05  # for where the change passes through zero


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
    for model, coarse in solve_each(
        (_halved(fastening.model) for fastening in fastenings.values()),
        sorted({row.minutes for row in rows}),
        run,
        lambda model: f"{model.diameter_mm:g} × {model.hef_mm:g} mm, on half the cells",
    ):
        size = model.diameter_mm, model.hef_mm
        for index in by_size[size]:
            errors[index] = _error(rows[index], fastenings[size].bond, *coarse.bond_c(rows[index].minutes))
    return tuple(errors[index] for index in range(len(rows)))


def _halved(model: Model) -> Model:
    mesh, step = model.problem.mesh_refinement / 2, model.problem.step_refinement / 2
    return replace(model, problem=replace(model.problem, mesh_refinement=mesh, step_refinement=step))


def _error(row: Row, bond: Bond, coarse_mm: Floats, coarse_c: Floats) -> CellError:
    assert row.profile  # the table kept it
    x_mm = np.union1d(row.profile.depth_mm, coarse_mm)
    theta_c = np.interp(x_mm, row.profile.depth_mm, row.profile.peak_c)
    band_k = SHARE_OF_CHANGE * np.abs(theta_c - np.interp(x_mm, coarse_mm, coarse_c)) + FLOOR_K
    # Bond only weakens with heat, so the band's edges enclose the resistance, even across θ_max.
    edges_kn = [bond.along(x_mm, theta_c + side * band_k).n0_rk_p_fi_kn for side in (-1, 1)]
    return CellError(float(band_k.max()), max(abs(edge_kn - row.n0_rk_p_fi_kn) for edge_kn in edges_kn))
