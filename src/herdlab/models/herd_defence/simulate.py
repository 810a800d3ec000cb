"""Computes a batch of any of the three systems."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Batch
from herdlab.models.herd_defence.basins import basins
from herdlab.models.herd_defence.branches import branches
from herdlab.models.herd_defence.community import (
    HERD_AND_SOLITARY,
    ONE_PREY,
    TWO_HERDS,
    Community,
    System,
)
from herdlab.models.herd_defence.equilibria import equilibria
from herdlab.models.herd_defence.nullclines import nullclines
from herdlab.models.herd_defence.trajectories import populations

Results = dict[str, NDArray[Any]]


def _simulate(system: System, batch: Batch) -> Results:
    # Closed forms are evaluated at every point, and their values kept only where they apply.
    with np.errstate(all="ignore"):
        parts = [populations(system.name, batch)]
        if batch.outputs.keys() & {"equilibria", "basins"}:
            parts.append(_equilibria(system, system.communities(batch.columns)))
        for output in (branches, basins, nullclines):
            if output.__name__ in batch.outputs:
                parts.append(output(system, batch, batch.outputs[output.__name__]))
    solved = np.all([part["solved"] for part in parts if "solved" in part], axis=0)
    return {name: values for part in parts for name, values in part.items()} | {"solved": solved}


def _equilibria(system: System, communities: Community) -> Results:
    found = equilibria(system, communities)
    states = found.states
    return {
        **{f"equilibrium_{name}": states[..., place] for name, place in system.places.items()},
        "equilibrium_kind": found.kind,
        "stability": found.spectra.stability,
        "eigenvalue_real": found.spectra.eigenvalues.real,
        "eigenvalue_imag": found.spectra.eigenvalues.imag,
        "solved": found.solved,
    }


one_prey = partial(_simulate, ONE_PREY)
two_herds = partial(_simulate, TWO_HERDS)
herd_and_solitary = partial(_simulate, HERD_AND_SOLITARY)
