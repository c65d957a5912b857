"""The heat model behind a result: its assumptions, its properties, its mesh and its field."""

from collections.abc import Mapping, Sequence

import numpy as np

from bondfire.heat.description import Assumption, HeatModel
from bondfire.inputs.issuer import Issuer
from bondfire.language import cited, num, tr
from bondfire.language.terms import term
from bondfire.reports.document.model import Block, Figure, TableCell, Tabular
from bondfire.reports.keys import worded
from bondfire.reports.plots.materials import properties_figure
from bondfire.reports.sections.issuer import check_of, statement
from bondfire.reports.sections.wording import listed
from bondfire.reports.text import Text, prose
from thermal.materials import Material
from thermal.problem import Solution

_SAMPLES_C = np.array([20.0, 100, 110, 150, 200, 400, 600, 735, 800, 1000, 1200])


def model_line(heat: HeatModel) -> str:
    """The discretisation and the engine."""
    return tr(
        "{model} finite elements, {accuracy} accuracy, assembled by {engine}",
        model="3D" if heat.model == "3d" else term(heat.model),
        accuracy=term(heat.accuracy),
        engine=f"{heat.engine} {heat.versions.get(heat.engine, '')}".strip(),
    )


def assumptions_table(
    assumptions: Sequence[Assumption], *users_words: str, issuer: Issuer | None = None
) -> Tabular:
    """Every assumption with its source.

    A dagger marks what is known only from secondary sources, and a double one what the issuer has checked.
    """
    rows: list[list[Text | TableCell]] = []
    checks, doubted = [], False
    for item in assumptions:
        source: Text | TableCell = (named := prose(cited(item.source)))
        if item.secondary and (check := check_of(issuer, item.standard)):
            # Our source for the conductivity says that it is unconfirmed, which it now is not.
            source = (item.standard if item.code == "conductivity" else named) + " ‡"
            checks.append(check)
        elif item.secondary:
            source, doubted = TableCell(named + " †", "warning"), True
        value = item.value if item.code in ("fire", "mesh") else worded(item.value, *users_words)
        rows.append([worded(item.name), value, source])
    caveat = tr(
        "† Known only from secondary sources: the standard itself was not at hand. "
        "Check it against your copy."
    )
    notes = [*[caveat] * doubted, *(f"‡ {statement(check)}" for check in dict.fromkeys(checks))]
    header = [tr("Item"), tr("Value"), tr("Source")]
    return Tabular(tr("Assumptions and their sources"), header, rows, align="lLL", notes=notes)


def property_blocks(materials: Mapping[str, Material]) -> list[Block]:
    """The properties as the solver evaluates them, in numbers and as curves."""
    columns = [
        [num(value, form) for value in law(_SAMPLES_C)]
        for material in materials.values()
        for law, form in (
            (material.conductivity_w_mk, "#.4g"),
            (material.specific_heat_j_kgk, ".0f"),
            (material.density_kg_m3, ".0f"),
        )
    ]
    header = [tr("θ in °C"), *[tr("λ in W/mK"), tr("c in J/kgK"), tr("ρ in kg/m³")] * len(materials)]
    groups: list[Text | TableCell] = [
        "",
        *(TableCell(term(name, capital=True), span=3) for name in materials),
    ]
    rows = list(zip((num(theta) for theta in _SAMPLES_C), *columns, strict=True))
    return [
        Tabular(tr("Property values, as the solver evaluates them"), header, rows, groups=groups),
        Figure(tr("Conductivity λ and specific heat c against temperature"), properties_figure(materials)),
    ]


def field_blocks(solution: Solution, of: str) -> list[Block]:
    """The geometry with its mesh, and the temperature field. None, if the solution did not keep them."""
    if solution.mesh is None:
        return []
    from bondfire.reports.plots.fields import field_figure, mesh_figure

    flat = solution.mesh.axisymmetric
    picks = np.unique(np.linspace(len(solution.minutes) - 1, 0, 4 if flat else 1).round().astype(int))
    minutes = [solution.minutes[index] for index in picks]
    mesh, field = mesh_figure(solution.mesh), field_figure(solution, minutes)
    return [
        Figure(tr("Geometry and mesh of {of}", of=of), mesh, height_mm=84 if flat else None),
        Figure(
            tr("Temperature field of {of} after {minutes} min", of=of, minutes=listed(minutes)),
            field,
            height_mm=72 if flat else None,
        ),
    ]
