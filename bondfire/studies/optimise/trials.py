"""Whether one variant of a case passes, told from as few verifications as will do."""

from dataclasses import dataclass, field

import numpy as np

from bondfire.fastening.design import Design
from bondfire.fastening.loadwise import STEEL_MODES, Verifier
from bondfire.fastening.results import TITLES, LoadResult
from bondfire.fastening.verdict import NOTHING_LOADED, no_ambient, verdict_of
from bondfire.heat.temperatures import Temperatures
from bondfire.rounding import down
from bondfire.studies.depth.case import depth_helps_steel
from thermal.problem import Line

_COLD_C = 20.0


@dataclass(frozen=True, kw_only=True)
class VariantTrial:
    """One variant. ``reason`` is empty if it passes. ``utilisation`` is the highest that was found."""

    reason: str = ""
    status: str = "passes"  # or fails, not verified, out of scope
    utilisation: float = np.inf
    at_any_depth: bool = False  # no other depth can pass either

    @property
    def passes(self) -> bool:
        return not self.reason


@dataclass(frozen=True)
class Referee:
    """Judges variants of one case. It starts with the load that stopped the last one, which is quick.

    Without ``needs_ambient``, a case that has loads in fire only can pass.
    """

    needs_ambient: bool = True
    _stopped: dict[tuple[str, float], int] = field(default_factory=dict)

    def suspect(self, result: LoadResult) -> None:
        """Try this load and time first from now on."""
        self._stopped[result.load, result.minutes] = max(self._stopped.values(), default=0) + 1

    def unheated(self, design: Design) -> VariantTrial:
        """With a bond and a steel that stay cold. Heat helps no mode, so what fails here needs no solve."""
        return self.heated(design, _cold(design))

    def heated(self, design: Design, temperatures: Temperatures | None) -> VariantTrial:
        verifier, results = Verifier(design, temperatures), []
        pairs = [(acting, time) for acting in design.loads for time in reversed(acting.minutes)]
        for acting, time in sorted(pairs, key=lambda pair: -self._stopped.get((pair[0].name, pair[1]), 0)):
            results.append(result := verifier.result(acting, time))
            if not result.passes:
                self.suspect(result)
                return _stopped_by(design, result)
        verdict = verdict_of(design, results)
        if verdict.status != "passes" and (self.needs_ambient or verdict.gaps != ("ambient",)):
            # Not the verdict's own sentence, which would claim a rating for an unheated bond.
            why = no_ambient(design) if "ambient" in verdict.gaps else NOTHING_LOADED
            return VariantTrial(reason=f"not verified, as {why}", status="not verified", at_any_depth=True)
        return VariantTrial(utilisation=max(one.utilisation or 0.0 for one in results))


def _cold(design: Design) -> Temperatures | None:
    if not design.model:
        return None
    times, fastener = tuple(time for time in design.minutes if time > 0), design.case.fastener
    cold_c = np.full((len(times), 2), _COLD_C)
    depth_mm = np.array([0.0, fastener.hef_mm])
    line = Line(depth_mm=depth_mm, mean_c=cold_c, peak_c=cold_c, hottest_c=cold_c, steel_c=cold_c[:, 0])
    return Temperatures(source="unheated", minutes=times, lines=(line,) * len(fastener.positions_mm))


def _stopped_by(design: Design, result: LoadResult) -> VariantTrial:
    where = f"{result.when}, {result.load}"
    if result.status != "fails":
        return VariantTrial(reason=f"{where}: not verified: {result.not_verified[0]}", status="not verified")
    failed = {name: mode.severity for name, mode in result.checks.items() if mode.status == "fails"}
    steel = {name: failed[name] for name in (*STEEL_MODES, "steel_interaction") if name in failed}
    if beyond_help := bool(steel) and not depth_helps_steel(design):
        failed = steel
    name = max(failed, key=failed.__getitem__)
    # An unheated bond is too strong, and another load may be worse.
    extent = "no resistance left" if np.isinf(failed[name]) else f"at least {down(failed[name])}"
    return VariantTrial(
        reason=f"{where}: {TITLES[name]} fails, with {extent}",
        status="fails",
        utilisation=failed[name],
        at_any_depth=beyond_help,
    )
