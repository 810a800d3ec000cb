"""The gain from copying, in all lanes at once, to 16 bits."""

from typing import Any

from herdlab.compiled import inlined
from herdlab.lattice.block import I, J, cell
from herdlab.lattice.lanes.attempts import common, other
from herdlab.lattice.lanes.masks import MASK_REGISTERS, above, tally, times, where
from herdlab.lattice.lanes.variant import Variant
from herdlab.lattice.lanes.view import View, habitat, member, strategies
from herdlab.lattice.vectors import advanced, filled, load


@inlined
def _chosen(v: Variant, view: View, place: int, term: int, plays: Any) -> Any:
    """A term of `Tables.lines`, for the strategy that each lane plays."""
    start = advanced(view.lines, (place * (2 if v.imitate_best else 3) + term) * 2 * v.width)
    first, further = load(start, view.state), load(advanced(start, v.width), view.state)
    return first + where(plays, further, filled(further, 0))


@inlined
def _add_masked(
    v: Variant, view: View, attempt: Any, opponent: int, gain: Any, slope_i: Any, slope_j: Any
) -> Any:
    """Add what j earns, and subtract what i earns, from the opponents that play 1."""
    if v.species == 2:
        with_i, with_j = slope_j, filled(gain, 0) - slope_i
        if v.meets_self:
            with_i = with_j = slope_j - slope_i
        gain = where(strategies(v, view, common(v, attempt, 0), opponent), gain + with_i, gain)
        gain = where(strategies(v, view, common(v, attempt, 1), opponent), gain + with_j, gain)
    for k in range(v.degree - 1):
        gain = where(strategies(v, view, other(v, attempt, 0, k), opponent), gain - slope_i, gain)
        gain = where(strategies(v, view, other(v, attempt, 1, k), opponent), gain + slope_j, gain)
    return gain


@inlined
def _add_tallied(
    v: Variant, view: View, attempt: Any, opponent: int, gain: Any, slope_i: Any, slope_j: Any
) -> Any:
    """The same without mask registers, where counting first takes a third of the instructions."""
    of_i = of_j = tally(0, gain)
    if v.species == 2:
        of_j = tally(strategies(v, view, common(v, attempt, 0), opponent), gain)
        of_i = tally(strategies(v, view, common(v, attempt, 1), opponent), gain)
        if v.meets_self:
            of_i = of_j = of_i + of_j
    for k in range(v.degree - 1):
        of_i = of_i + tally(strategies(v, view, other(v, attempt, 0, k), opponent), gain)
        of_j = of_j + tally(strategies(v, view, other(v, attempt, 1, k), opponent), gain)
    return gain + times(slope_j, of_j) - times(slope_i, of_i)


_add_opponents = _add_masked if MASK_REGISTERS else _add_tallied


@inlined
def pair_gain(v: Variant, view: View, attempt: Any, species: int) -> Any:
    """P_j - P_i, in the lanes where i and j play different strategies."""
    i, j, opponent = cell(attempt, I), cell(attempt, J), v.species - 1 - species
    own = strategies(v, view, i, species)
    place = (species * (1 + v.patchy) + habitat(v, view, i)) * (1 + v.patchy) + habitat(v, view, j)
    slope_i, slope_j = _chosen(v, view, place, 1, own), _chosen(v, view, place, 2, own)
    base = _chosen(v, view, place, 0, own)
    return _add_opponents(v, view, attempt, opponent, base, slope_i, slope_j)


@inlined
def best_gain(v: Variant, view: View, i: int, species: int) -> Any:
    """The best payoff at or beside i with the other strategy, less the best with that of i."""
    own = strategies(v, view, i, species)
    # Screened payoffs are not negative, but for their rounding.
    best_alike = best_unlike = filled(load(view.lines, view.state), -100)
    for k in range(v.degree + 1):
        site = member(v, view, i, k)
        place = species * (1 + v.patchy) + habitat(v, view, site)
        plays = strategies(v, view, site, species)
        payoff, slope = _chosen(v, view, place, 0, plays), _chosen(v, view, place, 1, plays)
        for m in range(v.degree + v.meets_self):
            plays_1 = strategies(v, view, member(v, view, site, m), v.species - 1 - species)
            payoff = where(plays_1, payoff + slope, payoff)
        best_alike = where(above(payoff, best_alike) & ~(plays ^ own), payoff, best_alike)
        best_unlike = where(above(payoff, best_unlike) & (plays ^ own), payoff, best_unlike)
    return best_unlike - best_alike
