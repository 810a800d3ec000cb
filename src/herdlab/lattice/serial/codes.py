"""Small neighbourhoods: a player keeps its code in a byte, and a table has every chance.

An attempt in which nothing changes is then two loads and a look-up.
"""

from typing import Any

from herdlab.compiled import inlined
from herdlab.lattice.serial.board import Board, assign, habitat, links, neighbour, strategy
from herdlab.lattice.vectors import opaque, signed


@inlined
def _tell_opponents(v: Any, b: Board, site: int, species: int, change: int) -> None:
    codes, opponent = b.work.codes, v.species - 1 - species
    link, last = links(v, b, site)
    while link < last:
        codes[neighbour(v, b, site, link) * v.species + opponent] += change
        link = link + 1 if v.torus else opaque(link + 1)
    if b.on.meets_self:
        codes[site * v.species + opponent] += change


@inlined
def prepare(v: Any, b: Board) -> None:
    places, most = b.work.places, b.on.most
    for site in range(b.on.sites):
        for species in range(v.species):
            own = habitat(b, site) * most + strategy(v, b, site, species)
            b.work.codes[site * v.species + species] = own * places[most]
    for site in range(b.on.sites):
        for species in range(v.species):
            _tell_opponents(v, b, opaque(site), species, places[strategy(v, b, site, species)])


@inlined
def copies(v: Any, b: Board, i: int, j: int, species: int, word: int) -> bool:
    codes, count = b.work.codes, b.on.code_count
    at = (species * count + signed(codes[i * v.species + species])) * count
    return bool(word < b.chances[at + signed(codes[j * v.species + species])])


@inlined
def switch(v: Any, b: Board, site: int, species: int, old: int, new: int) -> None:
    places = b.work.places
    _tell_opponents(v, b, site, species, places[new] - places[old])
    b.work.codes[site * v.species + species] += (new - old) * places[b.on.most]
    assign(v, b, site, species, old, new)
