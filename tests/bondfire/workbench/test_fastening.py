"""The Fastening screen. Every expected result is the API's, for the same file."""

import re
import shlex

import docx
import pytest
from playwright.sync_api import expect

import bondfire
from bondfire.reports.check_wording import what_governs
from bondfire.reports.plots.drawn.shape import shape_of
from bondfire.workbench.screens.fastening.geometry import shape_in
from bondfire.workbench.screens.fastening.importing import load_table_of, open_questions
from bondfire.workbench.screens.fastening.naming import take_up
from bondfire.workbench.screens.fastening.templates import TEMPLATES, first_product, new_case
from bondfire.workbench.state.folder import Folder
from bondfire.workbench.state.values import Values
from bondfire.workbench.tasks.fastening import summary_of
from bondfire.workbench.tasks.loads import as_read, survey
from bondfire.workbench.widgets.bars import signed

MARKUP = "<img src=x onerror=alert(1)>"
REACTIONS = f"""Node;Combination;Type;Fx [kN];Fy [kN];Fz [kN]
7;{MARKUP};ULS;0;0;60,5
7;Frequent;SLS;0;0;20
7;Accident;ACC;0;-1,5;4
"""


def agrees(tab, name):
    """Wait until the screen shows what the API finds for the file as it now is."""
    result, shown = bondfire.check(tab.settle().folder / name, advise=False), "[data-state=current]"
    expect(tab.page.locator(f"{shown} .verdict")).to_contain_text(what_governs(result))
    expect(tab.page.locator(f"{shown} .verdict .badge")).to_have_text(result.status.capitalize())
    expect(tab.page.locator(f"{shown} .callout.warning")).to_have_count(len(result.warnings))
    for row in result.envelope:
        expect(tab.page.locator(f'[data-bar="{row.situation} {row.mode}"] .figure')).to_have_text(signed(row))
    return result


def grip(tab, key):
    return tab.page.locator(f'[data-grip="{key}"]')


def centre(tab, key):
    box = grip(tab, key).bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


@pytest.mark.parametrize("kind", TEMPLATES)
def test_a_template_passes_and_says_that_its_product_is_an_example(tmp_path, kind):
    (path := tmp_path / "new.toml").write_text(new_case("new", kind, first_product(Folder(tmp_path))))
    result = bondfire.check(path, advise=False)
    assert result.passes and "Illustrative" in summary_of(result).lines[-1]
    assert shape_in(Values(path.read_text())) == shape_of(result.design)


def test_a_table_without_situations_gets_one_for_every_name(tmp_path):
    (table := tmp_path / "a.csv").write_text("Combination,Note,N [kN]\nCO1,snow,9\nCO9,fire,3\n")
    found, draft = survey(None, str(table), {}), Values()
    draft.edit({"reactions": False, "situation": "any", "situations.CO9": "fire"})
    assert open_questions(draft, found) == ["when its loads act"] and not found.unread
    draft.edit({"situation": "ambient"})
    assert load_table_of(draft, {}, found) == {
        "reactions": False,
        "situations": {"CO1": "ambient", "CO9": "fire"},
    }


@pytest.mark.parametrize(("count", "usual"), [(1, "fire"), (3, "ambient"), (300, "ambient")])
def test_a_name_that_a_later_export_adds_is_never_given_a_situation(tmp_path, count, usual):
    rows = ["Combination,N [kN]", *(f"CO{at},9" for at in range(count))]
    (table := tmp_path / "a.csv").write_text("\n".join(rows))
    found, draft = survey(None, str(table), {}), Values()
    draft.edit({"reactions": False, "situation": usual})
    how, again = load_table_of(draft, {}, found), Values()
    assert as_read(None, str(table), how).counts == {usual: count}
    again.edit(how)
    assert take_up(again, found.names) == [] and again.get("situation") == usual
    assert load_table_of(again, {}, found) == how

    table.write_text("\n".join([*rows, "Late,3"]))
    with pytest.raises(bondfire.InputError, match="'Late' has no situation"):
        as_read(None, str(table), how)
    found, again = survey(None, str(table), {}), Values()
    again.edit(how)
    assert take_up(again, found.names) == ["Late"]
    assert open_questions(again, found) == ["when its loads act"]


def test_loads_that_are_shown_at_the_origin_say_so(tmp_path):
    case = Values(new_case("new", "slab", first_product(Folder(tmp_path))))
    for at_x_mm in (0, 50):
        case.edit({"load[0].at_x_mm": at_x_mm})
        (path := tmp_path / "new.toml").write_text(case.text)
        assert summary_of(bondfire.check(path, advise=False)).has_moved_loads == bool(at_x_mm)


@pytest.mark.slow
def test_a_table_of_reactions_is_questioned_and_the_report_is_written(tab, cli, monkeypatch, tmp_path):
    tab.go("/fastening").shoot("fastening-empty")
    assert tab.faults() == []
    tab.click("New in a slab")
    tab.dialog.get_by_label("Name").fill(MARKUP)
    tab.click("Create")
    tab.page.wait_for_url(re.compile("file="))
    (path,) = tab.folder.glob("*img*")
    assert agrees(tab, path.name).passes
    tab.shoot("fastening-new")

    (table := tmp_path / "frame.csv").write_text(REACTIONS)
    tab.page.get_by_label("Import a table", exact=True).set_input_files(table)
    tab.click("Next")
    expect(tab.page.get_by_text("Still to say")).to_contain_text("what the table holds")
    expect(use := tab.page.get_by_role("button", name="Use these loads")).to_be_disabled()
    tab.shoot("fastening-questions")
    # Under a soffit, z points down. The frame's Z points up.
    answers = {"reactions": True, "first_axis": "x", "second_axis": "y", "third_axis": "-z"}
    answers |= {"situations.ULS": "ambient", "situations.SLS": "skip", "situations.ACC": "fire"}
    for key, value in answers.items():
        tab.choose(key, value)
    expect(tab.dialog).to_contain_text("must be right-handed")
    expect(use).to_be_disabled()
    tab.shoot("fastening-left-handed")
    tab.choose("second_axis", "-y")
    expect(tab.page.get_by_role("region", name="Loads as read")).to_contain_text(MARKUP)
    assert tab.faults() == []
    use.click()
    expect(tab.page.locator("[data-state=current] .verdict")).to_contain_text("Fails")
    loads = [one.load for one in agrees(tab, path.name).design.loads]
    assert [(one.situation, one.n_kn, one.vy_kn) for one in loads] == [
        ("ambient", 60.5, 0),
        ("fire", 4, -1.5),
    ]

    tab.click("Report options")
    tab.choose("format", "docx").choose("detail", "summary")
    tab.shoot("fastening-report-options")
    tab.click("Write it")
    expect(tab.page.get_by_role("link", name="Open the Word file")).to_be_visible()
    words = " ".join(one.text for one in docx.Document(path.with_suffix(".docx")).paragraphs)
    assert "The fastening fails" in words
    tab.shoot("fastening-written")
    tab.type("fastener.hef_mm", 160)
    expect(tab.page.locator(".written")).to_have_attribute("data-state", "stale")
    tab.click("Command")
    monkeypatch.chdir(tab.folder)
    _, *words = shlex.split(tab.page.locator(".command").inner_text().splitlines()[0])
    assert cli(*words[:2]).status == 1


@pytest.mark.slow
def test_a_search_names_many_combinations_and_a_new_export_keeps_the_answers(tab, tmp_path):
    def bring(name, *rows):
        lines = ["Load case;N [kN]", *(f"CO{at};{at},5" for at in range(1, 41)), *rows]
        (table := tmp_path / name).write_text("\r\n".join(lines), "utf-8-sig")
        tab.page.get_by_label("Import a table", exact=True).set_input_files(table)
        tab.click("Next")

    def in_fire(table):
        expect(tab.page.locator(".loads .callout")).to_contain_text(table)
        loads = [one.load for one in agrees(tab, "a.toml").design.loads]
        return [one.name for one in loads if one.situation != "ambient"]

    tab.copy("datasheet.toml")
    (tab.folder / "a.toml").write_text(new_case("a", "slab", "datasheet.toml"))
    tab.go("/fastening")
    bring("first.csv", "CO41 Fire;2", "CO42 fire;3")
    tab.choose("reactions", False).choose("situation", "ambient").type("find", "FIRE").choose("all", "fire")
    expect(tab.field("situations.CO42 fire").locator("select")).to_have_value("fire")
    expect(tab.dialog).to_contain_text("40 ambient, 2 fire")
    tab.shoot("fastening-names")
    tab.click("Use these loads")
    assert in_fire("first.csv") == ["CO41 Fire", "CO42 fire"]
    expect(tab.page.get_by_role("region", name="Loads as checked").locator("td").first).to_have_text("CO40")
    tab.shoot("fastening-many")

    tab.click("Change…")
    tab.click("Next")
    expect(tab.field("situation").locator("select")).to_have_value("ambient")
    expect(tab.dialog).to_contain_text("40 ambient, 2 fire")
    tab.click("Close")

    bring("second.csv", "CO41 Fire;2", "CO43 fire;4")
    expect(tab.page.get_by_text("Still to say")).to_have_text("Still to say: when its loads act.")
    tab.type("find", "43").choose("situations.CO43 fire", "fire")
    tab.click("Use these loads")
    assert in_fire("second.csv") == ["CO41 Fire", "CO43 fire"]


@pytest.mark.slow
def test_a_stated_unit_follows_its_heading_and_no_earlier_answer_acts_unseen(tab):
    tab.copy("datasheet.toml")
    case = Values(new_case("a", "slab", "datasheet.toml"))
    earlier = {"reactions": False, "situation": "ambient", "ignore": "Axial", "situations": {"fire": "skip"}}
    case.edit({"load": None, "loads": "t.csv", "load_table": earlier})
    (path := tab.folder / "a.toml").write_text(case.text)
    (tab.folder / "t.csv").write_text("Name,Type,Axial,Vx [kN]\nA,ambient,9000,1\nB,Fire,3000,2\n")
    tab.go("/fastening").click("Change…")
    row = tab.dialog.get_by_role("row").filter(has_text="Axial")
    row.locator("select").select_option("n_kn")
    row.locator("input").fill("N")
    row.locator("input").blur()
    tab.click("Next")
    expect(tab.field("situations.Fire").locator("select")).to_have_value("skip")
    tab.click("Back to the columns")
    expect(row.locator("input")).to_have_value("N")
    tab.click("Next")
    tab.choose("situations.Fire", "fire").click("Use these loads")
    expect(tab.page.locator("[data-state=current] .verdict")).to_be_visible()
    assert tab.toml("a.toml")["load_table"].keys() == {"reactions", "situations", "columns"}
    (tab.folder / "t.csv").write_text("Name,Type,No.,Vx [kN],Axial\nA,ambient,1,1,9000\nB,Fire,2,2,3000\n")
    assert [one.n_kn for one in bondfire.load_case(path).load] == [9, 3]


@pytest.mark.slow
def test_another_grade_is_applied_and_a_pasted_column_keeps_its_gaps(tab):
    tab.copy("datasheet.toml")
    product = Values((tab.folder / "datasheet.toml").read_text("utf-8"))
    steel = product.get(("steel", "8.8"))
    better = {"n_rk_s_fi_kn": {rating: {"M12": 4} for rating in steel["n_rk_s_fi_kn"]}}
    product.edit({("steel", "A4-70"): steel | better})
    (tab.folder / "datasheet.toml").write_text(product.text, "utf-8")
    case = Values(new_case("a", "slab", "datasheet.toml"))
    case.edit({"fastener.hef_mm": 200, "fastener.steel": "carbon", "load[1].n_kn": 9})
    (tab.folder / "a.toml").write_text(case.text)
    assert agrees(tab.go("/fastening"), "a.toml").status == "fails"
    tab.click("What would pass?")
    tab.click("Apply this grade")
    expect(tab.field("fastener.grade").locator("select")).to_have_value("A4-70")
    assert "steel" not in tab.toml("a.toml")["fastener"]
    assert agrees(tab, "a.toml").passes

    tab.paste("load", "\r\n1,5\r\n", column=3)
    assert [one.get("vx_kn") for one in tab.toml("a.toml")["load"]] == [None, 1.5]


@pytest.mark.slow
def test_edits_that_overtake_a_paste_lose_nothing(tab):
    tab.copy("datasheet.toml")
    (tab.folder / "a.toml").write_text(new_case("a", "slab", "datasheet.toml"))

    def at_once(*edits):
        """In one turn of the browser, so that no answer can come between them."""
        tab.field("load").evaluate(
            """(grid, edits) => edits.forEach(([at, text]) => {
                const cell = grid.querySelector(`[data-at="${at}"]`), clipboardData = new DataTransfer();
                clipboardData.setData("text/plain", text);
                const paste = new ClipboardEvent("paste", { clipboardData });
                if (text.includes("\\t")) return cell.dispatchEvent(paste);
                cell.value = text;
                cell.dispatchEvent(new Event("input"));
            })""",
            edits,
        )
        return [(one["name"], one["n_kn"]) for one in tab.settle().toml("a.toml")["load"]]

    tab.go("/fastening")
    edits = ("2 0", "C\tfire\t3\nD\tfire\t4\n"), ("0 0", "A"), ("0 2", "1"), ("1 0", "B\tfire\t2\n")
    assert at_once(*edits) == [("A", 1), ("B", 2), ("C", 3), ("D", 4)]
    assert at_once(("3 2", "5"), ("0 2", "1\t" * 30)) == [("A", 1), ("B", 2), ("C", 3), ("D", 5)]
    expect(tab.field("load")).to_contain_text("Nothing was pasted")


@pytest.mark.slow
def test_a_column_that_only_looks_like_situations_can_be_left_out(tab):
    tab.copy("datasheet.toml")
    case = Values(new_case("a", "slab", "datasheet.toml"))
    case.edit({"load": None, "loads": "t.csv", "load_table": {"reactions": False}})
    (path := tab.folder / "a.toml").write_text(case.text)
    (tab.folder / "t.csv").write_text("Name,Type,N [kN]\nCO1,Linear,9\nCO2,Linear,1\n")
    tab.go("/fastening").click("Change…")
    read_as = tab.page.get_by_label("Read as: Type")
    expect(read_as).to_have_value("situation")
    read_as.select_option("")
    tab.settle().click("Next")
    tab.click("Back to the columns")
    expect(read_as).to_have_value("")
    tab.click("Next")
    tab.choose("situation", "ambient").choose("situations.CO2", "fire").click("Use these loads")
    expect(tab.page.locator("[data-state=current] .verdict")).to_be_visible()
    assert [one.situation for one in bondfire.load_case(path).load] == ["ambient", "fire"]


@pytest.mark.slow
def test_advice_moves_the_edge_and_the_field_is_cut(tab):
    tab.copy("datasheet.toml")
    case = Values(new_case("near", "slab", "datasheet.toml"))
    loads = [{"name": "Wind", "situation": "ambient", "vx_kn": -12}, case.get("load")[1]]
    case.edit({"member.edge_distances_mm.x_min": 60, "load": loads})
    (tab.folder / "near.toml").write_text(case.text)
    assert agrees(tab.go("/fastening"), "near.toml").governing.mode in ("edge", "concrete_interaction")
    (advice,) = (one for one in bondfire.check(tab.folder / "near.toml").advice if one.edge_mm)
    tab.click("What would pass?")
    expect(tab.page.get_by_role("button", name="Move the edges")).to_be_visible()
    tab.shoot("fastening-advice")
    assert tab.faults() == []
    tab.click("Move the edges")
    expect(tab.page.locator("[data-state=current] .verdict")).to_contain_text("Passes")
    assert tab.toml("near.toml")["member"]["edge_distances_mm"] == {"x_min": advice.edge_mm}
    assert agrees(tab, "near.toml").governing.utilisation == pytest.approx(advice.utilisation)

    tab.click("Arrange…")
    tab.type("count_y", 3).type("apart_y", 100).shoot("fastening-arrange")
    tab.click("Arrange")
    expect(grip(tab, "plan fastener-6")).to_have_attribute("aria-label", "Fastener 6 at x = 75, y = 100")
    assert agrees(tab, "near.toml").design.case.layout.c_mm == advice.edge_mm
    tab.click("Enlarge")
    (window := tab.dialog).get_by_label("Cut", exact=True).select_option("Cut at depth")
    expect(window.locator(".isotherm, .part").first).to_be_attached()
    before = window.locator("svg").inner_html()
    window.get_by_label("Place of the cut").press("Home")
    window.get_by_label("Place of the cut").press("ArrowRight")
    assert window.locator("svg").inner_html() != before
    tab.shoot("fastening-field")


@pytest.mark.slow
def test_the_drawing_and_the_grid_edit_the_file(tab, cli, monkeypatch):
    def saved():
        return tab.settle().toml("corner.toml")

    tab.copy("corner.toml", "datasheet.toml")
    agrees(tab.go("/fastening?file=corner.toml"), "corner.toml")
    tab.shoot("fastening")
    assert tab.faults() == []
    tab.page.locator('[data-bar="fire cone"]').click()
    expect(tab.dialog.locator("img")).to_have_count(1)
    expect(tab.dialog).to_contain_text("Forces on the fasteners")
    tab.shoot("fastening-formulas")
    tab.click("Close")
    expect(tab.page.get_by_role("dialog")).to_have_count(0)

    # Rods 1 and 2 are 150 mm apart, so a third of that is 50 mm.
    (x1, _), (x2, y2) = centre(tab, "plan fastener-1"), centre(tab, "plan fastener-2")
    tab.page.mouse.move(x2, y2)
    tab.page.mouse.down()
    tab.page.mouse.move(x2 - (x2 - x1) / 3, y2, steps=4)
    tab.page.mouse.up()
    assert saved()["fastener"]["positions_mm"][1] == [25, -80]
    tab.click("Undo")
    expect(grip(tab, "plan fastener-2")).to_have_attribute("aria-label", "Fastener 2 at x = 75, y = −80")

    grip(tab, "plan edge-x_min").press("ArrowLeft")
    assert saved()["member"]["edges_mm"]["x_min"] == -230
    grip(tab, "x hef").click()
    tab.page.get_by_label("Depth: 160, in mm").fill("142,5")
    tab.page.keyboard.press("Enter")
    assert saved()["fastener"]["hef_mm"] == 142.5
    expect(grip(tab, "x hef")).to_be_focused()
    grip(tab, "x back").click()
    assert saved()["member"]["exposed_back"] is True
    assert agrees(tab, "corner.toml").status == "not verified"
    tab.shoot("fastening-not-verified")
    grip(tab, "x back").press("Enter")

    tab.settle().paste("load", f"{MARKUP}\tfire\t14,5\r\n", row=2)
    assert saved()["load"][2] == {"name": MARKUP, "situation": "fire", "n_kn": 14.5}
    assert agrees(tab, "corner.toml").governing.load == MARKUP

    monkeypatch.chdir(tab.folder)
    tab.type("fastener.hef_mm", 30)
    refusal = cli("check", "corner.toml").err.strip().removeprefix("error: corner.toml: ")
    expect(tab.field("fastener.hef_mm")).to_contain_text(refusal)
    expect(tab.page.locator("[data-state=current] .verdict")).to_have_count(0)
    expect(grip(tab, "x hef")).to_have_attribute("aria-label", "Depth: 30")
    tab.shoot("fastening-refused")
