"""The gain from copying, in all lanes at once, to 16 bits."""

from typing import Any

from numpy import int64

from herdlab.compiled import inlined
from herdlab.lattice.attempts import I, J, cell, common, other
from herdlab.lattice.variant import Variant
from herdlab.lattice.vectors import above, advanced, filled, load, where
from herdlab.lattice.view import View, habitat, member, strategies

# base for strategy 0, for strategy 1, slope for strategy 0, for strategy 1
Lines = tuple[Any, Any, Any, Any]


@inlined
def lines_of(v: Variant, view: View, species: int, place: int64) -> Lines:
    start = advanced(view.lines, (place * 2 + species) * 4 * v.width)
    return (
        load(start, view.state),
        load(advanced(start, v.width), view.state),
        load(advanced(start, 2 * v.width), view.state),
        load(advanced(start, 3 * v.width), view.state),
    )


@inlined
def pair_gain(v: Variant, view: View, attempt: Any, species: int, everywhere: Lines) -> Any:
    """P_j - P_i, in the lanes where i and j play different strategies."""
    i, j, opponent = cell(attempt, I), cell(attempt, J), 1 - species
    at_i = at_j = everywhere
    if v.patchy:
        at_i = lines_of(v, view, species, habitat(v, view, i))
        at_j = lines_of(v, view, species, habitat(v, view, j))
    own = strategies(view, i, species)
    gain = where(own, at_j[0] - at_i[1], at_j[1] - at_i[0])
    slope_i, slope_j = where(own, at_i[3], at_i[2]), where(own, at_j[2], at_j[3])
    for k in range(2):
        plays_1 = strategies(view, common(v, attempt, k), opponent)
        gain = where(plays_1, gain + (slope_j - slope_i), gain)
    for k in range(v.degree - 1):
        gain = where(strategies(view, other(v, attempt, 0, k), opponent), gain - slope_i, gain)
        gain = where(strategies(view, other(v, attempt, 1, k), opponent), gain + slope_j, gain)
    return gain


@inlined
def best_gain(v: Variant, view: View, i: int64, species: int, everywhere: Lines) -> Any:
    """The best payoff at or beside i with the other strategy, less the best with that of i."""
    own = strategies(view, i, species)
    # Screened payoffs are not negative, but for their rounding.
    best_alike = best_unlike = filled(everywhere[0], -100)
    for k in range(v.degree + 1):
        site = member(v, view, i, k)
        lines = lines_of(v, view, species, habitat(v, view, site))
        plays = strategies(view, site, species)
        payoff, slope = where(plays, lines[1], lines[0]), where(plays, lines[3], lines[2])
        for m in range(v.degree + 1):
            plays_1 = strategies(view, member(v, view, site, m), 1 - species)
            payoff = where(plays_1, payoff + slope, payoff)
        best_alike = where(above(payoff, best_alike) & ~(plays ^ own), payoff, best_alike)
        best_unlike = where(above(payoff, best_unlike) & (plays ^ own), payoff, best_unlike)
    return best_unlike - best_alike
