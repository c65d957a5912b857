"""A user's own thermal.py or meshes.py hides our package of that name. Say so, rather than fail obscurely."""

import sys
from importlib.util import find_spec
from pathlib import Path

_OUR_PACKAGES = ("benchmarks", "meshes", "resistance", "thermal")


def refuse_hidden_packages() -> None:
    """Raise an ImportError that names the file in the way. Imports nothing of the user's."""
    home = Path(__file__).resolve().parent.parent
    for name in _OUR_PACKAGES:
        if name in sys.modules:
            origin = getattr(sys.modules[name], "__file__", None)
        else:
            origin = spec.origin if (spec := find_spec(name)) else None
        if origin and Path(origin).resolve().parent != home / name:
            raise ImportError(
                f"{origin} hides Bondfire's own package '{name}', because Python finds it first. "
                f"Rename it, for example to my_{name}, and run again."
            )
