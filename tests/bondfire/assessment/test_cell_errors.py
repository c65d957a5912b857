from pathlib import Path

import numpy as np
import pytest

from bondfire.api.studies import table
from bondfire.assessment.cell_errors import cell_errors
from bondfire.fastening.prepare import prepare
from bondfire.inputs.options import HeatOptions
from thermal.run import Run

POWER = Path(__file__).parents[3] / "examples" / "power.toml"


@pytest.mark.slow
@pytest.mark.parametrize("product", ["example", POWER])
def test_each_cells_error_covers_its_distance_to_a_finer_solution(product):
    """The fine solution has 2.5 times the cells and steps, so it shows about 4/5 of the true error."""
    study = {
        "product": product,
        "diameter_mm": [8, 20],
        "hef_mm": [60, 130],
        "keep_segments": True,
        "workers": 1,
    }
    rows, fine_rows = table(**study).rows, table(**study, accuracy="fine").rows
    errors = cell_errors(rows, lambda d, hef: prepare(None, product, d, hef, HeatOptions()), Run(workers=1))
    for row, fine, error in zip(rows, fine_rows, errors, strict=True):
        theta_c = np.interp(fine.profile.depth_mm, row.profile.depth_mm, row.profile.peak_c)
        assert 1.25 * np.abs(theta_c - fine.profile.peak_c).max() < error.error_k < 2.5
        assert 1.25 * abs(row.n0_rk_p_fi_kn - fine.n0_rk_p_fi_kn) <= error.error_kn
    assert 0 < np.median([error.error_kn for error in errors if error.error_kn]) < 0.1
