"""Every mode that one load at one time calls for, and their interaction: EN 1992-4 7.2.3, TR 082 7.4."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

from resistance.en1992_4 import formulas as en
from resistance.errors import OutOfScope
from resistance.modes import bond, screw
from resistance.modes.cone import cone
from resistance.modes.edge import edge
from resistance.modes.groups import in_tension, worst
from resistance.modes.pryout import pryout
from resistance.modes.rods import steel_shear, steel_tension
from resistance.modes.situation import EN, Mortar, NotVerified, Outcome, Situation, Waived
from resistance.modes.splitting import splitting
from resistance.traced import Traced, greatest, trace

_CONCRETE_TENSION, _CONCRETE_SHEAR = ("cone", "pullout", "splitting"), ("pryout", "edge")
_SEISMIC = (
    "TR 075 3.4 changes pull-out alone; this mode of a seismic design (EN 1992-4 Annex C) is the user's"
)


@dataclass
class Verification:
    """Outcomes by name. ``modes["edge"]`` is the worst of ``edges``; ``waived`` says why one is absent."""

    modes: dict[str, Outcome] = field(default_factory=dict)
    edges: dict[str, Outcome] = field(default_factory=dict)
    interaction: dict[str, Outcome] = field(default_factory=dict)
    waived: dict[str, str] = field(default_factory=dict)


def verify(situation: Situation) -> Verification:
    """A mode that cannot be computed gets its reason, and the others are still given."""
    result, forces = Verification(), situation.forces

    def attempt(into: dict[str, Outcome], name: str, compute: Callable[[], Outcome], key: str = "{}") -> None:
        try:
            if situation.seismic and name != "pullout":
                raise NotVerified(_SEISMIC)
            into[name] = compute()
        except (NotVerified, OutOfScope) as error:
            into[name] = Outcome(beta=None, reason=str(error))
        except Waived as why:
            result.waived[key.format(name)] = str(why)

    if forces.tensioned:
        attempt(
            result.modes,
            "steel_tension",
            lambda: worst([steel_tension(situation, i) for i in forces.tensioned]),
        )
        attempt(result.modes, "cone", partial(in_tension, situation, cone))
        attempt(result.modes, "pullout", partial(_pullout, situation))
        attempt(result.modes, "splitting", partial(splitting, situation))
    if forces.sheared:
        attempt(
            result.modes, "steel_shear", lambda: worst([steel_shear(situation, i) for i in forces.sheared])
        )
        attempt(result.modes, "pryout", partial(pryout, situation))
        for name in situation.layout.edges:
            attempt(result.edges, name, partial(edge, situation, name), "edge {}")
    if result.edges:
        result.edges = {name: replace(outcome, edge=name) for name, outcome in result.edges.items()}
        unverified = (outcome for outcome in result.edges.values() if not outcome.beta)
        result.modes["edge"] = next(unverified, None) or worst(list(result.edges.values()))
    if forces.tensioned and forces.sheared:
        attempt(result.interaction, "steel", partial(_steel_interaction, situation, result), "{}_interaction")
        attempt(result.interaction, "concrete", partial(_concrete_interaction, result))
    return result


def _pullout(situation: Situation) -> Outcome:
    anchor = situation.anchor
    if isinstance(anchor, Mortar):
        combined = bond.combined_in_fire if situation.in_fire else bond.combined
        return in_tension(situation, lambda situation, group: combined(situation, anchor, group))
    if situation.in_fire:
        return screw.pullout_in_fire(situation, anchor)
    if situation.seismic:
        return screw.pullout_in_earthquake(situation, anchor)
    return in_tension(situation, lambda situation, group: screw.combined(situation, anchor, group))


def _steel_interaction(situation: Situation, result: Verification) -> Outcome:
    both = [i for i in situation.forces.tensioned if i in situation.forces.sheared]
    if situation.lever_arm:
        raise Waived(f"with a lever arm, {EN} Eq. (7.38) holds the interaction in the steel")
    if not both:
        raise Waived("no fastener takes both tension and shear")
    _betas(result, ("steel_tension", "steel_shear"))

    def of(index: int) -> Outcome:
        beta_n, beta_v = steel_tension(situation, index).beta, steel_shear(situation, index).beta
        assert beta_n and beta_v
        # The resistances stand in the two steel modes, unless this fastener has a temperature of its own.
        if situation.steel.method != "temperature":
            beta_n, beta_v = (
                replace(beta, inputs=tuple(line.quoted() for line in beta.inputs))
                for beta in (beta_n, beta_v)
            )
        value = trace("β_s", en.steel_interaction, f"{EN} Eq. (7.54)", beta_n=beta_n, beta_v=beta_v)
        return Outcome(beta=value, fasteners=(index,))

    return worst([of(index) for index in both])


def _concrete_interaction(result: Verification) -> Outcome:
    clause = f"{EN}, Table 7.3"
    beta_n = greatest("β_N", clause, *_betas(result, _CONCRETE_TENSION))
    beta_v = greatest("β_V", clause, *_betas(result, _CONCRETE_SHEAR))
    clause = f"{EN} Eq. (7.55), (7.56)"
    return Outcome(beta=trace("β_c", en.concrete_interaction, clause, beta_n=beta_n, beta_v=beta_v))


def _betas(result: Verification, names: tuple[str, ...]) -> list[Traced]:
    betas = [result.modes[name].beta for name in names if name in result.modes]
    if not all(betas):
        raise NotVerified("one of its modes is not verified")
    return [beta.quoted() for beta in betas if beta]
