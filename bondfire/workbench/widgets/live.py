"""A result that follows its inputs, and looks out of date whenever it is."""

import asyncio
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, Generic, Literal, TypeVar, cast

from nicegui import background_tasks, ui

from bondfire.confinement import Stamp, stamp_of
from bondfire.errors import InputError, SolverError
from bondfire.workbench.jobs.job import Call, Reply
from bondfire.workbench.state.values import Values
from bondfire.workbench.widgets.elements import Words, box, button
from bondfire.workbench.widgets.page import Page

T = TypeVar("T")
# Only "current" shows its areas as valid. "filling" is a run whose parts are valid as they arrive.
State = Literal["idle", "running", "filling", "current", "stale", "refused", "failed", "cancelled"]


class Live(Generic[T]):
    """Runs ``request()`` in a worker, and hands the value to ``show``.

    It runs again when the request differs after a change of ``follows``, or when a file that it read has
    changed. The newest request wins. ``request`` may return None, for nothing to do, or raise an InputError.
    With ``manual``, as for writing a document, only ``start`` runs it, and a change makes it "stale".
    ``on_part`` gets what the task tells ahead: its first part must clear what an earlier run showed.
    With ``unfinished``, the parts stay valid after Cancel, and these words say what is missing.
    A run younger than ``patience_s`` may end before the next starts. Its value is shown, though as out of
    date, so that a result moves while a slider is dragged.
    """

    def __init__(
        self,
        page: Page,
        request: Callable[[], Call[T] | None],
        show: Callable[[T], object],
        *follows: Values,
        manual: bool = False,
        on_part: Callable[[Any], object] | None = None,
        doing: str = "Calculating",
        unfinished: str = "",
        patience_s: float = 0.0,
    ) -> None:
        self.state: State = "idle"
        self.value: T | None = None  # None unless it is current
        self.on_state: list[Callable[[], object]] = []
        self._page, self._request, self._show, self._on_part = page, request, show, on_part
        self._manual, self._doing, self._unfinished = manual, doing, unfinished
        self._is_due = not manual  # the page is sent before the first run starts
        self._look_of_areas: str = self.state
        self._patience_s, self._started_s = patience_s, 0.0
        self._areas: list[ui.element] = []
        self._held: Callable[[], object] | None = None
        self._status: _Status | None = None
        self._task: asyncio.Task[Any] | None = None
        self._call: Call[T] | None = None
        self._reply: Reply[T] = Reply()
        self._read: dict[Path, Stamp] = {}  # so far, for a file may change in the middle of a long run
        self._file_text = self._text()
        for values in {*follows, *filter(None, [page.file])}:
            page.watch(values, self.refresh)
        page.on_look(self._look)
        page.client.on_delete(self._stop)
        if not manual:  # once the screen is built, and while the browser still loads it
            asyncio.get_running_loop().call_soon(self.start)

    def area(self, classes: str = "", **attributes: Any) -> ui.element:
        """A container for what ``show`` draws. Every number must stand in one."""
        self._areas = [area for area in self._areas if not area.is_deleted]
        self._areas.append(box(f"live {classes}", data_state=self._look_of_areas, **attributes))
        return self._areas[-1]

    def status(self) -> ui.element:
        """Progress with Cancel, or why there is no result. Every ``Live`` needs one, near its areas."""
        self._status = _Status(self._doing, self.cancel, self.start)
        if self._is_due:
            self._status.element.props["aria-busy"] = "true"
        return self._status.element

    def start(self) -> None:
        """Run now, whatever has changed."""
        self._stop()
        self._call, self._reply, self._read, self._file_text = None, Reply(), {}, self._text()
        if self._is_gone:
            return self._page.mark(self, None)
        if (file := self._page.file) and file.problem:
            return self._become("stale")
        try:
            self._call = self._request()
        except InputError as error:
            return self._finish(Reply(error=error))
        if self._call is None:
            self._page.mark(self, None)
            return self._become("idle")
        self._become("running")
        self._started_s = time.monotonic()
        self._task = background_tasks.create(self._run(self._call))
        return None

    def refresh(self) -> None:
        """Run again, or turn stale, if the request or a file that it read is no longer the same."""
        if self._manual and self.state == "idle":
            return
        if not self._is_outdated():
            return
        if (task := self._task) and (left_s := self._started_s + self._patience_s - time.monotonic()) > 0:
            asyncio.get_running_loop().call_later(left_s, self._lose_patience, task)
        else:
            self._renew()

    def after(self, action: Callable[[], object]) -> None:
        """Call it with a current result: now, or when the run under way gives one. A later edit drops it.

        A click that ends the typing in a field comes just behind that edit.
        """
        if self.is_busy:
            self._held = action
        elif self.state == "current":
            action()

    @property
    def is_busy(self) -> bool:
        return self.state in ("running", "filling")

    def cancel(self) -> None:
        if self._task:
            self._stop()
            self._page.mark(self, None)
            if self.state == "filling" and self._unfinished:
                self._become("cancelled", f"Cancelled. {self._unfinished}", look="partial")
            else:
                self._become("cancelled", "Cancelled.")

    @property
    def _is_gone(self) -> bool:
        """Its place on the page was deleted, as when a dialog closes."""
        return bool(self._status and self._status.element.is_deleted)

    def _lose_patience(self, task: "asyncio.Task[Any]") -> None:
        if self._task is task:
            self.refresh()

    def _is_outdated(self) -> bool:
        try:
            is_same = self._request() == self._call
        except InputError:
            return True
        file = self._page.file
        if file and self._text() != self._file_text and (self.state != "current" or file.problem):
            return True  # a run that has not ended may have read the file already
        return not is_same or self._has_moved()

    def _has_moved(self) -> bool:
        return any(stamp_of(path) != stamp for path, stamp in self._read.items())

    def _text(self) -> tuple[str, str] | None:
        return (file.text, file.problem) if (file := self._page.file) else None

    def _look(self) -> None:
        if self._has_moved():
            self._renew()

    def _renew(self) -> None:
        if not self._manual:
            return self.start()
        before, self._reply, self._read = self.state, Reply(), {}
        self._stop()
        self._page.mark(self, None)
        if before in ("running", "filling"):
            return self._become("cancelled", "Stopped, because an input has changed. Start it again.")
        return self._become("stale" if before in ("current", "stale") else "idle")

    async def _run(self, call: Call[T]) -> None:
        reply = await self._page.bench.jobs.run(call, partial(self._hear, asyncio.current_task()))
        self._task, self._reply = None, reply
        if self._has_moved():
            self._renew()
        elif self._patience_s and self._is_outdated():
            self._renew()
            if reply.error is None and self.state == "running":
                await asyncio.sleep(0)  # the next run sets off first
                with self._page.client:
                    self._show(cast(T, reply.value))
        else:
            self._finish(reply)

    def _hear(self, task: object, kind: str, content: Any) -> None:
        if task is not self._task or self._is_gone:  # a replaced run's part may be on its way already
            return
        if kind == "progress" and self._status:
            self._status.advance(content)
        elif kind == "read":
            self._read[content[0]] = content[1]
        elif kind == "part" and self._on_part:
            with self._page.client:
                self._on_part(content)
            if self.state != "filling":
                self._page.mark(self, None)  # an earlier run's refusal
                self._become("filling")

    def _finish(self, reply: Reply[T]) -> None:
        refusal = reply.error if isinstance(reply.error, InputError) else None
        self._reply = reply
        if self._is_gone:
            return
        if reply.error is None:
            try:
                with self._page.client:
                    self._show(cast(T, reply.value))
            except Exception:  # half a result is none
                self._reply = Reply(error=SolverError("the result cannot be shown"))
                self._become("failed")
                raise
        self._page.mark(self, refusal)
        self._become("refused" if refusal else "failed" if reply.error else "current")

    def _become(self, state: State, words: str = "", look: str = "") -> None:
        self._is_due = False
        self._look_of_areas = look = look or state
        self.state, self.value = state, self._reply.value if state == "current" else None
        for area in self._areas:
            if not area.is_deleted and area.props["data-state"] != look:
                area.props["data-state"] = look
        if self._status and not self._is_gone:
            self._status.show(state, self._reply, words, can_retry=not self._manual)
        with self._page.client:
            for listener in self.on_state:
                listener()
            if (held := self._held) and not self.is_busy:
                self._held = None
                self.after(held)

    def _stop(self) -> None:
        if self._task:
            self._task.cancel()
        self._task = self._held = None


class _Status:
    def __init__(self, doing: str, cancel: Callable[[], None], retry: Callable[[], None]) -> None:
        with box("status", data_state="idle") as self.element:
            with box("busy"):
                Words(f"{doing}…")
                self._bar = box("", "progress", aria_label=doing)
                button("Cancel", cancel)
            with box("callout row ended", role="status"):
                self._text = Words("", "grow", "p")
                self._retry = button("Calculate again", retry)

    def advance(self, share: float) -> None:
        self._bar.props["value"] = share

    def show(self, state: State, reply: Reply[Any], words: str, *, can_retry: bool) -> None:
        if state == "current":
            words = " ".join(f"Warning: {one}." for one in reply.warnings)
        text = str(reply.error or words)
        self._text.set(text)
        self._retry.set_visibility(can_retry and state in ("failed", "cancelled"))
        self._bar.props.pop("value", None)
        self.element.props.pop("aria-busy", None)
        self.element.props.update({"data-state": state, "data-says": bool(text)})
