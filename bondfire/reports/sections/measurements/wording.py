"""The cells and sentences of ``compare`` that the terminal and the reports share."""

from bondfire.assessment.measurements.results import Agreement, SensorError
from bondfire.language import Digits, joined, num, numbers, phrase, tr
from bondfire.rounding import down, up

SIGNS = phrase("Errors are the model less the measurement. A model that is too cold is unsafe.")
_SIDES = {"cold": phrase("too cold"), "hot": phrase("too hot"), None: "–"}
_FLAGS = {
    "dead": phrase("dead"),
    "failed": phrase("failed"),
    "gaps": phrase("gaps"),
    "spikes": phrase("spikes"),
    "noisy": phrase("noisy"),
}


def specimen_line(result: Agreement) -> str:
    if result.diameter_mm is None:
        return tr("a plain slab, {thickness_mm:g} mm thick", thickness_mm=result.thickness_mm)
    return tr(
        "d = {diameter_mm:g} mm, {hef_mm:g} mm deep, in a member {thickness_mm:g} mm thick",
        diameter_mm=result.diameter_mm,
        hef_mm=result.hef_mm,
        thickness_mm=result.thickness_mm,
    )


def outcome(result: Agreement) -> str:
    if result.mean_error_k is None:
        return tr("No sensor is sound, so there is no overall figure.")
    return tr(
        "Over all sound sensors the model is {side}, with a bias of {bias} K and an RMS error of {rms} K.",
        side=_SIDES[result.side],
        bias=_signed(result.mean_error_k),
        rms=up(result.rms_error_k or 0, 1),
    )


def sensor_rows(result: Agreement) -> list[list[str]]:
    return [
        [
            one.name,
            _place(one),
            num(one.depth_mm),
            str(one.readings),
            _signed(one.mean_error_k),
            "–" if one.rms_error_k is None else up(one.rms_error_k, 1),
            _signed(one.worst_error_k),
            _SIDES[one.side],
            joined(", ", (_FLAGS[flag] for flag in one.flags)),
        ]
        for one in result.sensors
    ]


def worth_rows(result: Agreement) -> list[list[str]]:
    return [
        [
            *(num(one.minutes), str(one.fastener), str(len(one.sensors))),
            *(down(one.model_kn), down(one.measured_kn), _signed(one.difference_kn, 2)),
        ]
        for one in result.resistances
    ]


def _signed(value: float | None, decimals: int = 1) -> str:
    """With a true minus, since a line may break after a hyphen."""
    return "–" if value is None else Digits(f"{value:+.{decimals}f}".replace("-", "−"))


def _place(one: SensorError) -> str:
    if one.fastener:
        return phrase("rod {number}", number=one.fastener)
    if one.position_mm:
        return phrase("concrete, at {place} mm", place=numbers(one.position_mm))
    if one.radius_mm is not None:
        return phrase("concrete, r = {radius_mm:g} mm", radius_mm=one.radius_mm)
    return phrase("concrete")
