"""Layers of protection and fire from behind, from the input to what results say."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bondfire
from bondfire.errors import InputError
from bondfire.fastening.prepare import prepare
from bondfire.inputs.options import HeatOptions
from bondfire.inputs.parts.protection import protection_for
from meshes.fields.export import write_field
from meshes.layers import Layer

EXAMPLES = Path(__file__).parents[3] / "examples"
ROD = {"product": "example", "diameter_mm": 12, "hef_mm": 110, "minutes": 60}
HEADER = "temperature_c,conductivity_w_mk,specific_heat_j_kgk,density_kg_m3"
TABLE = f"{HEADER}\n20,0.15,1200,600\n1200,0.15,1200,600\n"
CONSTANTS = {"conductivity_w_mk": 0.15, "specific_heat_j_kgk": 1200, "density_kg_m3": 600}
BELOW = {"thickness_mm": 180, "exposed_front": False, "exposed_back": True}


def case(member=(), fastener=(), **tables):
    rod = {"diameter_mm": 12, "hef_mm": 110, "grade": "8.8", **dict(fastener)}
    own = {"member": {"concrete": "C25/30", **dict(member)}, "load": {"n_kn": 1}}
    return {"product": "example", "minutes": [0, 60], "fastener": rod, **own, **tables}


def model(content=None, **options):
    return prepare(content or case(), None, None, None, HeatOptions.parse(options)).model


def codes(result):
    return {note.code for note in result.notes}


@pytest.mark.parametrize("nothing", ["none", "spray:0", "spray:20,falls_min=0", []])
def test_no_thickness_is_the_bare_problem(nothing):
    protected = model(case(protection={"material": "spray", "thickness_mm": 9}), protection=nothing)
    assert protected.problem == model().problem
    assert list(protected.notes([60])) == list(model().notes([60]))


def test_a_layer_of_no_thickness_takes_the_outer_ones_along():
    assert protection_for("spray:0,falls_min=30+stone-wool:10").layers == (Layer(10, 30),)


def test_a_table_and_its_constants_agree_and_raise_no_cold_mouth(tmp_path):
    (tmp_path / "board.csv").write_text(TABLE)
    buried = {**ROD, "exposed_mm": 10, "fire": {"minutes": [0, 5, 60], "temperature_c": [20, 600, 950]}}
    table = bondfire.resistance(**buried, protection={"material": tmp_path / "board.csv", "thickness_mm": 30})
    constant = bondfire.resistance(**buried, protection={**CONSTANTS, "thickness_mm": 30})
    assert table.results[0].n0_rk_p_fi_kn == pytest.approx(constant.results[0].n0_rk_p_fi_kn, rel=1e-4)
    assert table.results[0].max_temperature_c < 200
    assert {"protection", "buried-rod", "departures"} <= codes(table)
    assert "cold-mouth" not in codes(table)
    assert "protection-constant" in codes(constant) - codes(table)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 35), st.none() | st.integers(0, 200)), max_size=8))
def test_what_a_manifest_holds_gives_the_same_layers(layers):
    text = "+".join(f"spray:{mm}" + ("" if falls is None else f",falls_min={falls}") for mm, falls in layers)
    found = protection_for(text or "none")
    assert [(one.given.thickness_mm, one.given.falls_min) for one in found.coverings] == layers
    assert protection_for(found.to_list()) == found


@pytest.mark.parametrize(
    ("protection", "words"),
    [
        ("spray", "MATERIAL:MM"),
        ("asbestos:10", "must be spray, calcium-silicate"),
        ("spray:0.02", "not m"),
        ("spray:200+spray:101", "at most 300 mm in all"),
        ("spray:10,fall=3", "Did you mean falls_min"),
        ("10,conductivity_w_mk=0.1", "specific_heat_j_kgk is missing"),
        ("spray:10,density_kg_m3=300", "must be left out"),
        ({"thickness_mm": 10}, "material is missing"),
        (15, "must be a table"),
    ],
)
def test_bad_layers_are_refused(protection, words):
    with pytest.raises(InputError, match=words):
        protection_for(protection)


@pytest.mark.parametrize(
    (
        "exposed_mm",
        "layers",
        "steel_mm",
    ),  # 10·d is 120 mm, beyond what covers the rod when the fire reaches it
    [
        (120, "spray:20", 140),
        (20, "spray:20", 140),
        (15, "spray:20", None),
        (15, "spray:10+spray:10,falls_min=30", 130),
        (5, "spray:10+spray:10,falls_min=30", None),
        (5, "spray:10,falls_min=30", 120),
    ],
)
def test_a_rod_that_the_fire_reaches_has_ten_diameters_in_it(exposed_mm, layers, steel_mm):
    long = model(exposed_mm=exposed_mm, protection=layers).for_steel
    assert (long and long.placement.exposed_mm) == steel_mm


def test_data_that_end_below_the_fire_are_a_warning():
    def warns(layers):
        return "protection-range" in {note.code for note in model(protection=layers).notes([60])}

    assert warns("calcium-silicate:20")  # 538 °C against 945 °C
    assert not warns("calcium-silicate:20,falls_min=3")  # ISO 834 has 502 °C by then
    assert not warns("spray:20")


def test_tabulated_modes_take_no_credit():
    bare, covered = (
        bondfire.check(case(), protection=layers).results[-1].modes for layers in ("none", "spray:20")
    )
    for name in ("steel_tension", "cone"):
        assert covered[name].utilisation == bare[name].utilisation
    assert covered["pullout"].utilisation < bare["pullout"].utilisation / 2
    late = bondfire.check(case(), protection="spray:20", minutes=180).results[-1]
    assert late.modes["cone"].status == "not verified"


def test_what_has_no_model_is_refused():
    with pytest.raises(InputError, match="auto is for a bare rod"):
        bondfire.resistance(**ROD, protection="spray:20", margin="auto")
    with pytest.raises(InputError, match="auto is for a heated front"):
        bondfire.resistance(case(BELOW), margin="auto")
    with pytest.raises(InputError, match="protection cannot be given with a mesh"):
        model(protection="spray:20", mesh="own.msh")
    with pytest.raises(InputError, match="leaves no face in the fire"):
        model(case({"exposed_front": False}))


def test_fire_from_below_heats_the_tip_and_no_reading_brings_annex_d():
    result = bondfire.check(
        case(BELOW, {"steel_method": "temperature"}, readings={"back_face_is_edge": False})
    )
    _, bond_c = result.temperatures.bond_c(60)
    assert bond_c[-1] > bond_c[0] + 10
    assert result.temperatures.steel_c(60) == pytest.approx(bond_c[-1], abs=1)
    assert result.results[-1].modes["cone"].status == "not verified"
    assert result.heat_model.model == "axisymmetric"
    assert "unheated-front" in {note.code for note in result.warnings}


def test_a_distant_side_face_counts_when_it_is_the_only_fire():
    member = {"exposed_front": False, "edges_mm": {"x_min": -600}, "exposed_edges": ["x_min"]}
    assert model(case(member)).problem.geometry.heated_edges


def test_a_fallen_layer_is_drawn_and_exported(tmp_path):
    import meshio

    from bondfire.reports.plots.fields import field_figure, mesh_figure

    solution = bondfire.profile(**ROD, protection="spray:5+spray:5,falls_min=30", keep_field=True).solution
    assert "Layer 2" in [text.get_text() for text in mesh_figure(solution.mesh).legends[0].get_texts()]
    assert field_figure(solution).axes[-1].get_xlim() == (0, 1000)  # the gas has 945 °C
    write_field(tmp_path / "field.vtu", solution.mesh, solution.minutes, solution.field_c)
    assert np.unique(meshio.read(tmp_path / "field.vtu").cell_data["material"][0]).tolist() == [0, 1, 3, 4]


def test_a_lap_behind_a_layer_is_stronger_and_says_why():
    lap = {"product": "cstb-at-hp", "cover_mm": 50, "minutes": 60}
    bare, none, covered = (bondfire.rebar_lap(**lap, protection=one) for one in (None, "spray:0", "spray:20"))
    assert covered.rows[0].f_bd_fi_mpa > bare.rows[0].f_bd_fi_mpa == none.rows[0].f_bd_fi_mpa
    assert {"protection", "departures"} <= codes(covered) - codes(none)


@pytest.mark.slow
def test_the_least_thickness_passes_and_one_less_does_not():
    file = EXAMPLES / "protected.toml"
    mm = bondfire.optimise(file, diameter_mm=12, grade="8.8", hef_mm=110, workers=1).protection.thickness_mm
    assert [bondfire.check(file, protection=f"gypsum-board:{one}").passes for one in (mm - 1, mm)] == [
        False,
        True,
    ]


@pytest.mark.slow
def test_converge_shows_one_kelvin():
    assert (
        max(one.error_k for one in bondfire.converge(EXAMPLES / "protected.toml", minutes=[30, 120]).results)
        < 1
    )


def test_a_fault_in_the_text_of_a_layer_names_its_key():
    with pytest.raises(InputError, match=r"protection\.thickness_mm = '301'"):
        protection_for("spray:301")
    with pytest.raises(InputError, match=r"protection\[1\]\.emissivity = '0'"):
        protection_for("spray:5+spray:5,emissivity=0")
