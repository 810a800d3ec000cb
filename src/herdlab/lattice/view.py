"""What the update reads and writes, as pointers."""

from typing import Any, NamedTuple

from numpy import int64, uint64

from herdlab.compiled import inlined
from herdlab.lattice.variant import Variant


class View(NamedTuple):
    """`state` has a word for each site and species. Its bit k is the strategy in lane k."""

    state: Any
    neighbours: Any
    habitats: Any
    chances: Any
    payoffs: Any
    lines: Any
    bars: Any


@inlined
def strategies(view: View, site: int64, species: int) -> uint64:
    return uint64(view.state[2 * site + species])


@inlined
def habitat(v: Variant, view: View, site: int64) -> int64:
    return int64(view.habitats[site]) if v.patchy else int64(0)


@inlined
def member(v: Variant, view: View, site: int64, k: int) -> int64:
    """The site's neighbours for k below the degree, and then the site itself."""
    return int64(view.neighbours[site * v.degree + k]) if k < v.degree else site
