import subprocess
import sys
import threading
from typing import get_type_hints

import pytest

import bondfire

NAMES = ["fit", "starter", "schema", "doctor", "cache_info", "cache_clear", "verify", "benchmark_steel"]


@pytest.mark.parametrize("name", NAMES)
def test_the_type_hints_resolve(name):
    assert "return" in get_type_hints(getattr(bondfire, name))


def test_doctor_loads_without_numpy():
    code = "import sys; sys.modules['numpy'] = None; import bondfire; print(bondfire.doctor.__name__)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "doctor"


@pytest.mark.parametrize("name", ["verify", "benchmark_steel"])
def test_a_set_flag_cancels(name):
    (flag := threading.Event()).set()
    with pytest.raises(bondfire.Cancelled):
        getattr(bondfire, name)(cancel=flag)


def test_the_warnings_of_a_fit_have_codes(tmp_path):
    """Four tests are fewer than 20, the coldest is above 50 °C, and 140 K lie before the last."""
    sheet = tmp_path / "{a}.csv"
    sheet.write_text("temperature_c,bond_strength_mpa\n60,4\n80,3\n100,2\n240,1\n")
    warnings = bondfire.fit(sheet, reference_mpa=10, out=tmp_path / "{b}.toml").warnings
    codes = ["suspect_test", "test_gap", "tests_beyond_gap", "no_cold_test", "few_tests", "no-bond-strength"]
    assert [note.code for note in warnings] == codes
    assert warnings[1] == "No test lies between 100 and 240 °C: a gap of more than 100 K."
