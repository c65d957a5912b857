import json
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bondfire.errors import InputError
from bondfire.inputs.manifest import read_manifest
from bondfire.reports.bundle import embed, write_dossier
from bondfire.reports.document.model import Report
from bondfire.results import Value

JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=5), inner, max_size=3),
    max_leaves=6,
)


def no_report(report, *paths):
    """Typesetting would be too slow for each example."""
    for path in paths:
        path.touch()


def manifest_with(folder, content):
    (folder / "input.csv").write_bytes(content)
    files, values = {"tests": embed(folder / "input.csv")}, [Value("a", 1.5, "kN"), Value("b", True)]
    manifest = {"command": "dossier", "arguments": {}, "files": files, "settings": {}, "values": values}
    with mock.patch("bondfire.reports.document.write.write_report", no_report):
        write_dossier(folder, report=Report("Title", []), sheets=[], **manifest)
    return folder / "manifest.json"


@given(content=st.binary() | st.text().map(str.encode))
def test_an_embedded_file_comes_back_byte_for_byte(tmp_path_factory, content):
    folder = tmp_path_factory.mktemp("manifest")
    assert (
        read_manifest(manifest_with(folder, content)).unpack(folder / "new")["tests"].read_bytes() == content
    )


@pytest.mark.parametrize("name", ["../../a.csv", "/a.csv", "..", "C:\\a.csv", ""])
def test_an_embedded_file_stays_in_its_folder(tmp_path, name):
    path = manifest_with(tmp_path, b"x")
    path.write_text(path.read_text().replace('"input.csv"', json.dumps(name)))
    assert read_manifest(path).unpack(tmp_path / "new")["tests"].resolve().parent == tmp_path / "new" / "0"


@given(key=st.sampled_from(["format", "command", "versions", "inputs", "results", "other"]), value=JSON)
def test_any_json_is_read_or_refused_by_name(tmp_path_factory, key, value):
    path = manifest_with(tmp_path_factory.mktemp("manifest"), b"x")
    path.write_text(json.dumps(json.loads(path.read_text()) | {key: value}))
    try:
        assert read_manifest(path).results[0].value == 1.5
    except InputError as error:
        assert str(error).startswith(str(path))
