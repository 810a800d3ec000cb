"""Every equilibrium without a negative population, face by face of the state space."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inlined, kernel
from herdlab.models.herd_defence.coexistence import coexisting_prey
from herdlab.models.herd_defence.community import Community, Floats, Prey, System, predator_growth
from herdlab.models.herd_defence.stability import Codes, Spectra, spectra
from herdlab.numerics.polynomials import positive_roots, workspace

# An unhunted prey sits exactly on its capacity, so the search goes a little beyond.
_OVERSHOOT = 1.001
_DEGREE = 7


class Equilibria(NamedTuple):
    """By community, then by kind, then by the size of the prey; padded with NaN or −1.

    `kind` is the code in `EQUILIBRIUM_KINDS`. A community that is not `solved` lists nothing.
    """

    kind: Codes
    states: Floats
    spectra: Spectra
    solved: NDArray[np.bool_]


def equilibria(system: System, communities: Community) -> Equilibria:
    count, two_prey = len(communities), "M" in system.species
    records, room = np.asarray(communities), 3 + _DEGREE
    pairs, solved = np.empty((count, 0, 2)), np.ones(count, bool)
    if two_prey:
        pairs, solved = coexisting_prey(records)
        room += 2 + _DEGREE + pairs.shape[1]
    kind, states = np.full((count, room), -1, np.int8), np.full((count, room, 3), np.nan)
    most = _list(records, two_prey, pairs, workspace(_DEGREE + 1), kind, states, solved)
    found = spectra(records, kind, states, most, len(system.species), solved)
    kind, states, failed = kind[:, :most], states[:, :most], np.flatnonzero(~solved)
    kind[failed] = found.stability[failed] = -1
    states[failed], found.eigenvalues[failed] = np.nan, complex(np.nan, np.nan)
    return Equilibria(kind, states, found, solved)


@inlined
def _nullcline_gap(prey: Prey, predator: Any) -> tuple[float, ...]:
    """The difference of (A1) and (A2), cleared of denominators: a polynomial in x = √(N/K)."""
    root = math.sqrt(prey.capacity)
    # The hindrance is 1 + u·x + v·x², and `own` that squared, times 1 − x².
    u, v = prey.root_saturation * root, prey.saturation * prey.capacity
    square, cube, fourth = u * u + 2.0 * v, 2.0 * u * v, v * v
    own = (1.0, 2.0 * u, square - 1.0, cube - 2.0 * u, fourth - square, -cube, -fourth)
    hunt = prey.attack * predator.capacity
    food = prey.conversion * prey.attack / predator.growth
    # A herd's growth has one more factor of √N, and its catch one less.
    herd, alone = (prey.growth * root, 0.0) if prey.herd else (0.0, prey.growth)
    u, v = (u + food * root, v) if prey.herd else (u, v + food * prey.capacity)
    return (
        alone * own[0] - hunt,
        alone * own[1] + herd * own[0] - hunt * u,
        alone * own[2] + herd * own[1] - hunt * v,
        alone * own[3] + herd * own[2],
        alone * own[4] + herd * own[3],
        alone * own[5] + herd * own[4],
        alone * own[6] + herd * own[5],
        herd * own[6],
    )


@inlined
def _under_specialist(prey: Prey, mortality: float) -> tuple[float, float]:
    """The closed forms of e·a·g(N) = m. Only positive values are real."""
    gain = prey.conversion * prey.attack
    quadratic, linear = mortality * prey.saturation, gain - mortality * prey.root_saturation
    if not prey.herd:
        return mortality / (gain - quadratic), math.nan
    if linear <= 0.0:
        return math.nan, math.nan
    half_sum = 0.5 * (linear + math.sqrt(linear**2 - 4.0 * quadratic * mortality))
    return (mortality / half_sum) ** 2, (half_sum / quadratic) ** 2


@inlined
def _competitors(first: Prey, second: Prey) -> tuple[float, float, bool]:
    """N and M without predators, and whether that is a point and not a whole line."""
    harm_to_first = first.competition * second.capacity / first.growth
    harm_to_second = second.competition * first.capacity / second.growth
    determinant = 1.0 - harm_to_first * harm_to_second
    return (
        first.capacity * (1.0 - harm_to_first) / determinant,
        second.capacity * (1.0 - harm_to_second) / determinant,
        harm_to_first != 1.0 or harm_to_second != 1.0,
    )


@inlined
def _with_generalist(community: Community, N: float, M: float) -> tuple[float, float, float]:
    return N, M, predator_growth(community, N, M) / community.P.crowding


@kernel
def _list(
    communities: Community,
    two_prey: bool,
    coexisting: Floats,
    pieces: Floats,
    kinds: Codes,
    states: Floats,
    solved: NDArray[np.bool_],
) -> int:
    """Returns the length of the longest list."""
    roots, most = np.empty(_DEGREE), 0

    def add(i: int, count: int, kind: int, state: tuple[float, float, float]) -> int:
        kinds[i, count] = kind
        states[i, count, 0], states[i, count, 1], states[i, count, 2] = state
        return count + 1

    for i in range(len(communities)):
        community = communities[i]
        first, second, predator = community.N, community.M, community.P
        count = add(i, 0, 0b000, (0.0, 0.0, 0.0))
        count = add(i, count, 0b001, (first.capacity, 0.0, 0.0))
        if two_prey:
            count = add(i, count, 0b010, (0.0, second.capacity, 0.0))
            N, M, isolated = _competitors(first, second)
            solved[i] &= isolated
            if N > 0.0 and M > 0.0 and math.isfinite(N + M):
                count = add(i, count, 0b011, (N, M, 0.0))
        if predator.crowding > 0.0:
            count = add(i, count, 0b100, (0.0, 0.0, predator.capacity))
            for place in range(2 if two_prey else 1):
                prey = second if place else first
                gap = _nullcline_gap(prey, predator)
                for k in range(positive_roots(gap, _OVERSHOOT, pieces, roots)):
                    size = min(roots[k], 1.0) ** 2 * prey.capacity
                    N, M = (0.0, size) if place else (size, 0.0)
                    count = add(i, count, 0b101 + place, _with_generalist(community, N, M))
        else:
            mortality = -predator.growth
            for N in _under_specialist(first, mortality):
                P = first.conversion * first.growth * N * (1.0 - N / first.capacity) / mortality
                if N > 0.0 and P > 0.0:
                    count = add(i, count, 0b101, (N, 0.0, P))
        for k in range(coexisting.shape[1]):
            N, M = coexisting[i, k, 0], coexisting[i, k, 1]
            if not math.isnan(N):
                count = add(i, count, 0b111, _with_generalist(community, N, M))
        most = max(most, count)
    return most
