"""The temperatures of many models, each as soon as all that it needs is solved."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence

from bondfire.errors import InputError, SolverError
from bondfire.heat.model import Model
from bondfire.heat.temperatures import Temperatures, over_floors
from thermal.problem import HeatProblem, Solution
from thermal.run import Run, Solved


def solve_each(
    models: Iterable[Model],
    minutes: Collection[float],
    run: Run,
    name: Callable[[Model], str],
    *,
    steel: bool = False,
) -> Iterator[tuple[Model, Temperatures]]:
    """Each model with its temperatures, as they arrive. A failure ends it, with the model's ``name``."""
    asked = [(model, steel) for model in models]
    for index, found, _ in attempt_each(asked, minutes, run):
        model = asked[index][0]
        if isinstance(found, Exception):
            kind = SolverError if isinstance(found, SolverError) else InputError
            raise kind(f"{name(model)}: {found}") from found
        yield model, found


def attempt_each(
    asked: Sequence[tuple[Model, bool]], minutes: Collection[float], run: Run
) -> Iterator[tuple[int, Temperatures | Exception, int]]:
    """``asked`` has each model, and whether its steel is to be judged.

    Gives each index as it arrives, with the temperatures or the failure, and the number of solves that the
    cache did not hold and that are not counted yet. Floors are not counted.
    """
    wanted = [[model.for_steel, model] if steel and model.for_steel else [model] for model, steel in asked]
    needs = [[part.problem for model in own for part in (*model.floors, model)] for own in wanted]
    counted: set[HeatProblem] = set()
    for index, solved in _together(needs, minutes, run):
        new = {model.problem for model in wanted[index] if not solved[model.problem].from_cache} - counted
        counted |= new
        yield index, _outcome(*asked[index], solved), len(new)


def _together(
    needs: Sequence[Sequence[HeatProblem]], minutes: Collection[float], run: Run
) -> Iterator[tuple[int, Mapping[HeatProblem, Solved]]]:
    """The index of each list once all its problems are solved. A solution is held only until its last use."""
    users: dict[HeatProblem, list[int]] = {}
    for index, problems in enumerate(needs):
        for problem in dict.fromkeys(problems):
            users.setdefault(problem, []).append(index)
    awaited = Counter(index for own in users.values() for index in own)
    held: dict[int, dict[HeatProblem, Solved]] = {}
    for solved in run.solve_all(list(users), minutes):
        for index in users[solved.problem]:
            held.setdefault(index, {})[solved.problem] = solved
            if len(held[index]) == awaited[index]:
                yield index, held.pop(index)


def _outcome(model: Model, steel: bool, solved: Mapping[HeatProblem, Solved]) -> Temperatures | Exception:
    """The temperatures, or the first failure: the model's own before any other."""
    solutions: dict[HeatProblem, Solution] = {}
    for problem in (model.problem, *solved):
        if isinstance(outcome := solved[problem].outcome, Exception):
            return outcome
        solutions[problem] = outcome
    found = over_floors(model, solutions[model.problem], solutions)
    if not steel:
        return found
    long = model.for_steel
    return found.with_steel(over_floors(long, solutions[long.problem], solutions).rod_heat if long else None)
