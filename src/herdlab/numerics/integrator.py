"""The adaptive integrator for every autonomous ODE, with dense output and events.

Build it once at module level, and call it from a kernel, which numba can then cache::

    @inlined
    def _rates(y, args):                # a tuple of floats in, and one as long out
        return (y[1], -args[0] * y[0])

    @inlined
    def _section(y, args):              # optional: stop where this falls from > 0 to <= 0
        return y[1]

    _integrate = integrator(_rates, _section)

    @kernel
    def half_period(stiffness, times, samples):
        status, t, y = _integrate((-1.0, 0.0), 0.0, 50.0, (stiffness,), 1e-9, 1e-9, times, samples)
        return t if status == EVENT else np.nan

The arguments are `y, t, t_end, args, rtol, atol, times, samples`.

- `args` is whatever the two functions need; a tuple is fastest. `rtol` and `atol` are positive.
- `samples[i]`, of shape (len(times), len(y)), becomes the state at `times[i]` for each of the
  ascending `times` from `t` to where the run stops. Other rows stay as they are. Pass empty arrays
  for no samples. Sampling never changes the steps or the result.
- The result is `status, t, y` where the run stopped: `DONE` at `t_end`, `EVENT`, or one of the
  failures `STEP_LIMIT` and `STEP_UNDERFLOW` (a singularity, or rates that are not finite).
- At an `EVENT` the event function is <= 0, so a call from the returned `t, y`, with the same
  `times` and `samples`, goes on to the next one. Two such calls give a period. For several events
  return their minimum. A dip that begins and ends within one step is not seen.
- For a time mean, add the integrand to the rates as one more component.

Steps are explicit, of order 8, until a trial shows that the linearly implicit method takes much
longer ones, and the other way round. Dense output is a shorter step from the start of the current
one, so it has the full order of either method.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inlined
from herdlab.numerics.explicit import explicit_stepper
from herdlab.numerics.implicit import implicit_stepper
from herdlab.numerics.specialise import specialised_for
from herdlab.numerics.tuples import State

DONE, EVENT, STEP_LIMIT, STEP_UNDERFLOW = range(4)

# The other method is tried early, for a run that has come to rest is stiff too, then more rarely.
_FIRST_TRIAL, _LONGEST_WAIT = 32, 100
# An implicit step costs about as much as this many explicit ones.
_IMPLICIT_COST = 5.0
_EVENT_ITERATIONS = 100
_EVENT_PRECISION = 1e-14


@inlined
def _never(y: State, args: Any) -> float:
    return 1.0


@inlined
def _first_step(y: State, slope: State, rtol: float, atol: float) -> float:
    """The time in which the fastest component changes by a twentieth of its scale."""
    fastest = 1e-300
    for i in range(len(y)):
        fastest = max(fastest, abs(slope[i]) / (atol / rtol + abs(y[i])))
    return 0.05 / fastest


@inlined
def _step_factor(error: float) -> float:
    if not error < 1e5:
        return 0.2
    # The eighth root, by square roots: faster than pow, and the same on every platform.
    return min(6.0, 0.85 / math.sqrt(math.sqrt(math.sqrt(error))))


def integrator(
    rates: Callable[..., State], event: Callable[..., float] = _never, max_steps: int = 1_000_000
) -> Callable[..., tuple[int, float, Any]]:
    """Compile the integrator for these equations. A call tries at most `max_steps` steps."""
    explicit_step, implicit_step = explicit_stepper(rates), implicit_stepper(rates)

    @specialised_for(rates)
    def step(
        stiff: bool, y: State, slope: State, h: float, args: Any, rtol: float, atol: float
    ) -> tuple[State, float]:
        if stiff:
            return implicit_step(y, slope, h, args, rtol, atol)
        return explicit_step(y, slope, h, args, rtol, atol)

    @specialised_for(rates, event)
    def step_to_event(
        stiff: bool,
        y: State,
        slope: State,
        h: float,
        end: State,
        args: Any,
        rtol: float,
        atol: float,
    ) -> tuple[float, State]:
        """The Illinois method on the length of the step, ending just past the event."""
        early, late = 0.0, h
        above, below = event(y, args), event(end, args)
        last_moved = 0
        for _ in range(_EVENT_ITERATIONS):
            if below == 0.0 or late - early <= _EVENT_PRECISION * late:
                break
            margin = 0.5 * _EVENT_PRECISION * late
            guess = early + (late - early) * (above / (above - below))
            guess = min(max(guess, early + margin), late - margin)
            state = step(stiff, y, slope, guess, args, rtol, atol)[0]
            value = event(state, args)
            if value <= 0.0:
                above *= 0.5 if last_moved == 1 else 1.0
                late, below, end, last_moved = guess, value, state, 1
            else:
                below *= 0.5 if last_moved == -1 else 1.0
                early, above, last_moved = guess, value, -1
        return late, end

    @specialised_for(rates, event)
    def integrate(
        y: State,
        t: float,
        t_end: float,
        args: Any,
        rtol: float,
        atol: float,
        times: NDArray[np.float64],
        samples: NDArray[np.float64],
    ) -> tuple[int, float, State]:
        sample = 0
        while sample < len(times) and times[sample] <= t:
            if times[sample] == t:
                for i in range(len(y)):
                    samples[sample, i] = y[i]
            sample += 1
        slope = rates(y, args)
        h = max(_first_step(y, slope, rtol, atol), 1e-12 * abs(t))
        # Not the literal False, for which numba would compile the steps a second time.
        stiff = h < 0.0
        next_trial = _FIRST_TRIAL
        for attempt in range(1, max_steps + 1):
            if t >= t_end:
                return DONE, t, y
            if not t + h > t:
                return STEP_UNDERFLOW, t, y
            trial = attempt == next_trial
            if trial:
                next_trial += min(attempt // 2, _LONGEST_WAIT)
            length = min(h * _IMPLICIT_COST if trial and not stiff else h, t_end - t)
            new, error = step(stiff != trial, y, slope, length, args, rtol, atol)
            if not error <= 1.0:
                if not trial:
                    h = length * _step_factor(error)
                continue
            stiff = stiff != trial
            h = length * _step_factor(error)
            stopped = event(y, args) > 0.0 and event(new, args) <= 0.0
            if stopped:
                length, new = step_to_event(stiff, y, slope, length, new, args, rtol, atol)
            reached = t_end if length >= t_end - t else t + length
            while sample < len(times) and times[sample] <= reached:
                state = new
                if times[sample] < reached:
                    state = step(stiff, y, slope, times[sample] - t, args, rtol, atol)[0]
                for i in range(len(y)):
                    samples[sample, i] = state[i]
                sample += 1
            t, y = reached, new
            if stopped:
                return EVENT, t, y
            slope = rates(y, args)
        return (DONE if t >= t_end else STEP_LIMIT), t, y

    return integrate
