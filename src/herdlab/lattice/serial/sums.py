"""Any graph and any game: a player keeps the sum of its payoffs, which are rounded to a grid.

On the grid sums are exact, so a change costs one addition a neighbour and leaves no drift. They
settle a decision unless it lies within rounding of its threshold, and only then is it worked out.
"""

from typing import Any

from herdlab.compiled import inlined
from herdlab.lattice.options import FERMI, MOST_STRATEGIES
from herdlab.lattice.serial import tallies
from herdlab.lattice.serial.board import Board, Variant, assign, links, strategy
from herdlab.lattice.serial.tallies import BUCKET_BITS, MARGIN, met, unit
from herdlab.lattice.vectors import advanced, opaque, signed


@inlined
def _against(b: Board, matrix: int, row: int) -> Any:
    """After each species' matrix come their transposes."""
    return advanced(b.rounded, 1 + (matrix * b.on.most + row) * b.on.most)


@inlined
def prepare(v: Variant, b: Board) -> None:
    for site in range(b.on.sites):
        for species in range(v.species):
            against, total = _against(b, species, strategy(v, b, site, species)), 0.0
            link, last = links(v, b, site)
            while link < last + b.on.meets_self:
                total += against[strategy(v, b, met(b, site, link, last), v.species - 1 - species)]
                link = opaque(link + 1)
            b.work.earned[site * v.species + species] = total


@inlined
def switch(v: Variant, b: Board, site: int, species: int, old: int, new: int) -> None:
    assign(v, b, site, species, old, new)
    opponent, against, total = v.species - 1 - species, _against(b, species, new), 0.0
    before, after = _against(b, v.species + opponent, old), _against(b, v.species + opponent, new)
    earned, (link, last) = b.work.earned, links(v, b, site)
    while link < last:
        other = signed(b.neighbours[link])
        theirs = strategy(v, b, other, opponent)
        earned[other * v.species + opponent] += after[theirs] - before[theirs]
        total, link = total + against[theirs], opaque(link + 1)
    if b.on.meets_self:
        theirs = strategy(v, b, site, opponent)
        if v.species == 2:
            earned[2 * site + opponent] += after[theirs] - before[theirs]
        total += against[theirs]
    earned[site * v.species + species] = total


@inlined
def _degree(v: Variant, b: Board, site: int) -> int:
    first, last = links(v, b, site)
    return last - first


@inlined
def _gain(v: Variant, b: Board, i: int, j: int, species: int) -> float:
    at_i, at_j = tallies.earned(v, b, i, species), tallies.earned(v, b, j, species)
    if v.averaged:
        at_i /= _degree(v, b, i) + b.on.meets_self
        at_j /= _degree(v, b, j) + b.on.meets_self
    return at_j - at_i


@inlined
def may_copy(v: Variant, b: Board, i: int, j: int, species: int, word: int) -> bool:
    """True of all that copy, and of few others."""
    needed = b.work.edges[word >> (32 - BUCKET_BITS)] - MARGIN
    needed = needed * unit(b, species, b.on.fewest_neighbours) - b.rounded[0]
    differ = strategy(v, b, i, species) != strategy(v, b, j, species)
    # As two branches, the first would often be mispredicted.
    return opaque(differ & (_gain(v, b, i, j, species) >= needed)) != 0


@inlined
def _exact_payoff(v: Variant, b: Board, site: int, species: int) -> float:
    tally = b.work.tallies
    for k in range(MOST_STRATEGIES):
        tally[k] = 0
    tallies.add_opponents(v, b, site, species, tally)
    return tallies.payoff(v, b, site, species, strategy(v, b, site, species), tally)


@inlined
def copies(v: Variant, b: Board, i: int, j: int, species: int, word: int) -> bool:
    if (v.species == 2 or v.noisy or v.either_copies) and not may_copy(v, b, i, j, species, word):
        return False
    scale = b.scales[species]
    if b.on.rule != FERMI:
        scale = unit(b, species, max(_degree(v, b, i), _degree(v, b, j)))
    edges, gain = advanced(b.work.edges, word >> (32 - BUCKET_BITS)), _gain(v, b, i, j, species)
    if gain > (edges[1] + MARGIN) * scale + b.rounded[0]:
        return True
    if gain < (edges[0] - MARGIN) * scale - b.rounded[0]:
        return False
    gain = _exact_payoff(v, b, j, species) - _exact_payoff(v, b, i, species)
    return tallies.accepts(b.on.rule, b.work.edges, gain / scale, word)
