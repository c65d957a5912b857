"""From a study's lists to its cells: every combination, counted before any is built."""

import itertools
import math
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from bondfire.errors import InputError
from bondfire.inputs.fields import Within
from bondfire.inputs.fires import is_record, split_fires
from bondfire.inputs.option import declared
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions, spell_margin
from bondfire.inputs.parts.protection import LayerTable, protection_for
from bondfire.inputs.products.loading import Product, bundled_names, load_product
from bondfire.inputs.study import StudyLike, load_study, numbers
from bondfire.inputs.tables.sources import TableSource, is_data, needs_table
from bondfire.inputs.values import DEFAULT_MINUTES, shown
from resistance.grades import find_grade
from resistance.tr082 import scope
from thermal.solver import rising_minutes

MAX_SOLVES = 100_000
DEPTH_STEP_MM = 10
# The options of the heat model that a study may vary, in the order of its tables.
VARIED = {name: option for name, option in declared(HeatOptions).items() if option.is_list}


@dataclass(frozen=True, slots=True)
class StudyCell:
    """One combination."""

    product: Product
    steel: SteelOptions
    heat: HeatOptions
    diameter_mm: float
    hef_mm: float


@dataclass(frozen=True, kw_only=True)
class StudyPlan:
    """A study whose every value has been checked on its own. ``heat`` holds the options that do not vary."""

    products: tuple[Product, ...]
    steels: tuple[SteelOptions, ...]
    varied: Mapping[str, tuple[Any, ...]]
    heat: HeatOptions
    bond: BondOptions
    diameters_mm: tuple[float, ...]
    depths_mm: tuple[float, ...] | None
    minutes: tuple[float, ...]

    @property
    def most_solves(self) -> int:
        """No fewer than the distinct heat problems. A product counts only by what it gives the heat model."""
        sizes = sum(len(self._depths_mm(diameter_mm)) for diameter_mm in self.diameters_mm)
        members = {repr((product.installation, product.mortar, product.sleeves)) for product in self.products}
        metals = 1 if "steel" in self.varied else len({one.grade and one.grade.metal for one in self.steels})
        return sizes * len(members) * metals * math.prod(map(len, self.varied.values()))

    @property
    def several(self) -> tuple[str, ...]:
        """The keys of a row, besides its size and time, that take more than one value."""
        lists = {"product": self.products, "grade": self.steels, **self.varied}
        return tuple(name for name, values in lists.items() if len(values) > 1)

    def variants(self) -> Iterator[HeatOptions]:
        for values in itertools.product(*self.varied.values()):
            yield replace(self.heat, **dict(zip(self.varied, values, strict=True)))

    def cells(self) -> Iterator[StudyCell]:
        for product, steel, heat in itertools.product(self.products, self.steels, self.variants()):
            for diameter_mm in self.diameters_mm:
                fixed_mm = [size.length_mm for size in product.sleeves if size.diameter_mm == diameter_mm]
                for hef_mm in self.depths_mm or fixed_mm or self._depths_mm(diameter_mm):
                    yield StudyCell(product, steel, heat, diameter_mm, hef_mm)

    def _depths_mm(self, diameter_mm: float) -> tuple[float, ...]:
        if self.depths_mm:
            return self.depths_mm
        low_mm, high_mm = scope.depth_range_mm(diameter_mm)
        first, last = math.ceil(low_mm / DEPTH_STEP_MM), math.floor(high_mm / DEPTH_STEP_MM)
        if not 6 <= diameter_mm <= scope.MAX_DIAMETER_MM:
            last = first  # one cell, to be listed as skipped
        return tuple(float(step * DEPTH_STEP_MM) for step in range(first, last + 1))


def plan_study(
    study: StudyLike | None = None, max_solves: int = MAX_SOLVES, /, **arguments: Any
) -> StudyPlan:
    """Parse a study. An argument that is not None replaces the file's key."""
    in_file, folder = load_study(study) if study is not None else ({}, Path())
    typed = {name: value for name, value in spell_margin(arguments).items() if value is not None}
    given = in_file | typed
    for key, flag in (("product", "--product example"), ("diameter_mm", "--diameter 8,10,12")):
        if key not in given:
            place = f"{study}: " if isinstance(study, str | os.PathLike) else ""
            raise InputError(f"{place}{key} is missing: give it in a study file, or as in {flag}", field=key)

    def base(name: str) -> Path:
        return Path() if name in typed else folder

    bond = BondOptions.take(given)
    products = [
        load_product(name, base("product")).choose(**bond.choices)
        for name in take_items(given, "product", base("product"))
    ]
    grades = take_items(given, "grade") if "grade" in given else [None]
    steel = {name: given.pop(name, None) for name in declared(SteelOptions)}
    varied: dict[str, tuple[Any, ...]] = {}
    files: dict[str, TableSource] = {}
    if "fire" in typed and "fire_column" not in typed:  # the file's columns are those of the file's fire
        given.pop("fire_column", None)
    for name in filter(given.__contains__, VARIED):
        if isinstance(VARIED[name].accepts, Within):
            varied[name] = numbers(name, given.pop(name))
            continue
        columns = {"fire_column": given.get("fire_column")}
        parsed = [
            HeatOptions.parse(
                {name: item} | (columns if name == "fire" and is_record(item) else {}), base(name)
            )
            for item in take_items(given, name, base(name))
        ]
        varied[name] = named_once([getattr(one, name) for one in parsed], name)
        files |= next((one.files for one in parsed if one.files), {})
    if "fire_column" in given and "fire" not in files:
        raise needs_table("fire")
    diameters_mm = numbers("diameter_mm", given.pop("diameter_mm"))
    depths_mm = numbers("hef_mm", given.pop("hef_mm")) if "hef_mm" in given else None
    times = numbers("minutes", given.pop("minutes", DEFAULT_MINUTES))
    for fire in varied.get("fire", (None,)):
        minutes = rising_minutes(times, fire)
    if "protection" in given:
        given["protection"] = protection_for(given["protection"], folder=base("protection"))
    heat = HeatOptions.parse(given)
    plan = StudyPlan(
        products=named_once(products, "product"),
        steels=tuple(dict.fromkeys(_steel(steel | {"grade": grade}, products) for grade in grades)),
        varied=varied,
        heat=replace(heat, files={**heat.files, **files}),
        bond=bond,
        diameters_mm=diameters_mm,
        depths_mm=depths_mm,
        minutes=minutes,
    )
    if plan.most_solves > max_solves:
        raise InputError(
            f"the study has up to {plan.most_solves:,} geometries to solve, and the limit is {max_solves:,}. "
            "Shorten its lists, or raise --max-solves"
        )
    return plan


def study_keywords(study: StudyLike) -> dict[str, Any]:
    """A study's keys as the keywords of any command, with paths from the working folder.

    Each key that may be a list is one. ``plan_study`` makes the same plan of them as of the study.
    """
    given, folder = load_study(study)

    def moved(path: str) -> str:
        return Path(os.path.normpath(folder / path)).as_posix() if folder.parts else path

    def product(name: str) -> str:
        return name if name.strip().lower().removeprefix("bundled:") in bundled_names() else moved(name)

    def layer(one: LayerTable) -> dict[str, Any]:
        keys = one.model_dump(mode="json", exclude_none=True)
        return keys | ({"material": moved(one.table)} if one.table else {})

    lists = {name: take_items(given, name, folder) for name in ("product", "grade", *VARIED) if name in given}
    if "product" in lists:
        lists["product"] = [*map(product, lists["product"])]
    if "fire" in lists:
        lists["fire"] = [moved(fire) if is_record(fire) else fire for fire in lists["fire"]]
    if layers := [*map(layer, given.pop("protection", ()))]:
        pairs = (",".join(f"{key}={value}" for key, value in one.items()) for one in layers)
        # As text, which a command line can take, unless a layer holds what text cannot.
        is_plain = not any(set("+,=") & set(str(value)) for one in layers for value in one.values())
        given["protection"] = "+".join(pairs) if is_plain else layers
    return lists | {key: list(value) if isinstance(value, tuple) else value for key, value in given.items()}


def _steel(given: dict[str, Any], products: Iterable[Product]) -> SteelOptions:
    """A grade must be a standard one, or some product's own. A product without it has its cells skipped."""
    steel, own = SteelOptions.parse(given), [grade for product in products for grade in product.grades]
    return replace(steel, grade=find_grade(steel.grade.name, own)) if steel.grade else steel


def take_items(given: dict[str, Any], name: str, folder: Path = Path()) -> list[Any]:
    """Take out one name, file or object, or several. Text is split at commas, unless it names a file."""
    value = given.pop(name)
    several = (
        isinstance(value, Iterable) and not isinstance(value, str | Mapping | Product) and not is_data(value)
    )
    items = []
    for item in value if several else [value]:
        if item is None:
            raise InputError(f"{name} must not have None among its values", field=name)
        is_list = isinstance(item, str) and "," in item and not os.path.isfile(folder / item)  # noqa: PTH113
        if is_list and name == "fire":
            items += split_fires(item)
        else:
            items += [part.strip() for part in item.split(",")] if is_list else [item]
    if not items:
        raise InputError(f"{name} must have at least one value")
    return items


def named_once(items: list[Any], kind: str) -> tuple[Any, ...]:
    """Values without repeats. Rows tell products and fires apart by name, so two may not share one."""
    by_name: dict[str, Any] = {}
    for item in items:
        if by_name.setdefault(getattr(item, "name", item), item) != item:
            raise InputError(
                f"{kind}: two are named {shown(item.name)}. Rename one, so that rows tell them apart"
            )
    return tuple(by_name.values())
