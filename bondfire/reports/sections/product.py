"""The product: where its values come from, its sizes and its curve."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from bondfire.inputs.products.loading import Product
from bondfire.language import num, phrase, recognised, said, tr
from bondfire.reports.document.model import Block, Facts, Figure, Tabular
from bondfire.reports.plots.materials import law_figure
from bondfire.reports.sections.wording import celsius, chunks, listed
from bondfire.reports.text import Rich, Text, sym
from resistance.tr082.laws import Law

_MOST_POINTS = 11  # what fits across a page
_PROVENANCE = {
    "document": phrase("Document"),
    "date": phrase("Date"),
    "table": phrase("Table"),
    "note": phrase("Note"),
}


def users_words(product: Product) -> list[str]:
    """What the product's notes may quote from its file."""
    choices = [name for names in product.bond.offered.values() for name in names if isinstance(name, str)]
    return [
        product.name,
        product.source,
        product.place,
        *choices,
        *(one.name for one in product.grades if one.own),
    ]


def source_of(product: Product) -> str:
    """The user's words, or ours where the file has none or `fit` wrote it."""
    return recognised(
        product.source,
        phrase("Source not stated"),
        phrase("Fitted to {sheet}, without test {tests}; not assessed"),
        phrase("Fitted to {sheet}; not assessed"),
    )


def law_definition(law: Law) -> str:
    """``Law.definition``, for any language."""
    return recognised(
        law.definition,
        phrase("= {numbers} up to {theta_c:g} °C, then 0"),
        phrase("linear between {numbers}; 0 above {theta_c:g} °C"),
    )


def law_text(law: Law) -> Rich:
    """The law in one line."""
    return sym(f"k_fi,p {said(law_definition(law))}".replace("e-", "e−"))  # an exponent takes a true minus


def product_blocks(product: Product, diameters_mm: Sequence[float]) -> list[Block]:
    """Provenance, the values used for each diameter, and the curve."""
    given = product.provenance.to_dict() if product.provenance else {}
    assumed = tr(", assumed: the file gives none for fire") if product.sustained(fire=True).is_default else ""
    shares = sorted({variant.product.psi0_sus_fire for variant in product.variants()})
    facts: list[tuple[Text, Text]] = [
        (tr("Name"), product.name),
        (tr("Source"), source_of(product)),
        *((_PROVENANCE[key], str(value)) for key, value in given.items() if value),
        (tr("Status"), product.status_line),
        (tr("Reduction with temperature"), law_text(product.law)),
        (sym(tr("Sustained load, ψ⁰_sus,fire")), said(listed(shares)) + assumed),
    ]
    law = product.law
    # A reader compares a tabulated curve with the ETA's own points.
    inner_c = [theta for theta, _ in product.curve.points or ()]
    if not 0 < len(inner_c) <= _MOST_POINTS:
        inner_c = np.linspace(20, law.theta_max_c, 8)[1:-1].round(-1).tolist()
    theta_c = np.unique(np.clip([20, *inner_c, law.theta_max_c], 20, law.theta_max_c))
    sizes = [_sizes_table(product, part) for part in chunks(diameters_mm, 12)]
    return [
        Facts(facts),
        *(table for table in sizes if table.rows),
        Figure(sym(tr("The reduction factor k_fi,p(θ) of TR 082 Eq. (7.2)")), law_figure(law)),
        Tabular(
            tr("Points of the curve"),
            [
                tr("θ in °C"),
                *map(celsius, theta_c),
                tr("> {theta_max_c}", theta_max_c=celsius(law.theta_max_c)),
            ],
            [[sym("k_fi,p"), *(num(k, ".4f") for k in law(theta_c)), "0"]],
        ),
    ]


def _sizes_table(product: Product, diameters_mm: Sequence[float]) -> Tabular:
    properties: dict[str, Callable[[float], float | str | None]] = {
        tr("τ_Rk,cr in MPa"): product.tau_rk_cr_mpa,
        tr("Temperature range"): product.range_for,
    }
    if len(product.bond.open) > 1:  # the table of variants has them
        properties = {}
    properties |= {
        tr("Screw in the sleeve in mm"): {size.diameter_mm: size.screw_mm for size in product.sleeves}.get,
        tr("Least h_ef in mm"): partial(product.given, "installation", "hef_min_mm"),
        tr("Greatest h_ef in mm"): partial(product.given, "installation", "hef_max_mm"),
        tr("h_min in mm"): partial(product.given, "installation", "h_min_mm"),
        tr("h_min − h_ef in mm"): partial(product.given, "installation", "h_min_over_hef_mm"),
        tr("Hole in mm"): product.hole_mm,
    }
    found = {title: [read(size) for size in diameters_mm] for title, read in properties.items()}
    rows: list[list[Text]] = [
        [
            sym(title),
            *(value if isinstance(value, str) else num(value) if value else "–" for value in values),
        ]
        for title, values in found.items()
        if any(values)
    ]
    header = [tr("d in mm"), *(num(size) for size in diameters_mm)]
    return Tabular(tr("Values of the product by diameter; bond in cracked C20/25"), header, rows)
