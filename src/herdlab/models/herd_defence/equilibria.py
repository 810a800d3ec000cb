"""Every equilibrium without a negative population, face by face of the state space."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.models.herd_defence.coexistence import coexisting_prey
from herdlab.models.herd_defence.community import Community, Floats, Prey, System, predator_growth
from herdlab.models.herd_defence.stability import Spectra, spectra
from herdlab.numerics.polynomials import multiply, positive_roots

# An unhunted prey sits exactly on its capacity, so the search goes a little beyond.
_OVERSHOOT = 1.001


class Equilibria(NamedTuple):
    """One row an equilibrium, by community, then by kind, then by the size of the prey.

    `owner` is the index of the community and `kind` the code in `EQUILIBRIUM_KINDS`. `solved` has
    one entry a community; where it is false the list is not to be trusted.
    """

    owner: NDArray[np.int64]
    kind: NDArray[np.int64]
    states: Floats
    spectra: Spectra
    solved: NDArray[np.bool_]

    def by_community(self, values: NDArray[Any], padding: float = np.nan) -> NDArray[Any]:
        """Lay out one value an equilibrium as (community, equilibrium, ...)."""
        counts = np.bincount(self.owner, minlength=len(self.solved))
        slots = np.arange(len(self.owner)) - (np.cumsum(counts) - counts)[self.owner]
        table = np.full((len(counts), counts.max(), *values.shape[1:]), padding)
        table[self.owner, slots] = values
        table[~self.solved] = padding
        return table


def equilibria(system: System, communities: Community) -> Equilibria:
    count, two_prey = len(communities), "M" in system.species
    everyone, solved = np.arange(count), np.ones(count, bool)
    generalist = communities.P.crowding > 0
    faces: list[tuple[NDArray[np.int64], int, Floats]] = []

    def add(kind: int, owners: NDArray[np.int64], *state: Floats | float) -> None:
        faces.append((owners, kind, np.stack(np.broadcast_arrays(*state, owners)[:3], axis=1)))

    def add_with_generalist(kind: int, sizes: Floats, others: Floats) -> None:
        owners, slots = np.nonzero(generalist[:, None] & ~np.isnan(sizes + others))
        first, second = (each[owners, slots] for each in np.broadcast_arrays(sizes, others))
        hosts = communities.take(owners)
        add(kind, owners, first, second, predator_growth(hosts, first, second) / hosts.P.crowding)

    absent = np.zeros((count, 1))
    add(0b000, everyone, 0.0, 0.0, 0.0)
    add(0b001, everyone, communities.N.capacity, 0.0, 0.0)
    add(0b100, everyone[generalist], 0.0, 0.0, communities.P.capacity[generalist])
    add_with_generalist(0b101, _prey_under_generalist(communities.N, communities.P), absent)
    if not generalist.all():
        sizes, predators = _under_specialist(communities.N, -communities.P.growth)
        owners, slots = np.nonzero(~generalist[:, None] & (sizes > 0) & (predators > 0))
        add(0b101, owners, sizes[owners, slots], 0.0, predators[owners, slots])
    if two_prey:
        add(0b010, everyone, 0.0, communities.M.capacity, 0.0)
        first, second, isolated = _competitors(communities.N, communities.M)
        feasible = (first > 0) & (second > 0) & np.isfinite(first + second)
        add(0b011, everyone[feasible], first[feasible], second[feasible], 0.0)
        add_with_generalist(0b110, absent, _prey_under_generalist(communities.M, communities.P))
        pairs, ended = coexisting_prey(communities)
        pairs = np.take_along_axis(pairs, np.argsort(pairs[..., :1], axis=1), axis=1)
        add_with_generalist(0b111, pairs[..., 0], pairs[..., 1])
        solved &= isolated & ended

    owner = np.concatenate([owners for owners, _, _ in faces])
    kind = np.concatenate([np.full(len(owners), kind) for owners, kind, _ in faces])
    order = np.argsort(8 * owner + kind, kind="stable")
    owner, kind = owner[order], kind[order]
    states = np.concatenate([states for _, _, states in faces])[order]
    found = spectra(communities.take(owner), states, list(system.places.values()))
    underflowed = (states > 0) @ (1, 2, 4) != kind
    solved[owner[underflowed | ~found.finite]] = False
    return Equilibria(owner, kind, states, found, solved)


def _prey_under_generalist(prey: Prey, predator: Any) -> Floats:
    """Where the nullclines (A1) and (A2) cross, shape (n, 7) and padded with NaN.

    Cleared of denominators, their difference is a polynomial in x = √(N/K).
    """
    root, zero, one = np.sqrt(prey.capacity), np.zeros(len(prey)), np.ones(len(prey))
    herd = prey.herd.astype(float)
    hindrance = np.array([one, prey.root_saturation * root, prey.saturation * prey.capacity])
    exposed = np.array([zero, herd * root, (1 - herd) * prey.capacity])
    growth = prey.growth * multiply(np.array([1 - herd, herd * root]), np.array([one, zero, -one]))
    polynomial = multiply(growth, multiply(hindrance, hindrance))
    food = prey.conversion * prey.attack / predator.growth * exposed
    polynomial[:3] -= prey.attack * predator.capacity * (hindrance + food)
    return np.minimum(positive_roots(polynomial, _OVERSHOOT), 1.0) ** 2 * prey.capacity[:, None]


def _under_specialist(prey: Prey, mortality: Floats) -> tuple[Floats, Floats]:
    """The closed forms of e·a·g(N) = m and of P, shape (n, 2). Only positive pairs are real."""
    gain = prey.conversion * prey.attack
    quadratic, linear = mortality * prey.saturation, gain - mortality * prey.root_saturation
    half_sum = (linear + np.sqrt(linear**2 - 4 * quadratic * mortality)) / 2
    edges = np.where(linear > 0, [mortality / half_sum, half_sum / quadratic], np.nan)
    solitary = mortality / (gain - quadratic)
    sizes = np.where(prey.herd, edges**2, [solitary, np.full_like(solitary, np.nan)])
    predators = prey.conversion * prey.growth * sizes * (1 - sizes / prey.capacity) / mortality
    return sizes.T, predators.T


def _competitors(first: Prey, second: Prey) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """N and M without predators, and whether that is a point and not a whole line."""
    harm_to_first = first.competition * second.capacity / first.growth
    harm_to_second = second.competition * first.capacity / second.growth
    determinant = 1 - harm_to_first * harm_to_second
    return (
        first.capacity * (1 - harm_to_first) / determinant,
        second.capacity * (1 - harm_to_second) / determinant,
        (harm_to_first != 1) | (harm_to_second != 1),
    )
