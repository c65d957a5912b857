"""``benchmark``, ``dossier`` and ``reproduce``."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from bondfire.api.signature import takes
from bondfire.assessment import dossier_manifest as manifests
from bondfire.assessment.against import AgainstLike, load_against
from bondfire.assessment.annex_a import Benchmark, judge_table_a1, sample_of
from bondfire.assessment.coverage import plan_product
from bondfire.assessment.dossier import Dossier, Exclusions, gather
from bondfire.assessment.measurements.in_dossier import LOG_KEY, log_arguments
from bondfire.assessment.reproduction import Reproduction, reproduction_of
from bondfire.errors import InputError, public_errors, refusal
from bondfire.files import StrPath
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions
from bondfire.inputs.parts.sensors import SensorsLike
from bondfire.inputs.products.loading import ProductLike, load_product
from bondfire.inputs.run import run_for
from bondfire.inputs.tables.sources import ColumnChoice, TableLike, optional_source
from bondfire.inputs.values import Numbers, shown
from bondfire.language import LANGUAGES, speaking
from bondfire.reports.bundle import FILES_WITH_ANNEX, check_folder, embed, write_dossier
from resistance.tr082.bond import DEFAULT_SEGMENT_MM
from thermal.run import Cancel, Progress


@public_errors()
def benchmark(
    *,
    product: ProductLike,
    profiles: TableLike | None = None,
    profiles_column: ColumnChoice | None = None,
    diameter_mm: Numbers | None = None,
    hef_mm: Numbers | None = None,
    segment_mm: float = DEFAULT_SEGMENT_MM,
    margin_k: float | str | None = None,
    margin: float | str | None = None,
    temperature_range: str | None = None,
    drilling: str | None = None,
    hole_condition: str | None = None,
    working_life: float | None = None,
    accuracy: str | None = None,
    model: str | None = None,
    conductivity: str | None = None,
    density_kg_m3: float | None = None,
    solver: str | None = None,
    cache: bool = True,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
) -> Benchmark:
    """Solve the geometries of Table A.1, or read ``profiles``, and judge every row by Annex A.2.

    The accuracy is fine unless the model is 3d. ``diameter_mm`` and ``hef_mm`` pick a sample of the rows.
    ``conductivity`` and ``density_kg_m3`` try the readings that Annex A.1 leaves open.
    ``margin_k``, or ``margin``, is added to the model's temperatures in its resistances: kelvin, or auto.
    """
    installed = {"drilling": drilling, "hole_condition": hole_condition, "working_life": working_life}
    mortar = load_product(product, temperature_range=temperature_range)
    mortar = mortar.choose(**BondOptions.parse(installed).choices)
    chosen = sample_of(diameter_mm, hef_mm)
    bond = BondOptions.take({"segment_mm": segment_mm, "margin_k": margin_k, "margin": margin})
    heat = HeatOptions.parse(
        {"accuracy": accuracy, "model": model, "conductivity": conductivity, "density_kg_m3": density_kg_m3}
        | {"solver": solver}
    )
    run = run_for(cache=cache, progress=progress, cancel=cancel)
    source = optional_source(profiles, "profiles", profiles_column)
    return judge_table_a1(mortar, chosen, bond.segment_mm, heat, run, source, margin=bond.margin_k)


@public_errors()
@takes(HeatOptions, BondOptions, SteelOptions)
def dossier(
    *,
    product: ProductLike,
    out: StrPath,
    diameter_mm: Numbers | None = None,
    grade: str | Sequence[str] | None = None,
    hef_mm: Numbers | None = None,
    minutes: Numbers | None = None,
    tests: TableLike | None = None,
    tests_column: ColumnChoice | None = None,
    exclude: Exclusions = (),
    include: Exclusions = (),
    against: AgainstLike = None,
    log: TableLike | None = None,
    sensor: SensorsLike | None = None,
    log_diameter_mm: float | str | None = None,
    log_hef_mm: float | str | None = None,
    log_thickness_mm: float | str | None = None,
    log_steel: str | None = None,
    log_fire_column: ColumnChoice | None = None,
    language: str = "en",
    issuer: StrPath | None = None,
    workers: float | None = None,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> Dossier:
    """Write report.html, report.pdf, tables.xlsx, annex.docx and manifest.json into ``out``, all or none.

    It covers every variant, both steels, and the product's own sizes, depths and grades, unless an argument
    chooses among them. ``tests`` is a sheet of pull-out tests to show, less those that ``exclude`` names.
    ``language`` is en, de or fr, and ``issuer`` a file with the company, logo, report number and foreword.
    ``against`` names products or published tables to compare with.
    ``log`` adds a furnace test, as ``compare`` judges it with ``sensor`` and the other ``log_`` arguments.
    A benchmark that misses is reported, and is no error.
    """
    from bondfire.inputs.issuer import load_issuer
    from bondfire.reports.sections.annex import annex_report
    from bondfire.reports.sections.dossier import report
    from bondfire.reports.sheets.dossier import dossier_sheets

    check_folder(out, FILES_WITH_ANNEX)
    if not isinstance(language, str) or (code := language.strip().lower()) not in LANGUAGES:
        raise refusal("language", shown(language), f"one of {', '.join(LANGUAGES)}")
    issued_by = load_issuer(issuer)
    run = run_for(cache=cache, workers=workers, progress=progress, cancel=cancel)
    plan = plan_product(
        load_product(product), diameter_mm=diameter_mm, hef_mm=hef_mm, minutes=minutes, grade=grade, **options
    )
    sheet = optional_source(tests, "tests", tests_column)
    others = load_against(against, plan)
    tables = manifests.input_files(plan, sheet) | others.files
    logged = optional_source(log, "log", None)
    tested = {"diameter_mm": log_diameter_mm, "hef_mm": log_hef_mm, "thickness_mm": log_thickness_mm}
    of_log = log_arguments(logged, sensor, log_fire_column, log_steel, **tested)
    test = of_log.read(logged, plan) if of_log and logged else None
    tables |= {LOG_KEY: logged} if logged else {}
    written = tuple(Path(out, name) for name in FILES_WITH_ANNEX)
    for path in (table.path for table in tables.values()):
        if os.path.realpath(path) in map(os.path.realpath, written):
            raise InputError(f"{path}: is an input, and the dossier would replace it: choose another folder")
    contents = replace(gather(plan, sheet, exclude, run, include, against=others), issuer=issued_by)
    if test:
        contents = replace(contents, log=of_log, furnace_test=test.agreement(run.part(1, 1)))
    with speaking(code):
        write_dossier(
            out,
            report=report(contents),
            annex=annex_report(contents),
            issuer=issued_by,
            sheets=dossier_sheets(contents),
            command="dossier",
            arguments=manifests.arguments_of(contents, tables),
            files={name: embed(table.path, table.content) for name, table in tables.items()},
            settings=manifests.settings_of(contents),
            values=manifests.values_of(contents),
        )
    return contents.result(written)


@public_errors()
def reproduce(
    manifest: StrPath, *, progress: Progress | None = None, cancel: Cancel | None = None
) -> Reproduction:
    """Recompute, without the cache, every value of a manifest or of the dossier in a folder."""
    return reproduction_of(manifest, run_for(cache=False, progress=progress, cancel=cancel))
