"""What ``table``, ``depth`` and ``failure`` share."""

from typing import Annotated

from bondfire.cli.options import number, text
from bondfire.rounding import down

Load = Annotated[float | None, number("--load", "Design tension in fire on one fastener.", "KN")]
Grade = Annotated[str | None, text("--grade", "Adds steel failure: 8.8, A4-70, B500B and so on.", "GRADE")]
SteelMethod = Annotated[
    str | None,
    text("--steel-method", "eta, temperature, annex-b or stress. Default: eta, else temperature.", "NAME"),
]
Element = Annotated[
    str | None, text("--element", "Steel that Eq. (7.1) does not cover, such as fine-thread.", "NAME")
]
Segment = Annotated[float | None, number("--segment", "Longest segment of Eq. (7.6). Default: 10.")]
Workers = Annotated[
    float | None,
    number("--workers", "Processes that solve. Default: all cores. 1 stays in this process.", "N"),
]


def down_or_dash(value: float | None, decimals: int = 2) -> str:
    """A value rounded down, or a dash where there is none."""
    return "–" if value is None else down(value, decimals)
