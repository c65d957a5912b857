"""The computed steel factors against TR 082 Tables B.1 to B.4.

The annex reads k_fi,s at the hottest point of an unprotected rod that is embedded 20·d deep.
"""

from dataclasses import dataclass

from meshes.fastener import Fastener
from resistance.grades import Grade, find_grade
from resistance.tr082.annex_b import MINUTES, annex_b_k_fi_s, sizes_mm, table_name
from resistance.tr082.scope import depth_range_mm
from resistance.tr082.steel import k_fi_s
from thermal.materials import CarbonSteel, StainlessSteel
from thermal.problem import HeatProblem, Solution, materials, refinement_for

# Annex B sets no criterion. This is the ±10 % that Annex A.2 allows a model's temperatures.
TOLERANCE_PERCENT = 10.0
# One grade for each table. The factors are compared without f_yk/f_uk, so the choice does not matter.
_GRADES = tuple(map(find_grade, ("8.8", "B500B", "A4-70", "B500B-NR")))


@dataclass(frozen=True, kw_only=True)
class ComparedStress:
    """One cell of Annex B. Both factors multiply f_yk/f_uk; a deviation above 0 is on the unsafe side."""

    table: str
    diameter_mm: float
    minutes: float
    steel_temperature_c: float
    k_model: float
    k_table: float
    deviation_percent: float
    passes: bool


def problems(accuracy: str = "default") -> dict[tuple[Grade, int], HeatProblem]:
    """The heat problem behind each row of the four tables."""
    found = {}
    for grade in _GRADES:
        for diameter_mm in sizes_mm(grade):
            geometry = Fastener.annex_a(diameter_mm, depth_range_mm(diameter_mm)[1])
            refinement = refinement_for(accuracy, geometry)
            found[grade, diameter_mm] = HeatProblem(
                geometry=geometry,
                materials=materials(steel=CarbonSteel() if grade.metal == "carbon" else StainlessSteel()),
                mesh_refinement=refinement,
                step_refinement=refinement,
            )
    return found


def compare(grade: Grade, diameter_mm: float, solution: Solution) -> list[ComparedStress]:
    """One row of a table, against a solution at the annex's ratings."""
    cells = []
    for minutes, steel_c in zip(MINUTES, solution.lines[0].steel_c.tolist(), strict=True):
        k_model = k_fi_s(grade, steel_c) / grade.yield_ratio
        printed = annex_b_k_fi_s(grade, diameter_mm=diameter_mm, minutes=minutes)
        k_table = round(printed / grade.yield_ratio, 3)
        deviation_percent = 100 * (k_model / k_table - 1)
        cells.append(
            ComparedStress(
                table=table_name(grade),
                diameter_mm=float(diameter_mm),
                minutes=float(minutes),
                steel_temperature_c=steel_c,
                k_model=k_model,
                k_table=k_table,
                deviation_percent=deviation_percent,
                passes=abs(deviation_percent) <= TOLERANCE_PERCENT,
            )
        )
    return cells
