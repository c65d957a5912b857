"""What every rebar result states: its product and options, and how it reads the two documents."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from benchmarks.cstb import RATINGS
from bondfire.heat.joints import MESH_ALLOWANCE_K, RebarHeatModel
from bondfire.rebar.rules import Rules
from bondfire.results import Result
from resistance.rebar.bond import HOTTEST_BOND_C

Joint = Literal["lap", "anchorage"]
AS_PUBLISHED = (
    "As published: this follows the documents to the letter, also where they are unsafe. "
    "Use it to compare, not to design."
)
AMBIENT_FIRST = "The joint must also be designed at ambient temperature: 'bondfire rebar length' does both."
_BARS = {
    None: "the lower of cold-worked and hot-rolled bars in EN 1992-1-2, Table 3.2a",
    "cold-worked": "cold-worked bars in EN 1992-1-2, Table 3.2a",
    "hot-rolled": "hot-rolled bars in EN 1992-1-2, Table 3.2a",
    "low-strain": "a strain below 2 % in EN 1992-1-2, 4.2.4.3, which is known from memory only",
}


@dataclass(frozen=True)
class Reading:
    """One point on which a document is unsafe, inconsistent or silent, and what was done about it."""

    topic: str
    reading: str
    source: str


@dataclass(frozen=True, kw_only=True)
class RebarResult(Result):
    """The head of every rebar result."""

    product: str
    as_published: bool
    concrete: str
    bond: str
    fyk_mpa: float
    gamma_m_fi: float
    heat_model: RebarHeatModel
    readings: tuple[Reading, ...]
    notes: tuple[str, ...]


def head(
    rules: Rules,
    joint: Joint,
    model: RebarHeatModel,
    minutes: Sequence[float],
    *notes: str,
    design: bool = False,
) -> dict[str, Any]:
    """The fields of ``RebarResult``."""
    options, member = rules.options, "slab" if joint == "lap" else "wall"
    general = [AS_PUBLISHED] if options.as_published else []
    if model.thick_from_mm:
        deep = (
            "thick enough to cover the bar on both sides"
            if joint == "lap"
            else "thicker than the hole is deep"
        )
        general.append(
            f"The results hold for a {member} at least {model.thick_from_mm:g} mm thick, and {deep}. "
            f"A thinner {member} is hotter: give its thickness."
        )
    if options.conductivity == "lower":
        general.append("The lower limit of conductivity gives MORE bond than the CSTB report's tables do.")
    if joint == "anchorage" and any(0 < time < RATINGS[0] for time in minutes):
        general.append(f"The mesh error of the joint has not been measured before {RATINGS[0]} min.")
    return {
        "product": rules.product.name,
        **{
            name: getattr(options, name)
            for name in ("as_published", "concrete", "bond", "fyk_mpa", "gamma_m_fi")
        },
        "heat_model": model,
        "readings": (
            *_bond(rules),
            *_steel(rules, joint),
            *_joint(rules, joint),
            *_lengths(rules, joint, design),
        ),
        "notes": (*general, *notes, rules.product.status_line),
    }


def _bond(rules: Rules) -> Iterator[Reading]:
    product, published = rules.product, rules.options.as_published
    limit_c = min(product.fire.theta_max_c, HOTTEST_BOND_C)
    why = "the product's θ_max" if limit_c < HOTTEST_BOND_C else "the limit for every mortar"
    yield Reading("Hottest bond", f"No bond counts above {limit_c:g} °C, {why}.", "CSTB report, 4.2 and 5.2")
    if product.fire.reference_mpa:
        text = f"k divides the mean bond strength by a fixed {product.fire.reference_mpa:g} MPa."
        yield Reading("Divisor of k", text, "CSTB report, 5.2 and its tables")
    if (to_c := product.published.full_bond_to_c) is not None:
        text = (
            f"k = 1 up to {to_c:g} °C in every class, although k then jumps in strong concrete."
            if published
            else f"k follows the curve from 20 °C: the printed k = 1 up to {to_c:g} °C can be too high."
        )
        yield Reading("Start of the curve", text, "ETA 22/0892, Annex C 2")
    if rules.options.bond == "poor" and product.fire.reference_factor:
        text = (
            "The factor 0.7 lowers the divisor of k too, so it has no effect on hot bond."
            if published
            else "The factor 0.7 lowers the bond at every temperature. As printed, it cancels once k < 1."
        )
        yield Reading("Poor bond", text, "ETA 22/0892, Annex C 2")
    # Above 32 mm, η₂ can take f_bd below a printed value that has no k_b.
    if any(row.k_b for row in product.bond.sizes) or product.diameters_mm[-1] > 32:
        text = "f_bd,PIR is " + (
            "as printed." if published else "the lower of the printed value and k_b·f_bd."
        )
        yield Reading("Rounded bond strength", text, "ETA 22/0892, Table C1")


def _steel(rules: Rules, joint: Joint) -> Iterator[Reading]:
    cap = f"the cold yield load with f_yk/{rules.cap_gamma_s:g}"
    where = "at the cover" if joint == "lap" else "at its hottest point, inside the beam"
    text = (
        f"The steel is NOT checked at its temperature. It is only capped at {cap}."
        if rules.options.as_published
        else f"The steel is checked {where}, with k_s(θ) for {_BARS[rules.options.bar]}, and capped at {cap}."
    )
    yield Reading(f"Steel of the {joint}", text, "CSTB report, 4.2")


def _joint(rules: Rules, joint: Joint) -> Iterator[Reading]:
    if joint == "lap":
        text = (
            "The whole lap has the slab's temperature at a depth equal to the cover, not at the bar's axis."
        )
        yield Reading("Place of the lap", text, "CSTB report, 6.1")
        yield Reading(
            "Use of lap values",
            "They do not hold in a beam or at a slab's heated edge, which are hotter.",
            "CSTB report, 4.2",
        )
        return
    text = (
        "A corner bar, read at the cover from both soffit and side. The "
        "cover is the new beam's, and at least Ø."
    )
    yield Reading("Place of the bar", text, "CSTB report, 4.2 and tables")
    text = "Fire reaches one face of the wall, and no edge. A column, or fire on both faces, is hotter."
    yield Reading("Heating of the wall", text, "CSTB report, 7.1")
    text = (
        "Segments of 10 mm take their hot end. Every length is computed: interpolating can be 6 % too high."
    )
    yield Reading("Integration", text, "CSTB report, 7.2 and its tables")
    text = "They never hold for a lap, which is hot along its whole length, although the report allows it."
    yield Reading("Use of anchorage values", text, "CSTB report, 4.2")
    if not rules.options.as_published:
        text = (
            f"{MESH_ALLOWANCE_K:g} K is added to every temperature, "
            "because the 3D field can be 2.2 K too cold."
        )
        yield Reading("Mesh error", text, "Bondfire's mesh study")


def _lengths(rules: Rules, joint: Joint, design: bool) -> Iterator[Reading]:
    if design or joint == "anchorage":
        short = rules.length_gamma_s > rules.options.gamma_s
        text = f"They follow from l_b,rqd at the full yield stress f_yk/{rules.length_gamma_s:g}"
        text += f", which is too short: EN 1992-1-1 has f_yk/{rules.options.gamma_s:g}." if short else "."
        if any(row.alpha_lb for row in rules.product.bond.sizes):
            text += " α_lb applies to laps too, and to every drilling method."
        yield Reading("Minimum lengths", text, "EN 1992-1-1, 8.4.4 and 8.7.3")
    if design:
        text = "α₁ = α₄ = 1. α₂·α₃·α₅ shortens only the ambient length."
        text += " α₆ and the clear distance lengthen the lap in fire too." if joint == "lap" else ""
        yield Reading("Length factors", text, "EN 1992-1-1, 8.4.4 and 8.7.3")
