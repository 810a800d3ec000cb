"""What the benchmarks share: a clock, and a row of the table."""

import time
from collections.abc import Callable
from dataclasses import dataclass

ROUNDS = 5
# Each call runs the work once, and gives its time.
Timer = Callable[[], float]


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


def in_turns(first: Timer, second: Timer) -> tuple[float, float, list[float]]:
    """The times of the round with the median ratio, and every round's ratio, in rising order.

    On a shared host both times drift severalfold within minutes, so only adjacent ones compare.
    """
    rounds = sorted(((first(), second()) for _ in range(ROUNDS)), key=lambda t: t[0] / t[1])
    return *rounds[ROUNDS // 2], [one / other for one, other in rounds]


def spread(ratios: list[float]) -> str:
    return f"{ratios[ROUNDS // 2]:.3g}× ({ratios[0]:.3g} to {ratios[-1]:.3g})"
