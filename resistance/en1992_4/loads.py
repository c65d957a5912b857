"""The actions on a rigid plate, shared among the fasteners: EN 1992-4, 6.2."""

import math
import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from resistance.en1992_4.layout import Box, FastenerLayout, Point
from resistance.errors import OutOfScope
from resistance.traced import equation

CLAUSE = "EN 1992-4, 6.2"
E_STEEL_MPA = 210_000.0
E_CONCRETE_MPA = 30_000.0
# A force below this share of the load is round-off. It must not make a fastener count as loaded.
_NOISE = 1e-7

Floats = NDArray[np.float64]


@dataclass(frozen=True, kw_only=True)
class Actions:
    """Design actions at the origin. N pulls, M_x pulls at +y, M_y pulls at −x, and T turns x towards y."""

    n_kn: float = 0.0
    vx_kn: float = 0.0
    vy_kn: float = 0.0
    mx_knm: float = 0.0
    my_knm: float = 0.0
    t_knm: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Forces:
    """What each fastener takes, and the concrete under the plate. Only rods in a stand-off are pushed."""

    axial_kn: tuple[float, ...]
    shear_kn: tuple[Point, ...]
    compression_kn: float = 0.0
    compression_at_mm: Point | None = None
    bearing_mm: tuple[Point, ...] = ()
    pressure_mpa: float = 0.0  # the highest under the plate
    slots: Mapping[int, int] = field(
        default_factory=dict, hash=False
    )  # the axis along which a fastener is free

    @property
    def tensioned(self) -> tuple[int, ...]:
        return tuple(i for i, force_kn in enumerate(self.axial_kn) if force_kn > 0)

    @property
    def sheared(self) -> tuple[int, ...]:
        return tuple(i for i, force_kn in enumerate(self.shear_kn) if any(force_kn))


def distribute(
    layout: FastenerLayout,
    actions: Actions,
    *,
    area_mm2: float,
    plate: Box | None,
    stand_off: bool = False,
    slots: Mapping[int, int] | None = None,
) -> Forces:
    """The forces of equal fasteners. In a ``stand_off`` the plate does not touch the concrete.

    ``slots`` gives, for each fastener in a slotted hole, the axis along which it takes no shear.
    """
    shear_kn = _slotted_shear_kn(layout, actions, slots) if slots else _shear_kn(layout, actions)
    return replace(_with_axial(layout, actions, shear_kn, area_mm2, plate, stand_off), slots=slots or {})


@equation("min(1; {sustained_kn} / {total_kn})", "EN 1992-4, 7.2.1.6")
def sustained_share(*, sustained_kn: float, total_kn: float) -> float:
    """α_sus of one fastener."""
    return min(1.0, sustained_kn / total_kn)


def _with_axial(
    layout: FastenerLayout,
    actions: Actions,
    shear_kn: tuple[Point, ...],
    area_mm2: float,
    plate: Box | None,
    stand_off: bool,
) -> Forces:
    # Lengths in units of the fastening's size keep the three equations of one magnitude.
    size_mm = max(1.0, float(np.abs(layout.points).max()), *map(abs, plate or ()))
    arms = np.column_stack([np.ones(len(layout.points)), np.array(layout.points) / size_mm])
    load = np.array([actions.n_kn, -1000 * actions.my_knm / size_mm, 1000 * actions.mx_knm / size_mm])
    scale_kn = float(np.abs(load).max())
    if scale_kn == 0:
        return Forces(axial_kn=(0.0,) * len(arms), shear_kn=shear_kn)
    load /= scale_kn
    if plate is None or stand_off:
        shares = np.linalg.lstsq(arms.T, load, rcond=1e-9)[0]
        _check_rods_alone(shares, arms.T @ shares - load, stand_off)
        return Forces(axial_kn=_cleaned(shares, scale_kn), shear_kn=shear_kn)

    x0, y0, x1, y1 = (mm / size_mm for mm in layout.clip(plate))
    corners = np.array([[1, x0, y0], [1, x1, y0], [1, x1, y1], [1, x0, y1]])
    ratio = E_CONCRETE_MPA * size_mm**2 / (E_STEEL_MPA * area_mm2)
    plane = _strain_plane(arms, corners, ratio, load)
    axial_kn = _cleaned(np.maximum(arms @ plane, 0), scale_kn)
    bearing = _pressed_part(corners, plane)
    push, *moments = -ratio * _area_moments(bearing) @ plane
    if push < _NOISE:
        return Forces(axial_kn=axial_kn, shear_kn=shear_kn)
    return Forces(
        axial_kn=axial_kn,
        shear_kn=shear_kn,
        compression_kn=float(push * scale_kn),
        compression_at_mm=(float(moments[0] / push * size_mm), float(moments[1] / push * size_mm)),
        bearing_mm=tuple((float(x * size_mm), float(y * size_mm)) for _, x, y in bearing),
        pressure_mpa=float(-ratio * (corners @ plane).min() * 1000 * scale_kn / size_mm**2),
    )


def resultant_mm(layout: FastenerLayout, forces_kn: Sequence[float]) -> Point:
    """Where parallel forces on the fasteners act together."""
    moments = (math.fsum(map(operator.mul, along, forces_kn)) for along in zip(*layout.points, strict=True))
    x, y = (moment / math.fsum(forces_kn) for moment in moments)
    return x, y


def eccentricity_mm(layout: FastenerLayout, forces_kn: Sequence[float]) -> Point:
    """For each axis, the distance from the resultant of parallel forces to the fasteners' centroid."""
    x, y = (
        round(abs(a - b), 9) for a, b in zip(resultant_mm(layout, forces_kn), layout.centroid, strict=True)
    )
    return x, y


def torsion_knmm(layout: FastenerLayout, shear_kn: Sequence[Point]) -> float:
    """The size of the moment of the fasteners' shear forces about their centroid."""
    arms, forces = np.subtract(layout.points, layout.centroid), np.array(shear_kn)
    return abs(float(np.sum(arms[:, 0] * forces[:, 1] - arms[:, 1] * forces[:, 0])))


def oppose(shear_kn: Sequence[Point]) -> bool:
    """Whether the shear forces of any two fasteners are more than a right angle apart."""
    forces = np.array(shear_kn)
    products = forces @ forces.T
    return bool(products.min() < -_NOISE * products.max())


def components_oppose(shear_kn: Sequence[Point]) -> bool:
    """Whether the forces have components across their resultant. These add up to nothing, so they oppose."""
    forces = np.array(shear_kn)
    x, y = forces.sum(axis=0)
    return bool(np.abs(forces @ (-y, x)).max() > 10 * _NOISE * math.hypot(x, y) * np.abs(forces).max())


def _shear_kn(layout: FastenerLayout, actions: Actions) -> tuple[Point, ...]:
    """Equal shares of the shear, plus the torsion about the centroid in proportion to the distance."""
    (x_mm, y_mm), count = layout.centroid, len(layout.points)
    arms = np.subtract(layout.points, (x_mm, y_mm))
    torsion = 1000 * actions.t_knm - x_mm * actions.vy_kn + y_mm * actions.vx_kn
    forces = np.tile([actions.vx_kn / count, actions.vy_kn / count], (count, 1))
    if count > 1:
        forces += torsion * np.column_stack([-arms[:, 1], arms[:, 0]]) / np.sum(arms**2)
    elif abs(torsion) > _NOISE * math.hypot(actions.vx_kn, actions.vy_kn):
        limit = "0 kNm: one fastener takes no torsion. Actions are given at the origin"
        raise OutOfScope("the torsion about the fastener", torsion / 1000, limit, CLAUSE)
    forces[np.abs(forces) < _NOISE * np.abs(forces).max()] = 0.0
    return tuple((x, y) for x, y in forces.tolist())


def _slotted_shear_kn(
    layout: FastenerLayout, actions: Actions, slots: Mapping[int, int]
) -> tuple[Point, ...]:
    """Equal springs, but none along a slot. Theirs are the forces of least squares that balance the load."""
    size_mm = max(1.0, float(np.abs(layout.points).max()))
    springs = np.array([[[1, 0, -y / size_mm], [0, 1, x / size_mm]] for x, y in layout.points])
    for index, axis in slots.items():
        springs[index, axis] = 0
    balance = springs.reshape(-1, 3).T
    load = np.array([actions.vx_kn, actions.vy_kn, 1000 * actions.t_knm / size_mm])
    forces, noise_kn = np.linalg.lstsq(balance, load, rcond=1e-9)[0], _NOISE * np.abs(load).max()
    if np.abs(balance @ forces - load).max() > noise_kn:
        limit = "such that the fasteners can take this shear and torsion: the plate would slide or turn"
        raise OutOfScope("fastener.slotted", str(sorted(slots)), limit, CLAUSE)
    forces[np.abs(forces) <= noise_kn] = 0.0
    # Thirteen digits, so that half of 8 kN is 4 kN.
    return tuple((float(f"{x:.13g}"), float(f"{y:.13g}")) for x, y in forces.reshape(-1, 2))


def _check_rods_alone(shares: Floats, unbalanced: Floats, stand_off: bool) -> None:
    if stand_off and np.abs(unbalanced).max() > _NOISE:
        limit = "true, with plate.size_mm: one fastener, or one row, takes no moment about its own line"
        raise OutOfScope("plate.grouted", "false", limit, CLAUSE)
    if not stand_off and (np.abs(unbalanced).max() > _NOISE or shares.min() < -_NOISE):
        limit = "given, as [x, y]: these actions at the origin press the plate onto the concrete"
        raise OutOfScope("plate.size_mm", "missing", limit, CLAUSE)


def _cleaned(shares: Floats, scale_kn: float) -> tuple[float, ...]:
    return tuple((np.where(np.abs(shares) < _NOISE, 0.0, shares) * scale_kn).tolist())


def _strain_plane(arms: Floats, corners: Floats, ratio: float, load: Floats) -> Floats:
    """The plane strain, in units of a fastener's force, at which rods and concrete balance the load.

    It minimises a convex energy, so Newton's method with a search along each step finds it.
    """

    def stiffness(plane: Floats) -> Floats:
        pulled = arms[arms @ plane > 0]
        return np.asarray(pulled.T @ pulled + ratio * _area_moments(_pressed_part(corners, plane)))

    def slope(plane: Floats, step: Floats) -> float:
        return float((stiffness(plane) @ plane - load) @ step)

    plane = np.linalg.lstsq(arms.T @ arms, load, rcond=1e-9)[0]
    for _ in range(200):
        matrix = stiffness(plane)
        unbalanced = load - matrix @ plane
        if np.abs(unbalanced).max() < _NOISE / 100:
            return np.asarray(plane)
        # One row of rods leaves the plate free to tilt until it touches, so the matrix can be singular.
        step = np.linalg.solve(matrix + 1e-9 * np.eye(3), unbalanced)
        if slope(plane + step, step) > 0:
            short, long = 0.0, 1.0
            while long - short > 1e-3 * long and long > 1e-30:
                middle = (short + long) / 2
                short, long = (short, middle) if slope(plane + middle * step, step) > 0 else (middle, long)
            step *= long
        plane = plane + step
    raise OutOfScope("the load", "as given", "one that the plate and its fasteners can balance", CLAUSE)


def _pressed_part(corners: Floats, plane: Floats) -> Floats:
    """The polygon of the plate where the strain is negative, as rows (1, x, y)."""
    strains, kept = corners @ plane, []
    for i, (corner, strain) in enumerate(zip(corners, strains, strict=True)):
        before, was = corners[i - 1], strains[i - 1]
        if (strain < 0) != (was < 0):
            kept.append(before + (corner - before) * was / (was - strain))
        if strain < 0:
            kept.append(corner)
    return np.array(kept).reshape(-1, 3)


def _area_moments(polygon: Floats) -> Floats:
    """∫ (1, x, y)ᵀ·(1, x, y) dA over a convex polygon, exact by the mid-side rule on a fan of triangles."""
    moments = np.zeros((3, 3))
    for i in range(2, len(polygon)):
        triangle = polygon[[0, i - 1, i]]
        (_, ax, ay), (_, bx, by) = triangle[1:] - triangle[0]
        middles = (triangle + triangle[[1, 2, 0]]) / 2
        moments += abs(ax * by - ay * bx) / 6 * middles.T @ middles
    return moments
