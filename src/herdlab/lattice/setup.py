"""What the engine is asked to run."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.lattice.options import NEIGHBOURHOODS, SQUARE

# One word picks among so many links with chances that are equal to 1 part in 16,000.
_LINKS_A_WORD = 2**18

Floats = NDArray[np.float64]
Lanes = NDArray[np.int64]
# Maps some lattices to the states of their sites, shape (lattices, sites). A state is the first
# species' strategy; with two species, that times the second's number of strategies, plus its own.
Sites = Callable[[Lanes], NDArray[np.uint8]]


@dataclass(frozen=True, kw_only=True)
class Starts:
    """How each lane begins.

    Attributes
    ----------
    kind
        An index of `options.STARTS`.
    first_share
        By lane and species, the chance of the first strategy. The others divide the rest.
    backwards
        Whether the first strategy has the highest index, as in `bimatrix`.
    invader, resident, radius
        The states inside and outside a patch, and its radius over L.
    earlier
        A lattice to tile instead of all this.
    """

    kind: NDArray[np.int64]
    first_share: Floats
    invader: NDArray[np.int64]
    resident: NDArray[np.int64]
    radius: Floats
    earlier: NDArray[Any] | None = None
    backwards: bool = False


@dataclass(frozen=True, kw_only=True)
class Setup:
    """Lattices that share their size and their rule. Each is a lane, and has an entry in arrays.

    Attributes
    ----------
    strategies
        How many each species has. One species meets itself, and two meet each other.
    payoffs
        Maps the share of the ramp that is done to the games, indexed by lane, habitat, species,
        own strategy and the opponent's strategy. A species with fewer strategies repeats its last.
    spread
        Whether P_max follows the spread of the payoffs, and not their largest.
    edges
        A graph in place of the neighbourhood, shape (edges, 2). L is then its number of sites.
    """

    L: int
    steps: int
    seeds: NDArray[np.uint64]
    payoffs: Callable[[float], Floats]
    starts: Starts
    spread: NDArray[np.bool_]
    temperature: Floats
    mutation: Floats
    mobility: Floats
    strategies: tuple[int, ...] = (2, 2)
    rule: str = "proportional"
    update: str = "random_sequential"
    neighbourhood: str = "von_neumann"
    degree: int = 4
    edges: NDArray[np.int64] | None = None
    opponents: str = "neighbours_and_self"
    score: str = "summed"
    copier: str = "focal"
    sites: str = "shared"
    rewiring: float = 0.0
    patch_share: float = 0.0
    patch_size: int = 1
    settle_steps: int = 0
    ramp_steps: int = 0

    @property
    def lanes(self) -> int:
        return len(self.seeds)

    @property
    def species(self) -> int:
        return len(self.strategies)

    @property
    def geometry(self) -> str:
        return self.neighbourhood if self.edges is None else "graph"

    @property
    def square(self) -> bool:
        return self.geometry in SQUARE

    @property
    def dimensions(self) -> int:
        return NEIGHBOURHOODS[self.neighbourhood][1] if self.edges is None else 1

    @property
    def site_count(self) -> int:
        return int(self.L**self.dimensions)

    @property
    def shape(self) -> tuple[int, int]:
        """Of a snapshot. A ring or a graph is one row, and a cube has layer below layer."""
        return self.site_count // self.L, self.L

    @cached_property
    def degrees(self) -> tuple[int, int]:
        """The fewest neighbours of a site, and the most."""
        if self.edges is None:
            degree = NEIGHBOURHOODS[self.neighbourhood][0] or self.degree
            return degree, degree
        degrees = np.bincount(self.edges.ravel())
        return int(degrees.min()), int(degrees.max())

    @property
    def meets_self(self) -> bool:
        return self.opponents == "neighbours_and_self"

    @property
    def opponent_count(self) -> int:
        """Of the site that has the most."""
        return self.degrees[1] + self.meets_self

    @property
    def takes_turns(self) -> bool:
        return self.sites == "independent"

    @property
    def attempts_a_step(self) -> int:
        return self.site_count * (1 + self.takes_turns)

    @property
    def paired(self) -> bool:
        """Whether an attempt needs just two random words, so that two attempts share a draw."""
        return self.species == 1 and self.site_count * self.degrees[1] <= _LINKS_A_WORD

    @cached_property
    def noisy(self) -> bool:
        return bool(self.mutation.any() or self.mobility.any())

    @cached_property
    def absorbs(self) -> NDArray[np.bool_]:
        """The lanes in which a lost strategy cannot return."""
        return (self.mutation == 0) & (self.rule != "logit")

    def parts(self, lanes: Lanes) -> list[Lanes]:
        """Runs of lanes whose sites are few enough to handle at once."""
        size = max(2**18 // self.site_count, 1)
        return [lanes[first : first + size] for first in range(0, len(lanes), size)]
