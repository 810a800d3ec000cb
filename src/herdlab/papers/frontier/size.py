"""Does coexistence fill the mean field's region as the lattice grows?"""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

from herdlab.figures import maps, style
from herdlab.figures.replicates import mean_and_error
from herdlab.papers.frontier import display, measures
from herdlab.report.verdict import Finding, Verdict

_REGION = ("alpha", "beta")
# Any finite lattice absorbs in the end. A share has levelled off if doubling the time took no more
# than this many percentage points from it, which is two points of a grid of 64.
LEVEL = 3.2
_SHARE_LABEL = "Coexisting share of the\nmean-field region (%)"


def survival(data: xr.Dataset) -> dict[str, xr.DataArray]:
    """By the start's label: 1 while every strategy is present, then 0."""
    rarest = measures.rarest(measures.with_sizes(data)).reset_coords(drop=True)
    return {
        str(label): 1.0 * (rarest.isel(case=case, drop=True).dropna("time", how="all") > 0)
        for case, label in enumerate(data.label.values)
    }


def _share_at(alive: xr.DataArray, time: float) -> xr.DataArray:
    return 100 * alive.sel(time=time, method="nearest", drop=True).mean(_REGION)


def last_loss(alive: xr.DataArray) -> xr.DataArray:
    """What the last doubling of time took from the share; NaN if only the end was recorded."""
    end = float(alive.time.max())
    loss = (_share_at(alive, end / 2) - _share_at(alive, end)).mean("replicate")
    return loss.where(alive.sizes["time"] > 1)


def growth(data: xr.Dataset) -> Finding:
    parts, decided = [], True
    for label, alive in survival(data).items():
        end = float(alive.time.max())
        for time in (end / 16, end / 4, end / 2, end):
            shares = (display.mean(_share_at(alive, time).sel(L=L), 1) for L in alive.L)
            opening = f"{label.capitalize()}, $L$ = {display.listed(alive.L)}: " * (
                time == end / 16
            )
            parts.append(f"{opening}{', '.join(shares)}% at {time:,.0f} MCS{';.'[time == end]}")
        loss = last_loss(alive)
        parts.append(f"The last doubling of time took {display.listed(loss, '.1f')} points.")
        if not (level := loss <= LEVEL).all():
            parts.append(f"It has not levelled off at $L$ = {display.listed(alive.L[~level])}.")
        decided &= int(level.sum()) >= 3
    return Finding(" ".join(parts), None if decided else Verdict.UNDECIDED)


def limit(data: xr.Dataset) -> Finding:
    """Only a share that has stopped changing with both time and size says what the limit is."""
    label, alive = list(survival(data).items())[-1]
    final = _share_at(alive, float(alive.time.max()))
    share, error = mean_and_error(final.isel(L=[-2, -1]))
    gain, spread = float(share[1] - share[0]), float(np.hypot(*error.values))
    text = (
        f"With the {label}, going from $L$ = {int(share.L[0])} to {int(share.L[1])} adds "
        f"{display.number(gain, spread, 1)} points, and leaves {100 - float(share[1]):.0f}% of "
        "the region without coexistence."
    )
    at_limit = abs(gain) + 2 * spread <= LEVEL and (last_loss(alive)[-2:] <= LEVEL).all()
    return Finding(text, None if at_limit else Verdict.UNDECIDED)


def _smallest_size(page: Figure, ax: Axes, data: xr.Dataset, alive: xr.DataArray) -> None:
    count = alive.sizes["L"]
    mostly = alive.isel(time=-1).mean("replicate") > 0.5
    smallest = xr.DataArray(np.arange(count), dims="L").where(mostly).min("L")
    look: dict[str, Any] = {"vmin": -0.5, "vmax": count - 0.5}
    colours = ListedColormap(style.ordered_colours(count))
    mesh = maps.draw_map(ax, data, smallest, *_REGION, cmap=colours, **look)
    ax.set_facecolor("#EEEEEE")
    bar = page.colorbar(mesh, ax=ax, label="Smallest $L$ that coexists (grey: none)")
    bar.set_ticks(list(range(count)), labels=alive.L.values)


def figure(data: xr.Dataset) -> Figure:
    page, ((in_time, in_size, diagram),) = style.panels(1, 3, (3.4, 3.3))
    starts = survival(data)
    sizes = np.sort(data.L.values)
    colours = dict(zip(sizes, style.ordered_colours(len(sizes)), strict=True))
    for n, (label, alive) in enumerate(starts.items()):
        line, end = "-" if n == len(starts) - 1 else "--", float(alive.time.max())
        share, error = mean_and_error(100 * alive.sel(time=alive.time > 0).mean(_REGION))
        for L in alive.L.values:
            curve, band = share.sel(L=L), error.sel(L=L)
            in_time.plot(curve.time, curve, line, color=colours[L], marker="o" * (len(curve) == 1))
            in_time.fill_between(curve.time, curve - band, curve + band, fc=colours[L], alpha=0.2)
        final = _share_at(alive, end)
        look: dict[str, Any] = {"color": style.INK, "ms": 5}
        name = f"{style.plain(label)}, {end:,.0f} MCS"
        display.errorbars(in_size, final, n, ls=line, label=name, **look)
        if (early := ~(last_loss(alive) <= LEVEL)).any():
            hollow = {"ls": "", "markerfacecolor": "white", "label": "not levelled off"}
            display.errorbars(in_size, final.sel(L=early), n, **look, **hollow)
    for L, colour in colours.items():
        in_time.plot([], [], color=colour, label=f"$L$ = {L}")
    in_time.set(xscale="log", ylim=(0, 103), xlabel="Time, $t$ (MCS)", ylabel=_SHARE_LABEL)
    in_time.legend(loc="lower left", ncols=2)
    in_size.axhline(100, color=style.GREY, lw=1, label="mean field")
    in_size.set(xscale="log", ylim=(0, 103), xlabel="Side of the lattice, $L$")
    in_size.set_xticks(sizes, sizes)
    in_size.minorticks_off()
    in_size.legend(loc="lower right")
    _smallest_size(page, diagram, data, alive)
    diagram.set_title(name)
    style.letter_panels((in_time, in_size, diagram))
    return page
