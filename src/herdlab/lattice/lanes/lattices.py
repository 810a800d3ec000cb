"""Lattices held in lanes."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.lattice import world
from herdlab.lattice.games import Games
from herdlab.lattice.lanes import packing
from herdlab.lattice.lanes.stepping import stepper, workspace
from herdlab.lattice.lanes.tables import tables_of
from herdlab.lattice.lanes.variant import variant_of
from herdlab.lattice.setup import Lanes, Setup, Sites


class InLanes:
    """Slot k holds the lane `lanes[k]` of the setup."""

    def __init__(self, setup: Setup, lanes: Lanes, sites: Sites, width: int) -> None:
        self._setup, self.lanes, self.width = setup, lanes, width
        self._variant = variant_of(setup, width)
        self._world = world.worlds(setup, lanes, self._variant.linked)
        self._work = workspace()
        self._games: Games | None = None
        lattices = (row for part in setup.parts(np.arange(len(lanes))) for row in sites(part))
        self._state = packing.packed(lattices, setup.site_count, setup.species, width)

    @staticmethod
    def kernel(setup: Setup, width: int) -> Callable[..., None]:
        return stepper(variant_of(setup, width))

    def sites(self, slots: Lanes) -> NDArray[np.uint8]:
        return packing.unpacked(self._state, slots)

    def saved(self) -> dict[str, NDArray[Any]]:
        return {"state": self._state}

    def advance(self, games: Games, done: int, steps: int, size: int) -> NDArray[np.int32]:
        """Returns the census after each step, by slot."""
        setup = self._setup
        if games is not self._games:
            self._games, self._tables = games, tables_of(setup, games, self.lanes, self.width)
        counts = np.zeros((steps, size, self.width), np.int32)
        seed = setup.seeds[self.lanes[0]]
        stepper(self._variant)(
            self._state, self._tables, self._world, self._work, seed, setup.L, done, counts
        )
        return np.ascontiguousarray(counts.transpose(2, 0, 1)[: len(self.lanes)])
