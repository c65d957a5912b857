"""A result's sentences for a reader who has no case file: words stand in place of keys and flags."""

import re
from dataclasses import fields

from bondfire.language import current, joined, phrase, said
from bondfire.notes import Note
from bondfire.reports.text import Rich, figure, prose
from resistance.modes.readings import OpenPoints

_SAFE = {point.name: point.metadata["sentence"] for point in fields(OpenPoints)}
STEEL_METHODS = {
    "eta": phrase("the ETA's value"),
    "stress": phrase("the stress criterion"),
    "temperature": phrase("k_fi,s from its temperature"),
    "annex-b": phrase("k_fi,s from Annex B"),
}
SIDES = {"x_min": "−x", "x_max": "+x", "y_min": "−y", "y_max": "+y"}
# By the key without its table. Any other key is spelt out, with its unit after the value.
_WORDS = {
    **SIDES,
    "tau_rk_cr_mpa": "τ_Rk,cr",
    "tau_rk_ucr_mpa": "τ_Rk,ucr",
    "n_rk_s_kn": "N_Rk,s",
    "v0_rk_s_kn": "V⁰_Rk,s",
    "m0_rk_s_nm": "M⁰_Rk,s",
    "n_rk_s_fi_kn": "N_Rk,s,fi",
    "v_rk_s_fi_kn": "V_Rk,s,fi",
    "m0_rk_s_fi_nm": "M⁰_Rk,s,fi",
    "n_rk_p_fi_kn": "N_Rk,p,fi",
    "gamma_c": "γ_c",
    "gamma_inst": "γ_inst",
    "gamma_m_fi": "γ_M,fi",
    "gamma_ms_tension": "γ_Ms,N",
    "gamma_ms_shear": "γ_Ms,V",
    "alpha_eq": "α_eq",
    "alpha_sus": "α_sus",
    "c_cr_sp_mm": "c_cr,sp",
    "hnom_mm": "h_nom",
    "ht_mm": "h_t",
    "hs_mm": "h_s",
    "d0_mm": "d_0",
    "hef_mm": "h_ef",
    "exposed_mm": "length of rod in the fire",
    "cracked": "cracked concrete",
}
_UNITS = {
    "mm": "mm",
    "mm2": "mm²",
    "kn": "kN",
    "mpa": "MPa",
    "percent": "%",
    "kg_m3": "kg/m³",
    "c": "°C",
    "k": "K",
}
_TABLE = (
    r"(?:fastener|member|plate|load|load_table|factors|readings|thermal|bond|screw|splitting|installation"
    r"|protection|bar|lap|beam)\."
)
_NAME = r"[a-z][a-z0-9]+(?:_[a-z0-9]+)+|[xy]_m(?:in|ax)|[a-z](?:_[a-z0-9]+){2,}"
KEY = re.compile(rf"(?<![\w./\\-])(?:{_TABLE}(?P<inner>[a-z]\w+)|(?P<bare>{_NAME}))(?![\w/\\]|\.\w)")
_POINTER = re.compile(rf" \({_TABLE}\w+\)")
_COMMAND = re.compile(r"--[a-z]|'bondfire | = (?:\"|true|false)")
_LONG = re.compile(r"(?<![\w.])[1-9]\d+\.\d{3,}(?!\w|\.\d)")  # a third of a length, say
_ASSIGNED = re.compile(rf"{KEY.pattern}(?P<value> = [\d.]*\d)?")


def in_words(sentence: str, *verbatim: str) -> str:
    """A remedy that tells what to type is left out. ``verbatim`` are users' words, which stay as they are."""
    if isinstance(sentence, Note) and sentence.code == "other-steel-method" and "count" in sentence.values:
        sentence = _steel_methods(sentence)
    if current() != "en":  # a key spelt out would be English words
        return without_typing(sentence)
    if isinstance(sentence, Note):
        if sentence.code == "alternative":
            sentence = _alternative(sentence)
        elif "parts_in_words" in sentence.values:
            sentence = sentence.template.format_map(
                {**sentence.values, "parts": sentence.values["parts_in_words"]}
            )
        elif sentence.code == "steel-gap" and sentence.values["methods"]:
            others = "; ".join(STEEL_METHODS[method] for method in sentence.values["methods"])
            sentence = f"{sentence.statement} Another steel method applies: {others}."
        elif sentence.code == "other-reading":
            safe, choice = _SAFE[sentence.values["key"]], _choice(sentence.values["value"])
            sentence = f"The case gives up the {sentence.values['which']} reading, “{safe}”, for {choice}."
        elif _tells_what_to_type(sentence):
            sentence = re.sub(r"[:;,]$", ".", sentence.statement)
    kept = [re.escape(words) for words in sorted(verbatim, key=len, reverse=True) if KEY.search(words)]
    parts = re.split(f"({'|'.join(kept)})", sentence) if kept else [sentence]
    parts[::2] = [_LONG.sub(_short, _ASSIGNED.sub(_spelt, _POINTER.sub("", part))) for part in parts[::2]]
    return "".join(parts)


def worded(sentence: str, *verbatim: str) -> Rich:
    """The same, with the subscripts of its symbols."""
    return prose(in_words(sentence, *verbatim), *verbatim)


def _tells_what_to_type(note: Note) -> bool:
    return bool(KEY.search(note.remedy) or _COMMAND.search(note.remedy))


def without_typing(sentence: str) -> str:
    """In the document's language, less a remedy that tells what to type. All other words stay."""
    if isinstance(sentence, Note) and _tells_what_to_type(sentence):
        return re.sub(r"\s?[:;,]$", ".", said(Note(sentence.code, sentence.template, **sentence.values)))
    return said(sentence)


def _steel_methods(note: Note) -> str:
    """A table's warning with the methods' names. Its count is of the terminal's rows, and is left out."""
    methods = {key: STEEL_METHODS[note.values[key]] for key in ("method", "other")}
    values = {**note.values, **methods}
    if note.values["count"] == 1:
        text = phrase(
            "Another method gives a lower N_Rk,s,fi for {diameter_mm:g} × {hef_mm:g} mm, grade {grade}, at "
            "{minutes:g} min: {found} kN ({other}), against {own} kN ({method}).",
            **values,
        )
    else:
        text = phrase(
            "Another method for the steel gives a lower resistance. It matters most for {diameter_mm:g} × "
            "{hef_mm:g} mm, grade {grade}, at {minutes:g} min: N_Rk,s,fi is {own} kN as tabulated "
            "({method}), and {found} kN by the other method ({other}).",
            **values,
        )
    return joined(": ", (note.values["owner"], text)) if "owner" in note.values else text


def _short(match: re.Match[str]) -> str:
    return figure(float(match[0]))


def _choice(typed: str) -> str:
    return "the opposite reading" if typed in ("true", "false") else f"the choice {typed}"


def _alternative(note: Note) -> str:
    values = dict(note.values)
    if sentence := _SAFE.get(values["key"].removeprefix("readings.")):
        values["key"] = f"the reading “{sentence}”"
        values["value"] = "that reading" if values["is_default"] else _choice(values["value"])
    else:
        values["key"] = "the method for steel in fire"
        values["value"] = STEEL_METHODS.get(values["value"].strip('"'), "the default method")
    return note.template.format_map(values)


def spelt(key: str) -> tuple[str, str]:
    """A key without its table as words, and its unit."""
    suffix = next((unit for unit in _UNITS if key.endswith(f"_{unit}") and key != "gamma_c"), "")
    return _WORDS.get(key) or key.removesuffix(f"_{suffix}").replace("_", " "), _UNITS.get(suffix, "")


def _spelt(match: re.Match[str]) -> str:
    (words, unit), value = spelt(match["inner"] or match["bare"]), match["value"] or ""
    return words + value + (f" {unit}" if value and unit else "")
