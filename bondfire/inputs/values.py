"""Numbers, lists and concrete classes as people type them: ``M12``, ``R60``, ``60:200:10``, ``c25/30``."""

import math
import os
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import pairwise
from numbers import Real
from pathlib import Path
from typing import Any

from bondfire.errors import InputError, refusal
from bondfire.inputs.units import convert

Numbers = str | float | Iterable[str | float]  # one, several, or text such as "8,10,12" or "60:200:10"
DEFAULT_MINUTES = (30.0, 60.0, 90.0, 120.0)
MAX_LIST = 10_000
_CUBE_MPA = {12: 15, 16: 20, 20: 25, 25: 30, 30: 37, 35: 45, 40: 50, 45: 55, 50: 60}
_CUBE_MPA |= {55: 67, 60: 75, 70: 85, 80: 95, 90: 105, 100: 115}
# EN 206 strength classes and their cylinder strength f_ck.
F_CK_MPA = {f"C{cylinder}/{cube}": float(cylinder) for cylinder, cube in _CUBE_MPA.items()}

_NUMBER = re.compile(r"([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)\s*([^\d\s.,:+-].*)?")
_DIAMETER_MARK = re.compile(r"^(?:m|ø|⌀|∅|φ|ϕ|ha|d\s*=?)\s*(?=[0-9])", re.IGNORECASE)
_RATING_MARK = re.compile(r"^(?:rei|r|f)\s*-?\s*(?=[0-9])", re.IGNORECASE)
_FRACTION = re.compile(r"(?:([0-9]{1,2})[ -])?([0-9]{1,2})/([0-9]{1,2})\s*(in|inch|[\"″”])?", re.IGNORECASE)
# ASTM A615: the nominal diameter in inches of each bar number.
_BAR_INCHES = {f"#{number}": number / 8 for number in range(3, 9)}
_BAR_INCHES |= {"#9": 1.128, "#10": 1.27, "#11": 1.41, "#14": 1.693, "#18": 2.257}
# The last word of an option's or a key's name tells its unit.
_UNIT_OF_WORD = {
    **dict.fromkeys(("mm", "diameter", "hef", "cover", "length", "thickness", "edge", "segment"), "mm"),
    **dict.fromkeys(("hole", "exposed", "width", "height", "spacing", "step"), "mm"),
    **dict.fromkeys(("kn", "load", "force"), "kN"),
    **dict.fromkeys(("mpa", "reference"), "MPa"),
    "minutes": "min",
    "c": "°C",
    "density": "kg/m³",
    **dict.fromkeys(("moisture", "percent"), "%"),
}


def shown(value: object) -> str:
    """A user's value for a message: short, on one line, and with no control characters."""
    if isinstance(value, bool):
        return str(value).lower()
    try:
        text = f"{value:.12g}" if isinstance(value, float) else repr(value)
    except (ValueError, RecursionError):  # thousands of digits, or of levels
        text = "…"
    return text if len(text) <= 60 else f"{text[:57]}…"


def refused(name: str, value: object, complaint: object) -> InputError:
    """A refusal from the end of a sentence about a value, such as "must be a number"."""
    limit = str(complaint).removeprefix("must be ")
    return InputError(f"{name} = {shown(value)} {complaint}", field=name, limit=limit)


def native(value: Any) -> Any:
    """A NumPy scalar, or an array of no dimensions, as the Python value that it holds."""
    return value.item() if getattr(value, "ndim", None) == 0 else value


def items_of(value: object) -> Iterable[object]:
    """The members of a sequence, or else the one value."""
    value = native(value)
    return value if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping) else [value]


def parse_path(value: object, name: str) -> Path:
    """The path that an argument gives."""
    if not (isinstance(value, str | os.PathLike) and os.fspath(value)):
        raise refusal(name, shown(value), "the path of a file")
    return Path(value)


def parse_switch(value: object, name: str) -> bool:
    """True or False. Text is refused, as "no" would count as true."""
    if not isinstance(switch := native(value), bool):
        raise refusal(name, shown(value), "True or False")
    return switch


def to_number(value: object, unit: str = "", *, diameter: bool = False) -> float:
    """A finite number in ``unit``. Raises ValueError with the end of a sentence about the value."""
    value = native(value)
    if isinstance(value, str | Decimal):
        number = _from_text(str(value), unit, diameter)
    elif isinstance(value, Real) and not isinstance(value, bool):
        number = math.inf if isinstance(value, int) and value.bit_length() > 1000 else float(value)
    else:
        raise ValueError("must be a number")
    if not math.isfinite(number):
        raise ValueError("must be a finite number")
    return number + 0.0  # no negative zero


def without_mark(text: str, unit: str, *, diameter: bool) -> str:
    """The text without the ``M`` or ``Ø`` of a diameter, or the ``R`` of a time."""
    text = text.strip().replace("−", "-")
    if diameter:
        return _DIAMETER_MARK.sub("", text)
    return _RATING_MARK.sub("", text) if unit == "min" else text


def _from_text(text: str, unit: str, diameter: bool) -> float:
    text = without_mark(text, unit, diameter=diameter)
    if re.search(r"[0-9],[0-9]", text):
        raise ValueError("must be one number, with a decimal point and no comma, such as 12.5 or 1250")
    if unit == "mm" and (inches := _inches(text, diameter)) is not None:
        return convert(inches, "in", unit)
    text = re.sub(r'["″”]$', " in", text) if unit == "mm" else text
    match = _NUMBER.fullmatch(text) if len(text) < 100 else None
    if not match:
        raise ValueError("must be a finite number" + (f", in {unit}" if unit else ""))
    return convert(float(match[1]), match[2], unit) if match[2] else float(match[1])


def _inches(text: str, diameter: bool) -> float | None:
    """``5/8"``, ``1-1/4 in`` or the bar ``#4``. Only a diameter may leave out the unit of a fraction."""
    if diameter and text.startswith("#"):
        if text not in _BAR_INCHES:
            raise ValueError(f"must be one of the bars {', '.join(_BAR_INCHES)}")
        return _BAR_INCHES[text]
    if not (match := _FRACTION.fullmatch(text)) or not (diameter or match[4]):
        return None
    whole, above, below = (int(digits or 0) for digits in match.groups()[:3])
    # 8/16 may be two sizes, and 11/4 may be 1-1/4.
    if below not in (2, 4, 8, 16, 32) or above % 2 == 0 or above > below:
        raise ValueError("must be inches in lowest terms, such as 5/8 or 1-1/4. A list takes commas")
    return whole + above / below


def parse_number(value: object, name: str) -> float:
    """A finite number. ``name``, such as ``--hef`` or ``hef_mm``, heads the message and tells the unit."""
    words = re.findall(r"[a-z]+", name.lower().replace("_kg_m3", "_density")) or [""]
    try:
        return to_number(value, _UNIT_OF_WORD.get(words[-1], ""), diameter="diameter" in words)
    except ValueError as error:
        raise refused(name, value, error) from None


def parse_count(value: object, name: str) -> int:
    """A whole number, 1 or more."""
    number = parse_number(value, name)
    if number < 1 or not number.is_integer():
        raise refusal(name, shown(value), "a whole number, 1 or more")
    return int(number)


def parse_list(value: Numbers, name: str) -> tuple[float, ...]:
    """Numbers from ``8,10,12``, ``60:200:10`` (ends included), a number or a sequence, without repeats."""
    numbers: list[float] = []
    for item in _split(value, name) if isinstance(value, str) else items_of(value):
        is_range = isinstance(item, str) and ":" in item
        numbers += _range(str(item), name) if is_range else [parse_number(item, name)]
        if len(numbers) > MAX_LIST:
            raise InputError(f"{name} must have at most {MAX_LIST} values")
    if not numbers:
        raise InputError(f"{name} must have at least one value")
    return tuple(dict.fromkeys(numbers))


def _split(text: str, name: str) -> list[str]:
    if ";" in text:
        return text.strip().removesuffix(";").split(";")
    items = text.strip().removesuffix(",").split(",")
    for before, after in pairwise(items):
        whole, part = re.search(r"(?<![0-9.])[0-9]{1,9}$", before), re.match(r"[0-9]{1,9}(?![0-9.])", after)
        if "/" in after and before.strip() in ("1", "2", "3"):
            raise InputError(f'{name} = {shown(text)} is ambiguous: write 1-1/4, or 1",1/4 for two sizes')
        if re.search("[/#]", before) or "/" in after:  # the digits of 3/8,1/2 belong to their sizes
            continue
        if whole and part and _may_be_one_number(whole[0], part[0], items):
            raise InputError(
                f"{name} = {shown(text)} is ambiguous: {whole[0]},{part[0]} could be one number or two. "
                "Write one number with a decimal point and no comma, such as 12.5 or 1250, "
                f'or two with a space after the comma, in quotes: "{whole[0]}, {part[0]}"'
            )
    return items


def _may_be_one_number(whole: str, part: str, items: list[str]) -> bool:
    """Whether a comma between these digits is as likely a decimal or thousands mark as a separator."""
    if len(part) > 1 and part[0] == "0":
        return True
    if len(items) == 2:
        thousands = whole in ("1", "2") and len(part) == 3
        fraction = part in ("25", "50", "75") and int(part) < int(whole)
        if thousands or fraction or part == "5":
            return True
    # A list that falls to one digit: only 16,12,8 or 10,8,6 are natural.
    natural = len(items) > 2 and part in ("6", "8")
    return len(part) == 1 and int(part) < int(whole) and not natural


def _range(text: str, name: str) -> list[float]:
    parts = text.split(":")
    if len(parts) != 3:
        raise InputError(f"{name} = {shown(text)} must be first:last:step, such as 60:200:10")
    first, last, step = (parse_number(part, name) for part in parts)
    if not (step > 0 and last >= first):
        raise InputError(f"{name} = {shown(text)} must be first:last:step, rising, with a step above 0")
    if not (last - first) / step < MAX_LIST:
        raise InputError(f"{name} = {shown(text)} must have at most {MAX_LIST} values: take a longer step")
    # Both ends are included, also where the step does not land on the last.
    steps = math.ceil((last - first) / step - 1e-9)
    return [*(float(f"{first + n * step:.12g}") for n in range(steps)), last]


def to_class(value: object) -> str:
    """A concrete class as EN 206 writes it. Raises ValueError with the end of a sentence about the value."""
    match = re.fullmatch(r"C?([0-9]{2,3})(?:[/_-]([0-9]{2,3}))?", re.sub(r"\s", "", str(value).upper()))
    # "C30" alone is the cube strength in some countries and the cylinder strength in others.
    name = f"C{match[1]}/{match[2]}" if match else ""
    if name not in F_CK_MPA:
        raise ValueError(f"must be a concrete class with both strengths: {', '.join(F_CK_MPA)}")
    return name
