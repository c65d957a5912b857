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
    from bondfire.api.cache import cache_clear, cache_info
    from bondfire.api.dossier import dossier
    from bondfire.api.rebar import rebar_anchorage, rebar_benchmark, rebar_dossier, rebar_lap, rebar_length
    from bondfire.api.reproduce import reproduce
    from bondfire.assessment.annex_a import benchmark
    from bondfire.assessment.annex_b import benchmark_steel
    from bondfire.assessment.fitting import fit
    from bondfire.assessment.verification import verify
    from bondfire.errors import Cancelled, InputError, SolverError
    from bondfire.fastening.judge import check
    from bondfire.fastening.single import resistance
    from bondfire.heat.temperatures import profile
    from bondfire.inputs.case import load_case
    from bondfire.inputs.products.loading import load_product
    from bondfire.inputs.schema import schema
    from bondfire.inputs.starter import starter
    from bondfire.installation.doctor import doctor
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
            "benchmark_steel": "assessment.annex_b",
            "cache_clear": "api.cache",
            "cache_info": "api.cache",
            "check": "fastening.judge",
            "converge": "studies.convergence",
            "depth": "studies.depth.search",
            "doctor": "installation.doctor",
            "dossier": "api.dossier",
            "failure": "studies.failure",
            "fit": "assessment.fitting",
            "profile": "heat.temperatures",
            "rebar_anchorage": "api.rebar",
            "rebar_benchmark": "api.rebar",
            "rebar_dossier": "api.rebar",
            "rebar_lap": "api.rebar",
            "rebar_length": "api.rebar",
            "reproduce": "api.reproduce",
            "resistance": "fastening.single",
            "schema": "inputs.schema",
            "starter": "inputs.starter",
            "table": "studies.sweep",
            "verify": "assessment.verification",
            "Cancelled": "errors",
            "InputError": "errors",
            "SolverError": "errors",
            "load_case": "inputs.case",
            "load_product": "inputs.products.loading",
        }[name]
        return getattr(import_module(f"bondfire.{module}"), name)

    def __dir__() -> list[str]:
        return list(__all__)
