"""What the design of one bar assumes and leaves unchecked, for ``rebar length`` and for a case alike."""

from collections.abc import Iterator

from bondfire.inputs.rebar import BarPlace, JointSize
from bondfire.notes import Note
from bondfire.rebar.rules import Rules


def assumed(rules: Rules, detail: BarPlace, wall: JointSize) -> Iterator[Note]:
    """What stands in for the inputs that were left out, and what the model leaves out."""
    if detail.joint == "lap":
        if detail.end_cover_mm is None:
            text = "The end cover c₁ of the existing bar was not given: l_v = l₀ + c₁ takes the lap's cover."
            yield Note("rebar-no-end-cover", text, weight="condition")
        if detail.clear_distance_mm is None:
            text = "The lapped bars are taken to lie at most 4·Ø apart."
            yield Note("rebar-no-clear-distance", text, weight="condition")
        return
    modelled_mm = detail.cover_mm + wall.wall_margin_mm
    if detail.wall_cover_mm is None:
        if rules.product.installation.cover:
            text = "The hole is taken to lie {mm:g} mm from the wall's nearest edge."
            yield Note("rebar-no-wall-cover", text, weight="condition", mm=modelled_mm)
    elif detail.wall_cover_mm < modelled_mm:
        text = "The wall's edge at {mm:g} mm is NOT in the heat model: "
        text += "the result does not hold if fire reaches that edge."
        yield Note("rebar-wall-edge", text, weight="warning", mm=detail.wall_cover_mm)


def unchecked(rules: Rules, detail: BarPlace) -> Iterator[Note]:
    """The limits that the product does not give, and the inputs that therefore change nothing."""
    rule = rules.product.cover_rule(detail.diameter_mm, detail.drilling)
    if rule is None:
        text = "The product gives no least cover for drilling, so it is NOT checked, "
        text += "and neither is the drilling method: see the product's ETA."
        yield Note("rebar-no-cover-rule", text, weight="warning")
    elif detail.drilling_aid and rule.slope_with_aid is None:
        text = "The product gives no rule for a drilling aid, so c_min is that without one."
        yield Note("rebar-no-aid-rule", text)
    if rules.product.max_depth_mm(detail.diameter_mm) is None:
        text = "The product gives no greatest depth, so it is NOT checked: see the product's ETA."
        yield Note("rebar-no-depth-limit", text, weight="warning")
    text = "Only axial force is covered. Shear in the joint and transverse bars follow EN 1992-1-1."
    yield Note("rebar-tension-only", text, weight="condition")


def compression_gap(rules: Rules, detail: BarPlace, remedy: str) -> Note | None:
    """Why a bar in compression cannot be verified, or None if it can."""
    if detail.compression_assessed or (detail.compression_assessed is None and rules.product.compression):
        return None
    text = "the product is not stated to be assessed for bars in compression."
    return Note("rebar-no-compression", text, weight="warning", remedy=f"If its ETA allows them, {remedy}")


def compressed(rules: Rules, detail: BarPlace) -> Iterator[Note]:
    """What a bar in compression rests on."""
    if detail.compression_assessed:
        text = "Compression is verified on your word that the product's ETA allows it."
        yield Note("rebar-compression-stated", text, weight="warning")
    elif detail.compression_assessed is None and rules.product.compression:
        text = "Compression is taken as allowed: {where}. Read otherwise, it is not verified."
        yield Note("rebar-compression-allowed", text, weight="warning", where=rules.product.compression)
    text = (
        "In compression α₂·α₃·α₅ = 1, an anchorage has the minimum of EN 1992-1-1, Eq. (8.7), and the bar's "
        "end bears nothing. The bond in fire is that of the pull-out tests"
    )
    text += "." if rules.options.as_published else ", and k_s(θ) is at most that for a strain below 2 %."
    yield Note("rebar-compression", text, weight="condition")
    text = "Links must hold the bars against buckling, and enclose a lap's ends (EN 1992-1-1, 8.7.4.2)."
    yield Note("rebar-compression-links", text, weight="condition")
