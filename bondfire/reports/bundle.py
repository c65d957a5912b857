"""A dossier's files, which are replaced together. The folder's other files are never touched."""

import base64
import hashlib
import json
import os
import platform
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from bondfire.confinement import may_read, may_write
from bondfire.errors import InputError
from bondfire.files import StrPath, check_not_in_use, remove_leftovers, scratch_name, write_atomically
from bondfire.inputs.issuer import Issuer
from bondfire.language import current
from bondfire.reports.document.model import Report
from bondfire.reports.sections.issuer import issued
from bondfire.reports.sheets.workbook import Sheet, write_workbook
from bondfire.results import Value, plain
from bondfire.version import versions

FILES = ("report.html", "report.pdf", "tables.xlsx", "manifest.json")
FILES_WITH_ANNEX = (*FILES[:3], "annex.docx", FILES[3])


@dataclass(frozen=True)
class Embedded:
    """An input file, with its content as text where it is UTF-8 and as Base64 otherwise."""

    name: str
    sha256: str
    encoding: str
    content: str


def embed(file: StrPath, content: bytes | None = None) -> Embedded:
    """An input file for the manifest. ``content`` is that of a table from Python, which has only a name."""
    source = Path(file)
    if content is None:
        may_read(source)
    try:
        content = source.read_bytes() if content is None else content
    except OSError as error:
        raise InputError(f"{source}: cannot be read: {error.strerror or error}") from error
    digest = hashlib.sha256(content).hexdigest()
    try:
        return Embedded(source.name, digest, "utf-8", content.decode())
    except UnicodeDecodeError:
        return Embedded(source.name, digest, "base64", base64.b64encode(content).decode())


def write_dossier(
    out: StrPath,
    *,
    report: Report,
    sheets: Sequence[Sheet],
    command: str,
    arguments: Mapping[str, Any],
    files: Mapping[str, Embedded],
    settings: Mapping[str, Any],
    values: Iterable[Value],
    annex: Report | None = None,
    issuer: Issuer | None = None,
) -> None:
    """Write ``FILES``, and any ``annex``, into the folder ``out``: all or none, in the current language.

    The manifest holds what another machine needs: ``arguments`` and ``files`` are what the command's
    ``recompute`` is given, and ``values`` what it must return.
    """
    from bondfire.reports.document.write import write_report

    if issuer:
        files = {**files, **{role: embed(*file) for role, file in issuer.files.items()}}
    head = {
        "format": 1,
        "command": command,
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "versions": versions(),
        "platform": f"{platform.system()} {platform.machine()}",
        "inputs": {"arguments": plain(arguments), "files": plain(files)},
        "settings": plain({"language": current(), **settings}),
    }
    # One value a line, so that two manifests can be compared line by line.
    lines = ",\n    ".join(json.dumps(plain(value), ensure_ascii=False, allow_nan=False) for value in values)
    text = json.dumps(head, ensure_ascii=False, allow_nan=False, indent=2).removesuffix("\n}")
    manifest = f'{text},\n  "results": [\n    {lines}\n  ]\n}}\n'
    with replacing(out, FILES_WITH_ANNEX if annex else FILES) as scratch:
        write_report(issued(report, issuer), scratch / "report.html", scratch / "report.pdf")
        if annex:
            from bondfire.reports.document.word import write_word

            write_word(issued(annex, issuer, foreword=False), scratch / "annex.docx")
        write_workbook(scratch / "tables.xlsx", sheets)
        write_atomically(scratch / "manifest.json", manifest.encode(errors="replace"))


def check_folder(folder: StrPath, names: Sequence[str] = FILES) -> None:
    """Refuse, before any solve, a folder that cannot take a dossier."""
    may_write(target := Path(folder))
    try:
        nearest = next(path for path in (target, *target.absolute().parents) if path.exists())
        taken = [target / name for name in names if (target / name).is_dir()]
    except (OSError, ValueError) as error:
        raise InputError(
            f"{target}: cannot be used as a folder: {getattr(error, 'strerror', error)}"
        ) from error
    if not nearest.is_dir():
        raise InputError(f"{nearest}: is a file, where a folder is needed; choose another name")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"{nearest}: cannot be written; choose another folder")
    if taken:
        raise InputError(f"{taken[0]}: is a folder, where a file is needed; move it away")
    for name in names:
        check_not_in_use(target / name)


@contextmanager
def replacing(folder: StrPath, names: Sequence[str] = FILES) -> Iterator[Path]:
    """Yield a scratch folder. If the block succeeds, all its files move into ``folder``; if not, none."""
    may_write(target := Path(folder))
    try:
        target.mkdir(parents=True, exist_ok=True)
        scratch = target / scratch_name()
        scratch.mkdir()  # mkdtemp would give the files an owner-only ACL on Windows (cpython#118486)
        new, earlier = scratch / "new", scratch / "earlier"
        try:
            new.mkdir()
            earlier.mkdir()
            yield new
            _swap(new, target, earlier, names)
            remove_leftovers(target, folders_too=True)  # only now: one may have held the last whole dossier
        finally:
            # Earlier files that could not be put back stay here, where they can still be found.
            if not any(earlier.glob("*")):
                shutil.rmtree(scratch, ignore_errors=True)
    except OSError as error:
        hint = "; is one of its files open in another program?" if isinstance(error, PermissionError) else ""
        raise InputError(f"{target}: cannot be written: {error.strerror or error}{hint}") from error


def _swap(new: Path, target: Path, earlier: Path, names: Sequence[str]) -> None:
    """All earlier files leave before any new one comes, so not even a power cut mixes two dossiers."""
    check_folder(target, names)
    try:
        for name in names:
            if os.path.lexists(target / name):
                (target / name).replace(earlier / name)
        for name in names:
            (new / name).replace(target / name)
    except BaseException:
        for name in names:
            if not (new / name).exists():
                (target / name).unlink()
            if os.path.lexists(earlier / name):
                (earlier / name).replace(target / name)
        raise
    shutil.rmtree(earlier, ignore_errors=True)
