"""A case's [member]: the concrete, its edges and its heated faces."""

from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator

from bondfire.inputs.documents import Strict
from bondfire.inputs.fields import (
    BadKey,
    ConcreteClass,
    Text,
    Within,
)
from bondfire.inputs.parts.loads import Coordinate
from bondfire.inputs.parts.plate import Size

Edge = Literal["x_min", "x_max", "y_min", "y_max"]
_Distance = Annotated[float, Within(1, 50_000, "mm")]


class Edges(Strict):
    """Coordinates of the member's edges. An edge that is left out is far away."""

    x_min: Coordinate | None = Field(default=None, description="The x coordinate of the edge on the −x side.")
    x_max: Coordinate | None = Field(default=None, description="The x coordinate of the edge on the +x side.")
    y_min: Coordinate | None = Field(default=None, description="The y coordinate of the edge on the −y side.")
    y_max: Coordinate | None = Field(default=None, description="The y coordinate of the edge on the +y side.")


class EdgeDistances(Strict):
    """Distances from the member's edges to the axis of the nearest fastener."""

    x_min: _Distance | None = Field(
        default=None, description="Distance from the edge on the −x side to the nearest fastener."
    )
    x_max: _Distance | None = Field(
        default=None, description="Distance from the edge on the +x side to the nearest fastener."
    )
    y_min: _Distance | None = Field(
        default=None, description="Distance from the edge on the −y side to the nearest fastener."
    )
    y_max: _Distance | None = Field(
        default=None, description="Distance from the edge on the +y side to the nearest fastener."
    )


class MemberTable(Strict):
    """The concrete member. Its front face is where the fasteners enter."""

    concrete: ConcreteClass | None = Field(
        None, description='Strength class, from "C20/25" to "C50/60". A check needs it.'
    )
    thickness_mm: Size | None = Field(
        None,
        description="Thickness h of the member. A thinner member is hotter. Default: the product's least, "
        "else 2.5·h_ef.",
    )
    cracked: StrictBool = Field(
        True,
        description="Whether the concrete is cracked at ambient temperature. In fire it always counts as "
        "cracked.",
    )
    dense_reinforcement: StrictBool = Field(
        True,
        description="Close reinforcement weakens shallow fasteners, by ψ_re,N. Set false, for ψ_re,N = 1, "
        "if the bars are at least 150 mm apart, or 100 mm for bars up to Ø 10.",
    )
    splitting_reinforcement: StrictBool = Field(
        False,
        description="Reinforcement takes the splitting forces and holds cracks to 0.3 mm. In cracked "
        "concrete, splitting then needs no check.",
    )
    edge_reinforcement: StrictBool = Field(
        False,
        description="The edge has a bar and stirrups. In cracked concrete they raise the edge resistance by "
        "ψ_re,V = 1.4.",
    )
    edges_mm: Edges = Field(
        default_factory=Edges,
        description="The member's edges, as coordinates. An edge that is left out is far away.",
    )
    edge_distances_mm: EdgeDistances = Field(
        default_factory=EdgeDistances,
        description="The member's edges, as distances from the axis of the nearest fastener. Give each edge "
        "here or in edges_mm, not in both.",
    )
    exposed_edges: tuple[Edge, ...] = Field(
        (), description="The side faces that the fire reaches. Each must be given as an edge."
    )
    exposed_front: StrictBool = Field(
        True,
        description="The fire reaches the face where the fasteners enter. If false, that face is in air at "
        "20 °C, and another must be in the fire.",
    )
    exposed_back: StrictBool = Field(
        False, description="The fire reaches the back face, opposite the fasteners."
    )
    mesh: Text | None = Field(
        None,
        description="Your own gmsh mesh, as a path from this file. The check takes the edges, thickness and "
        "heated faces from it.",
    )

    @model_validator(mode="after")
    def _exposed_edges_exist(self) -> Self:
        for edge in self.exposed_edges:
            if edge not in self.edges and not getattr(self.edge_distances_mm, edge):
                raise BadKey("exposed_edges", f' has "{edge}", so edges_mm must give its coordinate')
        if not (self.exposed_front or self.exposed_back or self.exposed_edges):
            why = "set exposed_back = true or give exposed_edges. For no fire at all, set minutes = 0"
            raise BadKey("exposed_front", f" = false leaves no face in the fire: {why}")
        return self

    @property
    def edges(self) -> dict[str, float]:
        """The edges that are given, by name."""
        return {name: coordinate for name, coordinate in self.edges_mm if coordinate is not None}
