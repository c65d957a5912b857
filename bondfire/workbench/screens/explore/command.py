"""The commands that print what Explore shows."""

from collections.abc import Mapping
from typing import Any

from bondfire.inputs.option import declared
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions
from bondfire.workbench.state.flags import protection_word
from bondfire.workbench.tasks.explore import Explored

_STEEL = declared(SteelOptions)
_FLAGS = {"product": "--product", "diameter_mm": "--diameter", "hef_mm": "--hef", "minutes": "--minutes"} | {
    name: option.flag for name, option in (declared(HeatOptions) | declared(BondOptions) | _STEEL).items()
}


def command_lines(keywords: Mapping[str, Any], minutes: Any, found: Explored | None) -> list[list[str]]:
    """``resistance`` for the bond, which takes a grade's metal alone, and with a grade ``table`` for both."""
    given = {**keywords, "minutes": minutes}
    of_bond = {name: value for name, value in given.items() if name not in _STEEL}
    if found and found.steel != "carbon":
        of_bond["steel"] = found.steel
    return [["resistance", *_words(of_bond)], *([["table", *_words(given)]] if "grade" in given else [])]


def _words(keywords: Mapping[str, Any]) -> list[str]:
    words = []
    for name, value in keywords.items():
        flag = _FLAGS.get(name, f"--{name}")
        if name == "protection" and isinstance(value, list):
            value = protection_word(value)
        if value is not None and value is not False:
            words += [flag] if value is True else [flag, str(value)]
    return words
