"""A study as its jobs read it: JSON, and beside it the columns that JSON does not hold.

Jobs could work sampled and derived values out again, but `exp` differs in its last bit between
CPUs, and a point's key would differ with it.
"""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np

from herdlab.storage.atomic import replacing, write_text
from herdlab.study.columns import Column
from herdlab.study.resolved import Study

SUFFIX = ".columns"


def save(study: Study, path: Path) -> None:
    if study.arrays:
        index, offset = {}, 0
        for name, (dims, values) in study.arrays.items():
            index[name] = dims, values.shape, values.dtype.str, offset
            offset += _padded(values.nbytes)
        heading = json.dumps([study.digest, index]).encode() + b"\n"
        with replacing(path.with_suffix(SUFFIX)) as partial, partial.open("wb") as file:
            file.write(heading.ljust(_padded(len(heading))))
            for _, values in study.arrays.values():
                file.write(values.tobytes().ljust(_padded(values.nbytes)))
    write_text(path, study.to_json())
    if not study.arrays:
        path.with_suffix(SUFFIX).unlink(missing_ok=True)


def load(path: Path) -> Study:
    """The columns are mapped, so a job holds only the part that it computes."""
    study = Study.from_json(path.read_text("utf-8"))
    try:
        with path.with_suffix(SUFFIX).open("rb") as file:
            heading = file.readline()
            raw = np.memmap(file, mode="r")[_padded(len(heading)) :]
        digest, index = json.loads(heading)
        arrays = {
            name: Column(tuple(dims), np.ndarray(shape, dtype, raw, offset))
            for name, (dims, shape, dtype, offset) in index.items()
        }
    except (FileNotFoundError, ValueError, TypeError):
        return study
    return replace(study, arrays=arrays) if digest == study.digest else study


def _padded(length: int) -> int:
    return -(-length // 8) * 8
