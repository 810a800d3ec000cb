"""Runs one study in the calling process."""

import os
import secrets
import sys
import threading
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import CancelledError, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import xarray as xr

from herdlab.definition import Monitor
from herdlab.machine import memory_bytes
from herdlab.progress import Progress
from herdlab.storage import pieces, provenance
from herdlab.storage.boundaries import Rounds
from herdlab.storage.compute import compute
from herdlab.storage.contents import contents_of
from herdlab.storage.gather import Gathered, by_batch, by_key
from herdlab.storage.keeper import Keeper
from herdlab.storage.notices import notices_of
from herdlab.study.batches import Batches, batches_of
from herdlab.study.errors import StudyError
from herdlab.study.model_object import storing
from herdlab.study.numbers import whole
from herdlab.study.points import Indices, Points, among
from herdlab.study.resolve import resolve
from herdlab.study.resolved import Study
from herdlab.study.schema import plain
from herdlab.workflow.borrowing import borrowed

Outcome = TypeVar("Outcome")
Report = Callable[[float], None]


def run_study(
    study: Mapping[str, Any], cores: int = 1, *, out: str | os.PathLike[str] | None = None
) -> xr.Dataset:
    """Run one study and return the dataset that the workflow would write.

    Parameters
    ----------
    study
        The keys of one study of a study file. Arrays and ranges may stand for lists, and a
        `Model` for its name.
    cores
        Threads to compute with. The result does not depend on it.
    out
        An output folder, as for `herdlab run`. Its stored points are used, and new ones are kept.

    Raises
    ------
    StudyError
        For a mistake in the study, before any work starts.
    """
    threads = whole(cores, ("cores",), 1, 4096)
    resolved = resolve("study", plain(study), (), Path.cwd())
    if out is None:
        data = run_resolved(resolved, threads)
    else:
        with borrowed(out, resolved) as (resolved, store), storing(resolved):
            data = _run_stored(Points(resolved), threads, store)
    for notice in notices_of(resolved, data):
        print(f"herdlab: {notice}", file=sys.stderr)
    return data


def run_resolved(study: Study, threads: int = 1) -> xr.Dataset:
    points = Points(study)
    batches = _fitting_batches(points)

    def computed(batches: Batches) -> list[pieces.Results]:
        return _each(batches, threads, lambda i, report: compute(points, i, _Reporting(report)))

    if not study.refine:
        return _labelled(study, by_batch(batches, computed(batches)))
    held = _in_rounds(points, [], lambda indices: computed(batches_of(points, indices)))
    return _labelled(study, by_key(points, held))


def _run_stored(points: Points, threads: int, store: Path) -> xr.Dataset:
    _fitting_batches(points)

    def computed(indices: Indices) -> Iterable[pieces.Piece]:
        shard, keepers = secrets.token_hex(6), dict[int, Keeper]()

        def keep(batch: Indices, report: Report) -> None:
            if (thread := threading.get_ident()) not in keepers:
                keepers[thread] = Keeper(points, store, shard, lambda: None)
            keepers[thread].compute(batch, report)

        try:
            _each(batches_of(points, indices), threads, keep)
        finally:  # Also when a notebook's cell is interrupted.
            for keeper in keepers.values():
                keeper.store_results()
        return pieces.stored(store, shard)

    held: list[pieces.Piece] = list(pieces.stored(store))
    if points.study.refine:
        held = _in_rounds(points, held, computed)
    else:
        stored = np.concatenate([np.zeros(0, np.uint64), *(piece.keys for piece in held)])
        held += computed(np.flatnonzero(~among(points.keys(points.everything()), stored)))
    return _labelled(points.study, by_key(points, held))


def _in_rounds(
    points: Points, held: list[pieces.Piece], computed: Callable[[Indices], Iterable[pieces.Piece]]
) -> list[pieces.Piece]:
    rounds, new = Rounds(points), held
    while len(missing := rounds.missing(new)):
        new = list(computed(missing))
        held = held + new
    return held


def _fitting_batches(points: Points) -> Batches:
    batches = batches_of(points, points.everything())
    if (needed := batches.working_bytes.max() + 3 * batches.output_bytes.sum()) > memory_bytes():
        raise StudyError(
            f"this study needs {needed / 1e9:,.0f} GB of memory in one process, more than the "
            "machine has; ask for less, or use 'herdlab run', which keeps results on disk"
        )
    return batches


def _labelled(study: Study, gathered: Gathered) -> xr.Dataset:
    sizes, coordinates, fields, summaries = contents_of(study, gathered)
    arrays: dict[str, Any] = {}
    for name, (variable, dims, shape, attributes) in fields.items():
        values = gathered.read(variable, 0, study.point_count, shape)
        values = values.astype(bool) if variable.boolean else values
        arrays[name] = (dims, values.reshape([sizes[dim] for dim in dims]), attributes)
    arrays |= summaries
    return xr.Dataset(arrays, coordinates, provenance.attributes(study, gathered.code_hashes))


class _Reporting(Monitor):
    def __init__(self, report: Report) -> None:
        self._report = report

    def report(self, done: float) -> None:
        self._report(done)


def _each(
    batches: Batches, threads: int, work: Callable[[Indices, Report], Outcome]
) -> list[Outcome]:
    done = np.zeros(len(batches))
    abandoned = threading.Event()

    def report(batch: int, share: float) -> None:
        done[batch] = share
        if abandoned.is_set():
            raise CancelledError

    def run(batch: int) -> Outcome:
        outcome = work(batches[batch], partial(report, batch))
        done[batch] = 1
        return outcome

    with Progress(lambda: float(np.average(done, weights=batches.seconds))):
        if threads == 1:
            return [run(batch) for batch in range(len(batches))]
        with ThreadPoolExecutor(threads) as pool:
            try:
                return list(pool.map(run, range(len(batches))))
            finally:
                abandoned.set()
