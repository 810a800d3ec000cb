"""Figures 2 to 7 of Acotto and Venturino (2023)."""

from itertools import repeat

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from herdlab.figures import style
from herdlab.papers.acotto_venturino_2023.cases import (
    SPECIES_COLOURS,
    points,
    setting,
)
from herdlab.storage.provenance import parameter

_RESPONSES = {
    "lotka_volterra": ("Lotka–Volterra", style.GREY, "s"),
    "holling2": ("Holling II", style.ORANGE, "D"),
    "sqrt": ("square root (31)", style.GREEN, "^"),
    "sqrt_holling2": ("square root, Holling II (32)", style.PURPLE, "v"),
    "defence": ("defence (3)–(4)", style.BLUE, "o"),
}


def time_courses(data: xr.Dataset) -> Figure:
    """Figures 3 and 4: the populations over time, one panel a case."""
    return _populations(data, rows=1, size=(2.4, 2.6))


def invasions(data: xr.Dataset) -> Figure:
    """Figure 2: the same in two rows, with each extinction marked."""
    return _populations(data, rows=2, size=(3.3, 2.3))


def _populations(data: xr.Dataset, rows: int, size: tuple[float, float]) -> Figure:
    runs = points(data)
    figure, axes = style.panels(rows, -(-len(runs) // rows), size, sharex=True, sharey=True)
    for ax, run in zip(axes.flat, runs, strict=False):
        for (name, colour), dashes in zip(SPECIES_COLOURS.items(), ("-", "--", "-."), strict=True):
            if (series := run.get(f"{name}_t")) is None:
                continue
            label = f"{series.long_name}, ${name}$"
            ax.plot(run.get("time_value", run.time), series, dashes, color=colour, label=label)
            if (lost := float(run.get(f"extinction_time_{name}", np.nan))) > 0:
                ax.plot(lost, 0, "x", color=style.INK, ms=5)
                note = f"extinct at $t$ = {lost:.2f}"
                ax.annotate(note, (lost, 0), (6, 6), textcoords="offset points", fontsize=8)
        ax.set(title=setting(run), xlabel="Time, $t$", ylabel="Population")
        ax.margins(x=0)
        ax.label_outer()
    axes[0, 0].set_ylim(bottom=min(0, axes[0, 0].get_ylim()[0]))
    style.letter_panels(axes.flat)
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def steady_states(data: xr.Dataset, *others: xr.Dataset) -> Figure:
    """Figures 5 to 7: the five responses, one column for each swept parameter."""
    figure, axes = style.panels(2, 1 + len(others), size=(3.5, 2.6))
    for (plane, losses), study in zip(axes.T, (data, *others), strict=True):
        (swept,) = (study[dim] for dim in study.N.dims if dim != "response")
        # Whatever the response, a and b, a steady state lies on one curve, so each is a stripe.
        shared = swept.name in ("a", "b")
        widths = np.linspace(7, 1, study.sizes["response"]) if shared else repeat(1.3)
        lost = parameter(study, "K") - study.N
        # Without hunting nothing is lost but rounding, which a logarithm would magnify.
        lost = lost.where(lost > 1e-6 * parameter(study, "K"))
        for response, width in zip(_widest_first(lost), widths, strict=False):
            label, colour, marker = _RESPONSES[response]
            look = {"color": colour, "marker": marker, "ms": 4.5, "label": label}
            prey, predators = lost.sel(response=response), study.P.sel(response=response)
            plane.plot(prey, predators, color=colour, lw=width, solid_capstyle="butt")
            plane.plot(prey[-1], predators[-1], **look | {"ms": 6}, mec="white", mew=0.6, zorder=3)
            losses.plot(swept, prey, markevery=(0.1, 0.25), **look)
        if shared and parameter(study, "predator") == "generalist":
            _curve_of_steady_states(plane, study, float(lost.min()))
        span = f"{style.symbol(swept)} from {swept.values[0]:g} to {swept.values[-1]:g}"
        plane.set(title=span, xlabel="Prey lost, $K - N$", ylabel="Predators, $P$", xscale="log")
        plane.invert_xaxis()
        losses.set(xlabel=style.axis_label(swept), ylabel="Prey lost, $K - N$", yscale="log")
    style.letter_panels(axes.flat)
    figure.legend(*axes[1, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def _curve_of_steady_states(ax: Axes, study: xr.Dataset, least_lost: float) -> None:
    """Where the predators' surplus, sP(P/H - 1), is e times the prey's growth."""
    e, r, s, K, H = (float(parameter(study, name)) for name in "ersKH")
    lost = np.geomspace(least_lost, K, 400)
    growth = r * (K - lost) * lost / K
    predators = H / 2 * (1 + np.sqrt(1 + 4 * e * growth / (s * H)))
    ax.plot(lost, predators, ":", color=style.INK, lw=0.8, zorder=1)


def _widest_first(lost: xr.DataArray) -> list[str]:
    """The responses, by the most prey that they cost."""
    most = lost.max([dim for dim in lost.dims if dim != "response"])
    return list(most.sortby(-most).response.values)
