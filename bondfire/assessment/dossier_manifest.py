"""What a dossier's manifest holds, and the way back from there to its values."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

from pydantic import StrictBool, StrictFloat

from bondfire.assessment.against import FILE_KEY, comparison_values, load_against, take_tables
from bondfire.assessment.annex_a import ACCURACY
from bondfire.assessment.coverage import ProductPlan, plan_product
from bondfire.assessment.dossier import Contents, gather
from bondfire.assessment.measurements.in_dossier import LOG_KEY, LogArguments
from bondfire.errors import InputError, refusal
from bondfire.inputs.documents import Strict, validate
from bondfire.inputs.fires import is_curve, spelling
from bondfire.inputs.option import declared
from bondfire.inputs.options import HeatOptions
from bondfire.inputs.parts.protection import layer_tables
from bondfire.inputs.plan import StudyPlan, plan_study
from bondfire.inputs.products.loading import load_product
from bondfire.inputs.tables.pullout import read_tests
from bondfire.inputs.tables.sources import TableSource, optional_source
from bondfire.inputs.values import shown
from bondfire.notes import Note
from bondfire.results import Value
from thermal.run import Run

_TABLES = [name for name, one in declared(HeatOptions).items() if one.metavar == "FILE" and name != "mesh"]
_FILE_OPTIONS = (*_TABLES, "fire")


class BenchmarkBasis(Strict):
    """How Annex A.2 was judged."""

    accuracy: Literal["default", "fine"]
    strength: Literal["highest"]


class DossierArguments(Strict):
    """All that decides a dossier but its files, as its manifest holds it."""

    product: dict[str, Any]
    diameter_mm: tuple[StrictFloat, ...]
    hef_mm: tuple[StrictFloat, ...] | None
    minutes: tuple[StrictFloat, ...]
    alpha_sus: StrictFloat | None
    segment_mm: StrictFloat
    exclude: tuple[str, ...]
    options: dict[str, StrictBool | StrictFloat | str | list[dict[str, Any]]]
    include: tuple[str, ...] = ()
    tests_column: str | None = None
    sheets: dict[str, str] | None = None  # those that were chosen. The first manifests lack this key
    margin_k: StrictFloat | Literal["auto"] | None = None
    benchmark: BenchmarkBasis | None = None  # without it: the accuracy and the τ_Rk,cr of the tables
    # The first manifests lack these. They hold the bond of one variant in one steel, every 10 mm in scope.
    covers: Literal["product"] | None = None
    grade: tuple[str, ...] = ()
    steel_method: str | None = None
    element: str | None = None
    against: tuple[dict[str, Any], ...] = ()  # the other products. Published tables are among the files
    log: LogArguments | None = None


def input_files(plan: StudyPlan, tests: TableSource | None) -> dict[str, TableSource]:
    """The files among the inputs. The manifest must hold every input, so an object of Python's is refused."""
    heat = next(plan.variants())
    for name in heat.read:
        if name not in heat.files:
            raise refusal(
                name, shown(getattr(heat, name)), "a file or a table, so that the manifest can hold it"
            )
    files = {name: heat.files[name] for name in _FILE_OPTIONS if name in heat.files}
    return files if tests is None else {"tests": tests, **files}


def arguments_of(contents: Contents, tables: Mapping[str, TableSource]) -> dict[str, Any]:
    """The content of ``DossierArguments``."""
    plan, model = contents.plan, contents.models[0]
    fit = contents.fit if "tests" in tables else None
    options = {name: value for name, value in model.options.given.items() if name not in _FILE_OPTIONS}
    if "fire" not in model.options.read:
        options["fire"] = spelling(model.options.fire) or "iso834"
    if model.options.protection:
        options["protection"] = model.options.protection.to_list()
    options["solver"] = model.problem.solver
    if len(contents.series) > 1:
        options.pop("steel", None)
    return {
        "covers": "product",
        "product": contents.product.to_dict(),
        "diameter_mm": plan.diameters_mm,
        "hef_mm": plan.depths_mm,
        "minutes": plan.minutes,
        "grade": [steel.grade.name for steel in plan.steels if steel.grade],
        "steel_method": plan.steels[0].steel_method,
        "element": plan.steels[0].element,
        "alpha_sus": plan.bond.alpha_sus,
        "segment_mm": plan.bond.segment_mm,
        "margin_k": plan.bond.margin_k,
        "benchmark": {"accuracy": ACCURACY, "strength": "highest"},
        "exclude": [str(number) for number in fit.excluded] if fit else [],
        "include": fit.included if fit else [],
        "tests_column": tables["tests"].columns or None if fit else None,
        "sheets": {name: table.sheet for name, table in tables.items() if table.sheet},
        "against": [one.to_dict() for one in contents.against.products] if contents.against else [],
        "options": options,
        **({"log": contents.log.model_dump(mode="json")} if contents.log else {}),
    }


def settings_of(contents: Contents) -> dict[str, Any]:
    """What a reader may want to know, and no recomputation needs."""
    model, heat = contents.models[0], contents.worked.heat_model
    return {
        "accuracy": model.accuracy,
        "mesh_refinement": model.problem.mesh_refinement,
        "step_refinement": model.problem.step_refinement,
        "engine": contents.table.engine,
        "engine_versions": contents.table.versions,
        "assumptions_of": {"diameter_mm": contents.worked.diameter_mm, "hef_mm": contents.worked.hef_mm},
        "assumptions": heat and heat.assumptions,
        "variants": {group.name: group.labels for group in contents.groups},
        "fit": contents.fit and {"reasons": contents.fit.reasons, "notes": contents.fit.sheet_notes},
        "skipped": [
            {"diameter_mm": cell.diameter_mm, "hef_mm": cell.hef_mm, "reason": cell.reason}
            for cell in contents.skipped
        ],
    }


def recompute(arguments: Mapping[str, Any], files: Mapping[str, Path], run: Run) -> list[Value | Note]:
    """The values and the warnings of a manifest's dossier, from no file but the manifest's own."""
    given = validate(DossierArguments, arguments, "inputs.arguments")
    for name, value in given.options.items():
        is_file = name in (*_FILE_OPTIONS, "mesh") and not (name == "fire" and is_curve(value))
        is_file |= name == "protection" and any(layer.table for layer in layer_tables(value))
        if is_file or name not in declared(HeatOptions):
            raise InputError(
                f"inputs.arguments: options.{name} = {shown(value)} is not what a dossier records"
            )
    for name in files.keys() - {"tests", LOG_KEY, *_FILE_OPTIONS}:
        if not name.startswith(FILE_KEY):
            raise InputError(
                f"inputs.files: {shown(name)} must be tests or one of {', '.join(_FILE_OPTIONS)}"
            )
    tables = {
        name: TableSource(
            path=path, sheet=(given.sheets or {}).get(name, ""), names_decide=given.sheets is None
        )
        for name, path in files.items()
    }
    tests = optional_source(tables.pop("tests", None), "tests", given.tests_column)
    exclude = given.exclude
    if tests and given.sheets is None:  # a summary row was then a test, which its user had to exclude
        numbers = {test.test_no for test in read_tests(tests)[0]}
        exclude = tuple(number for number in exclude if number in numbers)
    log = tables.pop(LOG_KEY, None)
    if (log is None) != (given.log is None):
        raise InputError("inputs: a furnace test needs both arguments.log and files.log")
    others: list[Any] = [*given.against, *take_tables(tables)]
    apart = {"against", "exclude", "include", "options", "tests_column", "sheets", "benchmark", "covers"}
    options = {"solver": "plain", **given.options}  # a manifest that names none was made with that one
    sizes: dict[str, Any] = given.model_dump(exclude={*apart, "log"}) | {**options, **tables}
    if given.covers:
        plan: StudyPlan = plan_product(load_product(sizes.pop("product")), **sizes)
    else:
        plan = plan_study(**sizes | {"grade": None})
    basis = given.benchmark
    accuracy = basis.accuracy if basis else plan.heat.accuracy or "default"
    contents = gather(
        plan,
        tests,
        exclude,
        run,
        given.include,
        benchmark_accuracy=accuracy,
        highest_strength=bool(basis),
        against=load_against(others, plan),
    )
    if given.log and log:
        contents = replace(contents, furnace_test=given.log.read(log, plan).agreement(run.part(1, 1)))
    return [*values_of(contents, with_margins=bool(basis)), *contents.warnings]


def _place(part: str, cell: Any) -> str:
    return f"{part} {cell.diameter_mm:.12g} x {cell.hef_mm:.12g} mm, {cell.minutes:.12g} min"


def _values_of_product(contents: Contents) -> Iterator[Value]:
    """The further steel's temperatures and errors, and the bond and steel of every variant and grade."""
    for series in contents.series[1:]:
        for row, error in zip(series.rows, series.errors, strict=True):
            place = _place(f"{series.steel} table", row)
            for key in ("n0_rk_p_fi_kn", "segment_sum_kn", "integral_kn"):
                yield Value(f"{place}: {key}", getattr(row, key), "kN")
            yield Value(f"{place}: max_bond_temperature_c", row.max_bond_temperature_c, "°C")
            yield Value(f"{place}: error_kn", error.error_kn, "kN")
    forces_kn: dict[str, float | None] = {}  # many cells share each
    for cell in contents.cells:
        forces_kn[f"{_place(f'{cell.variant} {cell.steel}', cell)}: n0_rk_p_fi_kn"] = cell.n0_rk_p_fi_kn
        if cell.grade:
            forces_kn[f"{_place(f'grade {cell.grade},', cell)}: n_rk_s_fi_kn"] = cell.n_rk_s_fi_kn
    yield from (Value(name, kn, "kN") for name, kn in forces_kn.items())


def values_of(contents: Contents, *, with_margins: bool = True) -> Iterator[Value]:
    """A manifest that records no basis of its benchmark has no values of the margin."""

    def of(part: str, cell: Any, source: Any, **units: str) -> Iterator[Value]:
        place = _place(part, cell)
        return (Value(f"{place}: {key}", getattr(source, key), unit) for key, unit in units.items())

    for row, error in zip(contents.table.rows, contents.errors, strict=True):
        yield from of("table", row, row, n0_rk_p_fi_kn="kN", segment_sum_kn="kN", integral_kn="kN")
        yield from of("table", row, row, max_bond_temperature_c="°C")
        yield from of("table", row, error, error_kn="kN")
    if isinstance(contents.plan, ProductPlan):
        yield from _values_of_product(contents)
    if contents.physical:
        yield from contents.physical.values()
    for judged in contents.benchmark.rows:
        yield from of(
            "benchmark", judged, judged, n_model_kn="kN", n_table_kn="kN", max_deviation_percent="%"
        )
        yield from of("benchmark", judged, judged, steady_decrease="", temperature_ok="", resistance_ok="")
    if with_margins:
        yield from _margin_values(contents)
    for one in contents.sensitivity.results:
        yield Value(f"sensitivity {one.minutes:.12g} min: error_k", one.error_k, "K")
        yield Value(f"sensitivity {one.minutes:.12g} min: error_kn", one.error_kn, "kN")
    if contents.comparison:
        yield from comparison_values(contents.comparison)
    if contents.furnace_test:
        yield from contents.furnace_test.values()
    if contents.fit:
        yield from (Value(f"fit: {key}", getattr(contents.fit, key)) for key in ("a", "b", "theta_max_c"))


def _margin_values(contents: Contents) -> Iterator[Value]:
    yield Value("margin: margin_k", contents.benchmark.margin_k, "K")
    yield Value("margin: greatest cost in the tables", max(contents.margin_costs_kn), "kN")
    for name, one in vars(contents.scores).items():
        yield Value(f"margin, {name}: safe_margin_k", one.safe_margin_k, "K")
        yield Value(f"margin, {name}: greatest_cost_kn", one.shifted.greatest_cost_kn, "kN")
        yield Value(f"margin, {name}: max_deviation_percent", one.shifted.max_deviation_percent, "%")
        for key in ("without_margin", "with_margin"):
            total = getattr(one.shifted, key)
            yield Value(f"margin, {name}: {key}.resistance_ok", total.resistance_ok)
            yield Value(f"margin, {name}: {key}.unsafe_misses", total.unsafe_misses)
