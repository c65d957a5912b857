"""Temperatures in the two rebar joints, and what a result says about them."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace

import numpy as np

from bondfire.heat.description import Assumption, of_protection, properties
from bondfire.heat.protection import in_words
from bondfire.inputs.parts.protection import Protection
from bondfire.inputs.rebar import JointSize, RebarOptions, SlabSize
from meshes.joints import THICK_MM, BeamWall, Slab
from meshes.mesh import Floats
from thermal.fires import AMBIENT_C
from thermal.materials import CSTB_CONCRETE, Concrete
from thermal.problem import HeatProblem, Solution, materials, refinement_for
from thermal.run import Run
from thermal.stepping.stepper import Checks

# The joint's field errs to both sides, and is up to 2.2 K too cold: benchmarks/rebar_mesh.py.
MESH_ALLOWANCE_K = 3.0
_SLAB_STEPS = 4.0  # cheap in one dimension, and brings the slab within 0.05 K
_INFERRED = "inferred from the CSTB report's tables"


@dataclass(frozen=True, kw_only=True)
class RebarHeatModel:
    """The model behind a rebar result. ``thick_from_mm`` is None where the thickness was given."""

    model: str
    description: str
    sizes: Mapping[str, float]
    thick_from_mm: float | None
    allowance_k: float
    accuracy: str
    engine: str
    versions: Mapping[str, str]
    nodes: int
    checks: Checks
    assumptions: tuple[Assumption, ...]


@dataclass(frozen=True, eq=False)
class SlabField:
    """Temperatures through a slab."""

    solution: Solution
    model: RebarHeatModel

    def at(self, cover_mm: float) -> list[float]:
        """The temperature of a lap at each time."""
        line = self.solution.lines[0]
        return [float(np.interp(cover_mm, line.depth_mm, row)) for row in line.peak_c]


@dataclass(frozen=True, eq=False)
class JointField:
    """Temperatures along the corner bars of a beam-wall joint, with the allowance for the mesh."""

    solution: Solution
    model: RebarHeatModel
    covers_mm: Floats

    @property
    def depth_mm(self) -> Floats:
        """Along the bar: negative in the beam, positive in the wall."""
        return self.solution.lines[0].depth_mm

    def at(self, cover_mm: float) -> Floats:
        """One row for each time, over ``depth_mm``."""
        place = float(np.interp(cover_mm, self.covers_mm, np.arange(len(self.covers_mm))))
        before, after = (self.solution.lines[end(place)].peak_c for end in (math.floor, math.ceil))
        return before + place % 1 * (after - before) + self.model.allowance_k


def slab_field(size: SlabSize, minutes: tuple[float, ...], options: RebarOptions, run: Run) -> SlabField:
    """Solve the slab, or take it from the cache."""
    slab = Slab(thickness_mm=size.thickness_mm or THICK_MM, layers=_protection(options).layers)
    solution = run.solve(_problem(slab, options, _SLAB_STEPS), minutes)
    words = f"A {_member('slab', size.thickness_mm)}, heated on one face"
    return SlabField(solution, _describe(slab, words, size.thickness_mm, solution, options))


def joint_field(size: JointSize, minutes: tuple[float, ...], options: RebarOptions, run: Run) -> JointField:
    """Solve the joint, or take it from the cache. The field depends on no cover, bar or mortar."""
    joint, solution = _beam_wall(size, options), run.solve(joint_problem(size, options), minutes)
    words = (
        f"A beam {joint.beam_width_mm:g} mm wide and {joint.beam_height_mm:g} mm high, heated on its soffit "
        f"and sides, and a {_member('wall', size.wall_thickness_mm)}, heated for {joint.wall_margin_mm:g} mm "
        "beside and below the beam"
    )
    model = _describe(joint, words, size.wall_thickness_mm, solution, options)
    return JointField(solution, model, joint.covers_mm(refinement_for(options.accuracy, joint)))


def joint_problem(size: JointSize, options: RebarOptions) -> HeatProblem:
    """What ``joint_field`` solves."""
    return _problem(_beam_wall(size, options), options)


def _beam_wall(size: JointSize, options: RebarOptions) -> BeamWall:
    sizes = asdict(replace(size, wall_thickness_mm=size.wall_thickness_mm or THICK_MM))
    return BeamWall(**sizes, layers=_protection(options).layers)


def _protection(options: RebarOptions) -> Protection:
    return options.protection or Protection()


def _concrete(options: RebarOptions) -> Concrete:
    return replace(CSTB_CONCRETE, conductivity=options.conductivity)


def _problem(geometry: Slab | BeamWall, options: RebarOptions, steps: float = 1.0) -> HeatProblem:
    mesh = refinement_for(options.accuracy, geometry)
    concrete = materials(_concrete(options), layers=[one.material for one in _protection(options).present])
    return HeatProblem(
        geometry=geometry,
        materials=concrete,
        mesh_refinement=mesh,
        step_refinement=mesh * steps,
        solver=options.solver,
    )


def _member(name: str, thickness_mm: float | None) -> str:
    return f"thick {name}" if thickness_mm is None else f"{name} {thickness_mm:g} mm thick"


def _describe(
    geometry: Slab | BeamWall, words: str, given_mm: float | None, solution: Solution, options: RebarOptions
) -> RebarHeatModel:
    hottest = solution.lines[0]
    # A back face that the heat has not reached by 1 K changes nothing.
    reach_mm = np.interp(-(AMBIENT_C + 1), -hottest.peak_c[-1], hottest.depth_mm)
    conductivity, heat, density, emissivity = properties("Concrete", _concrete(options))
    if geometry.layers:
        words += f", behind {in_words(_protection(options))}"
    usual = options.conductivity == CSTB_CONCRETE.conductivity
    return RebarHeatModel(
        model="slab" if isinstance(geometry, Slab) else "beam-wall",
        description=f"{words}; ISO 834"
        + ("." if usual else f"; {options.conductivity} limit of conductivity."),
        sizes={name: mm for name, mm in vars(geometry).items() if name.endswith("_mm")},
        thick_from_mm=None if given_mm else max(50.0, 10.0 * math.ceil(reach_mm / 10)),
        allowance_k=0.0 if options.as_published or isinstance(geometry, Slab) else MESH_ALLOWANCE_K,
        accuracy=options.accuracy,
        engine=solution.engine,
        versions=solution.versions,
        nodes=solution.nodes,
        checks=solution.checks,
        assumptions=(
            Assumption("Materials", "concrete alone, without bar or mortar", "CSTB report, 6.1"),
            Assumption(
                "Fire", "ISO 834 from 20 °C; 25 W/m²K, with radiation", "CSTB report, 6.1", code="fire"
            ),
            Assumption("Other faces", "adiabatic", "CSTB report, 6.1 and 7.1"),
            replace(conductivity, source=f"EN 1992-1-2:2023; {_INFERRED}") if usual else conductivity,
            heat,
            Assumption(density.name, density.value, _INFERRED),
            Assumption(emissivity.name, emissivity.value, "CSTB report, Table 4"),
            *of_protection(_protection(options)),
        ),
    )
