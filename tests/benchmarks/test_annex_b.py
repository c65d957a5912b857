import pytest

from benchmarks import annex_b
from resistance.grades import find_grade
from resistance.tr082.annex_b import MINUTES
from thermal.materials import StainlessSteel
from thermal.problem import HeatProblem, materials
from thermal.run import Run


@pytest.mark.parametrize(("name", "diameter"), [("8.8", 8), ("B500B", 25), ("A4-70", 16), ("B500B-NR", 32)])
def test_a_row_of_each_table_is_met(name, diameter):
    grade = find_grade(name)
    cells = annex_b.compare(grade, diameter, Run().solve(annex_b.problems()[grade, diameter], MINUTES))
    assert [cell.minutes for cell in cells if cell.passes] == list(MINUTES)


def test_the_comparison_fails_the_emissivity_of_en_1993_1_2_as_unsafe():
    grade = find_grade("A4-70")
    colder = HeatProblem(
        geometry=annex_b.problems()[grade, 24].geometry,
        materials=materials(steel=StainlessSteel(emissivity=0.4)),
    )
    at_15 = annex_b.compare(grade, 24, Run().solve(colder, MINUTES))[0]
    assert not at_15.passes and at_15.deviation_percent > 40


@pytest.mark.slow
def test_no_table_is_exceeded_by_more_than_3_percent_and_every_miss_is_safe(cli):
    """The misses are real: for M39 at 30 min the plain solver, refined thrice, gives 794.2 °C."""
    done = cli("benchmark-steel", "--json")
    rows = done.json["rows"]
    assert (done.status, len(rows)) == (1, 4 * 16 * 7)
    misses = {(row["diameter_mm"], row["minutes"]): row for row in rows if not row["passes"]}
    assert {(39, 30), (40, 30)} <= misses.keys() <= {(24, 15), (39, 30), (40, 30)}  # 24 is on the limit
    assert misses[39, 30]["steel_temperature_c"] == pytest.approx(794.2, abs=1)
    assert max(row["deviation_percent"] for row in rows) < 3
    assert "Table B.4" in cli("benchmark-steel").out
