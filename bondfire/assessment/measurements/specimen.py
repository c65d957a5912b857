"""What was in the furnace, and the model's temperature at each of its sensors."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bondfire.errors import InputError, refusal, within
from bondfire.fastening.prepare import Fastening
from bondfire.heat.materials import concrete_for
from bondfire.inputs.options import HeatOptions
from bondfire.inputs.parts.sensors import Sensor
from bondfire.inputs.values import shown
from meshes.fields.sampling import values_at
from meshes.joints import Slab
from meshes.mesh import Floats
from thermal.problem import HeatProblem, Solution, materials, refinement_for

_OF_A_ROD = (
    *("protection", "steel", "exposed_mm", "steel_emissivity", "steel_table", "mortar_table"),
    *("edge_mm", "hole_mm", "mesh", "model"),
)


@dataclass(frozen=True)
class Specimen:
    """A fastening, or without ``rods`` a plain slab."""

    problem: HeatProblem
    thickness_mm: float
    rods: Fastening | None = None

    @classmethod
    def fastening(cls, rods: Fastening) -> "Specimen":
        return cls(replace(rods.model.problem, to_peak=False), rods.model.placement.thickness_mm, rods)

    @classmethod
    def slab(cls, thickness_mm: float, heat: HeatOptions) -> "Specimen":
        heat.refuse(*_OF_A_ROD, because=" for a plain slab: give --diameter and --hef")
        slab = Slab(thickness_mm=thickness_mm, air_behind=True)
        refinement = refinement_for(heat.accuracy or "default", slab)
        problem = HeatProblem(
            geometry=slab,
            materials=materials(concrete_for(heat)),
            fire=heat.applied_fire,
            mesh_refinement=refinement,
            step_refinement=refinement,
            solver=heat.solver or "fast",
        )
        return cls(problem, thickness_mm)

    def check(self, sensor: Sensor) -> None:
        """Refuse a place that the model does not have."""
        model = self.rods.model if self.rods else None
        with within(f"sensor {shown(sensor.name)}"):
            if sensor.fastener > (count := len(model.choice.probes) if model else 1):
                raise refusal("fastener", sensor.fastener, f"at most {count}")
            if model and sensor.on_rod and sensor.depth_mm > model.hef_mm:
                limit = (
                    f"at most h_ef = {model.hef_mm:g} mm on the rod. Give a sensor in the concrete a radius"
                )
                raise refusal("depth_mm", sensor.depth_mm, limit)
            if sensor.depth_mm > self.thickness_mm and not (model and model.placement.mesh_file):
                raise refusal("depth_mm", sensor.depth_mm, f"at most the thickness, {self.thickness_mm:g} mm")
            if model and model.choice.model == "3d" and sensor.radius_mm:
                raise InputError("a radius names no one point of a 3D model: give the sensor its x and y")

    def on_rod(self, sensor: Sensor) -> bool:
        return self.rods is not None and sensor.on_rod

    def needs_field(self, sensors: Sequence[Sensor]) -> bool:
        return self.rods is not None and not all(sensor.on_rod for sensor in sensors)

    def temperatures_c(self, sensor: Sensor, solution: Solution) -> Floats:
        """At each of the solution's times: the current temperature, not the highest so far."""
        model = self.rods.model if self.rods else None
        if model is None or sensor.on_rod:
            line = solution.lines[model.choice.probes[sensor.fastener - 1] if model else 0]
            return np.array([np.interp(sensor.depth_mm, line.depth_mm, row_c) for row_c in line.mean_c])
        assert solution.mesh is not None
        assert solution.field_c is not None
        centres_mm = model.placement.positions_mm
        if solution.mesh.points_mm.shape[1] == 3:
            across_mm = list(sensor.position_mm or centres_mm[sensor.fastener - 1])
        elif sensor.position_mm:
            across_mm = [min(math.dist(sensor.position_mm, centre_mm) for centre_mm in centres_mm)]
        else:
            across_mm = [sensor.radius_mm or 0.0]
        with within(f"sensor {shown(sensor.name)}"):
            return values_at(solution.mesh, solution.field_c, [[*across_mm, sensor.depth_mm]])[:, 0]
