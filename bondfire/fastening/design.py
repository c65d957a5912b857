"""A case and its product, checked against each other before anything is solved."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, cast

from bondfire.confinement import may_read
from bondfire.errors import InputError, within
from bondfire.fastening.bond import Bond, bond_for
from bondfire.fastening.details import is_relieved, slots_of
from bondfire.fastening.of_product import case_of
from bondfire.fastening.prepare import prepare
from bondfire.heat.model import Model, member_thickness
from bondfire.heat.protection import NO_CREDIT
from bondfire.heat.temperatures import Temperatures, solve
from bondfire.inputs.case import Case
from bondfire.inputs.fires import fire_for
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.inputs.parts.loads import Load
from bondfire.inputs.products.loading import ProductLike, load_any_product, load_product
from bondfire.inputs.products.mortar import Product
from bondfire.inputs.products.screw import ScrewProduct
from bondfire.inputs.values import F_CK_MPA, Numbers, parse_list, shown
from bondfire.notes import Note
from resistance.en1992_4.loads import Actions, Forces, distribute
from resistance.grades import Grade, stress_area_mm2
from resistance.tr075 import hef_fire_mm
from resistance.tr082 import scope
from resistance.tr082.elements import UNKNOWN_SECTION
from thermal.fires import Fire, Iso834
from thermal.run import Run
from thermal.solver import rising_minutes

SEISMIC = ("C1", "C2")
_ALWAYS_USED = ("fire", "fire_column", "steel", "thickness_mm")


@dataclass(frozen=True, kw_only=True)
class LoadCase:
    """A load, the times at which it acts, and what it does to each fastener."""

    name: str
    load: Load
    minutes: tuple[float, ...]
    forces: Forces
    sustained: Forces | None = None  # where the load gives sustained forces
    part_of: str | None = None  # the load whose sustained part this is


@dataclass(frozen=True, kw_only=True)
class Design:
    """A fastening with its loads. ``model`` and ``bond`` are None where no temperatures are needed."""

    case: Case
    product: Product | ScrewProduct
    concrete: str
    grade: Grade | None
    area_mm2: float | None
    thickness_mm: float
    thickness_source: str
    standard_fire: bool
    loads: tuple[LoadCase, ...]
    model: Model | None
    bond: Bond | None
    notes: tuple[Note, ...] = ()

    @property
    def minutes(self) -> tuple[float, ...]:
        return tuple(sorted({time for load in self.loads for time in load.minutes}))

    @property
    def margin_k(self) -> float:
        return self.bond.margin_k if self.bond else 0.0

    def temperatures(
        self, run: Run, *, also_minutes: Iterable[float] = (), keep_field: bool = False
    ) -> Temperatures | None:
        if not self.model:
            return None
        # A short rod is solved for with any method, so that the result can say what the others would give.
        steel = self.case.fastener.steel_method == "temperature" or bool(self.grade and self.model.for_steel)
        return solve(
            self.model, sorted({*self.minutes, *also_minutes} - {0}), run, steel=steel, keep_field=keep_field
        )


def product_of(case: Case, product: ProductLike | None) -> Product | ScrewProduct:
    """The product given, or else the case's."""
    if product is None and case.product is None:
        raise InputError(f'{case.place}: product is missing: add it at the top, as in product = "example"')
    if product is None:
        with within(case.place, "product: "):
            product = load_any_product(cast(str, case.product), case.folder)
    loaded = load_any_product(product)
    if isinstance(loaded, ScrewProduct):
        return loaded
    with within(case.place):
        return load_product(loaded).choose(**case.fastener.choices)


def prepare_design(
    case: Case, given: ProductLike | None, minutes: Numbers | None, heat: HeatOptions, bond: BondOptions
) -> Design:
    """Enforce the limits of the standards and of the product, and share out the loads."""
    product = product_of(case, given)
    case = case_of(product, case.with_table())
    fastener = case.fastener
    d_mm, hef_mm = fastener.diameter_mm, fastener.hef_mm
    _check_options(case, heat)
    with within(case.place, "fastener."):
        if isinstance(product, Product):
            scope.check_size(d_mm, hef_mm)
        product.check_size(d_mm, hef_mm)
        grade = product.grade(fastener.grade) if fastener.grade else None
        area_mm2 = _stress_area_mm2(case, product, grade)
    with within(case.place, "member."):
        concrete = _concrete(case, scope.CLAUSE if isinstance(product, Product) else "the range of ETAs")
        thickness_mm, source = member_thickness(given_thickness_mm(case, heat), product, d_mm, hef_mm)
        if not thickness_mm > hef_mm:
            raise InputError(f"thickness_mm = {thickness_mm:g} must exceed h_ef, {hef_mm:g} mm")
    with within(case.place):
        _check_distances(case, product)
        _check_kind(case, product)
        fire = heat.fire or fire_for(
            case.thermal.fire or "iso834", case.folder, case.fire_keys(heat)["fire_column"]
        )
        stated = HeatOptions(fire=fire, convection_w_m2k=case.thermal.convection_w_m2k)
        fire = heat.over(stated).applied_fire
        loads = tuple(_load_cases(case, minutes, area_mm2 or math.pi * d_mm**2 / 4, fire))
        model, factors = None, None
        if not any(load.minutes for load in loads):
            raise InputError(
                "minutes must hold a time above 0, since every load is for fire", field="minutes"
            )
        if (heated := [t for load in loads for t in load.minutes if t > 0]) and isinstance(product, Product):
            fastening = prepare(case, product, None, None, heat)
            fastening.times(heated)
            model = fastening.model
        else:
            _refuse_unused(product, heat, bond)
    if model:  # without α_sus, so that ψ_sus,fire = 1: each load applies its own
        factors = bond_for(fastening.product, d_mm, hef_mm, case.with_margin(bond))
    design = Design(
        case=case,
        product=product,
        concrete=concrete,
        grade=grade,
        area_mm2=area_mm2,
        thickness_mm=thickness_mm,
        thickness_source=source,
        standard_fire=fire == Iso834(),
        loads=loads,
        model=model,
        bond=factors,
        notes=(NO_CREDIT,)
        if heated and not model and (case.protection or not case.member.exposed_front)
        else (),
    )
    mesh = heat.mesh or (case.folder / case.member.mesh if case.member.mesh else None)
    return _with_mesh(design, mesh, given_thickness_mm(case, heat)) if mesh else design


def _with_mesh(design: Design, path: Path, given_mm: float | None) -> Design:
    """The design with the member that its mesh shows, held to the same limits as a declared one."""
    from bondfire.fastening.meshed import as_meshed
    from meshes.user.outline import outline_of
    from meshes.user.reader import UserMesh, read_mesh

    fastener, product = design.case.fastener, design.product
    may_read(path)
    known = design.model.choice.geometry if design.model else None
    mesh = known if isinstance(known, UserMesh) else read_mesh(path, fastener.hef_mm)
    with within(path):
        case, notes = as_meshed(design.case, outline_of(mesh, fastener.positions_mm), given_mm)
        _check_distances(case, product)
        thickness_mm, source = member_thickness(
            case.member.thickness_mm, product, fastener.diameter_mm, fastener.hef_mm
        )
    return replace(
        design, case=case, thickness_mm=thickness_mm, thickness_source=source, notes=(*design.notes, *notes)
    )


def given_thickness_mm(case: Case, heat: HeatOptions) -> float | None:
    """The member's thickness, where an option or the case states it."""
    return case.member.thickness_mm if heat.thickness_mm is None else heat.thickness_mm


def _check_options(case: Case, heat: HeatOptions) -> None:
    """Refuse what would make the heat model describe another fastening than the check does."""
    if heat.edge_mm is not None:
        text = "edge_mm is not for a design check: give member.edges_mm and exposed_edges in the case"
        raise InputError(text, field="edge_mm")
    if heat.steel not in (None, case.fastener.metal):
        text = "steel is not for a design check: it follows from fastener.grade in the case"
        raise InputError(text, field="steel")


def _refuse_unused(product: Product | ScrewProduct, heat: HeatOptions, bond: BondOptions) -> None:
    """An option that would be ignored is refused, so that nobody believes it was applied."""
    unused = [name for name in heat.given if name not in _ALWAYS_USED]
    unused += ["margin_k"] * (bond.margin_k is not None) + ["segment_mm"] * (bond != BondOptions())
    if unused:
        why = "it asks for no time in fire" if isinstance(product, Product) else "it is for screws"
        raise InputError(f"leave out {unused[0]}: this case needs no temperatures, as {why}", field=unused[0])


def _concrete(case: Case, clause: str) -> str:
    concrete = case.member.concrete
    if concrete is None:
        raise InputError('concrete is missing: add it, as in concrete = "C25/30"')
    if not 20 <= F_CK_MPA[concrete] <= 50:
        raise InputError(f'concrete = "{concrete}" must be from C20/25 to C50/60 ({clause})')
    return concrete


def _stress_area_mm2(case: Case, product: Product | ScrewProduct, grade: Grade | None) -> float | None:
    if isinstance(product, ScrewProduct):
        return product.screw.stress_area_mm2
    if grade is None or case.fastener.element in UNKNOWN_SECTION:
        return None
    return stress_area_mm2(grade, case.fastener.diameter_mm)


def _check_distances(case: Case, product: Product | ScrewProduct) -> None:
    layout = case.layout
    for key, what, found_mm in (
        ("c_min_mm", "member.edges_mm: an edge distance", layout.c_mm),
        ("s_min_mm", "fastener.positions_mm: a spacing", layout.least_spacing_mm),
    ):
        least_mm = product.given("installation", key, case.fastener.diameter_mm)
        if least_mm and found_mm < least_mm - 1e-9:
            origin = f"{product.place}: installation.{key}"
            raise InputError(f"{what} of {found_mm:g} mm must be at least {least_mm:g} mm ({origin})")


def _check_kind(case: Case, product: Product | ScrewProduct) -> None:
    fastener = case.fastener
    if isinstance(product, Product):
        if case.member.cracked:
            product.tau_rk_cr_mpa(fastener.diameter_mm)  # refuses a product for uncracked concrete
        if category := next((load.situation for load in case.load if load.situation in SEISMIC), None):
            raise InputError(f'load.situation = "{category}" must be ambient or fire: seismic is for screws')
        return
    if fastener.steel_method not in (None, "eta", "stress"):
        method = fastener.steel_method
        raise InputError(
            f'fastener.steel_method = "{method}" must be eta or stress for a screw (TR 075, 3.5.1)'
        )
    if product.screw.thread_mm and (least_mm := hef_fire_mm(**product.screw.thread_mm)) > fastener.hef_mm:
        raise InputError(
            f"fastener.hef_mm = {fastener.hef_mm:g} must be at least {least_mm:g} mm, "
            "the depth of this screw without its mortar (TR 075, 3.5.2)"
        )


def _load_cases(case: Case, minutes: Numbers | None, area_mm2: float, fire: Fire) -> Iterator[LoadCase]:
    if not case.load:
        raise InputError("load is missing: add a [load] table, such as n_kn = 5.0, or a file as loads")
    stated = minutes is not None or "minutes" in case.model_fields_set
    # Other times replace the case's fire. They never drop its ambient check.
    kept = [time for time in case.minutes if time == 0]
    times = rising_minutes(
        case.minutes if minutes is None else [*kept, *parse_list(minutes, "minutes")], fire
    )
    if stated and times[-1] > 0 and all(load.situation not in (None, "fire") for load in case.load):
        raise InputError(f'minutes has {times[-1]:g}, so a load with situation = "fire" must be given')
    size_mm = case.plate.size_mm
    plate = (-size_mm[0] / 2, -size_mm[1] / 2, size_mm[0] / 2, size_mm[1] / 2) if size_mm else None
    layout, free, slots = case.layout, case.plate.stands_free, slots_of(case)
    names = {load.name for load in case.load}

    def shared(actions: dict[str, float], place: str) -> Forces:
        with within(place):
            return distribute(
                layout, Actions(**actions), area_mm2=area_mm2, plate=plate, stand_off=free, slots=slots
            )

    for number, load in enumerate(case.load, 1):
        acts = {None: times, "fire": tuple(time for time in times if time > 0)}.get(load.situation, (0.0,))
        name = load.name or f"load {number}"
        place = f"load {number}" + (f", {shown(load.name)}" if load.name else "")
        forces, sustained = shared(load.actions, place if case.load[1:] else ""), None
        if part := load.sustained:
            sustained = shared(part, f"the sustained part of {place}")
            if is_relieved(forces, sustained):
                title = f"{name}, sustained part"
                while title in names:
                    title += "′"
                keys: dict[str, Any] = {"situation": load.situation, "alpha_eq": load.alpha_eq, **part}
                alone = Load.model_construct(alpha_sus=1.0, **keys)
                yield LoadCase(name=title, load=alone, minutes=acts, forces=sustained, part_of=name)
        yield LoadCase(name=name, load=load, minutes=acts, forces=forces, sustained=sustained)
