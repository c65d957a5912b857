"""Does one set of assumptions, within what TR 082 leaves open, meet ±0.05 kN in more rows of Table A.1?

Run ``python -m benchmarks.assumptions``. Every second geometry chooses the set, and the others score it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from benchmarks.annex_a import JudgedRow, Tally, judge, tally
from meshes.fastener import Fastener
from meshes.mesh import Floats
from resistance.tr082.annex_a import geometries, table_row
from resistance.tr082.laws import ExponentialLaw, PowerLaw
from thermal.materials import Concrete
from thermal.problem import HeatProblem, materials
from thermal.solver import solve

_MINUTES = (30, 60, 90, 120)
# The mortars of examples/exponential.toml and examples/power.toml.
_LAWS = (ExponentialLaw(a=1.8344, b=0.015, theta_max_c=136), PowerLaw(a=7583.4, b=2.117, theta_max_c=325))
_TAU_RK_CR_MPA = 8.0


@dataclass(frozen=True, kw_only=True)
class _NationalConcrete(Concrete):
    """A conductivity between the limits of the 2004 edition, as a National Annex may set it (Note 9)."""

    share: float

    def conductivity_w_mk(self, theta_c: Floats) -> Floats:
        lower, upper = Concrete(conductivity="lower"), Concrete(conductivity="upper")
        return (1 - self.share) * lower.conductivity_w_mk(theta_c) + self.share * upper.conductivity_w_mk(
            theta_c
        )


_CONDUCTIVITIES = {
    "2023": Concrete(),
    "lower": Concrete(conductivity="lower"),
    "midway": _NationalConcrete(share=0.5),
    "upper": Concrete(conductivity="upper"),
}
# A.1 gives 25 kN/m³, which is 2548 kg/m³ if g is not rounded, and writes it as ρ(θ).
_DENSITIES = {
    "2500": (2500, False),
    "2548": (2548, False),
    "2500, falling": (2500, True),
    "2548, falling": (2548, True),
}
_EXTENTS = (1.5, 3.0)  # A.1: at least 1.5·h_ef of concrete round the fastener


@dataclass(frozen=True)
class Score:
    """One set of assumptions on each half. A row counts once for each mortar."""

    assumptions: tuple[str, ...]  # conductivity, density, extent, and where the temperature is read
    fitted: Tally
    unseen: Tally


def scores() -> Iterator[Score]:
    """Every set, the default first."""
    for conductivity, density, extent in product(_CONDUCTIVITIES, _DENSITIES, _EXTENTS):
        kg_m3, falls = _DENSITIES[density]
        concrete = replace(_CONDUCTIVITIES[conductivity], density_20_kg_m3=kg_m3, density_falls=falls)
        judged = [_judged(*size, concrete, extent) for size in geometries()]
        for place in judged[0]:
            fitted, unseen = (
                tally([row for rows in judged[half::2] for row in rows[place]]) for half in (0, 1)
            )
            yield Score((conductivity, density, f"{extent:g}", place), fitted, unseen)


def _judged(
    diameter_mm: float, hef_mm: float, concrete: Concrete, extent: float
) -> dict[str, list[JudgedRow]]:
    rod = Fastener.annex_a(diameter_mm, hef_mm)
    rod = replace(rod, surround_mm=extent * hef_mm, thickness_mm=(1 + extent) * hef_mm)
    solution = solve(HeatProblem(geometry=rod, materials=materials(concrete)), _MINUTES, keep_field=True)
    assert solution.mesh is not None and solution.field_c is not None
    (line,), (radius_mm, depth_mm) = solution.lines, solution.mesh.points_mm.T
    on_axis_c = solution.field_c[:, (radius_mm == 0) & np.isin(depth_mm, line.depth_mm)]
    return {
        place: [
            judge(
                table_row(diameter_mm, hef_mm, time),
                line.depth_mm,
                theta_c,
                law=law,
                tau_rk_cr_mpa=_TAU_RK_CR_MPA,
            )
            for time, theta_c in zip(_MINUTES, profiles_c, strict=True)
            for law in _LAWS
        ]
        for place, profiles_c in (("surface", line.mean_c), ("axis", on_axis_c))
    }


def should_replace(default: Score, other: Score) -> bool:
    """Only if the unseen half meets the limit in more rows, and is no worse in safety or in temperature."""
    old, new = default.unseen, other.unseen
    return (
        new.resistance_ok > old.resistance_ok
        and new.unsafe_misses <= old.unsafe_misses
        and new.greatest_difference_kn <= max(old.greatest_difference_kn, 0.05)
        and new.temperature_ok >= old.temperature_ok
    )


def main() -> None:
    default, *others = scores()
    ranked = sorted(
        [default, *others], key=lambda score: (-score.fitted.resistance_ok, score.fitted.unsafe_misses)
    )
    print(f"{len(ranked)} sets; {default.fitted.rows} fitted and {default.unseen.rows} unseen comparisons.")
    print("The default, each single change from it, and the five best on the fitted half:\n")
    print(
        "| Conductivity | Density, kg/m³ | Extent, h_ef | Read on | Fitted: pass | unsafe | "
        "Unseen: pass | unsafe | Most unsafe, kN | Within ±10 % |"
    )
    print("|---" * 10 + "|")
    single = [s for s in others if sum(map(str.__ne__, s.assumptions, default.assumptions)) == 1]
    for score in dict.fromkeys([default, *single, *ranked[:5]]):
        halves = score.fitted, score.unseen
        counts = [count for half in halves for count in (half.resistance_ok, half.unsafe_misses)]
        worst_kn = max(half.greatest_difference_kn for half in halves)
        in_range = sum(half.temperature_ok for half in halves) // len(_LAWS)
        print("|", " | ".join(map(str, (*score.assumptions, *counts, f"{worst_kn:+.2f}", in_range))), "|")
    verdict = (
        "should replace the default" if should_replace(default, ranked[0]) else "does not replace the default"
    )
    print(f"\nBest on the fitted half: {'; '.join(ranked[0].assumptions)}. On the unseen half, it {verdict}.")


if __name__ == "__main__":
    main()
