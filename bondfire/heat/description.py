"""What a result says about the heat model behind it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from bondfire.heat.model import AS_GIVEN, Model
from bondfire.heat.protection import layers_in_words, material_source
from bondfire.inputs.parts.protection import Protection
from bondfire.language import Digits, joined, num, phrase
from bondfire.language.terms import fire_name, term
from bondfire.results import NOT_IN_JSON
from meshes.fastener import SURROUND_DEPTHS, Fastener
from meshes.mesh import STEEL
from thermal.materials import CarbonSteel, Concrete, Material, StainlessSteel, TabulatedMaterial
from thermal.problem import AIR_CONVECTION_W_M2K, Solution
from thermal.stepping.equation import STEFAN_BOLTZMANN_W_M2K4
from thermal.stepping.stepper import Checks

_ANNEX_A = "TR 082, A.1"
_LISTED_ROWS = 20
_CONCRETE_CODE, _STEEL_CODE = "EN 1992-1-2:2004", "EN 1993-1-2:2005"
_CONDUCTIVITY = {
    "2023": phrase("upper limit to 140 °C, lower limit from 160 °C, linear between"),
    "lower": phrase("lower limit: 1.36 − 0.136·(θ/100) + 0.0057·(θ/100)² W/mK"),
    "upper": phrase("upper limit: 2 − 0.2451·(θ/100) + 0.0107·(θ/100)² W/mK"),
}


@dataclass(frozen=True)
class Assumption:
    """``secondary``: the standard itself was not at hand, so the value is known from other sources only."""

    name: str
    value: str
    source: str
    secondary: bool = False
    code: str = field(default="", kw_only=True, metadata=NOT_IN_JSON)  # for the reports to select by
    standard: str = field(default="", kw_only=True, metadata=NOT_IN_JSON)  # a copy of it settles the doubt


@dataclass(frozen=True, kw_only=True)
class HeatModel:
    """The model and the solver that gave a result's temperatures."""

    model: str
    accuracy: str
    fire: str
    steel: str
    thickness_mm: float
    thickness_source: str
    engine: str
    versions: Mapping[str, str]
    nodes: int
    checks: Checks
    assumptions: tuple[Assumption, ...]
    convection_w_m2k: float
    protection: tuple[Mapping[str, Any], ...]  # the layers that are there, with the keys of [protection]


def heat_model(model: Model, solution: Solution) -> HeatModel:
    """Describe one solved model."""
    names: dict[type, str] = {CarbonSteel: "carbon", StainlessSteel: "stainless"}
    return HeatModel(
        model=model.choice.model,
        accuracy=model.accuracy,
        fire=model.problem.fire.name,
        steel=names.get(type(model.problem.material(STEEL)), "tabulated"),
        thickness_mm=model.placement.thickness_mm,
        thickness_source=model.thickness_source,
        engine=solution.engine,
        versions=solution.versions,
        nodes=solution.nodes,
        checks=solution.checks,
        assumptions=assumptions(model),
        convection_w_m2k=model.problem.fire.convection_w_m2k,
        protection=tuple(Protection(model.options.applied_protection.present).to_list()),
    )


def assumptions(model: Model) -> tuple[Assumption, ...]:
    """Every assumption and property value of a model. The texts are plain: a fire's name is the user's."""
    problem, placement = model.problem, model.placement

    def source(option: str, default: str = _ANNEX_A) -> str:
        return default if getattr(model.options, option) is None else AS_GIVEN

    layer = (
        phrase("neglected")
        if placement.hole_mm is None
        else phrase("modelled, in a hole of {hole_mm:g} mm", hole_mm=placement.hole_mm)
    )
    fire_h = phrase("{h:g} W/m²K, with radiation", h=problem.fire.convection_w_m2k)
    if placement.mesh_file:
        geometry = [Assumption(phrase("Mesh"), placement.mesh_file.name, AS_GIVEN, code="mesh")]
    else:
        thickness, exposed = num(placement.thickness_mm, unit="mm"), num(placement.exposed_mm, unit="mm")
        geometry = [
            Assumption(phrase("Member thickness"), thickness, model.thickness_source, code="thickness"),
            Assumption(phrase("Rod outside the concrete"), exposed, source("exposed_mm"), code="exposed"),
            Assumption(phrase("Mortar layer"), layer, "TR 082, Note 6"),
            *_layout(model),
        ]
    if isinstance(problem.geometry, Fastener):
        surround = phrase(
            "{surround_mm:g} mm, with an adiabatic rim", surround_mm=problem.geometry.surround_mm
        )
        is_shared = problem.geometry.surround_mm < SURROUND_DEPTHS * model.hef_mm
        origin = (
            phrase("its share between its neighbours and edges")
            if is_shared
            else phrase("TR 082, A.1: 1.5·h_ef")
        )
        geometry.append(Assumption(phrase("Concrete round the rod"), surround, origin, code="surround"))
    return (
        Assumption(
            phrase("Model"),
            joined(". ", (term(model.choice.model), model.choice.reason)),
            "TR 082, 2.1 and A.2",
        ),
        *geometry,
        Assumption(
            phrase("Contact"),
            phrase("perfect; temperatures are read on the steel's surface"),
            phrase("Bondfire's reading of A.1"),
        ),
        Assumption(
            phrase("Fire"),
            phrase("{name}, from 20 °C", name=fire_name(problem.fire.name)),
            source("fire", "TR 082, 2.1"),
            code="fire",
        ),
        Assumption(phrase("Convection in the fire"), fire_h, source("convection_w_m2k", source("fire"))),
        Assumption(
            phrase("Convection to air at 20 °C"),
            phrase("{h:g} W/m²K, with radiation", h=AIR_CONVECTION_W_M2K),
            _ANNEX_A,
        ),
        Assumption(
            phrase("Stefan–Boltzmann constant"),
            Digits(f"{STEFAN_BOLTZMANN_W_M2K4 * 1e8:g}·10⁻⁸ W/m²K⁴"),
            _ANNEX_A,
        ),
        *(
            item
            for name, material in problem.materials
            if name not in problem.stack.regions
            for item in properties(term(name, capital=True), material)
        ),
        *of_protection(model.options.applied_protection),
    )


def of_protection(protection: Protection) -> Iterator[Assumption]:
    """Each layer, from the concrete outward, with its laws and their source."""
    for index, (covering, words) in enumerate(
        zip(protection.present, layers_in_words(protection), strict=True)
    ):
        name, generic = phrase("Layer {number:d}", number=index + 1), covering.given.generic
        yield Assumption(name, words, AS_GIVEN, code="protection")
        material, rows = covering.material, covering.material.rows
        if generic and rows[_LISTED_ROWS:]:  # samples of a smooth formula
            material = replace(material, rows=(*rows[:-1:8], rows[-1]))
        laws, emissivity = properties(name, material)
        yield replace(laws, source=material_source(covering), secondary=bool(generic))
        yield replace(emissivity, source=AS_GIVEN if covering.given.emissivity else phrase("assumed"))


def _layout(model: Model) -> Iterator[Assumption]:
    """What stands round the rod besides Figure A.1: neighbours, side faces, fire behind, and a plate."""
    placement = model.placement
    if placement.screw_mm:
        screw = phrase("{d:g} mm, filling the sleeve; only the screw stands out", d=placement.screw_mm)
        yield Assumption(phrase("Screw in the sleeve"), screw, phrase("the product"))
    if len(placement.positions_mm) > 1:
        points = ", ".join(f"({x_mm:g}, {y_mm:g})" for x_mm, y_mm in placement.positions_mm)
        yield Assumption("Positions (x, y)", f"{points} mm", "as given")
    for side, at_mm in sorted(placement.edges_mm):
        distance_mm = min(abs(point["xy".index(side[0])] - at_mm) for point in placement.positions_mm)
        state = "in the fire" if side in placement.exposed_edges else "not heated"
        yield Assumption(
            f"Side face {side}", f"{distance_mm:g} mm from the nearest axis, {state}", "as given"
        )
    if not placement.exposed_front:
        yield Assumption("Front face", "in air at 20 °C; the steel on it is adiabatic", "as given")
    if placement.exposed_back:
        yield Assumption("Back face", "in the fire", "as given")
    if placement.plate_mm:
        neglected = "" if model.choice.model == "3d" else ", neglected"
        yield Assumption(
            "Steel plate", "{:g} × {:g} × {:g} mm".format(*placement.plate_mm) + neglected, "as given"
        )


def properties(name: str, material: Material) -> Iterator[Assumption]:
    """The laws of one material."""
    if isinstance(material, Concrete):
        yield from _of_concrete(name, material)
    elif isinstance(material, CarbonSteel):
        laws = phrase(
            "λ = 54 − 0.0333·θ, 27.3 W/mK from 800 °C; c from 440 J/kgK, with a peak of 5000 at 735 °C; "
            "7850 kg/m³"
        )
        item = phrase("{name}, carbon", name=name)
        yield Assumption(item, laws, "EN 1993-1-2, 3.4", True, standard=_STEEL_CODE)
    elif isinstance(material, StainlessSteel):
        laws = Digits(
            "λ = 14.6 + 0.0127·θ W/mK; c = 450 + 0.280·θ − 2.91·10⁻⁴·θ² + 1.34·10⁻⁷·θ³ J/kgK; 7850 kg/m³"
        )
        item = phrase("{name}, stainless", name=name)
        yield Assumption(item, laws, "EN 1993-1-2, Annex C", True, standard=_STEEL_CODE)
    elif isinstance(material, TabulatedMaterial):
        rows = "; ".join("{:g} °C: {:g} W/mK, {:g} J/kgK, {:g} kg/m³".format(*row) for row in material.rows)
        laws = phrase("{rows}. Linear between, and held beyond the ends", rows=Digits(rows))
        yield Assumption(phrase("{name}, properties", name=name), laws, AS_GIVEN)
    origin = _ANNEX_A if material.emissivity == Concrete.emissivity else AS_GIVEN
    if isinstance(material, StainlessSteel) and origin == _ANNEX_A:
        origin = phrase("TR 082, A.1 and Annex B; the 0.4 of EN 1993-1-2 would be colder")
    yield Assumption(phrase("{name}, emissivity", name=name), num(material.emissivity), origin)


def _of_concrete(name: str, concrete: Concrete) -> Iterator[Assumption]:
    standard = source = _CONCRETE_CODE
    if concrete.conductivity == "2023":
        standard = "EN 1992-1-2:2023"
        source = phrase("EN 1992-1-2:2023; no source at hand confirms the curve, but it reproduces Table A.1")
    item, curve = phrase("{name}, conductivity", name=name), _CONDUCTIVITY[concrete.conductivity]
    yield Assumption(item, curve, source, True, code="conductivity", standard=standard)
    heat = phrase(
        "900 to 1100 J/kgK, with the peak for {percent:g} % moisture at 100–115 °C",
        percent=concrete.moisture_percent,
    )
    item = phrase("{name}, specific heat", name=name)
    yield Assumption(item, heat, "EN 1992-1-2, 3.3.2", True, standard=_CONCRETE_CODE)
    trend = phrase("falling with temperature") if concrete.density_falls else phrase("constant")
    density = phrase("{rho:g} kg/m³, {trend}", rho=concrete.density_20_kg_m3, trend=trend)
    usual = (concrete.density_20_kg_m3, concrete.density_falls) == (Concrete.density_20_kg_m3, False)
    yield Assumption(
        phrase("{name}, density", name=name), density, f"{_ANNEX_A}: 25 kN/m³" if usual else AS_GIVEN
    )
