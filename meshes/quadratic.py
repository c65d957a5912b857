"""A bare rod's grid for quadratic elements. Every depth has the same cells, and only their lines move.

So gmsh meshes once for a whole sweep, and temperatures vary smoothly with the depth.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from meshes.fastener import SURROUND_DEPTHS, Fastener
from meshes.grid import Block, Side, block_mesh
from meshes.mesh import AIR, CONCRETE, FIRE, STEEL, Floats, Mesh

_THIN_MM = 16.0  # a thicker rod can be deeper, and gets more cells
_FLUSH_CELLS = 2  # more round a rod that hardly stands out, whose mouth takes its heat from the concrete
_FAR_CELLS, _REACH_MM = 4, 350.0  # beyond Annex A.1's concrete; what is left after them is one cell
_ANGLES = np.linspace(0.0, np.pi, 129)
_SHARES = (1 - np.cos(_ANGLES)) / 2  # cosine spacing resolves a size that vanishes at either end
_WIDTHS = np.sin(_ANGLES[1::2])


class Counts(NamedTuple):
    """The cells along each stretch: two in radius, and three in depth."""

    rod: int
    outside: int
    exposed: int
    bond: int
    below: int


_Law = tuple[float, float, float]


@dataclass(frozen=True, kw_only=True)
class Spacing:
    """A cell at the distance x from a corner has a size in proportion to xᵖ·(1 + (x/a)^½ + (x/b)²).

    Each law is (p, a, b), in mm. They gave the least error found against converged solutions.
    """

    counts: Counts
    outside: _Law
    mouth: _Law
    below: _Law
    rod: _Law = (0.44, 3.0, 400.0)
    exposed: _Law = (0.5, 50.0, 400.0)
    end: _Law = (0.5, 30.0, 400.0)
    tip: _Law = (0.635, 30.0, 400.0)
    end_factor: float = 2.0  # on the size of the cells there
    tip_factor: float = 1.42
    cold_tip_mm: float = 370.0  # a tip deeper than this stays cool, and needs less refinement


_THIN = Spacing(
    counts=Counts(2, 6, 8, 18, 6), outside=(0.47, 11, 200), mouth=(0.51, 330, 330), below=(0.55, 20, 220)
)
_THICK = Spacing(
    counts=Counts(2, 7, 10, 22, 6), outside=(0.435, 37, 97), mouth=(0.53, 490, 370), below=(0.5, 27, 220)
)


@dataclass(frozen=True, eq=False)
class RodGrid:
    """The rising lines between the cells."""

    counts: Counts
    radius_mm: Floats
    depth_mm: Floats

    @classmethod
    def of(cls, rod: Fastener, refinement: float = 1.0) -> "RodGrid":
        """``refinement`` multiplies the number of cells in each direction."""
        own = _THIN if rod.diameter_mm <= _THIN_MM else _THICK
        more = _FLUSH_CELLS if rod.exposed_mm < rod.diameter_mm else 0
        usual = own.counts._replace(outside=own.counts.outside + more)
        counts = Counts(*(round(count * refinement) for count in usual))
        counts = counts if rod.exposed_mm else counts._replace(exposed=0)
        rod_mm, hef_mm, below_mm = rod.diameter_mm / 2, rod.hef_mm, rod.thickness_mm - rod.hef_mm
        usual_mm = SURROUND_DEPTHS * hef_mm
        round_mm, under_mm = (usual_mm if mm > usual_mm + 1 else mm for mm in (rod.surround_mm, below_mm))
        lengths_mm = [rod_mm, round_mm, rod.exposed_mm or 1, hef_mm, under_mm]
        laws = np.array([own.rod, own.outside, own.exposed, own.mouth, own.below, own.end, own.tip])
        power, a_mm, b_mm = laws.T[..., None]
        x_mm = np.array([*lengths_mm, *lengths_mm[2:4]])[:, None] * _SHARES[1::2]
        sizes = x_mm**power * (1 + np.sqrt(x_mm / a_mm) + (x_mm / b_mm) ** 2)
        factors = [[own.end_factor], [own.tip_factor * (1 + (hef_mm / own.cold_tip_mm) ** 2)]]
        sizes[2:4] = np.minimum(sizes[2:4], sizes[5:, ::-1] * factors)
        so_far = np.zeros((len(counts), len(_WIDTHS) + 1))
        np.cumsum(_WIDTHS / sizes[:5], axis=1, out=so_far[:, 1:])
        inward, outward, exposed, bond, below = (
            length_mm
            / 2
            * (1 - np.cos(np.interp(np.arange(n + 1) / (n or 1) * cells[-1], cells, _ANGLES[::2])))
            for length_mm, n, cells in zip(lengths_mm, counts, so_far, strict=True)
        )
        inward[-1], outward[-1], bond[-1], below[-1] = rod_mm, round_mm, hef_mm, under_mm
        outward, below = (
            _extended(outward, rod.surround_mm, refinement),
            _extended(below, below_mm, refinement),
        )
        return cls(
            counts._replace(outside=len(outward) - 1, below=len(below) - 1),
            np.concatenate([rod_mm - inward[::-1], rod_mm + outward[1:]]),
            np.concatenate([-exposed[:0:-1], bond, hef_mm + below[1:]]),
        )

    def divided(self, pieces: int) -> "RodGrid":
        """Each cell cut into so many equal pieces each way."""
        radius_mm, depth_mm = (
            np.interp(np.arange(pieces * (len(mm) - 1) + 1) / pieces, np.arange(len(mm)), mm)
            for mm in (self.radius_mm, self.depth_mm)
        )
        return RodGrid(Counts(*(pieces * count for count in self.counts)), radius_mm, depth_mm)

    def mesh(self) -> Mesh:
        """The tagged cells, by their corners."""
        cells = topology(self.counts)
        column, row = cells.points_mm.astype(np.int64).T
        return Mesh(
            points_mm=np.column_stack([self.radius_mm[column], self.depth_mm[row]]),
            cell_type="quad",
            regions=cells.regions,
            surfaces=cells.surfaces,
            axisymmetric=True,
        )


def _extended(lines_mm: Floats, end_mm: float, refinement: float) -> Floats:
    """More concrete than Annex A.1's adds cells, and moves none."""
    if lines_mm[-1] == end_mm:
        return lines_mm
    far_mm = lines_mm[-1] + _REACH_MM if end_mm > lines_mm[-1] + _REACH_MM + 1 else end_mm
    further_mm = np.geomspace(lines_mm[-1], far_mm, round(_FAR_CELLS * refinement) + 1)
    return np.concatenate([lines_mm, further_mm[1:], [end_mm] if far_mm < end_mm else []])


@lru_cache(maxsize=8)
def topology(counts: Counts) -> Mesh:
    """The mesh whose coordinates are the numbers of its lines."""
    rod, outside = _numbered(counts[:2])
    exposed, bond, below = _numbered(counts[2:])
    flush: dict[Side, str] = {} if counts.exposed else {"y_min": FIRE}
    blocks = [
        Block(STEEL, rod, bond, flush),
        Block(CONCRETE, rod, below, {"y_max": AIR}),
        Block(CONCRETE, outside, np.union1d(bond, below), {"y_min": FIRE, "y_max": AIR}),
    ]
    if counts.exposed:
        blocks.append(Block(STEEL, rod, exposed, {"y_min": FIRE, "x_max": FIRE}))
    return block_mesh(blocks, axisymmetric=True)


def _numbered(counts: tuple[int, ...]) -> list[Floats]:
    ends = np.cumsum(counts)
    return [np.arange(end - count, end + 1.0) for count, end in zip(counts, ends, strict=True)]
