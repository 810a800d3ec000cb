"""Finds the period of a run from its returns to a section."""

import numpy as np
from numpy.typing import NDArray

from herdlab.dynamics.attractor.points import Points
from herdlab.dynamics.tracing import written
from herdlab.numerics.integrator.runs import Floats, Place, Runs
from herdlab.numerics.integrator.state import CROSSED

_MOST_LOOPS = 32
# An orbit has closed within these shares of each variable's swing and of its peak.
_OF_SWING, _OF_PEAK = 1e-4, 1e-7
# How much the period, and a population however rare, may still grow in one period.
_DRIFT = 1e-3
# An earlier return this many times as far off may only be converging from alternate sides.
_CLEARLY_APART = 100
_REFINEMENTS = 9


def periods(points: Points, ends: Place) -> tuple[Floats, Place]:
    """The period of the orbit on from each end, or NaN, and a place on that orbit."""
    count, size = ends.y.shape
    ahead = points.watch(ends, points.t_end / 2)
    lowest, highest, peak = (a[:, :size] for a in (ahead.lowest, ahead.highest, ahead.place.peak))
    swing = highest - lowest
    prominence = np.where((ahead.turns[:, :size] >= 2) & (swing > 0), swing / peak, 0)
    variable = prominence.argmax(axis=1)
    level = (0.5 * (lowest + highest))[np.arange(count), variable]
    slack = np.maximum(_OF_SWING, 10 * points.tolerance)[:, None] * swing + _OF_PEAK * peak

    period, places = np.full(count, np.nan), ends[np.arange(count)]
    # By crossing and point.
    times = np.zeros((2 * _MOST_LOOPS + 1, count))
    states, logarithms = np.zeros((2, len(times), count, size))
    populations = np.array(written(points.system).populations)
    open_ = np.flatnonzero(ahead.solved & (prominence.max(axis=1) > 10 * _OF_PEAK))
    for crossing in range(len(times)):
        before = times[crossing - 1, open_] if crossing else 0.0
        section = variable[open_], level[open_]
        runs = points[open_].watch(places[open_], 2 * points.t_end[open_] - before, section)
        crossed = runs.status == CROSSED
        if not len(open_ := open_[crossed]):
            break
        at = _located(points[open_], runs, crossed, variable[open_], level[open_])
        places[open_], states[crossing, open_] = at.place, at.reached
        times[crossing, open_] = (before + runs.t)[crossed] + at.t
        logarithms[crossing, open_] = at.place.logarithms()
        loops, odd = divmod(crossing, 2)
        if loops and not odd:
            x, t = states[: crossing + 1, open_], times[: crossing + 1 : loops, open_]
            apart = _apart(x[1 : loops + 1] - x[0], slack[open_])
            growth = logarithms[crossing, open_] - logarithms[loops, open_]
            closed = (apart[-1] <= 1) & (_apart(x[-1] - x[loops], slack[open_]) <= 1)
            drift = np.maximum(_DRIFT, 10 * points.tolerance[open_])
            closed &= abs(t[2] - 2 * t[1] + t[0]) <= drift * (t[2] - t[1])
            closed &= ~((growth > drift[:, None]) & populations).any(axis=1)
            clear = closed & (apart[:-1] > _CLEARLY_APART).all(axis=0)
            period[open_[clear]] = (t[2] - t[1])[clear]
            open_ = open_[~closed]
    return period, places


def _apart(differences: Floats, slack: Floats) -> Floats:
    return np.where(differences == 0, 0, abs(differences) / slack).max(axis=-1)


def _located(
    points: Points,
    runs: Runs,
    crossed: NDArray[np.bool_],
    variable: NDArray[np.intp],
    level: Floats,
) -> Runs:
    """From the start of each crossing step to the section, by the Illinois method."""
    start, own = runs.place[crossed, : len(points.system.variables)], np.arange(len(level))
    older, guess = np.zeros(len(level)), runs.crossing_step[crossed]
    older_height = runs.reached[crossed][own, variable] - level
    at = points.run(start, guess)
    for _ in range(_REFINEMENTS):
        height = at.reached[own, variable] - level
        share = np.nan_to_num(height / (height - older_height)).clip(0, 1)
        previous, guess = guess, guess + share * (older - guess)
        at = points.run(start, guess)
        passed = (at.reached[own, variable] > level) != (height > 0)
        older = np.where(passed, previous, older)
        older_height = np.where(passed, height, 0.5 * older_height)
    return at
