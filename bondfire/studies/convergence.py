"""``converge``: the sensitivity analysis that TR 082 A.2 requires, with an estimate of the error."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bondfire.display import View
from bondfire.fastening.bond import Bond
from bondfire.fastening.least import least_notes
from bondfire.fastening.prepare import Fastening
from bondfire.heat.description import HeatModel, heat_model
from bondfire.heat.model import Model
from bondfire.heat.temperatures import Temperatures
from bondfire.language import numbers
from bondfire.notes import Note, warnings_of, without
from bondfire.results import NotedResult
from meshes.fastener import MAX_LENGTH_MM, Fastener
from meshes.mesh import Floats
from thermal.convergence import extrapolate, ladder
from thermal.problem import HeatProblem
from thermal.run import Run

_FLOOR_K = 0.02  # the iteration's tolerance and the property tables' spacing, which no run varies
_JOINT_SHARE = 0.1  # mesh and steps are varied one at a time, and their errors do not quite add


@dataclass(frozen=True, kw_only=True)
class ErrorEstimate:
    """One fastener at one time. The errors are bounds on the distance to endlessly fine mesh and steps.

    An order is None where the differences are too small to show one. The extent and the thickness belong to
    the model, not to its solution, so the changes that they cause are given apart from the errors. They are
    None for a user's own mesh, whose size cannot be varied.
    """

    minutes: float
    fastener: int
    n0_rk_p_fi_kn: float
    error_k: float
    error_kn: float
    near_cut_off: bool  # a segment is within the error of θ_max, so the sum of Eq. (7.6) may jump
    mesh_error_k: float
    step_error_k: float
    mesh_order: float | None
    step_order: float | None
    extent_change_k: float | None
    extent_change_kn: float | None
    thickness_change_k: float | None
    thickness_change_kn: float | None


@dataclass(frozen=True, kw_only=True)
class SensitivityRun:
    """One solve, with ``factor`` times the cells each way, the steps, or the concrete round or below.

    Its tuples have one entry for each of the results. A deviation is the largest along the bond: from the
    extrapolated limit for mesh and step, and from the given model for extent and thickness.
    """

    varied: str  # mesh, step, extent or thickness
    factor: float
    nodes: int
    steps: int
    deviation_k: tuple[float, ...]
    n0_rk_p_fi_kn: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Convergence(NotedResult):
    """The result of ``converge``."""

    product: str
    diameter_mm: float
    hef_mm: float
    alpha_sus: float | None
    psi_sus_fire: float
    margin_k: float
    results: tuple[ErrorEstimate, ...]
    runs: tuple[SensitivityRun, ...]
    notes: tuple[Note, ...]
    heat_model: HeatModel

    _view = View(
        "product diameter_mm hef_mm",
        "results",
        "minutes fastener? n0_rk_p_fi_kn error_kn error_k near_cut_off",
    )


def convergence_of(fastening: Fastening, minutes: tuple[float, ...], run: Run) -> Convergence:
    """Solve with other meshes, steps and extents, and estimate the error."""
    model, bond, variants = fastening.model, fastening.bond, dict(_variants(fastening.model))
    # The finest first, so that one too large for the machine is refused at once.
    problems = sorted(dict.fromkeys(variants.values()), key=lambda problem: -problem.mesh_refinement)
    solved = {
        problem: run.part(done / len(problems), (done + 1) / len(problems)).solve(problem, minutes)
        for done, problem in enumerate(problems)
    }
    solutions = {key: solved[problem] for key, problem in variants.items()}
    runs = {key: Temperatures.solved(model, solution) for key, solution in solutions.items()}
    studies = [_Study(bond, runs, time, rod) for time in minutes for rod in range(len(model.choice.probes))]
    results = tuple(study.estimate() for study in studies)
    return Convergence(
        product=bond.product.name,
        diameter_mm=model.diameter_mm,
        hef_mm=model.hef_mm,
        alpha_sus=bond.alpha_sus,
        psi_sus_fire=bond.psi_sus_fire,
        margin_k=bond.margin_k,
        results=results,
        runs=tuple(
            SensitivityRun(
                varied=key[0],
                factor=key[1],
                nodes=solution.nodes,
                steps=solution.checks.steps,
                deviation_k=tuple(study.deviation_k(key) for study in studies),
                n0_rk_p_fi_kn=tuple(study.resistance_kn(study.profiles_c[key]) for study in studies),
            )
            for key, solution in solutions.items()
        ),
        notes=(
            *least_notes(bond, Temperatures.solved(model, solved[model.problem])),
            *_notes(results),
            *warnings_of(bond.product.notes(model.diameter_mm)),
            bond.sustained_note,
            *bond.margin_notes,
            # This study is of the solver's own temperatures.
            *without(
                Temperatures.solved(model, solved[model.problem]).notes, "lone-rod-floor", "side-fire-floor"
            ),
        ),
        heat_model=heat_model(model, solved[model.problem]),
    )


def _notes(results: tuple[ErrorEstimate, ...]) -> Iterator[Note]:
    yield Note(
        "error-method",
        "Errors are the largest along the bond, and include the doubt of the extrapolation. It assumes "
        "order 2 in mesh and steps; the jump in concrete's specific heat at 100 °C blurs the order of small "
        "differences.",
    )
    if results[-1].minutes == 0:
        text = "At 0 min alone, this shows nothing of the mesh or the steps."
        yield Note("no-fire", text, weight="warning", remedy="Give minutes in the fire.")
    if results[0].extent_change_k is None:
        yield Note(
            "own-extent",
            "The extent of the concrete was not varied: it is that of your mesh.",
            weight="condition",
        )
    if times := numbers(dict.fromkeys(one.minutes for one in results if one.near_cut_off)):
        text = (
            "At {times} min, a segment's mean temperature is within the error of θ_max, where its bond drops "
            "to zero. The error in kN allows for that jump; a shorter segment makes it smaller."
        )
        yield Note("near-cut-off", text, weight="warning", times=times)


_Key = tuple[str, float]  # what is varied, and by which factor


def _variants(model: Model) -> Iterator[tuple[_Key, HeatProblem]]:
    given, own_mesh = model.problem, model.placement.mesh_file is not None  # whose cells can only be halved
    meshes = ladder(given.mesh_refinement, costly=model.choice.model == "3d" and not own_mesh)
    for refinement in meshes:
        yield ("mesh", refinement / given.mesh_refinement), replace(given, mesh_refinement=refinement)
    for refinement in ladder(given.step_refinement, costly=False):
        yield ("step", refinement / given.step_refinement), replace(given, step_refinement=refinement)
    if own_mesh:
        return
    # Another extent has other grid lines. On the middle mesh, their effect does not hide the extent's.
    middle = replace(given, mesh_refinement=meshes[1])
    shape: Any = given.geometry
    rod: Fastener = shape if isinstance(shape, Fastener) else shape.rod
    larger = {
        "extent": replace(rod, surround_mm=2 * rod.surround_mm),
        "thickness": replace(rod, thickness_mm=min(2 * rod.thickness_mm - rod.hef_mm, MAX_LENGTH_MM)),
    }
    for varied, other in larger.items():
        yield (varied, 2.0), replace(middle, geometry=other if shape is rod else replace(shape, rod=other))


class _Study:
    """Every run's profile of one fastener at one time, at the depths of all of them."""

    def __init__(self, bond: Bond, runs: dict[_Key, Temperatures], minutes: float, fastener: int) -> None:
        self._bond, self._minutes, self._fastener = bond, minutes, fastener
        lines = {key: temperatures.bond_c(minutes, fastener) for key, temperatures in runs.items()}
        self._depth_mm = np.unique(np.concatenate([depth_mm for depth_mm, _ in lines.values()]))
        self.profiles_c = {key: np.interp(self._depth_mm, *line) for key, line in lines.items()}
        ladders = {varied: [key for key in lines if key[0] == varied] for varied in ("mesh", "step")}
        self._limits = {}
        for varied, keys in ladders.items():
            profiles_c = [self.profiles_c[key] for key in keys]
            self._limits[varied] = extrapolate(self._depth_mm, profiles_c, keys[1][1] / keys[0][1])
        self._middle_c = self.profiles_c[ladders["mesh"][1]]

    def resistance_kn(self, theta_c: Floats) -> float:
        return self._bond.along(self._depth_mm, theta_c).n0_rk_p_fi_kn

    def deviation_k(self, key: _Key) -> float:
        limit = self._limits.get(key[0])
        return float(np.abs(self.profiles_c[key] - (limit.theta_c if limit else self._middle_c)).max())

    def estimate(self) -> ErrorEstimate:
        mesh, step = self._limits["mesh"], self._limits["step"]
        given_c = self.profiles_c["mesh", 1]
        mesh_k, step_k = self.deviation_k(("mesh", 1)), self.deviation_k(("step", 1))
        limit_c = mesh.theta_c + step.theta_c - given_c
        doubt_k = mesh.doubt_k + step.doubt_k + _JOINT_SHARE * (mesh_k + step_k) + _FLOOR_K
        # Bond only weakens with heat, so these enclose the true resistance, even across the cut at θ_max.
        profiles_c = given_c, limit_c + doubt_k, limit_c - doubt_k
        given, *bounds = (self._bond.along(self._depth_mm, one) for one in profiles_c)
        bearing = {sum(segment.k > 0 for segment in one.segments) for one in (given, *bounds)}
        (extent_k, extent_kn), (thickness_k, thickness_kn) = self._change("extent"), self._change("thickness")
        return ErrorEstimate(
            minutes=self._minutes,
            fastener=self._fastener,
            n0_rk_p_fi_kn=given.n0_rk_p_fi_kn,
            error_k=float(np.abs(limit_c - given_c).max()) + doubt_k,
            error_kn=max(abs(bound.n0_rk_p_fi_kn - given.n0_rk_p_fi_kn) for bound in bounds),
            near_cut_off=len(bearing) > 1,
            mesh_error_k=mesh_k + mesh.doubt_k,
            step_error_k=step_k + step.doubt_k,
            mesh_order=mesh.order,
            step_order=step.order,
            extent_change_k=extent_k,
            extent_change_kn=extent_kn,
            thickness_change_k=thickness_k,
            thickness_change_kn=thickness_kn,
        )

    def _change(self, varied: str) -> tuple[float, float] | tuple[None, None]:
        """The largest change along the bond, with its sign, and that of the resistance."""
        if (theta_c := self.profiles_c.get((varied, 2))) is None:
            return None, None
        change_k = theta_c - self._middle_c
        change_kn = self.resistance_kn(theta_c) - self.resistance_kn(self._middle_c)
        return float(change_k[np.abs(change_k).argmax()]), change_kn
