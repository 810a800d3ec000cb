"""Computes a batch of any of the three systems."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Batch, Columns
from herdlab.dynamics.analysis import analyses, merged
from herdlab.dynamics.subject import Equilibria, Floats, Subject
from herdlab.models.herd_defence.community import HERD_AND_SOLITARY, ONE_PREY, TWO_HERDS, System
from herdlab.models.herd_defence.equilibria import equilibria
from herdlab.models.herd_defence.nullclines import nullclines
from herdlab.models.herd_defence.ranges import largest
from herdlab.models.herd_defence.trajectories import populations, systems


def _simulate(system: System, batch: Batch) -> dict[str, NDArray[Any]]:
    def tops() -> Floats:
        options = batch.outputs["basins"]
        return np.transpose([largest(name, batch.columns, options) for name in system.species])

    # Closed forms are evaluated at every point, and their values kept only where they apply.
    with np.errstate(all="ignore"):
        parts = [populations(system.name, batch)]
        parts += analyses(batch, partial(_subject, system, batch), tops)
        if "nullclines" in batch.outputs:
            parts.append(nullclines(system, batch, batch.outputs["nullclines"]))
    return merged(parts)


def _subject(system: System, batch: Batch, point: int) -> Subject:
    columns = {name: column[point : point + 1] for name, column in batch.columns.items()}
    equations, _ = next(systems(system.name, columns))
    bits, zeros = 2 ** np.array(list(system.places.values())), np.zeros(len(system.species))
    solver = partial(_equilibria, system)
    return Subject(equations, zeros, zeros + np.inf, solver, lambda present: present @ bits)


def _equilibria(system: System, columns: Columns) -> Equilibria:
    """By the exact solvers, which miss none."""
    kind, states, spectra, solved = equilibria(system, system.communities(columns))
    states = states if "M" in system.species else states[..., ::2]
    return Equilibria(kind, states, spectra.eigenvalues, spectra.stability, solved, solved)


one_prey = partial(_simulate, ONE_PREY)
two_herds = partial(_simulate, TWO_HERDS)
herd_and_solitary = partial(_simulate, HERD_AND_SOLITARY)
