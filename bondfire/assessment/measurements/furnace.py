"""The fire of a test, from those of the furnace's channels that work."""

from dataclasses import replace

import numpy as np

from bondfire.assessment.measurements.channels import GAS_NOISE_K, health_of
from bondfire.errors import InputError
from bondfire.inputs.tables.furnace import read_furnace
from bondfire.inputs.tables.logger import read_log, split_choice
from bondfire.inputs.tables.sources import TableSource
from bondfire.inputs.values import shown
from bondfire.notes import Note
from thermal.fires import FurnaceRecord

_UNFIT = {"dead", "failed", "spikes"}


def furnace_of(log: TableSource) -> FurnaceRecord:
    """The mean of the channels in ``log.columns``. Its notes name each one that is doubtful or left out."""
    times, names = split_choice(log.columns)
    read = read_log(log, names)
    hottest_c = np.nan_to_num(np.fmax.reduce(read.readings_c))
    notes: list[Note] = []
    flags = {}
    for name, read_c in zip(names, read.readings_c, strict=True):
        health = health_of(name, read.minutes, read_c, hottest_c, GAS_NOISE_K)
        flags[name] = set(health.flags)
        notes += [note for note in health.notes if note.code != "spikes"]
        if "noisy" not in health.flags:  # against itself, since the hottest channel cannot differ from it
            alone = health_of(name, read.minutes, read_c, np.zeros_like(read_c), GAS_NOISE_K)
            notes += [note for note in alone.notes if note.code == "noisy"]
    sound = [name for name in names if not flags[name] & (_UNFIT | {"gaps"})]
    if not (kept := sound or [name for name in names if not flags[name] & _UNFIT]):
        faults = "; ".join(f"{shown(name)}: {', '.join(sorted(flags[name]))}" for name in names)
        raise InputError(
            f"{log}: no channel of the furnace works throughout ({faults}). Mend the rows, or choose others",
            field="fire_column",
        )
    text = "{name} does not work throughout, so the fire is the mean of the furnace's other channels."
    left_out = [name for name in names if name not in kept]
    notes = [note for note in notes if note.values["name"] not in map(shown, left_out) or note.code == "dead"]
    notes += [Note("furnace-channel", text, weight="warning", name=shown(name)) for name in left_out]
    picks = [*times, *(f"temperature_c={name}" for name in kept)]
    fire = read_furnace(replace(log, columns="".join(f"{pick};" for pick in picks)))
    for note in fire.notes:
        if isinstance(note, Note) and note.code == "fire-drops":  # no other channel showed it up
            raise InputError(
                f"{log}: no channel of the furnace works throughout: {', '.join(map(shown, kept))} falls to "
                f"{note.values['theta_c']:.0f} °C at {note.values['minutes']:.4g} min, faster than a furnace "
                "cools. Delete the rows from there on, or choose others",
                field="fire_column",
            )
    return replace(fire, notes=(*fire.notes, *notes))
