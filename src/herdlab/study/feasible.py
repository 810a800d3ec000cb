"""Checks that need a study's points: the model's constraints, and the limits on size."""

import numpy as np

from herdlab.lattice.options import NEIGHBOURHOODS
from herdlab.study import limits, start
from herdlab.study.batches import batches_of
from herdlab.study.errors import Key, StudyError
from herdlab.study.own_model import RESERVED
from herdlab.study.points import Indices, Points
from herdlab.study.resolved import Study

_CHECKED_AT_ONCE = 100_000


def with_columns(study: Study, key: Key) -> Study:
    """Works out the sampled and derived values, all of which must find a place in the data."""
    variables = study.model._variables_for(study.outputs)
    taken = {name for variable in variables for name in (variable.name, *variable.dims)}
    own = {parameter.name for parameter in study.model.parameters}
    added = {"sample", "factor"} if study.sample else set()
    for name in added & {*taken, *study.inputs}:
        problem = f"needs the name '{name}' for a dimension; rename what has it"
        raise StudyError(problem, (*key, "sample"))
    for name in (study.inputs.keys() - own) & {*taken, *RESERVED}:
        if not isinstance(study.parameters.get(name, ""), int | float):
            problem = f"the name '{name}' is taken in this study's data; choose another"
            raise StudyError(problem, _key_of(study, name, 0, key))
    try:
        return study.with_arrays()
    except StudyError as error:
        raise StudyError(error._problem, (*key, *error._key)) from None


def check_feasible(study: Study, key: Key) -> None:
    points = Points(study)
    first_replicate = points.everything()[:: study.replicates]
    side = _side_of_start(study, (*key, "start_from")) if study.start_state else 0
    if len(first_replicate) > _CHECKED_AT_ONCE:
        # A sample that includes both ends refuses most oversized studies at once.
        sample = first_replicate[np.linspace(0, len(first_replicate) - 1, 1000).astype(int)]
        _check_constraints(points, sample, key)
        _check_memory(points, sample, key)
    for begin in range(0, len(first_replicate), _CHECKED_AT_ONCE):
        indices = first_replicate[begin : begin + _CHECKED_AT_ONCE]
        _check_constraints(points, indices, key)
        if side and np.any(points.column("L", indices) % side):
            problem = f"the earlier lattice has L = {side}; set L to that or to a multiple of it"
            raise StudyError(problem, (*key, "start_from"))
    _check_memory(points, first_replicate, key)


def _side_of_start(study: Study, key: Key) -> int:
    variables = study.model._variables_for({"snapshots": {}})
    states = next(len(variable.categories) for variable in variables if variable.name == "snapshot")
    choices, chosen = study.inputs["neighbourhood"].choices, study.columns["neighbourhood"].values
    if "graph" in study.typed or any(NEIGHBOURHOODS[choices[k]][1] != 2 for k in np.unique(chosen)):
        raise StudyError("needs a flat lattice, not a ring, a cube or a graph; remove it", key)
    return start.side_of(study.start_state, key, states)


def _key_of(study: Study, name: str, index: int, key: Key) -> Key:
    if name in study.sample.get("ranges", ()):
        return (*key, "sample", "ranges", name)
    if name in study.cases or name in study.table.get("coordinates", ()):
        return (*key, "cases", index * study.case_count // study.point_count, name)
    if name in study.outputs:
        return (*key, "outputs", name)
    return (*key, "sweep" if name in study.sweep else "parameters", name)


def _check_constraints(points: Points, indices: Indices, key: Key) -> None:
    study = points.study
    columns = points.columns(indices)
    for constraint in study.model.constraints:
        with np.errstate(all="ignore"):
            valid = np.broadcast_to(constraint.holds(columns, study.outputs), indices.shape)
        if valid.all():
            continue
        index = int(indices[np.argmin(valid)])
        values = {n: points.value(n, index) for n in constraint.parameters if n in columns}
        changed = (n for n, value in values.items() if value != study.model._parameter(n).default)
        blamed = next(changed, constraint.parameters[0])
        free = (n for n in study.inputs if n not in columns and points.varies(n))
        values |= {name: points.value(name, index) for name in free}
        found = ", ".join(f"{name} = {value}" for name, value in values.items())
        problem = f"the model needs {constraint.requirement}"
        if found:
            problem += f", but has {found}; change {' or '.join(constraint.parameters)}"
        raise StudyError(problem, _key_of(study, blamed, index, key))


def _check_memory(points: Points, indices: Indices, key: Key) -> None:
    study = points.study
    batches = batches_of(points, indices)
    smaller = "a smaller L or fewer outputs" if study.model.lockstep else "smaller outputs"
    if (peak := batches.peak_bytes.max()) > limits.JOB_BYTES:
        problem = (
            f"a job would need {peak / 1e9:,.0f} GB of memory, above the limit of "
            f"{limits.JOB_BYTES / 1e9:.0f} GB; ask for {smaller}"
        )
        raise StudyError(problem, key)
    # Every point is padded to the largest.
    total = (batches.output_bytes / np.diff(batches.edges)).max() * study.point_count
    if total > limits.DATA_BYTES:
        problem = (
            f"the data would take {total / 1e9:,.0f} GB, above the limit of "
            f"{limits.DATA_BYTES / 1e9:,.0f} GB; ask for fewer points or {smaller}"
        )
        raise StudyError(problem, (*key, "outputs"))
