"""A heat problem and its solution. A problem holds no load and no strength, so it serves every product."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import ClassVar, Literal, Protocol

from meshes.mesh import AIR, CONCRETE, FIRE, MORTAR, STEEL, Floats, Mesh
from thermal.errors import ProblemError
from thermal.fires import Fire, Iso834, Steady
from thermal.materials import CarbonSteel, Concrete, Material
from thermal.stepping.equation import Exposure
from thermal.stepping.stepper import Checks

Accuracy = Literal["default", "fine"]
AIR_CONVECTION_W_M2K = 4.0  # TR 082 A.1; radiation is added to it
_CONCRETE, _STEEL = Concrete(), CarbonSteel()


class Geometry(Protocol):
    """A frozen, hashable shape that can mesh itself."""

    FINE_REFINEMENT: ClassVar[float]

    def mesh(self, refinement: float = 1.0) -> Mesh: ...


def materials(
    concrete: Material = _CONCRETE, steel: Material = _STEEL, mortar: Material | None = None
) -> tuple[tuple[str, Material], ...]:
    """The regions of a bonded fastener, each with its material. The defaults are those of Annex A.1."""
    return ((CONCRETE, concrete), (STEEL, steel), *([(MORTAR, mortar)] if mortar else []))


@dataclass(frozen=True, kw_only=True)
class HeatProblem:
    """Everything that decides the temperatures. The defaults are those of TR 082 Annex A.1.

    The refinements multiply the default number of cells in each direction, and of time steps.
    """

    geometry: Geometry
    materials: tuple[tuple[str, Material], ...] = field(default_factory=materials)
    fire: Fire = field(default_factory=Iso834)
    mesh_refinement: float = 1.0
    step_refinement: float = 1.0

    def __post_init__(self) -> None:
        for name, value in (
            ("mesh_refinement", self.mesh_refinement),
            ("step_refinement", self.step_refinement),
        ):
            if not 0.1 <= value <= 64:
                raise ProblemError(f"{name} = {value:g} must be from 0.1 to 64")

    def material(self, region: str) -> Material:
        return dict(self.materials)[region]

    @property
    def exposures(self) -> dict[str, Exposure]:
        return {
            FIRE: Exposure(gas=self.fire, convection_w_m2k=self.fire.convection_w_m2k),
            AIR: Exposure(gas=Steady(), convection_w_m2k=AIR_CONVECTION_W_M2K),
        }


def refinement_for(accuracy: str, geometry: Geometry) -> float:
    """The refinement of mesh and steps that an accuracy's name stands for."""
    if accuracy not in ("default", "fine"):
        raise ProblemError(f"accuracy = {accuracy!r} must be default or fine")
    return geometry.FINE_REFINEMENT if accuracy == "fine" else 1.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Line:
    """Temperatures along one probe, with one row for each time and straight lines between the depths."""

    depth_mm: Floats
    mean_c: Floats  # the mean round the rod
    peak_c: Floats  # the highest that mean has been: what the bond keeps when a fire cools
    hottest_c: Floats  # the highest that the hottest side has been
    steel_c: Floats  # the highest that any point of the rod has been; NaN where there is no rod


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    """Temperatures at rising ``minutes``. ``mesh`` and ``field_c`` (time × node) are kept on request."""

    minutes: tuple[float, ...]
    lines: tuple[Line, ...]
    nodes: int
    engine: str
    versions: Mapping[str, str]
    checks: Checks
    mesh: Mesh | None = None
    field_c: Floats | None = None
