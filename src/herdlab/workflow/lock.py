"""One run a folder. The system frees the lock when its holder dies, however that happens."""

from filelock import FileLock, Timeout

from herdlab.workflow.layout import Layout


class FolderBusyError(OSError):
    pass


def take(layout: Layout) -> FileLock:
    layout.private.mkdir(parents=True, exist_ok=True)
    lock = FileLock(layout.lock, thread_local=False)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise FolderBusyError(
            f"another run holds the lock on {layout.root}; wait for it, or use another folder"
        ) from None
    return lock
