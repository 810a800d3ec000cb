"""The Jacobian at an equilibrium, and what its eigenvalues say."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inlined, kernel
from herdlab.dynamics.names import STABILITIES
from herdlab.models.herd_defence.community import (
    Community,
    Floats,
    Prey,
    catch,
    elasticity,
    predator_growth,
    unhunted_growth,
)
from herdlab.numerics.spectra import Complexes, eigenvalues_2x2, eigenvalues_3x3

Codes = NDArray[np.int8]
_Row = tuple[float, float, float]
_Spectrum = tuple[complex, complex, complex]

_STABLE, _SADDLE, _UNSTABLE, _DEGENERATE = range(len(STABILITIES))
_EVERY_SPECIES = 0b111
# A real part below this share of the fastest rate at the equilibrium is 0, for all one can tell.
_ROUNDING = 1e-12


class Spectra(NamedTuple):
    """By community and equilibrium. Eigenvalues are by falling real part; −∞ is given as NaN."""

    eigenvalues: Complexes
    stability: Codes


def spectra(
    communities: Community,
    kinds: Codes,
    states: Floats,
    most: int,
    species: int,
    solved: NDArray[np.bool_],
) -> Spectra:
    """For the first `most` equilibria of each community. Clears `solved` where floats fail."""
    matrices = np.empty((np.count_nonzero(kinds == _EVERY_SPECIES), 3, 3))
    coupled = np.empty((0, 3), complex)
    if len(matrices):
        _fill_jacobians(communities, kinds, states, matrices)
        coupled = eigenvalues_3x3(matrices)
    values = np.full((len(kinds), most, species), complex(np.nan, np.nan))
    found = Spectra(values, np.full((len(kinds), most), -1, np.int8))
    _judge(communities, kinds, states, coupled, *found, solved)
    return found


@inlined
def _prey_terms(prey: Prey, size: float, rival: float, P: float) -> tuple[float, ...]:
    """How the prey's rate changes with itself, its rival and P, and how that of P does with it."""
    if size == 0.0:
        invading = unhunted_growth(prey, size, rival) - prey.attack * P
        return -math.inf if prey.herd and P > 0.0 else invading, 0.0, 0.0, 0.0
    kills, steepness = catch(prey, size), elasticity(prey, size)
    loss = kills * P / size
    resident = loss * (1.0 - steepness) - prey.growth * size / prey.capacity
    return resident, -prey.competition * size, -kills, prey.conversion * loss * steepness


@inlined
def _jacobian(community: Community, N: float, M: float, P: float) -> tuple[_Row, _Row, _Row]:
    """For an absent species only the diagonal counts.

    It is the growth per head of a few invaders, and −∞ for a hunted herd, which loses a·P/√N per
    head.
    """
    NN, NM, NP, PN = _prey_terms(community.N, N, M, P)
    MM, MN, MP, PM = _prey_terms(community.M, M, N, P)
    PP = -community.P.crowding * P if P > 0.0 else predator_growth(community, N, M)
    return (NN, NM, NP), (MN, MM, MP), (PN, PM, PP)


@kernel
def _fill_jacobians(communities: Community, kinds: Codes, states: Floats, matrices: Floats) -> None:
    filled = 0
    for i in range(len(kinds)):
        for k in range(kinds.shape[1]):
            if kinds[i, k] == _EVERY_SPECIES:
                rows = _jacobian(communities[i], states[i, k, 0], states[i, k, 1], states[i, k, 2])
                for j in range(3):
                    matrices[filled, j, 0], matrices[filled, j, 1], matrices[filled, j, 2] = rows[j]
                filled += 1


@inlined
def _on_boundary(community: Community, kind: int, N: float, M: float, P: float) -> _Spectrum:
    """One eigenvalue a species. The Jacobian is block triangular: only those present couple."""
    (NN, NM, NP), (MN, MM, MP), (PN, PM, PP) = _jacobian(community, N, M, P)
    of_N, of_M, of_P = complex(NN), complex(MM), complex(PP)
    if kind == 0b011:
        of_N, of_M = eigenvalues_2x2(NN, NM, MN, MM)
    elif kind == 0b101:
        of_N, of_P = eigenvalues_2x2(NN, NP, PN, PP)
    elif kind == 0b110:
        of_M, of_P = eigenvalues_2x2(MM, MP, PM, PP)
    return of_N, of_M, of_P


@inlined
def _is_sound(value: complex, size: float, present: int) -> bool:
    """Whether a species' size has not underflowed, nor its eigenvalue overflowed."""
    finite = math.isfinite(value.real) and math.isfinite(value.imag)
    return size > 0.0 and finite if present else finite or value.real == -math.inf


@inlined
def _falling(x: complex, y: complex) -> tuple[complex, complex]:
    return (x, y) if x.real > y.real or (x.real == y.real and x.imag > y.imag) else (y, x)


@inlined
def _rate(value: complex) -> float:
    if value.real == -math.inf:
        return 0.0
    return abs(value) if value.imag else abs(value.real)


@kernel
def _judge(
    communities: Community,
    kinds: Codes,
    states: Floats,
    coupled: Complexes,
    eigenvalues: Complexes,
    stability: Codes,
    solved: NDArray[np.bool_],
) -> None:
    """`coupled` has the eigenvalues of the equilibria with every species, in their order."""
    species, used = eigenvalues.shape[2], 0
    for i, k in np.ndindex(stability.shape):
        kind, N, M, P = int(kinds[i, k]), states[i, k, 0], states[i, k, 1], states[i, k, 2]
        if kind < 0:
            continue
        if kind == _EVERY_SPECIES:
            x, y, z = coupled[used, 0], coupled[used, 1], coupled[used, 2]
            used += 1
        else:
            x, y, z = _on_boundary(communities[i], kind, N, M, P)
        if species == 2:
            y = complex(-math.inf)  # So the prey that is left out comes last.
        if not (_is_sound(x, N, kind & 1) & _is_sound(y, M, kind & 2) & _is_sound(z, P, kind & 4)):
            solved[i] = False
        x, y = _falling(x, y)
        y, z = _falling(y, z)
        x, y = _falling(x, y)
        noise = _ROUNDING * max(_rate(x), _rate(y), _rate(z))
        growing, degenerate = 0, False
        for j in range(species):
            value = x if j == 0 else y if j == 1 else z
            growing += value.real > 0.0
            degenerate |= abs(value.real) <= noise
            if value.real > -math.inf:
                eigenvalues[i, k, j] = value
        verdict = _STABLE if growing == 0 else _UNSTABLE if growing == species else _SADDLE
        stability[i, k] = _DEGENERATE if degenerate else verdict
