"""Where the fasteners sit in the member, and the simplest model that is safe for that."""

import math
from dataclasses import dataclass, fields, replace
from pathlib import Path

import numpy as np

from bondfire.confinement import may_read
from bondfire.errors import InputError, within
from bondfire.language import joined, phrase
from meshes.fastener import SURROUND_DEPTHS, Fastener
from meshes.layers import Layer, Stack
from meshes.member import Member
from meshes.member_shape import FIRE_REACH_MM, Edge, Plate
from meshes.sleeve import Sleeve
from thermal.problem import Geometry

# From this spacing on, a rod in its own share of the concrete is a close bound on the hot side. Closer
# than that the bound wastes several kelvin, and 3D is worth its time.
WIDE_SPACING_MM, WIDE_SPACING_DIAMETERS = 150.0, 8.0


@dataclass(frozen=True, kw_only=True)
class Placement:
    """Fasteners of one size in a member. ``edges_mm`` holds (x_min, x_max, y_min or y_max; coordinate)."""

    diameter_mm: float
    hef_mm: float
    thickness_mm: float
    exposed_mm: float
    hole_mm: float | None = None  # set only when the mortar layer is modelled
    screw_mm: float | None = None  # set only for an internally threaded sleeve
    positions_mm: tuple[tuple[float, float], ...] = ((0.0, 0.0),)
    edges_mm: tuple[tuple[str, float], ...] = ()
    exposed_edges: tuple[str, ...] = ()
    exposed_back: bool = False
    plate_mm: tuple[float, float, float] | None = None  # a steel fixture: x, y and thickness
    mesh_file: Path | None = None
    exposed_front: bool = True
    layers: tuple[Layer, ...] = ()
    reach_mm: float = FIRE_REACH_MM  # from how far a side face's fire counts

    @property
    def stack(self) -> Stack:
        return Stack.of(self.layers)

    @property
    def covered_mm(self) -> float:
        """How much of the rod outside the concrete the plate keeps from the fire."""
        return self.plate_mm[2] if self.plate_mm else 0.0


@dataclass(frozen=True, kw_only=True)
class Choice:
    """The chosen geometry, the probe that each fastener reads, and the reason in one sentence."""

    geometry: Geometry
    model: str  # "axisymmetric" or "3d"
    probes: tuple[int, ...]
    reason: str


def geometry_for(placement: Placement, model: str = "auto") -> Choice:
    """``model`` is auto, axisymmetric or 3d. Overlapping rods and rods outside the member are refused."""
    if placement.mesh_file:
        return _own_mesh(placement, placement.mesh_file, model)
    member = _bare_member(placement)
    if placement.screw_mm:
        if placement.layers or not placement.exposed_front:
            raise InputError(
                "sleeves have no model with protection or with exposed_front = false. "
                "Give a mesh of your own (--mesh, or member.mesh in a case)"
            )
        sizes = {one.name: getattr(member.rod, one.name) for one in fields(Fastener)}
        member = replace(member, rod=Sleeve(**sizes, screw_mm=placement.screw_mm))
    spacing_mm, crowded = _spacing(member)
    from_behind = not (placement.exposed_front or member.heated_edges)  # which is one-sided too
    if heated := "" if from_behind else _heated_faces(member):
        if model == "axisymmetric":
            raise InputError(f"model = axisymmetric cannot be used: {heated}, which needs 3D (TR 082, 2.1)")
        why = f"{heated} (TR 082, 2.1)"
    elif model == "axisymmetric":
        ignored = " The heat of neighbours, and unheated edges, are neglected." * (spacing_mm < math.inf)
        ignored += " The plate's heat is neglected." * bool(placement.plate_mm)
        return _axisymmetric(member, member.rod, f"TR 082 Figure A.1 is used, as asked.{ignored}")
    elif placement.plate_mm:
        why = "the plate is part of the heat model, in perfect contact with the concrete"
    elif model == "3d":
        why = "it was asked for"
    elif _share_mm(member.rod, spacing_mm) < member.rod.surround_mm and crowded:
        near = f"a rod is {spacing_mm:g} mm from another, or half that from an edge"
        why = f"{near}, and has less concrete to cool it"
    else:
        return _front_only(member, spacing_mm)
    if placement.screw_mm:
        raise InputError(
            f"sleeves have an axisymmetric model only, and this needs 3D, because {why}. "
            "Give a mesh of your own (--mesh, or member.mesh in a case)"
        )
    if placement.plate_mm:
        member = replace(member, plate=Plate(placement.plate_mm[:2], placement.plate_mm[2]))
    unheated = " Unheated side faces are adiabatic, which is the hotter reading."
    return Choice(
        geometry=member,
        model="3d",
        probes=tuple(range(len(member.positions_mm))),
        reason=f"The model is 3D, because {why}." + unheated * any(not edge.heated for edge in member.edges),
    )


def _bare_member(placement: Placement) -> Member:
    return Member(
        rod=Fastener(
            diameter_mm=placement.diameter_mm,
            hef_mm=placement.hef_mm,
            thickness_mm=placement.thickness_mm,
            exposed_mm=placement.exposed_mm,
            surround_mm=SURROUND_DEPTHS * placement.hef_mm,
            hole_mm=placement.hole_mm,
            layers=placement.layers,
            heated_front=placement.exposed_front,
            heated_back=placement.exposed_back and not placement.exposed_front,
        ),
        reach_mm=placement.reach_mm,
        positions_mm=placement.positions_mm,
        edges=tuple(
            Edge(side, at, side in placement.exposed_edges) for side, at in sorted(placement.edges_mm)
        ),
        heated_back=placement.exposed_back,
    )


def _heated_faces(member: Member) -> str:
    """What fire there is beside that on the front, in words; empty if none reaches a rod."""
    faces = [edge.side for edge in member.heated_edges] + ["the back"] * member.heated_back
    also = " also" if member.rod.heated_front else ""
    return f"fire{also} comes from {' and '.join(faces)}" if faces else ""


def _spacing(member: Member) -> tuple[float, bool]:
    """The least spacing, and whether the rods are too crowded for a square of that side to be a close bound.

    An adiabatic edge is a mirror, so a rod's image in it counts as a neighbour.
    """
    rods_mm = all_mm = np.array(member.positions_mm, dtype=float)
    for edge in member.edges:
        images_mm = all_mm.copy()
        images_mm[:, edge.axis] = 2 * edge.at_mm - images_mm[:, edge.axis]
        all_mm = np.concatenate([all_mm, images_mm])
    apart_mm = np.linalg.norm(rods_mm[:, None] - all_mm, axis=2)
    np.fill_diagonal(apart_mm, np.inf)
    least_mm = float(apart_mm.min())
    # Only a staggered pattern has more than four near neighbours, and less than the square for each rod.
    staggered = (apart_mm < 1.4 * least_mm).sum(axis=1).max() > 4 and least_mm < 2 * WIDE_SPACING_MM
    wide_mm = max(WIDE_SPACING_MM, WIDE_SPACING_DIAMETERS * member.rod.diameter_mm)
    return least_mm, bool(least_mm < wide_mm or staggered)


def _share_mm(rod: Fastener, spacing_mm: float) -> float:
    """The concrete round a rod in the circle that has the area of a square of side ``spacing_mm``."""
    return spacing_mm / math.sqrt(math.pi) - rod.diameter_mm / 2


def _front_only(member: Member, spacing_mm: float) -> Choice:
    rod, reason = member.rod, phrase("Fire comes from the front alone, so TR 082 Figure A.1 applies.")
    if any(edge.heated for edge in member.edges):
        reason = f"No heated side face is within {member.reach_mm:g} mm, so TR 082 Figure A.1 applies."
    if not rod.heated_front:
        reason = "Fire comes from the back alone, so the model is axisymmetric."
    # Beyond the fire's reach a cut changes nothing, and the lone rod's solution serves.
    if spacing_mm < member.reach_mm and (share_mm := _share_mm(rod, spacing_mm)) < rod.surround_mm:
        rod = replace(rod, surround_mm=round(share_mm, 3))
        reason += (
            f" For its neighbours and unheated edges, each rod has only {spacing_mm:g} × {spacing_mm:g} mm "
            "of concrete to cool it, which is on the hot side."
        )
    return _axisymmetric(member, rod, reason)


def _axisymmetric(member: Member, rod: Fastener, reason: str) -> Choice:
    if isinstance(rod, Sleeve):
        reason = joined(" ", (reason, phrase("A sleeve and its screw take the place of the rod.")))
    return Choice(geometry=rod, model="axisymmetric", probes=(0,) * len(member.positions_mm), reason=reason)


def _own_mesh(placement: Placement, path: Path, model: str) -> Choice:
    from meshes.user.agreement import check_agrees, unheated_materials
    from meshes.user.reader import read_mesh

    may_read(path)
    if placement.layers:
        raise InputError(
            "protection cannot be given with a mesh of your own, which holds the whole geometry",
            field="protection",
        )
    if not placement.exposed_front:
        raise InputError(
            "member.exposed_front = false cannot be given with your own mesh, whose group 'fire' decides",
            field="member.exposed_front",
        )
    mesh, member = read_mesh(path, placement.hef_mm), _bare_member(placement)
    kind = "axisymmetric" if mesh.tagged.axisymmetric else "3d"
    bonds, rods = len(mesh.bonds), len(member.positions_mm)
    if model not in ("auto", kind):
        raise InputError(f"{path}: is {kind}, so model = {model} cannot be used")
    if kind == "axisymmetric" and (heated := _heated_faces(replace(member, heated_back=False))):
        raise InputError(f"{path}: is axisymmetric, but {heated}, which needs 3D (TR 082, 2.1)")
    if bonds not in (1, rods):
        raise InputError(
            f"{path}: has {bonds} bond groups, so the case's positions_mm must hold {bonds} rods, not {rods}"
        )
    with within(path):
        check_agrees(mesh, member)
    return Choice(
        geometry=mesh,
        model=kind,
        probes=tuple(range(rods)) if bonds == rods else (0,) * rods,
        reason=(
            f"The shape, its exposed faces and the cell sizes are those of {path.name} alone"
            + ", whose one bond stands for every fastener" * (bonds < rods)
            + ". A coarse mesh comes out cold, which is unsafe: run 'bondfire converge'."
            + "".join(
                f" None of its {name} is in the group 'fire', which is too cold unless it is protected."
                for name in unheated_materials(mesh)
            )
        ),
    )
