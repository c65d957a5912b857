"""Which inputs vary, and by which distributions."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from bondfire.errors import InputError
from bondfire.fastening.prepare import Fastening
from bondfire.inputs.distributions import QUANTITIES, Distribution
from bondfire.notes import Note
from bondfire.studies.uncertainty.variants import convection_range_w_m2k, unchangeable

_OPTIONS = {"conductivity": "conductivity", "moisture": "moisture_percent", "density": "density_kg_m3"}
_NO_TESTS = "the product records no pull-out tests"
_GIVE_TESTS = "Give their sheet with --tests, or a distribution with --distributions."
_SCATTER = (
    "The scatter multiplies the curve k(θ) by one factor along the whole bond. k stays at most 1, and θ_max "
    "does not move. τ_Rk,cr keeps its characteristic value, whose margin is not removed: so far as that "
    "margin allows for the same scatter, it is counted twice."
)
_OTHER_CURVE = (
    "The scatter does not come from tests that the product records. It is applied as if the product's curve "
    "were the mean of such tests."
)


@dataclass(frozen=True)
class Varied:
    """The distributions by input, and what a reader must know of that choice."""

    distributions: Mapping[str, Distribution]
    notes: tuple[Note, ...]


def scatter_of(sheet: str, tests: int, sd_ln: float) -> Distribution:
    """One further test over the fitted trend, at the tests' middle temperature.

    This is the prediction interval of a straight line through ln f_b, which grows as the tests get fewer.
    """
    limits = QUANTITIES["scatter"].limits
    return Distribution(
        kind="log-t",
        parameters={"sd_ln": max(sd_ln, 1e-9) * math.sqrt(1 + 1 / tests), "dof": tests - 2},
        low=limits.low,
        high=limits.high,
        source=f"{tests} tests of {sheet}, whose ln f_b scatters about their trend with s = {sd_ln:.3f}",
        proposal=False,
    )


def default_distributions(convection_w_m2k: float) -> dict[str, Distribution]:
    """Those of every input but the scatter, for a fire with this coefficient of convection."""

    def uniform(low: float, high: float, why: str) -> Distribution:
        return Distribution(kind="uniform", parameters={}, low=low, high=high, source=why, proposal=True)

    def normal(name: str, mean: float, sd: float, why: str) -> Distribution:
        limits, given = QUANTITIES[name].limits, {"mean": mean, "sd": sd}
        return Distribution(
            kind="normal", parameters=given, low=limits.low, high=limits.high, source=why, proposal=True
        )

    defaults = {
        "conductivity": uniform(0, 1, "Spans the two limits of EN 1992-1-2:2004, 3.3.3"),
        "moisture": uniform(0.5, 3, "Concrete in service; specimens for fire tests are often wetter"),
        "specific_heat": normal("specific_heat", 1, 0.07, "Near a published model, which was not at hand"),
        "embedment": normal("embedment", 0, 3, "No survey of sites is known"),
        "density": normal("density", 2400, 96, "After the JCSS model code, which was not at hand"),
        "emissivity": uniform(0.6, 0.9, "Brackets the 0.7 of TR 082 Annex A.1"),
    }
    if convection_w_m2k:
        why = f"Within 40 % of the fire's {convection_w_m2k:g} W/m²K"
        defaults["convection"] = uniform(*convection_range_w_m2k(convection_w_m2k), why)
    return defaults


def choose(
    rod: Fastening,
    names: tuple[str, ...] | None,
    own: Mapping[str, Distribution],
    scatter: Distribution | None,
    *,
    recorded: bool,
) -> Varied:
    """The named inputs, or else all that can vary and that the user has given no single value.

    ``own`` replaces defaults, and ``scatter`` too. ``recorded``: that scatter is of the product's own tests.
    """
    known = default_distributions(rod.model.problem.fire.convection_w_m2k)
    known |= {**({"scatter": scatter} if scatter else {}), **own}
    missing = {"scatter": _NO_TESTS, "convection": "the fire has none"}
    held = {name: why for name, why in missing.items() if name not in known} | unchangeable(rod.model)
    for name in own if names is None else names:
        if name in held:
            remedy = f". {_GIVE_TESTS}" if name == "scatter" else ""
            raise InputError(f"{name} cannot be varied: {held[name]}{remedy}", field="vary")
    if names is None:
        # Samples about a default would ignore what the user knows, and could all be too strong.
        given = (name for name, option in _OPTIONS.items() if getattr(rod.model.options, option) is not None)
        held |= {name: "its value was given" for name in given if name not in own}
    else:
        held = {name: "not among those named" for name in QUANTITIES if name not in names}
    varied = {name: known[name] for name in QUANTITIES if name not in held}
    if not varied:
        raise InputError("no input is left to vary: name one with --vary", field="vary")
    return Varied(varied, tuple(_notes(rod, varied, held, recorded=recorded and "scatter" not in own)))


def _notes(
    rod: Fastening, varied: Mapping[str, Distribution], held: Mapping[str, str], *, recorded: bool
) -> Iterator[Note]:
    for why in dict.fromkeys(held.values()):
        names = ", ".join(name for name in held if held[name] == why)
        text, remedy = (
            "Not varied, so missing from the spread: {names} ({why}).",
            _GIVE_TESTS * (why == _NO_TESTS),
        )
        yield Note("held", text, weight="condition", remedy=remedy, names=names, why=why)
    for name, option in _OPTIONS.items():
        if name in varied and getattr(rod.model.options, option) is not None:
            text = (
                "The {name} that was given sets the nominal value alone. The samples follow its distribution."
            )
            yield Note("given-and-varied", text, weight="condition", name=name)
    if "emissivity" in varied and rod.model.options.steel_emissivity is not None:
        yield Note("held", "The steel keeps the emissivity that was given.", weight="condition")
    if "scatter" in varied:
        yield Note("scatter", _SCATTER, weight="condition")
        if not recorded:
            yield Note("scatter-of-other-tests", _OTHER_CURVE, weight="condition")
    if "embedment" in varied:
        yield Note(
            "as-built", "The depth varies as built, in the same member, and may leave the product's range."
        )
