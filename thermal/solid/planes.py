"""An extruded mesh's algebra: multigrid that solves whole planes and coarsens in depth (``planes.c``)."""

import heapq
from collections.abc import Callable, Sequence
from ctypes import CDLL, CFUNCTYPE, c_int64, c_void_p, cast
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from meshes.mesh import Floats, Indices
from thermal.stepping.algebra import OneRank, Singular
from thermal.stepping.kernels import Struct

SOURCE = Path(__file__).with_name("planes.c")
_LANES = 8
_POINTS_UNBROKEN = 200  # that are ordered between two chances to cancel


@dataclass(frozen=True, eq=False, kw_only=True)
class Seam:
    """The points of the plan that ranks share, as rows of this rank's ``node``, in one order on all ranks."""

    points: Indices
    of_ranks: Sequence[Indices]  # those that each rank's cells touch
    lead: bool  # on one rank only
    # Adds up the ranks' arrays in place. It must be no Python function: ctypes would swallow a Ctrl-C that
    # is raised in one, and the ranks would lose step.
    add_up: Callable[[NDArray[np.float32]], None]


_NO_SEAM = Seam(points=np.empty(0, int), of_ranks=(), lead=True, add_up=lambda _: None)


class PlaneAlgebra(OneRank):
    """``solve`` is one cycle, which leaves a small part of the error to the stepper's next iteration.

    ``node`` is that of an ``ExtrudedMesh``. Each link lies within a plane, or joins two in one column.
    """

    def __init__(
        self,
        kernels: CDLL,
        node: Indices,
        first: Indices,
        second: Indices,
        seam: Seam = _NO_SEAM,
        *,
        may_cancel: Callable[[], None] = lambda: None,
    ) -> None:
        (points, planes), (point, plane) = node.shape, np.nonzero(node >= 0)
        flat = plane[first] == plane[second]
        ends = point[first[flat]], point[second[flat]]
        keys, edge = np.unique(np.minimum(*ends) * points + np.maximum(*ends), return_inverse=True)
        pairs = np.array(np.divmod(keys, points))
        place, column, row = _eliminated(points, pairs, seam, may_cancel)
        may_cancel()
        low, high = np.sort(place[pairs], axis=0)
        by_low, by_row = np.argsort(low, kind="stable"), np.argsort(row, kind="stable")
        width = -(-planes // (2 * _LANES)) * _LANES

        def lane(rows: int, own: Indices, level: Indices) -> Indices:
            return np.asarray((level % 2 * rows + own) * width + level // 2)

        def starts(rising: Indices) -> Indices:
            return np.searchsorted(rising, np.arange(points + 1))

        node_at = lane(points, place[point], plane)
        link_at = node_at[np.minimum(first, second)]
        link_at[flat] = 2 * points * width + lane(len(keys), np.argsort(by_low)[edge], plane[first[flat]])
        self._kernels, self._values, self._link = kernels, np.empty(len(point)), np.empty(len(first))
        inner = points - len(seam.points)
        # The seam's points and entries in one to four sets of lanes, and its points in all planes.
        rows = np.array([points - inner, np.count_nonzero(column >= inner)])
        lengths = np.union1d(np.outer(rows, _LANES * np.arange(1, 5)), [rows[0] * 2 * width])
        parcel = np.zeros(lengths[-1], np.float32)
        self._exchanges = [CFUNCTYPE(None)(partial(seam.add_up, parcel[:length])) for length in lengths]
        self._struct = Struct(
            "Planes", SOURCE,
            size=len(point), links=len(first), points=points, edges=len(keys), planes=planes,
            entries=len(row), start=starts(column), row=row, row_start=starts(row[by_row]), row_entry=by_row,
            column=column, edge_start=starts(low[by_low]), low=low[by_low], high=high[by_low],
            node_at=node_at, link_at=link_at, values=self._values, link=self._link,
            inner=inner, lead=seam.lead, parcel=parcel.view(np.int32), length=lengths,
            exchange=np.array([cast(own, c_void_p).value for own in self._exchanges]),
        )  # fmt: skip
        kernels.floats_needed.restype = c_int64
        memory = np.zeros(kernels.floats_needed(self._struct) + _LANES, np.float32)
        self._memory = memory[-memory.ctypes.data // 4 % _LANES :].ctypes.data_as(c_void_p)  # aligned

    def factor(self, diagonal: Floats, link: Floats) -> None:
        self._values[:], self._link[:] = diagonal, link
        if self.largest(self._kernels.factor(self._struct, self._memory)):
            raise Singular("the matrix is not positive definite")

    def solve(self, right: Floats) -> Floats:
        self._values[:] = right
        self._kernels.solve(self._struct, self._memory)
        return self._values.copy()

    def close(self) -> None:
        """NumPy owns all the memory."""


def _eliminated(
    points: int, pairs: Indices, seam: Seam, may_cancel: Callable[[], None]
) -> tuple[Indices, Indices, Indices]:
    """Each point's place in an order of least degree, and the column and row of each entry of the factor.

    The seam comes last, with the same entries on every rank.
    SciPy's SuperLU can give these too, but its import takes longer than a whole solve.
    """
    near: list[set[int]] = [set() for _ in range(points)]
    for one, other in pairs.T.tolist():
        near[one].add(other)
        near[other].add(one)
    for touched in (set(own.tolist()) for own in seam.of_ranks):
        for point in touched:
            near[point] |= touched - {point}
    last = {point: points + at for at, point in enumerate(seam.points.tolist())}  # beyond any degree
    waiting = sorted((last.get(point, len(own)), point) for point, own in enumerate(near))
    columns: dict[int, set[int]] = {}
    while waiting:
        degree, point = heapq.heappop(waiting)
        if point not in columns and (degree == len(near[point]) or point in last):
            if len(columns) % _POINTS_UNBROKEN == 0:
                may_cancel()
            columns[point] = own = near[point]
            for other in own:
                near[other] |= own
                near[other] -= {point, other}
                if other not in last:
                    heapq.heappush(waiting, (len(near[other]), other))
    place = np.argsort(list(columns))
    column = np.repeat(np.arange(points), [len(own) for own in columns.values()])
    row = place[np.fromiter(chain(*columns.values()), np.int64)]
    return place, column, row[np.lexsort((row, column))]
