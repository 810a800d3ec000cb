"""Datasets shaped like those of config/cazaubiel_2017.yaml, at a small part of the cost.

Cheap studies are run. The others are filled with what the paper describes, so that a measurement
has a known answer.
"""

from functools import cache

import numpy as np
import xarray as xr
from paper_data import CONFIG, paper_dataset

from herdlab.in_process import run_resolved
from herdlab.papers.cazaubiel_2017.measures.absorption import FIRST_SWING
from herdlab.storage.provenance import category
from herdlab.study import reader
from herdlab.study.resolve import resolve


@cache
def section(name):
    return reader.read(CONFIG / "cazaubiel_2017.yaml").content["studies"][name]


def reduced(name, **quick):
    """On the first grid alone, unless `refine` is given."""
    keys = {key: value for key, value in section(name).items() if key != "refine" or key in quick}
    return run_resolved(resolve(name, keys | {"quick": quick}, (name,), CONFIG, True))


def filled(data, **values):
    """`data` with other values, in the same shape and with the same attributes."""
    shaped = {name: xr.zeros_like(data[name]) + value for name, value in values.items()}
    return data.assign({name: data[name].copy(data=shaped[name].values) for name in values})


def with_phases(data, *layers):
    """Paints each (phase, where) over those before it."""
    phase = data.phase
    for name, where in layers:
        phase = xr.where(where, category(data.phase, name), phase)
    return filled(data, phase=phase)


def _blank(name, sizes, replicates, **sweep):
    """One step on tiny lattices, which gives the dimensions and attributes."""
    sweep["L"] = list(range(3, 3 + len(sizes)))
    data = reduced(name, parameters={"steps": 1}, sweep=sweep, replicates=replicates)
    return data.assign_coords(L=data.L.copy(data=sizes))


def _along_alpha(name):
    data = _blank(name, [100, 200, 400], 4)
    before, after = data.alpha < 0.447, data.alpha > 0.65 + data.L / 4000
    mixed = 0.25 + 0.75 * ((data.alpha - 0.59) / 0.145) ** 2
    data = with_phases(data, ("coexistence", True), ("11", before), ("01", after))
    x = xr.where(after, 0, (0.45 / data.alpha).clip(max=1) ** 3)
    return filled(data, x=x, y=xr.where(before | after, 1, mixed.clip(max=1)))


def near_onset(data, deficit):
    """Runs in which x and y lie `deficit` below 1, a function of α − 0.452 and of time."""
    shares = 1 - deficit(data.alpha - 0.452, data.time).broadcast_like(data.x_t)
    last = shares.isel(time=-1, drop=True)
    return filled(data, x_t=shares, y_t=shares, x=last, y=last)


def _onset(name):
    data = reduced(name, parameters={"L": 3, "steps": 4000}, replicates=2).assign_coords(L=200)
    return near_onset(data, lambda distance, time: 5 * distance.clip(0) ** 0.58)


def _updates(name):
    """The paper's rule three times over, since each other rule has a kernel to compile."""
    keys = {"cases": [{"L": L} for L in (3, 4, 5)], "sweep": section(name)["quick"]["sweep"]}
    data = reduced(name, parameters={"steps": 1}, replicates=10, **keys).assign_coords(
        sites=("case", ["shared", "independent", "shared"]),
        copier=("case", ["focal", "focal", "either"]),
    )
    lasting = (data.alpha > 0.5) & (data.beta > 1 / 3) & (data.beta < 2 / 3)
    data = with_phases(data, ("11", True), ("coexistence", lasting))
    return filled(data, x=xr.where(lasting, 0.2, 1), y=xr.where(lasting, 0.5, 1))


def _readings(name):
    data = reduced(name, parameters={"L": 3, "steps": 10}, replicates=2).assign_coords(L=200)
    spread = data.normalisation == "spread"
    data = with_phases(data, ("coexistence", True), ("frozen", data.alpha == 0.2))
    y = 0.25 + (data.alpha - xr.where(spread, 0.57, 0.61)) ** 2
    return filled(data, x=xr.where(spread, 0.33, 0.24), y=y)


def _along_beta(name):
    data = _blank(name, [50, 100], 10)
    starts = {"00": 1 / 3, "01": 0.375, "coexistence": 0.425, "11": 0.565 + data.L / 2000}
    layers = [(phase, data.beta > start) for phase, start in starts.items()]
    return with_phases(data, ("10", True), *layers, ("01", data.beta > 2 / 3))


def _diagram(name, sizes):
    alphas, betas = [0.42, 0.48, 0.55, 0.7, 0.8, 0.9], [0.3, 0.35, 0.4, 0.5, 0.6, 0.7]
    data = _blank(name, sizes, 2, alpha=alphas, beta=betas)
    alpha, beta = data.alpha, data.beta
    return with_phases(
        data,
        ("coexistence", True),
        ("01", alpha > 0.85),
        ("00", (beta < 0.38) | ((beta < 0.45) & (data.L < 100))),
        ("10", (beta < 1 / 3) | ((beta > 0.55) & (alpha < 0.6))),
        ("11", (alpha < 0.45) | ((alpha < 0.5) & (beta != 0.4)) | ((beta > 0.55) & (alpha == 0.7))),
        ("01", beta > 2 / 3),
    )


def _many_runs(name, count, steps):
    """With the sizes of the full study."""
    data = _blank(name, list(map(int, section(name)["sweep"]["L"])), 2).isel(replicate=[0] * count)
    return data.assign_coords(replicate=np.arange(count), steps=steps)


def decaying(lifetime):
    """Runs that end at a constant rate after their first swing, or outlast the study."""

    def change(data):
        waits = np.random.default_rng(1).exponential(size=data.absorption_time.shape)
        times = FIRST_SWING + lifetime(data.L) * data.absorption_time.copy(data=waits)
        return filled(data.fillna(0), absorption_time=times.where(times < data.steps))

    return change


def absorbing(median):
    """Runs whose times scatter by 5 MCS about `median`, or outlast the study."""

    def change(data):
        scatter = np.random.default_rng(2).normal(0, 5, data.absorption_time.shape)
        times = median(data.L) + data.absorption_time.copy(data=scatter)
        data = with_phases(data, ("11", True))
        return filled(data.fillna(0), absorption_time=times.where(times < data.steps))

    return change


_MAKERS = {
    "cazaubiel_relaxation": lambda name: reduced(
        name, parameters={"L": 48, "steps": 10000}, replicates=6
    ),
    "cazaubiel_oscillation": lambda name: reduced(name, parameters={"steps": 3000}, replicates=3),
    "cazaubiel_snapshots": lambda name: reduced(
        name, parameters={"L": 100, "steps": 2000}, replicates=3
    ),
    "cazaubiel_alpha": _along_alpha,
    "cazaubiel_beta": _along_beta,
    "cazaubiel_diagram": lambda name: _diagram(name, [100]).isel(L=0),
    "cazaubiel_sizes": lambda name: _diagram(name, [50, 200]),
    "cazaubiel_onset": _onset,
    "cazaubiel_updates": _updates,
    "cazaubiel_readings": _readings,
    "cazaubiel_absorption": lambda name: decaying(lambda L: 30 * np.exp(L / 2))(
        _many_runs(name, 400, 30_000)
    ),
    "cazaubiel_absorption_outside": lambda name: absorbing(lambda L: 50 * np.log(L))(
        _many_runs(name, 100, 3000)
    ),
}


@cache
def dataset(name):
    return _MAKERS.get(name, paper_dataset)(name)
