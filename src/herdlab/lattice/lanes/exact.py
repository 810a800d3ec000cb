"""One lane's decision, exactly, for when the screen is in doubt."""

from typing import Any

import numpy as np
from numpy import uint64

from herdlab.compiled import inlined
from herdlab.lattice.block import I, cell
from herdlab.lattice.lanes.attempts import common, other
from herdlab.lattice.lanes.variant import Variant
from herdlab.lattice.lanes.view import View, habitat, member, strategies
from herdlab.lattice.rules import TIE
from herdlab.lattice.vectors import signed


@inlined
def _strategy(v: Variant, view: View, site: int, species: int, lane: int) -> int:
    return signed((strategies(v, view, site, species) >> uint64(lane)) & uint64(1))


@inlined
def _code(v: Variant, view: View, attempt: Any, side: int, species: int, lane: int) -> int:
    site, opponent = cell(attempt, I + side), v.species - 1 - species
    code = 2 * habitat(v, view, site) + _strategy(v, view, site, species, lane)
    code *= v.degree + v.meets_self + 1
    for k in range(2):
        if v.meets_self or k != side:
            code += _strategy(v, view, common(v, attempt, k), opponent, lane)
    for k in range(v.degree - 1):
        code += _strategy(v, view, other(v, attempt, side, k), opponent, lane)
    return code


@inlined
def copies(
    v: Variant, view: View, attempt: Any, species: int, side: int, word: int, lane: int
) -> bool:
    """Whether i (side 0) or j (side 1) would copy the other."""
    codes = (1 + v.patchy) * 2 * (v.degree + v.meets_self + 1)
    at = (lane * v.species + species) * codes + _code(v, view, attempt, side, species, lane)
    return bool(word < view.chances[at * codes + _code(v, view, attempt, 1 - side, species, lane)])


@inlined
def follows_best(v: Variant, view: View, i: int, species: int, lane: int) -> bool:
    """Whether the best payoff at or beside i belongs to the strategy that i does not play."""
    own = _strategy(v, view, i, species, lane)
    best_alike = best_unlike = -np.inf
    for k in range(v.degree + 1):
        site = member(v, view, i, k)
        strategy = _strategy(v, view, site, species, lane)
        at = ((lane * v.species + species) * (1 + v.patchy) + habitat(v, view, site)) * 2 + strategy
        at *= v.degree + v.meets_self + 1
        for m in range(v.degree + v.meets_self):
            at += _strategy(v, view, member(v, view, site, m), v.species - 1 - species, lane)
        if strategy == own:
            best_alike = max(best_alike, view.payoffs[at])
        else:
            best_unlike = max(best_unlike, view.payoffs[at])
    return best_unlike - best_alike > TIE
