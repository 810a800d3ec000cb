"""The fitness differences that drive both replicator equations."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inlined, inner
from herdlab.definition import Batch
from herdlab.models.herd_choice.definition import exponents
from herdlab.models.herd_choice.responses import Response, risk


class Game(NamedTuple):
    """The parameters of one point. Costs count only as `extra_cost`, C_H - C_S."""

    r: float
    x: float
    alpha: float
    extra_cost: float
    herd: Response
    solitary: Response


def game_table(batch: Batch) -> NDArray[np.float64]:
    """Shape (12, size), for `game_at`."""
    rows = [batch["r"], batch["x"], batch["alpha"], batch["C_H"] - batch["C_S"]]
    for side in "HS":
        rows += [batch[f"{name}_{side}"] for name in ("response", "scale", "shift")]
        rows.append(exponents(batch.columns, side))
    return np.array(rows, dtype=np.float64)


@inlined
def game_at(table: NDArray[np.float64], point: int) -> Game:
    v = table[:, point]
    herd = Response(v[4], v[5], v[6], v[7], v[6] ** v[7])
    solitary = Response(v[8], v[9], v[10], v[11], v[10] ** v[11])
    return Game(v[0], v[1], v[2], v[3], herd, solitary)


@inlined
def risks(p: float, alone: float, game: Game) -> tuple[float, float]:
    """F_H and F_S. `alone` is 1 - p, given apart because it may be far smaller than rounding."""
    return risk(p * game.x, game.herd), risk(alone * game.x, game.solitary)


@inner
def attention(s: float, game: Game) -> float:
    """The share of its encounters with a type of prey that the predator pursues."""
    return s + (1.0 - s) * game.r


@inner
def herd_advantage(s: float, elsewhere: float, F_H: float, F_S: float, game: Game) -> float:
    """W_H - W_S, where `elsewhere` is 1 - s."""
    return attention(elsewhere, game) * F_S - attention(s, game) * F_H


@inner
def aim_advantage(p: float, alone: float, F_H: float, F_S: float, game: Game) -> float:
    """V_H - V_S."""
    return (1.0 - game.r) * game.x * (p * F_H - alone * F_S) - game.extra_cost
