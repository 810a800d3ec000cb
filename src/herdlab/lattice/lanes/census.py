"""Counts the strategies of every lane."""

from typing import Any

from herdlab.compiled import inlined
from herdlab.lattice.lanes.masks import where
from herdlab.lattice.lanes.variant import Variant
from herdlab.lattice.lanes.view import View, strategies
from herdlab.lattice.vectors import advanced, filled, load, store

_BYTE_LIMIT = 255


@inlined
def count(v: Variant, view: View, sites: int, scratch: Any, totals: Any) -> None:
    """Add to `totals`, shape (census, width), the sites with x = 1, with y = 1, and with both."""
    one = filled(load(scratch, view.state), 1)
    for first in range(0, sites, _BYTE_LIMIT):
        xs = ys = boths = one - one
        for site in range(first, min(first + _BYTE_LIMIT, sites)):
            predators = strategies(v, view, site, 0)
            xs = where(predators, xs + one, xs)
            if v.species == 2:
                prey = strategies(v, view, site, 1)
                ys = where(prey, ys + one, ys)
                boths = where(predators & prey, boths + one, boths)
        store(scratch, xs)
        store(advanced(scratch, v.width), ys)
        store(advanced(scratch, 2 * v.width), boths)
        for k in range((2 * v.species - 1) * v.width):
            totals[k] += scratch[k]
