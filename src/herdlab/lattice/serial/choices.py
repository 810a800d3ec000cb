"""The rules under which a player chooses among more than two."""

import math
from typing import Any

from herdlab.compiled import inlined
from herdlab.lattice import rules
from herdlab.lattice.philox import below, uniform
from herdlab.lattice.serial.board import Board, Options, links, strategy
from herdlab.lattice.serial.tallies import earned, met, payoff, unit
from herdlab.lattice.vectors import opaque, signed


@inlined
def _all_play(v: Options, b: Board, site: int, species: int, own: int) -> bool:
    """Of the site's neighbours. Away from the edge of a domain this spares all arithmetic."""
    first, last = links(v, b, site)
    differences = 0
    while first < last:
        differences |= strategy(v, b, signed(b.neighbours[first]), species) ^ own
        first = opaque(first + 1)
    return differences == 0


@inlined
def best(v: Options, b: Board, i: int, species: int, word: int) -> int:
    own, offers, count = strategy(v, b, i, species), b.work.offers, v.strategies[species]
    if _all_play(v, b, i, species, own):
        return own
    first, last = links(v, b, i)
    top = -math.inf
    for k in range(count):
        offers[k] = top
    for link in range(first, last + 1):
        site = met(b, i, link, last)
        k, gain = strategy(v, b, site, species), earned(v, b, site, species)
        gain /= unit(b, species, last - first)
        offers[k], top = max(offers[k], gain), max(top, gain)
    if not top - offers[own] > rules.TIE:
        return own
    tied = 0
    for k in range(count):
        if not top - offers[k] > rules.TIE:
            offers[tied], tied = k, tied + 1
    return signed(offers[signed(below(word, tied))])


@inlined
def logit(v: Options, b: Board, i: int, species: int, word: int, tally: Any) -> int:
    own, count = strategy(v, b, i, species), v.strategies[species]
    itself = v.meets_self & (v.species == 1)  # Then its "self" plays whatever it takes up.
    tally[own] -= itself
    for k in range(count):
        offered = own + 1 + k - count * (own + 1 + k >= count)
        tally[offered] += itself
        b.work.offers[k] = payoff(v, b, i, species, offered, tally)
        tally[offered] -= itself
    tally[own] += itself
    new = own + 1 + rules.weighted_choice(b.work.offers, count, b.scales[species], uniform(word))
    return signed(new - count * (new >= count))


@inlined
def death_birth(v: Options, b: Board, i: int, species: int, word: int) -> int:
    first, last = links(v, b, i)
    one = strategy(v, b, signed(b.neighbours[first]), species)
    if _all_play(v, b, i, species, one):
        return one
    for link in range(first, last):
        b.work.offers[link - first] = earned(v, b, signed(b.neighbours[link]), species)
    chosen = rules.weighted_choice(b.work.offers, last - first, b.scales[species], uniform(word))
    return strategy(v, b, signed(b.neighbours[first + chosen]), species)
