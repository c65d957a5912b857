"""Whether a user's mesh can be the fastening that the case describes."""

import numpy as np

from meshes.errors import GeometryError
from meshes.member import Member
from meshes.mesh import CONCRETE, FIRE, STEEL
from meshes.user.outline import SLACK_MM, is_level
from meshes.user.reader import UserMesh

_LEAST_CORE = 0.75  # of the nominal diameter: a rod may be meshed at the root of its thread


def check_agrees(mesh: UserMesh, member: Member) -> None:
    """Refuse what would give a fastener the temperatures of a colder one."""
    _check_heated_faces(mesh, member)
    if not mesh.tagged.axisymmetric:
        _check_order(mesh, member)
        return
    if len(mesh.bonds) > 1:
        raise GeometryError(f"is axisymmetric, so it must have one bond group, not {len(mesh.bonds)}")
    width_mm = 2 * mesh.tagged.points_mm[mesh.tagged.surfaces[mesh.bonds[0]], 0].max()
    if width_mm < _LEAST_CORE * member.rod.diameter_mm:
        raise GeometryError(
            f"its bond is {width_mm:g} mm across, and must be at least {_LEAST_CORE:g} times "
            f"diameter_mm = {member.rod.diameter_mm:g}. Is it the mesh of another size?"
        )


def unheated_materials(mesh: UserMesh) -> list[str]:
    """Those of steel and concrete that have no face in the fire."""
    fire = mesh.tagged.surfaces[FIRE]
    return [
        name for name in (STEEL, CONCRETE) if not np.isin(fire, mesh.tagged.regions[name]).all(axis=1).any()
    ]


def _check_heated_faces(mesh: UserMesh, member: Member) -> None:
    corners_mm = mesh.tagged.points_mm[mesh.tagged.surfaces[FIRE]]
    top_mm, level = corners_mm[..., -1].min(axis=1), is_level(corners_mm)
    if member.heated_edges and not (~level & (corners_mm[..., -1].max(axis=1) > SLACK_MM)).any():
        sides = " and ".join(edge.side for edge in member.heated_edges)
        raise GeometryError(f"group 'fire' holds no side face, but the case heats {sides}")
    if member.heated_back and not (level & (top_mm > mesh.hef_mm)).any():
        raise GeometryError("group 'fire' holds no back face, but the case has exposed_back = true")


def _check_order(mesh: UserMesh, member: Member) -> None:
    """The two patterns are compared about their own centres, since the origins may differ."""
    if len(mesh.bonds) == 1:
        return
    rings_mm = [mesh.tagged.points_mm[np.unique(mesh.tagged.surfaces[name]), :2] for name in mesh.bonds]
    axes_mm = np.array([(ring_mm.min(axis=0) + ring_mm.max(axis=0)) / 2 for ring_mm in rings_mm])
    rods_mm = np.array(member.positions_mm, dtype=float)
    moved_mm = axes_mm - axes_mm.mean(axis=0) + rods_mm.mean(axis=0)
    off_mm = np.linalg.norm(moved_mm - rods_mm, axis=1)
    # Where a plane of symmetry halves a rod, its middle is a quarter of its width from the axis.
    if off_mm[worst := int(off_mm.argmax())] > max(np.ptp(ring, axis=0).max() for ring in rings_mm) / 2:
        (x_mm, y_mm), (rod_x_mm, rod_y_mm) = np.round(axes_mm[worst], 1) + 0.0, rods_mm[worst]
        raise GeometryError(
            f"group {mesh.bonds[worst]!r}, at [{x_mm:g}, {y_mm:g}], is not the rod at [{rod_x_mm:g}, "
            f"{rod_y_mm:g}]. The bonds must have the order and the spacing of positions_mm"
        )
