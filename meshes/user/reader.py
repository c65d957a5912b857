"""A user's own gmsh mesh. meshio reads it, never gmsh, which would run any script that the file held."""

import codecs
import contextlib
import difflib
import hashlib
import io
import re
import tempfile
from collections import defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from meshes.cuts import simplices, surface_probe
from meshes.errors import GeometryError
from meshes.mesh import AIR, CONCRETE, FIRE, MORTAR, STEEL, CellType, Indices, Mesh, Probe
from meshes.user.soundness import check_sound
from meshes.user.subdivision import subdivided

BOND = "bond"
MAX_BYTES = 500_000_000
_MATERIALS, _EXPOSURES = (CONCRETE, STEEL, MORTAR), (FIRE, AIR)
_REQUIRED = (CONCRETE, STEEL, FIRE, BOND)
_DIMENSIONS = {"line": 1, "triangle": 2, "quad": 2, "tetra": 3}
_RINGS = 120  # depths at which a 3D bond surface is read


@dataclass(frozen=True, kw_only=True)
class UserMesh:
    """A mesh that has been read and checked. It is known by its file's content, not by its path."""

    FINE_REFINEMENT: ClassVar[float] = 2.0
    EXTRUDED: ClassVar[bool] = False  # free tetrahedra need more memory for each node

    sha256: str
    hef_mm: float
    tagged: Mesh = field(compare=False, repr=False)  # its surfaces include the bonds

    @property
    def bonds(self) -> list[str]:
        """The group of each fastener's bond."""
        names = [name for name in self.tagged.surfaces if name.startswith(BOND)]
        return sorted(names, key=lambda name: (len(name), name))

    def estimated_nodes(self, refinement: float = 1.0) -> int:
        """Only 3D meshes grow large."""
        return 0 if self.tagged.axisymmetric else round(len(self.tagged.points_mm) * refinement**3)

    def mesh(self, refinement: float = 1.0) -> Mesh:
        """The mesh, with every edge halved once for ``refinement`` 2 and twice for 4."""
        if refinement not in (1, 2, 4, 8):
            raise GeometryError(f"refinement = {refinement:g} must be 1, 2, 4 or 8 for a mesh of your own")
        mesh = self.tagged
        for _ in range(int(refinement).bit_length() - 1):
            mesh = subdivided(mesh)
        return replace(
            mesh,
            surfaces={name: facets for name, facets in mesh.surfaces.items() if name in _EXPOSURES},
            probes=tuple(self._probe(mesh, mesh.surfaces[name]) for name in self.bonds),
        )

    def _probe(self, mesh: Mesh, facets: Indices) -> Probe:
        steel_nodes = np.unique(mesh.regions[STEEL])
        if mesh.axisymmetric:
            nodes = np.unique(facets)
            nodes = nodes[np.argsort(mesh.points_mm[nodes, 1], kind="stable")]
            depth_mm = np.concatenate([[0.0], mesh.points_mm[nodes[1:-1], 1], [self.hef_mm]])
            return Probe(depth_mm, nodes[:, None], np.ones((len(nodes), 1)), steel_nodes)
        depth_mm = self.hef_mm * (1 - np.cos(np.linspace(0, np.pi, _RINGS + 1))) / 2
        return surface_probe(mesh.points_mm, facets, depth_mm, steel_nodes)


def read_mesh(path: Path, hef_mm: float) -> UserMesh:
    """Read a .msh file whose bond runs from depth 0 to ``hef_mm``."""
    try:
        content = _content(path)
        mesh = _tagged(_parsed(_as_gmsh_writes(content)))
        check_sound(mesh, hef_mm)
    except OSError as error:
        raise GeometryError(f"{path}: cannot be read: {error.strerror or error}") from error
    except GeometryError as error:
        raise GeometryError(f"{path}: {error}") from error
    return UserMesh(sha256=hashlib.sha256(content).hexdigest(), hef_mm=hef_mm, tagged=mesh)


def _content(path: Path) -> bytes:
    if path.suffix.lower() != ".msh":
        raise GeometryError("a mesh must be a .msh file. Scripts are never run: mesh a .geo with gmsh first")
    if path.exists() and not path.is_file():
        raise GeometryError("is not a file")
    if (size := path.stat().st_size) > MAX_BYTES:
        raise GeometryError(f"is {size / 1e6:.0f} MB; the limit is {MAX_BYTES / 1e6:.0f} MB")
    return path.read_bytes()


def _as_gmsh_writes(content: bytes) -> bytes:
    """A mesh without what an editor or a shell adds to text: a byte-order mark, UTF-16, other line ends."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        content = content.decode("utf-16", errors="replace").encode()
    if not (content := content.removeprefix(codecs.BOM_UTF8).lstrip()):
        raise GeometryError("the file is empty: check that it was saved")
    if content.startswith(b"$Comments"):
        content = content.partition(b"$EndComments")[2].lstrip()
    if re.match(rb"\$MeshFormat\s+\S+\s+0\s", content):  # text, not binary
        content = b"\n".join(filter(None, map(bytes.strip, content.splitlines()))) + b"\n"
    if not re.match(rb"\$MeshFormat\s+(2\.2|4\.1)\s", content):
        raise GeometryError("is not a gmsh mesh of format 2.2 or 4.1. Save it with 'gmsh -format msh41'")
    if b"$EndElements" not in content:
        raise GeometryError("has no complete list of elements: it is cut short, or was saved before meshing")
    return content


def _parsed(content: bytes) -> Any:
    import meshio

    with tempfile.TemporaryFile() as stream:  # meshio reads with NumPy, which needs a real file
        stream.write(content)
        stream.seek(0)
        try:
            with contextlib.redirect_stderr(io.StringIO()), np.errstate(all="ignore"):
                # On Windows the stream is a wrapper, which NumPy would not know for a file.
                return meshio.gmsh.main.read_buffer(getattr(stream, "file", stream))
        except Exception as error:  # meshio has no one error for a damaged file
            raise GeometryError(
                f"cannot be read as a gmsh mesh ({type(error).__name__}). Save it again, without "
                "Mesh.SaveAll, parametric nodes or partitions"
            ) from error


def _groups(file: Any) -> dict[str, list[tuple[str, Indices]]]:
    """The blocks of elements in each named physical group."""
    groups = defaultdict(list)
    physical = file.cell_data.get("gmsh:physical", [])
    if file.field_data and physical and not any(tags.any() for tags in physical):
        raise GeometryError(
            "names its physical groups, but no element is in one: Mesh.SaveAll drops that from format 2.2. "
            "Save it again with Mesh.SaveAll = 0, or without 'Save all elements' or -save_all"
        )
    for name, (tag, dimension) in file.field_data.items():
        for k, block in enumerate(file.cells):
            if name in file.cell_sets:  # format 4.1, in which an entity may be in several groups
                cells = block.data[file.cell_sets[name][k]]
            else:
                cells = block.data[physical[k] == tag] if physical and block.dim == dimension else ()
            if len(cells):
                groups[name.strip().lower()].append((block.type, np.asarray(cells, dtype=np.int64)))
    for block, tags in zip(file.cells, physical, strict=False):
        named = [tag for tag, dimension in file.field_data.values() if dimension == block.dim]
        if groups and block.dim and len(nameless := np.setdiff1d(tags, named)):
            raise GeometryError(
                f"the {block.type} elements with physical tag {nameless[0]} have no group name"
            )
    return groups


def _check_names(names: list[str]) -> None:
    known = (*_MATERIALS, *_EXPOSURES, BOND)
    numbered = [name for name in names if re.fullmatch(r"bond_\d{1,3}", name)]
    faults = []
    present = [*names, BOND] if numbered else names
    wanted = [*_REQUIRED, *(f"bond_{k}" for k in range(len(numbered)))]
    if missing := [name for name in wanted if name not in present]:
        faults.append(f"has no physical group named {' or '.join(map(repr, missing))}")
    if numbered and BOND in names:
        faults.append("has both 'bond' and numbered bonds")
    for name in [name for name in names if name not in known and name not in numbered][:3]:
        near = difflib.get_close_matches(name, known, n=1)
        faults.append(
            f"has an unknown group {name[:40]!r}" + (f" (did you mean {near[0]!r}?)" if near else "")
        )
    if faults:
        raise GeometryError(
            f"{', and '.join(faults)}. The groups are concrete, steel, fire and bond (or bond_0, bond_1 …), "
            "and if needed mortar and air"
        )


def _tagged(file: Any) -> Mesh:
    groups = _groups(file)
    _check_names(list(groups))
    for name, blocks in groups.items():
        for kind, cells in blocks:
            if kind not in _DIMENSIONS:
                raise GeometryError(
                    f"group {name!r} holds {kind} elements; use first-order "
                    "triangles, quadrangles or tetrahedra"
                )
            if cells.min() < 0 or cells.max() >= len(file.points):
                raise GeometryError(f"group {name!r} uses a node that the file does not hold")
    dimension = max(2, *(_DIMENSIONS[kind] for name in _MATERIALS for kind, _ in groups.get(name, ())))
    for name, blocks in groups.items():
        wanted = dimension - (name not in _MATERIALS)
        if any(_DIMENSIONS[kind] != wanted for kind, _ in blocks):
            raise GeometryError(
                f"group {name!r} must be a physical {('curve', 'surface', 'volume')[wanted - 1]}"
            )
    quads = all(kind == "quad" for name in _MATERIALS for kind, _ in groups.get(name, ()))
    cell_type: CellType = "quad" if quads else "triangle" if dimension == 2 else "tetra"
    joined = {
        name: np.concatenate(
            [simplices(own, 2) if kind == "quad" and not quads else own for kind, own in blocks]
        )
        for name, blocks in groups.items()
    }
    used = np.unique(np.concatenate([joined[name] for name in _MATERIALS if name in joined]))
    number = np.full(len(file.points), -1)
    number[used] = np.arange(len(used))
    points_mm = np.asarray(file.points[used], dtype=float)
    if dimension == 2 and not np.abs(points_mm[:, 2]).max() < 1e-6:
        raise GeometryError("has no tetrahedra, so it is axisymmetric, and must lie in the plane z = 0")
    return Mesh(
        points_mm=np.ascontiguousarray(points_mm[:, :dimension]),
        cell_type=cell_type,
        regions={name: number[joined[name]] for name in _MATERIALS if name in joined},
        surfaces={name: number[own] for name, own in joined.items() if name not in _MATERIALS},
        axisymmetric=dimension == 2,
    )
