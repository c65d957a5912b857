"""What ``doctor`` runs in child processes, since a broken library can end its process without a word.

``python -m bondfire.installation.probes NAME`` prints what it found as its last line. If it fails,
that line starts with ``FAULT`` and a code.
"""

import sys
from importlib import import_module, metadata

from thermal.fem.choice import EngineError

FAULT = "bondfire-fault"
# By the name to install: the module that loads its compiled parts.
LIBRARIES = {
    "numpy": "numpy",
    "scipy": "scipy.linalg",
    "pydantic": "pydantic.main",
    "typer": "typer",
    "rich": "rich",
    "platformdirs": "platformdirs",
    "filelock": "filelock",
    "threadpoolctl": "threadpoolctl",
    "psutil": "psutil",
    "shapely": "shapely",
    "meshio": "meshio",
    "python-calamine": "python_calamine",
    "matplotlib": "matplotlib.figure",
    "jinja2": "jinja2",
    "typst": "typst",
    "xlsxwriter": "xlsxwriter",
    "python-docx": "docx",
    "pillow": "PIL.Image",
    "babel": "babel",
}


def libraries() -> str:
    found, broken = [], []
    for name, module in LIBRARIES.items():
        try:
            import_module(module)
            found.append(f"{name} {metadata.version(name)}")
        except Exception as error:
            broken.append(f"{name} ({error})")
    if broken:
        raise ImportError("; ".join(broken))
    return ", ".join(found)


def gmsh() -> str:
    from meshes.fastener import Fastener
    from meshes.session import load_gmsh

    Fastener.annex_a(12, 110).mesh()
    return str(load_gmsh().__version__)


def mpi() -> str:
    from mpi4py import MPI

    name, version = MPI.get_vendor()
    return f"{name} {'.'.join(map(str, version))}"


def engine() -> str:
    from benchmarks.verification.cases import slab, towards_surface_mm
    from thermal.fem.assembly import assemble

    versions = assemble(slab(towards_surface_mm(10, 2), axisymmetric=True)).versions
    return ", ".join(f"{name} {version}" for name, version in versions.items())


def loops() -> str:
    from thermal.compiled import compiled_folder
    from thermal.stepping.kernels import load_kernels

    if load_kernels() is None:
        raise RuntimeError("NumPy and LAPACK: the same results, in about five times the time")
    return f"compiled, in {compiled_folder()}"


def solution() -> str:
    """Against an independent finite-volume solution of TR 082 Figure A.1, extrapolated to 0.2 K."""
    import numpy as np

    from meshes.fastener import Fastener
    from thermal.problem import HeatProblem
    from thermal.solver import solve

    (line,) = solve(HeatProblem(geometry=Fastener.annex_a(12, 110)), [30]).lines
    error_k = np.abs(
        np.interp([0, 10, 55, 110], line.depth_mm, line.mean_c[0]) - [600.2, 495.8, 178.5, 70.0]
    ).max()
    found = f"M12 × 110 at 30 min is {error_k:.1f} K from an independent solution"
    if not error_k < 1.5:
        raise ArithmeticError(found)
    return found


def cache() -> str:
    import tempfile

    from thermal.cache.folder import CacheFolder

    folder = CacheFolder.from_environment()
    if folder is None:
        return "off"
    folder.path.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryFile(dir=folder.path):
        return str(folder.path)


if __name__ == "__main__":
    probes = {probe.__name__: probe for probe in (libraries, gmsh, mpi, engine, loops, solution, cache)}
    try:
        print(probes[sys.argv[1]]())
    except Exception as error:
        code, cause = (error.code, error.cause) if isinstance(error, EngineError) else ("other", str(error))
        sys.exit(f"{FAULT} {code} {' '.join(cause.split()) or type(error).__name__}")
