"""Access to gmsh, whose state belongs to the whole process."""

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from meshes.errors import MesherError

_ONE_AT_A_TIME = threading.RLock()
_OPTIONS = {"General.Terminal": 0, "General.NumThreads": 1, "Mesh.Algorithm": 6, "Mesh.RandomSeed": 1}
_OPTIONS |= {"Mesh.ElementOrder": 1, "Mesh.SubdivisionAlgorithm": 0}  # a caller's session may have others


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


@contextmanager
def gmsh_model(options: Mapping[str, float] | None = None) -> Iterator[Any]:
    """Yield gmsh with an empty model and ``options`` set. A caller's open session is left as it was."""
    gmsh, options = load_gmsh(), {**_OPTIONS, **(options or {})}
    with _ONE_AT_A_TIME:
        ours = not gmsh.isInitialized()
        if ours:
            # gmsh's own signal handler fails outside the main thread.
            gmsh.initialize(readConfigFiles=False, interruptible=False)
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
            else:
                gmsh.model.remove()
                gmsh.model.setCurrent(their_model)
                for name, value in their_options.items():
                    gmsh.option.setNumber(name, value)
