"""What the benchmarks share: a clock, and a row of the table."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    work: str
    herdlab: str
    baseline: str
    result: str
    target: str
    met: bool | None


def fastest(work: Callable[[], object], repeats: int = 3) -> float:
    """Seconds of the best of several runs; the first may also pay for compilation."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)
