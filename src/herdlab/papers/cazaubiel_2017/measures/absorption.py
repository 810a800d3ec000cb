"""How long a lattice lasts, and the law by which that time grows with L."""

from collections.abc import Callable

import numpy as np
import xarray as xr

from herdlab.lattice.categories import SITE_STATES
from herdlab.papers.cazaubiel_2017.measures.phases import in_phase
from herdlab.storage.provenance import parameter

# MCS. Until then a lattice may be lost in its first swing, which is not a decay of coexistence.
FIRST_SWING = 200
# A lifetime enters a fit if it rests on this many absorptions, and is well above the time that
# the last domains take to vanish. That floor would bend any law towards an exponential.
_FEWEST_ABSORBED, _SHORTEST_LIFETIME = 10, 1000
_FEWEST_SIZES = 4
_POWERS = np.arange(-3.005, 6, 0.01)
_RESAMPLES = 200


def only_on_lattice(data: xr.Dataset) -> xr.DataArray:
    """The points at which the mean field would not absorb."""
    return (data.alpha > 1 / 2) & (data.beta > 1 / 3) & (data.beta < 2 / 3)


def changes_phase(point: xr.Dataset) -> bool:
    """Whether most runs end in one state at one L, and in another at another."""
    most = (in_phase(point, state).mean("replicate") > 0.5 for state in SITE_STATES)
    return sum(bool(sizes.any()) for sizes in most) > 1


def median_absorption(data: xr.Dataset) -> xr.Dataset:
    """The `median` time and its 68% confidence interval, `low` to `high`, from order statistics.

    A run that did not absorb ranks above all that did and counts as the length of the run. Where
    the median falls on such a run it is `censored`, and only a lower bound.
    """
    times = data.absorption_time.fillna(parameter(data, "steps"))
    width = 0.5 / np.sqrt(data.sizes["replicate"])
    ranks = {"low": 0.5 - width, "median": 0.5, "high": 0.5 + width}
    quantiles = times.quantile(list(ranks.values()), "replicate")
    result = quantiles.assign_coords(quantile=list(ranks)).to_dataset("quantile")
    return result.assign(censored=data.absorption_time.isnull().mean("replicate") >= 0.5)


def lifetimes(data: xr.Dataset) -> xr.Dataset:
    """The mean `lifetime` of the runs that outlast the first swing, of which `absorbed` ended.

    Decay is taken to have a constant rate, so the lifetime is the time `survived` by all runs,
    finished or not, over the number that absorbed. Its relative error is 1 / sqrt(absorbed).
    """
    times = data.absorption_time
    survived = (times.fillna(parameter(data, "steps")) - FIRST_SWING).clip(0).sum("replicate")
    absorbed = (times > FIRST_SWING).sum("replicate")
    lifetime = survived / absorbed.where(absorbed > 0)
    return xr.Dataset({"lifetime": lifetime, "absorbed": absorbed, "survived": survived})


def exponent_of_log_lifetime(point: xr.Dataset) -> tuple[float, float]:
    """k in ln(lifetime) = a + b (L^k - 1) / k, and its error. A power of L has k = 0."""
    whole = lifetimes(point)
    point = point.isel(
        L=(whole.absorbed >= _FEWEST_ABSORBED) & (whole.lifetime >= _SHORTEST_LIFETIME)
    )
    return _fitted_power(point, lambda runs: np.log(lifetimes(runs).lifetime))


def exponent_of_median(point: xr.Dataset) -> tuple[float, float]:
    """k in median = a + b (L^k - 1) / k, and its error. A logarithm of L has k = 0."""
    point = point.isel(L=~median_absorption(point).censored)
    steps = parameter(point, "steps")
    return _fitted_power(point, lambda runs: runs.absorption_time.fillna(steps).median("replicate"))


def _fitted_power(
    point: xr.Dataset, statistic: Callable[[xr.Dataset], xr.DataArray]
) -> tuple[float, float]:
    """Weighted least squares. The weights and the error come from resampling the replicates."""
    if point.sizes["L"] < _FEWEST_SIZES:
        return np.nan, np.nan
    count = point.sizes["replicate"]
    picks = np.random.default_rng(0).integers(count, size=(1 + _RESAMPLES, count))
    picks[0] = np.arange(count)
    runs = point.drop_vars("replicate").isel(
        replicate=xr.DataArray(picks, dims=("resample", "replicate"))
    )
    values = statistic(runs).transpose("resample", "L").values
    values = values[np.isfinite(values).all(axis=1)]
    # Times are whole numbers, so a median can be the same in every resample.
    weights = 1 / (values.var(axis=0) + 1e-6)
    weights /= weights.sum()
    laws = (point.L.values / point.L.values[0]) ** _POWERS[:, None]
    laws, values = laws - (laws @ weights)[:, None], values - (values @ weights)[:, None]
    explained = (values * weights @ laws.T) ** 2 / (laws**2 @ weights)
    powers = _POWERS[explained.argmax(axis=1)]
    low, high = np.quantile(powers[1:], [0.16, 0.84])
    return float(powers[0]), float(high - low) / 2
