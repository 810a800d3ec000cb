"""Runs up to 64 lattices to their end, and narrows the kernel as lanes come to rest."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Monitor, Requests
from herdlab.lattice import packing, world
from herdlab.lattice.record import Record
from herdlab.lattice.schedule import ramp_stage
from herdlab.lattice.setup import Setup
from herdlab.lattice.stepping import stepper, workspace
from herdlab.lattice.tables import tables_of
from herdlab.lattice.variant import needs_prefetch, variant_of, width_for

# One call of the kernel: long enough to hide Python, short enough to report and to stop.
_CALL_ATTEMPTS = 2**24
_CALL_STEPS = 4096


def run(setup: Setup, outputs: Requests, monitor: Monitor) -> dict[str, NDArray[Any]]:
    """Each observable, with one row a lane."""
    lanes = _Lanes(setup, Record(setup, outputs), monitor.restore())
    while lanes.done < setup.steps and not lanes.record.settled.all():
        if monitor.checkpoint_due():
            monitor.save(lanes.saved())
        lanes.advance()
        monitor.report(lanes.done / setup.steps)
    return lanes.record.results(lanes.stuck)


class _Lanes:
    """Slot k of `_state` holds the lane `_lanes[k]` of the setup."""

    def __init__(self, setup: Setup, record: Record, saved: dict[str, NDArray[Any]] | None) -> None:
        self._setup, self.record, self._sites = setup, record, setup.L**2
        variant = variant_of(setup, setup.lanes)
        self._world = (
            world.neighbours(setup) if variant.linked else np.zeros((0, 0), np.uint32),
            world.habitats(setup) if variant.patchy else np.zeros(0, np.uint8),
        )
        self._work = workspace()
        self._tables_for: object = None
        if saved:
            self.done, self._lanes = int(saved.pop("done")), saved.pop("lanes")
            self._state, self.stuck = packing.aligned(saved.pop("state")), saved.pop("stuck")
            record.arrays = saved
            return
        self.done, self._lanes = 0, np.arange(setup.lanes)
        self.stuck = np.zeros(setup.lanes, bool)
        counts = np.zeros((1, 3, variant.width), np.int32)

        def counted(lane: int) -> NDArray[Any]:
            sites = setup.first_sites(lane)
            counts[0, :, lane] = [np.count_nonzero(s) for s in (sites > 1, sites & 1, sites == 3)]
            return sites

        self._state = packing.packed(map(counted, range(setup.lanes)), self._sites, variant.width)
        self._observe(counts)

    def saved(self) -> dict[str, NDArray[Any]]:
        own = {"lanes": self._lanes, "state": self._state, "stuck": self.stuck}
        return self.record.arrays | own | {"done": np.array(self.done)}

    def advance(self) -> None:
        setup = self._setup
        self._narrow()
        ramped, stage_end = ramp_stage(self.done, setup.settle_steps, setup.ramp_steps)
        variant = variant_of(setup, len(self._lanes))
        if self._tables_for != (ramped, variant.width):
            self._tables = tables_of(setup, ramped, self._lanes, variant.width)
            self._tables_for = ramped, variant.width
        # Early calls are short, so that a run that ends at once costs little.
        length = min(max(_CALL_ATTEMPTS // self._sites, 1), _CALL_STEPS, 64 + self.done // 2)
        end = int(min(self.done + length, stage_end, self.record.next_stop(self.done)))
        counts = np.zeros((end - self.done, 3, variant.width), np.int32)
        stepper(variant)(
            self._state,
            self._tables,
            self._world,
            self._work,
            np.uint64(setup.seed),
            setup.L,
            self.done,
            needs_prefetch(self._state.nbytes),
            counts,
        )
        self.done = end
        if ramped == 1:
            self.stuck[self._lanes] |= self._indifferent(counts[-1])
        self._observe(counts)

    def _lattice(self, slot: int) -> NDArray[np.uint8]:
        return packing.unpacked(self._state, slot).reshape(self._setup.L, -1)

    def _indifferent(self, counts: NDArray[np.int32]) -> NDArray[np.bool_]:
        """The slots in which no species that is still mixed has any reason to copy."""
        slots, chances = np.arange(len(self._lanes)), self._tables.chances
        uniform = counts[:2, slots] % self._sites == 0
        still = self._setup.mutation[self._lanes] == 0
        for species in (0, 1):
            ones = (self._setup.degree + 1) * (counts[1 - species, slots] > 0)
            against_uniform = chances[slots, :, :, species, :, ones, ones].any(axis=(1, 2, 3))
            against_any = chances[slots, :, :, species].any(axis=(1, 2, 3, 4, 5))
            still &= uniform[species] | ~np.where(
                uniform[1 - species], against_uniform, against_any
            )
        return np.asarray(still)

    def _observe(self, counts: NDArray[np.int32]) -> None:
        record, lanes = self.record, self._lanes
        record.add(lanes, counts, self.done)
        record.look(lanes, self._lattice, self.done)
        absorbed = ~np.isnan(record.arrays["absorption_time"][lanes])
        at_rest = absorbed | (self.stuck[lanes] & (self._setup.mobility[lanes] == 0))
        for slot in np.flatnonzero(at_rest & ~record.settled[lanes]):
            record.settle(int(lanes[slot]), partial(self._lattice, int(slot)), self.done)

    def _narrow(self) -> None:
        live = np.flatnonzero(~self.record.settled[self._lanes])
        if (width := width_for(len(live))) < width_for(len(self._lanes)):
            self._state = packing.packed(map(self._lattice, live.tolist()), self._sites, width)
            self._lanes = self._lanes[live]
