"""Refusals are English. Those that a dossier quotes are known again here, to be translated."""

import re

from bondfire.language import current, phrase, recognised


def skip_reason(refusal: str) -> str:
    """Why a size is left out. A refusal that is not listed here is quoted in English."""
    if current() == "en":
        return refusal
    return recognised(
        re.sub(r"^hef_mm = \S+", "h_ef", refusal),
        phrase("h_ef must be from {low:g} to {high:g} mm, that is max(40 mm, 4·d) to 20·d ({clause})"),
        phrase("h_ef at diameter {d:g} mm must be at least {limit:g} mm ({place})"),
        phrase("h_ef at diameter {d:g} mm must be at most {limit:g} mm ({place})"),
        phrase("h_ef at diameter {d:g} mm must be {limit:g} mm: a sleeve's length is fixed ({place})"),
        phrase("diameter_mm = {d:g} must be at least 6 mm, that is M6 ({clause})"),
        phrase("diameter_mm = {d:g} must be one of {numbers} ({place})"),
        phrase("diameter_mm = {d:g} must be a sleeve's outer diameter: {numbers} ({place})"),
        phrase(
            "segment_mm = {length:g} must be at least {least:g} mm and below 2·d = {limit:g} mm ({clause})"
        ),
        phrase(
            "thickness_mm = {h:g} must be at least {least:g} mm, the least that {place} permits for "
            "{d:g} × {hef:g} mm"
        ),
    )
