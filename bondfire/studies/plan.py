"""From a study's lists to its cells: every combination, counted before any is built."""

import itertools
import math
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypedDict

from bondfire.errors import InputError
from bondfire.fastening.steel import check_steel
from bondfire.files import StrPath
from bondfire.heat.model import DEFAULT_MINUTES, Minutes, build_model
from bondfire.inputs.fires import fire_for
from bondfire.inputs.products.loading import Product, load_product
from bondfire.inputs.study import StudyLike, load_study, numbers
from bondfire.inputs.values import parse_number, shown
from resistance.grades import Grade, find_grade
from resistance.tr082 import scope
from resistance.tr082.bond import DEFAULT_SEGMENT_MM, check_segment, psi_sus
from thermal.fires import Fire, check_duration
from thermal.materials import Material
from thermal.solver import rising_minutes

MAX_SOLVES = 100_000
MAX_TIMES = 241
DEPTH_STEP_MM = 10
# The options of the heat model that a study may vary, in the order of its tables.
VARIED = ("fire", "steel", "conductivity", "moisture_percent", "density_kg_m3", "thickness_mm", "edge_mm")
_NEED_A_SIZE = ("thickness_mm", "edge_mm", "exposed_mm", "hole_mm", "mortar_table", "mesh", "model")
Numbers = Minutes  # one, several, or text such as "8,10,12" or "60:200:10"


class StudyOptions(TypedDict, total=False):
    """``ModelOptions``, of which those that a study may vary take lists too."""

    fire: StrPath | Fire | Iterable[StrPath | Fire] | None
    steel: str | Iterable[str] | None
    conductivity: str | Iterable[str] | None
    moisture_percent: Numbers | None
    density_kg_m3: Numbers | None
    thickness_mm: Numbers | None
    edge_mm: Numbers | None
    steel_emissivity: float | None
    density_falls: bool | None
    concrete_table: StrPath | Material | None
    steel_table: StrPath | Material | None
    mortar_table: StrPath | Material | None
    exposed_mm: float | None
    hole_mm: float | None
    mesh: StrPath | None
    accuracy: str | None
    model: str | None
    cache: bool | None


@dataclass(frozen=True, slots=True)
class Cell:
    """One combination. ``options`` are those of the heat model."""

    product: Product
    grade: Grade | None
    options: Mapping[str, Any]
    diameter_mm: float
    hef_mm: float


@dataclass(frozen=True, kw_only=True)
class Plan:
    """A study whose every value has been checked on its own."""

    products: tuple[Product, ...]
    grades: tuple[Grade | None, ...]
    varied: Mapping[str, tuple[Any, ...]]
    fixed: Mapping[str, Any]
    diameters_mm: tuple[float, ...]
    depths_mm: tuple[float, ...] | None
    minutes: tuple[float, ...]
    alpha_sus: float | None
    segment_mm: float
    steel_method: str | None
    element: str | None

    @property
    def most_solves(self) -> int:
        """No fewer than the distinct heat problems. A product counts only by what it gives the heat model."""
        sizes = sum(len(self._depths_mm(diameter_mm)) for diameter_mm in self.diameters_mm)
        members = {repr((product.installation, product.mortar)) for product in self.products}
        metals = 1 if "steel" in self.varied else len({grade and grade.metal for grade in self.grades})
        return sizes * len(members) * metals * math.prod(map(len, self.varied.values()))

    @property
    def several(self) -> tuple[str, ...]:
        """The keys of a row, besides its size and time, that take more than one value."""
        lists = {"product": self.products, "grade": self.grades, **self.varied}
        return tuple(name for name, values in lists.items() if len(values) > 1)

    def cells(self) -> Iterator[Cell]:
        for product, grade, *values in itertools.product(self.products, self.grades, *self.varied.values()):
            options = {**self.fixed, **dict(zip(self.varied, values, strict=True))}
            for diameter_mm in self.diameters_mm:
                for hef_mm in self._depths_mm(diameter_mm):
                    yield Cell(product, grade, options, diameter_mm, hef_mm)

    def _depths_mm(self, diameter_mm: float) -> tuple[float, ...]:
        if self.depths_mm:
            return self.depths_mm
        low_mm, high_mm = scope.depth_range_mm(diameter_mm)
        first, last = math.ceil(low_mm / DEPTH_STEP_MM), math.floor(high_mm / DEPTH_STEP_MM)
        if not 6 <= diameter_mm <= scope.MAX_DIAMETER_MM:
            last = first  # one cell, to be listed as skipped
        return tuple(float(step * DEPTH_STEP_MM) for step in range(first, last + 1))


def plan_study(study: StudyLike | None, arguments: Mapping[str, Any], max_solves: int) -> Plan:
    """Check a study. An argument that is not None replaces the file's key."""
    in_file, folder = load_study(study) if study is not None else ({}, Path())
    typed = {name: value for name, value in arguments.items() if value is not None}
    given = in_file | typed
    for key, flag in (("product", "--product example"), ("diameter_mm", "--diameter 8,10,12")):
        if key not in given:
            place = f"{study}: " if isinstance(study, str | os.PathLike) else ""
            raise InputError(f"{place}{key} is missing: give it in a study file, or as in {flag}")

    def base(name: str) -> Path:
        return Path() if name in typed else folder

    service = given.pop("temperature_range", None)
    names = _items(given, "product", base("product"))
    products = [load_product(name, base("product"), temperature_range=service) for name in names]
    grades = tuple(dict.fromkeys(map(find_grade, _items(given, "grade")))) if "grade" in given else (None,)
    varied: dict[str, tuple[Any, ...]] = {}
    for name in VARIED:
        if name == "fire" and name in given:
            fires = [fire_for(item, base(name)) for item in _items(given, name, base(name))]
            varied[name] = _distinct(fires, name)
        elif name in ("steel", "conductivity") and name in given:
            varied[name] = tuple(dict.fromkeys(str(item).strip().lower() for item in _items(given, name)))
        elif name in given:
            varied[name] = numbers(name, given.pop(name))
    alpha_sus = given.pop("alpha_sus", None)
    plan = Plan(
        products=_distinct(products, "product"),
        grades=grades,
        varied=varied,
        diameters_mm=numbers("diameter_mm", given.pop("diameter_mm")),
        depths_mm=numbers("hef_mm", given.pop("hef_mm")) if "hef_mm" in given else None,
        minutes=rising_minutes(numbers("minutes", given.pop("minutes", DEFAULT_MINUTES))),
        alpha_sus=None if alpha_sus is None else parse_number(alpha_sus, "alpha_sus"),
        segment_mm=parse_number(given.pop("segment_mm", DEFAULT_SEGMENT_MM), "segment_mm"),
        steel_method=given.pop("steel_method", None),
        element=given.pop("element", None),
        fixed=_with_tables_read(given),
    )
    if plan.most_solves > max_solves:
        raise InputError(
            f"the study has up to {plan.most_solves:,} geometries to solve, and the limit is {max_solves:,}. "
            "Shorten its lists, or raise --max-solves"
        )
    _refuse_what_no_size_can_mend(plan)
    return plan


def _items(given: dict[str, Any], name: str, folder: Path = Path()) -> list[Any]:
    """Take out one name, file or object, or several. Text is split at commas, unless it names a file."""
    value = given.pop(name)
    several = isinstance(value, Iterable) and not isinstance(value, str | Mapping | Product)
    items = []
    for item in value if several else [value]:
        is_list = isinstance(item, str) and "," in item and not os.path.isfile(folder / item)  # noqa: PTH113
        items += [part.strip() for part in item.split(",")] if is_list else [item]
    if not items:
        raise InputError(f"{name} must have at least one value")
    return items


def _distinct(items: list[Any], kind: str) -> tuple[Any, ...]:
    """Products or fires without repeats. Rows tell them apart by name, so two may not share one."""
    by_name: dict[str, Any] = {}
    for item in items:
        if by_name.setdefault(item.name, item) != item:
            raise InputError(
                f"{kind}: two are named {shown(item.name)}. Rename one, so that rows tell them apart"
            )
    return tuple(by_name.values())


def _with_tables_read(options: Mapping[str, Any]) -> dict[str, Any]:
    """Property tables are read once, not for each cell."""
    read = dict(options)
    for name, value in options.items():
        if name in ("concrete_table", "steel_table", "mortar_table") and isinstance(value, str | os.PathLike):
            from bondfire.inputs.tables.properties import read_material

            read[name] = read_material(value)
    return read


def _refuse_what_no_size_can_mend(plan: Plan) -> None:
    """A mistyped option is an error. Only a combination that is out of scope is skipped."""
    if len(plan.minutes) > MAX_TIMES:
        raise InputError(f"minutes must have at most {MAX_TIMES} values")
    check_segment(plan.segment_mm, max(plan.diameters_mm))
    if plan.alpha_sus is not None:
        psi_sus(alpha_sus=plan.alpha_sus, psi0_sus=1)
    for grade in plan.grades:
        check_steel(grade, plan.steel_method, plan.element)
    for fire in plan.varied.get("fire", ()):
        check_duration(fire, plan.minutes[-1])
    fixed = {name: value for name, value in plan.fixed.items() if name not in _NEED_A_SIZE}
    choices = [{name: value} for name in ("steel", "conductivity") for value in plan.varied.get(name, ())]
    for option in choices or [{}]:
        build_model(diameter_mm=12, hef_mm=110, **fixed, **option)
