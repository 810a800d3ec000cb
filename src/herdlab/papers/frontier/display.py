"""How the questions write and draw a mean over replicates."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from herdlab.figures import style
from herdlab.figures.replicates import mean_and_error

CHANGES = {1: "wider", -1: "narrower", 0: "not decided"}


def number(value: float, error: float, digits: int) -> str:
    if np.isnan(value):
        return "not found"
    return f"{value:.{digits}f}" + ("" if np.isnan(error) else f" ± {error:.{digits}f}")


def mean(values: xr.DataArray, digits: int) -> str:
    value, error = mean_and_error(values)
    return number(float(value), float(error), digits)


def listed(values: Any, form: str = "g") -> str:
    return ", ".join(f"{value:{form}}" for value in np.asarray(values))


def errorbars(ax: Axes, values: xr.DataArray, index: int = 0, **look: Any) -> None:
    value, error = mean_and_error(values)
    look = {"color": style.CYCLE[index % 8], "marker": style.MARKERS[index % 8]} | look
    ax.errorbar(value[value.dims[0]], value, error, **look)
