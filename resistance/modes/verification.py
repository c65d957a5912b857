"""Every mode that one load at one time calls for, and their interaction: EN 1992-4 7.2.3, TR 082 7.4."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from resistance.en1992_4 import design
from resistance.errors import OutOfScope
from resistance.modes.bearing import bearing
from resistance.modes.cone import cone
from resistance.modes.edge import edge
from resistance.modes.groups import in_tension, worst
from resistance.modes.pryout import pryout
from resistance.modes.rods import bends_first, steel_shear, steel_tension
from resistance.modes.situation import EN, ModeOutcome, NotVerified, Situation, Waived
from resistance.modes.splitting import splitting
from resistance.traced import Traced, greatest, trace

_CONCRETE_TENSION, _CONCRETE_SHEAR = ("cone", "pullout", "splitting"), ("pryout", "edge")
_SEISMIC = (
    "TR 075 3.4 changes pull-out alone; this mode of a seismic design (EN 1992-4 Annex C) is the user's"
)


@dataclass
class VerifiedModes:
    """Outcomes by name. ``modes["edge"]`` is the worst of ``edges``; ``waived`` says why one is absent."""

    modes: dict[str, ModeOutcome] = field(default_factory=dict)
    edges: dict[str, ModeOutcome] = field(default_factory=dict)
    interaction: dict[str, ModeOutcome] = field(default_factory=dict)
    waived: dict[str, str] = field(default_factory=dict)


def verify(situation: Situation, *, steel_only: bool = False) -> VerifiedModes:
    """A mode that cannot be computed gets its reason, and the others are still given."""
    result = VerifiedModes()
    modes, tensioned, sheared = result.modes, situation.forces.tensioned, situation.forces.sheared

    def attempt(
        into: dict[str, ModeOutcome], name: str, compute: Callable[[], ModeOutcome], key: str = "{}"
    ) -> None:
        if steel_only and not name.startswith("steel"):
            return
        try:
            if situation.seismic and name != "pullout":
                raise NotVerified(_SEISMIC)
            if name != "bearing":
                situation.anchor.check_size(situation)
            into[name] = compute()
        except (NotVerified, OutOfScope) as error:
            into[name] = ModeOutcome(beta=None, reason=str(error))
        except Waived as why:
            result.waived[key.format(name)] = str(why)

    if tensioned:
        attempt(modes, "steel_tension", lambda: worst([steel_tension(situation, i) for i in tensioned]))
        attempt(modes, "cone", partial(in_tension, situation, cone))
        attempt(modes, "pullout", partial(situation.anchor.pullout, situation))
        attempt(modes, "splitting", partial(splitting, situation))
    if sheared:
        attempt(modes, "steel_shear", lambda: worst([steel_shear(situation, i) for i in sheared]))
        attempt(modes, "pryout", partial(pryout, situation))
        for name in situation.layout.edges:
            attempt(result.edges, name, partial(edge, situation, name), "edge {}")
    _gather_edges(result)
    if situation.forces.bearing_mm and not situation.in_fire:  # in fire, the pressure is a condition
        attempt(modes, "bearing", partial(bearing, situation))
    if tensioned and sheared:
        attempt(result.interaction, "steel", partial(_steel_interaction, situation, result), "{}_interaction")
        attempt(result.interaction, "concrete", partial(_concrete_interaction, result))
    return result


def with_concrete(
    verified: VerifiedModes, outcomes: Mapping[tuple[str, str | None], ModeOutcome]
) -> VerifiedModes:
    """With other outcomes of concrete modes, by mode and edge, and the interaction that follows."""
    result = VerifiedModes(
        verified.modes | {name: outcome for (name, side), outcome in outcomes.items() if not side},
        verified.edges | {side: outcome for (_, side), outcome in outcomes.items() if side},
        dict(verified.interaction),
        verified.waived,
    )
    _gather_edges(result)
    if "concrete" in result.interaction:
        with suppress(NotVerified):  # it was not verified before, and says why
            result.interaction["concrete"] = _concrete_interaction(result)
    return result


def _gather_edges(result: VerifiedModes) -> None:
    if result.edges:
        result.edges = {name: replace(outcome, edge=name) for name, outcome in result.edges.items()}
        unverified = (outcome for outcome in result.edges.values() if not outcome.beta)
        result.modes["edge"] = next(unverified, None) or worst(list(result.edges.values()))


def _steel_interaction(situation: Situation, result: VerifiedModes) -> ModeOutcome:
    both = [i for i in situation.forces.tensioned if i in situation.forces.sheared]
    if not both:
        raise Waived("no fastener takes both tension and shear")
    _betas(result, ("steel_tension", "steel_shear"))
    if all(bends_first(situation, index) for index in both):
        raise Waived(f"with a lever arm, {EN} Eq. (7.38) holds the interaction in the steel")
    # A very short lever arm must not give more than none.
    plain = replace(situation, lever_arm=None) if situation.lever_arm else situation

    def of(index: int) -> ModeOutcome:
        tension, shear = steel_tension(situation, index), steel_shear(plain, index)
        beta_n, beta_v = tension.beta, shear.beta
        assert beta_n and beta_v
        # The resistances stand in the two steel modes, unless this fastener has a temperature of its own.
        methods = (situation.steel.method, tension.method, shear.method)
        if "temperature" not in methods and not situation.lever_arm:
            beta_n, beta_v = (
                replace(beta, inputs=tuple(line.quoted() for line in beta.inputs))
                for beta in (beta_n, beta_v)
            )
        value = trace("β_s", design.steel_interaction, beta_n=beta_n, beta_v=beta_v)
        return ModeOutcome(beta=value, fasteners=(index,))

    return worst([of(index) for index in both])


def _concrete_interaction(result: VerifiedModes) -> ModeOutcome:
    clause = f"{EN}, Table 7.3"
    beta_n = greatest("β_N", clause, *_betas(result, _CONCRETE_TENSION))
    beta_v = greatest("β_V", clause, *_betas(result, _CONCRETE_SHEAR))
    return ModeOutcome(beta=trace("β_c", design.concrete_interaction, beta_n=beta_n, beta_v=beta_v))


def _betas(result: VerifiedModes, names: tuple[str, ...]) -> list[Traced]:
    betas = [result.modes[name].beta for name in names if name in result.modes]
    if not all(betas):
        raise NotVerified("one of its modes is not verified")
    return [beta.quoted() for beta in betas if beta]
