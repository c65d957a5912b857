"""A bond law from heated pull-out tests."""

from bondfire.assessment.fitted_product import write_fitted
from bondfire.assessment.fitting import Fit, TestNumbers, fit_sheet, parse_law
from bondfire.errors import InputError, public_errors
from bondfire.files import StrPath
from bondfire.inputs.values import parse_path


@public_errors()
def fit(
    tests: StrPath,
    *,
    law: str = "exponential",
    exclude: TestNumbers = (),
    reference_mpa: float | None = None,
    out: StrPath | None = None,
    kind: str = "mortar",
    name: str | None = None,
    tau_rk_cr_mpa: float | None = None,
) -> Fit:
    """Fit a law to a sheet of tests, by least squares on ln f_b. Only ``exclude`` leaves a test out.

    With ``reference_mpa``, the strength at which k = 1, ``out`` receives a product file of ``kind`` mortar or
    rebar, marked as fitted. A mortar's file can be used once it has the ETA's ``tau_rk_cr_mpa``.
    """
    law, kind = parse_law(law), str(kind).strip().lower()
    if out is None and (name is not None or tau_rk_cr_mpa is not None or kind != "mortar"):
        raise InputError("name, kind and tau_rk_cr_mpa describe a product file: give out (--out) as well")
    result = fit_sheet(tests, law=law, exclude=exclude, reference_mpa=reference_mpa)
    if out is None:
        return result
    return write_fitted(result, parse_path(out, "out"), kind=kind, name=name, tau_rk_cr_mpa=tau_rk_cr_mpa)
