"""Pasting an ETA's tables, and putting a fit into a product file. Expected values are those of the inputs."""

import tomllib
from pathlib import Path

import pytest

import bondfire
from bondfire.assessment.fitting import fit_again
from bondfire.assessment.readiness import DESIGN, DOSSIER, readiness_of
from bondfire.inputs.products.loading import load_product
from bondfire.workbench.screens.product import edits
from bondfire.workbench.screens.product import lines as eta
from bondfire.workbench.screens.product.pasting import place
from bondfire.workbench.state.values import Values
from bondfire.workbench.tasks import product as tasks

EXAMPLES = Path(__file__).parents[3] / "examples"
SHEET = EXAMPLES / "pullout_tests.csv"
HEADS = {8.0: "M8", 10.0: "M10", 12.0: "M12"}
MARKED = """No,Temperature [°C],Strength [MPa],Valid,Remark
1,21,12,yes,
2,50,9,yes,
3,70,2,no,the rod slipped
4,90,5.5,yes,
5,120,3,no,
6,140,2.2,yes,
"""


def pasted(text, table="installation", at=(0, 0)):
    file, lines = Values(), eta.lines_of(table)
    found = place(text, lines, [eta.EVERY, *HEADS.values()], at, eta.diameter_of)
    file.edit(eta.changes_for(file, found.cells, HEADS, eta.diameter_of))
    return file.content[table], found.said


@pytest.mark.parametrize(
    "text",
    [
        "Anchor size\t\t\tM8\tM16\nDepth\thef,max\t[mm]\t160\t320\nDrill\td0\t[mm]\t10\t18\n",
        "Size\td0 [mm]\th_ef,max [cm]\nM8\t10\t16\nM16\t18\t32\n",
        "Anchor size M8 M16\nDrill hole d0 [mm] 10 18\nMaximum depth hef,max [mm] 160 320",
        "Diameter\t8\tM16\nhef,max\t160\t320\nd0\t10\t18",
    ],
    ids=["across", "down, in cm", "from a PDF", "bare sizes"],
)
def test_sizes_and_symbols_place_a_block_wherever_it_is_pasted(text):
    assert pasted(text, at=(5, 2))[0] == {
        "hole_mm": {"M8": 10, "M16": 18},
        "hef_max_mm": {"M8": 160, "M16": 320},
    }


def test_bare_numbers_are_values_from_the_cell_on_even_if_they_could_be_sizes():
    assert pasted("8\t10\t12\n–\t60\t70,5")[0] == {
        "hole_mm": {"M8": 8, "M10": 10, "M12": 12},
        "hef_min_mm": {"M10": 60, "M12": 70.5},
    }
    assert pasted("40\n50", at=(5, 0))[0] == {"s_min_mm": 40, "c_min_mm": 50}


def test_what_a_paste_leaves_out_is_said():
    stored, said = pasted("Size\tM8\tM10\nTorque\t10\t20\nsmin\t40\t\n")
    assert stored == {"s_min_mm": {"M8": 40}}
    assert "Torque" in said
    assert "merges" in said


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("1\t2\t3\t4", "4 columns, and there is room for 3"),
        ("Size\tM8\nτRk,cr\t7\nτRk,cr\t5", "τ_Rk,cr twice"),
        ("7\t8\r\n\t\r\n9\t9\r\n", "an empty row"),
        ("7\r\n\r\n9\r\n", "an empty row"),
        ("M8\t7\t\t9\r\nM10\t7\t\t9\r\n", "an empty row"),
        ("Size\tM8\tØ8\nτRk,cr\t7\t6", "a size twice"),
        ("Range I\t7\t8\nRange II\t9\t9", "no row has a symbol"),
        ("Size\tM8\tM10\nψ0sus\t0.7\t0.6", "one value for all sizes"),
        ("τRk,cr\t[kN]\t7\t8", r"gives \[kN\]"),
        ("Size M8 M10\nτRk,cr 7", "differ in length"),
        ("Size\tM8\nτRk,cr\t7\t8", "under no heading"),
    ],
)
def test_a_block_in_doubt_is_refused_whole(text, why):
    with pytest.raises(bondfire.InputError, match=why):
        pasted(text, "bond")


def test_one_size_is_changed_under_a_value_for_all_and_an_emptied_table_goes():
    file = Values('[installation]\nhole_mm = 14\n[steel."8.8".n_rk_s_fi_kn]\n30 = { 8 = 1.0 }\n')
    cells = [
        (eta.lines_of("installation")[0], "M8", "10"),
        (eta.fire_lines(file, "8.8", "n_rk_s_fi_kn")[0], "M8", ""),
    ]
    file.edit(eta.changes_for(file, cells, HEADS, eta.diameter_of))
    assert file.get("installation.hole_mm") == {"M8": 10, "M10": 14, "M12": 14}
    assert file.get(("steel", "8.8", "n_rk_s_fi_kn")) is None


def test_a_fit_joins_a_file_and_leaves_it_with_the_rest_as_it_was(tmp_path):
    own = (
        (EXAMPLES / "datasheet.toml")
        .read_text("utf-8")
        .replace("[installation]", "# Table B1\n[installation]")
    )
    fits = [
        bondfire.fit(SHEET, reference_mpa=10, name="a", **how) for how in ({"law": "power"}, {"exclude": 1})
    ]
    text = edits.with_fit(edits.with_fit(own, fits[0].product_text) + "# mine\n", fits[1].product_text)
    fitted, before = tomllib.loads(fits[1].product_text), tomllib.loads(own)
    assert tomllib.loads(text) == before | {key: fitted[key] for key in ("status", "fire", "fit")}
    assert all(comment in text for comment in ("# Table B1", "# mine", "# 40 °C short term", fits[1].formula))
    assert load_product(tomllib.loads(edits.without_fit(text))).status == "illustrative"
    written = bondfire.fit(SHEET, reference_mpa=10, tau_rk_cr_mpa=8, out=tmp_path / "a.toml").product_file
    assert "fit" not in edits.without_fit(written.read_text("utf-8")).lower()


@pytest.mark.parametrize(
    "choice", [{}, {"exclude": {"2": "wet"}, "include": ["5"]}, {"exclude": {"3": "mine"}}]
)
def test_recorded_tests_give_the_fit_of_their_sheet(tmp_path, choice):
    (sheet := tmp_path / "tests.csv").write_text(MARKED, "utf-8")
    keywords = {"reference_mpa": 10, "tau_rk_cr_mpa": 8}
    first, wanted = bondfire.fit(sheet, **keywords), bondfire.fit(sheet, **keywords, **choice)
    changed = fit_again(load_product(first).fit, law="exponential", **choice)
    for again in (changed, fit_again(load_product(wanted).fit, law="exponential")):
        assert (again.a, again.b, again.reasons) == (wanted.a, wanted.b, wanted.reasons)
        assert (again.warnings, again.included) == (wanted.warnings, wanted.included)
        assert again.exclusions == choice.get("exclude", {})


def test_readiness_agrees_with_what_a_check_can_do():
    content = tomllib.loads(edits.blank("mortar", "a"))
    case = {"fastener": {"diameter_mm": 12, "hef_mm": 110, "grade": "8.8"}, "minutes": [0]}
    case["member"] = {"concrete": "C20/25"}
    case["load"] = [{"n_kn": 1}]
    assert [lack.key for lack in readiness_of(content, "mortar", "a").lacks if DOSSIER in lack.stops] == [
        "fire",
        "bond",
    ]
    content["fire"] = {"law": "linear", "a": 1.1, "b": 0.005, "theta_max_c": 200}
    for bond, status in (({"tau_rk_cr_mpa": 8}, "not verified"), ({"tau_rk_ucr_mpa": 14}, "passes")):
        content["bond"] |= bond
        ready = readiness_of(content, "mortar", "a")
        assert bondfire.check(case, product=content).status == status
        assert (ready.serves(DOSSIER), ready.serves(DESIGN)) == (True, status == "passes")
    content["bond"] = {"ranges": {"40 °C": {"tau_rk_cr_mpa": {"M8": 99}}}}
    assert readiness_of(content, "mortar", "a").refusal.field == "bond.ranges.40 °C.tau_rk_cr_mpa.M8"


def test_a_sheet_that_changes_after_its_fit_is_noticed(tmp_path):
    (sheet := tmp_path / "tests.csv").write_text(MARKED, "utf-8")
    choice = tasks.FitChoice(tests=str(sheet), reference_mpa=12, exclude={"2": "wet"}, include=["3"])
    record = tomllib.loads(tasks.fitted_text(None, None, choice, "mortar"))["fit"]

    def differs():
        return tasks.shown_fit(None, record, tasks.FitChoice(), str(sheet)).sheet_differs

    assert not differs()
    for text in (MARKED.replace("5.5", "5.4"), MARKED + "7,150,2,yes,\n", "no table"):
        sheet.write_text(text, "utf-8")
        assert differs()
    sheet.unlink()
    assert not differs()
