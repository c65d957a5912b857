"""What a notebook shows. The expected digits are rounded by hand."""

from dataclasses import dataclass, fields, is_dataclass
from types import SimpleNamespace
from typing import get_args, get_type_hints

import pytest

import bondfire
from bondfire.display import View, cell
from bondfire.notes import Note
from bondfire.results import Result


@dataclass(frozen=True, kw_only=True)
class Sample(Result):
    name: str
    rows: tuple
    notes: tuple

    _view = View("name", "rows", "minutes fastener? n_kn reason")


def text_of(result):
    parts = []
    vars(type(result))["_repr_pretty_"](result, SimpleNamespace(text=parts.append), False)  # as IPython does
    return "".join(parts)


@pytest.mark.parametrize(
    ("name", "value", "shown"),
    [
        ("n0_rk_p_fi_kn", 1.999, "1.99"),
        ("f_bd_fi_mpa", 0.29, "0.29"),
        ("utilisation", 1.001, "1.01"),
        ("error_kn", 0.0001, "0.001"),
        ("load_kn", 1.999, "1.999"),
        ("length_mm", 100.0, "100"),
        ("max_temperature_c", 99.1, "100"),
        ("utilisation", float("inf"), "inf"),
        ("hef_mm", None, "–"),
    ],
)
def test_numbers_are_rounded_to_the_safe_side(name, value, shown):
    assert cell(name, value) == shown


def test_a_long_table_is_cut_and_users_text_stays_text():
    name = "<b>A</b> $x$\x1b"
    rows = tuple(SimpleNamespace(minutes=k, fastener=0, n_kn=1.239, reason=None) for k in range(100))
    notes = (Note("a", "{name} is cold.", weight="warning", name=name), Note("b", "It came so."))
    result = Sample(name=name, rows=rows, notes=notes)
    html, text = result._repr_html_(), text_of(result)
    assert html.count("<tr>") == 17 and "<b>A" not in html and "$x$" not in html
    assert "Warning: &lt;b&gt;A" in html.partition("<details>")[0]
    for form in html, text:
        assert "The first 16 of 100 rows" in form and "1.23" in form and "It came so." in form
        assert "fastener" not in form and "reason" not in form and "\x1b" not in form


def _kind_of(owner, path):
    for name in path.rstrip("?").split("."):
        if name not in {field.name for field in fields(owner)}:
            assert isinstance(getattr(owner, name), property)
            return None
        owner = next(field.type for field in fields(owner) if field.name == name)
    return owner


def test_every_public_result_names_attributes_that_it_has():
    functions = [getattr(bondfire, name) for name in bondfire.__all__ if name.islower() and name[0] != "_"]
    kinds = [get_type_hints(function).get("return") for function in functions]
    kinds += get_args(get_type_hints(bondfire.check)["return"])
    results = [kind for kind in kinds if is_dataclass(kind) and issubclass(kind, Result)]
    assert len(results) >= 20
    for result in results:
        view = result._view
        assert view.facts, f"{result.__name__} needs a _view"
        for name in (*view.facts.split(), *view.notes.split()):
            _kind_of(result, name)
        for name in view.columns.split():
            _kind_of(get_args(_kind_of(result, view.rows))[0], name)
