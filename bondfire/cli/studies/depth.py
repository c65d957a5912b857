"""``bondfire depth``."""

from collections.abc import Callable
from typing import Any

from bondfire.api.studies import depth
from bondfire.cli import options as o
from bondfire.cli.output import print_json, print_table, progress_bar, say, say_notes
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions
from bondfire.rounding import down_or_dash, up
from bondfire.studies.depth.search import Depth, LeastDepth

_NO_DEPTH = {"fails": "none", "not verified": "? not verified"}


@o.with_options(o.ROD, BondOptions, SteelOptions, HeatOptions, o.WORKERS, without=("hef_mm", "mesh"))
def command(case: o.CaseFile = None, load_kn: o.Load = None, as_json: o.Json = False, **options: Any) -> None:
    """The least embedment depth that carries --load, or at which a case passes its check.

    A deeper rod is not always stronger, so the greater depths are tried too, and must also pass.
    """
    with progress_bar("Searching") as progress:
        result = depth(case, load_kn=load_kn, progress=progress, **options)
    print_json(result) if as_json else _print(result)


def _print(result: Depth) -> None:
    load = "" if result.load_kn is None else f", load {result.load_kn:g} kN"
    say(f"{result.product}: d = {result.diameter_mm:g} mm{load}, fire {result.fire}")
    say("Depths from {:g} to {:g} mm were searched.\n".format(*result.searched_mm))
    columns: dict[str, Callable[[LeastDepth], str]] = {
        "time\nmin": lambda one: "whole fire" if one is result.whole_fire else f"{one.minutes:g}",
        "least h_ef\nmm": lambda one: _NO_DEPTH[one.status] if one.hef_mm is None else f"{one.hef_mm:g}",
        "h\nmm": lambda one: f"{one.thickness_mm:g}",
    }
    if result.load_kn is None:
        columns["utilisation"] = lambda one: "–" if one.utilisation is None else up(one.utilisation)
    else:
        columns["N⁰_Rk,p,fi\nkN"] = lambda one: down_or_dash(one.n0_rk_p_fi_kn)
        if "steel_tension" in result.modes:
            columns["N_Rk,s,fi\nkN"] = lambda one: down_or_dash(one.n_rk_s_fi_kn)
    columns["what limits it"] = lambda one: one.reason
    rows = ([cell(one) for cell in columns.values()] for one in (*result.results, result.whole_fire) if one)
    print_table(list(columns), rows, left=[len(columns) - 1])
    say_notes([f"Resistances are rounded down. Engine: {result.engine}.", *result.notes])
