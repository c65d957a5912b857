"""Members on which the accuracy of the 3D model is measured."""

from dataclasses import replace

from meshes.fastener import Fastener
from meshes.layers import Layer
from meshes.member import Member
from meshes.member_shape import Edge, Plate
from thermal.fires import RWS, Fire, Hydrocarbon, Iso834, Parametric, cools
from thermal.materials import CarbonSteel, Concrete, StainlessSteel, TabulatedMaterial
from thermal.problem import HeatProblem, materials
from thermal.protection import GENERIC_MATERIALS

_ROOM = Parametric(opening_factor_m05=0.04, absorptivity_j_m2s05k=1160, fire_load_mj_m2=150)
_MORTAR = TabulatedMaterial(rows=((20, 0.7, 1200, 1700), (1200, 0.7, 1200, 1700)))


def _rod(diameter_mm: float, hef_mm: float, **changes: object) -> Fastener:
    return replace(Fastener.annex_a(diameter_mm, hef_mm), **changes)  # type: ignore[arg-type]


def _square(side_mm: float) -> tuple[tuple[float, float], ...]:
    return tuple((x * side_mm / 2, y * side_mm / 2) for y in (-1, 1) for x in (-1, 1))


def _heated(**at_mm: float) -> tuple[Edge, ...]:
    return tuple(Edge(side, value, heated=True) for side, value in at_mm.items())


def _case(
    rod: Fastener, *, fire: Fire | None = None, stainless: bool = False, moisture_percent: float = 1.5,
    cover: str = "", **member: object
) -> HeatProblem:  # fmt: skip
    fire = fire or Iso834()
    return HeatProblem(
        geometry=Member(rod=rod, **member),  # type: ignore[arg-type]
        materials=materials(
            Concrete(moisture_percent=moisture_percent),
            StainlessSteel() if stainless else CarbonSteel(),
            _MORTAR if rod.hole_mm else None,
            [GENERIC_MATERIALS[cover].material] if cover else [],
        ),
        fire=fire,
        to_peak=cools(fire),
    )


_M12, _SIDE = _rod(12, 110), _heated(x_min=-70)
CASES = {
    "edge": _case(_M12, edges=_SIDE),
    "pair": _case(_rod(16, 80), positions_mm=((-20, 0), (20, 0))),
    "thick group": _case(_rod(30, 120), positions_mm=_square(75)),
    "plate": _case(_rod(12, 80), positions_mm=_square(100), plate=Plate((160, 160), 15)),
    "stainless": _case(_rod(12, 240), edges=_heated(x_min=-160), stainless=True),
    "beam": _case(_rod(12, 160), positions_mm=_square(150), edges=_heated(x_min=-175, x_max=175)),
    "corner": _case(_rod(10, 90), edges=_heated(x_min=-60, y_min=-85)),
    "close edge": _case(_rod(8, 60), edges=_heated(x_min=-25)),
    "far edge": _case(_rod(20, 400), edges=_heated(x_min=-300)),
    "column": _case(_rod(16, 200), edges=_heated(x_min=-100, x_max=100, y_min=-100, y_max=100)),
    "nearly touching": _case(_rod(20, 100), positions_mm=((-13, 0), (13, 0))),
    "thin plate": _case(_rod(8, 80), plate=Plate((60, 60), 4), stainless=True),
    "mortar": _case(_rod(12, 110, hole_mm=18), edges=_heated(x_min=-90)),
    "flush": _case(_rod(16, 125, exposed_mm=0), edges=_heated(x_min=-80)),
    "wet": _case(_rod(10, 150), edges=_heated(x_min=-110), moisture_percent=3, stainless=True),
    "thin member": _case(_rod(12, 70, thickness_mm=100), heated_back=True),
    "from below": _case(
        _rod(12, 110, thickness_mm=160, heated_front=False, heated_back=True), edges=_heated(x_min=-100)
    ),
    "hydrocarbon": _case(_M12, edges=_SIDE, fire=Hydrocarbon()),
    "tunnel": _case(_M12, edges=_SIDE, fire=RWS),
    "cooling": _case(_M12, edges=_SIDE, fire=_ROOM),
    "board": _case(_rod(12, 110, layers=(Layer(25),)), edges=_SIDE, cover="gypsum-board"),
    "spray": _case(_rod(12, 110, layers=(Layer(20),), exposed_mm=10), edges=_SIDE, cover="spray"),
    "covered plate": _case(
        _rod(12, 80, layers=(Layer(25),), exposed_mm=20), plate=Plate((100, 100), 10), cover="gypsum-board"
    ),
    "falling board": _case(_rod(12, 110, layers=(Layer(15, 40),)), edges=_SIDE, cover="gypsum-board"),
}
