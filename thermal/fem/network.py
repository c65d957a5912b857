"""A mesh as the stepper sees it: the matrices, assembled once, of linear elements with lumped capacity.

A conduction matrix is symmetric and its rows sum to zero, so it is stored as one link for each pair of
coupled nodes. On several ranks, each holds the share of its own cells.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from meshes.mesh import Floats, Indices


@dataclass(frozen=True, eq=False)
class Matrices:
    """What an engine gives for one region, in powers of mm and in the mesh's node numbers."""

    volume: Floats
    rows: Indices
    columns: Indices
    stiffness: Floats


class LineCells(NamedTuple):
    """What an engine gives for each three-node cell of a line, whose nodes are in rising order."""

    volume: Floats  # cell × node
    stiffness: Floats  # cell × node × node


@dataclass(frozen=True, eq=False)
class Part:
    """One material. The heat flow along link i is ``conductance_m[i]``·(Φ[first[i]] − Φ[second[i]]).

    ``first`` and ``second`` count within ``nodes``.
    """

    region: str
    nodes: Indices
    volume_m3: Floats
    first: Indices
    second: Indices
    conductance_m: Floats


@dataclass(frozen=True, eq=False)
class Patch:
    """The share of one surface that lies on one material."""

    surface: str
    region: str
    nodes: Indices
    area_m2: Floats


@dataclass(frozen=True, eq=False)
class Network:
    """Every part and patch over ``size`` nodes, and the programs that made them, by name and version."""

    size: int
    parts: tuple[Part, ...]
    patches: tuple[Patch, ...]
    engine: str
    versions: Mapping[str, str]
    # For a sparser tangent: some of the links, counted through all parts, and conductances of their own.
    ties: tuple[Indices, Floats] | None = None
