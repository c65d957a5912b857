"""What is installed, whether it works, and what to do if it does not."""

import os
import platform
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from importlib.util import find_spec
from typing import Literal

from bondfire.display import View
from bondfire.results import Result
from bondfire.version import __version__

_TIMEOUT_S = 120
_WITHOUT_DOLFINX = "BONDFIRE_ENGINE=scikit-fem gives the same results without dolfinx."
_GET_DOLFINX = "dolfinx comes from conda-forge: conda install -c conda-forge fenics-dolfinx c-compiler"
_GET_COMPILER = (
    "dolfinx needs a working C compiler: conda install -c conda-forge c-compiler, and unset CC if it names "
    f"another. If the compiler works, delete the folder named above. {_WITHOUT_DOLFINX}"
)
# Each keeps one kind of MPI off the network, which is what fails offline and in containers.
_MPI_SETTINGS = (
    "UCX_TLS=self,sm",
    "UCX_NET_DEVICES=all",
    "FI_PROVIDER=sockets",
    "FI_PROVIDER=tcp",
    "OMPI_MCA_btl=self",
)


@dataclass(frozen=True)
class Finding:
    """One part of the installation. A warning costs speed, never correctness."""

    name: str
    status: Literal["ok", "warning", "failed", "skipped"]
    detail: str
    remedy: str | None = None


@dataclass(frozen=True, kw_only=True)
class Diagnosis(Result):
    """The result of ``doctor``."""

    passes: bool
    version: str
    python: str
    system: str
    engine: str
    findings: tuple[Finding, ...]

    _view = View("passes version python system engine", "findings", "name status detail remedy")


def diagnose() -> Diagnosis:
    """Try each part of the installation in a process of its own."""
    # As thermal.fem.assembly.engine_name, which cannot be imported where NumPy is broken.
    engine = os.environ.get("BONDFIRE_ENGINE") or ("dolfinx" if find_spec("dolfinx") else "scikit-fem")
    findings = tuple(_findings(engine))
    return Diagnosis(
        passes=all(finding.status != "failed" for finding in findings),
        version=__version__,
        python=f"{platform.python_version()}, {sys.executable}",
        system=platform.platform(),
        engine=engine,
        findings=findings,
    )


def _findings(engine: str) -> Iterator[Finding]:
    yield _try("libraries", "Install what is named again: python -m pip install --force-reinstall NAME")
    yield (mesher := _try("gmsh", "Install gmsh and its system libraries, as the message says."))
    sound = mesher.status == "ok"
    if engine == "dolfinx" and find_spec("dolfinx"):
        works, detail = _probe("mpi")
        yield Finding("mpi", "ok", detail) if works else Finding("mpi", "failed", detail, _mpi_remedy())
        sound &= works
    remedies = {
        "dolfinx": f"{_GET_DOLFINX}. Then activate the environment. {_WITHOUT_DOLFINX}",
        "scikit-fem": "python -m pip install --force-reinstall scikit-fem",
    }
    wrong = f"Do not use this installation. Build its environment anew. {_WITHOUT_DOLFINX}"
    for name, remedy in (("engine", remedies.get(engine, "Unset BONDFIRE_ENGINE.")), ("solution", wrong)):
        finding = _try(name, remedy) if sound else Finding(name, "skipped", "needs what failed above")
        yield replace(finding, remedy=_GET_COMPILER) if "could not compile" in finding.detail else finding
        sound = finding.status == "ok"
    yield _try("loops", "For speed, install a C compiler (cc) and leave BONDFIRE_KERNELS unset.", "warning")
    yield _try("cache", "Set BONDFIRE_CACHE to a folder that you may write to.", "warning")


def _try(name: str, remedy: str, otherwise: Literal["warning", "failed"] = "failed") -> Finding:
    works, detail = _probe(name)
    return Finding(name, "ok", detail) if works else Finding(name, otherwise, detail, remedy)


def _mpi_remedy() -> str:
    for setting in _MPI_SETTINGS:
        if _probe("mpi", setting)[0]:
            return f"Set {setting} in the environment: MPI starts with it."
    return (
        "Check that this machine's name resolves, and that mpi4py and dolfinx come from the same conda "
        f"environment. {_WITHOUT_DOLFINX}"
    )


def _probe(name: str, *settings: str) -> tuple[bool, str]:
    """Whether a probe of bondfire.installation.probes works, and its last line."""
    changed = dict(setting.split("=") for setting in (*settings, "PYTHONIOENCODING=utf-8"))
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-m", "bondfire.installation.probes", name],
            env=os.environ | changed,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=_TIMEOUT_S,
        )
    except subprocess.TimeoutExpired:
        return False, f"no answer within {_TIMEOUT_S} s"
    lines = (child.stderr if child.returncode else child.stdout).strip().splitlines()
    last = " ".join(lines[-1].split()) if lines else f"ended with status {child.returncode}"
    return child.returncode == 0, last
