"""Populations over time, in coordinates that cannot make one negative.

A hunted herd is integrated as √N. That is smooth where N is not, and crosses 0 at an angle, so the
extinction is an ordinary event. A generalist predator never falls below its start or its
capacity, and is integrated as it is. Any other population can tend to 0, and is integrated as its
logarithm.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inlined, kernel
from herdlab.models.herd_defence.community import Community, Floats, Prey
from herdlab.numerics.integrator import DONE, EVENT, integrator
from herdlab.numerics.tuples import State
from herdlab.spacing import evenly

_MAX_STEPS = 1_000_000


class Trajectories(NamedTuple):
    """Shapes (n, 3), (n, 2), (n, samples, 3) and (n,). What a failed run did not reach is NaN."""

    final: Floats
    extinction_times: Floats
    samples: Floats
    solved: NDArray[np.bool_]


def trajectories(
    communities: Community, starts: Floats, t_end: Floats, tolerance: Floats, samples: int = 0
) -> Trajectories:
    """Run each community from its row of `starts`, shape (n, 3)."""
    count = len(communities)
    result = Trajectories(
        np.full((count, 3), np.nan),
        np.full((count, 2), np.nan),
        np.full((count, samples, 3), np.nan),
        np.zeros(count, bool),
    )
    # Copies of one layout, so that numba compiles once.
    starts, t_end, tolerance = (np.array(x, float, order="C") for x in (starts, t_end, tolerance))
    _run(np.asarray(communities), starts, t_end, tolerance, sample_times(t_end, samples), *result)
    return result


def sample_times(t_end: Floats, samples: int) -> Floats:
    return evenly(0, t_end, samples)


# A chart, (form, unit), says how a coordinate z gives a population: as 0, (unit·z)², unit·z or
# unit·exp(z). The units make the tolerance a relative one.
Chart = tuple[int, float]
_GONE, _ROOT, _PLAIN, _LOG = range(4)


@inlined
def _charted(start: float, capacity: float, form: int) -> tuple[Chart, float]:
    """A species' chart, and the coordinate of its start."""
    unit = min(start, capacity)
    if start == 0.0:
        return (_GONE, 0.0), 0.0
    if form == _ROOT:
        return (form, math.sqrt(unit)), math.sqrt(start / unit)
    if form == _PLAIN:
        return (form, unit), start / unit
    return (form, capacity), math.log(start) - math.log(capacity)


@inlined
def _population(chart: Chart, z: float) -> float:
    form, unit = chart
    if form == _GONE:
        return 0.0
    if form == _ROOT:
        return (unit * z) ** 2
    return unit * z if form == _PLAIN else unit * math.exp(z)


@inlined
def _prey_rates(
    prey: Prey, chart: Chart, z: float, size: float, rival: float, predators: float
) -> tuple[float, float]:
    """The rate of the prey's coordinate, and what it adds to the predators' growth per head."""
    form, unit = chart
    if form == _GONE:
        return 0.0, 0.0
    growth = prey.growth - prey.growth / prey.capacity * size - prey.competition * rival
    if form == _ROOT:
        edge = unit * z
        attack = prey.attack / (1.0 + prey.root_saturation * edge + prey.saturation * size)
        return 0.5 * z * growth - 0.5 / unit * attack * predators, prey.conversion * edge * attack
    attack = prey.attack / (1.0 + prey.saturation * size)
    return growth - attack * predators, prey.conversion * size * attack


@inlined
def _rates(z: State, args: Any) -> State:
    community, charts = args
    first, second = _population(charts[0], z[0]), _population(charts[1], z[1])
    predators = _population(charts[2], z[2])
    rate_N, food_N = _prey_rates(community.N, charts[0], z[0], first, second, predators)
    rate_M, food_M = _prey_rates(community.M, charts[1], z[1], second, first, predators)
    rate_P = community.P.growth + food_N + food_M - community.P.crowding * predators
    form = charts[2][0]
    return rate_N, rate_M, rate_P * z[2] if form == _PLAIN else rate_P if form == _LOG else 0.0


@inlined
def _smallest_herd(z: State, args: Any) -> float:
    (form_N, _), (form_M, _), _ = args[1]
    return min(z[0] if form_N == _ROOT else math.inf, z[1] if form_M == _ROOT else math.inf)


_integrate = integrator(_rates, _smallest_herd, _MAX_STEPS)


@kernel
def _run(
    communities: Community,
    starts: Floats,
    t_end: Floats,
    tolerances: Floats,
    times: Floats,
    final: Floats,
    extinction_times: Floats,
    samples: Floats,
    solved: NDArray[np.bool_],
) -> None:
    for i in range(len(communities)):
        community, tolerance, hunted = communities[i], tolerances[i], starts[i, 2] > 0.0
        form_N = _ROOT if hunted and community.N.herd else _LOG
        form_M = _ROOT if hunted and community.M.herd else _LOG
        # A start far below the capacity would overflow the plain coordinate.
        form_P = _PLAIN if community.P.crowding > 0.0 and starts[i, 2] > 1e-100 else _LOG
        chart_N, z_N = _charted(starts[i, 0], community.N.capacity, form_N)
        chart_M, z_M = _charted(starts[i, 1], community.M.capacity, form_M)
        chart_P, z_P = _charted(starts[i, 2], community.P.capacity, form_P)
        for prey in range(2):
            if starts[i, prey] == 0.0:
                extinction_times[i, prey] = 0.0
        z, t, status, done = (z_N, z_M, z_P), 0.0, EVENT, 0
        while status == EVENT:
            charts = (chart_N, chart_M, chart_P)
            args = (community, charts)
            status, t, z = _integrate(
                z, t, t_end[i], args, tolerance, tolerance, times[i, done:], samples[i, done:]
            )
            # A sample at the very time of an extinction is left to the next leg.
            while done < times.shape[1] and (times[i, done] < t or status == DONE):
                for j in range(3):
                    samples[i, done, j] = _population(charts[j], samples[i, done, j])
                done += 1
            if chart_N[0] == _ROOT and z[0] <= 0.0:
                chart_N, extinction_times[i, 0] = (_GONE, 0.0), t
            if chart_M[0] == _ROOT and z[1] <= 0.0:
                chart_M, extinction_times[i, 1] = (_GONE, 0.0), t
        solved[i] = status == DONE
        for j in range(3):
            if solved[i]:
                final[i, j] = _population((chart_N, chart_M, chart_P)[j], z[j])
            for unreached in range(done, times.shape[1]):
                samples[i, unreached, j] = np.nan
