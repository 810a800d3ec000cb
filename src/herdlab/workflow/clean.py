"""Removes what no study in an output folder uses."""

import shutil
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from herdlab.storage import checkpoint, pieces
from herdlab.storage.atomic import PARTIAL_SUFFIX
from herdlab.study.errors import StudyError
from herdlab.study.points import Points
from herdlab.study.resolved import Study
from herdlab.workflow import lock
from herdlab.workflow.layout import Layout
from herdlab.workflow.plan import Plan


def clean(layout: Layout, dry_run: bool) -> tuple[int, int]:
    """Returns how many files and bytes went, or would go. Data and figures always stay."""
    if not layout.plan.is_file():
        raise StudyError(f"herdlab has not run in {layout.root}; give a run's folder", ("--out",))
    held = lock.take(layout)
    try:
        unused = list(_unused(layout))
        files = [f for p in unused for f in (p.rglob("*") if p.is_dir() else [p]) if f.is_file()]
        size = sum(file.stat().st_size for file in files)
        for path in [] if dry_run else unused:
            shutil.rmtree(path) if path.is_dir() else path.unlink()
    finally:
        held.release()
    return len(files), size


def _unused(layout: Layout) -> Iterator[Path]:
    planned = Plan.read(layout).studies
    families: dict[str, list[Study]] = defaultdict(list)
    for record in sorted(layout.study("").parent.glob("*.json")):
        study = Study.from_json(record.read_text("utf-8"))
        receipts = layout.receipt(study.name, "", "")
        if study.name in planned or layout.data(study.name).exists():
            families[study.family].append(study)
            yield from (folder for folder in receipts.glob("*") if folder.name != study.digest)
            yield from layout.data(study.name).parent.glob(f".*{PARTIAL_SUFFIX}")
        else:
            yield from (path for path in (record, receipts) if path.exists())
    for folder in sorted(layout.store("").glob("*")):
        yield from _unused_in(folder, families[folder.name]) if families[folder.name] else [folder]


def _unused_in(folder: Path, studies: list[Study]) -> Iterator[Path]:
    try:
        all_points = [Points(study) for study in studies]
    except (LookupError, OSError, ValueError):
        return  # The model has gone or changed, so it cannot say which points are in use.
    wanted = np.concatenate([points.keys(points.everything()) for points in all_points])
    kept = {piece.path for piece in pieces.stored(folder) if np.isin(piece.keys, wanted).any()}
    for points in all_points:
        missing = pieces.missing_batches(folder, points)
        kept |= {
            checkpoint.Checkpoint(folder, points.keys(missing[b])).path for b in range(len(missing))
        }
    yield from (path for path in folder.iterdir() if path not in kept)
