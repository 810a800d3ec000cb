"""Whether runs have ended at an equilibrium."""

import numpy as np
from numpy.typing import NDArray

from herdlab.dynamics.algebra import ONE
from herdlab.dynamics.attractor.points import Points
from herdlab.dynamics.field import Program
from herdlab.dynamics.tracing import written
from herdlab.numerics.integrator.charts import SMALLEST
from herdlab.numerics.integrator.runs import Floats, Runs

# A variable has arrived within these shares of its size and of its peak.
_OF_SIZE, _OF_PEAK = 1e-4, 1e-6
# Lets Newton's step exist on a line of equilibria, as a share of the fastest rate.
_SHIFT = 1e-9j


def at_rest(points: Points, runs: Runs) -> tuple[NDArray[np.bool_], Floats]:
    """Also the largest real part of an eigenvalue there, without the extinct variables."""
    x = np.where(runs.place.unit != 0, np.copysign(SMALLEST, runs.place.unit), 0.0)
    x = np.where(abs(runs.reached) > abs(x), runs.reached, x)
    rates, jacobians = _linearised(points, x)
    # In these units, the step of a rare population is not lost in the rounding of the others.
    populations = written(points.system).populations
    units = np.where(populations & (x != 0), abs(x), runs.place.peak + SMALLEST)
    rates, jacobians = rates / units, jacobians * (units[:, None] / units[..., None])
    present = (x != 0) | np.isnan(runs.extinction_times)
    distance, leading = np.zeros_like(x), np.full(len(x), np.nan)
    patterns = present @ (1 << np.arange(x.shape[1]))
    for pattern in np.unique(patterns[patterns > 0]):
        rows = np.flatnonzero(patterns == pattern)
        kept = np.flatnonzero(present[rows[0]])
        own = np.ix_(rows, kept)
        distance[own], leading[rows] = _newton(rates[own], jacobians[np.ix_(rows, kept, kept)])
    distance *= units
    slack = np.maximum(_OF_SIZE, 10 * points.tolerance)[:, None]
    arrived = distance <= slack * abs(x) + _OF_PEAK * runs.place.peak
    # Near a saddle, a population that is too rare to count is on its way back.
    returning = populations & (rates * np.sign(x) > 0) & (distance > 0.1 * abs(x))
    return runs.solved & (arrived & ~returning).all(axis=1), leading


def _linearised(points: Points, x: Floats) -> tuple[Floats, Floats]:
    graph, variables, rates = written(points.system).read()
    columns = [graph.derivatives(rates, {variable: ONE}) for variable in variables]
    inputs = dict(zip(points.system.names, (*x.T, *points.parameters), strict=True))
    table = Program(graph, [formula for column in (rates, *columns) for formula in column])
    values = table(inputs, (len(x),)).reshape(len(x), -1, len(rates))
    return values[:, 0], values[:, 1:].swapaxes(1, 2)


def _newton(rates: Floats, jacobians: Floats) -> tuple[Floats, Floats]:
    """The size of Newton's step in each variable, and the leading eigenvalue's real part."""
    finite = np.asarray(np.isfinite(jacobians).all(axis=(1, 2)))
    jacobians = np.where(finite[:, None, None], jacobians, 0.0)
    eigenvalues = np.linalg.eigvals(jacobians)
    shift = _SHIFT * (abs(eigenvalues).max(axis=1) + 1e-10)
    shifted = jacobians - shift[:, None, None] * np.eye(rates.shape[1])
    invertible = np.linalg.slogdet(shifted).sign != 0
    steps = np.where(rates == 0, 0.0, np.inf)
    steps[invertible] = abs(
        np.linalg.solve(shifted[invertible], rates[invertible, :, None])[..., 0]
    )
    return steps, np.where(finite, eigenvalues.real.max(axis=1), np.nan)
