"""The memory and time that a job asks for, on its first attempt and after each failure."""

import math
import secrets
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from herdlab.workflow.plan import BASE_MEMORY_MB, Cost

_MOST_DOUBLINGS = 3
# A limit also covers the job's start, which its own clock does not see.
_TIMED_OUT_SHARE = 0.7


@dataclass(frozen=True)
class Allowance:
    """`marks` is where the job's attempts say that they came near their limit in time."""

    cost: Cost
    marks: Path
    most_minutes: int | None = None

    def mem_mb(self, attempt: int) -> int:
        """With room for Snakemake's own processes in a cluster job."""
        doublings = min(attempt - 1 - self._time_outs(attempt), _MOST_DOUBLINGS)
        return math.ceil((1.5 * BASE_MEMORY_MB + self.cost.bytes / 1e6) * 2**doublings)

    def runtime(self, attempt: int) -> int:
        """Minutes, with room for a CPU that is slower than the one behind the estimate."""
        doublings = max(min(attempt - 1, _MOST_DOUBLINGS), self._time_outs(attempt))
        minutes = math.ceil((5 + 4 * self.cost.seconds / 60) * 2**doublings)
        return min(minutes, self.most_minutes or minutes)

    def _time_outs(self, attempt: int) -> int:
        return min(len(list(self.marks.glob("*"))), attempt - 1) if attempt > 1 else 0


def mark_when_time_runs_out(marks: Path, minutes: float) -> None:
    """Schedulers differ in how they report a time-out, and some do not; so the job says it."""

    def mark() -> None:
        time.sleep(min(60 * minutes * _TIMED_OUT_SHARE, threading.TIMEOUT_MAX / 2))
        with suppress(OSError):
            marks.mkdir(parents=True, exist_ok=True)
            (marks / secrets.token_hex(4)).touch()

    threading.Thread(target=mark, daemon=True).start()
