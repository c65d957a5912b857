"""What is installed, whether it works, and what to do if it does not."""

import os
import platform
import subprocess
import sys
from dataclasses import dataclass
from importlib.util import find_spec
from typing import Literal, NamedTuple

from bondfire.display import View
from bondfire.installation.probes import FAULT
from bondfire.results import Result
from bondfire.version import __version__
from thermal.fem.choice import DOLFINX, SCIKIT_FEM, may_fall_back, wanted_engine

_Bad = Literal["warning", "failed"]
_TIMEOUT_S = 120
_WITHOUT_DOLFINX = "BONDFIRE_ENGINE=scikit-fem gives the same results without dolfinx."
_GET_DOLFINX = 'conda install -c conda-forge "fenics-dolfinx=0.11" c-compiler'
# By the code of an EngineError.
_DOLFINX_REMEDIES = {
    "load": f"dolfinx comes from conda-forge: {_GET_DOLFINX}. Then activate the environment.",
    "version": f"Install the release that Bondfire needs: {_GET_DOLFINX}.",
    "compiler": (
        "dolfinx needs a working C compiler: conda install -c conda-forge c-compiler, and unset CC if it "
        "names another. If the compiler works, delete the folder named above."
    ),
}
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


class _Answer(NamedTuple):
    """A probe's last line. ``fault`` is None if it works, and a code if not."""

    fault: str | None
    detail: str


def diagnose() -> Diagnosis:
    """Try each part of the installation in a process of its own."""
    libraries = _try("libraries", "Install what is named again: python -m pip install --force-reinstall NAME")
    mesher = _try("gmsh", "Install gmsh and its system libraries, as the message says.")
    engine, of_engine = _engine_findings()
    if mesher.status == of_engine[-1].status == "ok":
        wrong = f"Do not use this installation. Build its environment anew. {_WITHOUT_DOLFINX}"
        solution = _try("solution", wrong, f"BONDFIRE_ENGINE={engine}")
    else:
        solution = _skipped("solution")
    findings = (
        libraries,
        mesher,
        *of_engine,
        solution,
        _try(
            "loops", "For speed, install a C compiler (cc) and leave BONDFIRE_KERNELS unset.", bad="warning"
        ),
        _try("cache", "Set BONDFIRE_CACHE to a folder that you may write to.", bad="warning"),
    )
    return Diagnosis(
        passes=all(finding.status != "failed" for finding in findings),
        version=__version__,
        python=f"{platform.python_version()}, {sys.executable}",
        system=platform.platform(),
        engine=engine,
        findings=findings,
    )


def _engine_findings() -> tuple[str, list[Finding]]:
    """The engine that a solve uses, and the findings on it. A fault that a solve survives only warns."""
    engine, findings = wanted_engine(), []
    if engine == DOLFINX:
        bad: _Bad = "warning" if may_fall_back() else "failed"
        if find_spec(DOLFINX):
            fault, detail = _probe("mpi")
            findings.append(
                Finding("mpi", bad, detail, _mpi_remedy()) if fault else Finding("mpi", "ok", detail)
            )
        if not findings or findings[-1].status == "ok":
            fault, detail = _probe("engine", f"BONDFIRE_ENGINE={DOLFINX}")
            if not fault:
                return engine, [*findings, Finding("engine", "ok", detail)]
            remedy = f"{_DOLFINX_REMEDIES.get(fault, _DOLFINX_REMEDIES['load'])} {_WITHOUT_DOLFINX}"
            findings.append(Finding("engine" if bad == "failed" else DOLFINX, bad, detail, remedy))
        elif bad == "failed":
            findings.append(_skipped("engine"))
        if bad == "failed":
            return engine, findings
        engine = SCIKIT_FEM
    remedy = (
        "python -m pip install --force-reinstall scikit-fem"
        if engine == SCIKIT_FEM
        else "Unset BONDFIRE_ENGINE."
    )
    return engine, [*findings, _try("engine", remedy, f"BONDFIRE_ENGINE={engine}")]


def _skipped(name: str) -> Finding:
    return Finding(name, "skipped", "needs what failed above")


def _try(name: str, remedy: str, *settings: str, bad: _Bad = "failed") -> Finding:
    fault, detail = _probe(name, *settings)
    return Finding(name, bad, detail, remedy) if fault else Finding(name, "ok", detail)


def _mpi_remedy() -> str:
    for setting in _MPI_SETTINGS:
        if not _probe("mpi", setting).fault:
            return f"Set {setting} in the environment: MPI starts with it."
    return (
        "Check that this machine's name resolves, that files of 5 MB may be written (ulimit -f, /dev/shm), "
        f"and that mpi4py and dolfinx come from the same conda environment. {_WITHOUT_DOLFINX}"
    )


def _probe(name: str, *settings: str) -> _Answer:
    """Run a probe of bondfire.installation.probes."""
    changed = dict(setting.split("=", 1) for setting in (*settings, "PYTHONIOENCODING=utf-8"))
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
        return _Answer("other", f"no answer within {_TIMEOUT_S} s")
    lines = (child.stderr if child.returncode else child.stdout).strip().splitlines()
    for line in lines:
        if line.startswith(FAULT):
            return _Answer(*line.split(" ", 2)[1:])
    last = " ".join(lines[-1].split()) if lines else f"ended with status {child.returncode}"
    return _Answer("other" if child.returncode else None, last)
