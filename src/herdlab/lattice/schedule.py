"""When things happen in a run, in MCS."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Times = NDArray[np.int64]
_RAMP_STAGES = 256


def series_times(steps: int, options: Mapping[str, Any]) -> Times:
    """A longer run's times extend a shorter one's, so a sweep over `steps` shares one axis."""
    if options["every"]:
        return np.arange(0, steps + 1, options["every"])
    powers = range(math.ceil(options["per_decade"] * math.log10(steps)) + 1)
    times = np.unique([0, *(round(10 ** (k / options["per_decade"])) for k in powers)])
    return times[times <= steps]


def snapshot_times(steps: int, options: Mapping[str, Any]) -> Times:
    regular: Any = np.arange(0, steps + 1, options["every"]) if options["every"] else []
    times = np.union1d(regular, options["times"]).astype(np.int64)
    return times if len(times) else np.array([steps])


def structure_times(steps: int, options: Mapping[str, Any]) -> Times:
    """Evenly over the second half of the run."""
    samples, half = options["samples"], steps - steps // 2
    return np.unique([steps - half * k // samples for k in range(samples)])


def ramp_stage(done: int, settle_steps: int, ramp_steps: int) -> tuple[float, float]:
    """After `done` MCS: the share of the ramp that is behind, and the time of its next rise."""
    if done < settle_steps:
        return 0.0, settle_steps
    if done >= settle_steps + ramp_steps:
        return 1.0, math.inf
    length = math.ceil(ramp_steps / _RAMP_STAGES)
    end = min(((done - settle_steps) // length + 1) * length, ramp_steps)
    return end / ramp_steps, settle_steps + end


def size_bins(L: int) -> Times:
    """Cluster sizes are counted from each power of two up to the next."""
    return 2 ** np.arange((L * L).bit_length())
