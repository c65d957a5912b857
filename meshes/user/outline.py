"""The side faces and the back of the member that a user's mesh shows, measured from its bonds."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from meshes.errors import GeometryError
from meshes.mesh import AIR, CONCRETE, FIRE, Floats
from meshes.user.reader import UserMesh

SLACK_MM = 1e-3
_LEVEL = 0.9  # the cosine of the steepest slope of a back face
_SQUARE = 0.9999  # and of the angle within which a side face is square to an axis
_SIDES = (("x_min", "x_max"), ("y_min", "y_max"))
_WEIGHTS = np.array([(i, j, 6 - i - j) for i in range(7) for j in range(7 - i)]) / 6  # points on a triangle


@dataclass(frozen=True)
class Face:
    """A side, at its distance from the nearest rod, or the back, at its depth."""

    distance_mm: float
    heated: bool


@dataclass(frozen=True, kw_only=True)
class Outline:
    """The faces in the groups fire and air. Any other is adiabatic: a cut, or a plane of symmetry."""

    sides: Mapping[str, Face]
    back: Face | None
    rim_mm: float | None  # the radius of an axisymmetric member


def normals_of(corners_mm: Floats) -> Floats:
    """The size of each component of each facet's unit normal. The last is along the rod."""
    spans_mm = corners_mm[:, 1:] - corners_mm[:, :1]
    normals = spans_mm[:, 0, ::-1] if corners_mm.shape[1] == 2 else np.cross(spans_mm[:, 0], spans_mm[:, 1])
    return np.asarray(np.abs(normals) / np.linalg.norm(normals, axis=1, keepdims=True))


def is_level(corners_mm: Floats) -> np.typing.NDArray[np.bool_]:
    """Which facets face along the rod, as the front and the back do."""
    return normals_of(corners_mm)[:, -1] > _LEVEL


def outline_of(mesh: UserMesh, positions_mm: Sequence[tuple[float, float]]) -> Outline:
    """A face that is curved or askew gives the edges of a rectangle inside it."""
    tagged, concrete = mesh.tagged, np.unique(mesh.tagged.regions[CONCRETE])
    bonded = np.unique(np.concatenate([tagged.surfaces[name] for name in mesh.bonds]))
    rods = _Rods.of(mesh, tagged.points_mm[concrete], tagged.points_mm[bonded], positions_mm)
    sides: dict[str, Face] = {}
    back, rim_mm = None, math.inf
    for name in (name for name in (FIRE, AIR) if name in tagged.surfaces):
        facets = tagged.surfaces[name]
        corners_mm = tagged.points_mm[facets[np.isin(facets, concrete).all(axis=1)]]
        corners_mm = corners_mm[corners_mm[..., -1].max(axis=1) > SLACK_MM]
        level, top_mm = is_level(corners_mm), corners_mm[..., -1].min(axis=1)
        if (behind := level & (top_mm > mesh.hef_mm)).any():
            back = _nearer(back, Face(round(float(top_mm[behind].min()), 2), name == FIRE))
        if tagged.axisymmetric:
            radii_mm = corners_mm[~level][..., 0].min(axis=1)
            radius_mm = float(radii_mm[radii_mm > rods.mouth_mm].min(initial=math.inf))
            half_mm, rim_mm = radius_mm * math.sqrt(math.pi) / 2, min(rim_mm, radius_mm)
            found = [(side, half_mm) for pair in _SIDES for side in pair if half_mm < math.inf]
        else:
            found = list(rods.sides(corners_mm[~level]))
        for side, distance_mm in found:
            sides[side] = _nearer(sides.get(side), Face(round(distance_mm, 2), name == FIRE))
    for side, opposite in rods.mirrors:
        if opposite in sides:
            sides.setdefault(side, sides[opposite])
    return Outline(sides=sides, back=back, rim_mm=rim_mm if rim_mm < math.inf else None)


def _nearer(first: Face | None, second: Face) -> Face:
    return (
        Face(min(first.distance_mm, second.distance_mm), first.heated or second.heated) if first else second
    )


@dataclass(frozen=True, kw_only=True)
class _Rods:
    """The rectangle round the axes of the mesh's rods."""

    low_mm: Floats
    high_mm: Floats
    mouth_mm: float  # a face this near to an axis is a recess round the rod, and no edge
    mirrors: tuple[tuple[str, str], ...] = ()  # a side that symmetry hides, and the side that it mirrors

    @classmethod
    def of(
        cls,
        mesh: UserMesh,
        concrete_mm: Floats,
        bonded_mm: Floats,
        positions_mm: Sequence[tuple[float, float]],
    ) -> "_Rods":
        tagged = mesh.tagged
        if tagged.axisymmetric:
            return cls(low_mm=np.zeros(2), high_mm=np.zeros(2), mouth_mm=2 * float(bonded_mm[:, 0].max()))
        rings_mm = [tagged.points_mm[np.unique(tagged.surfaces[name]), :2] for name in mesh.bonds]
        width_mm = max(float(np.ptp(ring_mm, axis=0).max()) for ring_mm in rings_mm)
        first_mm, last_mm = concrete_mm[:, :2].min(axis=0), concrete_mm[:, :2].max(axis=0)

        def axis_mm(ring_mm: Floats) -> Floats:
            """Where a plane of symmetry halves a rod, the axis lies in that plane."""
            low_mm, high_mm = ring_mm.min(axis=0), ring_mm.max(axis=0)
            middle_mm = np.where(high_mm > last_mm - SLACK_MM, high_mm, (low_mm + high_mm) / 2)
            return np.where(low_mm < first_mm + SLACK_MM, low_mm, middle_mm)

        axes_mm = np.array([axis_mm(ring_mm) for ring_mm in rings_mm])
        low_mm, high_mm = axes_mm.min(axis=0), axes_mm.max(axis=0)
        # One bond that stands for a group ends at the group's middle, or sooner.
        reach_mm = np.ptp(np.array(positions_mm), axis=0) / 2 * (len(axes_mm) == 1) + 0.5
        mirrors = [pair for i, pair in enumerate(_SIDES) if low_mm[i] - first_mm[i] <= reach_mm[i]]
        mirrors += [(b, a) for i, (a, b) in enumerate(_SIDES) if last_mm[i] - high_mm[i] <= reach_mm[i]]
        return cls(low_mm=low_mm, high_mm=high_mm, mouth_mm=width_mm, mirrors=tuple(mirrors))

    def sides(self, corners_mm: Floats) -> Iterator[tuple[str, float]]:
        """The least distance on each side that these facets bound."""
        points_mm = _WEIGHTS @ corners_mm[..., :2]
        beyond_mm = np.stack([self.low_mm - points_mm, points_mm - self.high_mm], axis=-1)  # by axis and end
        farthest_mm = beyond_mm.max(axis=(2, 3), keepdims=True)
        clear = farthest_mm > self.mouth_mm
        square = (normals_of(corners_mm)[:, None, :2, None] > _SQUARE) & (beyond_mm > self.mouth_mm / 2)
        if (farthest_mm < -self.mouth_mm).any():
            raise GeometryError("has a side face between its rods, which no failure mode covers")
        askew = ~square.any(axis=(2, 3), keepdims=True) & (beyond_mm == farthest_mm)
        bounds = (square | askew) & clear
        for axis, pair in enumerate(_SIDES):
            for end, side in enumerate(pair):
                if (own := bounds[..., axis, end]).any():
                    yield side, float(beyond_mm[..., axis, end][own].min())
