"""The least of a list of depths at which each candidate passes.

Depths at both ends are first ruled out without temperatures. Between them, heat decides, and a deeper bond
is cooler, so the rest is halved. All candidates advance together, so that their solves can use every core.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from bondfire.errors import InputError, public_errors
from bondfire.fastening.design import Design
from bondfire.studies.optimise.trials import Referee, VariantTrial
from bondfire.studies.remembering import RememberingRun, heat_needs

_EXPECTED_ROUNDS = 7


@dataclass(kw_only=True)
class DepthHunt:
    """One candidate. ``prepared`` gives its design at a depth. Afterwards ``answer_mm`` passes, if any does.

    ``is_open`` says that the search ended at a solve that was not allowed.
    """

    depths_mm: Sequence[float]
    prepared: Callable[[float], Design]
    attempts: dict[float, VariantTrial] = field(default_factory=dict)
    designs: dict[float, Design] = field(default_factory=dict)
    guess_mm: float | None = None  # where to start, if solves are dear
    answer_mm: float | None = None
    is_open: bool = False

    @property
    def shallower_mm(self) -> float | None:
        """The step before the answer, which was tried and does not pass."""
        return max((mm for mm in self.depths_mm if mm < (self.answer_mm or 0)), default=None)

    @property
    def nearest(self) -> tuple[float, VariantTrial]:
        """Of the depths that do not pass, the one that best says why."""

        def rank(entry: tuple[float, VariantTrial]) -> tuple[bool, bool, float, float]:
            depth_mm, attempt = entry
            is_bound = depth_mm not in self.designs and not attempt.at_any_depth
            return attempt.status == "out of scope", is_bound, attempt.utilisation, -depth_mm

        return min((entry for entry in self.attempts.items() if not entry[1].passes), key=rank)

    def steps(self, referee: Referee, pause: Callable[[], None]) -> Iterator[list[float]]:
        """Yields depths that need temperatures. The caller records their attempts before going on."""
        depths_mm = self.depths_mm
        low = self._first_left(range(len(depths_mm)), referee, pause)
        if low is None:
            return
        high = self._first_left(range(len(depths_mm) - 1, low, -1), referee, pause) or low
        if self.guess_mm in depths_mm[low : high + 1]:
            at, stride = depths_mm.index(self.guess_mm), 1
            yield from self._try(*depths_mm[max(low, at - 1) : at + 1])
            while low <= at <= high:
                yield from self._try(depths_mm[at])
                passes = self.attempts[depths_mm[at]].passes
                low, high, at = (low, at, at - stride) if passes else (at + 1, high, at + stride)
                stride *= 2
            if low > high:
                return
        best = float("inf")
        while True:  # near edges the deepest is not always the strongest
            yield from self._try(depths_mm[high])
            if (attempt := self.attempts[depths_mm[high]]).passes:
                break
            if high == low or not attempt.utilisation < best:
                return
            best, high = attempt.utilisation, high - 1
        while low < high:
            middle = (low + high) // 2
            yield from self._try(depths_mm[middle])
            low, high = (low, middle) if self.attempts[depths_mm[middle]].passes else (middle + 1, high)
        self.answer_mm = depths_mm[high]

    def _try(self, *depths_mm: float) -> Iterator[list[float]]:
        if new_mm := [mm for mm in depths_mm if mm not in self.attempts and self._design(mm)]:
            yield new_mm

    def _design(self, depth_mm: float) -> Design | None:
        if depth_mm not in self.designs:
            try:
                with public_errors():
                    self.designs[depth_mm] = self.prepared(depth_mm)
            except InputError as error:
                self.attempts[depth_mm] = out_of_scope(error)
        return self.designs.get(depth_mm)

    def _first_left(self, order: range, referee: Referee, pause: Callable[[], None]) -> int | None:
        for index in order:
            pause()
            if not (design := self._design(depth_mm := self.depths_mm[index])):
                continue
            try:
                with public_errors():
                    attempt = referee.unheated(design)
            except InputError as error:
                attempt = out_of_scope(error)
            if not (attempt.passes and design.model):
                self.attempts[depth_mm] = attempt
            if attempt.passes:
                return index
            del self.designs[depth_mm]
            if attempt.at_any_depth:
                break
        return None


def out_of_scope(error: InputError) -> VariantTrial:
    """A refusal, without the name of the case's file."""
    return VariantTrial(reason=str(error).removeprefix(f"{error.place}: "), status="out of scope")


def is_quick(design: Design) -> bool:
    """Whether its temperatures take a fraction of a second."""
    model = design.model
    return not model or (model.choice.model != "3d" and model.accuracy != "fine")


def hunt(
    hunts: Sequence[DepthHunt],
    referee: Referee,
    run: RememberingRun,
    may_solve: Callable[[Design], bool] = lambda _: True,
) -> None:
    """Take every search to its end, or to a solve that is not allowed."""
    going, rounds = [(one, one.steps(referee, run.check)) for one in hunts], 0
    while going:
        waiting = []
        for one, steps in going:
            designs = {mm: one.designs[mm] for mm in next(steps, ())}
            new = (
                each for each in designs.values() if not all(run.knows(*need) for need in heat_needs(each))
            )
            one.is_open = not all(map(may_solve, new))
            if designs and not one.is_open:
                waiting.append((one, steps, designs))
        rounds += 1
        stage = run.part(min(1.0, (rounds - 1) / _EXPECTED_ROUNDS), min(1.0, rounds / _EXPECTED_ROUNDS))
        stage.solve_ahead(
            need for *_, designs in waiting for each in designs.values() for need in heat_needs(each)
        )
        for one, _, designs in waiting:
            for depth_mm, design in designs.items():
                one.attempts[depth_mm] = referee.heated(design, design.temperatures(run.quiet))
        going = [(one, steps) for one, steps, _ in waiting]
