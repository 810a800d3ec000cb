"""Lattices held one after another."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.alignment import aligned_zeros
from herdlab.lattice import paths, rules, world
from herdlab.lattice.block import STRIDE
from herdlab.lattice.games import Games
from herdlab.lattice.options import MOST_STRATEGIES, RULES
from herdlab.lattice.serial import births, general, tallies
from herdlab.lattice.serial.board import BOTH, RECIPROCAL_BITS, Options, Variant, Work
from herdlab.lattice.serial.stepping import Tables, stepper
from herdlab.lattice.setup import Lanes, Setup, Sites


class InSeries:
    """Slot k holds the lane `lanes[k]` of the setup."""

    width = 0
    _worlds: world.Worlds
    _tables: Tables

    def __init__(self, setup: Setup, lanes: Lanes, sites: Sites) -> None:
        self._setup, self.lanes = setup, lanes
        self._games: Games | None = None
        self._path = ""
        self._plays = np.empty((len(lanes), setup.site_count, setup.species), np.uint8)
        for part in setup.parts(np.arange(len(lanes))):
            plays, states = self._plays[part[0] : part[-1] + 1], sites(part)
            if setup.species == 2:
                plays[..., 0] = first = states // np.uint8(setup.strategies[1])
                states = states - first * np.uint8(setup.strategies[1])
            plays[..., -1] = states

    @staticmethod
    def kernel(setup: Setup, games: Games) -> Callable[..., None]:
        path = paths.serial_path(setup, len(games.payoffs))
        if path == "general":
            return stepper(path, None)
        on = _options(setup, games, path)
        torus, averaged = on.torus and path == "codes", on.averaged and path == "sums"
        variant = Variant(on.species, torus, on.takes_turns, on.either_copies, on.noisy, averaged)
        return stepper(path, variant)

    def sites(self, slots: Lanes) -> NDArray[np.uint8]:
        return states_of(self._setup, self._plays, slots)

    def saved(self) -> dict[str, NDArray[Any]]:
        return {"plays": self._plays}

    def keep(self, slots: Lanes) -> None:
        self.lanes, self._plays, self._prepared = self.lanes[slots], self._plays[slots], False
        if self._path:
            self._worlds = self._worlds._replace(of=self._worlds.of[slots])
            self._tables = self._tables._replace(of=self._tables.of[slots])

    def advance(self, games: Games, done: int, steps: int, size: int) -> NDArray[np.int32]:
        """Returns the census after each step, by slot."""
        if games is not self._games:
            self._take_up(games)
        counts = np.empty((len(self.lanes), steps, size), np.int32)
        self._kernel(
            self._options,
            self._work,
            self._plays,
            self._setup.seeds[self.lanes],
            self._tables,
            self._worlds,
            done,
            self._prepared,
            counts,
        )
        self._prepared = len(self.lanes) == 1
        return counts

    def _take_up(self, games: Games) -> None:
        setup, self._games, self._prepared = self._setup, games, False
        path = paths.serial_path(setup, len(games.payoffs))
        if path != self._path:
            self._path, self._options = path, _options(setup, games, path)
            self._worlds = world.worlds(
                setup, self.lanes, not (self._options.torus and path == "codes")
            )
            self._work, self._kernel = _work(setup, path), self.kernel(setup, games)
        chances = games.chances() if path == "codes" else np.zeros((1, 0, 0, 0), np.int64)
        rounded = games.rounded() if path == "sums" else np.zeros((1, 0))
        self._tables = Tables(
            games.of[self.lanes], games.payoffs, games.scales, chances, rounded, games.noise
        )


def states_of(setup: Setup, plays: NDArray[np.uint8], slots: Lanes) -> NDArray[np.uint8]:
    last = plays[slots, :, -1]
    return last + plays[slots, :, 0] * np.uint8(setup.strategies[1]) if setup.species == 2 else last


def _options(setup: Setup, games: Games, path: str) -> Options:
    return Options(
        species=setup.species,
        torus=path != "general" and world.is_torus(setup),
        takes_turns=setup.takes_turns,
        either_copies=setup.copier == "either",
        noisy=setup.noisy,
        L=setup.L,
        reciprocal=-(-(2**RECIPROCAL_BITS) // setup.L),
        sites=setup.site_count,
        strategies=(setup.strategies[0], setup.strategies[-1]),
        most=max(setup.strategies),
        rule=RULES.index(setup.rule),
        square=setup.square,
        well_mixed=setup.geometry == "well_mixed",
        meets_self=setup.meets_self,
        averaged=setup.score == "averaged",
        by_opponents=games.by_opponents,
        synchronous=setup.update == "synchronous",
        patchy=setup.patch_share > 0,
        paired=setup.paired,
        fewest_neighbours=setup.degrees[0],
        code_count=int(paths.job_of(setup).codes) if path == "codes" else 0,
    )


def _work(setup: Setup, path: str) -> Work:
    players, most, coded = setup.site_count * setup.species, max(setup.strategies), path == "codes"
    tallied = 0 if coded or setup.geometry == "well_mixed" else players
    buckets = np.linspace(0, 1, 2**tallies.BUCKET_BITS + 1)
    return Work(
        block=aligned_zeros((general.ROWS * STRIDE,), np.uint32),
        totals=np.zeros(BOTH + 1, np.int64),
        codes=np.zeros(players * coded, np.uint8),
        places=np.append(0, (setup.opponent_count + 1) ** np.arange(most * coded)),
        tallies=np.zeros(tallied * most * (path == "general") + MOST_STRATEGIES, np.int32),
        earned=np.zeros(tallied),
        edges=rules.gain_needed(setup.rule, buckets),
        offers=np.zeros(setup.degrees[1] + MOST_STRATEGIES),
        changes=np.zeros(6 + players * (setup.update == "synchronous"), np.int64),
        tree=np.zeros(births.TREE_FLOATS * players * (setup.rule == "birth_death")),
    )
