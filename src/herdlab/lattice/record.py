"""The observables of a run. Their memory does not grow with the number of steps."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import kernel
from herdlab.definition import Requests
from herdlab.lattice import schedule
from herdlab.lattice.census import Census, Counts
from herdlab.lattice.convergence import Blocks
from herdlab.lattice.setup import Floats, Lanes, Setup, Sites


@kernel
def _add_moments(
    counts: NDArray[np.int32], lanes: Lanes, origin: Counts, followed: Counts, moments: Floats
) -> None:
    """Step by step, so that the sums do not depend on how the run is cut into calls."""
    for slot, lane in enumerate(lanes):
        for k in range(len(followed)):
            first, second = moments[lane, 0, k], moments[lane, 1, k]
            for step in range(counts.shape[1]):
                change, column = 0, 0
                while column < counts.shape[2]:
                    change += followed[k, column] * (
                        counts[slot, step, column] - origin[lane, column]
                    )
                    column += 1
                first, second = first + change, second + float(change) * change
            moments[lane, 0, k], moments[lane, 1, k] = first, second


class Record:
    """All that it knows is in `arrays`, so a checkpoint can hold it.

    A lane is `stuck` once its shares can no longer change, and `settled` once its sites cannot.
    """

    def __init__(self, setup: Setup, outputs: Requests) -> None:
        self.setup, self.census = setup, Census(setup.strategies, setup.site_count)
        self.half = setup.steps // 2
        self.series_times, self.snapshot_times, self._samples = (
            times(setup.steps, outputs[name]) if name in outputs else np.zeros(0, np.int64)
            for name, times in (
                ("time_series", schedule.series_times),
                ("snapshots", schedule.snapshot_times),
                ("structure", schedule.structure_times),
            )
        )
        self._stops = np.unique([self.half, setup.steps, *self.snapshot_times, *self._samples])
        lanes, size = setup.lanes, self.census.size
        self.arrays: dict[str, NDArray[Any]] = {
            "counts": np.zeros((lanes, size), np.int64),
            "origin": np.zeros((lanes, size), np.int64),
            "moments": np.zeros((lanes, 2, len(self.census.followed))),
            "absorption_time": np.full(lanes, np.nan),
            "stuck": np.zeros(lanes, bool),
            "settled": np.zeros(lanes, bool),
            "series": np.zeros((lanes, len(self.series_times), size), np.int64),
            "snapshot": np.zeros((lanes, len(self.snapshot_times), *setup.shape), np.int8),
        }
        self.blocks = Blocks(setup.steps) if "convergence" in outputs else None
        if self.blocks:
            self.arrays["blocks"] = self.blocks.empty(lanes, sum(setup.strategies))

    @property
    def settled(self) -> NDArray[np.bool_]:
        return self.arrays["settled"]

    @property
    def counts(self) -> Counts:
        """The latest census of each lane."""
        return self.arrays["counts"]

    def next_stop(self, done: int) -> int:
        """The next time at which the record must see the lattices."""
        return int(self._stops[np.searchsorted(self._stops, done, "right")])

    def add(self, lanes: Lanes, counts: NDArray[np.int32], done: int) -> None:
        """`counts`, shape (lanes, steps, census), are those up to and at time `done`."""
        arrays, first = self.arrays, done - counts.shape[1] + 1
        arrays["counts"][lanes] = latest = counts[:, -1]
        if done == self.half:
            arrays["origin"][lanes] = latest
        elif done > self.half:
            _add_moments(counts, lanes, arrays["origin"], self.census.followed, arrays["moments"])
            if self.blocks:
                by_strategy = self.census.by_strategy(counts).transpose(1, 2, 0)
                self.blocks.add(arrays["blocks"], lanes, by_strategy, done)
        low, high = np.searchsorted(self.series_times, (first, done + 1))
        if low < high:
            arrays["series"][lanes, low:high] = counts[:, self.series_times[low:high] - first]
        fresh = np.isnan(arrays["absorption_time"][lanes]) & self.setup.absorbs[lanes]
        slots = np.flatnonzero(fresh & np.all(list(self.census.winners(latest).T >= 0), axis=0))
        if len(slots):
            columns = np.moveaxis(counts[slots], -1, 0)
            ended = np.all([column == column[:, -1:] for column in columns], axis=0)
            arrays["absorption_time"][lanes[slots]] = first + ended.argmax(1)

    def look(self, lanes: Lanes, sites: Sites, done: int) -> None:
        """Take the snapshots and samples that are due. `sites` takes positions in `lanes`."""
        frames = np.flatnonzero(self.snapshot_times == done)
        live = np.flatnonzero(~self.settled[lanes])
        self._take(lanes, live, sites, frames, done in self._samples, afresh=False)

    def settle(self, lanes: Lanes, slots: Lanes, sites: Sites, done: int) -> None:
        """These will never change again, so their last state is their stationary one."""
        ended = lanes[slots]
        self.settled[ended] = True
        later = int(np.searchsorted(self.series_times, done, "right"))
        self.arrays["series"][ended, later:] = self.counts[ended, None]
        frames = np.flatnonzero(self.snapshot_times > done)
        self._take(lanes, slots, sites, frames, len(self._samples) > 0, afresh=True)

    def _take(
        self, lanes: Lanes, slots: Lanes, sites: Sites, frames: Lanes, sample: bool, afresh: bool
    ) -> None:
        for part in self.setup.parts(slots) if len(frames) or sample else ():
            lattices = sites(part).reshape(-1, *self.setup.shape)
            self.arrays["snapshot"][lanes[part, None], frames] = lattices[:, None]
            for lane, lattice in zip(lanes[part] if sample else (), lattices, strict=False):
                self._sample(lane, lattice, afresh)

    def _sample(self, lane: int, sites: NDArray[Any], afresh: bool) -> None:
        from herdlab.lattice.structure import measured  # SciPy is slow to import.

        for name, values in measured(sites).items():
            if f"sum_{name}" not in self.arrays:
                self.arrays[f"sum_{name}"] = np.zeros((self.setup.lanes, 2, *values.shape))
            sums = self.arrays[f"sum_{name}"][lane]
            sums *= not afresh
            sums += np.nan_to_num(values), ~np.isnan(values)
