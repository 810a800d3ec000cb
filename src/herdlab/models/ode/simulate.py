"""Computes a batch of a study's own equations."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Batch
from herdlab.dynamics.analysis import analyses, merged, stacked, values_at
from herdlab.dynamics.analysis_checks import ANALYSES
from herdlab.dynamics.equilibria import in_box
from herdlab.dynamics.nullclines import nullclines
from herdlab.dynamics.trajectories import run_results
from herdlab.models.ode.reading import system_of


def simulate(batch: Batch) -> dict[str, NDArray[Any]]:
    system = system_of(batch.typed)
    parts = [run_results(system, batch.columns, batch.outputs, batch.monitor.report)]
    if not batch.outputs.keys() & ANALYSES:
        return parts[0]
    low, high = np.transpose([batch.typed["bounds"][name] for name in system.variables])
    subject = in_box(system, low, high)
    # The search meets poles and the edges of domains, and judges what it gets there.
    with np.errstate(all="ignore"):
        parts += analyses(batch, lambda _: subject, lambda: np.tile(high, (batch.size, 1)))
        if "nullclines" in batch.outputs:
            samples, points = batch.outputs["nullclines"]["samples"], range(batch.size)
            parts.append(
                stacked([nullclines(subject, values_at(batch, i), samples) for i in points])
            )
    return merged(parts)
