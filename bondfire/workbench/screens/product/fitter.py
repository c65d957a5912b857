"""Keeping the fit that the page shows and the product file in step."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from nicegui import background_tasks

from bondfire.assessment.fitting import Fit, recorded_choice
from bondfire.errors import InputError
from bondfire.inputs.documents import validate
from bondfire.inputs.products.provenance import FitRecord
from bondfire.workbench.jobs.job import call
from bondfire.workbench.screens.product.editor import Editor
from bondfire.workbench.screens.product.edits import with_fit, without_fit
from bondfire.workbench.screens.product.lines import rows_at, tables_at
from bondfire.workbench.state.values import Values
from bondfire.workbench.tasks import product as tasks
from bondfire.workbench.tasks.product import FitChoice
from bondfire.workbench.widgets.columns import ChosenTable
from bondfire.workbench.widgets.elements import Words, box

LAWS = ("exponential", "power")
_DRAFT = ("tests", "columns", "exclude", "include")


class Fitter:
    """A new sheet is a draft in the page's address until it has a reference strength.

    From then on each change is fitted in a worker, and goes into the file as one step of undo.
    ``settings`` are the law and the reference as they are typed.
    """

    def __init__(self, editor: Editor) -> None:
        self._page, self._file, self._view, self._kind = editor.page, editor.file, editor.view, editor.kind
        self.settings = Values()
        self._stored: object = None
        self._is_following = False
        self._turn = asyncio.Lock()
        self._waiting = 0
        with box("fitter") as self._element:
            self._refusal = Words("", "callout fail", "p", role="alert")
        self._refuse(None)
        self._follow()
        self._page.watch(self._file, self._follow)
        self._page.watch(self.settings, lambda: None if self._is_following else self.apply())

    @property
    def is_draft(self) -> bool:
        return bool(self._view.get("tests"))

    @property
    def record(self) -> Any:
        return None if self.is_draft else self._file.get("fit")

    def shown(self) -> FitChoice | None:
        """The draft, or else the file's own fit."""
        if self.is_draft:
            return FitChoice(
                tests=str(self._view.get("tests")),
                columns=self._view.get("columns"),
                law=self.settings.get("law", LAWS[0]),
                exclude=tables_at(self._view, "exclude"),
                include=rows_at(self._view, "include"),
            )
        return None if self.record is None else FitChoice(law=self._law)

    def take_again(self, chosen: ChosenTable) -> None:
        """Read the same sheet anew. What was left out stays out, whether or not a fit is shown."""
        exclude, include = tables_at(self._view, "exclude"), rows_at(self._view, "include")
        if self.record is not None:
            with suppress(InputError):  # a broken record is mended this way
                exclude, include = recorded_choice(validate(FitRecord, self.record, "fit"))
        self.take(chosen, exclude, include)

    def take(
        self, chosen: ChosenTable, exclude: Mapping[str, str] | None = None, include: list[str] | None = None
    ) -> None:
        """Read a sheet."""
        draft = (chosen.table, chosen.columns, exclude, include)
        self._view.edit({key: value or None for key, value in zip(_DRAFT, draft, strict=True)})
        self.apply()

    def discard(self) -> None:
        """Give up the draft."""
        self._view.edit(dict.fromkeys(_DRAFT))
        self._stored = None
        self._follow()

    def drop(self) -> None:
        """Keep the curve as the user's own."""
        self._file.replace(without_fit(self._file.text))

    def judge(self, fit: Fit, number: str, reason: str | None) -> None:
        """Leave a test out for a reason, or with None count it."""
        exclude = {key: why for key, why in fit.exclusions.items() if key != number}
        include = [key for key in fit.included if key != number]
        if reason is not None:
            exclude[number] = reason
        elif any(test.mark for test in fit.series if test.test_no == number):
            include.append(number)
        if self.is_draft:
            self._view.edit({"exclude": exclude or None, "include": include or None})
        self.apply(exclude=exclude, include=include)

    def apply(self, **changes: Any) -> None:
        """Fit with the settings as they now are, and store the result."""
        self._waiting += 1
        self._element.classes("dirty")  # which greys every result meanwhile
        background_tasks.create(self._apply(changes))

    async def _apply(self, changes: dict[str, Any]) -> None:
        try:
            async with self._turn:
                while not await self._try(changes):
                    pass
        finally:
            self._waiting -= 1
            self._element.classes(remove=None if self._waiting else "dirty")

    async def _try(self, changes: dict[str, Any]) -> bool:
        """False if the fit was changed by another way meanwhile."""
        before = (shown := self.shown(), record := self.record, self.settings.text)
        reference = self.settings.get("reference_mpa")
        if shown is None or (reference is None and self.is_draft):
            self._refuse(None)
            return True
        choice = replace(shown, law=self.settings.get("law", shown.law), reference_mpa=reference, **changes)
        reply = await self._page.bench.jobs.run(call(tasks.fitted_text, record, choice, self._kind))
        if before != (self.shown(), self.record, self.settings.text):
            return False
        with self._page.client:
            self._refuse(reply.error)
            if reply.value:
                self._file.replace(with_fit(self._file.text, reply.value))
                self._view.edit(dict.fromkeys(_DRAFT))
        return True

    @property
    def _law(self) -> str:
        law: str = self._file.get("fire.law")
        return law if law in LAWS else LAWS[0]

    def _follow(self) -> None:
        """Take the settings from the file, as after an undo."""
        if (stored := (self._law, self._file.get("fit.reference_mpa"))) != self._stored:
            self._stored, self._is_following = stored, True
            self.settings.edit({"law": stored[0], "reference_mpa": stored[1]})
            self._is_following = False
            self._refuse(None)

    def _refuse(self, error: Exception | None) -> None:
        self._refusal.set(f"The product is unchanged. {error}" if error else "")
        self._refusal.set_visibility(bool(error))
        is_at_field = isinstance(error, InputError) and error.field == "reference_mpa"
        self._page.mark(self, error if is_at_field and isinstance(error, InputError) else None)
