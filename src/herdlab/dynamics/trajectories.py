"""The runs of any system, and the results that come from them."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from herdlab.definition import Columns, Requests
from herdlab.dynamics.attractor.classify import attractor
from herdlab.dynamics.attractor.points import Points
from herdlab.dynamics.run_outputs import FAILURES, start_name
from herdlab.dynamics.system import System
from herdlab.dynamics.tracing import written
from herdlab.numerics.integrator.runs import Floats, Runs, integrate
from herdlab.numerics.integrator.state import BLOW_UP, STEP_LIMIT
from herdlab.spacing import evenly

Report = Callable[[float], None]


def trajectories(
    system: System,
    columns: Mapping[str, ArrayLike],
    starts: Floats,
    t_end: ArrayLike,
    tolerance: ArrayLike,
    times: Floats | None = None,
    report: Report = lambda done: None,
) -> Runs:
    """From `starts`, shape (points, variables). Each column is a number or has one a point."""
    equations, parameters = written(system), [columns[name] for name in system.parameters]
    return integrate(equations, parameters, starts, t_end, tolerance, times=times, report=report)


def run_results(
    system: System, columns: Columns, outputs: Requests, report: Report
) -> dict[str, NDArray[Any]]:
    """The ends of the runs, with the outputs `trajectory` and `attractor` if they are asked for."""
    names = system.variables
    starts = np.array([columns[start_name(name, names)] for name in names]).T
    t_end, times = columns["t_end"], None
    results: dict[str, Any] = {}
    if "trajectory" in outputs:
        results["time"] = times = evenly(0, t_end, outputs["trajectory"]["samples"])
    # An attractor takes several more runs, of which the number is not known.
    share, tolerance = 0.25 if "attractor" in outputs else 1.0, columns["tolerance"]
    runs = trajectories(
        system, columns, starts, t_end, tolerance, times, lambda x: report(share * x)
    )
    results["solved"] = runs.solved
    failed = {"blow_up": runs.status == BLOW_UP, "step_limit": runs.status == STEP_LIMIT}
    results["failure"] = sum(FAILURES.index(name) * points for name, points in failed.items())
    final = runs.final
    for i, name in enumerate(names):
        results[name] = final[:, i].copy()
        results[f"extinction_time_{name}"] = runs.extinction_times[:, i].copy()
        if times is not None:
            results[f"{name}_t"] = runs.samples[..., i]
    if "attractor" in outputs:
        table = np.reshape([columns[name] for name in system.parameters], (-1, len(starts)))
        points = Points(system, table, t_end, tolerance, lambda _: report(share))
        results |= attractor(points, starts, runs)
    return results
