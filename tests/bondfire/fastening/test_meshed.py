"""A user's mesh of a shape gives the verdict of that shape."""

import math

import pytest

from bondfire import InputError
from meshes.session import gmsh_model

LOAD = {"n_kn": 0.5, "vx_kn": -0.1}
REINFORCED = {"splitting_reinforcement": True}


def block(path, low, high, faces, turn=0.0):
    """M12 × 100 at the origin of a block 250 mm thick. ``faces`` maps (axis, coordinate) to a group."""
    with gmsh_model() as gmsh:
        model, occ = gmsh.model, gmsh.model.occ
        size = (high[0] - low[0], high[1] - low[1])
        rod = [(3, occ.addCylinder(0, 0, -120, 0, 0, 220, 6))]
        if not low[0]:
            rod, _ = occ.cut(rod, [(3, occ.addBox(-10, -10, -200, 10, 20, 500))])
        occ.fragment([(3, occ.addBox(*low, 0, *size, 250))], rod)
        occ.synchronize()
        steel = [tag for _, tag in model.getEntities(3) if occ.getMass(3, tag) < 1e5]
        outside = [abs(tag) for _, tag in model.getBoundary(model.getEntities(3))]
        centre = {tag: occ.getCenterOfMass(2, tag) for _, tag in model.getEntities(2)}
        groups = {
            "fire": [
                tag
                for tag in outside
                if centre[tag][2] < 0.01 and not (low[0] == 0 and abs(centre[tag][0]) < 0.01)
            ]
        }
        groups["bond"] = [tag for tag in centre if abs(centre[tag][2] - 50) < 0.01 and tag not in outside]
        for (axis, mm), name in faces.items():
            groups.setdefault(name, []).extend(tag for tag in outside if abs(centre[tag][axis] - mm) < 0.01)
        model.addPhysicalGroup(3, steel, name="steel")
        model.addPhysicalGroup(
            3, [tag for _, tag in model.getEntities(3) if tag not in steel], name="concrete"
        )
        for name, tags in groups.items():
            model.addPhysicalGroup(2, tags, name=name)
        model.mesh.setSizeCallback(lambda _d, _t, x, y, *_: max(5.0, math.hypot(x, y)))
        model.mesh.generate(3)
        cos, sin = math.cos(turn), math.sin(turn)
        model.mesh.affineTransform([cos, -sin, 0, 0, sin, cos, 0, 0, 0, 0, 1, 0])
        gmsh.write(str(path))
    return str(path)


def summary(result):
    return [
        {name: (mode.status, mode.utilisation) for name, mode in one.checks.items()} for one in result.results
    ]


@pytest.mark.parametrize(
    ("low", "faces", "declared", "status"),
    [
        ((-90, -400), {}, {}, "passes"),
        ((-90, -400), {(0, -90): "air"}, {"edges_mm": {"x_min": -90}}, "passes"),
        (
            (-90, -400),
            {(0, -90): "fire"},
            {"edges_mm": {"x_min": -90}, "exposed_edges": ["x_min"]},
            "not verified",
        ),
        (
            (-310, -400),
            {(0, -310): "fire"},
            {"edges_mm": {"x_min": -310}, "exposed_edges": ["x_min"]},
            "passes",
        ),
        ((-90, -400), {(2, 250): "fire"}, {"exposed_back": True, "thickness_mm": 250}, "not verified"),
        # Half of a beam, cut through the rod.
        ((0, -400), {(0, 200): "air"}, {"edges_mm": {"x_min": -200, "x_max": 200}}, "passes"),
    ],
)
def test_a_mesh_is_judged_as_the_declared_shape(bench, tmp_path, low, faces, declared, status):
    mesh = block(tmp_path / "block.msh", low, (200, 400), faces)
    meshed = bench.check(minutes=[0, 60], load=LOAD, member=REINFORCED | {"mesh": mesh})
    assert summary(meshed) == summary(bench.check(minutes=[0, 60], load=LOAD, member=REINFORCED | declared))
    assert meshed.status == status
    assert ("mesh-shape" in [note.code for note in meshed.warnings]) == bool(declared)


def test_an_edge_askew_gives_a_corner_inside_the_member(bench, tmp_path):
    mesh = block(tmp_path / "askew.msh", (-100, -200), (200, 200), {(0, -100): "air"}, turn=math.pi / 4)
    edges = bench.check(load=LOAD, member={"mesh": mesh}).design.case.member.edges
    assert edges == pytest.approx({"x_min": -100 / math.sqrt(2), "y_min": -100 / math.sqrt(2)}, abs=3)


def test_the_products_limits_hold_for_the_mesh(bench, tmp_path):
    mesh = block(tmp_path / "near.msh", (-50, -200), (200, 200), {(0, -50): "air"})
    with pytest.raises(InputError, match=r"near\.msh.*50 mm must be at least 60 mm"):
        bench.check(
            product=bench.MORTAR | {"installation": {"c_min_mm": 60}}, load=LOAD, member={"mesh": mesh}
        )


def test_a_heated_rim_is_an_edge_all_round(bench, tmp_path):
    with gmsh_model() as gmsh:
        model, occ = gmsh.model, gmsh.model.occ
        occ.fragment([(2, occ.addRectangle(0, 0, 0, 200, 250))], [(2, occ.addRectangle(0, -120, 0, 6, 220))])
        occ.synchronize()

        def inside(dimension, x0, y0, x1, y1):
            found = model.getEntitiesInBoundingBox(x0 - 0.1, y0 - 0.1, -1, x1 + 0.1, y1 + 0.1, 1, dimension)
            return [tag for _, tag in found]

        steel = inside(2, 0, -120, 6, 100)
        model.addPhysicalGroup(2, steel, name="steel")
        model.addPhysicalGroup(
            2, [tag for _, tag in model.getEntities(2) if tag not in steel], name="concrete"
        )
        model.addPhysicalGroup(1, inside(1, 6, -120, 200, 0) + inside(1, 200, 0, 200, 250), name="fire")
        model.addPhysicalGroup(1, inside(1, 6, 0, 6, 100), name="bond")
        model.mesh.generate(2)
        gmsh.write(mesh := str(tmp_path / "round.msh"))
    result = bench.check(minutes=[60], load=LOAD, member={"mesh": mesh})
    assert result.results[0].modes["cone"].status == "not verified"
    # The square has the area of the circle.
    assert (2 * result.design.case.layout.c_mm) ** 2 == pytest.approx(math.pi * 200**2, rel=1e-3)
