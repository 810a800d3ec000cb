"""Chooses each lane's step and method, and gives up on a run."""

import math

from herdlab.numerics.integrator.boundary import Boundary
from herdlab.numerics.integrator.state import BLOW_UP, STEP_LIMIT, State
from herdlab.numerics.simd.elementary import rough_inverse_root
from herdlab.numerics.simd.values import Value, maximum, minimum, where

_MAX_STEPS = 3_000_000
# An implicit step costs about as much as this many explicit ones.
IMPLICIT_COST = 4
_FIRST_TRIAL, _LONGEST_WAIT = 8, 100
# No trial is worth its cost this few steps before the end.
_LAST_STEPS = 20
_SAFETY = 0.83
_HUGE = 1e300


def begin(s: State, fresh: Value, scales: list[Value]) -> None:
    """The first step is the time in which the fastest variable moves a twentieth of its scale."""
    fastest = s.code.constant(1 / _HUGE)
    for slope, scale in zip(s.slope, scales, strict=True):
        fastest = maximum(abs(slope) / scale, fastest)
    s.h.set(0.05 / fastest, fresh)
    s.next_trial.set(_FIRST_TRIAL, fresh)
    for row in (s.attempts, s.stiff, s.trial, s.last_ideal):
        row.set(0.0, fresh)


def planned(s: State) -> Value:
    return minimum(where(s.trial > s.stiff, IMPLICIT_COST * s.h, s.h), s.t_end - s.t)


def judge(s: State, boundary: Boundary, stepping: Value) -> Value:
    """Plan the next step, and return the lanes whose step stands."""
    first, *others = (abs(row) for row in s.end)
    error = where(sum(others, first) < _HUGE, s.error, math.inf)
    shrink = boundary.judge(stepping & (error <= 1))
    accepted = stepping & (error <= 1) & (shrink == 1)
    # The error is squared, and of order 8.
    factor = minimum(_SAFETY * rough_inverse_root(error, halvings=4), 6.0)
    ideal = s.length * where(error < 1e10, factor, 0.2)
    # Steps that have been shrinking will go on to.
    trend = where(accepted & (s.last_ideal > ideal), maximum(ideal / s.last_ideal, 0.5), 1.0)
    h = where(shrink < 1, minimum(ideal, s.length * shrink), ideal * trend)
    s.h.set(h, accepted | (stepping & (s.trial == 0)))
    s.last_ideal.set(ideal, accepted)
    s.attempts.set(s.attempts + 1, stepping)

    # Steps too short to move the time still count, unless they only creep up to an overflow.
    shortest = where(error < math.inf, 1e-30, 1e-15) * s.t + 1 / _HUGE
    stuck = stepping & ~accepted & ~(s.h > shortest)
    ends = stuck | (stepping & (s.attempts >= _MAX_STEPS))
    with s.code.when(ends | (s.trial + s.stiff + s.stiffness != 0)):
        s.status.set(where(stuck, BLOW_UP, STEP_LIMIT), ends)
        _choose_method(s, stepping, accepted)
    return accepted


def _choose_method(s: State, stepping: Value, accepted: Value) -> None:
    """Try the other method now and then, the implicit one only where the steps look stiff."""
    s.stiff.set(1 - s.stiff, accepted & (s.trial != 0))
    promising = (s.stiffness != 0) & (s.t_end - s.t > _LAST_STEPS * s.h)
    due = accepted & (s.attempts >= s.next_trial) & ((s.stiff != 0) | promising)
    s.trial.set(where(due, 1.0, 0.0), stepping)
    s.next_trial.set(s.attempts + minimum(0.5 * s.attempts, _LONGEST_WAIT), due)
