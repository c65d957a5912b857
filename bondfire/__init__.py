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
    "compare",
    "compare_products",
    "converge",
    "depth",
    "doctor",
    "dossier",
    "failure",
    "fit",
    "load_case",
    "load_product",
    "optimise",
    "outline",
    "profile",
    "project",
    "rebar_anchorage",
    "rebar_benchmark",
    "rebar_cover",
    "rebar_dossier",
    "rebar_lap",
    "rebar_length",
    "reproduce",
    "resistance",
    "schema",
    "starter",
    "table",
    "uncertainty",
    "verify",
]

if TYPE_CHECKING:
    from bondfire.api.comparison import compare_products
    from bondfire.api.design import check
    from bondfire.api.dossier import benchmark, dossier, reproduce
    from bondfire.api.files import schema, starter
    from bondfire.api.fit import fit
    from bondfire.api.machine import cache_clear, cache_info, doctor
    from bondfire.api.measurements import compare
    from bondfire.api.optimise import optimise
    from bondfire.api.project import project
    from bondfire.api.rebar import (
        rebar_anchorage,
        rebar_benchmark,
        rebar_cover,
        rebar_dossier,
        rebar_lap,
        rebar_length,
    )
    from bondfire.api.single import profile, resistance
    from bondfire.api.studies import converge, depth, failure, table
    from bondfire.api.tables import outline
    from bondfire.api.uncertainty import uncertainty
    from bondfire.api.verification import benchmark_steel, verify
    from bondfire.errors import Cancelled, InputError, SolverError
    from bondfire.inputs.products.loading import load_product
    from bondfire.inputs.rebar_case import load_case
else:  # each name loads on first use, which keeps start-up short
    _HOMES = {
        "api.comparison": ("compare_products",),
        "api.design": ("check",),
        "api.dossier": ("benchmark", "dossier", "reproduce"),
        "api.files": ("schema", "starter"),
        "api.fit": ("fit",),
        "api.tables": ("outline",),
        "api.machine": ("cache_clear", "cache_info", "doctor"),
        "api.measurements": ("compare",),
        "api.optimise": ("optimise",),
        "api.project": ("project",),
        "api.rebar": (
            "rebar_anchorage",
            "rebar_benchmark",
            "rebar_cover",
            "rebar_dossier",
            "rebar_lap",
            "rebar_length",
        ),
        "api.single": ("profile", "resistance"),
        "api.studies": ("converge", "depth", "failure", "table"),
        "api.uncertainty": ("uncertainty",),
        "api.verification": ("benchmark_steel", "verify"),
        "errors": ("Cancelled", "InputError", "SolverError"),
        "inputs.products.loading": ("load_product",),
        "inputs.rebar_case": ("load_case",),
    }

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"bondfire.{module}"), name)
        raise AttributeError(f"module 'bondfire' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
