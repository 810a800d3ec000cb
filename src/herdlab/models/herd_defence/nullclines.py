"""The output `nullclines`: the number of predators at which each species is steady."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Batch
from herdlab.models.herd_defence.community import (
    Floats,
    Prey,
    System,
    elasticity,
    hindrance,
    predator_growth,
    unhunted_growth,
)
from herdlab.models.herd_defence.ranges import largest
from herdlab.spacing import evenly


def nullclines(system: System, batch: Batch, options: Mapping[str, Any]) -> dict[str, NDArray[Any]]:
    communities = system.communities(batch.columns)[:, None]
    grids = {
        f"grid_{name}": evenly(0, largest(name, batch.columns, options), options["samples"])
        for name in system.species[:-1]
    }
    if "M" in system.species:
        communities = communities[:, None]
        first, second = grids["grid_N"][:, :, None], grids["grid_M"][:, None, :]
        curves = {"nullcline_M": _prey_nullcline(communities.M, second, first)}
    else:
        first, second = grids["grid_N"], np.zeros(1)
        curves = {"nullcline_trace": _trace(communities, first)}
    curves["nullcline_N"] = _prey_nullcline(communities.N, first, second)
    curves["nullcline_P"] = predator_growth(communities, first, second) / communities.P.crowding
    # An unhunted prey and a specialist have nullclines that are upright, and no function of N.
    return grids | {name: np.where(np.isfinite(P), P, np.nan) for name, P in curves.items()}


def _prey_nullcline(prey: Prey, size: Floats, rival: Floats) -> Floats:
    shelter = np.where(prey.herd, np.sqrt(size), 1.0) * hindrance(prey, size)
    return unhunted_growth(prey, size, rival) * shelter / prey.attack


def _trace(communities: Any, size: Floats) -> Floats:
    """The trace of the Jacobian at coexistence, were that to be with this many prey."""
    prey = communities.N
    growth = unhunted_growth(prey, size, 0.0)
    of_prey = growth * (1 - elasticity(prey, size)) - prey.growth * size / prey.capacity
    of_predators = -predator_growth(communities, size, np.zeros(1))
    return of_prey + np.where(communities.P.crowding > 0, of_predators, 0.0)
