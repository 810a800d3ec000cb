"""The Jacobian at an equilibrium, and what its eigenvalues say."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.models.herd_defence.community import (
    Community,
    Floats,
    catch,
    elasticity,
    predator_growth,
    unhunted_growth,
)
from herdlab.models.herd_defence.names import STABILITIES
from herdlab.numerics.spectra import eigenvalues

# A real part below this share of the fastest rate at the equilibrium is 0, for all one can tell.
_ROUNDING = 1e-12


class Spectra(NamedTuple):
    """One row an equilibrium. The eigenvalues are by falling real part."""

    eigenvalues: NDArray[np.complex128]
    unstable_directions: NDArray[np.int64]
    stability: NDArray[np.int64]
    finite: NDArray[np.bool_]


def jacobians(communities: Community, states: Floats) -> Floats:
    """Shape (n, 3, 3), at equilibria of shape (n, 3).

    For an absent species only the diagonal counts: it is the growth per head of a few invaders,
    and −∞ for a hunted herd, which loses a·P/√N per head.
    """
    matrices = np.zeros((3, 3, len(states)))
    predators = states[:, 2]
    for i, prey in enumerate((communities.N, communities.M)):
        size = states[:, i]
        growth = unhunted_growth(prey, size, states[:, 1 - i])
        kills, steepness = catch(prey, size), elasticity(prey, size)
        loss = kills * predators / np.where(size > 0, size, 1.0)
        invading = np.where(prey.herd & (predators > 0), -np.inf, growth - prey.attack * predators)
        resident = loss * (1 - steepness) - prey.growth * size / prey.capacity
        matrices[i, i] = np.where(size > 0, resident, invading)
        matrices[i, 1 - i] = -prey.competition * size
        matrices[i, 2] = -kills
        matrices[2, i] = prey.conversion * loss * steepness
    invading = predator_growth(communities, states[:, 0], states[:, 1])
    matrices[2, 2] = np.where(predators > 0, -communities.P.crowding * predators, invading)
    return matrices.transpose(2, 0, 1)


def spectra(communities: Community, states: Floats, places: list[int]) -> Spectra:
    """The eigenvalues for the species at `places`. One that is −∞ comes last, as NaN."""
    matrices = jacobians(communities, states)[:, places][:, :, places]
    values = np.einsum("nii->ni", matrices).astype(complex)
    present = states[:, places] > 0
    faces = present @ (1 << np.arange(len(places)))
    finite = np.ones(len(states), bool)
    # The Jacobian is block triangular, so only the species present are coupled.
    for face in np.flatnonzero(np.bincount(faces)):
        rows = np.flatnonzero(faces == face)
        coupled = np.flatnonzero(present[rows[0]])
        if len(coupled) > 1:
            blocks = matrices[np.ix_(rows, coupled, coupled)]
            finite[rows] = np.isfinite(blocks).all(axis=(1, 2))
            values[np.ix_(rows, coupled)] = eigenvalues(np.nan_to_num(blocks))
    singular = np.isneginf(values.real) & ~present
    finite &= (np.isfinite(values) | singular).all(axis=1)

    real = values.real.T
    fastest = np.where(singular, 0.0, np.abs(values)).T.max(axis=0, initial=0.0)
    unstable_directions = (real > 0).sum(axis=0)
    stability = np.select(
        [
            (real > _ROUNDING * fastest).all(axis=0),
            (real < -_ROUNDING * fastest).all(axis=0),
            (np.abs(real) <= _ROUNDING * fastest).any(axis=0),
        ],
        [STABILITIES.index(name) for name in ("unstable", "stable", "degenerate")],
        STABILITIES.index("saddle"),
    )
    values = np.sort(values, axis=1)[:, ::-1]
    values[np.isneginf(values.real)] = complex(np.nan, np.nan)
    return Spectra(values, unstable_directions, stability, finite)
