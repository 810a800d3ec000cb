"""One form for all three systems: two prey and a predator, of which one prey may be left out.

A community is a record, so the same attributes serve NumPy on a batch and numba on one point.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inlined
from herdlab.definition import Columns
from herdlab.models.herd_defence.names import PREDATORS, RESPONSES, SPECIES

Floats = NDArray[np.float64]
Community = Any
Prey = Any
Sizes = Any

_PREY = [
    ("growth", float),
    ("capacity", float),
    ("competition", float),
    ("attack", float),
    ("conversion", float),
    ("root_saturation", float),
    ("saturation", float),
    ("herd", bool),
]
# Per head, and without prey, the predators grow at `growth - crowding * P`.
_PREDATOR = [("growth", float), ("crowding", float), ("capacity", float)]
_COMMUNITY = np.dtype([("N", _PREY), ("M", _PREY), ("P", _PREDATOR)], align=True)


class System(NamedTuple):
    """A model of the family: its species, and its communities for given parameters."""

    name: str
    species: tuple[str, ...]
    communities: Callable[[Columns], Community]

    @property
    def places(self) -> dict[str, int]:
        """Where each species is in a state, which always has all three."""
        return {name: SPECIES.index(name) for name in self.species}


@inlined
def hindrance(prey: Prey, size: Sizes) -> Sizes:
    """The denominator of the response."""
    return 1 + prey.root_saturation * np.sqrt(size) + prey.saturation * size


@inlined
def catch(prey: Prey, size: Sizes) -> Sizes:
    """Prey killed per predator and unit of time, a·g(N). Of a herd, only the edge is exposed."""
    exposed = prey.herd * np.sqrt(size) + (1 - prey.herd) * size
    return prey.attack * exposed / hindrance(prey, size)


@inlined
def elasticity(prey: Prey, size: Sizes) -> Sizes:
    """d ln g / d ln N."""
    steepening = prey.root_saturation * np.sqrt(size) / 2 + prey.saturation * size
    return 1 - 0.5 * prey.herd - steepening / hindrance(prey, size)


@inlined
def unhunted_growth(prey: Prey, size: Sizes, rival: Sizes) -> Sizes:
    """Growth per head without predators."""
    return prey.growth * (1 - size / prey.capacity) - prey.competition * rival


@inlined
def predator_growth(community: Community, first: Sizes, second: Sizes) -> Sizes:
    """Growth per head of a few predators among these prey."""
    return (
        community.P.growth
        + community.N.conversion * catch(community.N, first)
        + community.M.conversion * catch(community.M, second)
    )


def _without_prey(columns: Columns) -> Community:
    community = np.zeros(len(columns["s"]), _COMMUNITY).view(np.recarray)
    community.P.growth, community.P.capacity = columns["s"], columns["H"]
    community.P.crowding = columns["s"] / columns["H"]
    return community


def _one_prey(columns: Columns) -> Community:
    community = _without_prey(columns)
    prey, predator = community.N, community.P
    herd, by_root, by_size = np.array(list(RESPONSES.values()))[columns["response"]].T
    prey.growth, prey.capacity = columns["r"], columns["K"]
    prey.attack, prey.conversion = columns["a"], columns["e"]
    prey.root_saturation, prey.saturation = by_root * columns["b"], by_size * columns["b"]
    # A herd that nobody hunts has no singularity at 0, and is like any other prey.
    prey.herd = herd & (prey.attack > 0)
    community.M.capacity = 1.0
    specialist = columns["predator"] == PREDATORS.index("specialist")
    predator.growth = np.where(specialist, -columns["m"], predator.growth)
    predator.crowding = np.where(specialist, 0.0, predator.crowding)
    predator.capacity = np.where(specialist, prey.capacity, predator.capacity)
    return community


def _herd_and_solitary(columns: Columns) -> Community:
    community = _without_prey(columns)
    for name, growth, capacity, competition in (("N", "r", "K", "c_NM"), ("M", "q", "J", "c_MN")):
        prey = community[name]
        prey.growth, prey.capacity = columns[growth], columns[capacity]
        prey.competition, prey.attack = columns[competition], columns[f"a_{name}"]
        prey.conversion, prey.saturation = columns[f"e_{name}"], columns[f"b_{name}"]
    community.N.herd = community.N.attack > 0
    return community


def _two_herds(columns: Columns) -> Community:
    community = _herd_and_solitary(columns)
    community.M.herd = community.M.attack > 0
    return community


ONE_PREY = System("one_prey", ("N", "P"), _one_prey)
TWO_HERDS = System("two_herds", SPECIES, _two_herds)
HERD_AND_SOLITARY = System("herd_and_solitary", SPECIES, _herd_and_solitary)
