"""An earlier lattice as a start. It is packed into the study, so the data can be made again."""

import base64
import math
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.study.errors import Key, StudyError

_LARGEST_STATE = 2**28


def packed(lattice: NDArray[Any]) -> str:
    return base64.b64encode(zlib.compress(lattice.astype("u1").tobytes())).decode()


def unpacked(state: str) -> NDArray[np.uint8]:
    raw = zlib.decompressobj().decompress(base64.b64decode(state), _LARGEST_STATE)
    side = math.isqrt(len(raw))
    return np.frombuffer(raw, np.uint8).reshape(side, side)


def side_of(state: str, key: Key, states: int) -> int:
    try:
        lattice = unpacked(state)
        largest = lattice.max()
    except (ValueError, zlib.error):
        problem = "is not a packed lattice; give 'file' and 'select' instead"
        raise StudyError(problem, (*key, "state")) from None
    if largest >= states:
        problem = f"has more than this game's {states} states of a site; start from a run of it"
        raise StudyError(problem, key)
    return len(lattice)
