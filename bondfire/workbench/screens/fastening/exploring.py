"""One rod of a case, as the values of Explore."""

from typing import Any

from bondfire.inputs.products.bond import CHOICES
from bondfire.reports.plots.drawn.shape import FasteningShape
from bondfire.workbench.screens.fastening.geometry import distance_mm
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.folder import named_by
from bondfire.workbench.widgets.protection import as_layers

_OF_THE_ROD = ("grade", "steel_method", "hole_mm", "exposed_mm", *CHOICES)


def rod_of(file: OpenFile, shape: FasteningShape, minutes: float) -> dict[str, Any]:
    """It stands alone, at the nearest heated edge."""

    def from_the_folder(value: Any) -> Any:
        """A case names its files from its own place."""
        name = named_by(file.name, value) if isinstance(value, str) else ""
        return name if name.partition("#")[0] in known else value

    known = {one.name for one in file.folder.files()}
    edges_mm = [mm for edge in shape.edges if edge in shape.heated and (mm := distance_mm(shape, edge))]
    layers = as_layers(file.get("protection")) or []
    values = {
        "product": file.get("product"),
        "diameter_mm": shape.diameter_mm,
        "hef_mm": shape.hef_mm,
        "thickness_mm": shape.thickness_mm,
        "edge_mm": min(edges_mm, default=None),
        "minutes": minutes,
        **{key: file.get(("fastener", key)) for key in _OF_THE_ROD},
        **file.get("thermal", {}),
        "protection": [{key: from_the_folder(one) for key, one in layer.items()} for layer in layers] or None,
    }
    return {key: from_the_folder(value) for key, value in values.items() if value is not None}
