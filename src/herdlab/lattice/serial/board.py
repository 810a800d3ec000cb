"""One lattice as a kernel sees it, and who is linked to whom."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from herdlab.compiled import inlined
from herdlab.lattice.constants import Constants
from herdlab.lattice.options import MOST_STRATEGIES
from herdlab.lattice.vectors import signed

# Where `Board.totals` keeps the sites at which both species play 1.
BOTH = 2 * MOST_STRATEGIES
# A site times ceil(2^42 / L), less these bits, is its row.
RECIPROCAL_BITS = 42


@dataclass(frozen=True)
class Variant(Constants):
    """The options that the screened kernels are compiled for."""

    species: int
    torus: bool  # Neighbours come from arithmetic, not from a table.
    takes_turns: bool
    either_copies: bool
    noisy: bool
    averaged: bool


class Options(NamedTuple):
    """What all lattices share. The general kernel passes this where the others pass a `Variant`."""

    species: int
    torus: bool
    takes_turns: bool
    either_copies: bool
    noisy: bool
    L: int
    reciprocal: int
    sites: int
    strategies: tuple[int, int]  # Of the first species and the last.
    most: int  # The larger of these.
    rule: int
    square: bool
    well_mixed: bool
    meets_self: bool
    averaged: bool
    by_opponents: bool
    synchronous: bool
    patchy: bool
    paired: bool
    fewest_neighbours: int
    code_count: int


class Work(NamedTuple):
    """What follows from the lattice at hand, as pointers or arrays. A path fills only its own.

    A *player* is a site times the number of species, plus a species.
    """

    block: Any
    totals: Any  # By species and strategy, and then BOTH.
    codes: Any  # By player.
    places: (
        Any  # What an opponent of each strategy adds to a code; last, what an own strategy does.
    )
    tallies: Any  # By player and strategy: how many of its opponents play it.
    earned: Any  # By player.
    edges: Any  # The gain at which the chance of copying reaches each multiple of 1 / BUCKETS.
    offers: Any  # The payoffs of one choice.
    changes: Any  # The length of a queue, and then its entries.
    tree: Any  # By species: the levels, the weights and the shares of `rules.parent`.


class Board(NamedTuple):
    """The pointers lead to this lattice's part of the arrays of `Games` and `Worlds`."""

    on: Options
    work: Work
    seed: Any
    plays: Any  # By player.
    starts: Any
    neighbours: Any
    habitats: Any
    payoffs: Any
    scales: Any
    chances: Any
    rounded: Any
    moving: int
    disturbed: int


@inlined
def links(v: Any, b: Board, site: int) -> tuple[int, int]:
    """The range of a site's links."""
    return (0, 4) if v.torus else (signed(b.starts[site]), signed(b.starts[site + 1]))


@inlined
def neighbour(v: Any, b: Board, site: int, link: int) -> int:
    if not v.torus:
        return signed(b.neighbours[link])
    L, sites = b.on.L, b.on.sites
    column = site - L * ((site * b.on.reciprocal) >> RECIPROCAL_BITS)
    if link < 2:
        down, up = site + L, site - L
        return (down if down < sites else column) if link == 0 else (up if up >= 0 else up + sites)
    right, left = site + 1 - L * (column == L - 1), site - 1 + L * (column == 0)
    return right if link == 2 else left


@inlined
def strategy(v: Any, b: Board, site: int, species: int) -> int:
    return signed(b.plays[site * v.species + species])


@inlined
def habitat(b: Board, site: int) -> int:
    return signed(b.habitats[site]) if b.on.patchy else 0


@inlined
def assign(v: Any, b: Board, site: int, species: int, old: int, new: int) -> None:
    """Change a strategy, and keep the census."""
    b.plays[site * v.species + species] = new
    totals = b.work.totals
    totals[species * MOST_STRATEGIES + old] -= 1
    totals[species * MOST_STRATEGIES + new] += 1
    if v.species == 2:
        totals[BOTH] += (new - old) * strategy(v, b, site, 1 - species)
