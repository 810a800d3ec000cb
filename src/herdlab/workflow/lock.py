"""One run a folder. The lock ends with its holder, however that dies."""

import errno
import fcntl
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from herdlab.workflow.layout import Layout

_LEASE_SECONDS = 20.0


class FolderBusyError(OSError):
    def __init__(self, layout: Layout) -> None:
        super().__init__(
            f"another run holds the lock on {layout.root}; wait for it, or use another folder"
        )


@contextmanager
def held(layout: Layout) -> Iterator[None]:
    layout.private.mkdir(parents=True, exist_ok=True)
    with layout.lock.open("a") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            if error.errno in (errno.EAGAIN, errno.EACCES):
                raise FolderBusyError(layout) from None
        else:
            yield
            return
    # Lustre, GPFS and NFS can be mounted without locks, and each says so in its own way.
    with _leased(layout):
        yield


@contextmanager
def _leased(layout: Layout) -> Iterator[None]:
    """A file that its holder keeps touching. It passes to another once it has lain still."""
    from filelock import SoftFileLease, Timeout

    path, patience = layout.lock.with_suffix(".lease"), 1.5 * _LEASE_SECONDS
    lease = SoftFileLease(path, lease_duration=_LEASE_SECONDS, thread_local=False)
    if path.exists():
        doubt = f"this file system has no locks; taking up to {patience:.0f} s to see"
        print(f"herdlab: {doubt} whether the last run in {layout.root} is alive", file=sys.stderr)
    try:
        lease.acquire(timeout=patience)
    except Timeout:
        raise FolderBusyError(layout) from None
    try:
        yield
    finally:
        lease.release()
