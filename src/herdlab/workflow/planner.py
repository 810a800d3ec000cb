"""Decides what a run must compute, from its studies and from what the store holds."""

import hashlib
import json
import shutil
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from herdlab.fingerprint import code_hash, source_file
from herdlab.progress import duration
from herdlab.storage import netcdf, pieces
from herdlab.storage.atomic import replacing, write_text
from herdlab.study.batches import Batches, batches_of, shards_of
from herdlab.study.points import Points
from herdlab.study.resolved import Study, digest_of
from herdlab.workflow.layout import Layout
from herdlab.workflow.plan import BASE_MEMORY_MB, Plan, Shard, StudyPlan

# A job costs about a second to start, and a scheduler dislikes many; but the last ones to end
# leave cores idle, so there should be several for each core.
_SHARD_SECONDS = (10, 900)
_SHARDS_A_CORE = 12
_MOST_SHARDS = 900


@dataclass(frozen=True)
class Run:
    layout: Layout
    studies: dict[str, Study]
    missing: dict[str, Batches]
    plan: Plan

    def freeze(self) -> None:
        """Write what the jobs read, so that editing a study file cannot disturb a live run."""
        shutil.rmtree(self.layout.progress.parent, ignore_errors=True)
        self.layout.progress.mkdir(parents=True, exist_ok=True)
        for name, study in self.studies.items():
            write_text(self.layout.study(name), study.to_json())
            if len(batches := self.missing[name]):
                with replacing(self.layout.missing_points(name)) as path, path.open("wb") as file:
                    np.save(file, batches.indices)
        write_text(self.layout.plan, self.plan.to_json())

    def job_bytes(self, study: str) -> float:
        shards = self.plan.studies[study].shards.values()
        return max((shard.bytes for shard in shards), default=0) + BASE_MEMORY_MB * 1e6

    def summary(self, cores: int) -> str:
        rows = [("study", "points", "to compute", "jobs", "CPU time", "memory a job")]
        for name, study in self.plan.studies.items():
            seconds = sum(shard.seconds for shard in study.shards.values())
            costs = (duration(seconds), f"{self.job_bytes(name) / 1e6:,.0f} MB")
            counts = (f"{n:,}" for n in (study.points, study.missing, len(study.shards)))
            rows.append((name, *counts, *(costs if study.shards else ("-", "-"))))  # type: ignore[arg-type]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = [
            "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])])
            for row in rows
        ]
        times = [s.seconds for study in self.plan.studies.values() for s in study.shards.values()]
        if not times:
            return "\n".join([*lines, "Nothing to simulate."])
        wall = duration(max(sum(times) / cores, *times))
        jobs = f"{len(times):,} simulation job{'s' * (len(times) != 1)}"
        total = f"{jobs}; estimated time {wall} on {cores} core{'s' * (cores != 1)}."
        return "\n".join([*lines, total])


def plan_run(studies: dict[str, Study], layout: Layout, cores: int) -> Run:
    """Writes nothing."""
    points = {name: Points(study) for name, study in studies.items()}
    missing = {
        n: pieces.missing_batches(layout.store(s.family), points[n]) for n, s in studies.items()
    }
    total = sum(batches.seconds.sum() for batches in missing.values())
    seconds = max(np.clip(total / cores / _SHARDS_A_CORE, *_SHARD_SECONDS), total / _MOST_SHARDS)
    plans = {name: _study_plan(points[name], missing[name], seconds, layout) for name in studies}
    report = source_file("herdlab.report.page").parent
    report_code = code_hash(*sorted(report.rglob("*.py")))
    templates = [path.read_text("utf-8") for path in sorted(report.glob("*.jinja"))]
    texts = [(name, s.title, s.caption, s.figures) for name, s in studies.items()]
    return Run(layout, studies, missing, Plan(plans, digest_of([report_code, templates, texts])))


def _study_plan(points: Points, missing: Batches, seconds: float, layout: Layout) -> StudyPlan:
    study = points.study
    finished = sorted(path.name for path in layout.receipt(study.name, study.digest, "").glob("*"))

    def unused(stem: str) -> str:
        return next(name for n in count() if (name := f"{stem}-{n}") not in finished)

    shards = {}
    for part in shards_of(missing, seconds):
        start, stop = int(missing.edges[part.start]), int(missing.edges[part.stop])
        stem = hashlib.sha256(missing.indices[start:stop].tobytes() + study.digest.encode())
        cost = float(missing.seconds[part].sum()), float(missing.peak_bytes[part].max())
        shards[unused(stem.hexdigest()[:12])] = Shard(*cost, start, stop)
    first_replicate = batches_of(points, points.everything()[:: study.replicates])
    return StudyPlan(
        digest=study.digest,
        points=study.point_count,
        data_bytes=float(first_replicate.output_bytes.sum()) * study.replicates,
        shards=shards,
        finished=finished,
        reuse=unused("reuse") if not shards and _is_stale(study, layout) else "",
        figures={figure["name"]: _with_digest(figure) for figure in study.figures},
    )


def _is_stale(study: Study, layout: Layout) -> bool:
    """Asks the file itself, since Snakemake's records can be lost or belong to another folder."""
    try:
        with netcdf.opened(layout.data(study.name)) as file:
            return digest_of([json.loads(file.study), file.code_hash]) != study.digest
    except (OSError, AttributeError, ValueError):
        return layout.data(study.name).exists()


def _with_digest(figure: dict[str, Any]) -> dict[str, Any]:
    sources = [source_file("herdlab.figures.render")]
    if "." in figure["kind"]:
        sources.append(source_file(f"herdlab.figures.papers.{figure['kind'].partition('.')[0]}"))
    drawn = {key: value for key, value in figure.items() if key != "caption"}
    return figure | {"digest": digest_of([drawn, code_hash(*sources)])}
