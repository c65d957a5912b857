"""A fit stands for the product file that it would write, which gives the expected values."""

from pathlib import Path

import pytest

import bondfire

EXAMPLES = Path(__file__).parents[3] / "examples"
M12 = {"diameter_mm": 12, "hef_mm": 110, "minutes": 30}


def fitted(**options):
    return bondfire.fit(EXAMPLES / "pullout_tests.csv", exclude=1, reference_mpa=10, **options)


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        ("load_product", {}),
        ("resistance", M12),
        ("table", M12),
        ("benchmark", {"diameter_mm": 12, "hef_mm": 110, "accuracy": "default"}),
        ("failure", {"diameter_mm": 12, "hef_mm": 110, "load_kn": 2}),
        ("depth", {"diameter_mm": 8, "load_kn": 1, "minutes": 30, "workers": 1}),
        pytest.param("converge", M12, marks=pytest.mark.slow),
    ],
)
def test_a_fit_gives_what_its_file_gives(tmp_path, function, arguments):
    products = fitted(tau_rk_cr_mpa=8), fitted(tau_rk_cr_mpa=8, out=tmp_path / "p.toml").product_file
    ours, files = (getattr(bondfire, function)(product=one, **arguments).to_dict() for one in products)
    assert ours == files


def test_fits_in_a_list():
    """Eq. (7.6) is linear in τ_Rk,cr."""
    products = [fitted(tau_rk_cr_mpa=4, name="A"), fitted(tau_rk_cr_mpa=8, name="B"), "example"]
    a, b, _ = bondfire.table(product=products, workers=1, **M12).rows
    assert (a.product, b.product, b.n0_rk_p_fi_kn) == ("A", "B", pytest.approx(2 * a.n0_rk_p_fi_kn))


def test_a_check_takes_a_fit():
    assert bondfire.check(EXAMPLES / "group.toml", product=fitted(tau_rk_cr_mpa=8, name="A")).product == "A"


@pytest.mark.slow
def test_the_dossier_of_a_fit_reproduces(tmp_path):
    bondfire.dossier(product=fitted(tau_rk_cr_mpa=8), out=tmp_path / "d", workers=1, **M12)
    assert bondfire.reproduce(tmp_path / "d").passes


def test_a_rebar_fit_is_for_rebar_alone(tmp_path):
    rebar, lap = fitted(kind="rebar"), {"cover_mm": 60, "minutes": 30}
    file = fitted(kind="rebar", out=tmp_path / "p.toml").product_file
    with pytest.warns(UserWarning, match="assumes f_bd,PIR"):
        assert bondfire.rebar_lap(product=rebar, **lap).rows == bondfire.rebar_lap(product=file, **lap).rows
    with (
        pytest.warns(UserWarning),
        pytest.raises(bondfire.InputError, match=r"the fit to .* k factors differ"),
    ):
        bondfire.load_product(rebar)
    with pytest.raises(bondfire.InputError, match="k factors differ"):
        bondfire.rebar_lap(product=fitted(tau_rk_cr_mpa=8), **lap)


def test_no_strength_is_made_up(tmp_path):
    for fit in fitted(), fitted(name="A"), fitted(out=tmp_path / "p.toml"):
        with pytest.raises(bondfire.InputError, match=r"tau_rk_cr_mpa is missing.*τ_Rk,cr"):
            bondfire.resistance(product=fit, **M12)
