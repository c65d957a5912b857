"""A solution as bytes: a checksum, a line of JSON, then the arrays. Reading one runs no code."""

import hashlib
import json
import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from meshes.cuts import CutProbe
from meshes.extruded import ExtrudedMesh, Skin, Zone
from meshes.mesh import Mesh, Probe
from thermal.problem import Line, Peak, Peaks, Solution
from thermal.stepping.stepper import Checks

_TYPES = {
    kind.__name__: kind
    for kind in (Solution, Line, Peak, Peaks, Checks, Mesh, ExtrudedMesh, Zone, Skin, Probe, CutProbe)
}
_CHECKSUM_BYTES = hashlib.sha256().digest_size


def encode(key: str, solution: Solution) -> bytes:
    """The entry for ``key``. The checksum covers the key, so a renamed entry counts as damaged."""
    arrays = bytearray()

    def pack(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            start = len(arrays)
            arrays.extend(value.tobytes())
            return {"array": [value.dtype.str, value.shape, start]}
        if is_dataclass(value):
            return {type(value).__name__: {f.name: pack(getattr(value, f.name)) for f in fields(value)}}
        if isinstance(value, Mapping):
            return {"mapping": {name: pack(item) for name, item in value.items()}}
        if isinstance(value, tuple | list):
            return [pack(item) for item in value]
        return value.item() if isinstance(value, np.generic) else value

    body = json.dumps(pack(solution)).encode() + b"\n" + arrays
    return _checksum(key, body) + body


def decode(key: str, entry: bytes) -> Solution | None:
    """The solution in an entry, or None if it is damaged."""
    checksum, body = entry[:_CHECKSUM_BYTES], entry[_CHECKSUM_BYTES:]
    if checksum != _checksum(key, body):
        return None
    header, _, arrays = body.partition(b"\n")

    def unpack(value: Any) -> Any:
        if isinstance(value, list):
            return tuple(map(unpack, value))
        if not isinstance(value, dict):
            return value
        ((kind, content),) = value.items()
        if kind == "array":
            dtype, shape, start = content
            return np.frombuffer(arrays, dtype, math.prod(shape), start).reshape(shape).copy()
        items = {name: unpack(item) for name, item in content.items()}
        return items if kind == "mapping" else _TYPES[kind](**items)

    try:
        solution = unpack(json.loads(header))
    except (ValueError, KeyError, TypeError, AttributeError):
        return None
    return solution if isinstance(solution, Solution) else None


def _checksum(key: str, body: bytes) -> bytes:
    return hashlib.sha256(key.encode() + body).digest()
