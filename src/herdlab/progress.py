"""Tells the user how far a long run has come."""

import sys
import threading
import time
from collections.abc import Callable
from typing import Self

_FIRST_SECONDS = 5.0


def duration(seconds: float) -> str:
    for unit, length in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.{0 if seconds >= 10 * length else 1}f} {unit}"
    return f"{max(seconds, 1):.0f} s"


class Progress:
    """While it is entered, prints the share done and the time left to standard error."""

    def __init__(self, share_done: Callable[[], float]) -> None:
        self._share_done = share_done
        self._stopped = threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *error: object) -> None:
        self._stopped.set()
        self._thread.join()

    def _watch(self) -> None:
        began = time.monotonic()
        # Lines thin out, so that a week's log stays readable.
        while not self._stopped.wait(
            min(max(_FIRST_SECONDS, (time.monotonic() - began) / 15), 600)
        ):
            share, elapsed = self._share_done(), time.monotonic() - began
            if share >= 1:
                return
            left = f"about {duration(elapsed * (1 - share) / share)} left" if share else "starting"
            print(f"herdlab: {int(100 * share)}% simulated, {left}", file=sys.stderr, flush=True)
