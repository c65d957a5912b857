"""Random cases, each against one property in turn."""

import traceback
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

from benchmarks.verdicts.properties import PROPERTIES, Violation
from benchmarks.verdicts.trials import draw
from bondfire import InputError

VIOLATED, REFUSED = "VIOLATED", "refused as input"


@dataclass(frozen=True)
class Attempt:
    """How one case came out. ``evidence`` holds the case files of a violation."""

    number: int
    name: str
    outcome: str
    evidence: str = ""


def hunt(cases: int, seed: int) -> Iterator[Attempt]:
    """A case depends on the seed and its number alone. Any error but a refusal is a violation."""
    for number in range(cases):
        random, tested = Random(f"{seed} {number}"), PROPERTIES[number % len(PROPERTIES)]
        trial, evidence = draw(random), ""
        try:
            outcome = tested(trial, random)
        except InputError:
            outcome = REFUSED
        except Violation as violation:
            outcome, evidence = VIOLATED, str(violation)
        except Exception:
            outcome, evidence = VIOLATED, f"{traceback.format_exc()}\n# Drawn as:\n{trial}"
        yield Attempt(number, tested.__name__, outcome, evidence)
