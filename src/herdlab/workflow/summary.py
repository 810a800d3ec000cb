"""The table of what a run will cost."""

from herdlab.progress import counted, duration
from herdlab.workflow.plan import Workers
from herdlab.workflow.planner import Run
from herdlab.workflow.warmth import is_warm, kernels_of

# Beside the simulation: Snakemake's start and the report, each job's start, and each figure.
_RUN_SECONDS, _JOB_SECONDS, _DRAWING_SECONDS = 3.5, 0.8, 2.0


def summary(run: Run) -> str:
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
    lines += [
        f"{name}: this counts one round of refinement, and the boundaries decide on the others."
        for name, study in plan.studies.items()
        if study.in_rounds
    ]
    lines += [upgrade.announcement() for upgrade in run.upgrades]
    return "\n".join([*lines, _total(run)])


def _total(run: Run) -> str:
    workers = run.plan.workers
    times = [shard.seconds for plan in run.plan.studies.values() for shard in plan.shards.values()]
    if not times:
        return "Nothing to simulate."
    times = [seconds + _JOB_SECONDS for seconds in times]
    afterwards = [
        _JOB_SECONDS if product.target.suffix == ".nc" else _DRAWING_SECONDS
        for product in run.products[:-1]
        if product.outdated
    ]
    studies = (run.studies[name] for name, plan in run.plan.studies.items() if plan.shards)
    cold = {kernels_of(s): s.model.compile_seconds for s in studies if not is_warm(s)}
    compiling = _spread_over(workers, list(cold.values()))
    wall = _RUN_SECONDS + compiling + sum(_spread_over(workers, t) for t in (times, afterwards))
    where = f"on {counted(workers.count, 'core')}"
    if workers.cluster:
        where = f"with {min(workers.count, len(times)):,} at once, plus time in the queue"
    note = f", {duration(compiling)} of it to compile" if compiling else ""
    jobs = counted(len(times), "simulation job")
    return f"{jobs}; estimated time {duration(wall)} {where}{note}."


def _spread_over(workers: Workers, seconds: list[float]) -> float:
    return max([sum(seconds) / workers.count, *seconds])
