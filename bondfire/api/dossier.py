"""``dossier``: a product's fire tables, with all that an assessment body needs to check them."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Unpack

from pydantic import StrictBool, StrictFloat

from bondfire.assessment.dossier import Contents, Exclusions, gather
from bondfire.errors import InputError, public_errors
from bondfire.files import StrPath
from bondfire.heat.model import Minutes, ModelOptions
from bondfire.inputs.documents import Strict, validate
from bondfire.inputs.fires import NAMED_FIRES, fire_for
from bondfire.inputs.products.loading import ProductLike, load_product
from bondfire.inputs.values import parse_count, shown
from bondfire.reports.bundle import FILES, check_folder, embed, write_dossier
from bondfire.results import Result, Value
from bondfire.studies.rows import Omitted, Row
from bondfire.studies.sweep import Numbers
from thermal.stepping.stepper import Progress

_FILE_OPTIONS = ("concrete_table", "steel_table", "mortar_table", "fire")


@dataclass(frozen=True, kw_only=True)
class Dossier(Result):
    """The result of ``dossier``. The errors are the largest estimated for any cell."""

    product: str
    files: tuple[Path, ...]
    rows: tuple[Row, ...]
    skipped: tuple[Omitted, ...]
    benchmark_passes: bool
    benchmark_outcome: str
    error_k: float
    error_kn: float
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


@public_errors()
def dossier(
    *,
    product: ProductLike,
    diameter_mm: Numbers,
    out: StrPath,
    hef_mm: Numbers | None = None,
    minutes: Minutes | None = None,
    tests: StrPath | None = None,
    exclude: Exclusions = (),
    alpha_sus: float | None = None,
    segment_mm: float | None = None,
    temperature_range: str | None = None,
    workers: float | None = None,
    progress: Progress | None = None,
    **options: Unpack[ModelOptions],
) -> Dossier:
    """Write report.html, report.pdf, tables.xlsx and manifest.json into the folder ``out``, all or none.

    Without ``hef_mm``, every 10 mm in scope is taken. ``tests`` is a sheet of pull-out tests to show, less
    those that ``exclude`` names. A benchmark that misses is reported, and is no error.
    """
    check_folder(out)
    processes = None if workers is None else parse_count(workers, "workers")
    mortar = load_product(product, temperature_range=temperature_range)
    paths = _input_files({"tests": tests, **options})
    for path in paths.values():
        if any(os.path.realpath(path) == os.path.realpath(Path(out, name)) for name in FILES):
            raise InputError(f"{path}: is an input, and the dossier would replace it: choose another folder")
    study = {"diameter_mm": diameter_mm, "hef_mm": hef_mm, "minutes": minutes}
    study |= {"alpha_sus": alpha_sus, "segment_mm": segment_mm}
    contents = gather(
        mortar, study, options, tests=tests, exclude=exclude, workers=processes, progress=progress
    )
    _write(contents, paths, out)
    return Dossier(
        product=mortar.name,
        files=tuple(Path(out, name) for name in FILES),
        rows=contents.table.rows,
        skipped=contents.table.skipped,
        benchmark_passes=contents.benchmark.passes,
        benchmark_outcome=contents.benchmark.outcome,
        error_k=contents.largest_error.error_k,
        error_kn=contents.largest_error.error_kn,
        notes=contents.table.notes,
        warnings=contents.warnings,
    )


def _input_files(given: Mapping[str, Any]) -> dict[str, Path]:
    """The files among the arguments.

    The manifest must hold every input, so an object of Python's is refused.
    """
    paths = {}
    for name in ("tests", *_FILE_OPTIONS):
        value = given.get(name)
        if value is None or (name == "fire" and fire_for(value) in NAMED_FIRES.values()):
            continue
        if not isinstance(value, str | os.PathLike):
            raise InputError(f"{name} = {shown(value)} must be a file, so that the manifest can hold it")
        paths[name] = Path(value)
    return paths


def _write(contents: Contents, paths: Mapping[str, Path], out: StrPath) -> None:
    from bondfire.reports.sections.dossier import report
    from bondfire.reports.sheets.dossier import dossier_sheets

    plan, model, heat = contents.plan, contents.models[0], contents.worked.heat_model
    options = {name: value for name, value in model.options.items() if name not in (*_FILE_OPTIONS, "cache")}
    if "fire" not in paths:
        options["fire"] = next(name for name, fire in NAMED_FIRES.items() if fire == model.problem.fire)
    arguments = {
        "product": contents.product.to_dict(),
        "diameter_mm": plan.diameters_mm,
        "hef_mm": plan.depths_mm,
        "minutes": plan.minutes,
        "alpha_sus": plan.alpha_sus,
        "segment_mm": plan.segment_mm,
        "exclude": [str(number) for number in contents.fit.excluded]
        if contents.fit and "tests" in paths
        else [],
        "options": options,
    }
    settings = {
        "accuracy": model.accuracy,
        "mesh_refinement": model.problem.mesh_refinement,
        "step_refinement": model.problem.step_refinement,
        "engine": contents.table.engine,
        "engine_versions": contents.table.versions,
        "assumptions_of": {"diameter_mm": contents.worked.diameter_mm, "hef_mm": contents.worked.hef_mm},
        "assumptions": heat and heat.assumptions,
        "skipped": [
            {"diameter_mm": cell.diameter_mm, "hef_mm": cell.hef_mm, "reason": cell.reason}
            for cell in contents.skipped
        ],
    }
    files = {name: embed(path) for name, path in paths.items()}
    write_dossier(
        out,
        report=report(contents),
        sheets=dossier_sheets(contents),
        command="dossier",
        arguments=arguments,
        files=files,
        settings=settings,
        values=list(_values(contents)),
    )


class _Arguments(Strict):
    product: dict[str, Any]
    diameter_mm: tuple[StrictFloat, ...]
    hef_mm: tuple[StrictFloat, ...] | None
    minutes: tuple[StrictFloat, ...]
    alpha_sus: StrictFloat | None
    segment_mm: StrictFloat
    exclude: tuple[str, ...]
    options: dict[str, StrictBool | StrictFloat | str]


def recompute(arguments: Mapping[str, Any], files: Mapping[str, Path]) -> list[Value]:
    """The values of a manifest's dossier, without the cache, and from no file but the manifest's own."""
    given = validate(_Arguments, arguments, "inputs.arguments")
    for name, value in given.options.items():
        is_file = name in _FILE_OPTIONS and not (name == "fire" and value in NAMED_FIRES)
        if is_file or name not in ModelOptions.__optional_keys__:
            raise InputError(
                f"inputs.arguments: options.{name} = {shown(value)} is not what a dossier records"
            )
    for name in files.keys() - {"tests", *_FILE_OPTIONS}:
        raise InputError(f"inputs.files: {shown(name)} must be tests or one of {', '.join(_FILE_OPTIONS)}")
    options = {
        **given.options,
        **{name: files[name] for name in _FILE_OPTIONS if name in files},
        "cache": False,
    }
    study = given.model_dump(exclude={"product", "exclude", "options"})
    product = load_product(given.product)
    return list(_values(gather(product, study, options, tests=files.get("tests"), exclude=given.exclude)))


def _values(contents: Contents) -> Iterator[Value]:
    def of(part: str, cell: Any, source: Any, **units: str) -> Iterator[Value]:
        place = f"{part} {cell.diameter_mm:.12g} x {cell.hef_mm:.12g} mm, {cell.minutes:.12g} min"
        return (Value(f"{place}: {key}", getattr(source, key), unit) for key, unit in units.items())

    for row, error in zip(contents.table.rows, contents.errors, strict=True):
        yield from of("table", row, row, n0_rk_p_fi_kn="kN", segment_sum_kn="kN", integral_kn="kN")
        yield from of("table", row, row, max_bond_temperature_c="°C")
        yield from of("table", row, error, error_kn="kN")
    for judged in contents.benchmark.rows:
        yield from of(
            "benchmark", judged, judged, n_model_kn="kN", n_table_kn="kN", max_deviation_percent="%"
        )
        yield from of("benchmark", judged, judged, steady_decrease="", temperature_ok="", resistance_ok="")
    for one in contents.sensitivity.results:
        yield Value(f"sensitivity {one.minutes:.12g} min: error_k", one.error_k, "K")
        yield Value(f"sensitivity {one.minutes:.12g} min: error_kn", one.error_kn, "kN")
    if contents.fit:
        yield from (Value(f"fit: {key}", getattr(contents.fit, key)) for key in ("a", "b", "theta_max_c"))
