"""What a product file still lacks for a dossier or a design, and what follows from each gap."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from bondfire.errors import InputError
from bondfire.inputs.documents import validate
from bondfire.inputs.fields import value_at
from bondfire.inputs.products.anchor import Anchor
from bondfire.inputs.products.bond import STRENGTHS
from bondfire.inputs.products.loading import model_of
from bondfire.inputs.products.mortar import Product
from bondfire.inputs.products.provenance import ProductFile
from bondfire.inputs.products.rebar import RebarProduct
from bondfire.inputs.products.screw import ScrewProduct
from bondfire.language import numbers
from bondfire.notes import Note, warnings_of

DOSSIER, DESIGN = "dossier", "design"
_LIMITS = {"hef_min_mm": "h_ef,min", "hef_max_mm": "h_ef,max", "c_min_mm": "c_min", "s_min_mm": "s_min"}
_KEY = re.compile(r".*?(?=: | (?:[=+]|is|has|must|and|or) )")  # also one with a space, as in a range's name
_BY_SIZE = ("installation", "factors", "cone", "splitting")


@dataclass(frozen=True)
class Lack:
    """``key`` is where the value belongs. ``stops`` names what cannot be done in full without it."""

    key: str
    text: str
    stops: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Readiness:
    """With a ``refusal``, the file serves for nothing, and no more is known of it."""

    refusal: InputError | None = None
    lacks: tuple[Lack, ...] = ()
    status_line: str = ""
    warnings: tuple[Note, ...] = ()

    def serves(self, purpose: str) -> bool:
        return not (self.refusal or any(purpose in lack.stops for lack in self.lacks))


def readiness_of(content: Mapping[str, Any], kind: str, place: str) -> Readiness:
    """Of a file's content, which may be unfinished."""
    bond = content.get("bond", {})
    is_blank = (
        kind == "mortar" and isinstance(bond, dict) and not bond.keys() & {*STRENGTHS, "ranges", "conditions"}
    )
    if is_blank:  # a stand-in, so that the rest of the file is checked
        content = {**content, "bond": {**bond, "tau_rk_cr_mpa": 0.1}}
    try:
        product = validate(model_of(kind), content, place)
    except InputError as error:
        key = _KEY.match(str(error).removeprefix(f"{place}: "))
        error.field = error.field or (key[0] if key else "")
        return Readiness(refusal=error)
    return Readiness(
        lacks=tuple(_lacks(product, is_blank=is_blank)),
        status_line=product.status_line,
        warnings=warnings_of(product.notes()) if isinstance(product, Product) else (),
    )


def _lacks(product: ProductFile, *, is_blank: bool) -> Iterator[Lack]:
    if isinstance(product, Product):
        yield from _of_mortar(product, is_blank=is_blank)
    if isinstance(product, ScrewProduct):
        if not product.screw.n_rk_s_kn:
            yield Lack("screw", "No N_Rk,s: a screw's steel is never derived from a grade.", (DESIGN,))
        if not (product.screw.n_rk_p_fi_kn and product.screw.thread_mm):
            yield Lack("screw", "No N_Rk,p,fi, or no lengths of the thread: fire is not verified.")
    if isinstance(product, Anchor):
        yield from _of_anchor(product)
    if isinstance(product, RebarProduct):
        if not product.installation.max_depth_mm:
            yield Lack("installation", "No l_v,max: the depth of the hole is not checked.")
        if not product.installation.cover:
            yield Lack("installation", "No rule for the least cover: the ETA's is not checked.")


def _of_mortar(product: Product, *, is_blank: bool) -> Iterator[Lack]:
    combinations = [] if is_blank else [one.values for one in product.bond.combinations]
    cracked, uncracked = ([values.get(key) for values in combinations] for key in STRENGTHS)
    listed = {size for table in (*cracked, *uncracked) if isinstance(table, dict) for size in table}
    sizes = sorted({size.diameter_mm for size in product.sleeves} or listed)
    if product.fire is None:
        text = "The curve k(θ), from heated tests or the ETA. Every result in fire needs it."
        yield Lack("fire", text, (DOSSIER, DESIGN))
    if not any(cracked):
        text = "The ETA's τ_Rk,cr in cracked C20/25. Heated tests give only the curve."
        yield Lack("bond", text, (DOSSIER, DESIGN))
    if not any(uncracked):
        yield Lack("bond", "The ETA's τ_Rk,ucr. Without it a design cannot verify pull-out.", (DESIGN,))
    for symbol, tables in (("τ_Rk,cr", cracked), ("τ_Rk,ucr", uncracked)):
        lacking = [size for size in sizes if not all(value_at(table, size) for table in tables)]
        if any(tables) and (lacking or not all(tables)):
            where = f"for d = {numbers(lacking)} mm" if lacking else ""
            where += " under some conditions" * (len(tables) > 1)
            yield Lack("bond", f"No {symbol} {where.strip()}: no result that needs it is given there.")
    for table in _BY_SIZE:
        given = [values for _, values in getattr(product, table) or () if isinstance(values, dict)]
        if lacking := [size for size in sizes if any(size not in values for values in given)]:
            text = f"A row under {table} leaves out d = {numbers(lacking)} mm, so that size can be refused."
            yield Lack(table, text)
    if not (sizes or any(isinstance(values, dict) for _, values in product.installation or ())):
        yield Lack("bond", "No value is given by diameter: the study for a dossier must name the sizes.")
    if product.fire and not product.fit:
        yield Lack("fit", "No tests are recorded: a dossier shows none unless it is given their sheet.")
    if product.sustained(fire=False).is_default:
        yield Lack("bond", f"No ψ⁰_sus: {product.psi0_sus:g} is taken.")
    if not product.steel:
        yield Lack(
            "steel", "No steel values: a design takes them from the grade, and a study names its grades."
        )


def _of_anchor(product: Anchor) -> Iterator[Lack]:
    sizes = product.installation
    has_depth = isinstance(product, ScrewProduct) or (isinstance(product, Product) and product.sleeves)
    absent = [
        symbol
        for key, symbol in _LIMITS.items()
        if not (getattr(sizes, key, None) or (has_depth and "hef" in key))
    ]
    absent += [] if sizes and (sizes.h_min_mm or sizes.h_min_over_hef_mm) else ["h_min"]
    if absent:
        yield Lack("installation", f"No {'; '.join(absent)}: the ETA's limit is not checked.")
    split = product.splitting
    if not (split and (split.c_cr_sp_mm or split.c_cr_sp_per_hef or split.c_cr_sp_by_thickness)):
        yield Lack("splitting", "No c_cr,sp: splitting near an edge is not verified without reinforcement.")
    variants = product.bond.combinations if isinstance(product, Product) else ()
    if not (
        getattr(product.factors, "gamma_inst", None) or any("gamma_inst" in one.values for one in variants)
    ):
        yield Lack("factors", "No γ_inst: 1.0 is taken, which is unsafe if the ETA gives more.")
