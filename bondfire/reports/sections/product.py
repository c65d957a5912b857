"""The product: where its values come from, its sizes and its curve."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from bondfire.inputs.products.loading import Product
from bondfire.reports.document.model import Block, Facts, Figure, Tabular
from bondfire.reports.plots.materials import law_figure
from bondfire.reports.sections.wording import celsius, chunks, listed
from bondfire.reports.text import Rich, Text, sym
from resistance.tr082.laws import Law

_MOST_POINTS = 11  # what fits across a page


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


def law_text(law: Law) -> Rich:
    """The law in one line."""
    return sym(f"k_fi,p {law.definition}".replace("e-", "e−"))  # an exponent takes a true minus


def product_blocks(product: Product, diameters_mm: Sequence[float]) -> list[Block]:
    """Provenance, the values used for each diameter, and the curve."""
    given = product.provenance.to_dict() if product.provenance else {}
    assumed = ", assumed: the file gives none for fire" if product.sustained(fire=True).is_default else ""
    shares = sorted({variant.product.psi0_sus_fire for variant in product.variants()})
    facts: list[tuple[Text, Text]] = [
        ("Name", product.name),
        ("Source", product.source),
        *((key.capitalize(), str(value)) for key, value in given.items() if value),
        ("Status", product.status_line),
        ("Reduction with temperature", law_text(product.law)),
        (sym("Sustained load, ψ⁰_sus,fire"), listed(shares) + assumed),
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
        Figure(sym("The reduction factor k_fi,p(θ) of TR 082 Eq. (7.2)"), law_figure(law)),
        Tabular(
            "Points of the curve",
            ["θ in °C", *map(celsius, theta_c), f"> {celsius(law.theta_max_c)}"],
            [[sym("k_fi,p"), *(f"{k:.4f}" for k in law(theta_c)), "0"]],
        ),
    ]


def _sizes_table(product: Product, diameters_mm: Sequence[float]) -> Tabular:
    properties: dict[str, Callable[[float], float | str | None]] = {
        "τ_Rk,cr in MPa": product.tau_rk_cr_mpa,
        "Temperature range": product.range_for,
    }
    if len(product.bond.open) > 1:  # the table of variants has them
        properties = {}
    properties |= {
        "Screw in the sleeve in mm": {size.diameter_mm: size.screw_mm for size in product.sleeves}.get,
        "Least h_ef in mm": partial(product.given, "installation", "hef_min_mm"),
        "Greatest h_ef in mm": partial(product.given, "installation", "hef_max_mm"),
        "h_min in mm": partial(product.given, "installation", "h_min_mm"),
        "h_min − h_ef in mm": partial(product.given, "installation", "h_min_over_hef_mm"),
        "Hole in mm": product.hole_mm,
    }
    found = {title: [read(size) for size in diameters_mm] for title, read in properties.items()}
    rows: list[list[Text]] = [
        [
            sym(title),
            *(value if isinstance(value, str) else f"{value:g}" if value else "–" for value in values),
        ]
        for title, values in found.items()
        if any(values)
    ]
    header = ["d in mm", *(f"{size:g}" for size in diameters_mm)]
    return Tabular("Values of the product by diameter; bond in cracked C20/25", header, rows)
