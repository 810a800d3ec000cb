"""Hands a batch of any game to the lattice engine."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Batch
from herdlab.lattice.run import run
from herdlab.lattice.setup import Floats, Setup, Starts
from herdlab.models.bimatrix.game import Game
from herdlab.models.bimatrix.lattice_results import results_of


def solve(game: Game, batch: Batch) -> dict[str, NDArray[Any]]:
    return results_of(run(setup_of(game, batch), batch.outputs, batch.monitor))


def setup_of(game: Game, batch: Batch) -> Setup:
    before = game.replaced(batch.columns, "start")

    def payoffs(ramped: float) -> Floats:
        now = dict(batch.columns)
        for name in game.varying:
            now[name] = now[name] + (1 - ramped) * (before[name] - now[name])
        places = [now, game.replaced(now, "patch")] if batch.shared["patch_share"] else [now]
        return np.stack([game.matrices(columns) for columns in places], axis=1)

    starts = Starts(
        kind=batch["start"],
        first_share=np.stack([batch["x0"], batch["y0"]], axis=1),
        invader=batch["invader"],
        resident=batch["resident"],
        radius=batch["invader_radius"],
        earlier=batch.start_state,
        backwards=True,
    )
    return Setup(
        seeds=batch.seeds,
        payoffs=payoffs,
        starts=starts,
        spread=batch["normalisation"] == 1,
        temperature=batch["temperature"],
        mutation=batch["mutation"],
        mobility=batch["mobility"],
        **batch.shared,
    )
