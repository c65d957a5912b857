"""What import-linter cannot hold."""

import re
from collections import Counter
from pathlib import Path

import bondfire

ROOT = Path(__file__).parent.parent
PACKAGES = ("benchmarks", "bondfire", "meshes", "resistance", "thermal")
SOURCE = [path for package in PACKAGES for path in (ROOT / package).rglob("*.py")]


def test_no_folder_has_over_twenty_modules():
    assert max(Counter(path.parent for path in SOURCE).values()) <= 20


def test_no_two_classes_share_a_name():
    names = Counter(
        name for path in SOURCE for name in re.findall(r"^class (\w+)", path.read_text("utf-8"), re.M)
    )
    assert [name for name, count in names.items() if count > 1] == []


def test_no_module_hides_a_public_name():
    assert {path.stem for path in (ROOT / "bondfire").iterdir()}.isdisjoint(bondfire.__all__)
