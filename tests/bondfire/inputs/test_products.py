"""Product files. Expected values are those written in the files, or the defaults of EN 1992-4."""

import copy
import json
import re
import tomllib
from contextlib import suppress
from pathlib import Path

import jsonschema
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bondfire.api.files import schema, starter
from bondfire.errors import InputError
from bondfire.inputs.products.loading import BUNDLED, KINDS, load_any_product, load_product
from bondfire.inputs.schema import FILES

ROOT = Path(__file__).parents[3]
SHEET = tomllib.loads((ROOT / "examples/datasheet.toml").read_text("utf-8"))
POWER = (ROOT / "examples/power.toml").read_text("utf-8")


def edited(key, value):
    """The data sheet with one key, given as a/b/c, replaced."""
    data = table = copy.deepcopy(SHEET)
    *tables, last = key.split("/")
    for name in tables:
        table = table[name]
    table[last] = value
    return data


def test_the_bundled_example_has_the_values_of_the_example_file():
    assert load_product("example").to_dict() == load_product(ROOT / "examples/exponential.toml").to_dict()


def test_a_silent_file_gives_defaults_and_says_so():
    product = load_product(ROOT / "examples/power.toml")
    factors = [product.factor(name, 12, 110) for name in ("gamma_inst", "k1", "k3", "k7", "k8")]
    assert [(f.value, f.is_default) for f in factors] == [(value, True) for value in (1, 7.7, 7.7, 1, 2)]
    assert product.factor("k1", 12, 110, cracked=False).value == 11
    assert product.factor("k8", 12, 59).value == 1
    assert (product.psi0_sus, product.psi0_sus_fire) == (0.6, 0.75)
    assert product.psi_c("C40/50").value == pytest.approx(2**0.1)
    assert product.min_thickness_mm(12, 110) is product.hole_mm(12) is product.mortar_material is None


def test_a_data_sheet_gives_its_values():
    product = load_product(SHEET)
    assert [product.min_thickness_mm(8, 60), product.min_thickness_mm(16, 200)] == [100, 236]
    assert (product.hole_mm(20), product.c_cr_sp_mm(12, 110)) == (24, 220)
    assert not product.factor("gamma_inst", 12, 110).is_default
    assert [product.psi_c(name).value for name in ("C25/30", "C35/45", "C50/60")] == [1, 1.04, 1.09]
    assert product.law([80, 326]).tolist() == pytest.approx([0.72, 0])
    assert product.mortar_material.rows == ((20, 0.8, 1100, 1700),)
    assert product.steel_value("n_rk_s_kn", "8.8", 12) == 67
    fire = [product.steel_fire_value("n_rk_s_fi_kn", "8.8", 12, minutes) for minutes in (30, 45, 180)]
    assert fire == [2.8, 2.0, None]
    assert product.steel_fire_value("n_rk_s_fi_kn", "5.8", 12, 30) is None


@pytest.mark.parametrize(
    ("size", "message"),
    [((14, 110), "one of 8, 10, 12, 16, 20"), ((12, 69), "at least 70"), ((12, 241), "at most 240")],
)
def test_sizes_outside_the_product_are_refused(size, message):
    with pytest.raises(InputError, match=message):
        load_product(SHEET).check_size(*size)


def test_without_a_choice_the_weakest_range_is_used_and_named():
    product = load_product(edited("bond/ranges/I/tau_rk_cr_mpa/M8", 4.0))
    assert [product.tau_rk_cr_mpa(8), product.tau_rk_cr_mpa(12), product.tau_rk_ucr_mpa(12)] == [4, 6, 10.5]
    assert "weakest is used: II." in product.notes(12)[1]
    assert load_product(SHEET, temperature_range="i").tau_rk_cr_mpa(12) == 8
    with pytest.raises(InputError, match="one of I, II"):
        load_product(SHEET, temperature_range="III")


@pytest.mark.parametrize(
    ("given_values", "expected"),
    [({}, 0.6), ({"psi0_sus": 0.8}, 0.8), ({"psi0_sus": 0.8, "psi0_sus_fire": 0}, 0)],
)
def test_the_sustained_factor_in_fire_falls_back(given_values, expected):
    product = load_product(edited("bond", {"tau_rk_cr_mpa": 8, **given_values}))
    assert product.psi0_sus_fire == expected
    assert any("ψ⁰_sus,fire" in note for note in product.notes(12)) == ("psi0_sus_fire" not in given_values)


def test_a_strength_typed_for_a_factor_is_pointed_out():
    product = load_product(
        edited("fire", {"law": "exponential", "a": 18.344, "b": 0.015, "theta_max_c": 136})
    )
    assert any("not a strength in MPa" in note for note in product.notes(12))


def test_only_a_file_that_says_so_is_assessed():
    data = tomllib.loads(POWER)
    assert load_product(data).status == "illustrative"
    assert load_product(data | {"source": "ETA-00/0000"}).status == "unstated"
    assert load_product(data | {"status": "Assessed"}).notes(12) == ()


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("format", 2, "format = 2 must be 1"),
        ("kind", "glue", "mortar, screw, rebar"),
        ("name", "a\x1b[2J", "one line"),
        ("bond/psi0_sus_fir", 0.7, "bond.psi0_sus_fir is not a known key. Did you mean psi0_sus_fire"),
        ("bond/gamma_inst", 1.2, "factors.gamma_inst must be left out"),
        ("bond/k7", 1.0, r"belongs under \[factors\]"),
        ("bond/psi0_sus", float("nan"), "bond.psi0_sus = nan must be a finite"),
        ("bond/psi0_sus", True, "= true must be a number"),
        ("bond/psi0_sus", "0,7", "decimal point"),
        ("bond/tau_rk_cr_mpa", 9, "not both"),
        ("bond/ranges/I/tau_rk_cr_mpa/M8", -7, "tau_rk_cr_mpa.M8 = -7 must be from 0.1 to 50 MPa"),
        ("bond/ranges/I/tau_rk_cr_mpa/8", 7, "given twice"),
        ("bond/ranges/I/tau_rk_ucr_mpa", 5, "swapped"),
        ("fire/points", [[20, 1], [100, 0.3], [150, 0.4]], "fire.points = .* cannot rise"),
        ("fire/points", [[20, 1.1], [100, 0.3]], "from 0 to 1"),
        ("fire/theta_max_c", 400, "never extrapolated"),
        ("fire", {"law": "power", "a": 1, "b": -1, "theta_max_c": 99}, "fire.b = -1 must be above 0"),
        ("fire", {"law": "power", "a": 1, "b": 1}, "fire.theta_max_c is missing"),
        ("installation/h_min_mm", 0.1, "lengths are in mm, not m"),
        ("installation/hef_min_mm", 300, "must not exceed hef_max_mm"),
        ("installation/hole_mm/M12", 10, "at least the diameter"),
        ("steel/8.8/n_rk_s_kn", 67, "by diameter"),
        ("steel/8.8/n_rk_s_fi_kn/R90/M12", 2.5, "R90 = 2.5 must not exceed the earlier 2"),
        ("mortar/specific_heat_j_kgk", 1.1, "from 50"),
    ],
)
def test_bad_values_name_key_and_limit(key, value, message):
    with pytest.raises(InputError, match=message):
        load_product(edited(key, value))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("= 14.0", "= 14,5", "line 6: .* decimal comma"),
        ("= 14.0", "= { 8 = 14,5, 10 = 13 }", "line 6: .* decimal comma"),
        ("= 14.0", "= 14 MPa", "without its unit"),
        ("= 14.0", "= { 12.5 = 14 }", "key with a point in quotes"),
        ('"power"', "power", "needs quotes"),
        ('"power"', "“power”", "curly quotes"),
        ("b = 2.117", "a = 2.117", "given twice"),
    ],
)
def test_bad_toml_says_how_to_mend_it(tmp_path, old, new, message):
    (tmp_path / "p.toml").write_text(POWER.replace(old, new), "utf-8")
    with pytest.raises(InputError, match=rf"p\.toml.*{message}"):
        load_product(tmp_path / "p.toml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_toml_from_windows(tmp_path, encoding):
    text = POWER.replace("Example mortar", "Mörtel").replace("\n", "\r\n")
    (tmp_path / "p.toml").write_bytes(text.encode(encoding, errors="replace"))
    assert load_product("p.toml", tmp_path).name == "Mörtel, power law"


def test_a_name_that_is_both_bundled_and_a_file_must_be_spelled_out(tmp_path):
    (tmp_path / "example").write_text(POWER, "utf-8")
    with pytest.raises(InputError, match="both a bundled product and a file"):
        load_product("example", tmp_path)
    assert load_product("./example", tmp_path).fire.law == "power"
    assert load_product("bundled:example", tmp_path).fire.law == "exponential"


def test_a_rebar_product_is_no_mortar():
    with pytest.raises(InputError, match="their k factors differ"):
        load_product("cstb-at-hp")


def test_a_product_survives_json():
    product = load_product(SHEET, temperature_range="I")
    assert load_product(json.loads(json.dumps(product.to_dict()))).model_dump() == product.model_dump()


def keys_of(table, prefix=""):
    for key, value in table.items():
        yield prefix + key
        if isinstance(value, dict):
            yield from keys_of(value, f"{prefix}{key}/")


_ANY = st.recursive(
    st.floats() | st.integers() | st.booleans() | st.text(max_size=4) | st.dates(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["12", "R30", "a"]), inner),
    max_leaves=4,
)


@given(st.sampled_from([key for key in keys_of(SHEET) if "/M" not in key and "C" not in key]), _ANY)
def test_any_value_at_any_key_gives_a_valid_product_or_a_refusal(key, value):
    with suppress(InputError):
        product = load_product(edited(key, value))
        assert 0 <= product.law(100) <= 1 and 0 < product.tau_rk_cr_mpa(12) <= 50


@pytest.mark.parametrize("kind", KINDS)
def test_a_starter_loads_as_it_is_and_with_every_optional_line(kind):
    text = starter(kind=kind).text
    for version in (text, re.sub(r"(?m)^#(?=\S)", "", text)):
        jsonschema.validate(tomllib.loads(version), schema(kind))
        assert load_any_product(tomllib.loads(version)).status == "illustrative"


def test_the_starter_never_overwrites(cli, tmp_path):
    path = tmp_path / "p.toml"
    assert cli("starter", str(path)).status == 0 and load_product(path).name == "My mortar"
    path.write_text("mine")
    assert cli("starter", str(path)).status == 2 and path.read_text() == "mine"


@pytest.mark.parametrize("kind", FILES)
def test_the_published_schema_is_current(cli, kind):
    published = json.loads((ROOT / f"schemas/{kind}.json").read_text("utf-8"))
    jsonschema.Draft202012Validator.check_schema(published)
    assert published == cli("schema", kind).json, f"run: bondfire schema {kind} --out schemas/{kind}.json"


def test_the_schemas_accept_every_example_and_refuse_a_misspelt_key():
    validators = [jsonschema.Draft202012Validator(schema(kind)) for kind in FILES]
    for path in [*(ROOT / "examples").glob("*.toml"), *BUNDLED.glob("*.toml")]:
        assert any(v.is_valid(tomllib.loads(path.read_text("utf-8"))) for v in validators), path
    assert not any(v.is_valid(edited("bond/psi0_sus_fir", 0.7)) for v in validators)


@pytest.mark.parametrize("part", ["a", '"a"', " 'a' "])
def test_a_key_of_thousands_of_parts_is_refused_before_it_is_parsed(tmp_path, part):
    (tmp_path / "p.toml").write_text(f'name = "x"\n{".".join([part] * 20_000)} = 1')
    with pytest.raises(InputError, match="line 2: has a key of over 32 dotted parts"):
        load_product(tmp_path / "p.toml")


@pytest.mark.parametrize("kind", FILES)
def test_every_key_says_what_it_means(kind):
    """Editors, forms and the manual show the description as the key's only help."""
    top = schema(kind)
    tables = {f"#/$defs/{name}": table for name, table in top.get("$defs", {}).items()}
    for name, table in (tables | {kind: top}).items():
        for key, one in table["properties"].items():
            # A schema leaves out a description that only repeats that of the key's table.
            described = tables.get(one.get("$ref"), {}) | one
            assert len(described.get("description", "").split()) >= 4, f"{name}: {key}"
