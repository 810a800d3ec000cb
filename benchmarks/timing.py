"""What the benchmarks share: timing in turns, and a row of the table."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

# Work that starts whole programs is slow, and gets fewer rounds.
ROUNDS, PROGRAM_ROUNDS = 5, 3
HERDLAB = (sys.executable, "-m", "herdlab")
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


def stopwatch(work: Callable[[], object], per: int = 1) -> Timer:
    def timed() -> float:
        start = time.perf_counter()
        work()
        return (time.perf_counter() - start) / per

    return timed


def command(*words: object) -> Timer:
    texts = list(map(str, words))
    return stopwatch(lambda: subprocess.run(texts, check=True, capture_output=True))


def whole_run(study: Path, cold: bool = False, until: str = "report.html") -> Timer:
    """From `herdlab run` on two cores to the first file that matches `until`."""

    def timed() -> float:
        with tempfile.TemporaryDirectory() as folder:
            variables = os.environ | ({"NUMBA_CACHE_DIR": f"{folder}/cache"} if cold else {})
            words = [*HERDLAB, "run", study, "--out", f"{folder}/out", "--cores", "2"]
            began = time.time()
            subprocess.run(words, env=variables, check=True, capture_output=True)
            return min(file.stat().st_mtime for file in Path(folder).rglob(until)) - began

    return timed


def in_turns(first: Timer, second: Timer, count: int = ROUNDS) -> tuple[float, float, list[float]]:
    """The times of the round with the median ratio, and every round's ratio, in rising order.

    On a shared host both times drift severalfold within minutes, so only adjacent ones compare.
    """
    rounds = sorted(((first(), second()) for _ in range(count)), key=lambda t: t[0] / t[1])
    return *rounds[count // 2], [one / other for one, other in rounds]


def spread(ratios: list[float]) -> str:
    low, middle, high = (f"{float(f'{ratios[i]:.3g}'):,g}" for i in (0, len(ratios) // 2, -1))
    return f"{middle}× ({low} to {high})"


def seconds_row(
    work: str, ours: Timer, baseline: str, theirs: Timer, most: float = 0, aim: float = 0
) -> Row:
    """For work whose target is a time."""
    seconds, base, ratios = in_turns(ours, theirs, PROGRAM_ROUNDS)
    target = ", ".join([f"{most:g} s"] * bool(most) + [f"aim {aim:g} s"] * bool(aim))
    met = seconds <= (most or aim) if target else None
    times = f"{seconds:#.3g} s", f"{baseline}, {base:#.3g} s"
    return Row(work, *times, f"{spread(ratios)} the time", target, met)
