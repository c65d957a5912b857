"""A heat problem and its solution. A problem holds no load and no strength, so it serves every product."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import ClassVar, Literal, Protocol, get_args

import numpy as np
from numpy.typing import NDArray

from meshes.layers import Stack, layer_region
from meshes.mesh import AIR, CONCRETE, FIRE, MORTAR, STEEL, Floats, Mesh
from thermal.errors import ProblemError
from thermal.fires import Fire, Iso834, Steady, cools
from thermal.materials import CarbonSteel, Concrete, Material
from thermal.stepping.equation import Exposure
from thermal.stepping.stepper import Checks

Accuracy = Literal["default", "fine"]
Solver = Literal["fast", "plain"]
AIR_CONVECTION_W_M2K = 4.0  # TR 082 A.1; radiation is added to it
_CONCRETE, _STEEL = Concrete(), CarbonSteel()


class Geometry(Protocol):
    """A frozen, hashable shape that can mesh itself."""

    FINE_REFINEMENT: ClassVar[float]

    def mesh(self, refinement: float = 1.0) -> Mesh: ...


def materials(
    concrete: Material = _CONCRETE,
    steel: Material = _STEEL,
    mortar: Material | None = None,
    layers: Sequence[Material] = (),
) -> tuple[tuple[str, Material], ...]:
    """The regions of a bonded fastener, each with its material. The defaults are those of Annex A.1.

    ``layers`` are in the order of the geometry's, from the concrete outward.
    """
    covers = ((layer_region(index), material) for index, material in enumerate(layers))
    return ((CONCRETE, concrete), (STEEL, steel), *([(MORTAR, mortar)] if mortar else []), *covers)


@dataclass(frozen=True, kw_only=True)
class HeatProblem:
    """Everything that decides the temperatures. The defaults are those of TR 082 Annex A.1.

    The refinements multiply the default number of cells in each direction, and of time steps.
    With ``to_peak``, a fire that cools runs on until the bond has passed its peak: see ``Solution.peaks``.
    The ``fast`` solver takes a quicker method where one keeps the accuracy, and the ``plain`` one elsewhere.
    """

    geometry: Geometry
    materials: tuple[tuple[str, Material], ...] = field(default_factory=materials)
    fire: Fire = field(default_factory=Iso834)
    mesh_refinement: float = 1.0
    step_refinement: float = 1.0
    to_peak: bool = False
    solver: str = "fast"

    def __post_init__(self) -> None:
        if self.solver not in get_args(Solver):
            raise ProblemError(f"solver = {self.solver!r} must be fast or plain")
        for name, value in (
            ("mesh_refinement", self.mesh_refinement),
            ("step_refinement", self.step_refinement),
        ):
            if not 0.1 <= value <= 64:
                raise ProblemError(f"{name} = {value:g} must be from 0.1 to 64")
        if self.to_peak and not cools(self.fire):
            raise ProblemError(f"{self.fire.name} does not cool, so the bond has no peak to run on to")

    @property
    def stack(self) -> Stack:
        """The geometry's layers of protection. A user's mesh has none."""
        return Stack.of(getattr(self.geometry, "layers", ()))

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

    def rows(self, rows: list[int]) -> "Line":
        """The same at some of its times."""
        by_time = (one.name for one in fields(self) if one.name != "depth_mm")
        return replace(self, **{name: getattr(self, name)[rows] for name in by_time})


@dataclass(frozen=True, eq=False, kw_only=True)
class Peak:
    """The highest temperatures along one probe in the whole of a fire that cools, by depth."""

    depth_mm: Floats
    peak_c: Floats  # these three as in ``Line``
    hottest_c: Floats
    steel_c: float
    minutes: Floats  # when the last point round the rod peaked, to the nearest step
    still_heating: NDArray[np.bool_]  # the fire's record ended first, so the true peak there is not known

    def as_line(self) -> Line:
        """These temperatures as those of one time."""
        peak_c, steel_c = self.peak_c[None], np.array([self.steel_c])
        return Line(
            depth_mm=self.depth_mm,
            mean_c=peak_c,
            peak_c=peak_c,
            hottest_c=self.hottest_c[None],
            steel_c=steel_c,
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class Peaks:
    """The outcome of running on: a ``Peak`` for each probe, and on request each node's highest temperature.

    The run ends at ``until_min``, when the record ends or no probe can get hotter. Other nodes still may.
    """

    lines: tuple[Peak, ...]
    until_min: float
    field_c: Floats | None = None

    @property
    def passed(self) -> bool:
        """Whether every point has passed its peak. If not, these temperatures are too cold to design with."""
        return not any(line.still_heating.any() for line in self.lines)


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    """Temperatures at rising ``minutes``. ``mesh`` and the fields (time × node) are kept on request.

    ``peak_field_c`` is the highest that each node has been. ``field_c`` is NaN in a layer that has fallen.
    """

    minutes: tuple[float, ...]
    lines: tuple[Line, ...]
    nodes: int
    engine: str
    versions: Mapping[str, str]
    checks: Checks
    mesh: Mesh | None = None
    field_c: Floats | None = None
    peak_field_c: Floats | None = None
    peaks: Peaks | None = None

    def at(self, minutes: Sequence[float]) -> "Solution":
        """The same at some of its times."""
        rows = [self.minutes.index(time) for time in minutes]
        return replace(
            self,
            minutes=tuple(minutes),
            lines=tuple(line.rows(rows) for line in self.lines),
            field_c=None if self.field_c is None else self.field_c[rows],
            peak_field_c=None if self.peak_field_c is None else self.peak_field_c[rows],
        )
