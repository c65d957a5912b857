"""The JSON Schema of an input file, with which editors complete and check its keys."""

import json
from importlib import import_module
from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from bondfire.errors import InputError
from bondfire.inputs.products.loading import KINDS

# kind of file → its module in bondfire.inputs, and its model
FILES = {kind: (f"products.{entry[0]}", entry[1]) for kind, entry in KINDS.items()} | {
    "case": ("case", "Case"),
    "distributions": ("distributions", "Distributions"),
    "issuer": ("issuer", "IssuerFile"),
    "prices": ("project.prices", "Prices"),
    "project": ("project.file", "ProjectFile"),
    "rebar-case": ("rebar_case", "RebarCase"),
    "study": ("study", "Study"),
}


def schema_of(kind: str) -> dict[str, Any]:
    """The schema of one of ``FILES``."""
    if kind not in (*FILES, "product"):
        raise InputError(f"kind = {kind!r} must be one of {', '.join(FILES)}")
    module, name = FILES.get(kind, FILES["mortar"])
    model = getattr(import_module(f"bondfire.inputs.{module}"), name)
    content = _for_toml(model.model_json_schema(schema_generator=_Names))
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **content}


class _Names(GenerateJsonSchema):
    def normalize_name(self, name: str) -> str:
        """A definition is named after its table in the file: Fastener, not FastenerTable."""
        return super().normalize_name(name).removesuffix("Table")


def _for_toml(node: Any) -> Any:
    """A schema without null, which TOML lacks, and without the titles that pydantic makes of each key."""
    if isinstance(node, list):
        return [_for_toml(item) for item in node if item != {"type": "null"}]
    if not isinstance(node, dict):
        return node
    kept = {
        key: _for_toml(value)
        for key, value in node.items()
        if value is not None and not (key == "title" and isinstance(value, str))
    }
    # Sorted, because Python's order of a union's or a Literal's members depends on what was imported before.
    if "enum" in kept:
        kept["enum"].sort(key=str)
    if "anyOf" not in kept:
        return kept
    choices = sorted(kept.pop("anyOf"), key=json.dumps)
    return (choices[0] if len(choices) == 1 else {"anyOf": choices}) | kept
