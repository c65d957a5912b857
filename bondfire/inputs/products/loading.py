"""Finding a product, by bundled name or by file, and loading it as the kind that it states."""

import difflib
import os
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any, Protocol, TypeVar, runtime_checkable

from bondfire.confinement import may_read
from bondfire.errors import InputError
from bondfire.files import StrPath
from bondfire.inputs.documents import read_toml, validate
from bondfire.inputs.products.mortar import Product
from bondfire.inputs.products.provenance import ProductFile
from bondfire.inputs.values import shown

__all__ = ["Product", "ProductLike", "bundled_names", "load_any_product", "load_kind", "load_product"]


@runtime_checkable
class ProductSource(Protocol):
    """A result that describes a product, as a fit does."""

    def as_product(self) -> tuple[str, Mapping[str, Any]]:
        """What a refusal calls it, and the content of its product file."""


# A bundled name, a path, a loaded product, a fit, or the content of a file as ``to_dict`` gives it.
ProductLike = StrPath | ProductFile | ProductSource | Mapping[str, Any]
Kind = TypeVar("Kind", bound=ProductFile)

BUNDLED = Path(__file__).parents[2] / "data" / "products"
# kind → module, class, and what it is for. Imported on demand, to keep start-up short.
KINDS = {
    "mortar": ("mortar", "Product", "a mortar for bonded fasteners (TR 082)"),
    "screw": ("screw", "ScrewProduct", "a bonded screw (TR 075), which `bondfire check` takes"),
    "rebar": ("rebar", "RebarProduct", "a mortar for post-installed rebar, which `bondfire rebar` takes"),
}


def bundled_names() -> tuple[str, ...]:
    """The names of the products that come with Bondfire."""
    return tuple(sorted(file.stem for file in BUNDLED.glob("*.toml")))


def model_of(kind: str) -> type[ProductFile]:
    """The model of one of the ``KINDS``."""
    module, name, _ = KINDS[kind]
    model: type[ProductFile] = getattr(import_module(f"bondfire.inputs.products.{module}"), name)
    return model


def load_product(
    product: ProductLike, base: StrPath | None = None, *, temperature_range: str | None = None
) -> Product:
    """A mortar for TR 082, from a bundled name, a file or a fit. A relative path starts from ``base``."""
    return load_kind(Product, product, base).with_range(temperature_range)


def load_kind(model: type[Kind], product: ProductLike, base: StrPath | None = None) -> Kind:
    """A product that must be of this model's kind."""
    loaded = load_any_product(product, base)
    if isinstance(loaded, model):
        return loaded
    found, wanted = (kind.model_fields["kind"].default for kind in (type(loaded), model))
    differ = ": their k factors differ, as one scales a design strength and the other a characteristic one"
    reason = differ if {found, wanted} == {"mortar", "rebar"} else ""
    raise InputError(
        f'{loaded.place}: is {KINDS[found][2]}. This calculation needs kind = "{wanted}", '
        f"{KINDS[wanted][2].partition(', which')[0]}{reason}"
    )


def load_any_product(product: ProductLike, base: StrPath | None = None) -> ProductFile:
    """A product of whichever kind its file states."""
    if isinstance(product, ProductFile):
        return product
    if isinstance(product, Mapping):
        path, place, data = None, "product", dict(product)
    elif isinstance(product, ProductSource):
        place, content = product.as_product()
        path, data = None, dict(content)
    elif isinstance(product, str | os.PathLike):
        path = _find(product, Path(base or ""))
        place, data = path.stem if path.parent == BUNDLED else str(path), read_toml(path)
    else:
        raise InputError(f"product = {shown(product)} must be a file or one of {', '.join(bundled_names())}")
    if {"fastener", "product", "products"} & set(data) and "name" not in data:
        raise InputError(f"{place}: is a case or study file, where a product file is needed")
    kind = data.get("kind", "mortar")
    if not (isinstance(kind, str) and (kind := kind.strip().lower()) in KINDS):
        raise InputError(f"{place}: kind = {shown(kind)} must be one of {', '.join(KINDS)}")
    loaded = validate(model_of(kind), data, place)
    loaded._place, loaded._path = place, path
    return loaded


def _find(product: StrPath, base: Path) -> Path:
    text, names = os.fspath(product), bundled_names()
    path, name = base / text, text.strip().lower().removeprefix("bundled:")
    may_read(path)
    is_file = os.path.isfile(path)  # noqa: PTH113  (Path.is_file raises on a name that is too long)
    if name in names and not is_file:
        return BUNDLED / f"{name}.toml"
    if name in names and isinstance(product, str):
        raise InputError(
            f"product = {text!r} is both a bundled product and a file: write ./{text} or bundled:{name}"
        )
    if is_file or "." in text or "/" in text or "\\" in text:
        return path
    files = [f"{text}.toml"] if os.path.isfile(f"{path}.toml") else []  # noqa: PTH113
    near = files or difflib.get_close_matches(name, names, n=1)
    hint = f". Did you mean {near[0]}?" if near else ""
    raise InputError(f"product = {shown(text)} must be a file or one of {', '.join(names)}{hint}")
