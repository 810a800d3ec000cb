"""Tells the user how far a long run has come."""

import sys
import threading
import time
from collections.abc import Callable
from typing import Self

_FIRST_SECONDS = 5.0
_WARM_SECONDS, _WARM_SHARE = 60.0, 0.05


def duration(seconds: float) -> str:
    for unit, length in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.{0 if seconds >= 10 * length else 1}f} {unit}"
    return f"{max(seconds, 1):.0f} s"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


class Progress:
    """While it is entered, prints the share done and the time left to standard error.

    Once all is simulated, it prints what `afterwards` says whenever that changes.
    """

    def __init__(
        self, share_done: Callable[[], float], afterwards: Callable[[], str] | None = None
    ) -> None:
        self._share_done, self._afterwards = share_done, afterwards
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *error: object) -> None:
        self._stopped.set()
        self._thread.join()

    def _watch(self) -> None:
        began, elapsed, last = time.monotonic(), 0.0, ""
        # Queues and compilation say nothing of the pace, so it is measured from their end.
        warm_at = warm_share = 0.0
        # Lines thin out, so that a week's log stays readable.
        while not self._stopped.wait(min(max(_FIRST_SECONDS, elapsed / 15), 600)):
            share, elapsed = self._share_done(), time.monotonic() - began
            if share <= warm_share or (share < _WARM_SHARE and elapsed < _WARM_SECONDS):
                warm_at, warm_share, line = elapsed, share, "starting"
            elif share < 1:
                left = (elapsed - warm_at) * (1 - share) / (share - warm_share)
                line = f"{int(100 * share)}% simulated, about {duration(left)} left"
            elif self._afterwards:
                line = self._afterwards()
            else:
                return
            if line != last:
                print(f"herdlab: {line}", file=sys.stderr, flush=True)
            last = line
