"""Where this machine lets a user keep what can be made again."""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path


def cache_home() -> Path | None:
    """The user's usual folder for caches or, if that cannot be written, the best other one."""
    return next(filter(is_writable, _homes()), None)


def kernel_cache() -> Path | None:
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    home = Path(chosen) if chosen and is_writable(Path(chosen)) else cache_home()
    return home / "herdlab" if home and is_writable(home / "herdlab") else None


def is_writable(folder: Path) -> bool:
    """Tries it, since permissions say nothing of a read-only mount, a full disk or a quota."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as file:
            file.write(b"0")
    except OSError:
        return False
    return True


def _homes() -> Iterator[Path]:
    usual = Path(os.path.expanduser(os.environ.get("XDG_CACHE_HOME") or "~/.cache"))  # noqa: PTH111
    if usual.is_absolute():  # Not so for a user without a home, for whom Path would raise.
        yield usual
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen).absolute()
    try:
        private = Path(tempfile.gettempdir()) / f"herdlab-cache-{os.getuid()}"
        private.mkdir(mode=0o700, exist_ok=True)
        status = private.lstat()
    except OSError:
        return
    # Caches hold code, so a folder that another user could have filled will not do.
    if status.st_uid == os.getuid() and not status.st_mode & 0o077:
        yield private
