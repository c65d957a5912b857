"""The API's keywords as the words of a command line."""

from collections.abc import Iterable, Mapping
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
        elif key == "protection" and all("properties" not in item for item in items):
            words += [flag, protection_word(items)]
        else:
            raise InputError(f"No flag can give this {key}: it needs a file, or Python.")
    return words


def protection_word(layers: Iterable[Mapping[str, Any]]) -> str:
    """Layers as the flag takes them."""
    return "+".join(map(_layer, layers))


def _layer(layer: Mapping[str, Any]) -> str:
    """Without its name and source, which change no number and may hold anything."""
    keys = {key: value for key, value in layer.items() if key not in ("name", "source")}
    first = [f"{keys.pop('material')}:{keys.pop('thickness_mm', '')}"] if "material" in keys else []
    return ",".join([*first, *(f"{key}={value}" for key, value in keys.items())])
