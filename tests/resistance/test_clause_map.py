"""docs/clauses.md covers every equation, and names only functions and tests that exist."""

import re
from pathlib import Path
from pkgutil import resolve_name

import pytest

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "clauses.md").read_text(encoding="utf-8")


def rows(text):
    return [line.split("|")[1:-1] for line in text.splitlines() if line.startswith("|") and "`" in line]


@pytest.mark.parametrize(
    ("title", "numbers"),
    [("EOTA TR 082", [*(f"7.{n}" for n in range(1, 13)), "8.1"]), ("EOTA TR 075", map(str, range(1, 22)))],
)
def test_every_equation_is_listed(title, numbers):
    (section,) = [part for part in PAGE.split("\n## ") if part.startswith(title)]
    assert {number for row in rows(section) for number in re.findall(r"\((.+?)\)", row[0])} == set(numbers)


def test_every_function_and_test_exists():
    assert rows(PAGE)
    for _, _, functions, test in rows(PAGE):
        assert all(callable(resolve_name(name.strip(" `"))) for name in functions.split(","))
        path, name = test.strip(" `").split("::")
        assert f"\ndef {name}(" in (ROOT / path).read_text(encoding="utf-8"), test
