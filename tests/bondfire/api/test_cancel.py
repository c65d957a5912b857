"""Every public function that reports progress can be cancelled, and leaves nothing behind."""

import inspect
import threading
import typing
from pathlib import Path

import pytest

import bondfire

ROOT = Path(__file__).parents[3]
ROD = {"product": "example", "diameter_mm": 8, "hef_mm": 60, "cache": False}
BAR = {"product": "eta-22-0892", "diameter_mm": 12, "cover_mm": 60, "minutes": 30, "cache": False}
FUNCTIONS = {name: one for name in bondfire.__all__ if inspect.isfunction(one := getattr(bondfire, name))}
CALLS = {
    "benchmark": {"product": "example", "cache": False},
    "benchmark_steel": {"cache": False},
    "check": {"case": ROOT / "examples/group.toml", "cache": False},
    "compare": ROD | {"log": ROOT / "examples/furnace-test.csv", "sensor": "TC1=10"},
    "compare_products": ROD | {"product": ["example", ROOT / "examples/power.toml"]},
    "converge": ROD,
    "depth": {"product": "example", "diameter_mm": 8, "load_kn": 1, "cache": False},
    "dossier": ROD | {"out": "dossier"},
    "failure": ROD | {"load_kn": 1},
    "optimise": {"case": ROOT / "examples/corner.toml", "cache": False},
    "profile": ROD,
    "project": {"project": ROOT / "examples/project/project.toml", "out": "project", "cache": False},
    "rebar_anchorage": BAR,
    "rebar_benchmark": {"cache": False},
    "rebar_cover": {"case": ROOT / "examples/lap.toml", "cache": False},
    "rebar_dossier": BAR | {"out": "dossier"},
    "rebar_lap": BAR,
    "rebar_length": BAR | {"joint": "lap", "load_kn": 10},
    "reproduce": {"manifest": ROOT / "tests/stored/format-1/manifest.json"},
    "resistance": ROD,
    "table": ROD | {"hef_mm": [60, 70, 80]},
    "uncertainty": ROD | {"samples": 16},
    "verify": {},
}


@pytest.mark.parametrize(
    "name", [name for name, one in FUNCTIONS.items() if "progress" in inspect.signature(one).parameters]
)
def test_a_flag_set_on_the_way_cancels(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    flag, shares = threading.Event(), []
    with pytest.raises(bondfire.Cancelled):
        FUNCTIONS[name](**CALLS[name], cancel=flag, progress=lambda share: (shares.append(share), flag.set()))
    assert len(shares) == 1 and shares[0] < 1
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["converge", "depth", "table"])
def test_progress_rises_to_one(name):
    shares = []
    FUNCTIONS[name](**CALLS[name] | {"minutes": 15}, progress=shares.append)
    assert shares == sorted(shares) and len(shares) > 5 and shares[-1] == 1


@pytest.mark.parametrize("name", FUNCTIONS)
def test_type_hints_resolve(name):
    assert (
        typing.get_type_hints(FUNCTIONS[name]).keys() >= inspect.signature(FUNCTIONS[name]).parameters.keys()
    )
