"""Tasks that several screens share."""

from collections.abc import Iterable
from typing import Any

import bondfire
from bondfire.reports.document.layout import Data, lay_out
from bondfire.reports.document.model import Block, Report
from bondfire.workbench.jobs.job import JobRun


def warm_up(job: JobRun) -> None:
    """Load the solver, so that the user's first solve is as quick as the later ones."""
    bondfire.resistance(product="bundled:example", diameter_mm=8, hef_mm=60, minutes=30, cache=False)


def outline(job: JobRun, name: str, kind: str, columns: str | None) -> Any:
    """A table's columns, and which would be read as what."""
    return bondfire.outline(name, kind, columns=columns)


def laid_out(blocks: Iterable[Block]) -> list[Data]:
    """A report's blocks with their figures drawn, for a task to return to ``widgets.blocks``."""
    found: list[Data] = lay_out(Report("", list(blocks)))["blocks"]
    return found
