"""A fastening with some of its inputs changed, and the temperatures of many such variants."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, is_dataclass, replace
from typing import Any

from bondfire.errors import within
from bondfire.fastening.bond import Bond
from bondfire.fastening.prepare import Fastening
from bondfire.heat.batch import solve_each
from bondfire.heat.model import Model
from bondfire.heat.placement import geometry_for
from bondfire.heat.temperatures import Temperatures
from bondfire.inputs.distributions import QUANTITIES
from meshes.mesh import CONCRETE, STEEL
from resistance.tr082.laws import AMBIENT_C, Law, TableLaw
from thermal.fires import with_convection
from thermal.materials import Concrete, Material, TabulatedMaterial
from thermal.run import Run
from thermal.sampled import SampledConcrete

_CONCRETE_FIELDS = {  # input: field of SampledConcrete
    "conductivity": "conductivity_share",
    "moisture": "moisture_percent",
    "specific_heat": "specific_heat_factor",
    "density": "density_20_kg_m3",
    "emissivity": "emissivity",
}


@dataclass(frozen=True)
class AsBuilt:
    """The heat model and the bond of a fastening as it might be built. ``name`` is for an error's message."""

    name: str
    model: Model
    bond: Bond

    def forces_kn(self, temperatures: Temperatures, minutes: Iterable[float]) -> tuple[float, ...]:
        """N⁰_Rk,p,fi as ``resistance`` gives it."""
        return tuple(self.bond.at(temperatures, time).mean.n0_rk_p_fi_kn for time in minutes)


def convection_range_w_m2k(nominal_w_m2k: float) -> tuple[float, float]:
    """Within 40 % of a fire's own coefficient, so far as the model takes that."""
    return nominal_w_m2k * 3 / 5, min(nominal_w_m2k * 7 / 5, QUANTITIES["convection"].limits.high)


def unchangeable(model: Model) -> dict[str, str]:
    """The inputs that this model does not have, each with the reason."""
    concrete, steel = model.problem.material(CONCRETE), dict(model.problem.materials).get(STEEL)
    reasons = {}
    if not isinstance(concrete, Concrete):
        tabulated = ("specific_heat", "emissivity") if isinstance(concrete, TabulatedMaterial) else ()
        names = (name for name in _CONCRETE_FIELDS if name not in tabulated)
        reasons = dict.fromkeys(names, "concrete_table replaces the concrete's laws")
    if steel and not is_dataclass(steel):
        reasons["emissivity"] = "the steel is an object of your own"
    if not is_dataclass(model.problem.fire):
        reasons["convection"] = "the fire is an object of your own"
    if model.placement.mesh_file:
        reasons["embedment"] = "your own mesh fixes the depth"
    return reasons


def variant_of(rod: Fastening, values: Mapping[str, float]) -> AsBuilt:
    """The fastening with these inputs changed, by the names and units of ``QUANTITIES``.

    A changed depth is one as built: the member keeps its thickness, and the scope is not checked again.
    """
    name = "the sample with " + ", ".join(f"{key} {value:.4g}" for key, value in values.items())
    model, bond = rod.model, rod.bond
    materials: dict[str, Any] = dict(model.problem.materials)
    materials[CONCRETE] = _concrete(materials[CONCRETE], values)
    if "emissivity" in values and STEEL in materials and model.options.steel_emissivity is None:
        materials[STEEL] = replace(materials[STEEL], emissivity=values["emissivity"])
    problem = replace(model.problem, materials=tuple(materials.items()), to_peak=False)
    if "convection" in values:
        problem = replace(problem, fire=with_convection(problem.fire, values["convection"]))
    if "embedment" in values:
        placement = replace(model.placement, hef_mm=model.hef_mm + values["embedment"])
        with within(name):
            choice = geometry_for(placement, model.options.model or "auto")
        model, bond = (
            replace(model, placement=placement, choice=choice),
            replace(bond, hef_mm=placement.hef_mm),
        )
        problem = replace(problem, geometry=choice.geometry)
    if "scatter" in values:
        law = _scaled(bond.product.law, values["scatter"])
        bond = replace(bond, product=bond.product.model_copy(update={"law": law}))
    return AsBuilt(name, replace(model, problem=problem), bond)


def heated(
    variants: Sequence[AsBuilt], minutes: Sequence[float], run: Run, *, steel: bool = False
) -> Iterator[tuple[int, Temperatures]]:
    """Each variant's place in the list with its temperatures, as they arrive. ``steel``: fit to judge it."""
    places = {id(variant.model): place for place, variant in enumerate(variants)}
    models = [variant.model for variant in variants]
    names = {one.problem: v.name for v in variants for one in (v.model, steel and v.model.for_steel) if one}
    for model, temperatures in solve_each(models, minutes, run, lambda one: names[one.problem], steel=steel):
        run.check()  # variants that share a problem arrive with no solve between them
        yield places[id(model)], temperatures


def _concrete(concrete: Material, values: Mapping[str, float]) -> Material:
    changes: dict[str, Any] = {key: values[name] for name, key in _CONCRETE_FIELDS.items() if name in values}
    if not changes:
        return concrete
    if isinstance(concrete, Concrete):
        return SampledConcrete(**asdict(concrete) | changes)
    assert isinstance(concrete, TabulatedMaterial)
    factor = values.get("specific_heat", 1.0)
    rows = tuple((row[0], row[1], factor * row[2], row[3]) for row in concrete.rows)
    return TabulatedMaterial(rows=rows, emissivity=values.get("emissivity", concrete.emissivity))


def _scaled(law: Any, factor: float) -> Law:
    """The curve times a factor. It stays at most 1 and keeps its θ_max."""
    if not isinstance(law, TableLaw):
        scaled: Law = replace(law, a=law.a * factor)
        return scaled
    start = [(AMBIENT_C, law.points[0][1])] if law.points[0][0] > AMBIENT_C else []
    return replace(law, points=tuple((theta, min(1.0, k * factor)) for theta, k in (*start, *law.points)))
