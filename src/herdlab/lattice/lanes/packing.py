"""Lattices as bits: shape (sites, species), with one bit of each word a lane."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.alignment import aligned_zeros
from herdlab.lattice.setup import Lanes


def packed(lattices: Iterable[NDArray[Any]], sites: int, species: int, width: int) -> NDArray[Any]:
    """From the states of the sites of each lane."""
    state = aligned_zeros((sites, species), f"u{width // 8}")
    octets = state.view(np.uint8).reshape(sites, species, -1)
    remaining = iter(lattices)
    # Eight lanes are gathered in a small array, since each pass over the state is slow.
    for octet in range(octets.shape[2]):
        planes = np.zeros((species, sites), np.uint8)
        for bit, lattice in zip(range(8), remaining, strict=False):
            planes[-1] |= (lattice & 1) * np.uint8(1 << bit)
            if species == 2:
                planes[0] |= (lattice > 1) * np.uint8(1 << bit)
        octets[:, :, octet] = planes.T
    return state


def unpacked(state: NDArray[Any], slots: Lanes) -> NDArray[np.uint8]:
    """The states of the sites, shape (slots, sites)."""
    octets = state.view(np.uint8).reshape(*state.shape, -1)
    lattices = np.empty((len(slots), len(state)), np.uint8)
    for lattice, slot in zip(lattices, slots.tolist(), strict=True):
        bits = (octets[:, :, slot // 8] >> slot % 8) & 1
        lattice[:] = 2 * bits[:, 0] + bits[:, 1] if state.shape[1] == 2 else bits[:, 0]
    return lattices
