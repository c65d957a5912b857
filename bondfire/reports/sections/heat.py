"""The heat model behind a result: its assumptions, its properties, its mesh and its field."""

from collections.abc import Mapping, Sequence

import numpy as np

from bondfire.heat.description import Assumption, HeatModel
from bondfire.reports.document.model import Block, Figure, TableCell, Tabular
from bondfire.reports.keys import worded
from bondfire.reports.plots.materials import properties_figure
from bondfire.reports.sections.wording import listed
from bondfire.reports.text import Text, prose
from thermal.materials import Material
from thermal.problem import Solution

_SAMPLES_C = np.array([20.0, 100, 110, 150, 200, 400, 600, 735, 800, 1000, 1200])


def model_line(heat: HeatModel) -> str:
    """The discretisation and the engine."""
    engine = f"{heat.engine} {heat.versions.get(heat.engine, '')}".strip()
    model = "3D" if heat.model == "3d" else heat.model
    return f"{model} finite elements, {heat.accuracy} accuracy, assembled by {engine}"


def assumptions_table(assumptions: Sequence[Assumption], *users_words: str) -> Tabular:
    """Every assumption with its source. A dagger marks what is known only from secondary sources."""
    rows: list[list[Text | TableCell]] = [
        [
            worded(item.name),
            item.value if item.code in ("fire", "mesh") else worded(item.value, *users_words),
            TableCell(prose(item.source) + " †", "warning") if item.secondary else prose(item.source),
        ]
        for item in assumptions
    ]
    note = "† Known only from secondary sources: the standard itself was not at hand."
    notes = [f"{note} Check it against your copy."] if any(item.secondary for item in assumptions) else []
    return Tabular(
        "Assumptions and their sources", ["Item", "Value", "Source"], rows, align="lLL", notes=notes
    )


def property_blocks(materials: Mapping[str, Material]) -> list[Block]:
    """The properties as the solver evaluates them, in numbers and as curves."""
    columns = [
        [format(value, form) for value in law(_SAMPLES_C)]
        for material in materials.values()
        for law, form in (
            (material.conductivity_w_mk, "#.4g"),
            (material.specific_heat_j_kgk, ".0f"),
            (material.density_kg_m3, ".0f"),
        )
    ]
    header = ["θ in °C", *["λ in W/mK", "c in J/kgK", "ρ in kg/m³"] * len(materials)]
    groups: list[Text | TableCell] = ["", *(TableCell(name.capitalize(), span=3) for name in materials)]
    rows = list(zip((f"{theta:g}" for theta in _SAMPLES_C), *columns, strict=True))
    return [
        Tabular("Property values, as the solver evaluates them", header, rows, groups=groups),
        Figure("Conductivity λ and specific heat c against temperature", properties_figure(materials)),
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
        Figure(f"Geometry and mesh of {of}", mesh, height_mm=84 if flat else None),
        Figure(
            f"Temperature field of {of} after {listed(minutes)} min", field, height_mm=72 if flat else None
        ),
    ]
