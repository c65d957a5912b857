"""``--report`` of the three commands prints what the command itself does."""

import html
import re

import pytest

from bondfire.rounding import down, up


def run(cli, tmp_path, *arguments):
    done = cli(*arguments, "--product", "example", "--json", "--report", tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text(encoding="utf-8").replace("</td>", " ")
    return done.json, html.unescape(re.sub(r"<[^>]*>", "", page))


def test_resistance_from_table_a1(cli, tmp_path):
    result, text = run(cli, tmp_path, "resistance", "--diameter", 12, "--hef", 110, "--table-a1")
    for one in result["results"]:
        assert f"{one['minutes']:g} min {down(one['n0_rk_p_fi_kn'])} {down(one['segment_sum_kn'])} " in text
        assert all(f" {segment['temperature_c']:.2f} " in text for segment in one["segments"])
    assert "Table A.1" in text and "Heat model" not in text


def test_a_sample_of_the_benchmark_says_that_it_is_one(cli, tmp_path):
    result, text = run(cli, tmp_path, "benchmark", "--diameter", 8, "--hef", 120, "--accuracy", "default")
    assert "72 of the table's rows were not judged" in text
    for row in result["rows"]:
        assert f"{down(row['n_model_kn'], 3)} {down(row['n_table_kn'], 3)} " in text
    assert text.count("miss, unsafe") == result["summary"]["unsafe_misses"] > 0


@pytest.mark.slow
def test_converge(cli, tmp_path):
    result, text = run(cli, tmp_path, "converge", "--diameter", 8, "--hef", 90, "--minutes", 30)
    (one,) = result["results"]
    assert f"no more than {up(one['error_k'])} K and {up(one['error_kn'], 3)} kN" in text
    assert all(f" {run['nodes']} {run['steps']} " in text for run in result["runs"])
