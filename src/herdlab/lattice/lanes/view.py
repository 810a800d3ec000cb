"""What the update reads and writes, as pointers."""

from typing import Any, NamedTuple

from numpy import uint64

from herdlab.compiled import inlined
from herdlab.lattice.lanes.variant import Variant
from herdlab.lattice.vectors import signed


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
def strategies(v: Variant, view: View, site: int, species: int) -> uint64:
    return uint64(view.state[v.species * site + species])


@inlined
def habitat(v: Variant, view: View, site: int) -> int:
    return signed(view.habitats[site]) if v.patchy else signed(0)


@inlined
def member(v: Variant, view: View, site: int, k: int) -> int:
    """The site's neighbours for k below the degree, and then the site itself."""
    return signed(view.neighbours[site * v.degree + k]) if k < v.degree else site
