"""What every rebar result states: its product and options, and how it reads the two documents."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from bondfire.heat.joints import MESH_ALLOWANCE_K, JointField, RebarHeatModel, SlabField
from bondfire.heat.protection import in_words, protection_notes
from bondfire.inputs.rebar import Joint
from bondfire.notes import Note
from bondfire.rebar.rules import Rules
from bondfire.results import NotedResult
from resistance.rebar.bond import CSTB_HOTTEST_C, RATINGS
from thermal.fires import Iso834

AS_PUBLISHED = Note(
    "rebar-as-published",
    "As published: this follows the documents to the letter, also where they are unsafe. "
    "Use it to compare, not to design.",
    weight="warning",
)
AMBIENT_FIRST = Note(
    "rebar-ambient-first",
    "The joint must also be designed at ambient temperature:",
    weight="condition",
    remedy="'bondfire rebar length' does both.",
)
_ETA_C1, _ETA_C2 = "ETA 22/0892, Table C1", "ETA 22/0892, Annex C 2"
_LENGTHS = "EN 1992-1-1, 8.4.4 and 8.7.3"
_BARS = {
    None: "the lower of cold-worked and hot-rolled bars in EN 1992-1-2, Table 3.2a",
    "cold-worked": "cold-worked bars in EN 1992-1-2, Table 3.2a",
    "hot-rolled": "hot-rolled bars in EN 1992-1-2, Table 3.2a",
    "low-strain": "a strain below 2 % in EN 1992-1-2, 4.2.4.3, which is known from memory only",
}


@dataclass(frozen=True)
class RebarReading:
    """One point on which a document is unsafe, inconsistent or silent, and what was done about it."""

    topic: str
    reading: Note
    source: str


@dataclass(frozen=True, kw_only=True)
class RebarResult(NotedResult):
    """The head of every rebar result."""

    product: str
    as_published: bool
    concrete: str
    bond: str
    fyk_mpa: float
    gamma_m_fi: float
    heat_model: RebarHeatModel
    readings: tuple[RebarReading, ...]
    notes: tuple[Note, ...]


def head(rules: Rules, heat: SlabField | JointField, *notes: Note, design: bool = False) -> dict[str, Any]:
    """The fields of ``RebarResult``."""
    joint: Joint = "lap" if isinstance(heat, SlabField) else "anchorage"
    stated = ("as_published", "concrete", "bond", "fyk_mpa", "gamma_m_fi")
    status = Note("status", rules.product.status_line, weight="condition")
    return {
        "product": rules.product.name,
        **{key: getattr(rules.options, key) for key in stated},
        "heat_model": heat.model,
        "readings": readings_of(rules, joint, design=design),
        "notes": (
            *model_notes(rules, joint, heat.model, heat.solution.minutes),
            *notes,
            *_conditions(rules),
            status,
        ),
    }


def readings_of(rules: Rules, joint: Joint, *, design: bool, heated: bool = True) -> tuple[RebarReading, ...]:
    """The readings behind a table, or with ``design`` behind a length."""
    fire = (*_bond(rules), _steel(rules, joint), *_joint(rules, joint))
    kept = (one for one in fire if heated or one.reading.code == "rebar-rounded-bond")
    return (*kept, *_lengths(rules, joint, design))


def model_notes(
    rules: Rules, joint: Joint, model: RebarHeatModel, minutes: Sequence[float]
) -> Iterator[Note]:
    """Where the options and the heat model limit a result."""
    if rules.options.as_published:
        yield AS_PUBLISHED
    if (protection := rules.options.protection) and protection.present:
        text = (
            "The heat model departs from the CSTB report by protection with {layers}, on every heated face. "
            "The tables of an ETA are for bare concrete."
        )
        yield Note("departures", text, weight="warning", layers=in_words(protection), items=())
        yield from protection_notes(protection, Iso834(), max(minutes, default=None))
    if model.thick_from_mm:
        text = (
            "The results hold for a slab at least {mm:g} mm thick, and thick enough to cover the bar on both "
            "sides. A thinner slab is hotter: give its thickness."
            if joint == "lap"
            else "The results hold for a wall at least {mm:g} mm thick, which leaves 30 mm and 2·Ø behind "
            "the hole. A thinner wall is hotter: give its thickness."
        )
        yield Note(f"rebar-{joint}-thickness", text, weight="condition", mm=model.thick_from_mm)
    if (limit_c := rules.product.fire.theta_max_c) > CSTB_HOTTEST_C:
        text = (
            "Bond counts up to {limit_c:g} °C, the product's θ_max. The CSTB report stops at {cstb_c:g} °C: "
            "the product's tests must support more."
        )
        yield Note("rebar-hot-bond", text, weight="warning", limit_c=limit_c, cstb_c=CSTB_HOTTEST_C)
    if rules.options.conductivity == "lower":
        text = "The lower limit of conductivity gives MORE bond than the CSTB report's tables do."
        yield Note("rebar-lower-conductivity", text, weight="warning")
    if joint == "anchorage" and any(0 < time < RATINGS[0] for time in minutes):
        text = "The mesh error of the joint has not been measured before {minutes} min."
        yield Note("rebar-early-time", text, weight="warning", minutes=RATINGS[0])


def _conditions(rules: Rules) -> Iterator[Note]:
    """The product's intended use: what the inputs show, and what only the user can know."""
    text = "The concrete class, the bar's diameter and its f_yk were checked against the product."
    yield Note("rebar-checked-use", text)
    for number, condition in enumerate(rules.product.conditions, 1):
        yield Note(
            f"rebar-intended-use-{number}", "To confirm: {condition}", weight="condition", condition=condition
        )
    if not rules.product.conditions:
        text = "The product file lists no conditions of use. Those of its ETA apply."
        yield Note("rebar-intended-use", text, weight="condition")


def _reading(code: str, topic: str, text: str, source: str, **values: Any) -> RebarReading:
    return RebarReading(topic, Note(f"rebar-{code}", text, weight="condition", **values), source)


def _bond(rules: Rules) -> Iterator[RebarReading]:
    product, published = rules.product, rules.options.as_published
    limit_c, text = product.fire.theta_max_c, "No bond counts above {limit_c:g} °C, the product's θ_max."
    yield _reading("hottest-bond", "Hottest bond", text, "CSTB report, 4.2 and 5.2", limit_c=limit_c)
    if mpa := product.fire.reference_mpa:
        text = "k divides the mean bond strength by a fixed {mpa:g} MPa."
        yield _reading("divisor", "Divisor of k", text, "CSTB report, 5.2 and its tables", mpa=mpa)
    if (to_c := product.published.full_bond_to_c) is not None:
        text = (
            "k = 1 up to {to_c:g} °C in every class, although k then jumps in strong concrete."
            if published
            else "k follows the curve from 20 °C: the printed k = 1 up to {to_c:g} °C can be too high."
        )
        yield _reading("curve-start", "Start of the curve", text, _ETA_C2, to_c=to_c)
    if rules.options.bond == "poor" and product.fire.reference_factor:
        text = (
            "The factor 0.7 lowers the divisor of k too, so it has no effect on hot bond."
            if published
            else "The factor 0.7 lowers the bond at every temperature. As printed, it cancels once k < 1."
        )
        yield _reading("poor-bond", "Poor bond", text, _ETA_C2)
    # Above 32 mm, η₂ can take f_bd below a printed value that has no k_b.
    if any(row.k_b for row in product.bond.sizes) or product.diameters_mm[-1] > 32:
        taken = "as printed" if published else "the lower of the printed value and k_b·f_bd"
        yield _reading("rounded-bond", "Rounded bond strength", f"f_bd,PIR is {taken}.", _ETA_C1)


def _steel(rules: Rules, joint: Joint) -> RebarReading:
    where = "at the cover" if joint == "lap" else "at its hottest point, inside the beam"
    text = (
        "The steel is NOT checked at its temperature. It is only"
        if rules.options.as_published
        else f"The steel is checked {where}, with k_s(θ) for {_BARS[rules.options.bar]}, and"
    ) + " capped at the cold yield load with f_yk/{gamma_s:g}."
    return _reading("steel", f"Steel of the {joint}", text, "CSTB report, 4.2", gamma_s=rules.cap_gamma_s)


def _joint(rules: Rules, joint: Joint) -> Iterator[RebarReading]:
    if joint == "lap":
        text = (
            "The whole lap has the slab's temperature at a depth equal to the cover, not at the bar's axis."
        )
        yield _reading("lap-place", "Place of the lap", text, "CSTB report, 6.1")
        text = "They do not hold in a beam or at a slab's heated edge, which are hotter."
        yield _reading("lap-use", "Use of lap values", text, "CSTB report, 4.2")
        return
    text = "A corner bar, read at the cover from both soffit and side. "
    text += "The cover is the new beam's, and at least Ø."
    yield _reading("bar-place", "Place of the bar", text, "CSTB report, 4.2 and tables")
    text = "Fire reaches one face of the wall, and no edge. A column, or fire on both faces, is hotter."
    yield _reading("wall-heating", "Heating of the wall", text, "CSTB report, 7.1")
    text = (
        "Segments of 10 mm take their hot end. Every length is computed: interpolating can be 6 % too high."
    )
    yield _reading("integration", "Integration", text, "CSTB report, 7.2 and its tables")
    text = "They never hold for a lap, which is hot along its whole length, although the report allows it."
    yield _reading("anchorage-use", "Use of anchorage values", text, "CSTB report, 4.2")
    if not rules.options.as_published:
        text = "{k:g} K is added to every temperature, because the 3D field can be 2.2 K too cold."
        yield _reading("mesh-error", "Mesh error", text, "Bondfire's mesh study", k=MESH_ALLOWANCE_K)


def _lengths(rules: Rules, joint: Joint, design: bool) -> Iterator[RebarReading]:
    if design or joint == "anchorage":
        taken, gamma_s = rules.length_gamma_s, rules.options.gamma_s
        text = "They follow from l_b,rqd at the full yield stress f_yk/{taken:g}"
        text += ", which is too short: EN 1992-1-1 has f_yk/{gamma_s:g}." if taken > gamma_s else "."
        if any(row.alpha_lb for row in rules.product.bond.sizes):
            text += " α_lb applies to laps too, and to every drilling method."
        yield _reading("minimum-lengths", "Minimum lengths", text, _LENGTHS, taken=taken, gamma_s=gamma_s)
    if design:
        text = "α₁ = α₄ = 1. α₂·α₃·α₅ shortens only the ambient length."
        text += " α₆ and the clear distance lengthen the lap in fire too." if joint == "lap" else ""
        yield _reading("length-factors", "Length factors", text, _LENGTHS)
