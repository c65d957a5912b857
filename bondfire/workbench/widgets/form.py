"""Inputs for the keys of a file, labelled from its model."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from pydantic import BaseModel

from bondfire.inputs.products.loading import BUNDLED
from bondfire.workbench.state.folder import PRODUCTS, Folder, relative
from bondfire.workbench.state.specs import keys_of, spec_of
from bondfire.workbench.state.values import Key, Values, steps_of
from bondfire.workbench.widgets.inputs import FieldInput, GridInput, Input
from bondfire.workbench.widgets.page import Page

AnyInput = TypeVar("AnyInput", bound=Input)


class Form:
    """Without a ``model``, the keys are the API's options."""

    def __init__(self, page: Page, values: Values, model: type[BaseModel] | None = None) -> None:
        self.page, self.values, self.model = page, values, model
        self._inputs: list[Input] = []
        page.watch(values, self._follow)

    def field(
        self,
        key: Key,
        *,
        step: float | None = None,
        slider: tuple[float, float] | None = None,
        also: Callable[[Any], Mapping[Any, Any]] | None = None,
        **spec: Any,
    ) -> FieldInput:
        """Further keywords replace parts of its ``Spec``. With a ``step``, the arrow keys change it."""
        own = replace(spec_of(self.model, key), **spec)
        return self._added(FieldInput(self.values, key, own, step=step, slider=slider, also=also))

    def file(self, key: Key, *kinds: str, **spec: Any) -> FieldInput:
        """A choice among the folder's files of these kinds, and among the bundled products of them."""
        field = self.field(key, kind="choice", choices=self.files(kinds), **spec)
        self.page.on_files(lambda: None if field.is_deleted else field.change(choices=self.files(kinds)))
        return field

    def rest(self, table: Key = (), *, but: Iterable[str] = ()) -> None:
        """A field for each plain key of a table that has no input yet, so that none needs a text editor."""
        assert self.model
        taken = {steps_of(one.key) for one in self._inputs if not one.is_deleted}
        for name in keys_of(self.model, table):
            key = (*steps_of(table), name)
            if name not in but and key not in taken and spec_of(self.model, key).kind != "table":
                self.field(key)

    def grid(self, key: Key, label: str, columns: Mapping[str, Mapping[str, Any]], **more: Any) -> GridInput:
        """``columns`` gives each key with what replaces parts of its ``Spec``. See ``GridInput``."""
        specs = {
            name: replace(spec_of(self.model, (*steps_of(key), name)), **parts)
            for name, parts in columns.items()
        }
        return self._added(GridInput(self.values, key, label, specs, **more))

    def _added(self, one: AnyInput) -> AnyInput:
        self._inputs.append(one)
        self.page.add_input(one)
        return one

    def _follow(self) -> None:
        self._inputs = [one for one in self._inputs if not one.is_deleted]
        for one in self._inputs:
            one.follow()

    def files(self, kinds: tuple[str, ...]) -> dict[str, str]:
        """The choices of ``file``."""
        own = getattr(self.values, "name", "")
        files = {
            relative(one.name, to=own): one.name for one in self.page.folder.files(*kinds) if one.name != own
        }
        bundled = Folder(BUNDLED).files(*kinds) if set(kinds) & set(PRODUCTS) else []
        return files | {(name := one.name.removesuffix(".toml")): f"{name} (bundled)" for one in bundled}
