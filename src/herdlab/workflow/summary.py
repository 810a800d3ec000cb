"""The table of what a run will cost."""

from herdlab.progress import counted, duration
from herdlab.workflow.plan import Plan, Workers
from herdlab.workflow.planner import Run


def summary(run: Run, workers: Workers) -> str:
    plan = run.plan
    rows = [["study", "points", "to compute", "jobs", "CPU time", "memory a job"]]
    for name, study in plan.studies.items():
        counts = [f"{count:,}" for count in (study.points, study.missing, len(study.shards))]
        costs = ["-", "-"]
        if study.shards:
            seconds = sum(shard.seconds for shard in study.shards.values())
            costs = [duration(seconds), f"{study.job_bytes / 1e6:,.0f} MB"]
        rows.append([name, *counts, *costs])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows
    ]
    lines += [upgrade.announcement() for upgrade in run.upgrades]
    return "\n".join([*lines, _total(plan, workers)])


def _total(plan: Plan, workers: Workers) -> str:
    times = [shard.seconds for study in plan.studies.values() for shard in study.shards.values()]
    if not times:
        return "Nothing to simulate."
    wall = duration(max(sum(times) / workers.count, *times))
    where = f"on {counted(workers.count, 'core')}"
    if workers.cluster:
        where = f"with {min(workers.count, len(times)):,} at once, plus time in the queue"
    return f"{counted(len(times), 'simulation job')}; estimated time {wall} {where}."
