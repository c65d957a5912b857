"""The API's keywords as the words of a command line."""

from collections.abc import Mapping
from typing import Any

from bondfire.errors import InputError
from bondfire.inputs.option import declared
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions

_OPTIONS = declared(HeatOptions) | declared(BondOptions) | declared(SteelOptions)


def flags_of(keywords: Mapping[str, Any]) -> list[str]:
    """A list of numbers is one word. For a list of names the flag is repeated."""
    words = []
    for key, value in keywords.items():
        plain = key.removesuffix("_mm").removesuffix("_kn").replace("_", "-")
        flag = _OPTIONS[key].flag if key in _OPTIONS else f"--{plain}"
        items = value if isinstance(value, list | tuple) else [value]
        if value is None or isinstance(value, bool):
            words += [flag] * bool(value)
        elif all(isinstance(item, int | float) for item in items):
            words += [flag, ", ".join(f"{item:.12g}" for item in items)]  # 12,5 would be ambiguous
        elif all(isinstance(item, str) for item in items):
            words += [word for item in items for word in (flag, item)]
        else:
            raise InputError(f"No flag can give this {key}: it needs a file, or Python.")
    return words
