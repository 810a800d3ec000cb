"""The output `basins`: which equilibrium each start on a grid has reached by `t_end`."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Batch
from herdlab.dynamics.analysis_outputs import on_grid
from herdlab.dynamics.run_outputs import start_name
from herdlab.dynamics.subject import Equilibria, Floats, Subject
from herdlab.dynamics.trajectories import trajectories
from herdlab.spacing import evenly

# A run has arrived once each variable is this close to an equilibrium, relative to its size there.
# For an absent population, or a variable that can be negative, it is relative to the grid.
_ARRIVED = 1e-3


def basins(
    batch: Batch, subject_at: Callable[[int], Subject], found: Equilibria, tops: Floats
) -> dict[str, NDArray[Any]]:
    """The grid of each point goes up to its row of `tops`."""
    variables, low = subject_at(0).system.variables, subject_at(0).low
    varied, cells = on_grid(variables), batch.outputs["basins"]["resolution"]
    axes = evenly(low, tops, 2 * cells + 1)[..., 1::2]
    places = np.indices((cells,) * len(varied)).reshape(len(varied), -1)
    basin, solved = np.full((batch.size, places.shape[1]), np.nan), found.solved.copy()
    for point in np.flatnonzero(found.solved).tolist():
        values = {name: column[point] for name, column in batch.columns.items()}
        starts = np.tile(
            [values[start_name(name, variables)] for name in variables], (len(places.T), 1)
        )
        starts[:, : len(varied)] = np.take_along_axis(axes[point, : len(varied)], places, 1).T
        runs = trajectories(
            subject_at(point).system, values, starts, values["t_end"], values["tolerance"]
        )
        basin[point] = _reached(runs.final, found.states[point], low, tops[point])
        solved[point] = runs.solved.all()
        batch.monitor.report((point + 1) / batch.size)

    shares = np.transpose([(basin == i).mean(axis=1) for i in range(found.kind.shape[1])])
    coexisting = (found.states != 0).all(axis=-1)
    return {
        **{f"start_{name}": axes[:, i] for i, name in enumerate(varied)},
        "basin": basin.reshape(batch.size, *(cells,) * len(varied)),
        "basin_share": np.where(solved[:, None] & (found.kind >= 0), shares, np.nan),
        "coexistence_share": np.where(solved, (shares * coexisting).sum(axis=1), np.nan),
        "unsettled_share": np.where(solved, np.isnan(basin).mean(axis=1), np.nan),
        "solved": solved,
    }


def _reached(ends: Floats, targets: Floats, low: Floats, high: Floats) -> Floats:
    """The index of the nearest target to each end, or NaN if none is near."""
    reached, nearest = np.full(len(ends), np.nan), np.full(len(ends), _ARRIVED)
    for i, target in enumerate(targets):
        units = np.where((target > 0) & (low >= 0), target, high - low)
        distance = (np.abs(ends - target) / units).max(axis=1)
        closer = distance < nearest
        reached[closer], nearest[closer] = i, distance[closer]
    return reached
