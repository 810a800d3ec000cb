"""An earlier lattice as a start. It is packed into the study, so the data can be made again."""

import base64
import math
import zlib
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.study.errors import Key, StudyError, shown, unknown
from herdlab.study.values import exact

_VARIABLE = "snapshot"
_LARGEST_STATE = 2**28


def unpacked(state: str) -> NDArray[np.uint8]:
    raw = zlib.decompressobj().decompress(base64.b64decode(state), _LARGEST_STATE)
    side = math.isqrt(len(raw))
    return np.frombuffer(raw, np.uint8).reshape(side, side)


def side_of(state: str, key: Key) -> int:
    try:
        lattice = unpacked(state)
        if lattice.max() <= 3:
            return len(lattice)
    except (ValueError, zlib.error):
        pass
    raise StudyError("is not a packed lattice; give 'file' and 'select' instead", (*key, "state"))


def packed_from(path: Path, select: dict[str, Any], key: Key) -> str:
    """The selected snapshot of a dataset: by default the last one of the first replicate."""
    import xarray as xr

    try:
        data = xr.open_dataset(path, engine="netcdf4")
    except (OSError, ValueError):
        problem = f"{path} does not open as NetCDF; give the data.nc of a finished study"
        raise StudyError(problem, (*key, "file")) from None
    with data:
        if _VARIABLE not in data:
            problem = f"{path} holds no lattice; run its study with 'outputs: [snapshots]'"
            raise StudyError(problem, (*key, "file"))
        frames = data[_VARIABLE]
        dims = [str(dim) for dim in frames.dims[:-2]]
        for name in select:
            if name not in dims:
                raise StudyError(unknown("dimension", name, dims), (*key, "select", name))
        for dim in dims:
            if dim in select:
                at = _position(frames[dim].values, select[dim], (*key, "select", dim))
                frames = frames.isel({dim: at})
            elif dim == "replicate" or frames.sizes[dim] == 1:
                frames = frames.isel({dim: 0})
            elif dim != dims[-1]:
                raise StudyError(
                    f"needs a value for '{dim}', which {path} sweeps", (*key, "select")
                )
        stack = frames.values.reshape(-1, *frames.shape[-2:])
    # Smaller lattices and shorter runs are padded with -1.
    stack = stack[stack[:, 0, 0] >= 0]
    if not len(stack):
        raise StudyError("selects a time that this run did not reach", (*key, "select"))
    side = int((stack[-1, 0] >= 0).sum())
    return base64.b64encode(zlib.compress(stack[-1, :side, :side].astype("u1").tobytes())).decode()


def _position(values: NDArray[Any], given: Any, key: Key) -> int:
    wanted = float(exact(given, key)) if values.dtype.kind in "if" else given
    listed = values.tolist()
    if wanted not in listed:
        some = ", ".join(map(str, listed[:8])) + (", ..." if len(listed) > 8 else "")
        raise StudyError(f"the file has no {shown(given)} here; choose from {some}", key)
    return listed.index(wanted)
