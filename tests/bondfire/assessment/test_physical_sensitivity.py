import bondfire
from bondfire.assessment.sensitivity import physical_sensitivity
from bondfire.fastening.prepare import prepare
from bondfire.inputs.options import HeatOptions
from bondfire.reports.sections.sensitivity import physical_sensitivity_blocks
from thermal.materials import TabulatedMaterial
from thermal.run import Run


def of(minutes, **options):
    return physical_sensitivity(
        prepare(None, "example", 12, 110, HeatOptions(**options)), minutes, Run(workers=1)
    )


def test_rows_are_plain_runs_and_the_default_curve_is_the_most_favourable():
    result = of([30])
    rows = {(one.input, one.value): one.n0_rk_p_fi_kn[0] for one in result.changes}
    for key, options in {
        ("conductivity", "2023"): {},
        ("conductivity", "lower"): {"conductivity": "lower"},
        ("conductivity", "upper"): {"conductivity": "upper"},
        ("moisture", 3): {"moisture_percent": 3},
    }.items():
        plain = bondfire.resistance(product="example", diameter_mm=12, hef_mm=110, minutes=30, **options)
        assert rows[key] == plain.results[0].n0_rk_p_fi_kn
    assert result.nominal_kn[0] > max(rows["conductivity", "lower"], rows["conductivity", "upper"])
    assert "most favourable of the three at 30 min" in physical_sensitivity_blocks(result)[1].title
    assert len({value.name for value in result.values()}) == 1 + 3 + 12


def test_a_concrete_of_the_users_own_has_no_curves_to_compare():
    result = of([1], concrete_table=TabulatedMaterial(rows=((20, 1.5, 1000, 2300),)))
    assert result.held == ("conductivity", "moisture", "density") and not result.most_favourable_minutes
    assert "conductivity, moisture, density" in physical_sensitivity_blocks(result)[-1].notes[1]
