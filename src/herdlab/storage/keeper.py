"""Computes batches into the store, and saves often enough that a kill costs little."""

import os
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from herdlab.definition import Monitor
from herdlab.storage import pieces
from herdlab.storage.checkpoint import Checkpoint
from herdlab.storage.compute import compute
from herdlab.study.points import Indices, Points

_SAVE_SECONDS = float(os.environ.get("HERDLAB_SAVE_SECONDS", 45))


class Keeper(Monitor):
    """`before_saving` may raise, to stop a job that no longer owns the store."""

    def __init__(
        self, points: Points, store: Path, shard: str, before_saving: Callable[[], None]
    ) -> None:
        self._points, self._store, self._before_saving = points, store, before_saving
        variables = points.study.model._variables_for(points.study.outputs)
        self._writer = pieces.Writer(store, shard, variables)
        self._saved_at = time.monotonic()

    def compute(self, indices: Indices, report: Callable[[float], None]) -> None:
        self._checkpoint = Checkpoint(self._store, self._points.keys(indices))
        self._report = report
        try:
            self._writer.add(compute(self._points, indices, self))
        except Exception:
            self.store_results()  # One bad point should not cost the batches before it.
            raise
        if self.checkpoint_due() or self._checkpoint.path.exists():
            self.store_results()
            self._checkpoint.remove()
        report(1.0)

    def store_results(self) -> None:
        self._before_saving()
        self._writer.save()
        self._saved_at = time.monotonic()

    def report(self, done: float) -> None:
        self._report(done)

    def checkpoint_due(self) -> bool:
        return time.monotonic() - self._saved_at > _SAVE_SECONDS

    def save(self, state: Mapping[str, NDArray[Any]]) -> None:
        self._checkpoint.save(state)
        self.store_results()

    def restore(self) -> dict[str, NDArray[Any]] | None:
        state = self._checkpoint.restore()
        if state is not None:
            print(f"Going on from the checkpoint {self._checkpoint.path.name}", flush=True)
        return state
