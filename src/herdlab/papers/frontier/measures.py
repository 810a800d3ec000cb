"""What the questions share: when strategies coexist, and when a difference counts."""

from collections.abc import Callable

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from herdlab.figures.replicates import mean_and_error
from herdlab.storage.provenance import category, parameter

Floats = NDArray[np.float64]
# Above the few newborn mutants that stand in for a strategy that has died out.
RAREST_SHARE = 0.001
# A difference must exceed this many standard errors and one step of the grid, added together.
_ERRORS = 2


def with_sizes(data: xr.Dataset) -> xr.Dataset:
    """With `L` as a dimension, even where it is fixed."""
    return data.sortby("L") if "L" in data.dims else data.expand_dims(L=[int(parameter(data, "L"))])


def rarest(data: xr.Dataset) -> xr.DataArray:
    """The share of the rarest strategy against time; at the end alone, without a time series."""
    if "x_t" in data:
        return 0.5 - np.maximum(abs(data.x_t - 0.5), abs(data.y_t - 0.5))
    mixed = data.phase == category(data.phase, "coexistence")
    share = (0.5 - np.maximum(abs(data.x - 0.5), abs(data.y - 0.5))).where(mixed, 0)
    return share.expand_dims(time=[float(parameter(data, "steps").max())])


def over_windows(
    series: xr.DataArray, measure: Callable[[xr.DataArray], xr.DataArray]
) -> xr.DataArray:
    """`measure` of the second half of the run, and of a run half as long, along `until`."""
    end = float(series.time.max())
    windows = {
        until: series.sel(time=(series.time > until / 2) & (series.time <= until))
        for until in (end / 2, end)
    }
    found = [measure(part).expand_dims(until=[t]) for t, part in windows.items() if len(part.time)]
    return xr.concat(found, "until")


def persists(data: xr.Dataset) -> xr.DataArray:
    """No strategy is lost, or nearly lost, at any recorded time of the window."""
    return over_windows(rarest(data), lambda part: (part >= RAREST_SHARE).all("time"))


def change(values: xr.DataArray, baseline: xr.DataArray, grid_step: float) -> int:
    """+1 or -1 if `values` lie clearly above or below `baseline` at every size and time, else 0.

    A difference that is still shrinking with time does not count.
    """
    difference, error = mean_and_error(values - baseline)
    if values.sizes["L"] < 2 or values.sizes["until"] < 2:
        return 0
    margin = _ERRORS * error + grid_step
    if (-abs(difference).diff("until") > 2 * grid_step).any():
        return 0
    return int((difference > margin).all()) - int((difference < -margin).all())


def crossing(values: Floats) -> float:
    """The fractional index at which noisy `values` turn from negative to positive; NaN if none.

    Of several changes of sign, it takes that which leaves the least on the wrong side.
    """
    last = int(np.argmin(np.cumsum([0, *values]))) - 1
    if not 0 <= last < len(values) - 1:
        return np.nan
    return last + float(values[last] / (values[last] - values[last + 1]))


def jackknife(estimate: Callable[[xr.Dataset], Floats], data: xr.Dataset) -> tuple[Floats, Floats]:
    """An estimate from all replicates, and its standard error."""
    count, whole = data.sizes["replicate"], estimate(data)
    if count < 2:
        return whole, whole * np.nan
    without_one = np.array([estimate(data.drop_isel(replicate=k)) for k in range(count)])
    return whole, np.sqrt(count - 1) * without_one.std(axis=0)
