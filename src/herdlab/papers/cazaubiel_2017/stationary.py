"""The stationary shares of Cazaubiel et al. (2017): Figs 4 and 5."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from herdlab.figures import maps, style
from herdlab.figures.replicates import commonest, mean_and_error
from herdlab.papers.cazaubiel_2017.measures import sections
from herdlab.papers.cazaubiel_2017.measures.phases import in_phase, literal, with_fates
from herdlab.storage.provenance import category, parameter

_HEIGHTS = (1, 1, 0.55)
_FINE: dict[str, Any] = {"lw": 0.8, "ms": 3}
_SYMBOLS = {"alpha": r"$\alpha$", "beta": r"$\beta$", "L": "$L$"}


def along_alpha(
    data: xr.Dataset, mean_field: xr.Dataset, onset: xr.Dataset | None = None
) -> Figure:
    """Fig 4, with the default reading of P_max."""
    data = with_fates(literal(data))
    figure = Figure(figsize=(8.2, 5.8), layout="constrained")
    columns = figure.add_gridspec(1, 2, width_ratios=(1.8, 1))
    whole = columns[0].subgridspec(3, 1, height_ratios=_HEIGHTS).subplots(squeeze=False)[:, 0]
    details = columns[1].subgridspec(1 if onset is None else 2, 1).subplots(squeeze=False)[:, 0]
    _section(figure, list(whole), data, mean_field, "alpha", "beta")
    if onset is not None:
        _onset(details[0], onset)
    _minimum(details[-1], data)
    for ax in details:
        ax.locator_params("x", nbins=4, steps=[1, 5, 10])
    style.letter_panels([*whole, *details])
    return figure


def along_beta(data: xr.Dataset, mean_field: xr.Dataset) -> Figure:
    """Fig 5."""
    figure, axes = style.panels(3, 1, (6.4, 5.8 / 3), height_ratios=_HEIGHTS)
    _section(figure, list(axes.flat), with_fates(data), mean_field, "beta", "alpha")
    style.letter_panels(axes.flat)
    return figure


def setting(data: xr.Dataset, *names: str) -> str:
    return ", ".join(f"{_SYMBOLS[name]} = {float(parameter(data, name)):g}" for name in names)


def _looks(data: xr.Dataset) -> dict[int, dict[str, Any]]:
    """By L. Larger lattices are darker, and their symbols smaller, so that none hides another."""
    count = data.sizes["L"]
    colours = style.ordered_colours(count)[::-1]
    return {
        int(L): {"color": colours[i], "marker": style.MARKERS[i], "ms": 2.2 + (count - 1 - i)}
        for i, L in enumerate(data.L.values)
    }


def _section(
    figure: Figure, axes: list[Axes], data: xr.Dataset, theory: xr.Dataset, along: str, fixed: str
) -> None:
    theory = theory.sel({fixed: float(parameter(data, fixed))}, method="nearest")
    for ax, name in zip(axes, "xy", strict=False):
        curve = _broken_at_jumps(theory[along].values, theory[name].values, theory.phase.values)
        ax.plot(*curve, color=style.INK, lw=1.1, label="Mean field")
        for L, look in _looks(data).items():
            _by_fate(ax, data.sel(L=L), name, along, look)
        ax.set(ylabel=style.axis_label(data[name], width=20), ylim=(-0.05, 1.05))
        ax.sharex(axes[2])
        ax.tick_params(labelbottom=False)
    axes[0].set_title(setting(data, fixed))
    _fate_strips(axes[2], data, along)
    sizes = axes[0].get_legend_handles_labels()[0]
    fates = maps.category_handles(data.phase, np.unique(data.phase).tolist())
    figure.legend(handles=sizes, loc="outside upper center", ncols=len(sizes))
    figure.legend(handles=fates, loc="outside lower center", ncols=len(fates))


def _broken_at_jumps(at: Any, values: Any, phases: Any) -> tuple[Any, Any]:
    """A step between phases is a jump if it is far larger than the steps on both sides of it."""
    steps = np.pad(abs(np.diff(values)), 1)
    jumps = (np.diff(phases) != 0) & (steps[1:-1] > 3 * np.maximum(steps[:-2], steps[2:]))
    after = np.flatnonzero(jumps) + 1
    return np.insert(at, after, np.nan), np.insert(values, after, np.nan)


def _by_fate(ax: Axes, runs: xr.Dataset, name: str, along: str, look: dict[str, Any]) -> None:
    """Runs with different fates are kept apart, since no run is near their mean."""
    at, coexists = runs[along], in_phase(runs, "coexistence")
    usual = coexists.mean("replicate") > 0.5
    mean, error = mean_and_error(runs[name].where(coexists))
    ax.errorbar(at, mean.where(usual), error, lw=0.8, label=f"$L$ = {int(runs.L)}", **look)
    ax.errorbar(at, mean.where(~usual), error, ls="", lw=0.8, mfc="white", mew=0.7, **look)
    fate = commonest(runs.phase)
    ended = (runs.phase == fate) & ~coexists
    ax.plot(at, mean_and_error(runs[name].where(ended))[0].where(~usual), ls="", **look)


def _fate_strips(ax: Axes, data: xr.Dataset, along: str) -> None:
    """A strip for each size, divided in height among the fates of its runs."""
    data = data.sortby(along)
    edges = maps.cell_edges(data[along].values)
    for row, L in enumerate(data.L.values):
        bottom = np.full(len(edges) - 1, row - 0.44)
        for name, colour in maps.category_colours(data.phase).items():
            share = (data.phase.sel(L=L) == category(data.phase, name)).mean("replicate").values
            if share.any():
                top = bottom + 0.88 * share
                ax.stairs(top, edges, baseline=bottom, fill=True, color=colour, lw=0)
                bottom = top
    ax.set_yticks(range(data.sizes["L"]), map(str, data.L.values))
    ax.set(xlabel=style.axis_label(data[along]), ylabel="Fates, by $L$", xlim=edges[[0, -1]])
    ax.set_ylim(-0.5, data.sizes["L"] - 0.5)


def _onset(ax: Axes, onset: xr.Dataset) -> None:
    for name, colour, marker in (("x", style.PREDATOR, "o"), ("y", style.PREY, "s")):
        mean, error = mean_and_error(onset[name])
        ax.errorbar(onset.alpha, mean, error, fmt=marker, color=colour, label=f"${name}$", **_FINE)
    ax.set(xlabel=_SYMBOLS["alpha"], ylabel="Share in groups")
    ax.set_title(f"Onset, {setting(onset, 'L')}")
    ax.legend(loc="upper right")


def _minimum(ax: Axes, data: xr.Dataset) -> None:
    for L, look in _looks(data).items():
        mean, error = mean_and_error(sections.near_minimum(data.sel(L=L)).y)
        ax.errorbar(mean.alpha, mean, error, lw=0.8, **look)
    ax.set(xlabel=_SYMBOLS["alpha"], ylabel=style.symbol(data.y), title="Where all runs coexist")
