"""Any matrix game. The examples are hawks and doves, and the weak prisoner's dilemma."""

from herdlab.models.matrix_game import game, lattice_description, mean_field_description
from herdlab.typed import Typed

_MEAN_FIELD = Typed(game.KEYS, game.read, mean_field_description.build)
_LATTICE = Typed(
    lattice_description.KEYS, lattice_description.read, lattice_description.build, ("graph",)
)
MODELS = (
    _MEAN_FIELD.registered(
        {
            "payoffs": [["(1 - c)/2", 1], [0, "1/2"]],
            "strategies": ["hawk", "dove"],
            "sweep": {"c": {"start": 0.5, "stop": 4, "num": 36}},
        }
    ),
    _LATTICE.registered(
        {
            "payoffs": [[1, 0], ["b", 0]],
            "strategies": ["cooperate", "defect"],
            "parameters": {"L": 64, "steps": 2000, "rule": "fermi"},
            "sweep": {"b": {"start": 1, "stop": 1.063, "num": 64}},
            "replicates": 4,
            "outputs": ["convergence"],
        }
    ),
)
