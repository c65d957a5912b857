"""Fire resistance of bonded fasteners in concrete, to EOTA TR 082.

Each command of the command line is a function here. ``__all__`` is the public API.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from bondfire.shadowing import refuse_hidden_packages
from bondfire.version import __version__

refuse_hidden_packages()

__all__ = [
    "InputError",
    "SolverError",
    "__version__",
    "benchmark",
    "benchmark_steel",
    "cache_clear",
    "cache_info",
    "check",
    "converge",
    "depth",
    "doctor",
    "dossier",
    "failure",
    "fit",
    "load_case",
    "load_product",
    "profile",
    "rebar_anchorage",
    "rebar_benchmark",
    "rebar_dossier",
    "rebar_lap",
    "rebar_length",
    "reproduce",
    "resistance",
    "schema",
    "starter",
    "table",
    "verify",
]

if TYPE_CHECKING:
    from bondfire.api.benchmark import benchmark
    from bondfire.api.benchmark_steel import benchmark_steel
    from bondfire.api.cache import cache_clear, cache_info
    from bondfire.api.check import check
    from bondfire.api.converge import converge
    from bondfire.api.depth import depth
    from bondfire.api.doctor import doctor
    from bondfire.api.dossier import dossier
    from bondfire.api.failure import failure
    from bondfire.api.fit import fit
    from bondfire.api.profile import profile
    from bondfire.api.rebar import rebar_anchorage, rebar_benchmark, rebar_dossier, rebar_lap, rebar_length
    from bondfire.api.reproduce import reproduce
    from bondfire.api.resistance import resistance
    from bondfire.api.schema import schema
    from bondfire.api.starter import starter
    from bondfire.api.table import table
    from bondfire.api.verify import verify
    from bondfire.errors import InputError, SolverError
    from bondfire.inputs.case import load_case
    from bondfire.inputs.product import load_product
else:  # each name loads on first use, which keeps start-up short

    def __getattr__(name: str) -> Any:
        if name not in __all__:
            raise AttributeError(f"module 'bondfire' has no attribute {name!r}")
        group, _, rest = name.partition("_")
        if name.endswith("Error"):
            module = "errors"
        elif group == "load":
            module = f"inputs.{rest}"
        else:
            module = f"api.{group if group in ('cache', 'rebar') else name}"
        return getattr(import_module(f"bondfire.{module}"), name)

    def __dir__() -> list[str]:
        return list(__all__)
