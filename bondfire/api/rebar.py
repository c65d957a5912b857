"""Post-installed rebar in fire: one function for each ``bondfire rebar`` command."""

from bondfire.api.rebar_benchmark import rebar_benchmark
from bondfire.api.rebar_dossier import rebar_dossier
from bondfire.api.rebar_length import rebar_length
from bondfire.api.rebar_tables import rebar_anchorage, rebar_lap

__all__ = ["rebar_anchorage", "rebar_benchmark", "rebar_dossier", "rebar_lap", "rebar_length"]
