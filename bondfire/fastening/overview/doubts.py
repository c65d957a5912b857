"""The notes that results call for, whether their time was asked for or only reached."""

from collections.abc import Iterator, Sequence

from bondfire.fastening.design import Design
from bondfire.fastening.results import TITLES, LoadResult
from bondfire.fastening.verdict import unloaded
from bondfire.notes import Note
from resistance.tr082 import annex_b


def notes_of_results(design: Design, results: Sequence[LoadResult]) -> Iterator[Note]:
    """What the results themselves call for."""
    yield from unloaded(results)
    modes = [(one.minutes, name, mode) for one in results if one.minutes for name, mode in one.modes.items()]
    if held := dict.fromkeys(TITLES[name] for _, name, mode in modes if mode.is_capped):
        text = (
            "In {modes}, the formulas or tables give more than at an earlier time. "
            "A fastening does not recover in a fire, so the earlier value is taken."
        )
        yield Note("no-recovery", text, modes=" and ".join(held))
    for minutes in sorted({minutes for minutes, _, mode in modes if mode.method == "annex-b"}):
        assert design.grade
        if doubt := annex_b.doubt(
            design.grade, diameter_mm=design.case.fastener.diameter_mm, minutes=minutes
        ):
            yield Note("annex-b-doubt", annex_b.DOUBT, weight="warning", **doubt)
