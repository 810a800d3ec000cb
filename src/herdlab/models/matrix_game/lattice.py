"""Hands a batch of a matrix game to the lattice engine."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Batch
from herdlab.lattice.results import of_strategies
from herdlab.lattice.run import run
from herdlab.lattice.setup import Setup, Starts
from herdlab.models.matrix_game.game import MatrixGame
from herdlab.models.matrix_game.graph import edges_of


def simulate(batch: Batch) -> dict[str, NDArray[Any]]:
    game = MatrixGame(batch.typed)
    record = run(setup_of(game, batch), batch.outputs, batch.monitor)
    results = of_strategies(record, record.arrays["stuck"])
    for name in {"share", "share_t", "share_error"} & set(results):
        results[name] = game.labelled(results[name])
    winners = [
        np.append(positions, -1)[winner]
        for positions, winner in zip(game.positions(), results["winner"].T, strict=True)
    ]
    results["winner"] = np.stack(winners, axis=1) if len(winners) == 2 else winners[0]
    if "steady" in results:
        results["settled"] = np.asarray(results["steady"].all(1))
    return results


def setup_of(game: MatrixGame, batch: Batch) -> Setup:
    payoffs, shared = game.payoffs(batch.columns, batch.size)[:, None], dict(batch.shared)
    if "graph" in batch.typed:
        edges = edges_of(batch.typed["graph"]["packed"])
        shared |= {"edges": edges, "L": int(edges.max()) + 1}
    starts = Starts(
        kind=batch["start"],
        first_share=game.first_share(batch.columns),
        invader=batch["invader"],
        resident=batch["resident"],
        radius=batch["invader_radius"],
        earlier=batch.start_state,
    )
    return Setup(
        seeds=batch.seeds,
        strategies=game.sizes,
        payoffs=lambda ramped: payoffs,
        starts=starts,
        spread=batch["normalisation"] == 1,
        temperature=batch["temperature"],
        mutation=batch["mutation"],
        mobility=np.zeros(batch.size),
        **shared,
    )
