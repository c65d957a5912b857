"""A bond law from heated pull-out tests."""

from bondfire.assessment.fitted_product import with_product
from bondfire.assessment.fitting import Fit, fit_sheet, parse_law
from bondfire.errors import public_errors
from bondfire.files import StrPath
from bondfire.inputs.tables.pullout import TestNumbers
from bondfire.inputs.tables.sources import ColumnChoice, TableLike, source_of
from bondfire.inputs.values import parse_path


@public_errors()
def fit(
    tests: TableLike,
    *,
    law: str = "exponential",
    exclude: TestNumbers = (),
    include: TestNumbers = (),
    tests_column: ColumnChoice | None = None,
    reference_mpa: float | None = None,
    out: StrPath | None = None,
    kind: str = "mortar",
    name: str | None = None,
    tau_rk_cr_mpa: float | None = None,
) -> Fit:
    """Fit a law to a sheet of tests, by least squares on ln f_b.

    It leaves out the tests in ``exclude``, and those that the sheet hides or marks invalid unless they are in
    ``include``. ``exclude={1: "the rod slipped"}`` gives a reason; otherwise the sheet's remark is taken.
    ``tests_column`` chooses columns, as in ``{"load_kn": "F max"}``.

    With ``reference_mpa``, the strength at which k = 1, the result describes a product of ``kind`` mortar or
    rebar, marked as fitted. A mortar also needs the ETA's ``tau_rk_cr_mpa``. The result can then be given as
    any function's ``product``, and ``out`` receives it as a file.
    """
    law, kind = parse_law(law), str(kind).strip().lower()
    source = source_of(tests, "tests", tests_column)
    result = fit_sheet(source, law=law, exclude=exclude, include=include, reference_mpa=reference_mpa)
    if out is None and name is None and tau_rk_cr_mpa is None and kind == "mortar":
        return result
    path = None if out is None else parse_path(out, "out")
    return with_product(result, path, kind=kind, name=name, tau_rk_cr_mpa=tau_rk_cr_mpa)
