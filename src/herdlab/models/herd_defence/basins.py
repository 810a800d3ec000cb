"""The output `basins`: which equilibrium each start on a grid has reached by `t_end`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Batch
from herdlab.dynamics.trajectories import trajectories
from herdlab.models.herd_defence.community import Floats, System
from herdlab.models.herd_defence.equilibria import equilibria
from herdlab.models.herd_defence.ranges import largest
from herdlab.models.herd_defence.trajectories import systems

# A run has arrived once each species is this close to an equilibrium, relative to its size there
# or, if it is absent there, to the grid.
_ARRIVED = 1e-3


def basins(system: System, batch: Batch, options: Mapping[str, Any]) -> dict[str, NDArray[Any]]:
    communities, cells = system.communities(batch.columns), options["resolution"]
    found = equilibria(system, communities)
    targets = found.states
    places = list(system.places.values())
    box = np.ones((batch.size, 3))
    box[:, places] = np.transpose([largest(s, batch.columns, options) for s in system.species])
    centres = (np.arange(cells) + 0.5) / cells
    grid = np.zeros((cells ** len(places), 3))
    grid[:, places] = centres[np.indices((cells,) * len(places)).reshape(len(places), -1).T]

    basin = np.full((batch.size, len(grid)), np.nan)
    solved = found.solved.copy()
    for point in np.flatnonzero(found.solved):
        columns = {name: column[point : point + 1] for name, column in batch.columns.items()}
        equations, _ = next(systems(system.name, columns))
        starts = (grid * box[point])[:, places]
        runs = trajectories(equations, columns, starts, columns["t_end"], columns["tolerance"])
        basin[point] = _reached(runs.final, targets[point][:, places], box[point, places])
        solved[point] = runs.solved.all()
        batch.monitor.report((point + 1) / batch.size)

    shares = np.transpose([(basin == i).mean(axis=1) for i in range(targets.shape[1])])
    coexisting = (targets[..., places] > 0).all(axis=-1)
    return {
        **{f"start_{name}": np.outer(box[:, i], centres) for name, i in system.places.items()},
        "basin": basin.reshape(batch.size, *(cells,) * len(places)),
        "basin_share": np.where(solved[:, None] & ~np.isnan(targets[..., 0]), shares, np.nan),
        "coexistence_share": np.where(solved, (shares * coexisting).sum(axis=1), np.nan),
        "unsettled_share": np.where(solved, np.isnan(basin).mean(axis=1), np.nan),
        "solved": solved,
    }


def _reached(ends: Floats, targets: Floats, box: Floats) -> Floats:
    """The index of the nearest target to each end, or NaN if none is near."""
    reached, nearest = np.full(len(ends), np.nan), np.full(len(ends), _ARRIVED)
    for i, target in enumerate(targets):
        distance = (np.abs(ends - target) / np.where(target > 0, target, box)).max(axis=1)
        closer = distance < nearest
        reached[closer], nearest[closer] = i, distance[closer]
    return reached
