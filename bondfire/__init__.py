"""Fire resistance of bonded fasteners in concrete, to EOTA TR 082.

Each command of the command line is a function here. ``__all__`` is the public API.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from bondfire.shadowing import refuse_hidden_packages
from bondfire.version import __version__

refuse_hidden_packages()

__all__ = [
    "Cancelled",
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
    from bondfire.api.dossier import dossier
    from bondfire.api.files import schema, starter
    from bondfire.api.fit import fit
    from bondfire.api.machine import cache_clear, cache_info, doctor
    from bondfire.api.rebar import rebar_anchorage, rebar_benchmark, rebar_dossier, rebar_lap, rebar_length
    from bondfire.api.reproduce import reproduce
    from bondfire.api.verification import benchmark_steel, verify
    from bondfire.assessment.annex_a import benchmark
    from bondfire.errors import Cancelled, InputError, SolverError
    from bondfire.fastening.judge import check
    from bondfire.fastening.single import resistance
    from bondfire.heat.temperatures import profile
    from bondfire.inputs.case import load_case
    from bondfire.inputs.products.loading import load_product
    from bondfire.studies.convergence import converge
    from bondfire.studies.depth.search import depth
    from bondfire.studies.failure import failure
    from bondfire.studies.sweep import table
else:  # each name loads on first use, which keeps start-up short

    def __getattr__(name: str) -> Any:
        if name not in __all__:
            raise AttributeError(f"module 'bondfire' has no attribute {name!r}")
        module = {
            "benchmark": "assessment.annex_a",
            "benchmark_steel": "api.verification",
            "cache_clear": "api.machine",
            "cache_info": "api.machine",
            "check": "fastening.judge",
            "converge": "studies.convergence",
            "depth": "studies.depth.search",
            "doctor": "api.machine",
            "dossier": "api.dossier",
            "failure": "studies.failure",
            "fit": "api.fit",
            "profile": "heat.temperatures",
            "rebar_anchorage": "api.rebar",
            "rebar_benchmark": "api.rebar",
            "rebar_dossier": "api.rebar",
            "rebar_lap": "api.rebar",
            "rebar_length": "api.rebar",
            "reproduce": "api.reproduce",
            "resistance": "fastening.single",
            "schema": "api.files",
            "starter": "api.files",
            "table": "studies.sweep",
            "verify": "api.verification",
            "Cancelled": "errors",
            "InputError": "errors",
            "SolverError": "errors",
            "load_case": "inputs.case",
            "load_product": "inputs.products.loading",
        }[name]
        return getattr(import_module(f"bondfire.{module}"), name)

    def __dir__() -> list[str]:
        return list(__all__)
