"""The layers of protection on the heated faces: a case's ``[protection]``, or the option of that name."""

from typing import Any

from nicegui import ui

from bondfire.errors import InputError
from bondfire.inputs.parts.protection import LayerTable, layer_tables
from bondfire.reports.text import sym
from bondfire.workbench.state.folder import relative
from bondfire.workbench.state.specs import spec_of
from bondfire.workbench.widgets.elements import Words, box, button, fold
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.inputs import FieldInput
from meshes.layers import MAX_LAYERS
from thermal.protection import GENERIC_MATERIALS

_KEY = "protection"
_NEW_LAYER = {"material": "gypsum-board", "thickness_mm": 15}
_CONSTANTS: dict[str, dict[str, Any]] = {
    "conductivity_w_mk": {"label": "Conductivity λ"},
    "specific_heat_j_kgk": {"label": sym("Specific heat c_p")},
    "density_kg_m3": {"label": "Density ρ"},
}
_OF_OWN = ("name", "source")  # which a generic material must not have


def as_layers(protection: Any) -> list[dict[str, Any]] | None:
    """The layers as tables, however they are written. None if they cannot be read."""
    if isinstance(protection, str):
        try:
            return [one.model_dump(mode="json", exclude_none=True) for one in layer_tables(protection)]
        except InputError:
            return None
    layers = protection if isinstance(protection, list) else [] if protection is None else [protection]
    return layers if all(isinstance(one, dict) for one in layers) else None


class ProtectionEditor:
    """Put it in a ``section`` or a ``fold``. It follows the form's values by itself."""

    def __init__(self, form: Form) -> None:
        self._form, self._values = form, form.values
        self._shape: object = None
        self._fields: list[dict[str, FieldInput]] = []
        with box("layers") as self.element:
            self._list = box()
            with box("row spread") as self._foot:  # which stays, so that a second click finds its button
                self._order = Words("", "muted")
                self._add = button("Add layer", self._add_layer)
        form.page.watch(form.values, self._follow)
        form.page.on_files(self._follow)
        self._follow()

    def _follow(self) -> None:
        if self.element.is_deleted:
            return
        stored = self._values.get(_KEY)
        layers = None if isinstance(stored, str) else as_layers(stored)
        # Fields are made anew only when layers come or go, so that typing never loses its place.
        if (shape := (isinstance(stored, dict), layers and len(layers))) != self._shape:
            self._shape, self._fields = shape, []
            self._foot.set_visibility(layers is not None)
            with self._list.clear():
                self._as_text() if layers is None else self._as_fields(len(layers), isinstance(stored, dict))
        for layer, fields in zip(layers or (), self._fields, strict=True):
            self._adapt(layer, fields)

    def _as_text(self) -> None:
        self._form.field(_KEY, label="Layers", kind="text")
        button("Edit layer by layer", lambda: self._store(self._layers()))

    def _as_fields(self, count: int, is_lone: bool) -> None:
        for index in range(count):
            with box("layer", role="group", aria_label=f"Layer {index + 1}"):
                self._heading(index)
                self._fields.append(self._layer((_KEY,) if is_lone else (_KEY, index)))
        self._order.set("From the concrete outward" if count else "None: the faces are bare")
        self._add.props["disabled"] = count >= MAX_LAYERS

    def _add_layer(self) -> None:
        if len(layers := self._layers()) < MAX_LAYERS:
            self._store([*layers, _NEW_LAYER])

    def _heading(self, index: int) -> ui.element:
        def remove() -> None:
            self._store([one for at, one in enumerate(self._layers()) if at != index])

        def move_in() -> None:
            layers = self._layers()
            layers.insert(index - 1, layers.pop(index))
            self._store(layers)

        with box("row") as heading:
            Words(f"Layer {index + 1}", "grow", "strong")
            if index:
                button("Move inward", move_in, "quiet", aria_label=f"Move inward layer {index + 1}")
            button("Remove", remove, "quiet", aria_label=f"Remove layer {index + 1}")
        return heading

    def _layer(self, table: tuple[str | int, ...]) -> dict[str, FieldInput]:
        fields = {}

        def add(name: str, **parts: Any) -> None:
            fields[name] = self._form.field((*table, name), **vars(spec_of(LayerTable, name)) | parts)

        def without_the_old(material: Any) -> dict[Any, None]:
            gone = ["material_column", *_OF_OWN, *([*_CONSTANTS, "properties"] if material else [])]
            return {(*table, name): None for name in gone}

        add("material", kind="choice", also=without_the_old)
        for name, parts in _CONSTANTS.items():
            add(name, **parts)
        add("thickness_mm", step=2.5)
        add("falls_min", label="Falls off at", step=5, default="never")
        with fold("More about this layer"):
            add("emissivity", label="Emissivity ε", default="the material's")
            add("material_column", label="The table's columns")
            for name in _OF_OWN:
                add(name, kind="text")
        return fields

    def _adapt(self, layer: dict[str, Any], fields: dict[str, FieldInput]) -> None:
        """Show the fields that the layer's kind of material has, and any other that holds a value."""
        own = getattr(self._values, "name", "")
        tables = {relative(one.name, to=own): one.name for one in self._form.page.folder.files("table")}
        generic = {name: name.replace("-", " ").capitalize() for name in GENERIC_MATERIALS}
        material, has_rows = layer.get("material"), "properties" in layer
        fields["material"].change(
            choices=generic | tables, default="Own table, in this file" if has_rows else "Own constant values"
        )
        is_own = str(material) not in generic
        applies = dict.fromkeys(_CONSTANTS, not (material or has_rows)) | dict.fromkeys(_OF_OWN, is_own)
        for name, shown in (applies | {"material_column": bool(material) and is_own}).items():
            fields[name].set_visibility(shown or name in layer)

    def _layers(self) -> list[dict[str, Any]]:
        return list(as_layers(self._values.get(_KEY)) or [])

    def _store(self, layers: list[dict[str, Any]]) -> None:
        if as_layers(self._values.get(_KEY)) is not None:  # what cannot be read is left for its field to mend
            self._values.edit({_KEY: layers or None})
