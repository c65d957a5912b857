"""The plan of a fastening: edge distances, spacings and projected areas (EN 1992-4, 7.2.1.4 and 7.2.2.5)."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import combinations, pairwise
from typing import Any

Point = tuple[float, float]
Ring = tuple[Point, ...]
Shape = tuple[tuple[Ring, ...], ...]  # pieces, each an outline followed by its holes
Box = tuple[float, float, float, float]  # x_min, y_min, x_max, y_max

# For each edge: the axis that is normal to it, and the sign of the way out of the member.
EDGES: Mapping[str, tuple[int, int]] = {"x_min": (0, -1), "x_max": (0, 1), "y_min": (1, -1), "y_max": (1, 1)}
SAME_MM = 1e-6
_MOST_SHAPES = 2048  # the loads of a fastening meet the same few areas again and again


@dataclass(frozen=True)
class FastenerLayout:
    """Fasteners in a member whose edges, given by their coordinates, run along the axes."""

    points: tuple[Point, ...] = ((0.0, 0.0),)
    edges: Mapping[str, float] = field(default_factory=dict)
    from_grid: bool = False

    def only(self, indices: Iterable[int]) -> "FastenerLayout":
        return replace(self, points=tuple(self.points[i] for i in indices), from_grid=self.is_regular)

    @cached_property
    def centroid(self) -> Point:
        x, y = (math.fsum(along) / len(self.points) for along in zip(*self.points, strict=True))
        return x, y

    def distance_mm(self, point: Point, edge: str) -> float:
        axis, outward = EDGES[edge]
        return outward * (self.edges[edge] - point[axis])

    @cached_property
    def edge_distances_mm(self) -> dict[str, float]:
        """From each edge to its nearest fastener."""
        return {edge: min(self.distance_mm(point, edge) for point in self.points) for edge in self.edges}

    @property
    def c_mm(self) -> float:
        """The least edge distance, infinite without edges."""
        return min(self.edge_distances_mm.values(), default=math.inf)

    @cached_property
    def least_spacing_mm(self) -> float:
        return min((math.dist(*pair) for pair in combinations(self.points, 2)), default=math.inf)

    def gaps_mm(self, axis: int) -> list[float]:
        """The distances between neighbouring rows along an axis."""
        along = sorted(point[axis] for point in self.points)
        return [after - before for before, after in pairwise(along) if after - before > SAME_MM]

    @cached_property
    def is_grid(self) -> bool:
        """Whether a fastener stands on every crossing of the rows and columns."""
        return (len(self.gaps_mm(0)) + 1) * (len(self.gaps_mm(1)) + 1) == len(self.points)

    @property
    def is_regular(self) -> bool:
        """Whether the spacings s₁ and s₂ exist: in a grid, and in its loaded part, such as three of four."""
        return self.from_grid or self.is_grid

    def links_mm(self) -> list[float]:
        """The shortest steps that link all fasteners: the spacings of an irregular layout."""
        reach = {point: math.dist(point, self.points[0]) for point in self.points[1:]}
        steps = []
        while reach:  # Prim's shortest tree
            nearest = min(reach, key=reach.__getitem__)
            steps.append(reach.pop(nearest))
            reach = {point: min(mm, math.dist(point, nearest)) for point, mm in reach.items()}
        return steps

    def parts(self, indices: Sequence[int], spacing_mm: float) -> list[tuple[int, ...]]:
        """These fasteners as one group, then each part of it that is beyond ``spacing_mm`` from the rest."""
        clusters: list[set[int]] = []
        for i in indices:
            near = [c for c in clusters if any(self._apart_mm(i, j) <= spacing_mm + SAME_MM for j in c)]
            clusters = [c for c in clusters if c not in near] + [{i}.union(*near)]
        return [tuple(indices), *(sorted(tuple(sorted(c)) for c in clusters) if len(clusters) > 1 else ())]

    def _apart_mm(self, i: int, j: int) -> float:
        (x0, y0), (x1, y1) = self.points[i], self.points[j]
        return max(abs(x1 - x0), abs(y1 - y0))

    def clip(self, box: Box) -> Box:
        """The part of a rectangle that lies in the member."""
        return (
            max(box[0], self.edges.get("x_min", -math.inf)),
            max(box[1], self.edges.get("y_min", -math.inf)),
            min(box[2], self.edges.get("x_max", math.inf)),
            min(box[3], self.edges.get("y_max", math.inf)),
        )

    def projected_area(self, spacing_mm: float, neighbours: Sequence[Point] = ()) -> Shape:
        """The union of squares round the fasteners, cut at the edges.

        For one fastener, ``neighbours`` cut it further by a virtual edge half way to each.
        """
        half = spacing_mm / 2
        squares = tuple(self.clip((x - half, y - half, x + half, y + half)) for x, y in self.points)
        return _united(squares, tuple(_own_side(self.points[0], one, spacing_mm) for one in neighbours))

    def rows(self, edge: str) -> list[tuple[int, ...]]:
        """The fasteners in rows along an edge, the nearest row first."""
        rows: list[list[int]] = []
        last_mm = -math.inf
        for mm, i in sorted((self.distance_mm(point, edge), i) for i, point in enumerate(self.points)):
            if mm - last_mm > SAME_MM:
                rows.append([])
            rows[-1].append(i)
            last_mm = mm
        return [tuple(sorted(row)) for row in rows]

    def side_distances_mm(self, edge: str) -> list[float]:
        """The distances c₂ to the edges at right angles to this one."""
        return [mm for name, mm in self.edge_distances_mm.items() if EDGES[name][0] != EDGES[edge][0]]

    def breakout(self, edge: str, c1_mm: float) -> tuple[list[float], Shape]:
        """A front row's breakout: the margins and spacings that add up to its width, and its wedges."""
        axis, along = EDGES[edge][0], 1 - EDGES[edge][0]
        low, high = self.clip((-math.inf, -math.inf, math.inf, math.inf))[along::2]
        row, wedges = sorted(self.points, key=lambda point: point[along]), []
        for point in row:
            start, end = max(low, point[along] - 1.5 * c1_mm), min(high, point[along] + 1.5 * c1_mm)
            feet = [(self.edges[edge], mm) if axis == 0 else (mm, self.edges[edge]) for mm in (start, end)]
            wedges.append(((point, *feet, point),))
        first_mm, last_mm = (min(1.5 * c1_mm, mm) for mm in (row[0][along] - low, high - row[-1][along]))
        return [first_mm, *(min(3 * c1_mm, mm) for mm in self.gaps_mm(along)), last_mm], tuple(wedges)


@lru_cache(maxsize=_MOST_SHAPES)
def _united(squares: tuple[Box, ...], within: tuple[Ring, ...]) -> Shape:
    import shapely

    shape = shapely.union_all([shapely.box(*square) for square in squares])
    for ring in within:
        shape = shape.intersection(shapely.Polygon(ring))
    return tuple(_rings(piece) for piece in shapely.get_parts(shape) if piece.area)


@lru_cache(maxsize=_MOST_SHAPES)
def strips_mm(shape: Shape) -> tuple[Point, ...]:
    """A shape cut at its corners into strips along y, as the width and the mean height of each."""
    sides = [side for piece in shape for ring in piece for side in pairwise(ring)]
    strips: list[Point] = []
    for left, right in pairwise(sorted({start[0] for start, _ in sides})):
        x, width = (left + right) / 2, right - left
        ys = sorted(
            y0 + (y1 - y0) * (x - x0) / (x1 - x0) for (x0, y0), (x1, y1) in sides if (x0 < x) != (x1 < x)
        )
        height = math.fsum(ys[1::2]) - math.fsum(ys[::2])
        if strips and math.isclose(height, strips[-1][1], rel_tol=1e-12):
            width += strips.pop()[0]
        if height and width > 1e-12:
            strips.append((width, height))
    return tuple(strips)


def _own_side(point: Point, neighbour: Point, spacing_mm: float) -> Ring:
    """A rectangle that holds all of a fastener's square that is nearer to it than to the neighbour."""
    apart_mm = math.dist(point, neighbour)
    x, y = ((b - a) / apart_mm for a, b in zip(point, neighbour, strict=True))
    corners = ((apart_mm / 2, -spacing_mm), (apart_mm / 2, spacing_mm), (-spacing_mm, spacing_mm))
    return tuple(
        (point[0] + towards * x - across * y, point[1] + towards * y + across * x)
        for towards, across in (*corners, (-spacing_mm, -spacing_mm))
    )


def _rings(polygon: Any) -> tuple[Ring, ...]:
    return tuple(tuple(ring.coords) for ring in (polygon.exterior, *polygon.interiors))
