"""docs/clauses.md is current and covers every equation. Run this file to rewrite its tables of equations."""

import re
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name, walk_packages

import pytest

import resistance
from resistance import tr075
from resistance.traced import TracedEquation

ROOT = Path(__file__).parents[2]
PAGE = ROOT / "docs" / "clauses.md"
STANDARDS = {
    "TR 082": "resistance.tr082.",
    "TR 075": "resistance.tr075.",
    "EN 1992-4": "resistance.en1992_4.",
    "EN 1992-1-1 6.7": "resistance.bearing.",
    "EN 1992-1-1,": "resistance.rebar.",
}


def equations():
    """Each equation that has a clause, by its full name."""
    for found in walk_packages(resistance.__path__, "resistance."):
        module = import_module(found.name)
        source = Path(module.__file__).read_text(encoding="utf-8")
        # An import is no definition.
        own = {
            name: one
            for name, one in vars(module).items()
            if re.search(rf"(?m)^(def {name}\(|{name} = )", source)
        }
        if module is tr075:
            for state in ("UNCRACKED", "CRACKED"):
                own |= {f"{state}.{name}": rule for name, rule in vars(getattr(tr075, state)).items()}
        for name, rule in own.items():
            if isinstance(rule, TracedEquation) and rule.clause:
                yield f"{found.name}.{name}", rule


def table(prefix):
    def order(entry):
        clause = entry[1].clause
        return "Eq." not in clause, re.sub(r"\d+", lambda number: number[0].zfill(4), clause), entry[0]

    lines = ["| Clause | Function | Formula |", "|---|---|---|"]
    for name, rule in sorted((entry for entry in equations() if entry[0].startswith(prefix)), key=order):
        clause = re.sub(rf"^({'|'.join(STANDARDS)}),? ", "", rule.clause)
        lines.append(f"| {clause} | `{name.removeprefix(prefix)}` | `{re.sub('[{}]', '', rule.formula)}` |")
    return "\n".join(lines) + "\n"


def current_page():
    """The page, with the first table under each standard's heading written anew."""
    page = PAGE.read_text(encoding="utf-8")
    for standard, prefix in STANDARDS.items():
        pattern = rf"(\n## [^\n]*{standard}.*?\n)(?:\|[^\n]*\n)+"
        page, count = re.subn(pattern, lambda m, at=prefix: m[1] + table(at), page, count=1, flags=re.DOTALL)
        assert count, standard
    return page


def test_the_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == current_page(), (
        f"run python {Path(__file__).relative_to(ROOT)}"
    )


def test_an_equation_stands_in_the_folder_of_its_standard():
    for name, rule in equations():
        for standard, prefix in STANDARDS.items():
            assert name.startswith(prefix) or not rule.clause.startswith(standard), name


@pytest.mark.parametrize(
    ("standard", "numbers"),
    [("TR 082", [f"7.{n}" for n in range(1, 13)]), ("TR 075", map(str, range(1, 22)))],
)
def test_every_equation_has_a_function_of_its_own(standard, numbers):
    own = (re.fullmatch(rf"{standard} Eq\. \(([\d.]+)\)", rule.clause) for _, rule in equations())
    assert {match[1] for match in own if match} == set(numbers)


def test_the_other_clauses_name_functions_and_tests_that_exist():
    lines = PAGE.read_text(encoding="utf-8").splitlines()
    rows = [line.split("|")[1:-1] for line in lines if line.startswith("|") and "::" in line]
    assert any("Eq. (8.1)" in row[0] for row in rows)
    for _, _, functions, test in rows:
        assert all(callable(resolve_name(name.strip(" `"))) for name in functions.split(","))
        path, name = test.strip(" `").split("::")
        assert f"\ndef {name}(" in (ROOT / path).read_text(encoding="utf-8"), test


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8")
