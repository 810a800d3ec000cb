"""Removes what no study in an output folder uses."""

import json
import shutil
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from herdlab.storage import checkpoint, frozen, pieces
from herdlab.storage.atomic import PARTIAL_SUFFIX
from herdlab.storage.boundaries import needed
from herdlab.study.errors import StudyError
from herdlab.study.points import Points, among
from herdlab.study.resolved import Study
from herdlab.workflow import lock, orphans
from herdlab.workflow.borrowing import borrowed_families
from herdlab.workflow.layout import Layout


def clean(layout: Layout, dry_run: bool) -> tuple[int, int]:
    """Returns how many files and bytes went, or would go. Data and figures always stay."""
    if not (layout.plan.is_file() or layout.borrowed.is_dir()):
        raise StudyError(f"herdlab has not run in {layout.root}; give a run's folder", ("--out",))
    with lock.held(layout):
        unused = list(_unused(layout))
        files = [f for p in unused for f in (p.rglob("*") if p.is_dir() else [p]) if f.is_file()]
        size = sum(file.stat().st_size for file in files)
        if not dry_run:
            for path in unused:
                shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)
            orphans.change_token(layout)  # Last, since it needs room on the disk.
    return len(files), size


def _unused(layout: Layout) -> Iterator[Path]:
    # Only the names, since the plan may be that of an earlier release.
    planned = json.loads(layout.plan.read_bytes())["studies"] if layout.plan.is_file() else ()
    families: dict[str, list[Study]] = defaultdict(list)
    whole, outdated = borrowed_families(layout)
    yield from outdated
    for record in sorted(layout.study("").parent.glob("*.json")):
        study = frozen.load(record)
        if study.name in planned or layout.data(study.name).exists():
            try:
                families[study.family].append(study)
            except Exception:
                whole |= _holding(layout, study.edition)
        else:
            yield from filter(Path.exists, (record, record.with_suffix(frozen.SUFFIX)))
        yield from layout.data(study.name).parent.glob(f".*{PARTIAL_SUFFIX}")
    yield from layout.earlier.glob("*")
    yield from layout.root.glob(f".*{PARTIAL_SUFFIX}")
    for folder in sorted(layout.store("").glob("*")):
        if folder.name not in whole:
            users = families[folder.name]
            yield from _unused_in(folder, users) if users else [folder]


def _holding(layout: Layout, code_hash: str) -> set[str]:
    """The families that may belong to a model that can no longer be loaded."""
    return {
        folder.name
        for folder in layout.store("").glob("*")
        if any(piece.code_hash in ("", code_hash) for piece in pieces.stored(folder))
        or any(folder.glob(f"*{checkpoint.SUFFIX}"))
    }


def _unused_in(folder: Path, studies: list[Study]) -> Iterator[Path]:
    try:
        all_points = [Points(study) for study in studies]
    except Exception:
        return  # The model has gone or changed, so it cannot say which points are in use.
    wanted = np.sort(np.concatenate([points.keys(points.everything()) for points in all_points]))
    kept = {
        piece.path
        for piece in pieces.stored(folder)
        if (wanted.take(np.searchsorted(wanted, piece.keys), mode="clip") == piece.keys).any()
    }
    needs = [points.keys(needed(points, pieces.stored(folder))) for points in all_points]
    if not among(np.concatenate(needs), pieces.stored_keys(folder)).all():
        kept |= set(folder.glob(f"*{checkpoint.SUFFIX}"))
    yield from (path for path in folder.iterdir() if path not in kept)
