"""Picks the lattice that `start_from` names out of an earlier study's data."""

from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from herdlab.study import start
from herdlab.study.errors import Key, StudyError, shown, unknown
from herdlab.study.numbers import exact

_VARIABLE = "snapshot"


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
    if (stack[-1, :, 0] >= 0).sum() != side:
        problem = f"{path} holds a ring, a cube or a graph here; only a flat lattice can be a start"
        raise StudyError(problem, (*key, "file"))
    return start.packed(stack[-1, :side, :side])


def _position(values: NDArray[Any], given: Any, key: Key) -> int:
    wanted = float(exact(given, key)) if values.dtype.kind in "if" else given
    listed = values.tolist()
    if wanted not in listed:
        some = ", ".join(map(str, listed[:8])) + (", ..." if len(listed) > 8 else "")
        raise StudyError(f"the file has no {shown(given)} here; choose from {some}", key)
    return listed.index(wanted)
