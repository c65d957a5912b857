"""The keyword arguments of the rebar functions. One that is left out, or None, takes its default."""

from typing import TypedDict


class RuleKeywords(TypedDict, total=False):
    """Those of every rebar calculation."""

    as_published: bool | None
    concrete: str | None  # such as C20/25
    bond: str | None  # good or poor
    fyk_mpa: float | None
    bar: str | None  # cold-worked, hot-rolled or low-strain
    gamma_s: float | None
    gamma_m_fi: float | None
    conductivity: str | None  # 2023, lower or upper
    accuracy: str | None  # default or fine
    cache: bool | None


class LapKeywords(RuleKeywords, total=False):
    """With the slab of a lap."""

    thickness_mm: float | None


class AnchorageKeywords(RuleKeywords, total=False):
    """With the members of an anchorage."""

    beam_width_mm: float | None
    beam_height_mm: float | None
    wall_thickness_mm: float | None
    wall_margin_mm: float | None


class JointKeywords(LapKeywords, AnchorageKeywords, total=False):
    """With the members of both joints."""


class LengthKeywords(JointKeywords, total=False):
    """With the details of a design."""

    drilling: str | None  # hammer, compressed-air or diamond
    drilling_aid: bool | None
    alpha_235: float | None
    lapped_percent: float | None
    clear_distance_mm: float | None
    end_cover_mm: float | None
    wall_cover_mm: float | None
