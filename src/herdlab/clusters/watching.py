"""What the status commands of all schedulers share."""

import os
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path

from herdlab.clusters.surroundings import FOLDER

# How long the news of a job's end may lag behind it, in a database or on a shared disk.
_GRACE_SECONDS = float(os.environ.get("HERDLAB_GRACE_SECONDS", 60))
_REPLY_SECONDS = 25


def folder(name: str) -> Path:
    path = Path(os.environ[FOLDER]) / name
    path.mkdir(exist_ok=True)
    return path


def reply(command: Sequence[str]) -> str | None:
    """None if the scheduler gives none, which says nothing about any job."""
    try:
        done = subprocess.run(command, capture_output=True, timeout=_REPLY_SECONDS)
    except (OSError, subprocess.TimeoutExpired):
        return None
    return None if done.returncode else done.stdout.decode(errors="replace")


def is_gone_for_good(job: str, alive: bool) -> bool:
    """A job that the scheduler puts back in its queue is absent only for a moment."""
    since = folder("absent") / job
    if alive:
        since.unlink(missing_ok=True)
        return False
    if not since.exists():
        since.write_text(str(time.time()))
    return time.time() - float(since.read_text() or 0) >= _GRACE_SECONDS
