"""Runs a model on one batch, and brings what it returns into the stored form."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Batch, Monitor, Variable
from herdlab.storage.pieces import Results
from herdlab.study import start
from herdlab.study.points import Indices, Points
from herdlab.study.seeds import seeds_of


class ModelError(RuntimeError):
    """A model returned something other than what it declares."""


def storage_type(variable: Variable) -> type[Any]:
    return np.int8 if variable.categories or variable.boolean else np.float64


def compute(points: Points, indices: Indices, monitor: Monitor) -> Results:
    study, first = points.study, int(indices[0])
    model = study.model
    seeds = seeds_of(points, indices if model.apart else indices[:1])
    batch = Batch(
        size=len(indices),
        columns=points.columns(indices),
        shared={name: points.value(name, first) for name in model.batch_by},
        outputs=study.outputs,
        seed=int(seeds[0]),
        seeds=seeds,
        monitor=monitor,
        start_state=start.unpacked(study.start_state) if study.start_state else None,
        typed=study.typed,
    )
    returned = model._run(batch)
    if not isinstance(returned, Mapping):
        raise ModelError(f"{model.name} must return a dict with an array for each variable")
    arrays: dict[str, NDArray[Any]] = {}
    for variable in model._variables_for(study.outputs):
        if variable.name not in returned:
            raise ModelError(f"{model.name} declares '{variable.name}' but did not return it")
        array = np.asarray(returned[variable.name], dtype=storage_type(variable))
        if array.ndim != 1 + len(variable.dims) or len(array) != batch.size:
            expected = ", ".join(("batch.size", *variable.dims))
            raise ModelError(
                f"{model.name} returned '{variable.name}' with shape {array.shape}; "
                f"it must be ({expected})"
            )
        arrays[variable.name] = array
    return Results(points.keys(indices), arrays, study.code_hash)
