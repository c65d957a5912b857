"""Tables of loads. The expected actions are worked out by hand from each table's convention."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from xlsxwriter import Workbook

import bondfire
from bondfire import InputError, load_case
from bondfire.reports.sections.check.details import convention_blocks

CASE = {
    "product": "example",
    "minutes": [0],
    "fastener": {"diameter_mm": 12, "hef_mm": 100, "grade": "8.8"},
    "member": {"concrete": "C20/25", "thickness_mm": 300},
}
EXAMPLE = Path(bondfire.__file__).parents[1] / "examples" / "bracket.toml"
XYZ = {"reactions": True, "axes": ["x", "y", "z"]}


@pytest.fixture
def read(tmp_path):
    def case(text, **how):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        return load_case(CASE | {"loads": str(tmp_path / "t.csv"), "load_table": how})

    return case


def actions(case):
    return [list(load.actions.values()) for load in case.load]


def test_the_keys_of_a_load_are_columns(read):
    case = read(
        "name,situation,n_kn,t_knm,alpha_sus,n_sus_kn,at_x_mm\nA,Fire,5,0.2,0.5,,0\nB,,-3,0,,-1,100\n"
    )
    assert [(one.name, one.situation, one.alpha_sus, one.n_sus_kn) for one in case.load] == [
        ("A", "fire", 0.5, None),
        ("B", None, None, -1),
    ]
    assert actions(case) == [[5, 0, 0, 0, 0, 0.2], [-3, 0, 0, 0, 0.3, 0]]
    assert case.with_depth(120).load == case.load
    assert case.with_depth(120).load_notes == case.load_notes


def test_a_label_can_be_left_unread_but_no_force(read):
    table = "Name,Type,Joint,N [kN]\nA,Linear,a,5\nB,Linear,b,2\n"
    with pytest.raises(InputError, match='situation = "-"'):
        read(table)
    case = read(table, columns={"situation": "-", "node": "-"}, situation="ambient", situations={"B": "fire"})
    assert [(one.name, one.situation) for one in case.load] == [("A", "ambient"), ("B", "fire")]
    assert not [one for one in case.load_notes if one.weight == "warning"]
    with pytest.raises(InputError, match="has no column '-'"):
        read(table, columns={"situation": "-", "n_kn": "-"})


@pytest.mark.parametrize(("heading", "columns"), [("Type", {"situation": "-"}), ("Kind", {})])
def test_situations_that_are_not_read_are_warned_of(read, heading, columns):
    case = read(f"Name,{heading},N [kN]\nA,ULS,5\nB,Fire,2\n", columns=columns, situation="ambient")
    (warning,) = (one for one in case.load_notes if one.weight == "warning")
    assert f"'{heading}' names design situations, and is not read" in warning


def test_columns_units_and_signs_are_mapped(read):
    columns = {"n_kn": "Axial [N]", "mx_knm": "Bending [Nm]"}
    case = read(
        "Axial;Bending;Vz [kN]\n1500,5;250;1\n", columns=columns, ignore="Vz", compression_positive=True
    )
    assert actions(case) == [[-1.5005, 0, 0, 0.25, 0, 0]]


def test_reactions_are_reversed_and_turned():
    # The wall pushes up by 6.2 kN and along Y, into itself, by 0.5 kN: the bracket hangs and pulls.
    case = load_case(EXAMPLE)
    assert [one.name for one in case.load] == ["Snow", "Wind", "Fire"]
    assert actions(case)[:2] == [[0.5, 0, -6.2, 0.93, 0, 0], [3.1, 1.4, -4.8, 0.72, 0.21, 0]]


def test_a_row_of_units_and_an_envelope(read):
    text = "Joint,OutputCase,Step,F1,F3,M2\nText,Text,Text,KN,KN,KN-m\n1,Env,Max,1,2,3\n1,Env,Min,-1,-2,-3\n"
    case = read(text, **XYZ)
    assert [one.name for one in case.load] == ["Env (row 3)", "Env (row 4)"]
    assert actions(case)[0] == [-2, -1, 0, 0, -3, 0]


def test_names_stand_for_situations_where_the_table_has_none(read):
    text = "combination,n_kn\nCO1,9\nCO2,5\nCO9,3\n"
    case = read(text, situations={"co9": "fire", "CO2": "skip"}, situation="ambient")
    assert [(one.name, one.situation) for one in case.load] == [("CO1", "ambient"), ("CO9", "fire")]


def test_every_row_that_is_left_out_is_reported(read):
    text = "node,name,type,n_kn\n1,Max,U,5\n1,Max,U,5\n1,Nil,U,0\n1,S,SLS,9\n2,Far,U,7\n"
    case = read(text, situations={"u": "ambient", "SLS": "skip"}, node="1")
    assert [one.name for one in case.load] == ["Max"]
    rows = [note.values["rows"] for note in case.load_notes if note.code == "load-left-out"]
    assert rows == ["row 3", "row 4", "row 5", "row 6"]


@pytest.mark.parametrize(
    ("text", "how", "message"),
    [
        ("type,n_kn\nULS,5", {}, "row 2: the situation 'ULS'"),
        ("n_kn\n5", {"situations": {"ULS": "fire"}}, "no column of situations"),
        ("name,n_kn\nA,5", {"situations": {"B": "fire"}, "situation": "ambient"}, "no load named 'B'"),
        ("name,n_kn\nA,5\nB,2", {"situations": {"B": "fire"}}, "row 2: the load 'A' has no situation"),
        ("name,n_kn\nB,5\n,2", {"situations": {"B": "fire"}, "situation": "ambient"}, "row 3: has no name"),
        ("node,n_kn\n1,5\n2,6\n,7\n3,8", {"node": "3"}, "row 4: has no node"),
        ("node,n_kn\n,5\n2,6\n,7", {"node": "2"}, "row 2: has no node"),
        ("N [kN],Vy [kN],Vz [kN]\n1,2,3", {}, "'Vz .kN.' holds a force"),
        ("n_kn,vz_kn\n1,2", {}, "'vz_kn' holds a force"),
        ("n_kn,Q\n1,2", {}, "'Q' holds a force"),
        ("Fx [kN],Fz [kN]\n1,2", {}, "axes of another program"),
        ("n_kn,Fz [kN]\n1,2", XYZ, "the same force"),
        ("Support reactions\nn_kn,vx_kn\n1,2", {}, "suggests support reactions"),
        ("n_kn\n1", {"reactions": True}, "axes is missing"),
        ("n_kn\n1", {"axes": ["x", "y", "z"]}, "reactions is missing"),
        ("n_kn\n1", XYZ | {"axes": ["x", "z", "y"]}, "right-handed"),
        ("n_kn\n1", XYZ | {"axes": ["x", "y", "-z"]}, "right-handed"),
        ("name,N [kN]\nA,-9", XYZ | {"axes": ["x", "z", "-y"]}, "would be taken as shear"),
        ("name,Vx,Mx\nA,1,2", {}, "has no unit"),
        ("n_kn,vx_kn\n1,\n2,3", {}, "never taken as zero"),
        ("n_kn,vx_kn\n0,0", {}, "has 0 loads"),
    ],
)
def test_nothing_is_guessed(read, text, how, message):
    with pytest.raises(InputError, match=message):
        read(text, **how)


@pytest.mark.parametrize(
    ("text", "how", "code"),
    [
        ("Fz [kN],name\n1,A", {"columns": {"n_kn": "Fz"}}, "load-like-reactions"),
        ("n_kn,Uplift\n1,2", {}, "load-column"),
        ("name,n_kn\n#A,9\nB,1", {}, "row-left-out"),
        ("node,n_kn\n1,2\n2,3", {}, "load-nodes"),
    ],
)
def test_doubts_are_warnings(read, text, how, code):
    assert code in [note.code for note in read(text, **how).load_notes if note.weight == "warning"]


def test_a_workbook_replaces_the_loads(tmp_path):
    with Workbook(tmp_path / "l.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["name", "N [kN]"])
        sheet.write_row(1, 0, ["A", 4.5])
    result = bondfire.check(CASE | {"load": {"n_kn": 99}}, loads=tmp_path / "l.xlsx")
    assert [(one.load, one.tension_kn) for one in result.results] == [("A", (4.5,))]
    assert "loads-replaced" in [note.code for note in result.notes]


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.floats(0.001, 9000) | st.floats(-9000, -0.001), min_size=1, max_size=8))
def test_data_from_python_keep_every_row(forces_kn):
    case = load_case(CASE | {"loads": {"name": [f"L{i}" for i in range(len(forces_kn))], "n_kn": forces_kn}})
    assert [one.n_kn for one in case.load] == pytest.approx(forces_kn, rel=1e-11)


def test_the_report_shows_the_convention():
    load = {"loads": {"Fz [kN]": [-4.0]}, "load_table": XYZ | {"at_z_mm": 50}}
    blocks = list(convention_blocks(bondfire.check(CASE | load).design))
    assert blocks[0].figure.axes[1].texts[0].get_text() == "Positive reactions in the table"
    assert blocks[1].rows[0][1:5] == ["0", "0", "50", "4"]


def test_a_turned_table_names_the_force_that_pulls(read):
    turned = XYZ | {"axes": ["x", "z", "-y"]}
    case = read("name,N [kN],vy_sus_kn\nA,-9,-4", **turned, columns={"fy_kn": "N"})
    assert (case.load[0].n_kn, case.load[0].n_sus_kn) == (9, 4)
    assert [note.values["force"] for note in case.load_notes if note.weight == "warning"] == ["V_y"]


@pytest.mark.parametrize(("node", "spelt"), [("7", "7.0"), ("N7", "n7")])
def test_a_node_spelt_in_two_ways_loses_no_row(read, node, spelt):
    case = read(f"node,name,n_kn\n{node},A,1\n{spelt},B,40\n70,C,2", node=node)
    assert [load.name for load in case.load] == ["A", "B"]


def test_a_node_that_is_written_once_holds_for_the_rows_below_it(read):
    text = "node,name,n_kn\n7,A,1\n,B,2\n8,A,3\n,B,4\n,C,5"
    case = read(text, node="8")
    assert [load.n_kn for load in case.load] == [3, 4, 5]
    assert "load-node-blocks" in [note.code for note in case.load_notes]
    assert [load.name for load in read(text).load][:3] == ["A, node 7", "B, node 7", "A, node 8"]


def test_a_column_of_situations_decides_even_where_a_name_is_a_label(read):
    case = read("name,type,n_kn\nACC,ULS,9\nULS,ACC,3\nACC,,1", situations={"ULS": "ambient", "ACC": "fire"})
    assert [(one.n_kn, one.situation) for one in case.load] == [(9, "ambient"), (3, "fire"), (1, None)]
