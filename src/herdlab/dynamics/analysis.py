"""Computes the analyses that a batch asks for, whatever its model."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Batch
from herdlab.dynamics.analysis_checks import range_ends
from herdlab.dynamics.basins import basins
from herdlab.dynamics.run_outputs import start_name
from herdlab.dynamics.subject import Equilibria, Floats, Subject, Values
from herdlab.spacing import evenly

Results = dict[str, NDArray[Any]]
SubjectAt = Callable[[int], Subject]

_FLAGS = ("solved", "equilibria_complete")
_MOST_RECENT = 32
_RECENT: dict[Any, dict[str, Any]] = {}


def analyses(batch: Batch, subject_at: SubjectAt, tops: Callable[[], Floats]) -> Iterator[Results]:
    """All but the nullclines. `tops` gives the upper ends of each point's grid of starts."""
    if batch.outputs.keys() & {"equilibria", "basins"}:
        found = subject_at(0).equilibria(batch.columns)
        yield _listed(subject_at(0).system.variables, found)
        if "basins" in batch.outputs:
            yield basins(batch, subject_at, found, tops())
    # If both are asked for, the branches are those of `branches`, which comes later.
    for output in ("cycles", "branches", "boundaries"):
        if output in batch.outputs:
            yield stacked([_curves(batch, subject_at, output, i) for i in range(batch.size)])


def merged(parts: list[Results]) -> Results:
    """A flag holds where it does in every part."""
    results = {name: values for part in parts for name, values in part.items()}
    for flag in results.keys() & _FLAGS:
        results[flag] = np.all([part[flag] for part in parts if flag in part], axis=0)
    return results


def values_at(batch: Batch, point: int) -> Values:
    return {name: column[point] for name, column in batch.columns.items()}


def _listed(variables: tuple[str, ...], found: Equilibria) -> Results:
    return {
        **{f"equilibrium_{name}": found.states[..., i] for i, name in enumerate(variables)},
        "equilibrium_kind": found.kind,
        "stability": found.stability,
        "eigenvalue_real": found.eigenvalues.real,
        "eigenvalue_imag": found.eigenvalues.imag,
        "solved": found.solved,
        "equilibria_complete": found.complete,
    }


def _curves(batch: Batch, subject_at: SubjectAt, output: str, point: int) -> dict[str, Any]:
    # SciPy takes longer to import than a sweep of equilibria takes to run.
    from herdlab.dynamics import curve_results

    options, subject = batch.outputs[output], subject_at(point)
    values, variables = values_at(batch, point), subject.system.variables
    varied = options.get("ranges") or [options["parameter"]]
    start = [values[start_name(name, variables)] for name in variables if output == "cycles"]
    ends = [] if output == "boundaries" else [float(end) for end in range_ends(values, options)]
    held = [values[name] for name in subject.system.parameters if name not in varied]
    # A sweep of the parameters that vary, or of the starts, asks for the same again.
    key = (output, repr(options), subject.system, *subject.low, *subject.high, *held, *ends, *start)
    if (results := _RECENT.pop(key, None)) is None:
        if output == "boundaries":
            results = curve_results.boundary_results(subject, values, options)
        else:
            along = subject, values, options["parameter"], evenly(ends[0], ends[1], options["num"])
            results = (
                curve_results.cycle_results(*along, np.array(start), options["doublings"])
                if output == "cycles"
                else curve_results.branch_results(*along)
            )
    _RECENT[key] = results
    for oldest in list(_RECENT)[:-_MOST_RECENT]:
        _RECENT.pop(oldest, None)
    batch.monitor.report((point + 1) / batch.size)
    return results


def stacked(points: list[dict[str, Any]]) -> Results:
    """Each result of a point is a flag, an array, or a list of curves of any lengths."""
    return {name: _padded([point[name] for point in points]) for name in points[0]}


def _padded(rows: list[Any]) -> NDArray[Any]:
    if isinstance(rows[0], list):
        rows = [_padded(curves) if curves else np.empty((0, 0)) for curves in rows]
    rows = [np.asarray(row) for row in rows]
    if not rows[0].ndim:
        return np.array(rows)
    shape = np.max([row.shape for row in rows], axis=0, initial=1)
    result = np.full((len(rows), *shape), -1 if rows[0].dtype.kind == "i" else np.nan)
    for target, row in zip(result, rows, strict=True):
        target[tuple(map(slice, row.shape))] = row
    return result
