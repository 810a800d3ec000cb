"""Runs a batch of lattices to its end, on ever narrower paths as they come to rest."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Monitor, Requests
from herdlab.lattice import narrowing, paths
from herdlab.lattice.games import Games
from herdlab.lattice.lanes.lattices import InLanes
from herdlab.lattice.lanes.packing import unpacked
from herdlab.lattice.record import Record
from herdlab.lattice.schedule import ramp_stage
from herdlab.lattice.serial.lattices import InSeries, states_of
from herdlab.lattice.setup import Lanes, Setup, Sites
from herdlab.lattice.starts import first_sites

# One call of a kernel: long enough to hide Python, short enough to report and to stop.
_CALL_ATTEMPTS = 2**24
_CALL_STEPS = 4096
_CALL_CENSUSES = 2**19
# Lattices that take turns in one kernel set their work up anew in each call, which costs an MCS.
_FEWEST_STEPS_IN_SERIES = 16


def run(setup: Setup, outputs: Requests, monitor: Monitor) -> Record:
    record = Record(setup, outputs)
    state = _Run(setup, record, monitor.restore())
    while state.done < setup.steps and not record.settled.all():
        if monitor.checkpoint_due():
            monitor.save(state.saved())
        state.advance()
        monitor.report(state.done / setup.steps)
    return record


class _Run:
    def __init__(self, setup: Setup, record: Record, saved: dict[str, NDArray[Any]] | None) -> None:
        self._setup, self._record = setup, record
        self._games: Games | None = None
        self._last_call = 0
        if saved:
            self.done, lanes = int(saved.pop("done")), saved.pop("lanes")
            if "state" in saved:
                self._hold(lanes, partial(unpacked, saved.pop("state")))
            else:
                self._hold(lanes, partial(states_of, setup, saved.pop("plays")))
            record.arrays = saved
            return
        self.done, first = 0, first_sites(setup)
        counts = np.zeros((setup.lanes, 1, record.census.size), np.int32)

        def counted(lanes: Lanes) -> NDArray[np.uint8]:
            sites = first(lanes)
            counts[lanes, 0] = record.census.of(sites)
            return sites

        self._hold(np.arange(setup.lanes), counted)
        self._observe(counts)

    def _hold(self, lanes: Lanes, sites: Sites) -> None:
        setup, width = self._setup, paths.lane_width(self._setup, len(lanes))
        self._held = InLanes(setup, lanes, sites, width) if width else InSeries(setup, lanes, sites)

    def saved(self) -> dict[str, NDArray[Any]]:
        own = {"lanes": self._held.lanes, "done": np.array(self.done)}
        return self._record.arrays | self._held.saved() | own

    def advance(self) -> None:
        setup, record = self._setup, self._record
        ramped, stage_end = ramp_stage(self.done, setup.settle_steps, setup.ramp_steps)
        if self._games is None or self._games.ramped != ramped:
            self._games = Games(setup, ramped)
        self._narrow(self._games)
        end = int(min(self.done + self._call_steps(), stage_end, record.next_stop(self.done)))
        counts = self._held.advance(self._games, self.done, end - self.done, record.census.size)
        self.done, self._last_call = end, end - self.done
        if ramped == 1:
            lanes, present = self._held.lanes, record.census.by_species(counts[:, -1])
            record.arrays["stuck"][lanes] |= self._games.indifferent(
                lanes, [n > 0 for n in present]
            )
        self._observe(counts)

    def _call_steps(self) -> int:
        lattices = len(self._held.lanes)
        in_turn = 1 if self._held.width else lattices
        fewest = _FEWEST_STEPS_IN_SERIES if in_turn > 1 else 1
        steps = min(
            _CALL_ATTEMPTS // (self._setup.site_count * in_turn), _CALL_CENSUSES // lattices
        )
        # Early calls are short, so that a run that ends at once costs little.
        return min(max(steps, fewest), _CALL_STEPS, 64 + self.done // 2)

    def _observe(self, counts: NDArray[np.int32]) -> None:
        record, lanes, sites = self._record, self._held.lanes, self._held.sites
        record.add(lanes, counts, self.done)
        record.look(lanes, sites, self.done)
        absorbed = ~np.isnan(record.arrays["absorption_time"][lanes])
        at_rest = absorbed | (record.arrays["stuck"][lanes] & (self._setup.mobility[lanes] == 0))
        if len(slots := np.flatnonzero(at_rest & ~record.settled[lanes])):
            record.settle(lanes, slots, sites, self.done)

    def _narrow(self, games: Games) -> None:
        setup, held = self._setup, self._held
        live = np.flatnonzero(~self._record.settled[held.lanes])
        if len(live) == len(held.lanes):
            return
        if isinstance(held, InSeries):
            held.keep(live)
        elif (width := paths.lane_width(setup, len(live))) < held.width:
            kernel = InLanes.kernel(setup, width) if width else InSeries.kernel(setup, games)
            if narrowing.pays(kernel, setup, held.width, len(live), self.done, self._last_call):
                self._hold(held.lanes[live], lambda slots: held.sites(live[slots]))
