"""``bondfire failure``."""

from typing import Any

from bondfire.api.studies import failure
from bondfire.cli import options as o
from bondfire.cli.output import print_json, print_table, progress_bar, say, say_notes, say_warnings
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions
from bondfire.notes import other_than_warnings
from bondfire.rounding import down, down_or_dash
from bondfire.studies.failure import RATINGS, Failure

_MODES = {"pullout": "pull-out", "steel_tension": "steel failure"}


@o.with_options(BondOptions, SteelOptions, HeatOptions)
def command(
    product: o.Product,
    diameter_mm: o.Diameter = None,
    hef_mm: o.Hef = None,
    load_kn: o.Load = None,
    as_json: o.Json = False,
    **options: Any,
) -> None:
    """How long one fastener carries a tension load in a fire: pull-out and, with --grade, steel."""
    options |= {"diameter_mm": diameter_mm, "hef_mm": hef_mm, "load_kn": load_kn}
    with progress_bar("Solving") as progress:
        result = failure(product=product, progress=progress, **options)
    print_json(result) if as_json else _print(result)


def _print(result: Failure) -> None:
    say(
        f"{result.product}: d = {result.diameter_mm:g} mm, h_ef = {result.hef_mm:g} mm, "
        f"h = {result.thickness_mm:g} mm, fire {result.fire}"
    )
    say(f"\n{_answer(result)}")
    say_warnings(result.warnings)
    say()
    last = -1 if result.minutes is None else result.minutes
    rows = []
    for one in result.curve:
        if one.minutes in (0, *RATINGS, last, last + 1) and one.minutes <= last + 1:
            forces = down(one.n0_rk_p_fi_kn), down_or_dash(one.n_rk_s_fi_kn)
            rows.append([f"{one.minutes:g}", *forces, "no" if one.fails_by else "yes"])
    print_table(["time\nmin", "N⁰_Rk,p,fi\nkN", "N_Rk,s,fi\nkN", "carried"], rows)
    say_notes(
        [
            f"Times and resistances are rounded down. Engine: {result.engine}.",
            *other_than_warnings(result.notes),
        ]
    )


def _answer(result: Failure) -> str:
    load, rating = f"{result.load_kn:g} kN", f" That is {result.rating}." if result.rating else ""
    if result.survives:
        return f"{load} is carried through the whole fire, until the bond has passed its peak."
    if result.fails_by is None:
        return (
            f"{load} is still carried at {result.limit_minutes:g} min, beyond which nothing is known.{rating}"
        )
    if result.minutes is None:
        return f"{load} is not carried even before the fire: {_MODES[result.fails_by]}."
    return f"{load} is carried for {result.minutes:g} min, until {_MODES[result.fails_by]}.{rating}"
