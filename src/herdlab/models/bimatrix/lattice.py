"""Hands a batch of any game to the lattice engine."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Batch
from herdlab.lattice import world
from herdlab.lattice.run import run
from herdlab.lattice.setup import Floats, Setup
from herdlab.models.bimatrix.game import Game


def solve(game: Game, batch: Batch) -> dict[str, NDArray[Any]]:
    return run(setup_of(game, batch), batch.outputs, batch.monitor)


def setup_of(game: Game, batch: Batch) -> Setup:
    L = batch.shared["L"]
    before = game.replaced(batch.columns, "start")

    def payoffs(ramped: float) -> Floats:
        now = dict(batch.columns)
        for name in game.varying:
            now[name] = now[name] + (1 - ramped) * (before[name] - now[name])
        places = [now, game.replaced(now, "patch")] if batch.shared["patch_share"] else [now]
        return np.stack([game.matrices(columns) for columns in places], axis=1)

    @cache
    def words() -> NDArray[np.uint32]:
        return world.start_words(batch.seed, L)

    def first_sites(lane: int) -> NDArray[Any]:
        if (earlier := batch.start_state) is not None:
            return np.tile(earlier, (L // len(earlier),) * 2)
        if batch["start"][lane]:
            names = ("invader", "resident", "invader_radius")
            return world.disc_sites(L, *(batch[name][lane] for name in names))
        return world.random_sites(words(), batch["x0"][lane], batch["y0"][lane])

    return Setup(
        seed=batch.seed,
        payoffs=payoffs,
        first_sites=first_sites,
        spread=batch["normalisation"] == 1,
        temperature=batch["temperature"],
        mutation=batch["mutation"],
        mobility=batch["mobility"],
        **batch.shared,
    )
