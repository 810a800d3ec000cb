"""Every equilibrium with both prey and a generalist predator.

The unknowns are the exposed numbers of the two prey, √N for a herd and N otherwise. The predators
follow from them, and the prey's equations, cleared of their denominators, are smooth down to 0.
"""

import math

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inlined, kernel
from herdlab.models.herd_defence.community import Community, Floats, Prey
from herdlab.numerics.subdivision import GAVE_UP, Range, product, root_finder

_MOST_ROOTS = 24
# No prey exceeds its capacity, but an unhunted one can sit exactly on it.
_OVERSHOOT = 1.001
_ROUNDING = 1e-13


def coexisting_prey(communities: Community) -> tuple[Floats, NDArray[np.bool_]]:
    """(N, M) in order, shape (n, most found, 2) and padded with NaN, and which searches ended."""
    roots = np.full((len(communities), _MOST_ROOTS, 2), np.nan)
    counts = np.zeros(len(communities), np.int64)
    _search(communities, roots, counts)
    return roots[:, : counts.max(initial=0)].copy(), counts != GAVE_UP


@inlined
def _size(prey: Prey, exposed: float) -> float:
    return exposed * exposed if prey.herd else exposed


@inlined
def _hindrance(prey: Prey, exposed: float) -> float:
    return 1.0 + prey.saturation * _size(prey, exposed)


@inlined
def _shelter(prey: Prey, exposed: float) -> float:
    """N / g(N), which rises with N."""
    return _hindrance(prey, exposed) * exposed if prey.herd else _hindrance(prey, exposed)


@inlined
def _growth(prey: Prey, exposed: float, rivals: float) -> float:
    return prey.growth * (1.0 - _size(prey, exposed) / prey.capacity) - prey.competition * rivals


@inlined
def _predators(
    community: Community, x: float, y: float, x_hindering: float, y_hindering: float
) -> float:
    first, second = community.N, community.M
    food = first.conversion * first.attack * x / _hindrance(first, x_hindering)
    food += second.conversion * second.attack * y / _hindrance(second, y_hindering)
    return (community.P.growth + food) / community.P.crowding


@inlined
def _residuals(x: float, y: float, community: Community) -> tuple[float, float]:
    first, second, predators = community.N, community.M, _predators(community, x, y, x, y)
    return (
        _shelter(first, x) * _growth(first, x, _size(second, y)) - first.attack * predators,
        _shelter(second, y) * _growth(second, y, _size(first, x)) - second.attack * predators,
    )


@inlined
def _may_balance(prey: Prey, low: float, high: float, rivals: Range, predators: Range) -> bool:
    """Whether the ranges of the prey's growth and of its losses overlap."""
    slack = _ROUNDING * prey.growth
    least, most = _growth(prey, high, rivals[1]) - slack, _growth(prey, low, rivals[0]) + slack
    return bool(
        most >= 0.0
        and most * _shelter(prey, high) >= prey.attack * predators[0]
        and least * _shelter(prey, low) <= prey.attack * predators[1]
    )


@inlined
def _may_vanish(left: float, right: float, bottom: float, top: float, community: Community) -> bool:
    first, second = community.N, community.M
    predators = (
        _predators(community, left, bottom, right, top),
        _predators(community, right, top, left, bottom),
    )
    return _may_balance(
        first, left, right, (_size(second, bottom), _size(second, top)), predators
    ) and _may_balance(second, bottom, top, (_size(first, left), _size(first, right)), predators)


@inlined
def _steepening(prey: Prey, exposed: float) -> float:
    """The slope of the size against the exposed number."""
    return 2.0 * exposed if prey.herd else 1.0


@inlined
def _feeding_slope(prey: Prey, low: float, high: float) -> Range:
    """How the prey's part in the predators' growth changes with its exposed number."""
    bend = prey.saturation if prey.herd else 0.0
    gain = prey.conversion * prey.attack
    return product(
        (1.0 - bend * high * high, 1.0 - bend * low * low),
        (gain / _hindrance(prey, high) ** 2, gain / _hindrance(prey, low) ** 2),
    )


@inlined
def _slopes_of(
    prey: Prey, own: Range, rival: Prey, other: Range, feeding: tuple[Range, Range], hunt: float
) -> tuple[Range, Range]:
    """The slopes of one prey's residual, along its own exposed number and along the other's."""
    low, high = own
    growth = _growth(prey, high, _size(rival, other[1])), _growth(prey, low, _size(rival, other[0]))
    b = prey.saturation
    sheltering = (1.0 + 3.0 * b * low * low, 1.0 + 3.0 * b * high * high) if prey.herd else (b, b)
    rise = product(sheltering, growth)
    least, most = _shelter(prey, low), _shelter(prey, high)
    crowding = prey.growth / prey.capacity
    return (
        rise[0] - most * crowding * _steepening(prey, high) - hunt * feeding[0][1],
        rise[1] - least * crowding * _steepening(prey, low) - hunt * feeding[0][0],
    ), (
        -most * prey.competition * _steepening(rival, other[1]) - hunt * feeding[1][1],
        -least * prey.competition * _steepening(rival, other[0]) - hunt * feeding[1][0],
    )


@inlined
def _slopes(x: Range, y: Range, community: Community) -> tuple[Range, Range, Range, Range]:
    first, second, room = community.N, community.M, 1.0 / community.P.crowding
    on_x, on_y = _feeding_slope(first, x[0], x[1]), _feeding_slope(second, y[0], y[1])
    f_x, f_y = _slopes_of(first, x, second, y, (on_x, on_y), first.attack * room)
    g_y, g_x = _slopes_of(second, y, first, x, (on_y, on_x), second.attack * room)
    return f_x, f_y, g_x, g_y


_find = root_finder(_residuals, _slopes, _may_vanish)


@inlined
def _most_exposed(prey: Prey) -> float:
    return _OVERSHOOT * (math.sqrt(prey.capacity) if prey.herd else prey.capacity)


@inlined
def _nearly_linear(prey: Prey, rival: Prey) -> float:
    """Below this size a solitary prey is neither crowded, nor sheltered, nor a match for its rival.

    An equilibrium can lose such a prey gradually, but never a hunted herd.
    """
    if prey.herd:
        return 0.0
    return 1.0 / max(1.0 / prey.capacity, prey.saturation, rival.competition / rival.growth)


@kernel
def _search(communities: Community, roots: Floats, counts: NDArray[np.int64]) -> None:
    for i in range(len(communities)):
        community = communities[i]
        first, second = community.N, community.M
        sides = (_most_exposed(first), _most_exposed(second))
        linear = (_nearly_linear(first, second), _nearly_linear(second, first))
        counts[i] = _find(sides, linear, community, roots[i])
        for j in range(counts[i]):
            roots[i, j, 0] = min(_size(first, roots[i, j, 0]), first.capacity)
            roots[i, j, 1] = min(_size(second, roots[i, j, 1]), second.capacity)
