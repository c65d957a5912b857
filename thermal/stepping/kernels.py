"""Builds and loads ``kernels.c``. Without a C compiler the stepper uses NumPy and LAPACK instead."""

import ctypes
import os
import platform
import shutil
import subprocess
import sys
import zlib
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from thermal.compiled import compiled_folder, compiling

_SOURCE = Path(__file__).with_name("kernels.c")
_FLAGS = ("-O3", "-funroll-loops", "-fno-math-errno", "-shared", "-fPIC")


def load_kernels() -> ctypes.CDLL | None:
    """The compiled loops. None if they cannot be built, or if BONDFIRE_KERNELS is ``numpy``."""
    wanted = os.environ.get("BONDFIRE_KERNELS") != "numpy" and ctypes.sizeof(ctypes.c_void_p) == 8
    return _library() if wanted else None


@cache
def _library() -> ctypes.CDLL | None:
    try:
        digest = zlib.crc32(_SOURCE.read_bytes() + " ".join(_FLAGS).encode())
        path = compiled_folder() / f"kernels-{sys.platform}-{platform.machine()}-{digest:08x}.so"
        try:
            return ctypes.CDLL(str(path))
        except OSError:  # not built yet, or damaged
            _build(path)
            return ctypes.CDLL(str(path))
    except (OSError, subprocess.SubprocessError):
        return None


def _build(path: Path) -> None:
    # The environment's own compiler comes first, even when the environment is not activated.
    folders = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    compiler = shutil.which("cc", path=folders) or shutil.which("gcc", path=folders)
    if compiler is None:
        raise FileNotFoundError("no C compiler")
    with compiling():
        scratch = path.with_suffix(
            f".{os.getpid()}.part"
        )  # the compiler of a killed run may still be writing
        for stale in path.parent.glob("kernels-*.part"):
            stale.unlink(missing_ok=True)
        command = [compiler, *_FLAGS, "-o", str(scratch), str(_SOURCE), "-lm"]
        subprocess.run(command, check=True, capture_output=True, timeout=120)
        scratch.replace(path)


class Record:
    """A C struct of int64s, doubles and arrays of int32s or doubles, as given. It keeps its arrays alive.

    C sees no other array: callers copy into and out of these. That is quicker than ctypes takes an address,
    and an array of another length or type cannot reach C.
    """

    def __init__(self, *members: int | float | NDArray[Any]) -> None:
        self._arrays = []
        words = np.zeros(len(members), dtype=np.int64)
        for at, member in enumerate(members):
            if isinstance(member, np.ndarray):
                array = np.ascontiguousarray(member, np.float64 if member.dtype.kind == "f" else np.int32)
                self._arrays.append(array)
                words[at] = array.ctypes.data
            elif isinstance(member, float):
                words.view(np.float64)[at] = member
            else:
                words[at] = member
        self._as_parameter_ = words.ctypes.data_as(ctypes.c_void_p)
