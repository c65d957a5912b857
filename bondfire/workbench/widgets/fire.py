"""The fire as a choice, with fields for a parametric one. The option itself is one line of text."""

import re
from typing import Any

from bondfire.inputs.fires import NAMED_FIRES
from bondfire.reports.text import sym
from bondfire.workbench.state.values import Values
from bondfire.workbench.widgets.elements import box
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.page import Page

_NAMES = {
    "iso834": "ISO 834",
    "astm-e119": "ASTM E119",
    "rws": "RWS",
    "hcm": "HCM",
    "rabt-road": "RABT road",
    "rabt-rail": "RABT rail",
}
_PARAMETRIC = "parametric"
# By the key that a refusal names: the symbol in the option, and a value to start from.
_KEYS = {
    "opening_factor_m05": ("O", 0.04),
    "absorptivity_j_m2s05k": ("b", 1160),
    "fire_load_mj_m2": ("q", 200),
    "growth": ("growth", "medium"),
}


class FireChooser:
    """Its fields edit values of their own, which are kept in step with the option ``fire``."""

    def __init__(self, page: Page, values: Values) -> None:
        self._page, self._values, self._own = page, values, Values()
        form = Form(page, self._own)
        self._choice = form.field("fire", label="Fire curve", kind="choice", default="iso834")
        with box() as self._parameters:
            number: dict[str, Any] = {"kind": "number", "required": True}
            form.field("opening_factor_m05", label="Opening factor O", unit="√m", step=0.01, **number)
            form.field("absorptivity_j_m2s05k", label="Absorptivity b", unit="J/m²√sK", step=100, **number)
            form.field("fire_load_mj_m2", label=sym("Fire load q_t,d"), unit="MJ/m²", step=25, **number)
            rates = {rate: rate for rate in ("slow", "medium", "fast")}
            form.field("growth", label="Growth", kind="choice", choices=rates, required=True)
        self._offer()
        self._read()
        page.on_files(self._offer)
        page.watch(values, self._read)
        page.watch(self._own, self._write)

    def _offer(self) -> None:
        named = {name: _NAMES.get(name, name.capitalize()) for name in NAMED_FIRES if name != "iso834"}
        records = {one.name: one.name for one in self._page.folder.files("table")}
        self._choice.change(choices=named | {_PARAMETRIC: "Parametric"} | records, default=_NAMES["iso834"])

    def _text(self) -> Any:
        if (fire := self._own.get("fire")) != _PARAMETRIC:
            return fire
        pairs = (f"{symbol}={self._own.get(key, '')}" for key, (symbol, _) in _KEYS.items())
        return f"{_PARAMETRIC}:{','.join(pairs)}"

    def _read(self) -> None:
        fire = self._values.get("fire")
        if fire != self._text() or not self._own.content:
            pattern = ",".join(f"{symbol}=(.*)" for symbol, _ in _KEYS.values())
            found = re.fullmatch(f"{_PARAMETRIC}:{pattern}", str(fire))
            given = found.groups() if found else [self._own.get(key, one) for key, (_, one) in _KEYS.items()]
            self._own.edit({"fire": _PARAMETRIC if found else fire, **dict(zip(_KEYS, given, strict=True))})
        self._parameters.set_visibility(self._own.get("fire") == _PARAMETRIC)

    def _write(self) -> None:
        if (fire := self._text()) != self._values.get("fire"):
            is_record = any(one.name == fire for one in self._page.folder.files("table"))
            self._values.edit({"fire": fire, **({} if is_record else {"fire_column": None})})
