"""Lattices as bits: shape (sites, species), with one bit of each word a lane."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

_CACHE_LINE = 64


def _empty(sites: int, width: int) -> NDArray[Any]:
    word = np.dtype(f"u{max(width // 8, 1)}")
    size = 2 * sites * word.itemsize
    raw = np.zeros(size + _CACHE_LINE, np.uint8)
    start = -raw.ctypes.data % _CACHE_LINE
    return raw[start : start + size].view(word).reshape(sites, 2)


def packed(lattices: Iterable[NDArray[Any]], sites: int, width: int) -> NDArray[Any]:
    """From lattices of 2x + y, one a lane."""
    state = _empty(sites, width)
    octets = state.view(np.uint8).reshape(sites, 2, -1)
    remaining = iter(lattices)
    # Eight lanes are gathered in a small array, since each pass over the state is slow.
    for octet in range(octets.shape[2]):
        planes = np.zeros((2, sites), np.uint8)
        for bit, lattice in zip(range(8), remaining, strict=False):
            flat = lattice.ravel().astype(np.uint8, copy=False)
            planes[0] |= (flat > 1) * np.uint8(1 << bit)
            planes[1] |= (flat & 1) * np.uint8(1 << bit)
        octets[:, :, octet] = planes.T
    return state


def unpacked(state: NDArray[Any], lane: int) -> NDArray[np.uint8]:
    """One lane's sites as 2x + y."""
    bits = (state.view(np.uint8).reshape(len(state), 2, -1)[:, :, lane // 8] >> lane % 8) & 1
    return np.asarray(2 * bits[:, 0] + bits[:, 1])


def aligned(state: NDArray[Any]) -> NDArray[Any]:
    copy = _empty(len(state), 8 * state.itemsize)
    copy[:] = state
    return copy
