"""The workbook's formulas, recalculated by LibreOffice with every stored value taken out."""

import re
import shutil
import subprocess
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from bondfire.assessment.coverage import plan_product
from bondfire.assessment.dossier import gather
from bondfire.inputs.plan import plan_study
from bondfire.inputs.products.loading import load_product
from bondfire.inputs.run import run_for
from bondfire.reports.sheets.dossier import dossier_sheets
from bondfire.reports.sheets.workbook import write_workbook

LAWS = {
    "linear": {"a": 1.2, "b": 0.005, "theta_max_c": 280},
    "exponential": {"a": 1.8344, "b": 0.015, "theta_max_c": 136},
    "power": {"a": 500, "b": 1.7, "theta_max_c": 400},
    "table": {"points": [[21, 0.95], [60, 0.9], [120, 0.3], [250, 0.05]], "theta_max_c": 240},
}


def without_stored_values(source, target):
    count = 0
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for name in old.namelist():
            content, found = re.subn(rb"</f><v>[^<]*</v>", b"</f>", old.read(name))
            new.writestr(name, content)
            count += found
    return count


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_libreoffice_gets_the_stored_values_from_the_formulas(tmp_path):
    rows = {}
    for law, constants in LAWS.items():
        product = {
            "name": "=1+1",
            "bond": {"tau_rk_cr_mpa": {"8": 7.0, "10": 9.0}},
            "fire": {"law": law, **constants},
        }
        study = {"diameter_mm": [8, 10], "hef_mm": [45, 95, 200], "minutes": [5, 30], "alpha_sus": 0.8}
        study["margin_k"] = 3.5 if law in ("exponential", "table") else None
        plan = plan_study(product=product, **study)
        if law == "table":  # with the sheets of a second steel, and the formulas of variants and grades
            stronger = {"tau_rk_cr_mpa": 11.0, "psi0_sus": 0.7}
            product["bond"] = {"ranges": {"I": stronger, "II": product["bond"]}}
            plan = plan_product(load_product(product), grade="5.8,A4-70", **study)
        contents = gather(plan, None, (), run_for(workers=1))
        rows[law] = sorted(contents.table.rows, key=lambda row: (row.diameter_mm, row.hef_mm))
        write_workbook(tmp_path / f"{law}.xlsx", dossier_sheets(contents))
        assert without_stored_values(tmp_path / f"{law}.xlsx", tmp_path / f"bare-{law}.xlsx") > 500
    command = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    command += ["--convert-to", "xlsx", "--outdir", tmp_path / "new", *tmp_path.glob("bare-*")]
    subprocess.run(command, check=True, capture_output=True, timeout=300)

    for law in LAWS:
        stored = CalamineWorkbook.from_path(tmp_path / f"{law}.xlsx")
        fresh = CalamineWorkbook.from_path(tmp_path / "new" / f"bare-{law}.xlsx")
        for name in stored.sheet_names:
            pairs = zip(*(book.get_sheet_by_name(name).to_python() for book in (stored, fresh)), strict=True)
            for before, after in pairs:
                assert after == pytest.approx(before, abs=1e-9), (law, name)
        for row, line in zip(rows[law], fresh.get_sheet_by_name("Cells").to_python()[4:], strict=True):
            assert line[6:9] == pytest.approx(
                [row.segment_sum_kn, row.integral_kn, row.n0_rk_p_fi_kn], abs=1e-6
            )
