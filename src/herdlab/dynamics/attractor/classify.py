"""Tells equilibria, cycles and chaos apart, and measures each."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.dynamics.attractor.extended import Perturbed
from herdlab.dynamics.attractor.points import Points
from herdlab.dynamics.attractor.rest import at_rest
from herdlab.dynamics.attractor.returns import periods
from herdlab.dynamics.run_outputs import ATTRACTORS
from herdlab.numerics.integrator.runs import Floats, Place, Runs, integrate

EQUILIBRIUM, CYCLE, CHAOS, UNSETTLED = range(len(ATTRACTORS))
# The logarithm of a growth that neither shear nor a change of speed along a cycle explains.
_CHAOTIC_GROWTH = 12.0
# A run whose peak still rises by this factor is spreading, not mixing.
_BOUNDED = 10.0


def attractor(points: Points, starts: Floats, runs: Runs) -> dict[str, NDArray[Any]]:
    """`runs` led from `starts` to `t_end`. A failed one has no kind."""
    with np.errstate(all="ignore"):
        resting, leading = at_rest(points, runs)
        kind = np.where(resting, EQUILIBRIUM, np.where(runs.solved, UNSETTLED, -1))
        period, lyapunov = np.full(len(kind), np.nan), np.where(resting, leading, np.nan)
        # The least, the most and the mean.
        measures = np.array([runs.final] * 3)

        if len(moving := np.flatnonzero((kind == UNSETTLED) & (points.t_end > 0))):
            period[moving], places = periods(points[moving], runs.place[moving])
            closed = ~np.isnan(period[moving])
            cycling, moving = moving[closed], moving[~closed]
            # A perturbation along a cycle neither grows nor fades.
            kind[cycling], lyapunov[cycling] = CYCLE, 0.0
            measures[:, cycling] = _measured(points[cycling], places[closed], period[cycling])
        if len(moving):
            rest, half = points[moving], points.t_end[moving] / 2
            middle = rest.run(starts[moving], half).place
            measures[:, moving] = _measured(rest, middle, half)
            growth, mixing = _growth(rest, middle, half)
            lyapunov[moving] = growth / half
            kind[moving[mixing & (growth > _CHAOTIC_GROWTH)]] = CHAOS
    results = {"attractor_kind": kind, "period": period, "lyapunov": lyapunov}
    for suffix, values in zip(("min", "max", "mean"), measures, strict=True):
        results |= {
            f"{name}_{suffix}": values[:, i] for i, name in enumerate(points.system.variables)
        }
    return results


def _measured(points: Points, starts: Place, time: Floats) -> Floats:
    size, runs = starts.y.shape[1], points.watch(starts, time)
    lowest, highest = runs.lowest[:, :size], runs.highest[:, :size]
    mean = (runs.reached[:, size:] / time[:, None]).clip(lowest, highest)
    return np.where(runs.solved[:, None], [lowest, highest, mean], np.nan)


def _growth(points: Points, starts: Place, time: Floats) -> tuple[Floats, NDArray[np.bool_]]:
    """The logarithm of a perturbation's growth, and whether the run could be chaotic at all."""
    count, size = starts.y.shape
    equations, present = Perturbed(points.system), (starts.y != 0) | (starts.unit != 0)
    present |= ~np.array(equations.populations)
    # Unequal, so that no symmetry of the equations confines it.
    direction = present / np.sqrt(np.arange(2.0, size + 2) * size)
    runs = integrate(
        equations,
        [*points.parameters, *starts.peak.T],
        starts.extended(np.column_stack([direction, np.zeros(count)])),
        time,
        points.tolerance,
        report=points.report,
    )
    # The growth is not defined across an extinction.
    defined = runs.solved & ~(runs.extinction_times[:, :size] > 0).any(axis=1)
    bounded = (runs.place.peak[:, :size] <= _BOUNDED * starts.peak).all(axis=1)
    return np.where(defined, runs.reached[:, -1], np.nan), bounded & (present.sum(axis=1) >= 3)
