"""The runs of any system, and the results and the output `trajectory` that come from them."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from herdlab.dynamics.system import System
from herdlab.dynamics.tracing import Written
from herdlab.numerics.integrator.runs import Floats, Runs, integrate

written = lru_cache(maxsize=64)(Written)


def trajectories(
    system: System,
    columns: Mapping[str, ArrayLike],
    starts: Floats,
    t_end: ArrayLike,
    tolerance: ArrayLike,
    times: Floats | None = None,
    report: Callable[[float], None] = lambda done: None,
) -> Runs:
    """From `starts`, shape (points, variables). Each column is a number or has one a point."""
    parameters = [columns[name] for name in system.parameters]
    return integrate(written(system), parameters, starts, t_end, tolerance, times=times, report=report)
