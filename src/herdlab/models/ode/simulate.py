"""Computes a batch of a study's own equations."""

from typing import Any

from numpy.typing import NDArray

from herdlab.definition import Batch
from herdlab.dynamics.trajectories import run_results
from herdlab.models.ode.reading import system_of


def simulate(batch: Batch) -> dict[str, NDArray[Any]]:
    return run_results(system_of(batch.typed), batch.columns, batch.outputs, batch.monitor.report)
