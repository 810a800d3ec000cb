"""Writes that leave either the old file or the whole new one."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PARTIAL_SUFFIX = ".partial"
_NEARLY_FULL_BYTES = 2**20


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """A temporary path, which becomes `target` if the block ends well."""
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f".{secrets.token_hex(8)}{PARTIAL_SUFFIX}")
    try:
        yield partial
        with partial.open("rb+") as file:
            os.fsync(file.fileno())
        partial.replace(target)
    except (OSError, RuntimeError) as error:
        # HDF5 hides the cause of a failed write, so look at the disk.
        if shutil.disk_usage(target.parent).free < _NEARLY_FULL_BYTES:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(target)) from error
        if isinstance(error, RuntimeError) and str(error).startswith("NetCDF"):
            raise OSError(errno.EIO, f"{error}; is the disk or quota full?", str(target)) from error
        raise
    finally:
        partial.unlink(missing_ok=True)


def write_text(target: Path, text: str) -> None:
    with replacing(target) as partial:
        partial.write_text(text, encoding="utf-8")
