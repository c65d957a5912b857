"""Files as releases wrote or accepted them still open whole.

Never edit ``stored/``: add a format's folder.
"""

import json
import tomllib
from pathlib import Path

import pytest

import bondfire
from bondfire.inputs.documents import validate
from bondfire.inputs.manifest import read_manifest
from bondfire.inputs.products.loading import load_any_product
from bondfire.inputs.study import Study

STORED = Path(__file__).parent / "stored" / "format-1"
READERS = {
    **dict.fromkeys(("mortar.toml", "fitted.toml", "screw.toml", "rebar.toml"), load_any_product),
    **dict.fromkeys(("case.toml", "screw-case.toml"), bondfire.load_case),
    "study.toml": lambda path: validate(Study, tomllib.loads(path.read_text("utf-8")), path),
    **dict.fromkeys(("manifest.json", "rebar-manifest.json"), read_manifest),
}


def numbers(value):
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from numbers(item)
    elif isinstance(value, int | float):
        yield value


@pytest.mark.parametrize("path", sorted(STORED.iterdir()), ids=lambda path: path.name)
def test_every_key_and_number_survives(path):
    raw = (json if path.suffix == ".json" else tomllib).loads(path.read_text("utf-8"))
    kept = READERS[path.name](path).to_dict()
    assert kept.keys() >= raw.keys()
    for key in raw:
        assert set(numbers(raw[key])) <= set(numbers(kept[key])), key


def test_the_cases_and_the_study_still_run():
    for name in ("case.toml", "screw-case.toml"):
        assert bondfire.check(STORED / name).passes
    assert len(bondfire.table(STORED / "study.toml").rows) == 8


@pytest.mark.slow
@pytest.mark.parametrize("name", ["manifest.json", "rebar-manifest.json"])
def test_a_stored_dossier_can_be_recomputed(name):
    """A corrected result may differ from the stored one, but none may go missing."""
    result = bondfire.reproduce(STORED / name)
    assert result.compared >= len(read_manifest(STORED / name).results)
    assert [one.name for one in result.differences if one.recomputed is None] == []


@pytest.mark.slow
def test_a_manifest_without_the_basis_of_its_benchmark_reproduces_every_value():
    assert "benchmark" not in read_manifest(STORED / "manifest.json").inputs.arguments
    result = bondfire.reproduce(STORED / "manifest.json")
    assert result.differences == ()
    assert result.passes
