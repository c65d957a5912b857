"""A rebar joint as an entry of a project."""

import math

from bondfire.heat.joints import joint_problem
from bondfire.inputs.project.prices import Allowances
from bondfire.rebar.case.joint import JointDesign
from bondfire.rebar.case.judge import judge_joint
from bondfire.studies.project.results import PreparedEntry, ProjectEntry
from bondfire.studies.quantities import Supplies, mortar_ml, steel_kg, usual_hole_mm
from thermal.run import Run


def joint_entry(design: JointDesign, count: int, allowances: Allowances) -> PreparedEntry:
    """The same check as ``check`` makes. A slab solves too quickly to gain from the batch."""
    case = design.case

    def finish(run: Run) -> ProjectEntry:
        result = judge_joint(design, design.heat(run), run.check)
        return ProjectEntry(
            name=result.name,
            count=count,
            passes=result.passes,
            status=result.status,
            governing=result.governing,
            minutes=max(design.fire_minutes, default=None),
            rating_minutes=result.rating_minutes,
            member=f"{case.member.concrete}, {case.member.thickness_mm:g} mm",
            quantities=(_supplies(design, allowances, count),),
            warnings=result.warnings,
            result=result,
        )

    is_heated_wall = case.kind == "anchorage" and design.fire_minutes
    needs = (
        [(joint_problem(design.wall, design.rules.options), design.solved_minutes)] if is_heated_wall else []
    )
    return PreparedEntry(needs, finish)


def _supplies(design: JointDesign, allowances: Allowances, count: int) -> Supplies:
    bar, depth_mm = design.case.bar, design.embedment_mm
    pieces, length_mm = count * bar.count, depth_mm + (bar.projection_mm or bar.length_mm)
    hole_mm = design.hole_mm or usual_hole_mm(bar.diameter_mm, is_bar=True)
    return Supplies(
        product=design.rules.product.name,
        element="rebar",
        grade=f"B{design.rules.options.fyk_mpa:g}",
        diameter_mm=bar.diameter_mm,
        length_mm=length_mm,
        hole_mm=hole_mm,
        depth_mm=depth_mm,
        pieces=pieces,
        steel_kg=pieces * steel_kg(bar.diameter_mm, length_mm),
        mortar_ml=pieces * mortar_ml(hole_mm, math.pi / 4 * bar.diameter_mm**2, depth_mm, allowances),
    )
