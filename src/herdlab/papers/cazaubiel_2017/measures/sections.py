"""The stationary shares along α, as in Fig 4."""

from typing import NamedTuple

import numpy as np
import xarray as xr

from herdlab.papers.cazaubiel_2017.measures.phases import in_phase, literal
from herdlab.papers.cazaubiel_2017.measures.relaxation import on_transition

# A run has settled if its means over the last two quarters of its time are this close.
_MOST_DRIFT = 0.03


class Reading(NamedTuple):
    """With one reading of P_max: the runs on the transition of Fig 2, and those of Fig 4."""

    on_transition: xr.Dataset
    section: xr.Dataset


def readings(others: xr.Dataset, section: xr.Dataset, relaxation: xr.Dataset) -> dict[str, Reading]:
    """`others` is the game with the prey's payoffs raised, so that max stands for 5F."""

    def split(runs: xr.Dataset) -> Reading:
        runs = runs.swap_dims(case="alpha")
        return Reading(runs.isel(alpha=0), runs.isel(alpha=slice(1, None)))

    return {
        "max": Reading(on_transition(literal(relaxation)), largest(section)),
        "spread": split(others.sel(normalisation="spread")),
        "5F": split(others.sel(normalisation="max")),
    }


def largest(section: xr.Dataset) -> xr.Dataset:
    return literal(section).sel(L=section.L.max())


def always_coexisting(data: xr.Dataset) -> xr.Dataset:
    """The first unbroken stretch of α in which every run coexists."""
    always = in_phase(data, "coexistence").all("replicate").values
    ended = np.logical_or.accumulate(np.logical_or.accumulate(always) & ~always)
    return data.isel(alpha=always & ~ended)


def near_minimum(data: xr.Dataset) -> xr.Dataset:
    """Without the fall of y from 1, which would dwarf its minimum."""
    return always_coexisting(data).sel(alpha=slice(0.53, None))


def least_herding(data: xr.Dataset) -> xr.DataArray:
    """The α of each run's least y in coexistence; NaN unless y is seen to rise on both sides."""
    y = always_coexisting(data).y
    if not y.sizes["alpha"]:
        return xr.full_like(data.replicate, np.nan, float)
    lowest = y.idxmin("alpha")
    return lowest.where((lowest > y.alpha.min()) & (lowest < y.alpha.max()))


def settled_shares(data: xr.Dataset) -> xr.DataArray:
    """x and y along `species`; NaN for a run that still drifts."""
    end = float(data.time[-1])
    series = data[["x_t", "y_t"]].to_dataarray("species")
    third, fourth = (
        series.sel(time=slice(start, start + end / 4)).mean("time")
        for start in (end / 2, 3 * end / 4)
    )
    return ((third + fourth) / 2).where((abs(third - fourth) < _MOST_DRIFT).all("species"))


def widest_gap(shares: xr.DataArray) -> xr.DataArray:
    """The widest range below 1 that a run's stationary shares skip. No jump can be larger."""

    def gap(values: np.ndarray) -> float:
        taken = np.sort(np.append(values[~np.isnan(values)], 1))
        return float(np.diff(taken).max()) if taken[0] < 1 else np.nan

    gaps = xr.apply_ufunc(gap, shares, input_core_dims=[["alpha"]], vectorize=True)
    return gaps.max("species", skipna=False)
