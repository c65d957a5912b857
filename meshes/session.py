"""Access to gmsh, whose state belongs to the whole process."""

import locale
import os
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from meshes.errors import MesherError

_ONE_AT_A_TIME = threading.RLock()
_OPTIONS: dict[str, float] = {
    "General.Terminal": 0,
    "General.NumThreads": 1,
    "Mesh.Algorithm": 6,
    "Mesh.RandomSeed": 1,
}
# gmsh's defaults, where a caller's session may have others. Its own restoreDefaults deletes the user's files.
_OPTIONS |= {
    "General.AbortOnError": 2,
    "Geometry.AutoCoherence": 1,
    "Geometry.OldCircle": 0,
    "Geometry.ScalingFactor": 1,
    "Geometry.Tolerance": 1e-8,
    "Mesh.ElementOrder": 1,
    "Mesh.FirstElementTag": 1,
    "Mesh.FirstNodeTag": 1,
    "Mesh.FlexibleTransfinite": 0,
    "Mesh.LcIntegrationPrecision": 1e-9,
    "Mesh.MaxNumThreads1D": 0,
    "Mesh.MaxNumThreads2D": 0,
    "Mesh.MeshOnlyVisible": 0,
    "Mesh.MeshSizeExtendFromBoundary": 1,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeFromCurvature": 0,
    "Mesh.MeshSizeFromPoints": 1,
    "Mesh.MeshSizeMax": 1e22,
    "Mesh.MeshSizeMin": 0,
    "Mesh.MinimumCircleNodes": 7,
    "Mesh.MinimumCurveNodes": 3,
    "Mesh.MinimumLineNodes": 2,
    "Mesh.NbPartitions": 0,
    "Mesh.OldInitialDelaunay2D": 0,
    "Mesh.RandomFactor": 1e-9,
    "Mesh.RecombinationAlgorithm": 1,
    "Mesh.RecombineAll": 0,
    "Mesh.Renumber": 1,
    "Mesh.SmoothRatio": 1.8,
    "Mesh.Smoothing": 1,
    "Mesh.SubdivisionAlgorithm": 0,
    "Mesh.ToleranceEdgeLength": 0,
}


def load_gmsh() -> Any:
    """The gmsh module, or an error that names the remedy."""
    try:
        import gmsh
    except (ImportError, OSError) as error:  # a missing system library raises OSError
        raise MesherError(
            f"gmsh cannot be loaded: {error}. Install it with 'pip install gmsh'. It needs system libraries "
            "even without a display; on Debian or Ubuntu: apt-get install libglu1-mesa libxcursor1 "
            "libxft2 libxinerama1 libgomp1"
        ) from error
    return gmsh


def _restore_paths() -> None:
    """gmsh adds its folder to these for child processes, unseen by ``os.environ``."""
    for name in ("PATH", "PYTHONPATH"):
        if name in os.environ:
            os.putenv(name, os.environ[name])
        else:
            os.unsetenv(name)


@contextmanager
def gmsh_model(options: Mapping[str, float] | None = None) -> Iterator[Any]:
    """Yield gmsh with an empty model and ``options`` set. A caller's open session is left as it was."""
    gmsh, options = load_gmsh(), {**_OPTIONS, **(options or {})}
    with _ONE_AT_A_TIME:
        ours = not gmsh.isInitialized()
        # gmsh changes the locale and the environment. Its -nolocale and -noenv are documented, but 4.15 ends
        # the process as if they were unknown.
        their_locale = locale.setlocale(locale.LC_ALL)
        if ours:
            # gmsh's own signal handler fails outside the main thread.
            gmsh.initialize(readConfigFiles=False, interruptible=False)
            _restore_paths()
        their_model = "" if ours else gmsh.model.getCurrent()
        their_options = {} if ours else {name: gmsh.option.getNumber(name) for name in options}
        try:
            for name, value in options.items():
                gmsh.option.setNumber(name, value)
            gmsh.model.add("bondfire")
            yield gmsh
        except Exception as error:
            if type(error) is Exception:  # gmsh raises nothing more specific
                raise MesherError(f"gmsh failed: {error}") from error
            raise
        finally:
            if ours:
                gmsh.finalize()
                locale.setlocale(locale.LC_ALL, their_locale)
            else:
                gmsh.model.remove()
                gmsh.model.setCurrent(their_model)
                for name, value in their_options.items():
                    gmsh.option.setNumber(name, value)
