"""The time and the memory of batches. Times are for lattices that never absorb."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Estimate, Requests
from herdlab.lattice.convergence import BLOCKS
from herdlab.lattice.paths import WIDTHS, Job

# For the first kernel. Narrower ones are compiled only where they save as much.
COMPILE_SECONDS = 5.0
# To set a batch of lanes up; to start and to record a lattice; to draw a graph or a landscape.
_LANES_SECONDS, _LATTICE_SECONDS, _WORLD_SECONDS = 5e-3, 3e-6, 3e-4
# The paths' times are those of an idle Zen 5. A shared Zen 3 takes three times as long.
_USUAL_CORE = 2
_START_NANOSECONDS, _LINK_NANOSECONDS = 8, 50


def _seconds(job: Job, sizes: Any) -> tuple[Any, Any]:
    """In lanes, and one lattice after another."""
    work = _USUAL_CORE * 1e-9 * job.sites * job.steps
    in_lanes = _LANES_SECONDS + work * job.nanoseconds_in_lanes(sizes)
    return in_lanes, work * sizes * job.nanoseconds_alone()


def apart(job: Job, sizes: NDArray[Any], longest: float = np.inf) -> NDArray[np.bool_]:
    """`Model.apart`, for batches that take at most `longest` seconds."""
    in_lanes, alone = _seconds(job, sizes)
    return np.asarray(alone <= np.minimum(in_lanes, longest))


def saved_by_narrowing(job: Job, width: int, live: int) -> float:
    """Seconds, over a whole run."""
    return float(_seconds(job, width)[0] - min(_seconds(job, live)))


def estimate(job: Job, sizes: NDArray[Any], outputs: Requests) -> Estimate:
    sites, steps, strategies = job.sites, job.steps, job.species * job.strategies
    in_lanes, alone = _seconds(job, sizes)
    seconds = np.minimum(in_lanes, alone)
    seconds += sizes * (_LATTICE_SECONDS + 1e-9 * _START_NANOSECONDS * sites)
    seconds += job.random_world * (_WORLD_SECONDS + 1e-9 * _LINK_NANOSECONDS * sites * job.degree)

    lane_bytes = np.full(len(sizes), 100.0 * strategies)
    if series := outputs.get("time_series"):
        log_times = series["per_decade"] * np.log10(steps)
        times = 2 + (steps / series["every"] if series["every"] else log_times)
        lane_bytes += 8 * (3 + strategies) * times
    if snapshots := outputs.get("snapshots"):
        regular = steps / snapshots["every"] if snapshots["every"] else 0
        lane_bytes += sites * (1 + len(snapshots["times"]) + regular)
    if "convergence" in outputs:
        lane_bytes += 8 * BLOCKS * strategies
    if structure := outputs.get("structure"):
        seconds += 1e-7 * sites * sizes * structure["samples"]
    seconds += 5e-9 * sizes * lane_bytes

    # Lanes take half as much again while they are repacked, and end as single lattices.
    lanes = np.where(in_lanes < alone, 1.5 * WIDTHS[-1] / 8, sizes) * job.species
    linking = np.where(job.torus & job.fits_codes, 0, job.degree * (5 + 50 * job.random_world))
    working = job.bytes_alone() + sites * (lanes + 24 + linking + 32 * bool(structure))
    return Estimate(seconds, working, lane_bytes * sizes)
