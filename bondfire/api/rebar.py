"""Post-installed rebar in fire: one function for each ``bondfire rebar`` command."""

from bondfire.api.rebar_anchorage import rebar_anchorage
from bondfire.api.rebar_benchmark import rebar_benchmark
from bondfire.api.rebar_dossier import rebar_dossier
from bondfire.api.rebar_lap import rebar_lap
from bondfire.api.rebar_length import rebar_length

__all__ = ["rebar_anchorage", "rebar_benchmark", "rebar_dossier", "rebar_lap", "rebar_length"]
