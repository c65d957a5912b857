"""Which problems the quadratic elements take: those among which their error has been measured.

``benchmarks.accuracy`` draws its random cases from these same limits. Any other problem is solved plainly.
"""

from meshes.fastener import MAX_LENGTH_MM, SURROUND_DEPTHS, Fastener
from meshes.mesh import CONCRETE, STEEL
from thermal.fires import AMBIENT_C, Iso834
from thermal.materials import CarbonSteel, Concrete, StainlessSteel
from thermal.problem import HeatProblem
from thermal.sampled import SampledConcrete

LIMITS = {
    "diameter_mm": (6.0, 40.0),
    "hef_diameters": (3.0, 21.0),  # beyond TR 082's 4 to 20, for Table A.1's 24 × 90 and for depths as built
    "hef_mm": (35.0, 840.0),
    "below_tip_mm": (10.0, MAX_LENGTH_MM),
    "surround_depths": (SURROUND_DEPTHS, 2 * SURROUND_DEPTHS),
    "exposed_diameters": (0.0, 20.0),
    "convection_w_m2k": (15.0, 35.0),
    "concrete_emissivity": (0.4, 0.9),
    "steel_emissivity": (0.4, 0.9),
    "specific_heat_factor": (0.8, 1.2),
    "mesh_refinement": (1.0, 5.0),
    "step_refinement": (1.0, 5.0),
}


def holds(problem: HeatProblem) -> bool:
    """Whether the fast solver has a bare, solid rod of the Eurocodes' materials in ISO 834, within limits."""
    rod, fire, own = problem.geometry, problem.fire, dict(problem.materials)
    concrete, steel = own.get(CONCRETE), own.get(STEEL)
    # By the very class: one that derives from it may have any shape or law.
    if not (
        type(rod) is Fastener
        and type(fire) is Iso834
        and (type(concrete) is Concrete or type(concrete) is SampledConcrete)
        and (type(steel) is CarbonSteel or type(steel) is StainlessSteel)
    ):
        return False
    if problem.solver != "fast":
        return False
    is_bare = not (rod.hole_mm or problem.stack.regions)
    if not (is_bare and rod.heated_front) or rod.heated_back or fire.initial_c != AMBIENT_C:
        return False
    values = {
        "diameter_mm": rod.diameter_mm,
        "hef_diameters": rod.hef_mm / rod.diameter_mm,
        "hef_mm": rod.hef_mm,
        "below_tip_mm": rod.thickness_mm - rod.hef_mm,
        "surround_depths": round(rod.surround_mm / rod.hef_mm, 9),
        "exposed_diameters": rod.exposed_mm / rod.diameter_mm,
        "convection_w_m2k": fire.convection_w_m2k,
        "concrete_emissivity": concrete.emissivity,
        "steel_emissivity": steel.emissivity,
        "specific_heat_factor": getattr(concrete, "specific_heat_factor", 1.0),
        "mesh_refinement": problem.mesh_refinement,
        "step_refinement": problem.step_refinement,
    }
    return all(low <= values[name] <= high for name, (low, high) in LIMITS.items())
