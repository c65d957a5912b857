"""Post-installed rebar in fire: one function for each ``bondfire rebar`` command."""

from bondfire.api.rebar_dossier import rebar_dossier
from bondfire.assessment.rebar_benchmark import rebar_benchmark
from bondfire.rebar.anchorage import rebar_anchorage
from bondfire.rebar.lap import rebar_lap
from bondfire.rebar.length import rebar_length

__all__ = ["rebar_anchorage", "rebar_benchmark", "rebar_dossier", "rebar_lap", "rebar_length"]
