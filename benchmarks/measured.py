"""The concrete model beside published slab temperatures: ``python -m benchmarks.measured FOLDER``.

The folder holds the files that docs/validation.md names. They are not ours to distribute. Every figure comes
from ``bondfire.compare``, and nothing is tuned: each set of inputs is a standard's or the testers' own.
"""

import argparse
import csv
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

import bondfire

Series = Mapping[float, Mapping[float, float]]  # °C by depth in mm and by minutes
LOAD_BEARING_C = 300.0  # about the most at which a mortar carries load
INPUTS: dict[str, dict[str, Any]] = {
    "TR 082": {},
    "upper limit": {"conductivity": "upper", "density_kg_m3": 2300, "density_falls": True},
}
# NIST's own model of its slab: dry and flat, with λ = 1 − θ/1600 and at least 0.5 W/mK.
_LIGHTWEIGHT = {
    "temperature_c": [0, 800, 1200],
    "conductivity_w_mk": [1, 0.5, 0.5],
    "specific_heat_j_kgk": [840] * 3,
    "density_kg_m3": [2000] * 3,
}
_NIST_DEPTHS_MM = {"4": 40, "19": 40, "3": 80, "18": 80, "2": 120, "17": 120}  # by a channel's suffix
_YANG_SHUT_OFF_MIN = 306.0


class SlabReading(NamedTuple):
    depth_mm: float
    minutes: float
    measured_c: float
    error_k: float


def points_of(result: Any) -> list[SlabReading]:
    """The readings of every sensor that counts."""
    return [
        SlabReading(one.depth_mm, minutes, read_c, model_c - read_c)
        for one in result.sensors
        if one.counts
        for minutes, read_c, model_c in zip(one.minutes, one.measured_c, one.computed_c, strict=True)
    ]


def compare_series(series: Series, **options: Any) -> list[SlabReading]:
    """Sensors that each have their own times, as one log with empty cells."""
    times = sorted({time for readings in series.values() for time in readings})
    log = {f"TC{mm:g}": [readings.get(time) for time in times] for mm, readings in series.items()}
    sensor = dict(zip(log, series, strict=True))
    result = bondfire.compare({"minutes": times, **log}, sensor=sensor, **options)
    _tell(note for note in result.warnings if note.code in ("dead", "failed", "spikes", "noisy", "log-cut"))
    return points_of(result)


def _tell(notes: Iterator[str]) -> None:
    for note in notes:
        print(note, file=sys.stderr)


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _series(rows: Sequence[Mapping[str, str]]) -> Series:
    series: dict[float, dict[float, float]] = {}
    for row in rows:
        series.setdefault(float(row["depth_mm"]), {})[float(row["time_min"])] = float(row["temperature_c"])
    return series


def line(name: str, inputs: str, points: Sequence[SlabReading]) -> str:
    """The count, the bias and the RMS error: of all points, and of those where a mortar carries load."""
    cells = [name, inputs]
    for chosen in (points, [one for one in points if one.measured_c <= LOAD_BEARING_C]):
        errors_k = [one.error_k for one in chosen]
        rms_k = fmean(k**2 for k in errors_k) ** 0.5 if chosen else 0
        cells += [
            str(len(chosen)),
            *([f"{round(fmean(errors_k)):+d}", f"{rms_k:.0f}"] if chosen else ["–", "–"]),
        ]
    return f"| {' | '.join(cells)} |"


def yang(path: Path) -> Iterator[str]:
    """Test 2, the one with a furnace curve. The soffit's sensor reads neither the gas nor the surface."""
    rows = [row for row in _rows(path) if row["test"] == "2"]
    gas = [
        (float(row["time_min"]), float(row["temperature_c"])) for row in rows if row["sensor"] == "furnace"
    ]
    gas[0] = 0, 14  # the figure's first point lies below the day's temperature
    series = _series([row for row in rows if row["sensor"] == "slab" and float(row["depth_mm"]) > 0])
    for inputs, options in INPUTS.items():
        points = compare_series(series, fire=gas, thickness_mm=120, **options)
        yield line(
            "Yang, heating", inputs, [one for one in points if 10 <= one.minutes <= _YANG_SHUT_OFF_MIN]
        )
        yield line("Yang, cooling", inputs, [one for one in points if one.minutes > _YANG_SHUT_OFF_MIN])


def pca(path: Path) -> Iterator[str]:
    """To 120 min and 100 mm: further in, the curves are hotter than conduction can make a slab."""
    rows = [row for row in _rows(path) if float(row["depth_mm"]) <= 100 and float(row["time_min"]) <= 120]
    for aggregate in dict.fromkeys(row["aggregate"] for row in rows):
        series = _series([row for row in rows if row["aggregate"] == aggregate])
        for inputs, options in INPUTS.items():
            points = compare_series(series, fire="astm-e119", thickness_mm=180, **options)
            yield line(f"PCA, {aggregate.replace('_', '-')}", inputs, points)


def nist(path: Path) -> Iterator[str]:
    """The sensors inside the slab, under the mean of the gas's."""
    names = list(_rows(path)[0])
    gas = [name for name in names if name.startswith("TCC")]
    sensor = {name: mm for name in names if (mm := _NIST_DEPTHS_MM.get(name.partition("_")[2]))}
    choices: dict[str, dict[str, Any]] = {"TR 082": {}, "NIST's": {"concrete_table": _LIGHTWEIGHT}}
    for inputs, options in choices.items():
        result = bondfire.compare(path, sensor=sensor, fire_column=gas, thickness_mm=159, **options)
        _tell(f"{path.name}: {note}" for note in result.warnings if not options)
        yield line(f"NIST, test {path.stem[-1]}", inputs, points_of(result))


SETS: dict[str, Callable[[Path], Iterator[str]]] = {
    "yang2013_slab.csv": yang,
    "pca_slabs_e119.csv": pca,
    "nist_composite_slab_test2.csv": nist,
    "nist_composite_slab_test3.csv": nist,
}


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args(arguments).folder
    if missing := [name for name in SETS if not (folder / name).is_file()]:
        parser.error(f"{folder} lacks {', '.join(missing)}")
    print("| Set | Inputs | Points | Bias, K | RMS, K | Up to 300 °C: points | Bias, K | RMS, K |")
    print("|---" * 8 + "|")
    for name, lines in SETS.items():
        print(*lines(folder / name), sep="\n", flush=True)


if __name__ == "__main__":
    main()
