"""Arrays as compressed text, which `unpack.js` reads back."""

import base64
import json
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

# The browser holds every array unpacked, so a part stays below this however well it compresses.
UNPACKED_BYTES = 48_000_000
_SINGLE = np.finfo(np.float32)


def _text(content: bytes) -> str:
    return base64.b64encode(zlib.compress(content, 2)).decode()


def packed(values: NDArray[Any], exact: bool = False) -> dict[str, str]:
    """Seven digits of each number are kept, or all if `exact` or too small or large for that."""
    values = np.ravel(values)
    if values.dtype.kind == "f":
        sizes = np.abs(values[np.isfinite(values) & (values != 0)])
        fits = sizes.min(initial=1) >= _SINGLE.tiny and sizes.max(initial=1) <= _SINGLE.max
        kind = "f4" if fits and not exact else "f8"
    else:
        kind = "i1" if values.itemsize == 1 else "i4"
    values = np.ascontiguousarray(values, f"<{kind}")
    # All first bytes, then all second ones: neighbours mostly share their leading bytes.
    planes = values.view(np.uint8).reshape(-1, values.itemsize).T
    return {"packed": _text(planes.tobytes()), "type": kind}


@dataclass
class Part:
    """Some of the page's data, and a sentence for each thing that it leaves out."""

    content: dict[str, Any]
    notes: list[str] = field(default_factory=list)

    @cached_property
    def text(self) -> str:
        """JSON that cannot end the element that holds it."""
        return json.dumps(self.content, allow_nan=False).replace("<", r"\u003c")


def fitted(build: Callable[[int], Part], points: int, room: int) -> tuple[Part, int]:
    """A part of at most `room` bytes and of nearly as many points as fit, and that number."""
    while len((part := build(points)).text) > room and points > 1:
        points = max(1, int(0.95 * points * room / len(part.text)))
    return part, points
