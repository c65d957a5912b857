"""Solutions kept on disk, so that no heat problem is solved twice. A hit loads neither dolfinx nor gmsh."""

import warnings
from collections.abc import Iterable
from dataclasses import replace

from thermal.cache.entry import decode, encode
from thermal.cache.folder import CacheFolder
from thermal.cache.key import Unkeyable, problem_key
from thermal.fem.assembly import working_engine
from thermal.fem.choice import DOLFINX, SCIKIT_FEM, engine_name, may_fall_back
from thermal.problem import HeatProblem, Solution
from thermal.solver import rising_minutes, solve
from thermal.stepping.stepper import Progress

# An entry gains the times that later calls ask for, up to this many.
_MOST_TIMES = 32


class CacheWarning(UserWarning):
    """A solution could not be kept. The result is not affected."""


class Slot:
    """One problem's place in the cache. A caller that solves elsewhere calls ``read``, else ``keep``."""

    def __init__(
        self, problem: HeatProblem, minutes: Iterable[float], *, cache: bool = True, keep_field: bool = False
    ) -> None:
        self.minutes = self.minutes_to_solve = rising_minutes(minutes, problem.fire)
        self.problem, self._keep_field = problem, keep_field
        self._folder = CacheFolder.from_environment() if cache else None
        self._engine = engine_name()
        try:
            self._key = problem_key(problem) if self._folder else ""
        except Unkeyable:
            self._folder = None

    def read_or_solve(self, progress: Progress | None) -> Solution:
        """``checks`` are those of the solve that was kept."""
        return self.read() or self.keep(
            solve(self.problem, self.minutes_to_solve, keep_field=self._keep_field, progress=progress)
        )

    def read(self) -> Solution | None:
        """The solution, if it is there and whole. A miss adds the stored times to ``minutes_to_solve``."""
        entry = self._folder and self._folder.read(self._key)
        if not entry and self._folder and self._engine == DOLFINX and may_fall_back():
            # Where dolfinx is broken, earlier runs kept their solutions under the other engine.
            entry = self._folder.read(problem_key(self.problem, SCIKIT_FEM))
            if entry and working_engine() == SCIKIT_FEM:
                self._file_under(SCIKIT_FEM)
            else:
                entry = None
        stored = decode(self._key, entry) if entry else None
        if stored is None:
            return None
        both = tuple(sorted({*stored.minutes, *self.minutes}))
        if both == stored.minutes and (stored.field_c is not None or not self._keep_field):
            return self._as_asked(stored)
        if len(both) <= _MOST_TIMES:
            self.minutes_to_solve = both
        return None

    def keep(self, solution: Solution) -> Solution:
        """Store a solution at ``minutes_to_solve``, and return it at the times that were asked for."""
        if self._folder:
            self._file_under(solution.engine)
            try:
                self._folder.write(self._key, encode(self._key, solution))
            except (OSError, NotImplementedError) as error:  # the latter: a file system without locks
                warnings.warn(
                    f"the cache in {self._folder.path} cannot be written "
                    f"({getattr(error, 'strerror', None) or error}). Results are right, but are not kept. "
                    "Set BONDFIRE_CACHE to another folder, or to off",
                    CacheWarning,
                    stacklevel=1,  # one place, so that a study warns once
                )
        return self._as_asked(solution)

    def _file_under(self, engine: str) -> None:
        if engine != self._engine:
            self._engine, self._key = engine, problem_key(self.problem, engine)

    def _as_asked(self, solution: Solution) -> Solution:
        if solution.field_c is not None and not self._keep_field:
            peaks = solution.peaks and replace(solution.peaks, field_c=None)
            solution = replace(solution, mesh=None, field_c=None, peak_field_c=None, peaks=peaks)
        return solution if solution.minutes == self.minutes else solution.at(self.minutes)
