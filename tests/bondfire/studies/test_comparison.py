"""``compare_products``, against ratios that follow from the inputs, and the reader of published tables."""

import json
import threading

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bondfire
from bondfire.errors import Cancelled, InputError
from bondfire.inputs.tables.published import read_published
from bondfire.inputs.tables.sources import source_of

FOUR = {(10, 90, 30): 2.5, (10, 90, 60): 0, (12, 90, 30): 3.5, (12, 120, 60): 4}
LAYOUTS = [
    "d,hef,rating,N_Rk;p;fi [kN]\nM10,90,R30,2.5\nM10,90,R60,0\n12,90,30,3.5\n12,120,60,4\n12,120,90,-\n",
    "Size;hef [mm];R30;R60\nM10;90;2,5;0\nM12;90;3,5;\nM12;120;–;4\n",
    "d;hef;N0Rk,p,fi(30) [kN];N⁰_Rk,p,fi,60\n10;90;2,5;0\n12;90;3,5;\n12;120;;4\n",
    "R30\nhef,M10,M12\n90,2.5,3.5\nR60\nhef,M10,M12\n90,0,-\n120,-,4\n",
    "Fire rating R30\nhef,Ø10,Ø12\n90,2.5,3.5\nFire rating R60\n90,0,-\n120,-,4\n",
    "M10\nhef,30 min,60 min\n90,2.5,0\nM12\n90,3.5,\n120,,4\n",
    "minutes,hef [cm],10 mm [N],12 mm [N]\n30,9,2500,3500\n60,9,0,\n60,12,,4000\n",
]


def mortar(name, tau_mpa):
    fire = {"law": "exponential", "a": 1.8, "b": 0.015, "theta_max_c": 140}
    return {"name": name, "bond": {"tau_rk_cr_mpa": tau_mpa}, "fire": fire}


def written(tmp_path, text):
    (tmp_path / "eta.csv").write_text(text, encoding="utf-8")
    return tmp_path / "eta.csv"


def read(tmp_path, text, **asked):
    return read_published(source_of(written(tmp_path, text), "published"), **asked)


@pytest.mark.parametrize("text", LAYOUTS)
def test_every_layout_gives_the_same_cells(tmp_path, text):
    assert read(tmp_path, text).forces_kn == pytest.approx(FOUR)


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.dictionaries(st.integers(40, 600), st.integers(0, 9999), min_size=1, max_size=6))
def test_values_are_read_as_written(forces):
    table = {"hef": list(forces), "M12": [value / 100 for value in forces.values()]}
    found = read_published(source_of(table, "published"), minutes=[60])
    assert found.forces_kn == {(12, hef, 60): value / 100 for hef, value in forces.items()}
    assert found.notes[-1].code == "published-assumed"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("hef,M10\n90,2\n", "minutes is not stated"),
        ("d,hef,R30\n10,90,2\n10,90,3\n", "second resistance"),
        ("d,hef,R30\n10,90,-2\n", "'R30'"),
        ("d,hef,R30\n10,90,-\n", "no resistance"),
        ("minutes,hef,d 1/2\n30,90,2\n", "one number"),
        ("hef,M10,R30\n90,2,3\n", "one column of resistances"),
    ],
)
def test_a_doubtful_table_is_refused(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, text)


def test_the_ratio_of_two_mortars_with_one_curve_is_that_of_their_strengths():
    """Eq. (7.6) is proportional to τ_Rk,cr. At 120 min all of a 50 mm bond is above θ_max."""
    products, shares = [mortar("Weak", 6), mortar("Strong", 9)], []
    sizes = {"diameter_mm": 12, "hef_mm": [50, 110], "minutes": [30, 120]}
    result = bondfire.compare_products(product=products, reference="Strong", progress=shares.append, **sizes)
    cells = {(one.hef_mm, one.minutes): one for one in result.cells_of(result.sources[1])}
    assert cells[110, 30].ratio == pytest.approx(6 / 9)
    assert (cells[50, 120].ratio, cells[50, 120].standing) == (None, "both zero")
    assert shares[-1] == 1
    assert "Weak" in result._repr_html_()


def test_zero_and_missing_cells_get_no_ratio(cli, tmp_path):
    table = written(tmp_path, "d,hef,R30,R60\n12,110,4,0\n12,130,-,5\n12,500,50,40\n")
    files = [f"--{flag}={tmp_path / name}" for flag, name in (("out", "a.xlsx"), ("report", "a.html"))]
    found = cli("compare-products", "--product", "example", "--published", str(table), "--json", *files).json
    cells = [one for one in found["cells"] if one["source"] != "eta.csv"]
    standings = ["compared", "reference zero", "reference missing", "compared", "missing", "missing"]
    assert [one["standing"] for one in cells] == standings
    alone = bondfire.resistance(product="example", diameter_mm=12, hef_mm=110, minutes=[30, 60])
    assert cells[0]["ratio"] == pytest.approx(alone.results[0].n0_rk_p_fi_kn / 4)
    assert "&gt;0/0" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_nothing_is_interpolated(tmp_path):
    table = written(tmp_path, "d,hef,R30\n12,100,4\n12,120,8\n")
    result = bondfire.compare_products(product="example", published=table, hef_mm=110)
    assert [one.ratio for one in result.cells] == [None, None]
    assert {"no-ratio", "not-compared"} <= {note.code for note in result.notes}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"product": "example"}, "2 to 8"),
        ({"reference": "C"}, "one of 'A', 'B'"),
        ({"grade": "8.8"}, "bond alone"),
        ({"moisture_percent": [1, 2]}, "one value"),
    ],
)
def test_refusals(change, words):
    with pytest.raises(InputError, match=words):
        bondfire.compare_products(**{"product": [mortar("A", 6), mortar("B", 9)], "diameter_mm": 12} | change)


def test_it_can_be_cancelled():
    (stop := threading.Event()).set()
    with pytest.raises(Cancelled):
        bondfire.compare_products(product=[mortar("A", 6), mortar("B", 9)], diameter_mm=12, cancel=stop)


@pytest.mark.slow
def test_a_dossier_records_and_reproduces_its_comparison(tmp_path):
    against = [mortar("Other", 9), written(tmp_path, "d,hef,R30\n12,110,4\n")]
    sizes = {"diameter_mm": 12, "hef_mm": 110, "minutes": 30, "steel": "carbon"}
    result = bondfire.dossier(product=mortar("Own", 6), against=against, out=tmp_path / "out", **sizes)
    assert result.comparison.sources[1].median_ratio == pytest.approx(9 / 6)
    assert "of this dossier, for carbon steel" in (tmp_path / "out/report.html").read_text(encoding="utf-8")
    against[1].unlink()
    path = tmp_path / "out/manifest.json"
    manifest = json.loads(path.read_text(encoding="utf-8"))
    manifest["inputs"]["arguments"]["against"][0]["bond"]["tau_rk_cr_mpa"] = 8
    path.write_text(json.dumps(manifest), encoding="utf-8")
    differences = bondfire.reproduce(path).differences
    assert [one.name for one in differences] == ["comparison B 12 x 110 mm, 30 min: n0_rk_p_fi_kn"]
