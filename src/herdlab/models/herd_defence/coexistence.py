"""Every equilibrium with both prey and a generalist predator.

The unknowns are the exposed numbers of the two prey, √N for a herd and N otherwise. The predators
follow from them, and the prey's equations, cleared of their denominators, are smooth down to 0.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inlined, kernel
from herdlab.models.herd_defence.community import Community, Floats, Prey
from herdlab.numerics.subdivision import GAVE_UP, root_finder

_MOST_ROOTS = 24
# No prey exceeds its capacity, but an unhunted one can sit exactly on it.
_OVERSHOOT = 1.001
_ROUNDING = 1e-13


def coexisting_prey(communities: Community) -> tuple[Floats, NDArray[np.bool_]]:
    """(N, M), shape (n, most found, 2) and padded with NaN, and whether each search ended."""
    roots = np.full((len(communities), _MOST_ROOTS, 2), np.nan)
    counts = np.zeros(len(communities), np.int64)
    _search(np.asarray(communities), roots, counts)
    return roots[:, : counts.max(initial=0)], counts != GAVE_UP


@inlined
def _size(prey: Prey, exposed: Any) -> Any:
    return exposed * exposed if prey.herd else exposed


@inlined
def _hindrance(prey: Prey, exposed: Any) -> Any:
    return 1.0 + prey.saturation * _size(prey, exposed)


@inlined
def _shelter(prey: Prey, exposed: Any) -> Any:
    """N / g(N), which rises with N."""
    return _hindrance(prey, exposed) * exposed if prey.herd else _hindrance(prey, exposed)


@inlined
def _growth(prey: Prey, exposed: Any, rivals: Any) -> Any:
    return prey.growth * (1.0 - _size(prey, exposed) / prey.capacity) - prey.competition * rivals


@inlined
def _predators(community: Community, x: Any, y: Any, x_hindering: Any, y_hindering: Any) -> Any:
    first, second = community.N, community.M
    food = first.conversion * first.attack * x / _hindrance(first, x_hindering)
    food += second.conversion * second.attack * y / _hindrance(second, y_hindering)
    return (community.P.growth + food) / community.P.crowding


@inlined
def _residuals(x: complex, y: complex, community: Community) -> tuple[complex, complex]:
    first, second, predators = community.N, community.M, _predators(community, x, y, x, y)
    return (
        _shelter(first, x) * _growth(first, x, _size(second, y)) - first.attack * predators,
        _shelter(second, y) * _growth(second, y, _size(first, x)) - second.attack * predators,
    )


@inlined
def _may_balance(
    prey: Prey, low: float, high: float, rivals: tuple[float, float], predators: tuple[float, float]
) -> bool:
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


_find = root_finder(_residuals, _may_vanish)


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
