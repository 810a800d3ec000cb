"""Every isolated rest point of the replicator equations, and its stability."""

import math

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inlined, inner
from herdlab.models.herd_choice.definition import STABILITIES, STANDINGS
from herdlab.models.herd_choice.game import Game, aim_advantage, attention, herd_advantage, risks
from herdlab.models.herd_choice.responses import catch_rises, crowding, is_linear, risk_trend
from herdlab.numerics.brackets import root_scanner

STABLE, NEUTRAL, UNSTABLE, SADDLE, DEGENERATE, ABSENT = range(len(STABILITIES))
NOT_NASH, NASH, ESS = range(len(STANDINGS))
# A rest point is a row with these columns. Corners come first, at row 2p + s.
COLUMNS = 8
P, S, REAL_1, REAL_2, IMAG_1, IMAG_2, STABILITY, STANDING = range(COLUMNS)
MOST_ON_A_LINE = 6
MOST_REST_POINTS = 4 + 3 * MOST_ON_A_LINE

# A sum this small against its terms is zero: the point lies on a bifurcation.
_ROUNDING = 1e-11
_INSIDE_A_CORNER = 1e-6
_CELL_WIDTH = 0.15
# The lines along which roots are sought are s = 0, s = 1 and this one.
_INTERIOR = 0.5


@inner
def _or_zero(total: float, size_of_terms: float) -> float:
    return total if abs(total) > _ROUNDING * size_of_terms else 0.0


@inner
def _advantages(p: float, s: float, F_H: float, F_S: float, game: Game) -> tuple[float, float]:
    """W_H - W_S and V_H - V_S, with what is only rounding set to zero."""
    dangers = attention(s, game) * F_H + attention(1.0 - s, game) * F_S
    catches = (1.0 - game.r) * game.x * (p * F_H + (1.0 - p) * F_S)
    return (
        _or_zero(herd_advantage(s, 1.0 - s, F_H, F_S, game), dangers),
        _or_zero(aim_advantage(p, 1.0 - p, F_H, F_S, game), catches),
    )


@inner
def _share_at(z: float, stretch: float) -> float:
    """Maps [0, 1] on to itself, crowding towards both ends as `stretch` grows."""
    if stretch == 0.0:
        return z
    return 0.5 + 0.5 * math.tanh(stretch * (2.0 * z - 1.0)) / math.tanh(stretch)


@inlined
def _imbalance(z: float, args: tuple[float, float, Game]) -> float:
    """Zero at a rest point: the prey's advantage on an edge, the predator's in the interior."""
    line, stretch, game = args
    p = _share_at(z, stretch)
    F_H, F_S = risks(p, 1.0 - p, game)
    if line == _INTERIOR:
        return aim_advantage(p, 1.0 - p, F_H, F_S, game)
    return herd_advantage(line, 1.0 - line, F_H, F_S, game)


_balance_points = root_scanner(_imbalance, 1e-18)


@inner
def _stretch(line: float, game: Game) -> float:
    """Zero where `_imbalance` is monotone; else enough to resolve both responses' bends."""
    if line == _INTERIOR:
        monotone = catch_rises(game.x, game.herd) and catch_rises(game.x, game.solitary)
    else:
        monotone = risk_trend(game.x, game.herd) * risk_trend(game.x, game.solitary) >= 0.0
    if monotone:
        return 0.0
    finest = max(min(game.herd.shift, game.solitary.shift, 1.0), 1e-6)
    return 2.0 + 0.5 * math.log1p(game.x / finest)


@inner
def _from_signs(first: float, second: float) -> int:
    """Stability from the real parts of two eigenvalues."""
    if first == 0.0 or second == 0.0:
        return DEGENERATE
    if (first < 0.0) != (second < 0.0):
        return SADDLE
    return STABLE if first < 0.0 else UNSTABLE


@inner
def _describe(p: float, s: float, F_H: float, F_S: float, game: Game) -> tuple[float, ...]:
    """The row of one rest point."""
    alone, elsewhere = 1.0 - p, 1.0 - s
    herding, aiming = _advantages(p, s, F_H, F_S, game)
    crowding_H = crowding(p * game.x, F_H, game.herd)
    crowding_S = crowding(alone * game.x, F_S, game.solitary)
    if p == 0.0 or p == 1.0:
        along_p = prey_sign = (alone - p) * herding
        if along_p == 0.0:
            # As when F(0) = 0. The edge is then the centre manifold, so its flow decides.
            inside = abs(p - _INSIDE_A_CORNER)
            near_H, near_S = risks(inside, 1.0 - inside, game)
            prey_sign = (alone - p) * _advantages(inside, s, near_H, near_S, game)[0]
    else:
        in_herd = alone * attention(s, game) * crowding_H
        outside = p * attention(elsewhere, game) * crowding_S
        along_p = prey_sign = _or_zero(-in_herd - outside, abs(in_herd) + abs(outside))

    if s == 0.0 or s == 1.0:
        along_s = game.alpha * (elsewhere - s) * aiming
        stability = _from_signs(prey_sign, along_s)
        standing = ESS if stability == STABLE else NASH
        if along_s > 0.0 or (along_p > 0.0 and p * alone == 0.0):
            standing = NOT_NASH
        return p, s, along_p, along_s, 0.0, 0.0, float(stability), float(standing)

    slope_H, slope_S = F_H + crowding_H, F_S + crowding_S
    slopes = _or_zero(slope_H + slope_S, abs(slope_H) + abs(slope_S))
    coupling = game.alpha * p * alone * s * elsewhere * (1.0 - game.r) * (1.0 - game.r)
    determinant = coupling * (F_H + F_S) * game.x * slopes
    half = 0.5 * along_p
    discriminant = half * half - determinant
    first, second, imaginary = half, half, math.sqrt(max(-discriminant, 0.0))
    if discriminant > 0.0:
        first = half + math.copysign(math.sqrt(discriminant), half)
        second = determinant / first
    stability = _from_signs(first, second)
    if is_linear(game.herd) and is_linear(game.solitary):
        stability = NEUTRAL
    standing = ESS if along_p < 0.0 else NASH
    return p, s, first, second, imaginary, -imaginary, float(stability), float(standing)


@inlined
def _store(rows: NDArray[np.float64], row: int, values: tuple[float, ...]) -> None:
    for column in range(COLUMNS):
        rows[row, column] = values[column]


@inner
def find_rest_points(game: Game, rows: NDArray[np.float64], roots: NDArray[np.float64]) -> int:
    """Fill `rows` with the corners, the edges s = 0 and s = 1, then the interior; count them.

    Where a whole edge is at rest, only its corners are listed, and they are degenerate.
    `roots` is room for `MOST_ON_A_LINE` numbers.
    """
    count = 0
    for p in (0.0, 1.0):
        F_H, F_S = risks(p, 1.0 - p, game)
        for s in (0.0, 1.0):
            _store(rows, count, _describe(p, s, F_H, F_S, game))
            count += 1
    for line in (0.0, 1.0, _INTERIOR):
        # An intentional predator on an edge leaves one type of prey wholly safe.
        if game.r == (1.0 if line == _INTERIOR else 0.0):
            continue
        stretch = _stretch(line, game)
        if stretch == 0.0 and line != _INTERIOR:
            # Opposite flows along an edge give its corners eigenvalues of the same sign.
            left, right = rows[int(line), REAL_1], rows[2 + int(line), REAL_1]
            if left == 0.0 or right == 0.0 or (left > 0.0) != (right > 0.0):
                continue
        width = 1.0 if stretch == 0.0 else 0.5 * _CELL_WIDTH / stretch
        for k in range(_balance_points(0.0, 1.0, width, (line, stretch, game), roots)):
            p, s = _share_at(roots[k], stretch), line
            # A root closer to an end than floats can tell is still not a corner.
            p = min(max(p, 1e-300), 1.0 - 2.0**-53)
            F_H, F_S = risks(p, 1.0 - p, game)
            if line == _INTERIOR:
                towards_1 = _or_zero(F_S - game.r * F_H, F_S)
                towards_0 = _or_zero(F_H - game.r * F_S, F_H)
                if min(towards_1, towards_0) <= 0.0:
                    continue
                s = min(max(towards_1 / (towards_1 + towards_0), 1e-300), 1.0 - 2.0**-53)
            _store(rows, count, _describe(p, s, F_H, F_S, game))
            count += 1
    return count
