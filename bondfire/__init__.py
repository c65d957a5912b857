"""Fire resistance of bonded fasteners in concrete, to EOTA TR 082.

Each command of the command line is a function here. ``__all__`` is the public API.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from bondfire.shadowing import refuse_hidden_packages
from bondfire.version import __version__

refuse_hidden_packages()

# Each name loads on first use, which keeps start-up short.
_MODULES = {
    "api.benchmark": ("benchmark",),
    "api.benchmark_steel": ("benchmark_steel",),
    "api.cache": ("cache_clear", "cache_info"),
    "api.check": ("check",),
    "api.converge": ("converge",),
    "api.depth": ("depth",),
    "api.doctor": ("doctor",),
    "api.dossier": ("dossier",),
    "api.failure": ("failure",),
    "api.fit": ("fit",),
    "api.profile": ("profile",),
    "api.rebar": ("rebar_anchorage", "rebar_benchmark", "rebar_dossier", "rebar_lap", "rebar_length"),
    "api.reproduce": ("reproduce",),
    "api.resistance": ("resistance",),
    "api.schema": ("schema",),
    "api.starter": ("starter",),
    "api.table": ("table",),
    "api.verify": ("verify",),
    "errors": ("InputError", "SolverError"),
    "inputs.case": ("load_case",),
    "inputs.product": ("load_product",),
}

__all__ = ["__version__", *sorted(name for names in _MODULES.values() for name in names)]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(import_module(f"bondfire.{module}"), name)
        raise AttributeError(f"module 'bondfire' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
