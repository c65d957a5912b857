"""Changes to a product file's text that go beyond single keys. All else in the file stays as it is."""

from collections.abc import Iterator, Mapping
from typing import Any

import tomlkit
from tomlkit.items import AoT, InlineTable

from bondfire.assessment.fitted_product import FIRST_LINE, SEAL
from bondfire.inputs.products.loading import BUNDLED

_FITTED_SOURCE = "Fitted to "
_OWN_TABLE = {"mortar": "bond", "screw": "screw", "rebar": "bond"}


def blank(kind: str, name: str) -> str:
    """A product with no value at all, so that none can pass for the user's own."""
    return tomlkit.dumps({"format": 1, "kind": kind, "name": name, _OWN_TABLE[kind]: {}})


def copy_of(bundled: str, name: str) -> str:
    """A bundled product that says where it is from. Once it can be edited, nobody has assessed it."""
    document = tomlkit.parse((BUNDLED / bundled).read_text(encoding="utf-8"))
    document["source"] = f"Copied from “{document['name']}”: {document['source']}"
    document["name"] = name
    if document["status"] == "assessed":
        document["status"] = "unstated"
    return tomlkit.dumps(document)


def with_fit(text: str, fitted_text: str) -> str:
    """With the curve, the tests and the status of the file that ``fit`` writes."""
    document: Any = tomlkit.parse(text)
    fitted: Any = tomlkit.parse(fitted_text)
    if str(document.get("source", _FITTED_SOURCE)).startswith(_FITTED_SOURCE):
        document["source"] = fitted["source"]
    document["status"] = "fitted"
    fire = document.get("fire")
    if isinstance(fire, Mapping) and not isinstance(fire, InlineTable):
        fire = document["fire"]
        for key in [key for key in fire if key not in fitted["fire"]]:
            del fire[key]
        for key in fitted["fire"]:
            fire[key] = fitted["fire"].item(key)
        _remark(fire, fitted["fire"].trivia.comment)
    else:
        document.pop("fire", None)
        document["fire"] = fitted["fire"]
    comments = "".join(_comments_of(document.pop("fit", None)))
    record = fitted_text.partition("\n[fit]\n")[2]
    return f"{tomlkit.dumps(document).rstrip()}\n\n[fit]\n{record}{comments}"


def without_fit(text: str) -> str:
    """The curve stays, and nothing says any longer that it is fitted."""
    document: Any = tomlkit.parse(text)
    comments = "".join(_comments_of(document.pop("fit", None)))
    if str(document.get("source")).startswith(_FITTED_SOURCE):
        del document["source"]
    if document.get("status") == "fitted":
        del document["status"]
    if isinstance(fire := document.get("fire"), Mapping):
        for item in (fire, *(fire[key] for key in ("a", "theta_max_c") if key in fire)):
            _remark(item, "")
    return f"{tomlkit.dumps(document).rstrip()}\n{comments}".replace(f"{FIRST_LINE}\n", "")


def with_table(text: str, *steps: str, in_list: bool = False) -> str:
    """With a new table under a heading of its own. Unlike one on a single line, it may stay empty."""
    document = tomlkit.parse(text)
    inner: Any = document
    is_inline = False
    for step in steps[:-1]:
        if not isinstance(inner.get(step), Mapping):
            inner[step] = tomlkit.inline_table() if is_inline else tomlkit.table(is_super_table=True)
        inner = inner[step]
        is_inline = is_inline or isinstance(inner, InlineTable)
    if in_list:
        if not isinstance(inner.get(steps[-1]), list):
            inner[steps[-1]] = [{}] if is_inline else AoT([tomlkit.table()])
        else:
            rows = inner[steps[-1]]
            rows.append(tomlkit.table() if isinstance(rows, AoT) else tomlkit.inline_table())
    elif steps[-1] not in inner:
        inner[steps[-1]] = tomlkit.inline_table() if is_inline else tomlkit.table()
    return tomlkit.dumps(document)


def _remark(item: Any, comment: str) -> None:
    if trivia := getattr(item, "trivia", None):
        trivia.comment_ws, trivia.comment = "  " * bool(comment), comment


def _comments_of(table: Any) -> Iterator[str]:
    """The user's own lines of comment in a table that is replaced."""
    for line in (table.as_string() if hasattr(table, "as_string") else "").splitlines():
        if line.lstrip().startswith("#") and not line.startswith(SEAL.strip()):
            yield f"{line}\n"
