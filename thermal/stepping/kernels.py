"""Builds and loads ``kernels.c``. Without a C compiler the stepper uses NumPy and LAPACK instead."""

import ctypes
import os
import platform
import re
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
_TYPES = {"double": np.float64, "int32_t": np.int32, "int64_t": np.int64}


def load_kernels(source: Path = _SOURCE) -> ctypes.CDLL | None:
    """The compiled loops. None if they cannot be built, or if BONDFIRE_KERNELS is ``numpy``."""
    wanted = os.environ.get("BONDFIRE_KERNELS") != "numpy" and ctypes.sizeof(ctypes.c_void_p) == 8
    return _library(source) if wanted else None


@cache
def _library(source: Path) -> ctypes.CDLL | None:
    try:
        digest = zlib.crc32(source.read_bytes() + " ".join(_FLAGS).encode())
        path = compiled_folder() / f"kernels-{sys.platform}-{platform.machine()}-{digest:08x}.so"
        try:
            return ctypes.CDLL(str(path))
        except OSError:  # not built yet, or damaged
            _build(source, path)
            return ctypes.CDLL(str(path))
    except (OSError, subprocess.SubprocessError):
        return None


def _build(source: Path, path: Path) -> None:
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
        command = [compiler, *_FLAGS, "-o", str(scratch), str(source), "-lm"]
        subprocess.run(command, check=True, capture_output=True, timeout=120)
        scratch.replace(path)


@cache
def _members(struct: str, path: Path) -> tuple[tuple[str, Any, bool], ...]:
    """Each member of a struct in ``kernels.c``, in order: its name, its type, and whether it is an array."""
    source = re.sub(r"/\*.*?\*/", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)
    (body,) = re.findall(rf"typedef struct {{([^}}]*)}} {struct};", source)
    return tuple(
        (name, _TYPES[kind], bool(star))
        for kind, names in re.findall(r"(?:const )?(\w+) ([^;]+);", body)
        for star, name in re.findall(r"(\*?)(\w+)", names)
    )


class Struct:
    """A struct of ``kernels.c``, filled by the names and in the types declared there. It keeps its arrays.

    C sees no other array: callers copy into and out of these. That is quicker than ctypes takes an address,
    and an array of another length or type cannot reach C.
    """

    def __init__(self, struct: str, source: Path = _SOURCE, /, **values: float | NDArray[Any]) -> None:
        members = _members(struct, source)
        if wrong := values.keys() ^ {name for name, _, _ in members}:
            raise TypeError(f"struct {struct}: missing or unknown members {sorted(wrong)}")
        self._arrays = []
        words = np.zeros(len(members), dtype=np.int64)  # every member is 8 bytes long
        for at, (name, kind, is_array) in enumerate(members):
            if is_array:
                self._arrays.append(np.ascontiguousarray(values[name], kind))
                words[at] = self._arrays[-1].ctypes.data
            else:
                words.view(kind)[at] = values[name]
        self._as_parameter_ = words.ctypes.data_as(ctypes.c_void_p)
