"""Counts the strategies of every lane."""

from typing import Any

from numpy import uint64

from herdlab.compiled import inlined
from herdlab.lattice.lanes.masks import MASK_REGISTERS, where
from herdlab.lattice.lanes.variant import Variant
from herdlab.lattice.lanes.view import View, strategies
from herdlab.lattice.vectors import advanced, filled, load, store

# Where masks are dear to spread, seven sites are first added bit by bit, which leaves three masks.
_GROUP = 1 if MASK_REGISTERS else 7
_BYTE_LIMIT = 255 // _GROUP * _GROUP


@inlined
def _playing(v: Variant, view: View, site: int, kind: int) -> uint64:
    """The lanes with x = 1 (kind 0), with y = 1 (kind 1), or with both."""
    return strategies(v, view, site, kind & 1) & strategies(v, view, site, min(kind, 1))


@inlined
def _added(a: uint64, b: uint64, c: uint64) -> tuple[uint64, uint64]:
    """The low and the high bit of each lane's sum."""
    return a ^ b ^ c, (a & b) | (c & (a ^ b))


@inlined
def _with_seven(v: Variant, view: View, site: int, kind: int, counts: Any) -> Any:
    ones, carries = _playing(v, view, site, kind), (uint64(0), uint64(0), uint64(0))
    for k in range(site + 1, site + 7, 2):
        ones, carry = _added(ones, _playing(v, view, k, kind), _playing(v, view, k + 1, kind))
        carries = carries[1], carries[2], carry
    twos, fours = _added(carries[0], carries[1], carries[2])
    none = filled(counts, 0)
    counts = counts + where(ones, filled(counts, 1), none) + where(twos, filled(counts, 2), none)
    return counts + where(fours, filled(counts, 4), none)


@inlined
def _with_group(v: Variant, view: View, site: int, kind: int, counts: Any, size: int) -> Any:
    if kind and v.species == 1:
        return counts
    if size == 1:
        return where(_playing(v, view, site, kind), counts + filled(counts, 1), counts)
    return _with_seven(v, view, site, kind, counts)


@inlined
def count(v: Variant, view: View, sites: int, scratch: Any, totals: Any) -> None:
    """Add to `totals`, shape (census, width), the sites with x = 1, with y = 1, and with both."""
    none = filled(load(scratch, view.state), 0)
    for first in range(0, sites, _BYTE_LIMIT):
        site, end = first, min(first + _BYTE_LIMIT, sites)
        # All three in one pass, since each sum waits for its own last addition.
        xs = ys = boths = none
        while site < end:
            size = _GROUP if site + _GROUP <= end else 1
            xs = _with_group(v, view, site, 0, xs, size)
            ys = _with_group(v, view, site, 1, ys, size)
            boths = _with_group(v, view, site, 2, boths, size)
            site += size
        store(scratch, xs)
        store(advanced(scratch, v.width), ys)
        store(advanced(scratch, 2 * v.width), boths)
        for k in range((2 * v.species - 1) * v.width):
            totals[k] += scratch[k]
