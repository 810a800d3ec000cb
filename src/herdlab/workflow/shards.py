"""Cuts the points that a run lacks into jobs."""

import hashlib

import numpy as np

from herdlab.storage.atomic import replacing
from herdlab.study.batches import Batches, shards_of
from herdlab.study.points import Indices
from herdlab.study.resolved import Study
from herdlab.workflow.layout import Layout
from herdlab.workflow.plan import Shard, Workers

# A job costs about a second to start, and far more in a queue; but the last ones to end leave
# workers idle, so there should be several for each worker.
_LOCAL_SHARD_SECONDS = (10, 900)
_WORTH_A_CORE_SECONDS = 3
_CLUSTER_SHARD_SECONDS = (120, 900)
_SHARDS_A_WORKER = 12
_MOST_SHARDS = 900


def shard_seconds(total: float, workers: Workers) -> float:
    bounds = _CLUSTER_SHARD_SECONDS if workers.cluster else _LOCAL_SHARD_SECONDS
    even = float(np.clip(total / workers.count / _SHARDS_A_WORKER, *bounds))
    if not workers.cluster:  # A short run still gets a job on each core.
        even = min(even, max(1.001 * total / workers.count, _WORTH_A_CORE_SECONDS))
    return max(even, total / _MOST_SHARDS)


def named_shards(study: Study, missing: Batches, seconds: float) -> dict[str, Shard]:
    shards = {}
    for part in shards_of(missing, seconds):
        start, stop = int(missing.edges[part.start]), int(missing.edges[part.stop])
        name = hashlib.sha256(missing.indices[start:stop].tobytes() + study.digest.encode())
        name.update(study.name.encode())
        cost = float(missing.seconds[part].sum()), float(missing.peak_bytes[part].max())
        shards[name.hexdigest()[:12]] = Shard(*cost, start, stop)
    return shards


def save_missing(layout: Layout, study: str, indices: Indices) -> None:
    with replacing(layout.missing_points(study)) as path, path.open("wb") as file:
        np.save(file, indices)
