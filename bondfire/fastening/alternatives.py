"""The other readings and steel methods that would change a verdict, found with few verifications."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, fields
from typing import get_args

from bondfire.fastening.loadwise import STEEL_METHOD, STEEL_MODES, Verifier
from bondfire.fastening.readings import typed, used_by
from bondfire.fastening.results import TITLES, Alternative, LoadResult, Mode, with_steel_of
from bondfire.fastening.verdict import Verdict, verdict_of
from bondfire.notes import Note
from bondfire.rounding import up
from bondfire.verdicts import VERBS
from resistance.modes.readings import OpenPoints

# By default the first two take the wider spacing, which can raise ψ_ec, and the third the clause's letter.
# Every other default is the safe side.
_EITHER_WAY = ("psi_sus_in_eq_7_7", "psi_sus_in_eq_8", "psi_h_sp_by_thickness")
_OF_SCOPE = ("screw_sizes",)  # these decide whether a mode is verified at all
_OF_REACH = ("back_face_is_edge", "every_row_at_edge")  # these can do so too, and name themselves
_DECIDING_SHARE = 0.1  # a reading that moves the worst failure by this much decides it


@dataclass(frozen=True, kw_only=True)
class _Trial:
    """One other choice. ``matters`` says whether it can change a result's status."""

    key: str
    value: bool | str
    verifier: Verifier
    matters: Callable[[LoadResult], bool]
    found: dict[tuple[str, float], LoadResult] = field(default_factory=dict)

    def of(self, own: LoadResult) -> LoadResult:
        """The result under this choice, or ``own`` where its status cannot differ."""
        if (own.load, own.minutes) not in self.found:
            self.found[own.load, own.minutes] = self._verified(own) if self.matters(own) else own
        return self.found[own.load, own.minutes]

    def _verified(self, own: LoadResult) -> LoadResult:
        acting = next(one for one in self.verifier.design.loads if one.forces is own.forces)
        if self.key != STEEL_METHOD:
            return self.verifier.result(acting, own.minutes)
        steel, checks = self.verifier.result(acting, own.minutes, steel_only=True), own.checks
        if all(name in checks and mode.status == checks[name].status for name, mode in steel.checks.items()):
            return own
        return with_steel_of(own, steel)

    def over(self, stage: Sequence[LoadResult]) -> list[LoadResult]:
        """The results of one time. After a failure the rest cannot matter, and stay as they are."""
        results = list(stage)
        for index, own in enumerate(stage):
            results[index] = self.of(own)
            if results[index].status == "fails":
                break
        return results


def alternatives(
    verifier: Verifier, results: Sequence[LoadResult], pause: Callable[[], None]
) -> Iterator[tuple[Alternative, Note]]:
    """Each choice that changes the verdict or decides the worst failure, with its warning."""
    design, ranked = verifier.design, sorted(results, key=lambda one: one.severity, reverse=True)
    own = verdict_of(design, results)
    stages: dict[tuple[float, str], list[LoadResult]] = {}
    for one in ranked:
        stages.setdefault((one.minutes, one.situation), []).append(one)
    # Nothing improves with time, so a change shows at the rating, at the time after it or at the last.
    after = min((time for time in design.minutes if time > (own.rating_minutes or 0)), default=0)
    telling = [stages[key] for key in stages if key[0] in (0, own.rating_minutes, after, design.minutes[-1])]
    for trial in _trials(verifier):
        pause()
        other, pairs = own, []
        if any(verdict_of(design, trial.over(stage)) != verdict_of(design, stage) for stage in telling):
            pairs = [pair for stage in stages.values() for pair in zip(stage, trial.over(stage), strict=True)]
            other = verdict_of(design, [after for _, after in pairs])
        if other != own:
            changed = [(a, b) for a, b in pairs if a.status != b.status and _applies(trial, b)]
            if changed:
                yield _described(trial, own, other, *min(changed, key=lambda pair: pair[0].minutes))
        elif trial.key != STEEL_METHOD and _decides(ranked[0], worst := trial.of(ranked[0])):
            yield _described(trial, own, own, ranked[0], worst)


def _trials(verifier: Verifier) -> Iterator[_Trial]:
    design = verifier.design
    used: dict[int, set[str]] = {}

    def uses(result: LoadResult) -> set[str]:
        if id(result) not in used:
            used[id(result)] = used_by(design, result)
        return used[id(result)]

    for point in fields(OpenPoints):
        key, chosen = f"readings.{point.name}", getattr(design.case.readings, point.name)

        def matters(one: LoadResult, name: str = point.name, safe: bool = chosen == point.default) -> bool:
            if not safe or (
                one.not_verified and name in _OF_SCOPE
            ):  # neither leaves a line that names the reading
                return True
            # A safe reading that is relaxed can mend a failure, but fills no gap unless it is one of scope.
            helps = one.status == "fails" or (not one.passes and name in _OF_REACH)
            return (helps or name in _EITHER_WAY) and name in uses(one)

        for value in get_args(point.type) or (True, False):
            if value != chosen:
                yield _Trial(key=key, value=value, verifier=verifier.choosing(key, value), matters=matters)
    by_case = design.case.fastener.steel_method
    for method in verifier.steel_methods if design.minutes[-1] > 0 else ():

        def differs(one: LoadResult, method: str = method) -> bool:
            modes = (one.modes[name] for name in STEEL_MODES if name in one.modes)
            same = (not by_case and mode.method == method and not mode.is_capped for mode in modes)
            return one.minutes > 0 and not all(same)

        other = verifier.choosing(STEEL_METHOD, method)
        yield _Trial(key=STEEL_METHOD, value=method, verifier=other, matters=differs)


def _applies(trial: _Trial, result: LoadResult) -> bool:
    """A steel method that does not cover the case is no alternative."""
    steel = (result.modes[name] for name in STEEL_MODES if name in result.modes)
    return trial.key != STEEL_METHOD or all(mode.status != "not verified" for mode in steel)


def _decides(own: LoadResult, other: LoadResult) -> bool:
    """Whether a failing mode, which still fails, is mostly the reading's doing."""
    return any(
        mode.status == "fails"
        and name in other.modes
        and not math.isclose(mode.severity, other.modes[name].severity, rel_tol=_DECIDING_SHARE)
        for name, mode in own.modes.items()
    )


def _described(
    trial: _Trial, own: Verdict, other: Verdict, before: LoadResult, after: LoadResult
) -> tuple[Alternative, Note]:
    def moved(name: str) -> tuple[bool, bool, float]:
        was, now = before.checks[name], after.checks[name]
        differs = was.status != now.status if own != other else was.status == "fails" and name in before.modes
        moves = not math.isclose(was.severity, now.severity, rel_tol=_DECIDING_SHARE)
        return differs and (own != other or moves), name in before.modes, max(was.severity, now.severity)

    name = max((name for name in before.checks if name in after.checks), key=moved)
    was, now = before.checks[name], after.checks[name]
    alternative = Alternative(
        key=trial.key,
        value=trial.value,
        changes_verdict=own != other,
        passes=other.status == "passes",
        status=other.status,
        rating_minutes=other.rating_minutes,
        minutes=before.minutes,
        load=before.load,
        governing=after.governing,
        utilisation=after.utilisation,
        mode=name,
        mode_utilisation=now.utilisation,
        own_mode_utilisation=was.utilisation,
    )
    changes = "; it ".join(_changes(own, other))
    note = Note(
        "alternative",
        "{what} depends on {key}. With {value}, {mode} is {other} in place of {own} ({when}, {load}). "
        "{effect}.",
        weight="warning",
        key=trial.key,
        what="The verdict" if changes else "A utilisation",
        value=typed(trial.value),
        is_default=trial.value == getattr(OpenPoints, trial.key.partition(".")[2], None),
        mode=TITLES[name],
        other=_figure(now),
        own=_figure(was),
        when=before.when,
        load=before.load,
        effect=f"The fastening then {changes}" if changes else "The verdict stays the same",
    )
    return alternative, note


def _changes(own: Verdict, other: Verdict) -> Iterator[str]:
    """What the fastening does under the other choice, in each situation where that differs."""
    if other.ambient != own.ambient:
        yield f"{VERBS[other.ambient]} at ambient temperature"
    if other.fire and other.in_fire != own.in_fire:
        beyond = f", and {VERBS[other.fire]} beyond" * (other.fire != "passes")
        rating = other.rating_minutes
        yield f"passes up to R{rating:g}{beyond}" if rating else f"{VERBS[other.fire]} in fire"
    if other.seismic and other.seismic != own.seismic:
        yield f"{VERBS[other.seismic]} in an earthquake"


def _figure(mode: Mode) -> str:
    return mode.status if mode.status == "not verified" else up(mode.severity)
