"""The physical sensitivity of one size: its resistance with one input changed at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import get_args

from bondfire.fastening.prepare import Fastening
from bondfire.results import Value
from bondfire.studies.uncertainty.variants import (
    AsBuilt,
    convection_range_w_m2k,
    heated,
    unchangeable,
    variant_of,
)
from meshes.mesh import CONCRETE
from thermal.materials import Concrete, Conductivity
from thermal.run import Run


@dataclass(frozen=True, kw_only=True)
class InputChange:
    """N⁰_Rk,p,fi at each time, with one input at ``value``: a curve's name, or as in ``QUANTITIES``."""

    input: str
    value: float | str
    n0_rk_p_fi_kn: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class PhysicalSensitivity:
    """``conductivity`` names the curve in use, or is None for a concrete of the user's own."""

    diameter_mm: float
    hef_mm: float
    minutes: tuple[float, ...]
    nominal_kn: tuple[float, ...]
    conductivity: str | None
    changes: tuple[InputChange, ...]
    held: tuple[str, ...]  # the inputs that this model does not have

    @property
    def most_favourable_minutes(self) -> tuple[float, ...]:
        """The times at which the curve in use gives more than both other curves of conductivity."""
        others = [c for c in self.changes if c.input == "conductivity" and c.value != self.conductivity]
        return tuple(
            time
            for at, time in enumerate(self.minutes)
            if others and all(self.nominal_kn[at] > other.n0_rk_p_fi_kn[at] for other in others)
        )

    def values(self) -> Iterator[Value]:
        """Every resistance, for a manifest."""
        rows = {f"{one.input} {_short(one.value)}": one.n0_rk_p_fi_kn for one in self.changes}
        for name, forces_kn in {"nominal": self.nominal_kn, **rows}.items():
            for time, force_kn in zip(self.minutes, forces_kn, strict=True):
                yield Value(f"physical sensitivity, {name}, {time:.12g} min: n0_rk_p_fi_kn", force_kn, "kN")


def physical_sensitivity(rod: Fastening, minutes: Sequence[float], run: Run) -> PhysicalSensitivity:
    """At most 15 solves: the three curves of conductivity, and a low and a high value of six inputs."""
    model, times, held = rod.model, rod.times(minutes), unchangeable(rod.model)
    concrete, convection_w_m2k = model.problem.material(CONCRETE), model.problem.fire.convection_w_m2k
    ends = {
        "moisture": (0.5, 3.0),
        "specific_heat": (0.9, 1.1),
        "density": (2200.0, 2600.0),
        "emissivity": (0.6, 0.9),
        "convection": convection_range_w_m2k(convection_w_m2k),
        "embedment": (-5.0, 5.0),
    }
    variants: dict[tuple[str, float | str], AsBuilt] = {}
    if isinstance(concrete, Concrete):
        for curve in get_args(Conductivity):
            materials = dict(model.problem.materials) | {CONCRETE: replace(concrete, conductivity=curve)}
            changed = replace(model, problem=replace(model.problem, materials=tuple(materials.items())))
            variants["conductivity", curve] = AsBuilt(f"conductivity {curve}", changed, rod.bond)
    for name in (name for name in ends if name not in held):
        variants |= {(name, value): variant_of(rod, {name: value}) for value in ends[name]}
    every = [*variants.values(), AsBuilt("the nominal case", model, rod.bond)]
    forces_kn = {
        at: every[at].forces_kn(temperatures, times) for at, temperatures in heated(every, times, run)
    }
    return PhysicalSensitivity(
        diameter_mm=model.diameter_mm,
        hef_mm=model.hef_mm,
        minutes=times,
        nominal_kn=forces_kn[len(variants)],
        conductivity=concrete.conductivity if isinstance(concrete, Concrete) else None,
        changes=tuple(
            InputChange(input=name, value=value, n0_rk_p_fi_kn=forces_kn[at])
            for at, (name, value) in enumerate(variants)
        ),
        held=tuple(held),
    )


def _short(value: float | str) -> str:
    return value if isinstance(value, str) else f"{value:g}"
