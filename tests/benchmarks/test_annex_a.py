"""Annex A.2 with the real solver on all 76 rows, and the verdicts on profiles made to miss."""

import numpy as np
import pytest

import bondfire
from benchmarks.annex_a import judge
from resistance.tr082.annex_a import geometries, table_row, table_rows
from resistance.tr082.laws import ExponentialLaw

ROW = table_row(12, 110, 30)


def verdict(temperature_c):
    law = ExponentialLaw(a=1.8344, b=0.015, theta_max_c=136)
    return judge(ROW, ROW.depth_mm, temperature_c, law=law, tau_rk_cr_mpa=8)


@pytest.mark.parametrize(
    ("product", "within", "zero", "unsafe"), [("example", 65, 54, 3), ("examples/power.toml", 47, 15, 1)]
)
def test_all_76_rows(cli, product, within, zero, unsafe):
    """The counts are those of an independent finite-volume solution.

    Half a kelvin moves them by a few rows.
    """
    done = cli("benchmark", "--product", product, "--json")
    rows, summary = done.json["rows"], done.json["summary"]
    assert len(rows) == 76
    assert all(row["steady_decrease"] and row["temperature_ok"] for row in rows)
    assert all(row["resistance_ok"] == (abs(row["n_model_kn"] - row["n_table_kn"]) <= 0.05) for row in rows)
    assert summary["resistance_ok"] == pytest.approx(within, abs=3)
    assert summary["both_zero"] == zero
    assert summary["unsafe_misses"] <= unsafe
    assert summary["mean_deviation_k"] == pytest.approx(3.5, abs=0.2)
    assert done.status == 1
    last_lines = "\n".join(cli("benchmark", "--product", product).out.splitlines()[-10:])
    assert f"Within ±0.05 kN: {summary['resistance_ok']} of 76" in last_lines
    assert f"above Table A.1 is {done.json['safe_margin_k']:g} K" in last_lines
    assert "not met in full" in last_lines


@pytest.mark.slow
@pytest.mark.parametrize(("option", "rows"), [({"conductivity": "upper"}, 66), ({"density_kg_m3": 2300}, 68)])
def test_other_readings_of_annex_a1_miss_ten_percent(option, rows):
    """Again the counts of the finite-volume solution.

    Several rows lie within 0.15 % of the limit, so only the fine accuracy can be compared with it.
    """
    result = bondfire.benchmark(product="example", **option)
    assert any("departs from TR 082 Annex A.1" in note for note in result.notes)
    assert result.summary.temperature_ok == pytest.approx(rows, abs=2)


def test_a_product_without_the_tables_diameters_takes_its_highest_strength():
    product = bondfire.load_product("example").to_dict()
    large = {**product, "bond": {"tau_rk_cr_mpa": {"27": 8.0, "30": 6.0}}}
    found, usual = (bondfire.benchmark(product=p, diameter_mm=12, hef_mm=110) for p in (large, product))
    assert found.rows == usual.rows
    assert any("its highest, 8 MPa" in note for note in found.notes)


def test_the_table_is_whole():
    assert (len(table_rows()), len(geometries())) == (76, 19)
    assert ROW.temperature_c[[0, -1]] == pytest.approx([599.93, 70.555])  # the printed cubic, by hand


def test_each_criterion_can_miss_alone():
    assert verdict(ROW.temperature_c).passes
    bump_k = np.where(ROW.depth_mm == 20, 5, 0)
    hot_mouth_k = np.maximum(0, 80 - 8 * ROW.depth_mm)
    for change_k, missed in (
        (bump_k, "steady_decrease"),
        (hot_mouth_k, "temperature_ok"),
        (1, "resistance_ok"),
    ):
        row = verdict(ROW.temperature_c + change_k)
        assert [n for n in ("steady_decrease", "temperature_ok", "resistance_ok") if not getattr(row, n)] == [
            missed
        ]


def test_a_colder_model_misses_on_the_unsafe_side():
    assert (verdict(ROW.temperature_c - 2).miss_side, verdict(ROW.temperature_c + 2).miss_side) == (
        "unsafe",
        "safe",
    )


def test_another_programs_profiles(cli, tmp_path):
    """The table's own cubics meet both tolerances. With rows left out, nothing passes."""
    lines = [
        f"{row.diameter_mm},{row.hef_mm},{row.minutes},{x_mm},{theta_c}"
        for row in table_rows()
        for x_mm, theta_c in zip(
            row.depth_mm[::4], np.minimum.accumulate(row.temperature_c)[::4], strict=True
        )
    ]
    file = tmp_path / "other.csv"
    file.write_text("\n".join(["diameter_mm,hef_mm,minutes,depth_mm,temperature_c", *lines]))
    whole = cli("benchmark", "--product", "example", "--profiles", file, "--json")
    assert (whole.status, whole.json["summary"]["resistance_ok"]) == (0, 76)
    part = bondfire.benchmark(product="example", profiles=file, diameter_mm=12)
    assert (part.passes, part.rows_not_judged) == (False, 60)
    assert "60 of the table's rows were not judged" in part.outcome
