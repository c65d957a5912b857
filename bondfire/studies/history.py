"""One rod through a whole fire: a table's rows at many times, with the field that they come from."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from bondfire.fastening.least import least_notes
from bondfire.fastening.prepare import Fastening
from bondfire.fastening.single import SIDED
from bondfire.heat.temperatures import Temperatures, solve
from bondfire.notes import Note, distinct
from bondfire.studies.ambient import START_OF_FIRE
from bondfire.studies.rows import Row, rows_of
from bondfire.studies.sweep import TABLE_COVERAGE, lower_in_check, other_method_note
from resistance.tr082.bond import smooth_cuts_mm
from thermal.fires import longest_min
from thermal.run import Run

# Closer where the heat changes faster. Only a fire that cools goes beyond 240 min.
USUAL_MINUTES = (*range(6), 6, 8, *range(10, 120, 5), *range(120, 240, 10), *range(240, 481, 20))


@dataclass(frozen=True, eq=False)
class RodHistory:
    fastening: Fastening
    temperatures: Temperatures
    rows: tuple[Row, ...]

    def notes(self) -> Iterator[tuple[Note, ...]]:
        """For each row, those of ``resistance`` and, for the steel, of ``table``, at its time alone."""
        rod, model, bond = self.fastening, self.fastening.model, self.fastening.bond
        lasting = (
            *least_notes(bond, self.temperatures),
            bond.sustained_note,
            *bond.margin_notes,
            *bond.product.notes(bond.diameter_mm),
            model.thickness_note,
        )
        for row in self.rows:
            yield distinct(
                (
                    *lasting,
                    *self.temperatures.at([row.minutes]).notes,
                    SIDED if model.choice.model == "3d" else None,
                    *(rod.steel.notes(model, [row.minutes]) if rod.steel else ()),
                    other_method_note(list(lower_in_check(rod, [row]))),
                    None if row.minutes else START_OF_FIRE,
                    TABLE_COVERAGE,
                )
            )

    def bonded_mm(self, minutes: float) -> list[tuple[float, float]]:
        """The stretches of the bond that have not been hotter than θ_max, less any margin."""
        law, (depth_mm, theta_c) = self.fastening.bond.law, self.temperatures.bond_c(minutes)
        cuts_mm = smooth_cuts_mm(law, depth_mm, theta_c)
        holds = np.interp((cuts_mm[1:] + cuts_mm[:-1]) / 2, depth_mm, theta_c) <= law.theta_max_c
        ends_mm = cuts_mm[np.diff(holds, prepend=False, append=False)].tolist()
        return list(zip(ends_mm[::2], ends_mm[1::2], strict=True))


def history_of(fastening: Fastening, run: Run, also_minutes: Iterable[float] = ()) -> RodHistory:
    """As far as the fire is known, and at each fall of a layer. A further time beyond that is left out."""
    _, steel = fastening.bond, fastening.steel  # their refusals come before a solve
    problem = fastening.model.problem
    last_min = longest_min(problem.fire)
    falls_min = [time + later for time in problem.stack.falls() for later in (0, 1, 2)]
    asked = (*USUAL_MINUTES, min(last_min, USUAL_MINUTES[-1]), *falls_min, *also_minutes)
    times = fastening.times(sorted({time for time in asked if 0 <= time <= last_min}))
    found = solve(fastening.model, times, run, keep_field=True, steel=bool(steel))
    return RodHistory(fastening, found, tuple(rows_of(fastening, found, keep_segments=False)))
