"""The job that computes one shard into the store."""

import contextlib
import os
import sys
import time
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Monitor
from herdlab.models import registry
from herdlab.storage import pieces
from herdlab.storage.checkpoint import Checkpoint
from herdlab.storage.compute import compute
from herdlab.study.batches import Batches, batches_of
from herdlab.study.points import Points, among
from herdlab.study.resolved import Study
from herdlab.workflow.job import Job
from herdlab.workflow.warmth import note_warm

_SAVE_SECONDS = float(os.environ.get("HERDLAB_SAVE_SECONDS", 45))
_REPORT_SECONDS = 2.0


def simulate_shard(job: Job, name: str, shard_name: str) -> None:
    shard = job.plan.studies[name].shards[shard_name]
    study = _with_present_code(job.study(name))
    points = Points(study)
    indices = np.array(np.load(job.layout.missing_points(name), "r")[shard.start : shard.stop])
    # A retry keeps what the earlier attempt stored.
    stored = pieces.stored_keys(job.layout.store(study.family), shard_name)
    missing = batches_of(points, indices[~among(points.keys(indices), stored)])
    _Worker(job, points, shard_name).run(missing)
    note_warm(study)


def _with_present_code(study: Study) -> Study:
    path, name = Path(study.model_file), study.model_name
    registered = registry.from_file(path).get(name) if study.model_file else registry.find(name)
    if registered:
        present = replace(study, code_hash=registered.code_hash, version=registered.version)
        if present.edition == study.edition:
            return present
        if registered.source_hash == study.edition:
            return study  # See `adoption`.
    sys.exit(f"herdlab: the code of {name} changed during the run; run again")


class _Worker(Monitor):
    def __init__(self, job: Job, points: Points, shard: str) -> None:
        self._job, self._points, self._shard = job, points, shard
        self._store = job.layout.store(points.study.family)
        variables = points.study.model._variables_for(points.study.outputs)
        self._writer = pieces.Writer(self._store, shard, variables)
        self._saved_at = self._reported_at = time.monotonic()
        self._done = self._weight = 0.0

    def run(self, batches: Batches) -> None:
        print(f"Computing {len(batches.indices):,} points", flush=True)
        for batch, weight in enumerate(batches.seconds / batches.seconds.sum()):
            self._weight = weight
            self._checkpoint = Checkpoint(self._store, self._points.keys(batches[batch]))
            try:
                results = compute(self._points, batches[batch], self)
            except Exception:
                self._store_results()  # One bad point should not cost the batches before it.
                raise
            self._writer.add(results)
            del results  # A large batch should not stay in memory beside the next.
            if self.checkpoint_due() or self._checkpoint.path.exists():
                self._store_results()
                self._checkpoint.remove()
            self.report(1.0)
            self._done += weight
        self._store_results()
        self._publish(1.0)

    def _store_results(self) -> None:
        self._job.stop_if_orphaned()
        self._writer.save()
        self._saved_at = time.monotonic()

    def _publish(self, share: float) -> None:
        with contextlib.suppress(OSError):
            (self._job.layout.progress / self._shard).write_text(str(share))

    def report(self, done: float) -> None:
        if time.monotonic() - self._reported_at > _REPORT_SECONDS:
            self._reported_at = time.monotonic()
            self._job.stop_if_orphaned()
            self._publish(self._done + self._weight * done)

    def checkpoint_due(self) -> bool:
        return time.monotonic() - self._saved_at > _SAVE_SECONDS

    def save(self, state: Mapping[str, NDArray[Any]]) -> None:
        self._checkpoint.save(state)
        self._store_results()

    def restore(self) -> dict[str, NDArray[Any]] | None:
        state = self._checkpoint.restore()
        if state is not None:
            print(f"Going on from the checkpoint {self._checkpoint.path.name}", flush=True)
        return state
