from pkgutil import resolve_name
from typing import get_type_hints

import pytest

from bondfire.cli.artefacts import PLOTS, REPORTS

MAKERS = [(kind, f"plots.{name}") for kind, name in PLOTS.items()]
MAKERS += [(kind, f"sections.{name}:report") for kind, name in REPORTS.items()]


@pytest.mark.parametrize(("kind", "name"), MAKERS)
def test_each_plot_and_report_takes_the_result_that_it_is_listed_under(kind, name):
    first, *_ = get_type_hints(resolve_name(f"bondfire.reports.{name}")).values()
    assert first.__name__ == kind
