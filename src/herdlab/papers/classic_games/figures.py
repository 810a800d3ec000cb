"""The lattice beside the known values."""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from herdlab.figures import style
from herdlab.papers.classic_games import measures

_SIZE = (4.6, 3.2)


def cooperators(data: xr.Dataset) -> Figure:
    figure, ((ax,),) = style.panels(size=_SIZE)
    mean, error = measures.first_share(data)
    (name,) = map(str, mean.dims)
    ax.errorbar(mean[name], mean, error, fmt=".-", lw=0.8, label="herdlab, with standard errors")
    for label, known, look in (
        ("Plain C", measures.PLAIN_C[name], {"marker": "o", "color": style.INK, "mfc": "none"}),
        ("Quoted", measures.QUOTED[name], {"marker": "x", "color": style.VERMILION}),
    ):
        if known:
            ax.plot([*known], [*known.values()], ls="", ms=8, mew=0.9, label=label, **look)
    meaning = {"b": "Temptation to defect, $b$", "r": "Cost over benefit, $r$"}[name]
    ax.set(xlabel=meaning, ylabel="Share of cooperators")
    ax.legend(loc="upper right")
    return figure


def ising(data: xr.Dataset) -> Figure:
    figure, ((ax,),) = style.panels(size=_SIZE)
    mean, error = measures.first_share(data)
    ends = [float(mean.temperature.min()), float(mean.temperature.max())]
    critical = measures.CRITICAL_TEMPERATURE
    # Closer together where the curve is steep.
    fine = [*(critical - (critical - ends[0]) * np.linspace(1, 0, 200) ** 4), ends[1]]
    ax.plot(fine, measures.onsager(np.array(fine)), color=style.INK, lw=0.8, label="Onsager")
    label = "herdlab, with standard errors"
    ax.errorbar(mean.temperature, mean, error, fmt="o", color=style.BLUE, lw=0.8, label=label)
    ax.set(xlabel="Temperature, $K$", ylabel="Share of the first strategy")
    ax.legend(loc="lower left")
    return figure


def moran(data: xr.Dataset) -> Figure:
    figure, ((left, right),) = style.panels(1, 2, (3.5, 3.1))
    fine = np.linspace(float(data.r.min()), float(data.r.max()), 200)
    left.plot(fine, measures.moran(fine), color=style.INK, lw=0.8, label="Moran's formula")
    right.axhline(0, color=style.INK, lw=0.8)
    for index, label in enumerate(data.label.values):
        case = data.isel(case=index)
        chance = case.fixation_probability
        bars = [chance - case.fixation_probability_low, case.fixation_probability_high - chance]
        look = {"fmt": style.MARKERS[index], "color": style.CYCLE[index], "lw": 0.8}
        left.errorbar(case.r, chance, bars, label=label, **look)
        beside = case.r + 0.03 * (index - (data.sizes["case"] - 1) / 2)
        right.errorbar(beside, chance - measures.moran(case.r), bars, **look)
    left.set(xlabel="Fitness of the mutant, $r$", ylabel="Fixation probability")
    right.set(xlabel="Fitness of the mutant, $r$", ylabel="Difference, with 95% intervals")
    left.legend(loc="upper left")
    style.letter_panels([left, right])
    return figure
