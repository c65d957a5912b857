"""What the Benchmark screen asks of the API, against the same request written by hand."""

import json
import shutil
from dataclasses import replace
from pathlib import Path
from threading import Event

import numpy as np
import pytest

import bondfire
from bondfire.workbench.jobs.job import JobRun
from bondfire.workbench.screens.benchmark import specimen
from bondfire.workbench.screens.benchmark.rowmap import resistance_cell
from bondfire.workbench.state.values import Values
from bondfire.workbench.tasks import benchmark as tasks

EXAMPLES = Path(__file__).parents[3] / "examples"
JOB = JobRun(lambda share: None, Event(), lambda part: None)
ROD = {"diameter_mm": 12, "hef_mm": 110}
SENSORS = [
    {"name": "TC1", "depth_mm": 10},
    {"name": "TC2", "depth_mm": 30.5, "radius_mm": 0},
    {"name": "TC3"},
]
BOARD = [{"material": "gypsum-board", "thickness_mm": 15}]


def form(**content):
    values = Values()
    values.edit({"log": "furnace-test.csv", "sensor": SENSORS, **ROD, **content})
    return values


@pytest.fixture
def folder(tmp_path, monkeypatch):
    for name in ("furnace-test.csv", "protected.toml"):
        shutil.copy(EXAMPLES / name, tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    ("content", "by_hand"),
    [
        (
            {"furnace": ["Furnace 2"], "fire": "hydrocarbon", "protection": BOARD, "minutes": [30]},
            {**ROD, "fire_column": "Furnace 2", "protection": "gypsum-board:15"},
        ),
        (
            {
                "specimen": "slab",
                "thickness_mm": 150,
                "product": "example",
                "time_column": 1,
                "time_unit": "s",
            },
            {"thickness_mm": 150, "sensor": ["TC1=10", "TC2=30.5"]},
        ),
        (
            {
                "specimen": "case",
                "case": "protected.toml",
                "sensor": [{"name": "TC1", "depth_mm": 10, "x_mm": -20, "y_mm": 5, "fastener": 1}],
            },
            {"case": "protected.toml", "sensor": ["TC1=10@-20;5"]},
        ),
    ],
)
def test_the_form_and_its_command_use_only_what_applies(folder, cli, content, by_hand):
    keywords = specimen.keywords_in(form(**content))
    wanted = bondfire.compare("furnace-test.csv", **{"sensor": ["TC1=10", "TC2=30.5@0"]} | by_hand)
    assert tasks.furnace(JOB, keywords).sensors == wanted.sensors
    printed = cli(*specimen.command_of(keywords), "--json")
    assert json.loads(printed.out)["sensors"] == wanted.to_dict()["sensors"]


@pytest.mark.parametrize("row", [{"depth_mm": "deep"}, {"depth_mm": 111}, {"radius_mm": 20}])
def test_a_refused_sensor_is_named(folder, row):
    with pytest.raises(bondfire.InputError) as caught:
        tasks.furnace(JOB, specimen.keywords_in(form(sensor=[SENSORS[0], {"name": "TC2", **row}])))
    assert caught.value.field == "sensor 'TC2': depth_mm"


@pytest.mark.parametrize("content", [{"moisture_percent": 3}, {"protection": BOARD}, {"specimen": "slab"}])
def test_a_dossier_is_offered_no_test_that_it_would_model_otherwise(content):
    assert specimen.for_dossier(form(thickness_mm=150))["log_thickness_mm"] == 150
    assert specimen.for_dossier(form(thickness_mm=150, **content)) is None


def test_every_channel_gets_a_name_that_reads_its_own_column(folder):
    headings = ["TC [°C]", "TC [K]", "a;b [°C]", "x=1 [°C]", "Ofen, links [°C]"]
    rows = [[at, 21, 295.15, 23, 24, 25] for at in (0, 1)]
    lines = ("\t".join(map(str, row)) for row in [["Time [min]", *headings], *rows])
    (folder / "log.tsv").write_text("\n".join(lines), "utf-8")
    names = specimen.channels_of(bondfire.outline("log.tsv", "log").sheets[0])
    assert specimen.likely_furnace(names) == ["Ofen, links"]
    values = form(log="log.tsv", sensor=[{"name": name, "depth_mm": 100} for name in names])
    found = tasks.furnace(JOB, specimen.keywords_in(values))
    assert [one.measured_c[0] for one in found.sensors] == pytest.approx([21, 22, 23, 24, 25])


def test_a_long_log_is_thinned_without_losing_its_worst_reading(folder):
    model = bondfire.compare("furnace-test.csv", sensor="TC1=10", **ROD).sensors[0]
    minutes = np.linspace(0, 60, 3601)
    read_c = np.interp(minutes, model.minutes, model.computed_c) + 15 * (np.arange(3601) == 3001)
    np.savetxt("long.csv", np.c_[minutes, read_c], delimiter=",", header="minutes,TC1 [C]", comments="")
    (one,) = tasks.furnace(JOB, specimen.keywords_in(form(log="long.csv", sensor=SENSORS[:1]))).sensors
    assert len(one.minutes) <= 402 < one.readings
    assert max(np.subtract(one.computed_c, one.measured_c), key=abs) == one.worst_error_k


def test_a_narrow_miss_never_reads_as_the_limit():
    row = bondfire.benchmark(product="example", diameter_mm=8, hef_mm=120).rows[0]
    for difference_kn, side, text in ((0.0501, "unsafe", "+0.06"), (-0.0501, "safe", "−0.06")):
        cell = resistance_cell(replace(row, n_model_kn=row.n_table_kn + difference_kn, miss_side=side))
        assert (cell["side"], cell["text"]) == (side, text)


def test_a_channel_taken_off_the_furnace_gets_a_row_before_the_file_is_read():
    values, sensors = Values(), [{"name": "TC1", "depth_mm": 10}, {"name": "TC2"}]
    values.edit({"furnace": ["F1", "F2"], "sensor": sensors})
    assert (channels := specimen.named_channels(values)) == ["F1", "F2", "TC1", "TC2"]
    assert specimen.with_channels(values, channels, ["F2"]) == [*sensors, {"name": "F1"}]
