"""Post-installed rebar in fire: one function for each ``bondfire rebar`` command."""

from pathlib import Path
from typing import Any

from bondfire.api.signature import takes
from bondfire.assessment.rebar_benchmark import RebarBenchmark, compare_with_cstb
from bondfire.assessment.rebar_dossier import RebarDossier, RebarScope, dossier_values, gather
from bondfire.errors import public_errors
from bondfire.files import StrPath
from bondfire.inputs.products.loading import ProductLike, load_kind
from bondfire.inputs.products.rebar import RebarProduct
from bondfire.inputs.rebar import (
    BarDetail,
    BarLists,
    JointSize,
    RebarOptions,
    SlabSize,
    parse_design,
    sizes,
    times,
)
from bondfire.inputs.rebar_case import RebarCaseLike, load_rebar_case
from bondfire.inputs.run import run_for
from bondfire.inputs.values import Numbers, parse_number
from bondfire.rebar.anchorage import RebarAnchorage, anchorage_table
from bondfire.rebar.case.cover import RebarCover, least_cover
from bondfire.rebar.case.joint import prepare_joint
from bondfire.rebar.lap import RebarLap, lap_table
from bondfire.rebar.length import RebarLength, design_length
from bondfire.rebar.rules import Rules
from thermal.run import Cancel, Progress


@public_errors()
@takes(SlabSize, RebarOptions)
def rebar_lap(
    *,
    product: ProductLike,
    cover_mm: Numbers,
    minutes: Numbers | None = None,
    diameter_mm: float | str | None = None,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> RebarLap:
    """The design bond strength in fire of a lap between slabs, by cover and time.

    Without a diameter, the product's weakest counts.
    """
    size, rules = SlabSize.take(options), Rules.of(product, **options)
    bar_mm = None if diameter_mm is None else parse_number(diameter_mm, "diameter_mm")
    run = run_for(cache=cache, progress=progress, cancel=cancel)
    return lap_table(rules, size, sizes(cover_mm, "cover_mm"), bar_mm, times(minutes), run)


@public_errors()
@takes(JointSize, RebarOptions)
def rebar_anchorage(
    *,
    product: ProductLike,
    cover_mm: Numbers,
    diameter_mm: Numbers,
    length_mm: Numbers | None = None,
    minutes: Numbers | None = None,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> RebarAnchorage:
    """The design resistance in fire of a beam's corner bar that is anchored in a wall.

    Without lengths, they run from the minimum until the steel governs at every time.
    """
    size, rules = JointSize.take(options), Rules.of(product, **options)
    run = run_for(cache=cache, progress=progress, cancel=cancel)
    return anchorage_table(rules, size, BarLists.parse(cover_mm, diameter_mm, length_mm), times(minutes), run)


@public_errors()
@takes(BarDetail, SlabSize, JointSize, RebarOptions)
def rebar_length(
    *,
    product: ProductLike,
    joint: str,
    diameter_mm: float | str,
    cover_mm: float | str,
    load_kn: float | str,
    minutes: Numbers | None = None,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> RebarLength:
    """The length of a ``"lap"`` or an ``"anchorage"`` for the design force in one bar.

    Compression is negative. ``fire_load_kn`` defaults to ``load_kn``.
    """
    options |= {"joint": joint, "diameter_mm": diameter_mm, "cover_mm": cover_mm, "load_kn": load_kn}
    chosen, slab, wall, detail = parse_design(**options)
    rules = Rules(load_kind(RebarProduct, product), chosen)
    run = run_for(cache=cache, progress=progress, cancel=cancel)
    return design_length(rules, detail, slab, wall, times(minutes), run)


@public_errors()
def rebar_cover(
    case: RebarCaseLike,
    *,
    product: ProductLike | None = None,
    minutes: Numbers | None = None,
    accuracy: str | None = None,
    conductivity: str | None = None,
    protection: Any = None,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
) -> RebarCover:
    """The least cover, in whole mm, at which a lap or an anchorage passes the full check at each time.

    The case's own cover plays no part. One solution serves the whole search.
    """
    options = {"accuracy": accuracy, "conductivity": conductivity, "protection": protection}
    design = prepare_joint(load_rebar_case(case), product, minutes, options)
    run = run_for(cache=cache, progress=progress, cancel=cancel)
    return least_cover(design, design.heat(run), run.check)


@public_errors()
def rebar_benchmark(
    *,
    accuracy: str | None = None,
    conductivity: str | None = None,
    cache: bool = True,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
) -> RebarBenchmark:
    """Compute the tables of the CSTB report as published, and compare them cell by cell."""
    options = RebarOptions.parse({"accuracy": accuracy, "conductivity": conductivity})
    return compare_with_cstb(options, run_for(cache=cache, progress=progress, cancel=cancel))


@public_errors()
@takes(SlabSize, JointSize, RebarOptions)
def rebar_dossier(
    *,
    product: ProductLike,
    out: StrPath,
    diameter_mm: Numbers | None = None,
    cover_mm: Numbers | None = None,
    lap_cover_mm: Numbers | None = None,
    length_mm: Numbers | None = None,
    minutes: Numbers | None = None,
    issuer: StrPath | None = None,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> RebarDossier:
    """Write report.html, report.pdf, tables.xlsx and manifest.json into the folder ``out``, all or none.

    By default it holds every diameter of the product from R30 to R240. ``cover_mm`` is the beam's and
    ``thickness_mm`` the slab's. ``issuer`` is a file with the company, logo, report number and foreword.
    """
    from bondfire.inputs.issuer import load_issuer
    from bondfire.reports.bundle import FILES, check_folder, write_dossier
    from bondfire.reports.sections.rebar import report
    from bondfire.reports.sheets.rebar import rebar_sheets

    check_folder(out)
    issued_by = load_issuer(issuer)
    scope = RebarScope.parse(product, cover_mm, diameter_mm, length_mm, lap_cover_mm, minutes, **options)
    run = run_for(cache=cache, progress=progress, cancel=cancel)
    result = gather(scope, run, tuple(Path(out, name) for name in FILES))
    document, sheets = report(result, issued_by), rebar_sheets(result)
    run.report(1.0)  # the last moment to cancel: from here on the folder changes
    write_dossier(
        out,
        report=document,
        sheets=sheets,
        command="rebar dossier",
        arguments=scope.stored().to_dict(),
        files={},
        settings={"slab": result.laps[0].lap.heat_model, "beam_wall": result.anchorage.heat_model},
        values=dossier_values(result),
        issuer=issued_by,
    )
    return result
