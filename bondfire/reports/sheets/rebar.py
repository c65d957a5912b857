"""The workbook of a rebar dossier: one row for each cell, with resistances rounded down."""

from collections.abc import Iterable, Sequence
from typing import Any

from bondfire.assessment.rebar_dossier import RebarDossier
from bondfire.rebar.readings import AS_PUBLISHED
from bondfire.reports import rebar_layout
from bondfire.reports.sheets.workbook import Sheet
from bondfire.rounding import down, up

# Each column is an attribute of a row.
_LAPS = ("cover_mm", "minutes", "f_bd_fi_mpa", "temperature_c", "k_fi", "steel_mpa")
_FORCES = ("n_rd_fi_kn", "bond_kn", "steel_kn")
_ANCHORAGES = ("cover_mm", "diameter_mm", "length_mm", "minutes", *_FORCES, "steel_temperature_c", "governs")
_BARS = ("diameter_mm", "l_b_rqd_mm", "l_b_min_mm", "yield_kn")
_ROUNDED_DOWN, _ROUNDED_UP = ("f_bd_fi_mpa", "steel_mpa", *_FORCES, "yield_kn"), ("l_b_rqd_mm", "l_b_min_mm")
_FORMATS = dict.fromkeys(_ROUNDED_DOWN, "0.000") | dict.fromkeys(_ROUNDED_UP, "0")
_FORMATS |= {"temperature_c": "0.0", "k_fi": "0.0000", "steel_temperature_c": "0"}


def rebar_sheets(dossier: RebarDossier) -> list[Sheet]:
    """Laps, anchorages, minimum lengths, the readings taken and what was skipped."""
    anchorage, first = dossier.anchorage, dossier.laps[0].lap
    title = rebar_layout.title(anchorage)
    laps = [
        [diameter_mm, *(_cell(row, key) for key in _LAPS)]
        for table in dossier.laps
        for diameter_mm in table.diameters_mm
        for row in table.lap.rows
        if diameter_mm <= table.largest_mm[row.cover_mm]
    ]
    keys, notes = ("diameter_mm", *_LAPS), [title, first.heat_model.description, *first.notes]
    use = (anchorage.heat_model.description, "Not for laps. Do not interpolate.", *anchorage.notes)
    return [
        Sheet("Laps", keys, laps, notes=notes, formats=[*map(_FORMATS.get, keys)]),
        _sheet("Anchorages", _ANCHORAGES, anchorage.rows, title, *use),
        _sheet("Bars", _BARS, dossier.bars, title, *([AS_PUBLISHED] if dossier.as_published else [])),
        _sheet("Readings", ("topic", "reading", "source"), rebar_layout.all_readings(dossier)),
        _sheet("Skipped", ("joint", "cover_mm", "diameter_mm", "length_mm", "reason"), dossier.skipped),
    ]


def _sheet(name: str, keys: Sequence[str], rows: Iterable[object], *notes: str) -> Sheet:
    cells = [[_cell(row, key) for key in keys] for row in rows]
    return Sheet(name, keys, cells, notes=notes, formats=[*map(_FORMATS.get, keys)])


def _cell(row: object, key: str) -> Any:
    value = getattr(row, key)
    if key in _ROUNDED_DOWN:
        return float(down(value, 3))
    return float(up(value, 0)) if key in _ROUNDED_UP else value
