"""One mesh, as gmsh, editors and shells save it. The expected mesh is that of the plain file."""

import codecs
from pathlib import Path

import numpy as np
import pytest

from meshes.errors import GeometryError
from meshes.session import gmsh_model
from meshes.user.reader import read_mesh

SLEEVE = Path(__file__).parents[2] / "examples" / "sleeve.geo"
FORMS = {
    "crlf": lambda text: text.replace(b"\n", b"\r\n"),
    "cr": lambda text: text.replace(b"\n", b"\r"),
    "bom": lambda text: codecs.BOM_UTF8 + text,
    "utf-16": lambda text: text.decode().encode("utf-16"),
    "blank lines": lambda text: b"\n" + text.replace(b"\n", b" \n\n"),
    "comment": lambda text: b"$Comments\nSleeve\n$EndComments\n" + text,
    "capitals": lambda text: text.replace(b'"steel"', b'"STEEL"').replace(b'"bond"', b'"Bond "'),
}


def saved(path, version, **options):
    options = {"MshFileVersion": version, "MeshSizeFactor": 4, **options}
    with gmsh_model({f"Mesh.{name}": value for name, value in options.items()}) as gmsh:
        gmsh.merge(str(SLEEVE))
        gmsh.model.mesh.generate(2)
        gmsh.write(str(path))
    return path


@pytest.mark.parametrize("version", [2.2, 4.1])
def test_every_form_gives_the_same_mesh(tmp_path, version):
    plain = saved(tmp_path / "plain.msh", version)
    paths = [saved(tmp_path / "binary.msh", version, Binary=1)]
    for name, change in FORMS.items():
        paths.append(tmp_path / f"{name}.MSH")
        paths[-1].write_bytes(change(plain.read_bytes().replace(b"\r", b"")))
    expected = read_mesh(plain, 110).tagged
    for path in paths:
        mesh = read_mesh(path, 110).tagged
        assert mesh.points_mm == pytest.approx(expected.points_mm), path.name
        np.testing.assert_equal([mesh.regions, mesh.surfaces], [expected.regions, expected.surfaces])


@pytest.mark.parametrize("version", [2.2, 4.1])
@pytest.mark.parametrize(
    ("options", "cause"), [({"SaveAll": 1}, "Mesh.SaveAll"), ({"ScalingFactor": 0.001}, "in metres")]
)
def test_a_refusal_names_how_the_file_was_saved(tmp_path, version, options, cause):
    with pytest.raises(GeometryError, match=cause):
        read_mesh(saved(tmp_path / "a.msh", version, **options), 110)
