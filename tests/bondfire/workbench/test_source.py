"""Users' text can become markup only by a few ways, and the workbench uses none."""

import re
from pathlib import Path

import bondfire.workbench

FOLDER = Path(bondfire.workbench.__file__).parent
WAYS = (
    r"ui\.(html|markdown|restructured_text)\(|\.props\(f[\"']|v-html|innerHTML|outerHTML|insertAdjacentHTML"
    r"|https?://(?!www\.w3\.org|\{)"
)


def test_no_markup_is_built_from_text_and_nothing_comes_from_the_network():
    files = [path for suffix in ("py", "js", "css") for path in FOLDER.rglob(f"*.{suffix}")]
    assert len(files) > 20
    assert [path.name for path in files if re.search(WAYS, path.read_text("utf-8"))] == []
