"""Any graph and any game: a player keeps the tally of its opponents' strategies, and its payoff."""

from typing import Any

from herdlab.compiled import inlined, inner
from herdlab.lattice import rules
from herdlab.lattice.options import FERMI
from herdlab.lattice.philox import uniform
from herdlab.lattice.serial.board import Board, assign, habitat, links, strategy
from herdlab.lattice.vectors import advanced, signed

BUCKET_BITS = 10
# Far more than the rounding of a gain, or of the edge of a bucket.
_MARGIN = 1e-9


@inlined
def payoff(v: Any, b: Board, site: int, species: int, own: int, tally: Any) -> float:
    most = b.on.most
    against = advanced(b.payoffs, ((habitat(b, site) * v.species + species) * most + own) * most)
    total, opponents = tally[0] * against[0] + tally[1] * against[1], tally[0] + tally[1]
    other = 2
    while other < most:
        total, opponents = total + tally[other] * against[other], opponents + tally[other]
        other += 1
    return float(total / opponents if b.on.averaged else total)


@inlined
def tally_of(v: Any, b: Board, site: int, species: int) -> Any:
    return advanced(b.work.tallies, (site * v.species + species) * b.on.most)


@inlined
def _reckon(v: Any, b: Board, site: int, species: int) -> None:
    own, tally = strategy(v, b, site, species), tally_of(v, b, site, species)
    b.work.earned[site * v.species + species] = payoff(v, b, site, species, own, tally)


@inlined
def earned(v: Any, b: Board, site: int, species: int) -> float:
    return float(b.work.earned[site * v.species + species])


@inlined
def met(b: Board, site: int, link: int, last: int) -> int:
    """The site's neighbours, and after the last of them the site itself."""
    return signed(b.neighbours[link]) if link < last else site


@inlined
def prepare(v: Any, b: Board) -> None:
    for at in range(b.on.sites * v.species * b.on.most):
        b.work.tallies[at] = 0
    for site in range(b.on.sites):
        first, last = links(v, b, site)
        for species in range(v.species):
            tally = tally_of(v, b, site, species)
            for link in range(first, last + b.on.meets_self):
                tally[strategy(v, b, met(b, site, link, last), v.species - 1 - species)] += 1
            _reckon(v, b, site, species)


@inlined
def switch(v: Any, b: Board, site: int, species: int, old: int, new: int) -> None:
    assign(v, b, site, species, old, new)
    first, last = links(v, b, site)
    for link in range(first, last + b.on.meets_self):
        other, opponent = met(b, site, link, last), v.species - 1 - species
        tally = tally_of(v, b, other, opponent)
        tally[old] -= 1
        tally[new] += 1
        _reckon(v, b, other, opponent)
    _reckon(v, b, site, species)


@inlined
def unit(b: Board, species: int, neighbours: int) -> float:
    scaled = b.scales[species] * (neighbours + b.on.meets_self if b.on.by_opponents else 1)
    return float(scaled if scaled > 0 else 1.0)


@inlined
def may_copy(v: Any, b: Board, i: int, j: int, species: int, word: int) -> bool:
    """True of all that copy, and of few others."""
    needed = b.work.edges[word >> (32 - BUCKET_BITS)] - _MARGIN
    needed *= unit(b, species, b.on.fewest_neighbours)
    differ = strategy(v, b, i, species) != strategy(v, b, j, species)
    return bool(differ & (earned(v, b, j, species) - earned(v, b, i, species) >= needed))


@inner
def accepts(rule: int, edges: Any, gain: float, word: int) -> bool:
    if rule != FERMI:
        return uniform(word) < gain
    bucket = word >> (32 - BUCKET_BITS)
    if gain > edges[bucket + 1] + _MARGIN:
        return True
    return bool(gain > edges[bucket] - _MARGIN and uniform(word) < rules.fermi(gain))


@inlined
def copies(v: Any, b: Board, i: int, j: int, species: int, word: int) -> bool:
    if not may_copy(v, b, i, j, species, word):
        return False
    at_i, at_j = links(v, b, i), links(v, b, j)
    gain = earned(v, b, j, species) - earned(v, b, i, species)
    gain /= unit(b, species, max(at_i[1] - at_i[0], at_j[1] - at_j[0]))
    return accepts(b.on.rule, b.work.edges, gain, word)
