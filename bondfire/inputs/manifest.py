"""Reading the manifest of a dossier, and the input files that it holds."""

import base64
import hashlib
import json
import re
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import Field, StrictBool, StrictFloat, model_validator

from bondfire.errors import InputError
from bondfire.files import StrPath, write_atomically
from bondfire.inputs.documents import Document, Strict, validate
from bondfire.inputs.fields import BadKey
from bondfire.inputs.text import decode, read_bytes
from bondfire.inputs.values import shown

MAX_MANIFEST_MB = 200
_EXPECTED = "the manifest.json that a dossier command wrote"


class EmbeddedFile(Strict):
    name: str
    sha256: str
    encoding: Literal["utf-8", "base64"]
    content: str

    @model_validator(mode="after")
    def _intact(self) -> Self:
        try:
            intact = hashlib.sha256(self.to_bytes()).hexdigest() == self.sha256
        except ValueError:
            intact = False
        if not intact:
            raise BadKey("content", " does not match its sha256: the manifest was edited or damaged")
        return self

    def to_bytes(self) -> bytes:
        return self.content.encode() if self.encoding == "utf-8" else base64.b64decode(self.content)


class Inputs(Strict):
    arguments: dict[str, Any]
    files: dict[str, EmbeddedFile]


class Recorded(Strict):
    name: str
    value: StrictBool | StrictFloat | None
    unit: str = ""


class Manifest(Document):
    command: str
    created: str
    versions: dict[str, str]
    platform: str
    inputs: Inputs
    settings: dict[str, Any]
    results: tuple[Recorded, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        seen = set()
        for recorded in self.results:
            if recorded.name in seen:
                raise BadKey("results", f" holds {shown(recorded.name)} twice: the manifest was edited")
            seen.add(recorded.name)
        return self

    def unpack(self, folder: Path) -> dict[str, Path]:
        """Write the input files below ``folder``. A name keeps only what is harmless on every system."""
        paths = {}
        for number, (role, file) in enumerate(self.inputs.files.items()):
            name = re.sub(r"[^\w. -]", "_", file.name[-60:]).strip(". ") or "input"
            paths[role] = folder / str(number) / name
            write_atomically(paths[role], file.to_bytes())
        return paths


def read_manifest(path: StrPath) -> Manifest:
    """The manifest in a file."""
    text = decode(read_bytes(path, MAX_MANIFEST_MB), path, f"text: give {_EXPECTED}")
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: is not valid JSON: give {_EXPECTED}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: is nested too deeply, or has a number of thousands of digits") from None
    if not (isinstance(data, dict) and "command" in data):
        raise InputError(f"{path}: is not a manifest: give {_EXPECTED}")
    return validate(Manifest, data, path)
