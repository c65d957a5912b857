"""The terminal and the report of a design check, as an engineer reads them."""

import html
import re
from pathlib import Path

import numpy as np
import pytest
from matplotlib.patches import Polygon
from pypdf import PdfReader

from bondfire.api.design import check
from bondfire.notes import Note
from bondfire.reports.document.write import write_report
from bondfire.reports.keys import in_words
from bondfire.reports.plots.drawing import fastening_figure
from bondfire.reports.plots.style import figure_bytes
from bondfire.reports.sections.check.report import report

EXAMPLES = Path(__file__).parents[3] / "examples"
CANOPY = f"""name = "Canopy"
product = "{(EXAMPLES / "datasheet.toml").as_posix()}"
minutes = [60]
[fastener]
diameter_mm = 12
hef_mm = 120
grade = "8.8"
positions_mm = [[-80, -100], [80, -100], [-80, 100], [80, 100]]
[member]
concrete = "C30/37"
thickness_mm = 260
edges_mm = {{ x_min = -215 }}
[plate]
size_mm = [230, 290]
""" + "".join(
    f'[[load]]\nname = "LC{k}"\nsituation = "{"fire" if k > 17 else "ambient"}"\nn_kn = {k / 30}\n'
    f"vy_kn = {-k / 4}\nmx_knm = {k / 25}\nmy_knm = {-k / 250}\nt_knm = 0.01\n"
    for k in range(1, 26)
)
ROD = {"fastener": {"diameter_mm": 12, "hef_mm": 110}, "member": {"concrete": "C25/30"}, "product": "example"}


@pytest.fixture
def canopy(tmp_path):
    (tmp_path / "canopy.toml").write_text(CANOPY, encoding="utf-8")
    return tmp_path / "canopy.toml"


def text_of(result, path, detail="governing"):
    """The HTML page's words. A subscript or exponent is set apart, so that it joins no figure."""
    write_report(report(result, detail), path)
    body = path.read_text(encoding="utf-8").partition("<body>")[2]
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", body)).split())


@pytest.mark.parametrize("columns", [60, 80])
def test_the_terminal_keeps_to_one_screen_and_its_width(cli, canopy, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    assert columns < 80 or len(cli("check", canopy).out.splitlines()) <= 30
    canopy.write_text(CANOPY.replace('"LC25"', '"LC25, wind from the left with snow"'), encoding="utf-8")
    short, longer, whole = (
        cli("check", canopy, *flags).out for flags in ([], ["--detail", "governing"], ["--detail", "all"])
    )
    assert max(map(len, (short + whole).splitlines())) <= columns
    assert re.search(
        r"fastening fails.*Governing: LC25.*Rating reached.*steel in tension.*WARNING", short, re.S
    )
    assert [len(re.findall("^Tension in kN", text, re.M)) for text in (short, longer, whole)] == [0, 2, 25]


def test_steps_follow_the_detail(cli, canopy):
    steps = cli("check", canopy, "--show-steps", "--detail", "governing").out
    assert steps.count("  N⁰_Rk,c,fi = ") == 2  # the cone and pry-out of one load
    assert "N_Ed,4" in steps
    assert "N_Ed,0" not in steps


def test_the_first_page_holds_the_answer_and_the_report_is_short(cli, canopy, tmp_path):
    cli("check", canopy, "--report", tmp_path / "out.pdf")
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "out.pdf").pages]
    assert len(pages) <= 15
    assert re.search("Heat model.*Stefan.*Signature", pages[-1])  # the last page holds a whole section
    for words in (
        "The fastening fails",
        "Governing: LC25",
        "Figure 1",
        "Envelope",
        "Interaction in the concrete",
    ):
        assert words in pages[0]
    text = " ".join(pages)
    assert re.findall(r"(?:Ambient|Fire, 60 min): LC\d+", text) == ["Ambient: LC17", "Fire, 60 min: LC25"]
    assert all(re.search(rf"LC{k}\b", pages[1]) for k in range(1, 26))
    for words in (
        "Temperature field",
        "fatigue",
        "supplementary reinforcement",
        "seismic design",
        "own strength",
    ):
        assert words in text


def test_a_summary_has_no_formulas_and_all_has_every_load(tmp_path):
    result = check(ROD | {"minutes": [0], "load": [{"n_kn": 1}, {"n_kn": 2}]})
    texts = [text_of(result, tmp_path / "out.html", detail) for detail in ("summary", "governing", "all")]
    assert [text.count("EN 1992-4 Eq. (7.2)") for text in texts] == [0, 1, 2]
    assert all("fatigue" in text for text in texts)


AWKWARD = {
    "gaps": ROD
    | {
        "minutes": [30, 180],
        "member": {"concrete": "C25/30", "cracked": False, "edges_mm": {"y_max": 400 / 3}},
        "thermal": {"moisture_percent": 3, "density_kg_m3": 2400},
        "readings": {"psi_m_in_fire": True, "distant_fasteners": "group"},
        "load": {"n_kn": 2 / 3, "vx_kn": 1 / 3, "alpha_sus": 2 / 3},
    },
    "advice": ROD
    | {
        "minutes": [0, 60],
        "fastener": {"diameter_mm": 12, "hef_mm": 110, "grade": "8.8", "steel_method": "eta"}
        | {"positions_mm": [[-800 / 3, 0], [0, 400], [800 / 3, 0]]},
        "load": {"n_kn": 1, "vx_kn": 1, "my_knm": 0.001},
    },
    "screw": {
        "product": str(EXAMPLES / "screw.toml"),
        "minutes": [0, 60],
        "fastener": {"diameter_mm": 10, "hef_mm": 100},
        "member": {"concrete": "C25/30"},
        "load": [{"n_kn": 1, "vx_kn": 1}, {"n_kn": 1, "situation": "C1"}],
    },
}


@pytest.mark.parametrize("name", ["canopy", *AWKWARD])
def test_a_report_has_no_keys_and_no_long_figures(canopy, tmp_path, name):
    text = text_of(check(AWKWARD.get(name, canopy)), tmp_path / "out.html")
    keys = r"\w*[a-z]_[a-z]\w*|\b[a-z]{4,}\.[a-z]{2,}\w*|--[a-z]+|\[[a-z]+\]|\b(?:true|false)\b|'bondfire"
    assert re.findall(keys, text) == []
    figures = re.findall(r"\d+\.\d+", text)
    assert [
        one for one in figures if len(one.replace(".", "").lstrip("0")) > 5 and len(one.partition(".")[2]) > 3
    ] == []
    assert not re.search(r"(?:fastener|no\.) 0\b|Ed,0", text)


def test_words_for_keys_leave_the_users_words_alone():
    assert in_words(Note("unread", "Not read.", remedy="List it in load_table.ignore.")) == "Not read."
    note = Note("x", "By moisture_percent = 3 in {name}:", name="wind_left", remedy="set member.cracked.")
    assert in_words(note, "wind_left") == "By moisture = 3 % in wind_left."
    assert in_words("From my_logger.csv and h_ef.") == "From my_logger.csv and h_ef."


def labels(figure):
    figure_bytes(figure, "svg")
    return [re.sub(r"[$\\{}]|mathregular", "", text.get_text()) for text in figure.axes[0].texts]


def test_the_drawing_has_every_dimension_and_number(canopy):
    design = check(canopy).design
    shown = labels(fastening_figure(design, design.loads[-1].load))
    assert {"1", "2", "3", "4", "230", "290", "135", "160", "200", "h_ef = 120", "h = 260"} <= set(shown)
    assert {"V_y = 6.25 kN", "M_x = 1 kNm", "M_y = 0.1 kNm", "T = 0.01 kNm"} <= set(shown)
    assert "0" not in shown


def test_a_far_edge_and_a_thick_member_keep_their_true_figures():
    member = {"concrete": "C25/30", "thickness_mm": 1500, "edges_mm": {"x_max": 9000}}
    design = check(ROD | {"minutes": [0], "member": member, "load": {"n_kn": 1}}).design
    assert {"9000", "h = 1500"} <= set(labels(fastening_figure(design)))


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("action", "way"),
    [("n_kn", (0, 1)), ("vx_kn", (1, 0)), ("mx_knm", (-1, -1)), ("my_knm", (1, -1)), ("t_knm", (1, 1))],
)
def test_arrows_point_the_way_that_the_action_acts(action, way, sign):
    """A moment's arc ends on the side that it presses down. That of T passes below the origin."""
    case = ROD | {"minutes": [0], "load": {action: sign}}
    case["fastener"] = ROD["fastener"] | {"positions_mm": [[-60, -60], [60, -60], [-60, 60], [60, 60]]}
    design = check(case | {"plate": {"size_mm": [200, 200]}}).design
    patches = fastening_figure(design, design.loads[0].load).axes[0].patches
    heads = [one.get_xy() for one in patches if isinstance(one, Polygon)]
    ways = [tip - (left + right) / 2 for tip, left, right, _ in heads]
    drawn = next(one for one in ways if np.hypot(*one) > 1.5)  # the axes have smaller heads
    expected = (sign * way[0], way[1] if action.endswith("knm") else sign * way[1])
    assert tuple(np.sign(drawn.round(6))) == expected
