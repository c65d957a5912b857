"""One fastener under a tension load at ambient temperature, where γ_M is not the 1 of a fire."""

from dataclasses import dataclass

from bondfire.fastening.tension import Tension
from bondfire.inputs.case import load_case
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.notes import Note
from bondfire.rounding import up

CONCRETE = "C20/25"  # the weakest that TR 082 covers
START_OF_FIRE = Note(
    "start-of-fire",
    "0 min is the start of the fire, with no partial factor. It is no verification at ambient temperature:",
    weight="condition",
    remedy="'bondfire check' makes that.",
)


@dataclass(frozen=True, kw_only=True)
class AmbientTension:
    """The mode that is most used. ``utilisation`` is None where it is not verified."""

    passes: bool
    utilisation: float | None
    reason: str


def at_ambient(tension: Tension) -> AmbientTension:
    """The cone and the modes of ``tension`` as ``check`` judges them, in cracked concrete far from edges."""
    from bondfire.fastening.design import prepare_design
    from bondfire.fastening.judge import judge
    from bondfire.fastening.results import TITLES

    rod = tension.fastening
    model, steel = rod.model, rod.steel
    fastener = {
        "diameter_mm": model.diameter_mm,
        "hef_mm": model.hef_mm,
        "grade": steel and steel.grade.name,
        "element": steel and steel.element,
        **rod.bond_options.choices,
    }
    case = {
        "minutes": [0],
        "fastener": {key: value for key, value in fastener.items() if value},
        "member": {"concrete": CONCRETE, "cracked": True},
        "load": {"n_kn": tension.load_kn, "alpha_sus": rod.bond.alpha_sus},
    }
    heat = HeatOptions(thickness_mm=model.placement.thickness_mm)
    (result,) = judge(prepare_design(load_case(case), rod.product, None, heat, BondOptions()), None).results
    name = max((*tension.modes, "cone"), key=lambda name: result.checks[name].severity)
    mode = result.checks[name]
    state = "is not verified" if mode.utilisation is None else f"is at {up(mode.utilisation)}"
    reason = f"{TITLES[name]} {state} at ambient temperature"
    return AmbientTension(passes=mode.status == "passes", utilisation=mode.utilisation, reason=reason)
