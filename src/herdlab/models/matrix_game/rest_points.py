"""The isolated rest points of the replicator equations, one set of strategies at a time."""

from collections.abc import Iterator
from itertools import combinations, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.models.bimatrix.mean_field_description import STABILITIES

Floats = NDArray[np.float64]
# Beside the largest difference of payoffs, which is 1 here, less than this is rounding error.
_ROUNDING = 1e-10
_SOLVED_AT_ONCE = 20_000


def rest_points(matrices: list[Floats]) -> dict[str, NDArray[Any]]:
    """By point and rest point, pure ones first. Shares list the strategies of both species."""
    owners, shares = map(np.concatenate, zip(*_found(matrices), strict=True))
    order = np.argsort(owners, kind="stable")
    owners, shares = owners[order], shares[order]
    ranks = np.arange(len(owners)) - np.searchsorted(owners, owners)
    games = [matrix[owners] for matrix in matrices]
    by_species = np.split(shares, [matrices[0].shape[1]] * (len(games) - 1), axis=1)
    earned = [np.einsum("nij,nj->ni", *pair) for pair in zip(games, by_species[::-1], strict=True)]
    excess = [e - (x * e).sum(1, keepdims=True) for x, e in zip(by_species, earned, strict=True)]

    def padded(values: Any, padding: Any) -> NDArray[Any]:
        table = np.full((len(matrices[0]), ranks.max() + 1, *values.shape[1:]), padding)
        table[owners, ranks] = values
        return table

    return {
        "rest_share": padded(shares, np.nan),
        "nash": padded((np.concatenate(excess, axis=1) <= _ROUNDING).all(1), False),
        "stability": padded(_stability(_jacobians(games, by_species, earned, excess)), -1),
    }


def _found(matrices: list[Floats]) -> Iterator[tuple[NDArray[np.int64], Floats]]:
    """Points, each with a rest point. Two species rest in isolation only with equal supports."""
    sizes, count = [matrix.shape[1] for matrix in matrices], len(matrices[0])
    for used in range(1, min(sizes) + 1):
        supports = np.array([*product(*(combinations(range(size), used) for size in sizes))])
        for first in range(0, count * len(supports), _SOLVED_AT_ONCE):
            chosen = np.arange(first, min(first + _SOLVED_AT_ONCE, count * len(supports)))
            points, support = chosen // len(supports), supports[chosen % len(supports)]
            shares, valid = np.zeros((len(points), sum(sizes))), np.ones(len(points), bool)
            for species, matrix in enumerate(matrices):
                rows, columns = support[:, species, :, None], support[:, -1 - species]
                mix = _equalising(matrix[points[:, None, None], rows, columns[:, None]])
                offset = sizes[0] * (len(sizes) - 1 - species)
                np.put_along_axis(shares, offset + columns, mix, axis=1)
                valid &= (mix > _ROUNDING).all(1)
            yield points[valid], shares[valid]


def _equalising(games: Floats) -> Floats:
    """The mix of columns against which all rows earn alike. NaN unless there is just one."""
    system = games - games[:, :1]
    system[:, 0] = 1
    lengths = abs(system).max(axis=2, keepdims=True)
    system /= np.where(lengths > 1e-14, lengths, np.inf)
    regular = abs(np.linalg.det(system)) > _ROUNDING
    mixes = np.full(games.shape[:2], np.nan)
    mixes[regular] = np.linalg.inv(system[regular])[..., 0]
    return mixes


def _jacobians(
    games: list[Floats], shares: list[Floats], earned: list[Floats], excess: list[Floats]
) -> Floats:
    """Within the simplices, with the last strategy of each species taking up the rest."""
    blocks = [[np.zeros((*own.shape, met.shape[1])) for met in shares] for own in shares]
    for species, (game, x) in enumerate(zip(games, shares, strict=True)):
        own = np.eye(x.shape[1]) * excess[species][..., None]
        blocks[species][species] += own - x[..., None] * earned[species][:, None]
        mean = np.einsum("ni,nij->nj", x, game)[:, None]
        blocks[species][-1 - species] += x[..., None] * (game - mean)
    return np.block([[b[:, :-1, :-1] - b[:, :-1, -1:] for b in row] for row in blocks])


def _stability(jacobians: Floats) -> NDArray[np.int64]:
    eigenvalues = np.linalg.eigvals(jacobians)
    # A double eigenvalue is found only to the square root of the rounding.
    real, turning = eigenvalues.real * (abs(eigenvalues.real) > 1e-7), abs(eigenvalues.imag) > 1e-7
    kinds = {
        "stable": (real < 0).all(1),
        "unstable": (real > 0).all(1),
        "saddle": (real < 0).any(1) & (real > 0).any(1),
        "centre": ((real == 0) & turning).all(1),
    }
    indices = [STABILITIES.index(kind) for kind in kinds]
    return np.select(list(kinds.values()), indices, STABILITIES.index("non_hyperbolic"))
