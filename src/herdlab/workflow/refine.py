"""The job that finds a refined study's next round, and cuts it into shards."""

import json
import time
from dataclasses import asdict

from herdlab.storage import pieces
from herdlab.storage.atomic import write_text
from herdlab.storage.boundaries import Rounds
from herdlab.study.batches import batches_of
from herdlab.study.points import Points
from herdlab.workflow.job import Job
from herdlab.workflow.shards import named_shards, save_missing, shard_seconds
from herdlab.workflow.simulate import simulate, with_present_code


def refine_study(job: Job, name: str, number: str) -> None:
    """Rounds that would make only one short job are computed here, which saves their queues."""
    points = Points(with_present_code(job.study(name)))
    study, rounds = points.study, Rounds(points)
    store, began = job.layout.store(study.family), time.monotonic()
    allowed, shard = job.plan.studies[name].refining(job.plan.workers).seconds, "*"
    while True:
        missing = batches_of(points, rounds.missing(pieces.stored(store, shard)))
        seconds = float(missing.seconds.sum())
        shards = named_shards(study, missing, shard_seconds(seconds, job.plan.workers))
        if len(shards) != 1 or time.monotonic() - began + seconds > allowed:
            break
        (shard,) = shards
        simulate(job, points, shard, missing)
    job.stop_if_orphaned()
    save_missing(job.layout, name, missing.indices)
    text = json.dumps({shard: asdict(cost) for shard, cost in shards.items()})
    write_text(job.layout.round(job.plan.run, name, number), text)
