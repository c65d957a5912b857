"""One tab of the browser: the frame round a screen, and what ties its inputs to its results."""

import json
import os
import shlex
import subprocess
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any
from urllib.parse import urlencode

from nicegui import ui

from bondfire.confinement import stamp_of
from bondfire.errors import InputError
from bondfire.workbench.state.bench import Bench
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.values import Values
from bondfire.workbench.widgets.elements import Words, box, button, dialog, link
from bondfire.workbench.widgets.inputs import Input
from bondfire.workbench.widgets.toolbar import FileChooser, ask_name, saving_banner, undo_buttons

SCREENS = ("start", "explore", "product", "benchmark", "study", "fastening", "rebar", "project")
_LOOK_S = 0.25  # between looks at the files that are open or were read
_LOOKS_A_LISTING = 6
_OF_VIEW = ("tab", "view")  # a file opens at its first, whatever else is remembered


def address_of(screen: str, file: str = "", values: Mapping[str, Any] | None = None) -> str:
    """A screen on a ``file`` of the folder, or with the ``values`` that ``Page.remember`` gives it."""
    query = {"file": file, "values": json.dumps(values, separators=(",", ":")) if values else ""}
    given = urlencode({key: text for key, text in query.items() if text})
    return ("/" if screen == "start" else f"/{screen}") + (f"?{given}" if given else "")


class Page:
    """A screen's ``build(page)`` fills ``main``, and may add buttons to ``tools``."""

    def __init__(self, bench: Bench, screen: str, query: Mapping[str, str]) -> None:
        self.bench, self.folder, self.screen, self.query = bench, bench.folder, screen, query
        self.client = ui.context.client
        self.file: OpenFile | None = None
        self._inputs: list[Input] = []
        self._refusals: dict[object, InputError] = {}
        self._looks: list[Callable[[], object]] = []
        self._on_files: list[Callable[[], object]] = []
        self._listing, self._looked = self.folder.files(), 0
        self._kept: dict[str, Any] = {}
        self._undos: dict[Values, ui.element] = {}
        self._links: dict[str, ui.element] = {}
        bench.forget_deleted()
        ui.page_title(f"{screen.title()} – Bondfire")
        self.style("workbench.css")
        ui.add_head_html('<script defer src="/static/page.js"></script>')
        with box("top"):
            self._navigation()
        with box("toolbar"):
            Words(screen.title(), tag="h1")
            self._chooser, self.tools, self._history = box("row"), box("row tools"), box("row")
        self._banner = box("banners")
        self.main = box(f"screen {screen}")
        ui.timer(_LOOK_S, self._look)
        ui.on("echo", lambda event: self._echo(int(event.args)))

    def columns(self) -> tuple[ui.element, ui.element]:
        """The inputs on the left, and the results beside them. Each scrolls by itself."""
        self.main.classes("two")
        with self.main:
            inputs = box("inputs", role="region", aria_label="Inputs")
            return inputs, box("results", role="region", aria_label="Results", tabindex=0)

    def style(self, name: str) -> None:
        """Add a sheet of the folder static."""
        ui.add_head_html(f'<link rel="stylesheet" href="/static/{name}">')

    def open(self, *kinds: str) -> OpenFile | None:
        """The file in the address, else the latest of these kinds. It gets a chooser, and undo."""
        files = self.folder.files(*kinds)
        latest = max(files, key=lambda one: one.stamp or (0,)).name if files else ""
        if not (name := self.query.get("file") or latest):
            return None
        with self._chooser:
            chooser = FileChooser(name, files, lambda chosen: self.go(self.screen, chosen))
        self.on_files(lambda: chooser.offer(self.folder.files(*kinds)))
        try:
            self.file = file = self.bench.open(name)
        except InputError:
            stamp = stamp_of(path := self.folder.path(name))
            self.on_look(lambda: None if stamp_of(path) == stamp else ui.navigate.reload())
            self.bench.addresses.pop(self.screen, None)
            raise
        self.on_look(file.look)
        with self._banner:
            self.watch(file, saving_banner(file))
        self._undo(file)
        self._keep_address(file=name)
        return file

    def remember(
        self, defaults: Mapping[str, Any], complete: Callable[[Values], None] | None = None
    ) -> Values:
        """Inputs that belong in no file. They stand in the address, so a reload keeps them.

        Those of an open file come back whenever it is opened again.
        ``complete`` edits what a link gave, before undo begins.
        """
        values, place = Values(), (self.screen, self.file.name) if self.file else None
        earlier = self.bench.choices.get(place, {}) if place else {}
        with suppress(ValueError, TypeError, AttributeError, RecursionError):
            values.edit({(key,): value for key, value in json.loads(self.query.get("values", "")).items()})
        if not values.content:
            values.edit({(key,): value for key, value in {**defaults, **earlier}.items()})
        if complete:
            complete(values)
        values = Values(values.text)

        def keep() -> None:
            self._keep_address(values=values.content)
            if place:
                self.bench.choices[place] = {
                    key: value for key, value in values.content.items() if key not in _OF_VIEW
                }

        self.watch(values, keep)
        keep()
        if not self.file:
            self._undo(values)
        return values

    def asked(self, key: str) -> str:
        """A text among the ``values`` of the address, as a link from another screen gives it."""
        with suppress(ValueError, AttributeError, RecursionError):
            if isinstance(text := json.loads(self.query.get("values", "")).get(key), str):
                return text
        return ""

    def undo_in(self, values: Values) -> None:
        """Give Undo and Redo to these values, on a screen that shows one set of inputs at a time."""
        if values not in self._undos:
            self._undo(values)
        for own, buttons in self._undos.items():
            buttons.set_visibility(own is values)

    def offer_new(self, what: str, make: Callable[[str], str], *, copy: bool = True) -> Callable[[], None]:
        """Add "New" to the toolbar, and return its action. ``make`` gives the TOML for a name."""
        new = partial(self.ask_new, what, make)
        with self._chooser:
            button("New", lambda: new())
        if copy:
            self.offer_copy()
        return new

    def offer_copy(self, *, ways: bool = False) -> None:
        """Add "Copy" to the toolbar. With ``ways``, a "New" before it leads to the screen's ways to start."""
        with self._chooser:
            if ways:
                link("New", f"{address_of(self.screen)}?new=1", "button")
            if file := self.file:  # beside it, so that its paths still hold
                button(
                    "Copy",
                    lambda: self.ask_new(f"copy of {file.name}", lambda _: file.text, beside=file.name),
                )

    def ask_new(self, what: str, make: Callable[[str], str], *, beside: str = "") -> None:
        """Ask for a name, write a new file, and open it."""

        def create(name: str) -> None:
            wanted = f"{name.removesuffix('.toml')}.toml"
            self.go(self.screen, self.folder.create(wanted, make(name), beside=beside))

        ask_name(f"New {what}", what, create)

    def command(self, lines: Callable[[], Sequence[Sequence[str]]]) -> None:
        """Add "Command" to the toolbar. Each line is the words after ``bondfire``."""
        join = subprocess.list2cmdline if os.name == "nt" else shlex.join

        def word(given: object) -> str:
            is_like_flag = (text := str(given)).startswith("-") and stamp_of(self.folder.root / text)
            return f"./{text}" if is_like_flag else text

        def show() -> None:
            with dialog("The same on the command line")[1]:
                try:
                    text = "\n".join(join(["bondfire", *map(word, words)]) for words in lines())
                except InputError as error:
                    Words(str(error), "callout", "p")
                    return
                Words(f"Run it in {self.folder.root}", "muted", "p")
                Words(text, "command", "pre")
                button("Copy", lambda: ui.clipboard.write(text))

        with self._history:
            button("Command", show, "quiet")

    def go(self, screen: str, file: str = "", values: Mapping[str, Any] | None = None) -> None:
        self.client.open(address_of(screen, file, values))

    def refuse(self, error: InputError) -> None:
        """In place of the screen."""
        self.main.clear()
        self.main.classes(remove="two")
        with self.main, box("callout fail", role="alert"):
            Words("This file cannot be opened", tag="strong")
            Words(str(error), tag="p")

    def watch(self, values: Values, listener: Callable[[], object]) -> None:
        """Call ``listener`` after each change of the values, from any tab, while this page lives."""

        def within_page() -> None:
            with self.client:
                listener()

        values.listeners.append(within_page)
        self.client.on_delete(lambda: values.listeners.remove(within_page))

    def on_look(self, look: Callable[[], object]) -> None:
        """Call it a few times a second."""
        self._looks.append(look)

    def on_files(self, listener: Callable[[], object]) -> None:
        """Call it when a file of the folder has come, gone or changed."""
        self._on_files.append(listener)

    def files_changed(self) -> None:
        """Look at the folder now, as after an upload."""
        if (listing := self.folder.files()) != self._listing:
            self._listing = listing
            for listener in self._on_files:
                listener()

    def add_input(self, one: Input) -> None:
        self._inputs.append(one)

    def mark(self, source: object, error: InputError | None) -> None:
        """Put the refusal that ``source`` met at its input, or take it away."""
        self._refusals = {key: one for key, one in (self._refusals | {source: error}).items() if one}
        self._inputs, marked = [one for one in self._inputs if not one.is_deleted], {}
        for refusal in self._refusals.values():
            claims = {one: one.claim(refusal) for one in self._inputs}
            if any(claims.values()):
                marked[max(claims, key=claims.__getitem__)] = refusal
        for one in self._inputs:
            one.refuse(marked.get(one))

    def _look(self) -> None:
        for look in self._looks:
            look()
        for name, own in self._links.items():  # another tab may have moved on
            if own.props["href"] != (address := self.bench.addresses.get(name) or address_of(name)):
                own.props["href"] = address
        self._looked += 1
        if self._on_files and not self._looked % _LOOKS_A_LISTING:
            self.files_changed()

    def _echo(self, number: int) -> None:
        """It arrives behind the answers to all earlier input, so a browser test can wait for those."""
        self.client.run_javascript(f"window.echoed = {number}")

    def _navigation(self) -> None:
        link("Bondfire", "/", "brand")
        with box("", "nav", aria_label="Screens"):
            for name in SCREENS:
                current = {"aria_current": "page"} if name == self.screen else {}
                address = self.bench.addresses.get(name) or address_of(name)
                self._links[name] = link(name.title(), address, **current)
        Words(self.folder.root.name, "folder", title=str(self.folder.root))

    def _undo(self, values: Values) -> None:
        with self._history, box("row") as self._undos[values]:
            self.watch(values, undo_buttons(values))
        self._undos[values].move(target_index=0)

    def _keep_address(self, **parts: Any) -> None:
        self._kept |= parts
        self.bench.addresses[self.screen] = address = address_of(self.screen, **self._kept)
        self.client.run_javascript(f"history.replaceState(null, '', {json.dumps(address)})")
