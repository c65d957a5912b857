"""A furnace test in a dossier is that of ``compare``, and its manifest reproduces it."""

import json
from pathlib import Path

import pytest

import bondfire

LOG = Path(__file__).parents[4] / "examples" / "furnace-test.csv"
ROD = {"product": "example", "diameter_mm": 12, "hef_mm": 110}
SENSORS, FURNACE = ["TC1=10", "TC4=30", "TC2=55@20"], "Furnace 1,Furnace 2"
TEST = {"log": LOG, "sensor": SENSORS, "log_diameter_mm": 12, "log_hef_mm": 110, "log_fire_column": FURNACE}


@pytest.mark.slow
def test_the_section_and_its_manifest(tmp_path):
    result = bondfire.dossier(**ROD, minutes=30, steel="carbon", out=tmp_path, language="de", **TEST)
    alone = bondfire.compare(LOG, **ROD, sensor=SENSORS, fire_column=FURNACE)
    assert (result.furnace_test.sensors, result.furnace_test.resistances) == (
        alone.sensors,
        alone.resistances,
    )
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Vergleich mit einem Brandversuch" in page
    assert "Im Brandversuch" in page  # TC2 is placed beside the rod, where the model is far colder
    manifest = json.loads((tmp_path / "manifest.json").read_text(encoding="utf-8"))
    recorded = {one["name"]: one["value"] for one in manifest["results"]}
    assert recorded["furnace test, sensor 1: mean_error_k"] == alone.sensors[0].mean_error_k
    assert bondfire.reproduce(tmp_path).passes


@pytest.mark.parametrize(
    ("change", "words"),
    [({"log": None}, "give log"), ({"log_hef_mm": None}, "--log-hef"), ({"sensor": "TC9=5"}, "no column")],
)
def test_refusals(change, words, tmp_path):
    with pytest.raises(bondfire.InputError, match=words):
        bondfire.dossier(**ROD, out=tmp_path, **TEST | change)
