"""The game of Cazaubiel, Lütz and Arenzon (2017). Strategy 1 is to group."""

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Columns, Constraint, Parameter
from herdlab.models.bimatrix.game import Game, from_papers_order
from herdlab.models.bimatrix.lattice_description import lattice_model
from herdlab.models.bimatrix.mean_field_description import mean_field_model

_PARAMETERS = tuple(
    Parameter(name, default, meaning, symbol=symbol, at_least=low, at_most=high)
    for name, default, meaning, symbol, low, high in (
        ("alpha", 0.7, "capture factor for herding prey", r"\alpha", 0, 1),
        ("beta", 0.5, "capture factor for a lone predator", r"\beta", 0, 1),
        ("p", 0.5, "chance that a pack catches a lone prey", "p", 0, 1),
        ("G", 1.0, "predator's gain from a capture", "G", 0, 1e6),
        ("F", 1.0, "prey's gain from foraging", "F", 0, 1e6),
        ("n", 3.0, "predators in a pack", "n", 1, 1e6),
        ("e", 2.0, "prey that a pack takes from a herd", "e", 0, 1e6),
        ("gamma", 1.0, "foraging efficiency in a herd", r"\gamma", 0, 1e6),
    )
)


def _matrices(columns: Columns) -> NDArray[np.float64]:
    alpha, beta, p, G, F, n, e, gamma = (columns[parameter.name] for parameter in _PARAMETERS)
    return from_papers_order(
        A=[[e * alpha * p * G / n, p * G / n], [alpha * beta * p * G, beta * p * G]],
        B=[
            [(1 - e * alpha * p) * gamma * F, (1 - alpha * beta * p) * gamma * F],
            [(1 - p) * F, (1 - beta * p) * F],
        ],
    )


def _is_probability(alpha: str) -> Constraint:
    return Constraint(
        (alpha, "e", "p"),
        f"e * {alpha} * p <= 1, since it is a chance of capture",
        lambda c, _: ~(c["e"] * c[alpha] * c["p"] > 1 + 1e-15),
    )


GAME = Game(
    parameters=_PARAMETERS,
    matrices=_matrices,
    varying=("alpha", "beta"),
    x="share of predators in packs",
    y="share of prey in herds",
)
_UNIT_AXIS = {"start": 0.005, "stop": 0.995, "step": 0.01}
MODELS = (
    mean_field_model(
        "group_hunting.mean_field",
        "Packs against herds, under the replicator equations (Cazaubiel et al. 2017)",
        GAME,
        "herdlab.models.group_hunting.simulate:mean_field",
        example={"sweep": {"alpha": _UNIT_AXIS, "beta": _UNIT_AXIS}},
        constraints=(_is_probability("alpha"),),
    ),
    lattice_model(
        "group_hunting.lattice",
        "Packs against herds, on a lattice (Cazaubiel et al. 2017)",
        GAME,
        "herdlab.models.group_hunting.simulate:lattice",
        example={
            "parameters": {"alpha": 0.8, "steps": 5000},
            "sweep": {"beta": {"start": 0.3, "stop": 0.7, "num": 32}},
            "replicates": 4,
        },
        constraints=tuple(map(_is_probability, ("alpha", "alpha_start", "alpha_patch"))),
    ),
)
