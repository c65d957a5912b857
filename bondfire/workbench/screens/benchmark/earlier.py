"""The furnace test that Benchmark showed last, so that its sensors are placed only once."""

import json
from typing import Any
from urllib.parse import parse_qs, urlsplit

from bondfire.workbench.screens.benchmark import specimen
from bondfire.workbench.state.values import Values
from bondfire.workbench.widgets.page import Page


def earlier_test(page: Page) -> dict[str, Any]:
    """The form's values, if the logger's file is still there."""
    query = parse_qs(urlsplit(page.bench.addresses.get("benchmark", "")).query)
    values = json.loads(query.get("values", ["{}"])[0])
    if all(one.name != values.get("log") for one in page.folder.files("table")):
        return {}
    return {key: value for key, value in values.items() if key not in ("product", "tab", "annex")}


def furnace_test(page: Page) -> dict[str, Any] | None:
    """As keywords of ``dossier``, if it can take that test."""
    values = Values()
    values.edit({(key,): value for key, value in earlier_test(page).items()})
    return specimen.for_dossier(values)
