"""The tree of fitnesses from which the birth-death rule draws a parent."""

from typing import Any

from herdlab.compiled import inlined, inner
from herdlab.lattice import rules
from herdlab.lattice.serial.board import Board, Options
from herdlab.lattice.serial.tallies import earned
from herdlab.lattice.vectors import advanced, signed

# Of a site: a level and a weight for each of two nodes, and a share.
TREE_FLOATS = 5


@inlined
def _tree(b: Board, species: int) -> tuple[Any, Any]:
    """Each node's level and weight, and the shares."""
    nodes = advanced(b.work.tree, TREE_FLOATS * b.on.sites * species)
    return nodes, advanced(nodes, 4 * b.on.sites)


@inlined
def _pool(nodes: Any, shares: Any, n: int) -> None:
    halves = (nodes[4 * n], nodes[4 * n + 1]), (nodes[4 * n + 2], nodes[4 * n + 3])
    nodes[2 * n], nodes[2 * n + 1], shares[n] = rules.pooled(*halves)


@inner
def _weigh(nodes: Any, shares: Any, leaf: int, payoff: float, temperature: float, top: int) -> None:
    """Set a leaf, and pool the nodes above it as far as `top`."""
    nodes[2 * leaf], nodes[2 * leaf + 1] = rules.fitness(payoff, temperature)
    node = leaf >> 1
    while node >= top:
        _pool(nodes, shares, node)
        node >>= 1


@inlined
def reweigh(v: Options, b: Board, site: int, species: int, top: int) -> None:
    nodes, shares = _tree(b, species)
    _weigh(nodes, shares, v.sites + site, earned(v, b, site, species), b.scales[species], top)


@inlined
def prepare(v: Options, b: Board) -> None:
    for species in range(v.species):
        for site in range(v.sites):
            reweigh(v, b, site, species, v.sites)
        nodes, shares = _tree(b, species)
        for node in range(v.sites - 1, 0, -1):
            _pool(nodes, shares, node)


@inlined
def parent(v: Options, b: Board, species: int, u: float) -> int:
    return signed(rules.parent(_tree(b, species)[1], v.sites, u))
