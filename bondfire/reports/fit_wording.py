"""The tables that trace a fit, as both the terminal and a report show them."""

from collections.abc import Sequence
from dataclasses import dataclass

from bondfire.assessment.fit_reference import ReferenceEffect
from bondfire.assessment.fitting import Fit
from bondfire.language import num, tr
from bondfire.rounding import down, down_or_dash, up
from resistance.fitting import weighted_temperature_c


@dataclass(frozen=True)
class Listing:
    """A table as plain text. Only its rows may hold a user's words."""

    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str]


def readings_table(fit: Fit) -> Listing | None:
    """The sheet's own values, without the columns that it lacks. None if they were not recorded."""
    raw = {str(test.test_no): test.readings for test in fit.tests if test.readings}
    weighted_c = [
        None if one.tc1_c is None or one.tc2_c is None else weighted_temperature_c(one.tc1_c, one.tc2_c)
        for one in raw.values()
    ]

    def column(key: str, spec: str) -> list[str]:
        return [_shown(getattr(one, key), spec) for one in raw.values()]

    columns = {
        tr("N in kN"): column("load_kn", ".5g"),
        tr("d in mm"): column("diameter_mm", ".5g"),
        tr("l in mm"): column("embedment_mm", ".5g"),
        tr("Stated f_b in MPa"): column("stated_strength_mpa", ".4g"),
        tr("TC1 in °C"): column("tc1_c", ".1f"),
        tr("TC2 in °C"): column("tc2_c", ".1f"),
        tr("Weighted in °C"): [_shown(one, ".1f") for one in weighted_c],
        tr("Stated θ in °C"): column("stated_temperature_c", ".1f"),
    }
    given = {head: cells for head, cells in columns.items() if set(cells) - {"–"}}
    if not given:
        return None
    notes = [
        tr("f_b = N/(π·d·l) where a test has a load and its sizes, and otherwise the stated strength."),
        tr(
            "θ is the stated temperature. Without one it is the weighted temperature: "
            "one third of the hotter thermocouple and two thirds of the cooler."
        ),
    ]
    rows = list(zip(raw, *given.values(), strict=True))
    return Listing(tr("The readings, as the sheet gives them"), [tr("Test"), *given], rows, notes)


def _shown(value: float | None, spec: str) -> str:
    return "–" if value is None else num(value, spec)


def bands_table(fit: Fit) -> Listing:
    """The bands at a few temperatures, rounded outwards."""
    rows = [
        [
            num(one.temperature_c, ".4g"),
            num(one.fitted_mpa, ".2f"),
            tr("{low} to {high}", low=down(one.confidence_low_mpa), high=up(one.confidence_high_mpa)),
            tr("{low} to {high}", low=down(one.prediction_low_mpa), high=up(one.prediction_high_mpa)),
        ]
        for one in fit.bands
    ]
    header = [tr("θ in °C"), tr("f_bm in MPa"), tr("Confidence band in MPa"), tr("Prediction band in MPa")]
    note = tr(
        "The confidence band is for the curve, and the prediction band for one more test. Both take "
        "Student's t with {degrees} degrees of freedom, and a scatter of {scatter:.3f} in ln f_b at every "
        "temperature. They give no characteristic value, and do not enter the resistances.",
        degrees=len(fit.tests) - len(fit.excluded) - 2,
        scatter=fit.trend.scatter,
    )
    caption = tr("Two-sided {percent:.0f} % bands of the fit", percent=100 * fit.band_level)
    return Listing(caption, header, rows, [note])


def reference_table(effect: ReferenceEffect) -> Listing:
    """k and one cell's resistance for each reference strength."""
    has_kn = effect.tau_rk_cr_mpa is not None
    rows = [
        [
            tr("{mpa:.4g} (chosen)", mpa=one.reference_mpa) if one.chosen else num(one.reference_mpa, ".4g"),
            *(down(k, 3) for k in one.k),
            *[down_or_dash(one.n0_rk_p_fi_kn)] * has_kn,
            _shown(one.ratio, ".3f"),
        ]
        for one in effect.choices
    ]
    header = [
        tr("Reference in MPa"),
        *(tr("k at {theta_c:.4g} °C", theta_c=theta_c) for theta_c in effect.temperatures_c),
        *[tr("N⁰_Rk,p,fi in kN")] * has_kn,
        tr("Ratio"),
    ]
    cell = tr(
        "The ratio is that of the bond resistance to its value with the chosen reference, for a rod of "
        "{diameter:g} × {hef:g} mm at {minutes:g} min with the temperatures of TR 082 Table A.1. "
        "A lower reference raises k, and is the less safe choice.",
        diameter=effect.diameter_mm,
        hef=effect.hef_mm,
        minutes=effect.minutes,
    )
    strength = (
        tr(
            "τ_Rk,cr = {tau:g} MPa and ψ_sus,fire = 1. The reference may not be below τ_Rk,cr.",
            tau=effect.tau_rk_cr_mpa,
        )
        if has_kn
        else tr("No kN are given, as that needs τ_Rk,cr for this size.")
    )
    return Listing(tr("How much the reference strength matters"), header, rows, [cell, strength])
