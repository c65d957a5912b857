"""What cone, pull-out, splitting and pry-out share: a group's factors, and the search for its worst part."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from resistance import forms
from resistance.en1992_4 import tension
from resistance.en1992_4.design import design_kn
from resistance.en1992_4.layout import Shape
from resistance.modes import measures
from resistance.modes.situation import EN, Group, GroupResistance, ModeOutcome, Situation, axial, judge
from resistance.traced import Traced, TracedEquation, least, total, trace


@dataclass(frozen=True)
class GroupEquations:
    """One mode's reference area and factors, with their subscripts."""

    area: str  # as in A_c,N
    factor: str  # as in ψ_s,N
    reference: TracedEquation[...] = tension.a0_c_n_mm2
    psi_s: TracedEquation[...] = tension.psi_s_n
    psi_ec: TracedEquation[...] = tension.psi_ec_n


def group_terms(
    situation: Situation, group: Group, s_cr: Traced, c_cr: Traced, names: GroupEquations
) -> tuple[dict[str, Traced], Shape]:
    """The two areas, ψ_s, ψ_re,N and ψ_ec, by their argument names, and the shape of the area."""
    shape = group.layout.projected_area(s_cr.value, group.neighbours)
    distances = [measures.planned("c", group.layout.c_mm)] if group.layout.edges else []
    if group.virtual_edge_mm:
        note = "half way to the next fastener"
        virtual = measures.planned("c_virtual", group.virtual_edge_mm, note, "virtual_edges_in_psi_s")
        distances = [least("c_least", f"{EN}, 7.2.2.4", *distances, virtual) if distances else virtual]
    symbol, clause = f"ψ_s,{names.factor}", names.reference.clause
    terms = {
        "area_mm2": measures.projected_area(f"A_{names.area}", group.layout, shape, s_cr, clause),
        "reference_mm2": trace(f"A⁰_{names.area}", names.reference, spacing_mm=s_cr),
        "psi_s": trace(symbol, names.psi_s, c_mm=distances[0], c_cr_mm=c_cr)
        if distances
        else Traced(symbol, 1.0, "", names.psi_s.clause, note="no edge"),
        "psi_re": psi_re(situation),
        "psi_ec": psi_ec(f"ψ_ec,{names.factor}", names.psi_ec, group, (s_cr, s_cr)),
    }
    return terms, shape


def psi_re(situation: Situation) -> Traced:
    if situation.dense_reinforcement:
        return trace("ψ_re,N", tension.psi_re_n, hef_mm=situation.depth)
    return Traced("ψ_re,N", 1.0, "", f"{EN}, 7.2.1.4", note="no dense reinforcement")


def psi_ec(symbol: str, rule: TracedEquation[...], group: Group, spacings: Sequence[Traced]) -> Traced:
    """One factor for each axis that has an eccentricity, multiplied."""
    axes = [
        trace(f"{symbol},{axis}", rule, e_mm=e, spacing_mm=spacing)
        for axis, e, spacing in zip("xy", group.eccentricity, spacings, strict=True)
        if e
    ]
    if len(axes) == 2:
        return trace(symbol, forms.two_factors.under(rule.clause), first=axes[0], second=axes[1])
    centred = Traced(symbol, 1.0, "", rule.clause, note="no eccentricity")
    return replace(axes[0], symbol=symbol) if axes else centred


def tension_group(situation: Situation, indices: tuple[int, ...]) -> Group:
    layout, forces = situation.layout.only(indices), [axial(situation, i) for i in indices]
    return Group(
        indices=indices,
        layout=layout,
        action=total("N_Ed,g", f"{EN}, 6.2.1", *forces) if forces[1:] else forces[0],
        eccentricity=measures.eccentricity("N", layout, [force.value for force in forces]),
        in_tension=True,
    )


def in_tension(situation: Situation, resist: Callable[[Situation, Group], GroupResistance]) -> ModeOutcome:
    """A concrete mode of the tensioned fasteners."""
    indices, gamma = situation.forces.tensioned, situation.gamma_tension
    return worst_part(situation, indices, tension_group, resist, gamma)


def worst_part(
    situation: Situation,
    indices: tuple[int, ...],
    gather: Callable[[Situation, tuple[int, ...]], Group],
    resist: Callable[[Situation, Group], GroupResistance],
    gamma: Traced,
) -> ModeOutcome:
    """The whole group, or a part of it that stands apart and is used more.

    A sum of areas would let a distant fastener lend its strength to others that cannot pass it their load.
    """
    whole = gather(situation, indices)
    resistance = resist(situation, whole)
    outcome, reading = judge_group(whole, resistance, gamma), situation.readings.distant_fasteners
    splits = [situation.layout.parts(indices, mm)[1:] for mm in resistance.spacings_mm]
    if reading == "group" or not any(splits):
        return outcome
    groups = [gather(situation, part) for part in sorted({part for split in splits for part in split})]
    outcomes = [judge_group(one, resist(situation, one), gamma) for one in groups if one.action.value > 0]
    outcome = worst(outcomes if reading == "apart" and all(splits) else [outcome, *outcomes])
    assert outcome.beta
    outcome = replace(outcome, beta=replace(outcome.beta, reading="distant_fasteners"))
    return for_the_whole(outcome, whole.action)


def judge_group(group: Group, resistance: GroupResistance, gamma: Traced) -> ModeOutcome:
    return judge(group.action, resistance.value, gamma, group.indices, shapes=resistance.shapes)


def worst(outcomes: Sequence[ModeOutcome]) -> ModeOutcome:
    """The first of those with the highest utilisation, so that round-off does not choose."""
    highest = max(outcome.value for outcome in outcomes)
    return next(outcome for outcome in outcomes if outcome.value >= highest * (1 - 1e-9))


def lowest(resistances: Iterable[GroupResistance]) -> GroupResistance:
    return min(resistances, key=lambda one: one.value.value)


def for_the_whole(outcome: ModeOutcome, action: Traced) -> ModeOutcome:
    """A part's outcome with the resistance of the whole group: the action at which that part fails."""
    assert outcome.beta and outcome.design
    if outcome.action_kn == action.value:
        return outcome
    whole = Traced(f"{action.symbol[0]}_Ed,all", action.value, "kN", action.clause, note="on the whole group")
    symbol, clause = f"{outcome.design.symbol},all", "the load on the group at which this part fails"
    resistance = trace(symbol, design_kn.under(clause), divisor=outcome.beta, force_kn=whole)
    return replace(outcome, action_kn=action.value, design=resistance)
