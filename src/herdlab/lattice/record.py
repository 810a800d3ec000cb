"""The observables of a run. Their memory does not grow with the number of steps."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import kernel
from herdlab.definition import Requests
from herdlab.lattice import schedule
from herdlab.lattice.categories import PHASES, SITE_STATES
from herdlab.lattice.convergence import Blocks
from herdlab.lattice.setup import Setup

Lanes = NDArray[np.int64]
_QUANTITIES = ("x", "y", *(f"rho_{state}" for state in SITE_STATES))


def _quantities(counts: NDArray[Any], sites: int) -> NDArray[np.int64]:
    """From the census (x, y, both) on the last axis."""
    x, y, both = np.moveaxis(counts.astype(np.int64), -1, 0)
    return np.stack([x, y, sites - x - y + both, y - both, x - both, both], axis=-1)


@kernel
def _add_moments(
    counts: NDArray[np.int32], lanes: Lanes, origin: NDArray[np.int64], moments: NDArray[np.float64]
) -> None:
    """Step by step, so that the sums do not depend on how the run is cut into calls."""
    for step in range(len(counts)):
        for slot, lane in enumerate(lanes):
            x = counts[step, 0, slot] - origin[lane, 0]
            y = counts[step, 1, slot] - origin[lane, 1]
            both = counts[step, 2, slot] - origin[lane, 2]
            for k, change in enumerate((x, y, both - x - y, y - both, x - both, both)):
                moments[lane, 0, k] += change
                moments[lane, 1, k] += float(change) * change


class Record:
    """All that it knows is in `arrays`, so a checkpoint can hold it."""

    def __init__(self, setup: Setup, outputs: Requests) -> None:
        self._setup, self._outputs = setup, outputs
        self._sites, self._half = setup.L**2, setup.steps // 2
        self._series, self._snapshots, self._samples = (
            times(setup.steps, outputs[name]) if name in outputs else np.zeros(0, np.int64)
            for name, times in (
                ("time_series", schedule.series_times),
                ("snapshots", schedule.snapshot_times),
                ("structure", schedule.structure_times),
            )
        )
        self._stops = np.unique([self._half, setup.steps, *self._snapshots, *self._samples])
        lanes = setup.lanes
        self.arrays: dict[str, NDArray[Any]] = {
            "counts": np.zeros((lanes, 3), np.int64),
            "origin": np.zeros((lanes, 3), np.int64),
            "moments": np.zeros((lanes, 2, len(_QUANTITIES))),
            "absorption_time": np.full(lanes, np.nan),
            "settled": np.zeros(lanes, bool),
            "series": np.zeros((lanes, len(self._series), 3), np.int64),
            "snapshot": np.zeros((lanes, len(self._snapshots), setup.L, setup.L), np.int8),
        }
        self._blocks = Blocks(setup.steps) if "convergence" in outputs else None
        if self._blocks:
            self.arrays["blocks"] = self._blocks.empty(lanes, 2)

    @property
    def settled(self) -> NDArray[np.bool_]:
        return self.arrays["settled"]

    @property
    def counts(self) -> NDArray[np.int64]:
        """The latest census: lane, (x, y, both)."""
        return self.arrays["counts"]

    def next_stop(self, done: int) -> int:
        """The next time at which the record must see the lattices."""
        return int(self._stops[np.searchsorted(self._stops, done, "right")])

    def add(self, lanes: Lanes, counts: NDArray[np.int32], done: int) -> None:
        """`counts`, shape (steps, 3, width), are the censuses up to and at time `done`."""
        arrays, first = self.arrays, done - len(counts) + 1
        used = counts[:, :, : len(lanes)]
        arrays["counts"][lanes] = latest = used[-1].T
        if done == self._half:
            arrays["origin"][lanes] = latest
        elif done > self._half:
            _add_moments(counts, lanes, arrays["origin"], arrays["moments"])
        if self._blocks:
            self._blocks.add(arrays["blocks"], lanes, used[:, :2], done)
        low, high = np.searchsorted(self._series, (first, done + 1))
        arrays["series"][lanes, low:high] = used[self._series[low:high] - first].transpose(2, 0, 1)
        fresh = np.isnan(arrays["absorption_time"][lanes]) & (self._setup.mutation[lanes] == 0)
        for slot in np.flatnonzero(fresh & (latest[:, :2] % self._sites == 0).all(1)):
            uniform = (used[:, :2, slot] % self._sites == 0).all(1)
            arrays["absorption_time"][lanes[slot]] = first + uniform.argmax()

    def look(self, lanes: Lanes, lattice: Callable[[int], NDArray[Any]], done: int) -> None:
        """Take the snapshots and samples that are due. `lattice` maps a slot to its sites."""
        frames, sampled = np.flatnonzero(self._snapshots == done), done in self._samples
        if len(frames) or sampled:
            for slot in np.flatnonzero(~self.settled[lanes]):
                sites = lattice(int(slot))
                self.arrays["snapshot"][lanes[slot], frames] = sites
                if sampled:
                    self._sample(int(lanes[slot]), sites)

    def settle(self, lane: int, lattice: Callable[[], NDArray[Any]], done: int) -> None:
        """The lane will never change again, so its last state is its stationary one."""
        self.settled[lane] = True
        self.arrays["series"][lane, self._series > done] = self.counts[lane]
        if len(self._snapshots) or len(self._samples):
            sites = lattice()
            self.arrays["snapshot"][lane, self._snapshots > done] = sites
            if len(self._samples):
                self._sample(lane, sites, afresh=True)

    def _sample(self, lane: int, sites: NDArray[Any], afresh: bool = False) -> None:
        from herdlab.lattice.structure import measured  # SciPy is slow to import.

        for name, values in measured(sites).items():
            shape = (self._setup.lanes, 2, *values.shape)
            sums = self.arrays.setdefault(f"sum_{name}", np.zeros(shape))[lane]
            sums *= not afresh
            sums += np.nan_to_num(values), ~np.isnan(values)

    def results(self, stuck: NDArray[np.bool_]) -> dict[str, NDArray[Any]]:
        """`stuck` marks the lanes whose shares of the strategies can no longer change."""
        arrays, sites, setup = self.arrays, self._sites, self._setup
        first, second = np.moveaxis(arrays["moments"], 1, 0) / (setup.steps - self._half)
        final = _quantities(self.counts, sites)
        means = _quantities(arrays["origin"], sites) + first
        variances = np.maximum(second - first * first, 0) / sites**2
        if setup.rule == "imitate_best":  # It can lock two mixed species in place.
            stuck = stuck | ((second == 0).all(1) & (setup.mutation == 0))
        fixed = (final[:, :2] % sites == 0) & (setup.mutation == 0)[:, None]
        constant = np.repeat(self.settled[:, None], len(_QUANTITIES), axis=1)
        constant[:, :2] |= fixed | stuck[:, None]
        means, variances = np.where(constant, final, means) / sites, variances * ~constant
        phase = np.select(
            [fixed.all(1), stuck, fixed.any(1)],
            [
                2 * (final[:, 0] > 0) + (final[:, 1] > 0),
                *map(PHASES.index, ("frozen", "transient")),
            ],
            PHASES.index("coexistence"),
        )

        def in_every_lane(axis: NDArray[Any]) -> NDArray[Any]:
            return np.broadcast_to(axis, (setup.lanes, len(axis)))

        results = {
            "phase": phase,
            "absorption_time": arrays["absorption_time"],
            "time": in_every_lane(self._series),
            "snapshot_time": in_every_lane(self._snapshots),
            "snapshot": arrays["snapshot"],
            "cluster_size": in_every_lane(schedule.size_bins(setup.L)),
        }
        series = _quantities(arrays["series"], sites) / sites
        for k, name in enumerate(_QUANTITIES):
            results[name], results[f"{name}_variance"] = means[:, k], variances[:, k]
            results[f"{name}_t"] = series[..., k]
        if self._blocks:
            errors, steady = self._blocks.judged(arrays["blocks"], sites)
            results["x_error"], results["y_error"] = np.where(constant[:, :2], 0, errors).T
            on_its_way = phase == PHASES.index("transient")
            results["settled"] = (steady | constant[:, :2]).all(1) & ~on_its_way
        for name in (name for name in arrays if name.startswith("sum_")):
            total, samples = np.moveaxis(arrays[name], 1, 0)
            results[name.removeprefix("sum_")] = total / np.where(samples > 0, samples, np.nan)
        return results
