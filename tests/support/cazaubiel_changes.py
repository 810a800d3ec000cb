"""Ways to make the datasets of cazaubiel_data say something else."""

import numpy as np
import xarray as xr
from cazaubiel_data import filled, near_onset, with_phases


def moved(name, change):
    return lambda data: data.assign_coords({name: change(data[name])})


def changed(name, change):
    return lambda data: filled(data, **{name: change(data)})


def painted(phase, where=lambda data: True):
    return lambda data: with_phases(data, (phase, where(data)))


def mirrored(dim):
    return lambda data: data.isel({dim: slice(None, None, -1)}).assign_coords({dim: data[dim]})


def relaxing(below, above, exponent):
    """Runs for which tau is a coefficient over a power of the distance from β = 2/3."""

    def change(data):
        distance = abs(data.beta - 2 / 3).clip(min=1e-6)
        tau = xr.where(data.beta < 2 / 3, below, above) / distance**exponent
        gap = 0.4 * 0.5 ** (data.time / tau)
        return filled(data, x_t=xr.where(data.beta < 2 / 3, 1 - gap, gap))

    return change


def shuffled(data):
    sites = np.random.default_rng(0).permuted(data.snapshot.values, axis=-1)
    return data.assign(snapshot=data.snapshot.copy(data=sites))


def only_the_disc_grows(data):
    """As if the shape decided a contest, and not the states."""
    invader = data.snapshot.isel(snapshot_time=0, row=32, column=32, drop=True)
    return filled(data, snapshot=xr.where(data.snapshot_time > 0, invader, data.snapshot))


def onset_with(deficit):
    return lambda data: near_onset(data, deficit)


def slow_jump(distance, time):
    """Below the onset, coexistence is lost at a rate that vanishes there."""
    return 0.4 * np.exp(time * distance.clip(max=0) / 2)


def swapped_arrow(a, b, where=lambda data: True):
    """The contests of two states, run backwards."""

    def change(data):
        pair = data.invader.isin([a, b]) & data.resident.isin([a, b])
        series = data[[f"rho_{state}_t" for state in ("00", "01", "10", "11")]]
        return data.assign(series.where(~(pair & where(data)), mirrored("time")(series)))

    return change
