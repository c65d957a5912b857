"""The dossier's page on physical sensitivity: what each uncertain input is worth in kN."""

from bondfire.assessment.sensitivity import InputChange, PhysicalSensitivity
from bondfire.language import Digits, current, num, phrase, said, tr
from bondfire.reports.document.model import Block, Callout, Paragraph, TableCell, Tabular
from bondfire.reports.sections.wording import N0, listed, signed, size
from bondfire.reports.text import Text, bold
from bondfire.rounding import down

_MOST_TIMES = 4
_CURVES = {
    "2023": phrase("curve of 2023"),
    "lower": phrase("lower limit of 2004"),
    "upper": phrase("upper limit of 2004"),
}
_INPUTS = {
    "conductivity": (phrase("Conductivity"), ""),
    "moisture": (phrase("Moisture"), "{:g} %"),
    "specific_heat": (phrase("Specific heat"), "× {:g}"),
    "density": (phrase("Density"), "{:g} kg/m³"),
    "emissivity": (phrase("Emissivity"), "{:g}"),
    "convection": (phrase("Convection"), "{:g} W/m²K"),
    "embedment": (phrase("Depth as built"), "{:+g} mm"),
}


def physical_sensitivity_blocks(result: PhysicalSensitivity) -> list[Block]:
    """What was done, the finding on conductivity, and one table. They fit on a page."""
    of, shown = size(result.diameter_mm, result.hef_mm), _shown(result)
    method = Paragraph(
        tr(
            "Real concrete differs from that of the model. Here {of} is solved again with one input "
            "changed at a time. The three curves of conductivity are those of EN 1992-1-2; the other "
            "values are proposals for a plausible range. No row is a characteristic value, and none "
            "changes the fire tables.",
            of=of,
        )
    )
    rows: list[list[Text]] = [
        [
            bold(tr("As in the tables")),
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
        tr(
            "Resistances are rounded down. Changes act together in a real member, and do not simply "
            "add. The scatter of the pull-out tests and the error of the model itself are not "
            "included."
        )
    ]
    if result.held:
        names = ", ".join(said(_INPUTS[name][0]) for name in result.held)
        names = names if current() == "de" else names.lower()  # German nouns keep their capitals
        notes.append(tr("Not varied, as your own properties or mesh fix them: {names}.", names=names))
    if len(shown) < len(result.minutes):
        notes.append(tr("The manifest also holds the other times."))
    table = Tabular(
        N0 + tr(" of {of} in kN, with one input changed at a time", of=of),
        [tr("Input"), tr("Value"), *["kN", tr("Change")] * len(shown)],
        rows,
        align="ll" + "rr" * len(shown),
        groups=[
            TableCell("", span=2),
            *(TableCell(num(result.minutes[at], unit="min"), span=2) for at in shown),
        ],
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
        return said(_CURVES[one.value]) + tr(" (in use)") * (one.value == result.conductivity)
    return Digits(_INPUTS[one.input][1].format(one.value).replace("-", "−"))


def _finding(result: PhysicalSensitivity) -> list[Block]:
    if result.conductivity is None:
        return []
    why = tr(
        "The curve of 2023 follows the lower limit above 160 °C, so it lets little heat in, and "
        "the upper limit below 140 °C, so it draws heat away from the bond. It can therefore "
        "give more than either."
    )
    if not (times := result.most_favourable_minutes):
        return [
            Paragraph(
                tr(
                    "Here the conductivity in use is at no time the most favourable of the three. {why}",
                    why=why,
                )
            )
        ]
    at = result.minutes.index(next((time for time in times if time), times[0]))
    least_kn = min(one.n0_rk_p_fi_kn[at] for one in result.changes if one.input == "conductivity")
    title = tr(
        "The conductivity in use is the most favourable of the three at {times} min", times=listed(times)
    )
    found = tr(
        "At {minutes:g} min it gives {nominal_kn} kN, and the least favourable {least_kn} kN.",
        least_kn=down(least_kn),
        minutes=result.minutes[at],
        nominal_kn=down(result.nominal_kn[at]),
    )
    return [Callout("note", title, f"{found} {why}")]
