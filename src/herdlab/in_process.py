"""Runs one study in the calling process."""

import sys
import threading
from collections.abc import Mapping
from concurrent.futures import CancelledError, ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from herdlab.definition import Monitor
from herdlab.machine import memory_bytes
from herdlab.progress import Progress
from herdlab.storage import provenance
from herdlab.storage.compute import compute
from herdlab.storage.contents import contents_of
from herdlab.storage.gather import Gathered, by_batch
from herdlab.storage.notices import notices_of
from herdlab.storage.pieces import Results
from herdlab.study.batches import Batches, batches_of
from herdlab.study.errors import StudyError
from herdlab.study.points import Points
from herdlab.study.resolve import resolve
from herdlab.study.resolved import Study
from herdlab.study.schema import plain
from herdlab.study.values import whole


def run_study(study: Mapping[str, Any], cores: int = 1) -> xr.Dataset:
    """Run one study and return the dataset that the workflow would write.

    Parameters
    ----------
    study
        The keys of one study of a study file. Arrays and ranges may stand for lists, and a
        `Model` for its name.
    cores
        Threads to compute with. The result does not depend on it.

    Raises
    ------
    StudyError
        For a mistake in the study, before any work starts.
    """
    threads = whole(cores, ("cores",), 1, 4096)
    resolved = resolve("study", plain(study), (), Path.cwd())
    data = run_resolved(resolved, threads)
    for notice in notices_of(resolved, data):
        print(f"herdlab: {notice}", file=sys.stderr)
    return data


def run_resolved(study: Study, threads: int = 1) -> xr.Dataset:
    points = Points(study)
    batches = batches_of(points, points.everything())
    if (needed := batches.working_bytes.max() + 3 * batches.output_bytes.sum()) > memory_bytes():
        raise StudyError(
            f"this study needs {needed / 1e9:,.0f} GB of memory in one process, more than the "
            "machine has; ask for less, or use 'herdlab run', which keeps results on disk"
        )
    return _labelled(study, by_batch(batches, _computed(points, batches, threads)))


def _labelled(study: Study, gathered: Gathered) -> xr.Dataset:
    sizes, coordinates, fields, summaries = contents_of(study, gathered)
    arrays: dict[str, Any] = {}
    for name, (variable, dims, shape, attributes) in fields.items():
        values = gathered.read(variable, 0, study.point_count, shape)
        values = values.astype(bool) if variable.boolean else values
        arrays[name] = (dims, values.reshape([sizes[dim] for dim in dims]), attributes)
    arrays |= summaries
    return xr.Dataset(arrays, coordinates, provenance.attributes(study, gathered.code_hashes))


def _computed(points: Points, batches: Batches, threads: int) -> list[Results]:
    done = np.zeros(len(batches))
    abandoned = threading.Event()

    class Watched(Monitor):
        def __init__(self, batch: int) -> None:
            self._batch = batch

        def report(self, share: float) -> None:
            done[self._batch] = share
            if abandoned.is_set():
                raise CancelledError

    def run(batch: int) -> Results:
        results = compute(points, batches[batch], Watched(batch))
        done[batch] = 1
        return results

    with Progress(lambda: float(np.average(done, weights=batches.seconds))):
        if threads == 1:
            return [run(batch) for batch in range(len(batches))]
        with ThreadPoolExecutor(threads) as pool:
            try:
                return list(pool.map(run, range(len(batches))))
            finally:
                abandoned.set()
