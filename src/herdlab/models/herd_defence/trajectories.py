"""Populations over time, by the equations that each point's choices select."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Batch, Columns
from herdlab.dynamics.system import System
from herdlab.dynamics.trajectories import run_results
from herdlab.models.herd_defence.equations import system
from herdlab.models.herd_defence.names import PREDATORS, RESPONSES


def systems(model: str, columns: Columns) -> Iterator[tuple[System, Any]]:
    """Each system among the points, with an index of its points."""
    if "response" not in columns:
        yield system(model), slice(None)
        return
    choices = columns["response"] * len(PREDATORS) + columns["predator"]
    present = np.flatnonzero(np.bincount(choices)).tolist()
    for choice in present:
        response, predator = divmod(choice, len(PREDATORS))
        points = choices == choice if len(present) > 1 else slice(None)
        yield system(model, list(RESPONSES)[response], PREDATORS[predator]), points


def populations(model: str, batch: Batch) -> dict[str, NDArray[Any]]:
    results: dict[str, NDArray[Any]] = {}
    for equations, points in systems(model, batch.columns):
        columns = {name: column[points] for name, column in batch.columns.items()}
        part = run_results(equations, columns, batch.outputs, batch.monitor.report)
        for name, values in part.items():
            empty = np.empty((batch.size, *values.shape[1:]), values.dtype)
            results.setdefault(name, empty)[points] = values
    return results
