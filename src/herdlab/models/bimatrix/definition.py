"""The game with eight free payoffs. Its defaults are matching pennies, shifted to be positive."""

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Columns, Parameter
from herdlab.models.bimatrix.game import Game, from_papers_order
from herdlab.models.bimatrix.lattice_description import lattice_model
from herdlab.models.bimatrix.mean_field_description import mean_field_model

_PAYOFFS = tuple(
    Parameter(
        f"{matrix}{own}{other}",
        float((own == other) == (matrix == "A")),
        f"{player} payoff for strategy {own} against {other}",
        symbol=f"{matrix}_{{{own}{other}}}",
        at_least=-1e9,
        at_most=1e9,
    )
    for matrix, player in (("A", "predator's"), ("B", "prey's"))
    for own in (1, 2)
    for other in (1, 2)
)


def _matrices(c: Columns) -> NDArray[np.float64]:
    return from_papers_order(
        A=[[c["A11"], c["A12"]], [c["A21"], c["A22"]]],
        B=[[c["B11"], c["B12"]], [c["B21"], c["B22"]]],
    )


GAME = Game(
    parameters=_PAYOFFS,
    matrices=_matrices,
    varying=tuple(parameter.name for parameter in _PAYOFFS),
    x="share of predators with strategy 1",
    y="share of prey with strategy 1",
)
_SWEEP = {"A11": {"start": 0.25, "stop": 4, "num": 16}}
MODELS = (
    mean_field_model(
        "bimatrix.mean_field",
        "Any two-species 2x2 game, under the replicator equations",
        GAME,
        "herdlab.models.bimatrix.simulate:mean_field",
        example={"sweep": _SWEEP},
    ),
    lattice_model(
        "bimatrix.lattice",
        "Any two-species 2x2 game, on a lattice",
        GAME,
        "herdlab.models.bimatrix.simulate:lattice",
        example={"parameters": {"L": 64, "steps": 2000}, "sweep": _SWEEP, "replicates": 4},
    ),
)
