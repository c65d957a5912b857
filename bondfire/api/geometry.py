"""Where the fasteners sit in the member, and the simplest model that is safe for that."""

from dataclasses import dataclass
from pathlib import Path

from bondfire.errors import InputError
from meshes.fastener import SURROUND_DEPTHS, Fastener
from thermal.problem import Geometry


@dataclass(frozen=True, kw_only=True)
class Placement:
    """Fasteners of one size in a member. ``edges_mm`` holds (x_min, x_max, y_min or y_max; coordinate)."""

    diameter_mm: float
    hef_mm: float
    thickness_mm: float
    exposed_mm: float
    hole_mm: float | None = None  # set only when the mortar layer is modelled
    positions_mm: tuple[tuple[float, float], ...] = ((0.0, 0.0),)
    edges_mm: tuple[tuple[str, float], ...] = ()
    exposed_edges: tuple[str, ...] = ()
    exposed_back: bool = False
    plate_mm: tuple[float, float, float] | None = None  # a steel fixture: x, y and thickness
    mesh_file: Path | None = None


@dataclass(frozen=True, kw_only=True)
class Choice:
    """The chosen geometry, the probe that each fastener reads, and the reason in one sentence."""

    geometry: Geometry
    model: str  # "axisymmetric" or "3d"
    probes: tuple[int, ...]
    reason: str


def geometry_for(placement: Placement, model: str = "auto") -> Choice:
    """``model`` is auto, axisymmetric or 3d."""
    if model == "3d" or placement.exposed_edges or placement.exposed_back or placement.mesh_file:
        raise InputError("this fastening needs the 3D model")
    geometry = Fastener(
        diameter_mm=placement.diameter_mm,
        hef_mm=placement.hef_mm,
        thickness_mm=placement.thickness_mm,
        exposed_mm=placement.exposed_mm,
        surround_mm=SURROUND_DEPTHS * placement.hef_mm,
        hole_mm=placement.hole_mm,
    )
    reason = "Fire comes from the front alone, so TR 082 Figure A.1 applies."
    return Choice(
        geometry=geometry, model="axisymmetric", probes=(0,) * len(placement.positions_mm), reason=reason
    )
