"""The state of an unfinished batch."""

import hashlib
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.storage.atomic import replacing
from herdlab.study.points import Keys

SUFFIX = ".checkpoint"


class Checkpoint:
    def __init__(self, folder: Path, keys: Keys) -> None:
        self.path = folder / f"{hashlib.sha256(keys.tobytes()).hexdigest()[:16]}{SUFFIX}"

    def save(self, state: Mapping[str, NDArray[Any]]) -> None:
        with replacing(self.path) as partial, partial.open("wb") as file:
            np.savez(file, allow_pickle=False, **state)

    def restore(self) -> dict[str, NDArray[Any]] | None:
        """None if there is no checkpoint, or a damaged one."""
        try:
            with self.path.open("rb") as file, np.load(file) as saved:
                return dict(saved)
        except (OSError, ValueError, EOFError, zipfile.BadZipFile):
            return None

    def remove(self) -> None:
        self.path.unlink(missing_ok=True)
