"""Explore: drag the depth, and watch the isotherms and the resistance move."""

from typing import Any

from nicegui import ui

from bondfire.errors import InputError
from bondfire.studies.history import USUAL_MINUTES
from bondfire.workbench.jobs.job import Call, call
from bondfire.workbench.screens.explore.command import command_lines
from bondfire.workbench.screens.explore.controls import DEFAULTS, RodControls, completed
from bondfire.workbench.tasks.explore import Explored, explore, explore_beside
from bondfire.workbench.tasks.fields import SCALE
from bondfire.workbench.widgets.elements import button
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page

_PINNED = "pinned"
_SIZE = {"diameter_mm": "diameter", "hef_mm": "embedment depth"}
_PATIENCE_S = 0.4  # an axisymmetric solve ends well within this, and one in 3D is not waited for


def build(page: Page) -> None:
    page.style("explore.css")
    Explorer(page)


class FireStage(ui.element, component="stage.js"):
    """The drawing, the figures and the curves. It holds every time, and tells only where it comes to rest."""


class Explorer:
    def __init__(self, page: Page) -> None:
        self._page, self._values = page, page.remember(DEFAULTS, completed)
        self._asked: tuple[dict[str, Any], Any] = ({}, None)
        self._shown: Explored | None = None
        self._live = Live(page, self._request, self._show, self._values, patience_s=_PATIENCE_S)
        self._pin = Live(
            page, self._request_pinned, lambda _: None, self._values, doing="Calculating the pin"
        )
        inputs, results = page.columns()
        with inputs:
            self._controls = RodControls(page, self._values)
        with results:
            self._results()
        with page.tools:
            self._pin_button = button("Pin to compare", lambda: self._values.edit({_PINNED: self._keywords}))
            self._swap_button = button("Swap", self._swap, title="Edit the pinned variant, and pin this one")
            self._unpin_button = button("Unpin", lambda: self._values.edit({_PINNED: None}))
            button("Start again", lambda: self._replace(DEFAULTS), "quiet")
        page.command(lambda: command_lines(self._keywords, self._values.get("minutes"), self._live.value))
        page.watch(self._values, self._follow)
        self._live.on_state.append(self._follow)
        self._pin.on_state.append(self._follow)
        self._follow()

    def _results(self) -> None:
        self._live.status()
        self._pin.status().classes("of-pin")
        self._controls.status()
        with self._live.area("explored"):
            self._stage = FireStage()
        self._stage.props.update(scale=SCALE, data="", pinned="", minutes=None)
        self._stage.on("rest", lambda event: self._values.edit({"minutes": event.args}))
        self._stage.on("depth", lambda event: self._values.edit({"hef_mm": event.args}), throttle=0.04)

    @property
    def _keywords(self) -> dict[str, Any]:
        return {key: value for key, value in self._values.content.items() if key not in (_PINNED, "minutes")}

    def _request(self) -> Call[Explored]:
        """Another time is no new request while it is among those that are shown."""
        keywords, minutes = self._keywords, self._values.get("minutes", DEFAULTS["minutes"])
        for key, words in _SIZE.items():
            if key not in keywords:
                raise InputError(f"Give the {words}.", field=key)
        is_known = self._shown and minutes in self._shown.minutes and self._live.state == "current"
        if not (is_known and keywords == self._asked[0]):
            self._asked = keywords, minutes
        return call(explore, *self._asked)

    def _request_pinned(self) -> Call[str] | None:
        if not (self._shown and isinstance(keywords := self._values.get(_PINNED), dict)):
            return None
        return call(explore_beside, keywords, sorted({*self._shown.minutes} - {*USUAL_MINUTES}))

    def _show(self, found: Explored) -> None:
        self._shown = found
        self._stage.props["data"] = found.data
        self._controls.slide_between(*found.depths_mm)
        self._pin.refresh()

    def _follow(self) -> None:
        is_pinned = self._values.get(_PINNED) is not None
        minutes = self._values.get("minutes", DEFAULTS["minutes"])
        if isinstance(minutes, str) and self._live.value:  # such as R60, which only the task has read
            minutes = self._live.value.asked_min
        props = {"minutes": minutes if isinstance(minutes, int | float) else None, "pinned": self._pin.value}
        if any(self._stage.props[name] != value for name, value in props.items()):
            self._stage.props.update(props)
        is_refused = self._live.state in ("refused", "failed")
        if self._pin_button.props.get("disabled") != is_refused:
            self._pin_button.props["disabled"] = is_refused
        self._pin_button.set_text("Pin this instead" if is_pinned else "Pin to compare")
        self._swap_button.set_visibility(is_pinned)
        self._unpin_button.set_visibility(is_pinned)

    def _swap(self) -> None:
        if isinstance(pinned := self._values.get(_PINNED), dict):
            self._replace({**pinned, "minutes": self._values.get("minutes"), _PINNED: self._keywords})

    def _replace(self, content: dict[str, Any]) -> None:
        self._values.edit({(key,): content.get(key) for key in {**self._values.content, **content}})
