"""What the rest points say of the long run, and which of the paper's cases that is."""

import math

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inner
from herdlab.models.herd_choice.definition import CASES, OUTCOMES
from herdlab.models.herd_choice.rest_points import (
    DEGENERATE,
    NEUTRAL,
    REAL_1,
    REAL_2,
    SADDLE,
    STABILITY,
    STABLE,
    P,
    S,
)

_A1, _A2, _B1, _B2, _B3, _NO_CASE = range(len(CASES))
_INTERIOR, _EDGE, _ALL_HERD, _ALL_SOLITARY, _REFUGE, _BISTABLE = range(6)
_CLOSED_ORBITS, _LIMIT_CYCLE, _HETEROCLINIC_CYCLE, _UNDECIDED = range(6, len(OUTCOMES))
_CORNERS = 4
_NEUTRAL_PULL = 1e-10


@inner
def leading_interior_point(rows: NDArray[np.float64], count: int) -> int:
    """The row of the most stable interior point, of equals the first; -1 if there is none."""
    best = -1
    for row in range(_CORNERS, count):
        if 0.0 < rows[row, S] < 1.0 and (best < 0 or rows[row, STABILITY] < rows[best, STABILITY]):
            best = row
    return best


@inner
def _pull_of_boundary(rows: NDArray[np.float64], count: int) -> float:
    """Positive if the boundary is a heteroclinic cycle that attracts; NaN if it is no cycle.

    This is the log of the product, over the corners, of contraction against expansion.
    """
    for row in range(count):
        if row < _CORNERS and rows[row, STABILITY] != SADDLE:
            return math.nan
        if row >= _CORNERS and not 0.0 < rows[row, S] < 1.0:
            return math.nan
    ratio = 1.0
    for row in range(_CORNERS):
        first, second = rows[row, REAL_1], rows[row, REAL_2]
        ratio *= abs(min(first, second) / max(first, second))
    return math.log(ratio)


@inner
def long_run(rows: NDArray[np.float64], count: int) -> tuple[int, int]:
    """The outcome, and the row of the rest point if one is the only attractor, else -1."""
    attractors, last, neutral = 0, -1, False
    for row in range(count):
        stability = rows[row, STABILITY]
        if stability == DEGENERATE and max(rows[row, REAL_1], rows[row, REAL_2]) <= 0.0:
            return _UNDECIDED, -1
        neutral |= stability == NEUTRAL
        if stability == STABLE:
            attractors, last = attractors + 1, row
    if neutral:
        return _CLOSED_ORBITS, -1
    pull = _pull_of_boundary(rows, count)
    if attractors == 0:
        if abs(pull) <= _NEUTRAL_PULL:
            return _UNDECIDED, -1
        # If the boundary does not attract either, Poincaré and Bendixson leave only a cycle.
        return (_HETEROCLINIC_CYCLE if pull > 0.0 else _LIMIT_CYCLE), -1
    if attractors > 1 or pull > _NEUTRAL_PULL:
        return _BISTABLE, -1
    p, s = rows[last, P], rows[last, S]
    if last >= _CORNERS:
        return (_INTERIOR if 0.0 < s < 1.0 else _EDGE), last
    if p != s:
        return _REFUGE, last
    return (_ALL_HERD if p == 1.0 else _ALL_SOLITARY), last


@inner
def paper_case(rows: NDArray[np.float64], count: int, intentional: bool) -> int:
    """A stable corner takes precedence over a stable edge point, and that over the interior."""
    case = _NO_CASE
    for row in range(count):
        stable = rows[row, STABILITY] == STABLE
        if row < _CORNERS:
            if stable:
                return _A1 if intentional else _B1
        elif 0.0 < rows[row, S] < 1.0:
            case = _A2 if intentional else _B2
        elif stable:
            return _B3
    return case
