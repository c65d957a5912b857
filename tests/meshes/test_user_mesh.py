"""Users' gmsh files: the same answer as the built-in shapes, and a refusal for each silent fault."""

from dataclasses import replace
from pathlib import Path

import meshio
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bondfire
from bondfire import InputError
from bondfire.heat.model import model_for
from bondfire.inputs.case import load_case
from meshes.cuts import faces, simplices
from meshes.errors import GeometryError
from meshes.fastener import Fastener
from meshes.measures import node_shares
from meshes.member import Member
from meshes.member_shape import Edge
from meshes.session import gmsh_model
from meshes.user.reader import read_mesh
from meshes.user.subdivision import subdivided
from thermal.errors import ProblemError
from thermal.machine import needed_gb
from thermal.problem import HeatProblem
from thermal.solver import solve

M12 = Fastener.annex_a(12, 110)
SLEEVE = Path(__file__).parents[2] / "examples" / "sleeve.geo"
KINDS = {(2, 2): "line", (2, 3): "triangle", (2, 4): "quad", (3, 3): "triangle", (3, 4): "tetra"}


def write(path, points, groups):
    """Format 2.2, by meshio."""
    dimension = points.shape[1]
    blocks = [meshio.CellBlock(KINDS[dimension, cells.shape[1]], cells) for cells in groups.values()]
    tags = [np.full(len(block), tag) for tag, block in enumerate(blocks, 1)]
    names = {
        name: np.array([tag[0], block.dim]) for name, tag, block in zip(groups, tags, blocks, strict=True)
    }
    data = {"gmsh:physical": tags, "gmsh:geometrical": tags}
    file = meshio.Mesh(np.pad(points, ((0, 0), (0, 3 - dimension))), blocks, cell_data=data, field_data=names)
    meshio.gmsh.write(path, file, "2.2", binary=False)
    return path


@pytest.fixture(scope="module")
def figure_a1():
    mesh = M12.mesh(0.3)
    bond = mesh.probes[0].nodes[:, 0]
    return mesh.points_mm, {**mesh.regions, **mesh.surfaces, "bond": np.column_stack([bond[:-1], bond[1:]])}


@pytest.fixture(scope="module")
def tetrahedra(tmp_path_factory):
    """A rod 70 mm from a heated side face, meshed freely by gmsh."""
    path = tmp_path_factory.mktemp("mesh") / "edge.msh"
    with gmsh_model() as gmsh:
        model, occ = gmsh.model, gmsh.model.occ
        occ.fragment(
            [(3, occ.addBox(-70, -150, 0, 220, 300, 275))], [(3, occ.addCylinder(0, 0, -120, 0, 0, 230, 6))]
        )
        occ.synchronize()
        steel = [tag for _, tag in model.getEntitiesInBoundingBox(-7, -7, -121, 7, 7, 111, 3)]
        outside = [abs(tag) for _, tag in model.getBoundary(model.getEntities(3))]
        centre = {tag: occ.getCenterOfMass(2, tag) for _, tag in model.getEntities(2)}
        model.addPhysicalGroup(3, steel, name="steel")
        model.addPhysicalGroup(
            3, [tag for _, tag in model.getEntities(3) if tag not in steel], name="Concrete"
        )
        model.addPhysicalGroup(
            2, [t for t in outside if centre[t][2] < 0.01 or centre[t][0] < -69], name="fire"
        )
        model.addPhysicalGroup(2, [t for t in centre if abs(centre[t][2] - 55) < 0.01], name="bond")
        model.mesh.setSizeCallback(
            lambda _, __, x, y, z, ___: 1 + 0.3 * max(6, (x**2 + y**2 + max(z - 110, 0) ** 2) ** 0.5)
        )
        gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
        model.mesh.generate(3)
        gmsh.write(str(path))
    return read_mesh(path, 110)


def line(geometry, refinement=1.0):
    return solve(HeatProblem(geometry=geometry, mesh_refinement=refinement, solver="plain"), [30]).lines[0]


def test_figure_a1_as_a_file_gives_the_built_in_answer(tmp_path, figure_a1):
    own = line(read_mesh(write(tmp_path / "a.msh", *figure_a1), 110))
    assert own.mean_c == pytest.approx(line(M12, 0.3).mean_c, abs=0.01)


def test_free_tetrahedra_agree_with_the_extruded_member(tetrahedra):
    """The limit is the tetrahedra's own error: halving their edges moves them by 7 K."""
    own, member = line(tetrahedra), line(Member(rod=M12, edges=(Edge("x_min", -70, True),)), 0.7)
    assert np.interp(member.depth_mm, own.depth_mm, own.mean_c[0]) == pytest.approx(member.mean_c[0], abs=10)
    assert (own.hottest_c >= own.mean_c).all() and (own.hottest_c - own.mean_c).max() < 6


def test_rings_on_a_free_surface_read_a_linear_field_exactly(tetrahedra):
    mesh = tetrahedra.mesh()
    (probe,) = mesh.probes
    assert probe.read(mesh.points_mm[None, :, 2])[0] == pytest.approx(
        probe.depth_mm[:, None] + 0 * probe.weights, abs=1e-5
    )
    assert (probe.read(mesh.points_mm[None, :, 0]) * probe.weights).sum(axis=2) == pytest.approx(0, abs=0.1)


def test_subdivision_keeps_every_measure_and_leaves_no_crack(tetrahedra):
    for mesh in (tetrahedra.tagged, M12.mesh(0.3)):
        finer, dimension = subdivided(mesh), mesh.points_mm.shape[1]
        for own, groups, others in (
            (dimension, mesh.regions, finer.regions),
            (dimension - 1, mesh.surfaces, finer.surfaces),
        ):
            for name in groups:
                assert node_shares(finer, others[name], own).sum() == pytest.approx(
                    node_shares(mesh, groups[name], own).sum()
                )

        def outer_facets(mesh, dimension=dimension):
            cells = simplices(np.concatenate(list(mesh.regions.values())), dimension)
            return (np.unique(faces(cells), axis=0, return_counts=True)[1] == 1).sum()

        assert outer_facets(finer) == outer_facets(mesh) * 2 ** (dimension - 1)


@pytest.mark.parametrize(("version", "binary", "quads"), [(4.1, 0, 0), (4.1, 1, 1), (2.2, 1, 0)])
def test_the_sleeve_example_reads_in_every_format(tmp_path, version, binary, quads):
    with gmsh_model() as gmsh:
        gmsh.merge(str(SLEEVE))
        options = {"MshFileVersion": version, "Binary": binary, "RecombineAll": quads, "MeshSizeFactor": 4}
        for name, value in options.items():
            gmsh.option.setNumber(f"Mesh.{name}", value)
        gmsh.model.mesh.generate(2)
        gmsh.write(str(tmp_path / "sleeve.msh"))
    mesh = read_mesh(tmp_path / "sleeve.msh", 110).mesh()
    assert node_shares(mesh, mesh.regions["steel"], 2).sum() == pytest.approx(
        np.pi * (36 * 120 + 81 * 110), rel=1e-3
    )


def _without(groups, *names):
    return {name: cells for name, cells in groups.items() if name not in names}


FAULTS = {
    "no physical group named 'fire' or 'bond'": lambda p, g: (p, _without(g, "fire", "bond")),
    r"unknown group 'aire' \(did you mean 'air'": lambda p, g: (p, {**_without(g, "air"), "aire": g["air"]}),
    "no physical group named 'bond_0'": lambda p, g: (p, {**_without(g, "bond"), "bond_1": g["bond"]}),
    "to 0.11, and must run from 0 to h_ef = 110": lambda p, g: (p / 1000, g),
    "from y = -110": lambda p, g: (p * [1, -1], g),
    "x is the radius": lambda p, g: (p - [50, 0], g),
    "must be a number": lambda p, g: (np.where(p == p.max(), np.nan, p), g),
    "has a gap": lambda p, g: (p, {**g, "bond": np.delete(g["bond"], 3, axis=0)}),
    "each depth once": lambda p, g: (p, {**g, "bond": np.vstack([g["bond"], g["bond"][3:6]])}),
    "in two of the groups": lambda p, g: (p, {**g, "mortar": g["steel"][:2]}),
    "both of the groups fire and air": lambda p, g: (p, {**g, "air": g["fire"]}),
    "'fire' is not on the outside": lambda p, g: (p, {**g, "fire": g["bond"]}),
    "'air' must be a physical curve": lambda p, g: (p, {**g, "air": g["steel"]}),
    "is flat": lambda p, g: (np.where(p == p.max(), np.unique(p[:, 1])[-2], p), g),
    "must share their nodes": lambda p, g: (
        np.vstack([p, p]),
        {**_without(g, "air"), "steel": g["steel"] + len(p), "fire": g["air"]},
    ),
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_fault_is_named_with_its_file(tmp_path, figure_a1, message):
    with pytest.raises(GeometryError, match=f"bad.msh: .*{message}"):
        read_mesh(write(tmp_path / "bad.msh", *FAULTS[message](*figure_a1)), 110)


@pytest.mark.parametrize("name", ["script.geo", "script.msh"])
def test_a_script_is_never_run(tmp_path, name):
    (tmp_path / name).write_text(f'Printf("ran") > "{tmp_path / "ran.txt"}";\n')
    with pytest.raises(GeometryError, match=r"never run|not a gmsh mesh"):
        read_mesh(tmp_path / name, 110)
    assert not (tmp_path / "ran.txt").exists()


@pytest.fixture(scope="module")
def sound_file(tmp_path_factory, figure_a1):
    return write(tmp_path_factory.mktemp("sound") / "a.msh", *figure_a1)


@given(
    share=st.floats(0, 1),
    lost=st.integers(0, 200),
    noise=st.one_of(st.binary(max_size=9), st.from_regex(rb"\A[-0-9 \n]{1,9}\Z")),
)
def test_a_damaged_file_is_read_or_refused(sound_file, share, lost, noise):
    content = sound_file.read_bytes()
    at = int(share * len(content))
    (damaged := sound_file.with_name("b.msh")).write_bytes(content[:at] + noise + content[at + lost :])
    try:
        assert read_mesh(damaged, 110).mesh().probes[0].depth_mm[-1] == 110
    except GeometryError as error:
        assert str(error).startswith(str(damaged))


def test_a_mesh_is_known_by_its_content(sound_file, tmp_path):
    (moved := tmp_path / "moved.msh").write_bytes(sound_file.read_bytes())
    assert read_mesh(moved, 110) == read_mesh(sound_file, 110)
    moved.write_bytes(sound_file.read_bytes().replace(b"2.75", b"2.76"))
    assert read_mesh(moved, 110) != read_mesh(sound_file, 110)


def test_a_bond_in_the_concrete_alone_is_refused(tmp_path, figure_a1):
    points, groups = figure_a1
    radius = np.unique(points[:, 0])[-3]
    nodes = np.flatnonzero((points[:, 0] == radius) & (points[:, 1] <= 110))
    nodes = nodes[np.argsort(points[nodes, 1])]
    with pytest.raises(GeometryError, match="must lie on steel or mortar"):
        read_mesh(write(tmp_path / "a.msh", points, {**groups, "bond": np.c_[nodes[:-1], nodes[1:]]}), 110)


PAIR = [[0, 0], [80, 0]]


@pytest.fixture(scope="module")
def pair():
    """Halves of two M12 × 110 as tetrahedra, in the fire from the front alone, and the bond of each."""
    wedges = Member(rod=M12, positions_mm=((0, 0), (80, 0)), edges=(Edge("x_min", -50),)).mesh(0.2)
    points, regions = wedges.points_mm, {name: simplices(own, 3) for name, own in wedges.regions.items()}
    steel, concrete = ({*map(tuple, faces(regions[name]))} for name in ("steel", "concrete"))
    facets, counts = np.unique(faces(np.vstack(list(regions.values()))), axis=0, return_counts=True)
    contact, outside = np.array(sorted(steel & concrete)), facets[counts == 1]
    bond = contact[points[contact, 2].min(axis=1) < 110]
    near = points[bond[:, 0], 0] < 40

    def face(axis, at):
        return outside[(points[outside, axis] == at).all(axis=1)]

    front = outside[(points[outside, 2] <= 0).all(axis=1)]
    groups = {**regions, "fire": front, "bond_0": bond[near], "bond_1": bond[~near]}
    return points, groups, {"side": face(0, -50), "back": face(2, 275)}


def own_model(path, positions=((0, 0),), diameter=12, **member):
    fastener = {"diameter_mm": diameter, "hef_mm": 110, "positions_mm": positions}
    case = load_case({"fastener": fastener, "member": {"mesh": str(path), **member}})
    return model_for(diameter, 110, case.heat_options(), case=case)


def test_two_rods_in_one_bond_are_refused_not_averaged(tmp_path, pair):
    points, groups, _ = pair
    merged = {**_without(groups, "bond_0", "bond_1"), "bond": np.vstack([groups["bond_0"], groups["bond_1"]])}
    with pytest.raises(GeometryError, match="its own group"):
        read_mesh(write(tmp_path / "a.msh", points, merged), 110)


def test_numbered_bonds_must_be_laid_out_as_the_positions(tmp_path, pair):
    path = write(tmp_path / "a.msh", *pair[:2])
    assert own_model(path, [[-40, 500], [40, 500]]).choice.probes == (0, 1)
    for positions in (PAIR[::-1], [[0, 0], [40, 0]], [[0, 0], [0, 80]]):
        with pytest.raises(InputError, match=r"a\.msh: .*order and the spacing"):
            own_model(path, positions)


@pytest.mark.parametrize(
    ("face", "other", "member"),
    [
        ("side", "back", {"edges_mm": {"x_min": -50}, "exposed_edges": ["x_min"]}),
        ("back", "side", {"exposed_back": True}),
    ],
)
def test_a_face_that_the_case_heats_must_be_in_the_meshs_fire(tmp_path, pair, face, other, member):
    points, groups, more = pair

    def heated(name):
        return write(tmp_path / "a.msh", points, {**groups, "fire": np.vstack([groups["fire"], more[name]])})

    assert own_model(heated(face), PAIR, **member).choice.model == "3d"
    with pytest.raises(InputError, match=f"holds no {face} face"):
        own_model(heated(other), PAIR, **member)


def test_an_axisymmetric_mesh_must_agree_with_its_case_too(sound_file):
    with pytest.raises(InputError, match="holds no back face"):
        own_model(sound_file, exposed_back=True)
    with pytest.raises(InputError, match="12 mm across"):
        own_model(sound_file, diameter=20)


def test_a_rod_left_out_of_the_fire_is_noted(tmp_path, figure_a1, sound_file):
    points, groups = figure_a1
    slab = groups["fire"][(points[groups["fire"], 1] == 0).all(axis=1)]
    assert "None of its" not in own_model(sound_file).choice.reason
    cold = own_model(write(tmp_path / "a.msh", points, {**groups, "fire": slab}))
    assert "None of its steel is in the group 'fire'" in cold.choice.reason


def test_tetrahedra_too_large_are_refused_before_they_are_subdivided(tetrahedra, monkeypatch):
    nodes = tetrahedra.estimated_nodes(4)
    monkeypatch.setenv("BONDFIRE_MEMORY_GB", str(1.01 * needed_gb(nodes, extruded=True)))
    monkeypatch.setattr("meshes.user.reader.subdivided", None)
    with pytest.raises(ProblemError, match=f"about {nodes:,} nodes"):
        line(tetrahedra, 4)


@pytest.mark.parametrize("protected", [False, True])
def test_the_steel_of_a_flush_mesh_is_that_of_annex_b_unless_no_fire_reaches_it(tmp_path, protected):
    mesh = replace(M12, exposed_mm=0).mesh(0.3)
    fire, bond = mesh.surfaces["fire"], mesh.probes[0].nodes[:, 0]
    if protected:
        fire = fire[~np.isin(fire, mesh.regions["steel"]).all(axis=1)]
    groups = {**mesh.regions, **mesh.surfaces, "fire": fire, "bond": np.column_stack([bond[:-1], bond[1:]])}
    path = write(tmp_path / "flush.msh", mesh.points_mm, groups)
    result = bondfire.failure(
        product="example", diameter_mm=12, hef_mm=110, grade="8.8", load_kn=1, mesh=path
    )
    # Table B.1 at R60: 0.051·640 MPa·84.3 mm²
    assert (result.curve[60].n_rk_s_fi_kn == pytest.approx(2.75, rel=0.03)) != protected
    assert ("protected-rod" in {note.code for note in result.warnings}) == protected
    assert any("your own mesh, flush.msh" in note for note in result.warnings)
