"""What the drawing of a fastening shows. It needs no valid case, so a screen can draw one that is refused."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from bondfire.fastening.design import Design
from bondfire.fastening.details import lever_arm
from resistance.en1992_4.layout import Point


@dataclass(frozen=True, kw_only=True)
class FasteningShape:
    """``heated`` names faces: "front", "back" and edges. ``layers_mm`` lie on each, from the concrete out."""

    diameter_mm: float
    hef_mm: float
    thickness_mm: float | None = None  # None while it is not known
    points: tuple[Point, ...] = ((0.0, 0.0),)
    slots: Mapping[int, int] = field(default_factory=dict)  # the axis of each fastener's slot
    edges: Mapping[str, float] = field(default_factory=dict)
    heated: frozenset[str] = frozenset()
    layers_mm: tuple[float, ...] = ()
    plate_mm: Point | None = None
    plate_thickness_mm: float | None = None
    gap_mm: float | None = None
    on_grout: bool = False
    lever_arm_mm: float | None = None

    def rows_mm(self, axis: int) -> list[float]:
        """Where the fasteners stand along an axis."""
        return sorted({round(point[axis], 3) for point in self.points})


def shape_of(design: Design) -> FasteningShape:
    case = design.case
    member, plate, arm = case.member, case.plate, lever_arm(case)
    faces = [*member.exposed_edges, *["front"] * member.exposed_front, *["back"] * member.exposed_back]
    layers = design.model.placement.layers if design.model else ()
    return FasteningShape(
        diameter_mm=case.fastener.diameter_mm,
        hef_mm=case.fastener.hef_mm,
        thickness_mm=design.thickness_mm,
        points=case.layout.points,
        slots=dict(design.loads[0].forces.slots),
        edges=member.edges,
        heated=frozenset(faces if design.minutes[-1] > 0 else ()),
        layers_mm=tuple(layer.thickness_mm for layer in layers),
        plate_mm=plate.size_mm,
        plate_thickness_mm=plate.thickness_mm,
        gap_mm=plate.gap_mm,
        on_grout=plate.on_grout,
        lever_arm_mm=arm.value if arm else None,
    )
