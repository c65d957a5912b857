"""Rounding for print, always to the safe side."""

import math

from bondfire.language import Digits

# Keeps a value such as 0.29, stored as 0.28999…, from losing a whole last digit.
_ROUND_OFF = 1e-9


def down(value: float, decimals: int = 2) -> str:
    """A resistance as text, rounded down."""
    return Digits(f"{math.floor(value * 10**decimals + _ROUND_OFF) / 10**decimals:.{decimals}f}")


def up(value: float, decimals: int = 2) -> str:
    """A utilisation, an error or a required length as text, rounded up."""
    if math.isinf(value):
        return "∞"
    return Digits(f"{math.ceil(value * 10**decimals - _ROUND_OFF) / 10**decimals:.{decimals}f}")


def down_or_dash(value: float | None, decimals: int = 2) -> str:
    """A value rounded down, or a dash where there is none."""
    return "–" if value is None else down(value, decimals)
