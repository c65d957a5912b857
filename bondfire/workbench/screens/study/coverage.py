"""From a study's keys to a dossier's. What a dossier cannot take must be settled by the user."""

from collections.abc import Mapping
from typing import Any

from bondfire.errors import InputError
from bondfire.inputs.products.bond import CHOICES
from bondfire.workbench.screens.study.cells import is_varied
from bondfire.workbench.screens.study.inputs import LABELS
from bondfire.workbench.tasks.study import StudyLayout

REPLACING = ("grade", "margin_k", *CHOICES)  # the study's keys that the dossier's own may replace
_OF_LOG = (
    "log",
    "sensor",
    "log_diameter_mm",
    "log_hef_mm",
    "log_thickness_mm",
    "log_steel",
    "log_fire_column",
)
_OWN = (
    *REPLACING,
    "language",
    "issuer",
    "out",
    "tests",
    "tests_column",
    "exclude",
    "include",
    "against",
    *_OF_LOG,
)
_NARROWING = ("diameter_mm", "hef_mm", "grade", "steel", *CHOICES)


def open_lists(layout: StudyLayout) -> dict[str, tuple[str, ...]]:
    """The study's lists of which a dossier takes one value."""
    return {key: words for key, words in layout.lists.items() if key not in ("grade", "steel", "edge_mm")}


def inherited(layout: StudyLayout, options: Mapping[str, Any]) -> dict[str, Any]:
    """The study's keys that the dossier starts from."""
    is_whole = options.get("covers") == "product"
    return {key: value for key, value in layout.keywords.items() if not (is_whole and key in _NARROWING)}


def dossier_keywords(layout: StudyLayout, options: Mapping[str, Any]) -> dict[str, Any]:
    """Of ``dossier``, from the study and the options that the user set beside it."""
    keywords = inherited(layout, options)
    for key, words in open_lists(layout).items():
        if (chosen := options.get(f"one_{key}")) not in words:
            text = f"{LABELS[key]}: the study has {len(words)}, and a dossier is for one. Choose it."
            raise InputError(text, field=f"dossier.one_{key}")
        keywords[key] = [keywords[key][words.index(chosen)]]
    if keywords.pop("edge_mm", None) and options.get("without_edge") is not True:
        raise InputError(
            "The study has a heated edge, and a dossier is for the geometry of TR 082 Figure A.1. Confirm "
            "that it leaves the edge out.",
            field="dossier.without_edge",
        )
    if len(keywords.get("steel", ())) > 1:  # both are what a dossier covers anyway
        del keywords["steel"]
    lone = {key: value[0] for key, value in keywords.items() if is_varied(key) and key != "grade"}
    return keywords | lone | {key: options[key] for key in _OWN if key in options}


def in_words(value: Any) -> str:
    """A keyword's value. A long list of numbers is given by its ends."""
    if isinstance(value, Mapping):
        return " ".join(f"{key} {in_words(inner)}" for key, inner in value.items())
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, list):
        return f"{value:g}" if isinstance(value, float) else str(value)
    if len(value) > 12 and isinstance(value[0], float):
        return f"{len(value)} from {min(value):g} to {max(value):g}"
    return ", ".join(map(in_words, value))
