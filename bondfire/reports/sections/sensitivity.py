"""The dossier's page on physical sensitivity: what each uncertain input is worth in kN."""

from bondfire.assessment.sensitivity import InputChange, PhysicalSensitivity
from bondfire.reports.document.model import Block, Callout, Paragraph, TableCell, Tabular
from bondfire.reports.sections.wording import N0, listed, signed, size
from bondfire.reports.text import Text, bold
from bondfire.rounding import down

_MOST_TIMES = 4
_CURVES = {"2023": "curve of 2023", "lower": "lower limit of 2004", "upper": "upper limit of 2004"}
_INPUTS = {
    "conductivity": ("Conductivity", ""),
    "moisture": ("Moisture", "{:g} %"),
    "specific_heat": ("Specific heat", "× {:g}"),
    "density": ("Density", "{:g} kg/m³"),
    "emissivity": ("Emissivity", "{:g}"),
    "convection": ("Convection", "{:g} W/m²K"),
    "embedment": ("Depth as built", "{:+g} mm"),
}


def physical_sensitivity_blocks(result: PhysicalSensitivity) -> list[Block]:
    """What was done, the finding on conductivity, and one table. They fit on a page."""
    of, shown = size(result.diameter_mm, result.hef_mm), _shown(result)
    method = Paragraph(
        f"Real concrete differs from that of the model. Here {of} is solved again with one input changed at "
        "a time. The three curves of conductivity are those of EN 1992-1-2; the other values are proposals "
        "for a plausible range. No row is a characteristic value, and none changes the fire tables."
    )
    rows: list[list[Text]] = [
        [
            bold("As in the tables"),
            "",
            *(cell for at in shown for cell in (bold(down(result.nominal_kn[at])), "")),
        ]
    ]
    for before, one in zip((None, *result.changes), result.changes, strict=False):
        title = "" if before and before.input == one.input else _INPUTS[one.input][0]
        pairs = ((one.n0_rk_p_fi_kn[at], result.nominal_kn[at]) for at in shown)
        cells = (cell for kn, nominal_kn in pairs for cell in (down(kn), signed(kn - nominal_kn, 2)))
        rows.append([title, _setting(result, one), *cells])
    notes = [
        "Resistances are rounded down. Changes act together in a real member, and do not simply add. The "
        "scatter of the pull-out tests and the error of the model itself are not included."
    ]
    if result.held:
        names = ", ".join(_INPUTS[name][0].lower() for name in result.held)
        notes.append(f"Not varied, as your own properties or mesh fix them: {names}.")
    if len(shown) < len(result.minutes):
        notes.append("The manifest also holds the other times.")
    table = Tabular(
        N0 + f" of {of} in kN, with one input changed at a time",
        ["Input", "Value", *["kN", "Change"] * len(shown)],
        rows,
        align="ll" + "rr" * len(shown),
        groups=[TableCell("", span=2), *(TableCell(f"{result.minutes[at]:g} min", span=2) for at in shown)],
        notes=notes,
    )
    return [method, *_finding(result), table]


def _shown(result: PhysicalSensitivity) -> list[int]:
    """The places of the times that fit across the page, with those first at which some bond is left."""
    places = range(len(result.minutes))
    return sorted(
        sorted(places, key=lambda at: not (result.minutes[at] and result.nominal_kn[at]))[:_MOST_TIMES]
    )


def _setting(result: PhysicalSensitivity, one: InputChange) -> str:
    if isinstance(one.value, str):
        return _CURVES[one.value] + " (in use)" * (one.value == result.conductivity)
    return _INPUTS[one.input][1].format(one.value).replace("-", "−")


def _finding(result: PhysicalSensitivity) -> list[Block]:
    if result.conductivity is None:
        return []
    why = (
        "The curve of 2023 follows the lower limit above 160 °C, so it lets little heat in, and the upper "
        "limit below 140 °C, so it draws heat away from the bond. It can therefore give more than either."
    )
    if not (times := result.most_favourable_minutes):
        return [
            Paragraph(f"Here the conductivity in use is at no time the most favourable of the three. {why}")
        ]
    at = result.minutes.index(next((time for time in times if time), times[0]))
    least_kn = min(one.n0_rk_p_fi_kn[at] for one in result.changes if one.input == "conductivity")
    title = f"The conductivity in use is the most favourable of the three at {listed(times)} min"
    found = (
        f"At {result.minutes[at]:g} min it gives {down(result.nominal_kn[at])} kN, and the least favourable "
    )
    return [Callout("note", title, f"{found}{down(least_kn)} kN. {why}")]
