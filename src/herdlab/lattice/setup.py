"""What the engine is asked to run."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True, kw_only=True)
class Setup:
    """Lattices that share their geometry and random numbers. Arrays have one entry a lane.

    Attributes
    ----------
    payoffs
        Maps the share of the ramp that is done to the games, indexed by lane, habitat, species,
        own strategy and the opponent's strategy.
    spread
        Whether P_max follows the spread of the payoffs, and not their largest.
    first_sites
        Maps a lane to its lattice of 2x + y at the start, shape (L, L).
    """

    L: int
    steps: int
    seed: int
    payoffs: Callable[[float], Floats]
    first_sites: Callable[[int], NDArray[Any]]
    spread: NDArray[np.bool_]
    temperature: Floats
    mutation: Floats
    mobility: Floats
    rule: str = "proportional"
    neighbourhood: str = "von_neumann"
    copier: str = "focal"
    sites: str = "shared"
    rewiring: float = 0.0
    patch_share: float = 0.0
    patch_size: int = 1
    settle_steps: int = 0
    ramp_steps: int = 0

    @property
    def lanes(self) -> int:
        return len(self.spread)

    @property
    def degree(self) -> int:
        return 8 if self.neighbourhood == "moore" else 4

    @property
    def attempts_a_step(self) -> int:
        return self.L**2 * (2 if self.sites == "independent" else 1)
