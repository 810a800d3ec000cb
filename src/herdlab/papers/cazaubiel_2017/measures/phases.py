"""Where runs end, and how much of the plane each phase takes."""

import numpy as np
import xarray as xr

from herdlab.models.group_hunting.definition import GAME
from herdlab.papers.flags import is_one_of
from herdlab.storage.provenance import parameter


def literal(data: xr.Dataset) -> xr.Dataset:
    """With the default reading of P_max, if the study has several."""
    return data.sel(normalisation="max") if "normalisation" in data.dims else data


def in_phase(data: xr.Dataset, *phases: str) -> xr.DataArray:
    return is_one_of(data.phase, *phases)


def with_fates(data: xr.Dataset) -> xr.Dataset:
    """Each `transient` run is given the state in which it must end.

    Once one species has fixed, the other earns the same with a strategy at every site. Under Eq. 7
    only its better strategy is then copied, so no chance is left in the outcome.
    """
    columns = {
        each.name: parameter(data, each.name).broadcast_like(data.phase).values.ravel()
        for each in GAME.parameters
    }
    payoffs = GAME.matrices(columns)
    # By point, species and the opponent's strategy.
    groups = payoffs[:, :, 1] > payoffs[:, :, 0]
    x, y = (data[name].transpose(*data.phase.dims).values.ravel() for name in "xy")
    x_fixed = (x == 0) | (x == 1)
    last_x = np.where(x_fixed, x == 1, np.where(y == 1, groups[:, 0, 1], groups[:, 0, 0]))
    last_y = np.where(x_fixed, np.where(x == 1, groups[:, 1, 1], groups[:, 1, 0]), y == 1)
    certain = (parameter(data, "rule") == "proportional") & (parameter(data, "patch_share") == 0)
    stays = ~(in_phase(data, "transient") & certain)

    def ended(name: str, values: np.ndarray) -> xr.DataArray:
        last = data.phase.copy(data=values.reshape(data.phase.shape).astype(data[name].dtype))
        return data[name].where(stays, last).assign_attrs(data[name].attrs)

    return data.assign(
        x=ended("x", last_x), y=ended("y", last_y), phase=ended("phase", 2 * last_x + last_y)
    )


def share_of_region(data: xr.Dataset, mean_field: xr.Dataset, *phases: str) -> xr.DataArray:
    """The share of the mean field's coexistence region in which the lattice is in `phases`."""
    region = in_phase(mean_field_at(mean_field, data), "coexistence")
    return in_phase(data, *phases).where(region).mean(["alpha", "beta"])


def mean_field_at(mean_field: xr.Dataset, data: xr.Dataset) -> xr.Dataset:
    """The mean field's phase at its nearest points, on the α×β grid of `data`."""
    grid = {"alpha": data.alpha, "beta": data.beta}
    return mean_field[["phase"]].sel(grid, method="nearest").assign_coords(grid)
