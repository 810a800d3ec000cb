"""The job that computes one shard into the store."""

import contextlib
import sys
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from herdlab.models import registry
from herdlab.storage import pieces
from herdlab.storage.keeper import Keeper
from herdlab.study.batches import Batches, batches_of
from herdlab.study.points import Points, among
from herdlab.study.resolved import Study
from herdlab.workflow.job import Job
from herdlab.workflow.warmth import note_warm

_REPORT_SECONDS = 2.0


def simulate_shard(job: Job, name: str, shard_name: str) -> None:
    shard = job.plan.shard(job.layout, name, shard_name)
    points = Points(with_present_code(job.study(name)))
    indices = np.array(np.load(job.layout.missing_points(name), "r")[shard.start : shard.stop])
    # A retry keeps what the earlier attempt stored.
    stored = pieces.stored_keys(job.layout.store(points.study.family), shard_name)
    missing = batches_of(points, indices[~among(points.keys(indices), stored)])
    simulate(job, points, shard_name, missing)


def with_present_code(study: Study) -> Study:
    path, name = Path(study.model_file), study.model_name
    registered = registry.from_file(path).get(name) if study.model_file else registry.find(name)
    if registered:
        present = replace(study, code_hash=registered.code_hash, version=registered.version)
        if present.edition == study.edition:
            return present
        if registered.source_hash == study.edition:
            return study  # See `adoption`.
    sys.exit(f"herdlab: the code of {name} changed during the run; run again")


def simulate(job: Job, points: Points, shard: str, batches: Batches) -> None:
    keeper = Keeper(points, job.layout.store(points.study.family), shard, job.stop_if_orphaned)
    done, weight, reported_at = 0.0, 0.0, time.monotonic()

    def publish(share: float) -> None:
        with contextlib.suppress(OSError):
            (job.layout.progress / shard).write_text(str(share))

    def report(share: float) -> None:
        nonlocal reported_at
        if time.monotonic() - reported_at > _REPORT_SECONDS:
            reported_at = time.monotonic()
            job.stop_if_orphaned()
            publish(done + weight * share)

    print(f"Computing {len(batches.indices):,} points", flush=True)
    for batch, weight in enumerate(batches.seconds / batches.seconds.sum()):
        keeper.compute(batches[batch], report)
        done += weight
    keeper.store_results()
    publish(1.0)
    note_warm(points.study)
