"""Which model a fastening gets, and that the quick one is never the colder."""

from pathlib import Path

import meshio
import numpy as np
import pytest

from bondfire.errors import InputError
from bondfire.heat.placement import Placement, geometry_for
from meshes.errors import GeometryError
from meshes.fastener import Fastener
from thermal.problem import HeatProblem
from thermal.solver import solve

BEAM = Path(__file__).parents[3] / "examples" / "beam.toml"
HEATED_EDGE = {"edges_mm": (("x_min", -300.0),), "exposed_edges": ("x_min",)}


def choose(model="auto", **layout):
    sizes = {"diameter_mm": 12, "hef_mm": 110, "thickness_mm": 275, "exposed_mm": 120}
    return geometry_for(Placement(**sizes, **layout), model)


def square(spacing_mm):
    return tuple((x * spacing_mm / 2, y * spacing_mm / 2) for x in (-1, 1) for y in (-1, 1))


HEXAGON = ((0.0, 0.0), *((160 * np.cos(a), 160 * np.sin(a)) for a in np.arange(6) * np.pi / 3))


@pytest.mark.parametrize(
    ("layout", "model"),
    [
        ({}, "axisymmetric"),
        ({"positions_mm": square(150)}, "axisymmetric"),
        ({"edges_mm": (("y_max", 80.0),)}, "axisymmetric"),
        ({"edges_mm": (("x_min", -500.0),), "exposed_edges": ("x_min",)}, "axisymmetric"),
        ({"positions_mm": square(100)}, "3d"),
        ({"positions_mm": HEXAGON}, "3d"),
        ({"edges_mm": (("y_max", 60.0),)}, "3d"),
        (HEATED_EDGE, "3d"),
        ({"exposed_back": True}, "3d"),
        ({"plate_mm": (100, 100, 10)}, "3d"),
    ],
)
def test_the_model_is_the_one_that_the_case_needs(layout, model):
    choice = choose(**layout)
    assert choice.model == model
    assert len(choice.probes) == len(layout.get("positions_mm", [0]))
    assert choose("3d", **layout).model == "3d"


def test_a_lone_rod_is_figure_a1_and_so_is_a_group_on_request():
    assert choose().geometry == Fastener.annex_a(12, 110)
    forced = choose("axisymmetric", positions_mm=square(100))
    assert forced.geometry == Fastener.annex_a(12, 110) and "neglected" in forced.reason


@pytest.mark.parametrize("layout", [HEATED_EDGE, {"exposed_back": True}])
def test_fire_on_several_sides_is_never_axisymmetric(layout):
    with pytest.raises(InputError, match=r"TR 082, 2\.1"):
        choose("axisymmetric", **layout)


@pytest.mark.parametrize("model", ["auto", "axisymmetric", "3d"])
def test_overlapping_rods_are_refused_in_every_model(model):
    with pytest.raises(GeometryError, match="overlap"):
        choose(model, positions_mm=square(10))


def test_a_wide_groups_quick_model_adds_more_heat_than_the_neighbours_do():
    def tip_c(model, refinement, **layout):
        problem = HeatProblem(geometry=choose(model, **layout).geometry, mesh_refinement=refinement)
        return solve(problem, [120, 240]).lines[0].mean_c[:, -1]

    group = {"positions_mm": square(150)}
    true_k = tip_c("3d", 1, **group) - tip_c("3d", 1)
    quick_k = tip_c("auto", 1, **group) - tip_c("auto", 1)
    assert (true_k > 1).all() and (quick_k > true_k).all() and (quick_k < true_k + 6).all()


def test_a_field_is_drawn_and_exported_with_its_mirror_images(tmp_path):
    from bondfire.reports.plots.fields import field_figure, mesh_figure
    from meshes.fields.export import write_field

    problem = HeatProblem(geometry=choose(positions_mm=square(100)).geometry, mesh_refinement=0.3)
    solution = solve(problem, [5, 30], keep_field=True)
    for name in ("field.vtu", "field.xdmf"):
        write_field(tmp_path / name, solution.mesh, solution.minutes, solution.field_c)
    file = meshio.read(tmp_path / "field.vtu")
    (meshed,) = np.flatnonzero((solution.mesh.points_mm == [50, 50, 110]).all(axis=1))
    for x_mm, y_mm in square(100):
        (tip,) = np.flatnonzero(np.abs(file.points - [x_mm, y_mm, 110]).max(axis=1) < 1e-6)
        assert file.point_data["temperature_c_30_min"][tip] == pytest.approx(solution.field_c[1, meshed])
    with meshio.xdmf.TimeSeriesReader(tmp_path / "field.xdmf") as reader:
        reader.read_points_cells()
        minutes, point_data, _ = reader.read_data(1)
    assert minutes == 30 and point_data["temperature_c"] == pytest.approx(
        file.point_data["temperature_c_30_min"]
    )
    titles = [axes.get_title() for axes in field_figure(solution, 30).axes[:3]]
    assert titles == ["30 min, y = 50 mm", "30 min, x = 50 mm", "30 min, depth = 55 mm"]
    assert mesh_figure(solution.mesh).axes[1].yaxis_inverted()


@pytest.mark.slow
def test_the_beam_example_gives_four_equal_rods_that_are_hottest_on_one_side(cli):
    profiles = cli("profile", BEAM, "--minutes", 30, "--json").json["profiles"]
    assert [one["fastener"] for one in profiles] == [0, 1, 2, 3]
    assert all(one["temperature_c"] == profiles[0]["temperature_c"] for one in profiles)
    assert profiles[0]["hottest_c"][-1] > profiles[0]["temperature_c"][-1]


@pytest.mark.slow
def test_a_sample_of_table_a1_is_met_in_3d(cli):
    done = cli(
        "benchmark",
        "--product",
        "example",
        "--model",
        "3d",
        "--diameter",
        "8,12",
        "--hef",
        "90,110",
        "--json",
    )
    assert done.json["rows"] and all(
        row["steady_decrease"] and row["temperature_ok"] for row in done.json["rows"]
    )
