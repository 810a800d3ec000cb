"""For the general kernel, a player keeps the tally of its opponents, and its exact payoff."""

from typing import Any

from herdlab.compiled import inlined, inner
from herdlab.lattice import rules
from herdlab.lattice.options import FERMI
from herdlab.lattice.philox import uniform
from herdlab.lattice.serial.board import Board, assign, habitat, links, strategy
from herdlab.lattice.vectors import advanced, opaque, signed

BUCKET_BITS = 10
# Far more than the rounding of a gain, or of the edge of a bucket.
MARGIN = 1e-9


@inlined
def payoff(v: Any, b: Board, site: int, species: int, own: int, tally: Any) -> float:
    most = b.on.most
    against = advanced(b.payoffs, ((habitat(b, site) * v.species + species) * most + own) * most)
    total, opponents = tally[0] * against[0] + tally[1] * against[1], tally[0] + tally[1]
    other = 2
    while other < most:
        total, opponents = total + tally[other] * against[other], opponents + tally[other]
        other = opaque(other + 1)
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
def add_opponents(v: Any, b: Board, site: int, species: int, tally: Any) -> None:
    link, last = links(v, b, site)
    while link < last + b.on.meets_self:
        tally[strategy(v, b, met(b, site, link, last), v.species - 1 - species)] += 1
        link = opaque(link + 1)


@inlined
def prepare(v: Any, b: Board) -> None:
    for at in range(b.on.sites * v.species * b.on.most):
        b.work.tallies[at] = 0
    for player in range(b.on.sites * v.species):
        site, species = player >> (v.species - 1), player & (v.species - 1)
        add_opponents(v, b, site, species, tally_of(v, b, site, species))
        _reckon(v, b, site, species)


@inlined
def switch(v: Any, b: Board, site: int, species: int, old: int, new: int) -> None:
    assign(v, b, site, species, old, new)
    link, last = links(v, b, site)
    while link < last + b.on.meets_self:
        other, opponent = met(b, site, link, last), v.species - 1 - species
        tally = tally_of(v, b, other, opponent)
        tally[old] -= 1
        tally[new] += 1
        _reckon(v, b, other, opponent)
        link = opaque(link + 1)
    _reckon(v, b, site, species)


@inlined
def unit(b: Board, species: int, neighbours: int) -> float:
    scaled = b.scales[species] * (neighbours + b.on.meets_self if b.on.by_opponents else 1)
    return float(scaled if scaled > 0 else 1.0)


@inner
def accepts(rule: int, edges: Any, gain: float, word: int) -> bool:
    if rule != FERMI:
        return uniform(word) < gain
    bucket = word >> (32 - BUCKET_BITS)
    if gain > edges[bucket + 1] + MARGIN:
        return True
    return bool(gain > edges[bucket] - MARGIN and uniform(word) < rules.fermi(gain))
