"""One lane's decision, exactly. A lone lattice always uses it, and the lanes when in doubt."""

from typing import Any

import numpy as np
from numpy import int64, uint64

from herdlab.compiled import inlined
from herdlab.lattice.attempts import I, cell, common, other
from herdlab.lattice.rules import TIE
from herdlab.lattice.variant import Variant
from herdlab.lattice.view import View, habitat, member, strategies


@inlined
def _strategy(v: Variant, view: View, site: int64, species: int, lane: int) -> int64:
    word = strategies(view, site, species)
    return int64(word if v.width == 1 else (word >> uint64(lane)) & uint64(1))


@inlined
def _count(v: Variant, view: View, attempt: Any, side: int, opponent: int, lane: int) -> int64:
    count = int64(0)
    for k in range(2):
        count += _strategy(v, view, common(v, attempt, k), opponent, lane)
    for k in range(v.degree - 1):
        count += _strategy(v, view, other(v, attempt, side, k), opponent, lane)
    return count


@inlined
def copies(
    v: Variant, view: View, attempt: Any, species: int, side: int, word: int64, lane: int
) -> bool:
    """Whether i (side 0) or j (side 1) would copy the other, if their strategies differ."""
    copier, model = cell(attempt, I + side), cell(attempt, I + 1 - side)
    habitats, counts = 1 + v.patchy, v.degree + 2
    at = (lane * habitats + habitat(v, view, copier)) * habitats + habitat(v, view, model)
    at = (at * 2 + species) * 2 + _strategy(v, view, copier, species, lane)
    at = at * counts + _count(v, view, attempt, side, 1 - species, lane)
    at = at * counts + _count(v, view, attempt, 1 - side, 1 - species, lane)
    return bool(word < view.chances[at])


@inlined
def follows_best(v: Variant, view: View, i: int64, species: int, lane: int) -> bool:
    """Whether the best payoff at or beside i belongs to the strategy that i does not play."""
    own = _strategy(v, view, i, species, lane)
    best_alike = best_unlike = -np.inf
    for k in range(v.degree + 1):
        site = member(v, view, i, k)
        strategy = _strategy(v, view, site, species, lane)
        at = ((lane * (1 + v.patchy) + habitat(v, view, site)) * 2 + species) * 2 + strategy
        at *= v.degree + 2
        for m in range(v.degree + 1):
            at += _strategy(v, view, member(v, view, site, m), 1 - species, lane)
        if strategy == own:
            best_alike = max(best_alike, view.payoffs[at])
        else:
            best_unlike = max(best_unlike, view.payoffs[at])
    return best_unlike - best_alike > TIE
