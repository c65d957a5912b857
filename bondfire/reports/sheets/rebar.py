"""The workbook of a rebar dossier: one row for each cell, with resistances rounded down."""

from bondfire.api.rebar_dossier import RebarDossier
from bondfire.rebar.readings import AS_PUBLISHED, Reading
from bondfire.reports import rebar_layout
from bondfire.reports.sheets.workbook import Sheet
from bondfire.rounding import down, up


def rebar_sheets(dossier: RebarDossier) -> list[Sheet]:
    """Laps, anchorages, minimum lengths, the readings taken and what was skipped."""
    anchorage, first = dossier.anchorage, dossier.laps[0].lap
    title = rebar_layout.title(anchorage)

    def safe(value: float) -> float:
        return float(down(value, 3))

    laps = [
        [
            diameter_mm,
            row.cover_mm,
            row.minutes,
            safe(row.f_bd_fi_mpa),
            row.temperature_c,
            row.k_fi,
            safe(row.steel_mpa),
        ]
        for table in dossier.laps
        for diameter_mm in table.diameters_mm
        for row in table.lap.rows
        if diameter_mm <= table.largest_mm[row.cover_mm]
    ]
    keys = ("cover_mm", "diameter_mm", "length_mm", "minutes")
    forces = ("n_rd_fi_kn", "bond_kn", "steel_kn")
    anchorages = [
        [
            *(getattr(row, key) for key in keys),
            *(safe(getattr(row, key)) for key in forces),
            row.steel_temperature_c,
            row.governs,
        ]
        for row in anchorage.rows
    ]
    bars = [
        [bar.diameter_mm, float(up(bar.l_b_rqd_mm, 0)), float(up(bar.l_b_min_mm, 0)), safe(bar.yield_kn)]
        for bar in dossier.bars
    ]
    return [
        Sheet(
            "Laps",
            ["diameter_mm", "cover_mm", "minutes", "f_bd_fi_mpa", "temperature_c", "k_fi", "steel_mpa"],
            laps,
            notes=[title, first.heat_model.description, *first.notes],
            formats=[None, None, None, "0.000", "0.0", "0.0000", "0.000"],
        ),
        Sheet(
            "Anchorages",
            [*keys, *forces, "steel_temperature_c", "governs"],
            anchorages,
            notes=[
                title,
                anchorage.heat_model.description,
                "Not for laps. Do not interpolate.",
                *anchorage.notes,
            ],
            formats=[None, None, None, None, "0.000", "0.000", "0.000", "0"],
        ),
        Sheet(
            "Bars",
            ["diameter_mm", "l_b_rqd_mm", "l_b_min_mm", "yield_kn"],
            bars,
            notes=[title, *([AS_PUBLISHED] if dossier.as_published else [])],
            formats=[None, "0", "0", "0.000"],
        ),
        Sheet(
            "Readings",
            ["topic", "reading", "source"],
            [[r.topic, r.reading, r.source] for r in all_readings(dossier)],
        ),
        Sheet(
            "Skipped",
            ["joint", "cover_mm", "diameter_mm", "length_mm", "reason"],
            [
                [one.joint, one.cover_mm, one.diameter_mm, one.length_mm, one.reason]
                for one in dossier.skipped
            ],
        ),
    ]


def all_readings(dossier: RebarDossier) -> list[Reading]:
    """The readings of laps and anchorages, each once."""
    return list(dict.fromkeys((*dossier.laps[0].lap.readings, *dossier.anchorage.readings)))
