"""Counts the strategies of every lane."""

from typing import Any

from numpy import uint64

from herdlab.compiled import inlined
from herdlab.lattice.variant import Variant
from herdlab.lattice.vectors import advanced, filled, load, store, where

_BYTE_LIMIT = 255


@inlined
def count(v: Variant, state: Any, sites: int, scratch: Any, totals: Any) -> None:
    """Add to `totals`, shape (3, width), the sites with x = 1, with y = 1, and with both."""
    if v.width == 1:
        x = y = both = 0
        for site in range(sites):
            x += state[2 * site]
            y += state[2 * site + 1]
            both += state[2 * site] & state[2 * site + 1]
        totals[0], totals[1], totals[2] = x, y, both
        return
    one = filled(load(scratch, state), 1)
    for first in range(0, sites, _BYTE_LIMIT):
        xs = ys = boths = one - one
        for site in range(first, min(first + _BYTE_LIMIT, sites)):
            predators, prey = uint64(state[2 * site]), uint64(state[2 * site + 1])
            xs = where(predators, xs + one, xs)
            ys = where(prey, ys + one, ys)
            boths = where(predators & prey, boths + one, boths)
        store(scratch, xs)
        store(advanced(scratch, v.width), ys)
        store(advanced(scratch, 2 * v.width), boths)
        for k in range(3 * v.width):
            totals[k] += scratch[k]
