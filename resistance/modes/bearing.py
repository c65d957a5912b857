"""The concrete under the plate at ambient temperature: EN 1992-1-1 6.7."""

import math
from collections.abc import Iterator
from dataclasses import replace

from resistance import bearing as rules
from resistance.en1992_4.design import beta_n
from resistance.en1992_4.layout import EDGES, strips_mm
from resistance.en1992_4.loads import CLAUSE as LOADS
from resistance.modes.measures import planned
from resistance.modes.situation import ModeOutcome, Situation
from resistance.traced import Traced, least, trace


def bearing(situation: Situation) -> ModeOutcome:
    """The compression under the plate against F_Rdu."""
    action = Traced("C_Ed", situation.forces.compression_kn, "kN", LOADS, note="under the plate")
    # Shear has no γ_inst, so its factor is γ_c.
    fcd = trace("f_cd", rules.f_cd_mpa, fck_mpa=situation.fck, gamma_c=situation.gamma_shear)
    spread = least("√(A_c1/A_c0)", rules.CLAUSE, *_spreads(situation))
    design = trace("F_Rdu", rules.f_rdu_kn, area_mm2=_area(situation, action), fcd_mpa=fcd, spread=spread)
    beta = trace("β_bearing", beta_n.under(rules.CLAUSE), action_kn=action, resistance_kn=design)
    return ModeOutcome(beta=beta, action_kn=action.value, design=design)


def _area(situation: Situation, action: Traced) -> Traced:
    """A_c0. The clause is for an even pressure, which a moment does not give."""
    outline, peak_mpa = situation.forces.bearing_mm, situation.forces.pressure_mpa
    pressed_mm2 = math.fsum(width * height for width, height in strips_mm((((*outline, outline[0]),),)))
    even = math.isclose(peak_mpa * pressed_mm2, 1000 * action.value, rel_tol=1e-6)
    if even or (situation.readings.bearing_pressure == "mean" and pressed_mm2):
        return Traced("A_c0", pressed_mm2, "mm²", LOADS, note="where the plate presses")
    peak = Traced("σ_max", peak_mpa, "MPa", LOADS, note="the highest pressure under the rigid plate")
    return replace(
        trace("A_c0", rules.a_c0_mm2, force_kn=action, pressure_mpa=peak), reading="bearing_pressure"
    )


def _spreads(situation: Situation) -> Iterator[Traced]:
    """How far the thickness, and each edge, let the pressed area be enlarged."""
    outline, centre, layout = (
        situation.forces.bearing_mm,
        situation.forces.compression_at_mm,
        situation.layout,
    )
    assert centre
    longest_mm = max(max(along) - min(along) for along in zip(*outline, strict=True))
    side = planned("b_1", longest_mm, "the longer side of the pressed area")
    yield trace("k_h", rules.spread_in_depth, h_mm=situation.h, side_mm=side)
    for name in layout.edges:
        axis, outward = EDGES[name]
        rim_mm = max(outward * (point[axis] - centre[axis]) for point in outline)
        edge = planned(f"a_{name}", layout.distance_mm(centre, name), "from the compression to the edge")
        rim = planned(f"r_{name}", rim_mm, "from the compression to the end of the pressed area")
        yield trace(f"k_{name}", rules.spread_to_edge, to_edge_mm=edge, to_rim_mm=rim)
