"""A variable over two dimensions, as colours."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from herdlab.figures import facets, style
from herdlab.figures.quantities import Quantity, replicate_note, say_if_empty

_MOST_NAMED_TICKS = 30
_MOST_VALUE_TICKS = 6


def category_colours(variable: xr.DataArray) -> dict[str, str]:
    meanings = variable.flag_meanings.split()
    if set(meanings) <= set(style.PHASE_COLOURS):
        return {meaning: style.PHASE_COLOURS[meaning] for meaning in meanings}
    palette = (*style.CYCLE, style.GREY, "#882255", "#44AA99", "#999933")
    return {meaning: palette[i % len(palette)] for i, meaning in enumerate(meanings)}


def colour_slots(places: list[int], count: int) -> list[int]:
    """In `style.CYCLE`, for some of `count` names. A name keeps its colour if there are enough."""
    return places if count <= len(style.CYCLE) else list(range(len(places)))


def category_handles(variable: xr.DataArray, present: Iterable[int]) -> list[Patch]:
    shown = set(present)
    return [
        Patch(color=colour, label=style.plain(meaning.replace("_", " ")))
        for index, (meaning, colour) in enumerate(category_colours(variable).items())
        if index in shown
    ]


def _smallest_above_zero(values: Any) -> float | None:
    """For values such as 0, 0.001, 0.01, 0.1, which need a log scale with a place for zero."""
    positive = values[values > 0]
    fits = np.nanmin(values) == 0 and facets.spans_decades(positive)
    return float(positive.min()) if fits else None


def scale_axis(ax: Axes, which: str, values: Any) -> None:
    """Use a log scale if it spreads `values` more evenly."""
    values = values[np.isfinite(values)]
    set_scale = ax.set_xscale if which == "x" else ax.set_yscale
    if facets.spans_decades(values):
        set_scale("log")
    elif len(values) and (smallest := _smallest_above_zero(values)):
        set_scale("symlog", linthresh=smallest, linscale=0.6)


def _far_apart(positions: Any) -> bool:
    """Whether there is room for a tick at each."""
    few = len(positions) <= _MOST_VALUE_TICKS
    return bool(few and np.diff(np.sort(positions)).min() >= np.ptp(positions) / 8)


def position_axis(ax: Axes, which: str, data: xr.Dataset, dim: str) -> Any:
    """Label the "x" or "y" axis for `dim`, and return where its values lie."""
    axis = ax.xaxis if which == "x" else ax.yaxis
    axis.set_label_text("" if dim == "case" else style.axis_label(data[dim]))
    if facets.is_numeric(data, dim):
        values = data[dim].values
        scale_axis(ax, which, values)
        whole = values.dtype.kind == "i"
        listed = whole or axis.get_scale() != "linear"
        if len(values) == 1 or (listed and _far_apart(axis.get_transform().transform(values))):
            axis.set_ticks(values, [facets.tick_label(data, dim, i) for i in range(len(values))])
            axis.set_ticks([], minor=True)
        elif whole and axis.get_scale() == "linear":
            axis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
        return values
    ticks = facets.evenly(data.sizes[dim], _MOST_NAMED_TICKS)
    labels = [facets.tick_label(data, dim, index) for index in ticks]
    if len(ticks) <= _MOST_VALUE_TICKS:
        labels = [facets.wrapped(label, 24) for label in labels]
    crowded = which == "x" and sum(map(len, labels)) > 30
    slant: dict[str, Any] = {"rotation": 40, "ha": "right", "rotation_mode": "anchor"}
    axis.set_ticks(ticks, labels, **(slant if crowded else {}))
    return np.arange(data.sizes[dim])


def cell_edges(centres: Any) -> Any:
    if len(centres) == 1:
        return centres[0] + np.array([-0.5, 0.5]) * (abs(centres[0]) or 1)
    if smallest := _smallest_above_zero(centres):
        return np.concatenate([[-smallest / 2, smallest / 2], cell_edges(centres[1:])[1:]])
    logarithmic = facets.spans_decades(centres)
    at = np.log(centres) if logarithmic else centres
    middles = (at[1:] + at[:-1]) / 2
    edges = np.concatenate([[2 * at[0] - middles[0]], middles, [2 * at[-1] - middles[-1]]])
    return np.exp(edges) if logarithmic else edges


def draw_map(ax: Axes, data: xr.Dataset, values: xr.DataArray, x: str, y: str, **look: Any) -> Any:
    """`data` gives the coordinates; `values` has just the dimensions `x` and `y`."""
    across, up = position_axis(ax, "x", data, x), position_axis(ax, "y", data, y)
    columns, rows = np.argsort(across), np.argsort(up)
    grid = values.transpose(y, x).values[np.ix_(rows, columns)].astype(float)
    if "flag_meanings" in values.attrs:
        colours = list(category_colours(values).values())
        grid[grid < 0] = np.nan
        look = {"cmap": ListedColormap(colours), "vmin": -0.5, "vmax": len(colours) - 0.5} | look
    edges = cell_edges(across[columns]), cell_edges(up[rows])
    return ax.pcolormesh(*edges, np.ma.masked_invalid(grid), rasterized=True, **look)


def map_panels(
    data: xr.Dataset, quantities: list[Quantity], x: str, y: str, rest: list[str]
) -> Figure:
    """A row of maps for each quantity, with one scale of colours."""
    places = facets.places(data, rest)
    figure, axes = facets.grid(len(quantities), places, (4.1 if len(places) == 1 else 3.0, 2.9))
    figure.set_figwidth(figure.get_figwidth() + 1.1 * (len(places) > 1))
    if len(places) == 1:
        # A colour bar's label must not be taken for that of the next panel's axis.
        figure.set_layout_engine("constrained", wspace=0.1)
    for quantity, row in zip(quantities, axes, strict=True):
        values = quantity.values
        look: dict[str, Any] = {}
        if not quantity.categorical and values.notnull().any():
            look = {"vmin": float(values.min()), "vmax": float(values.max())}
            look |= {"norm": "log"} if quantity.logarithmic else {}
        for place, ax in zip(places, row, strict=True):
            mesh = draw_map(ax, data, values.isel(place), x, y, **look)
            ax.set_title(quantity.heading(data, place))
            say_if_empty(ax, values.isel(place))
            if len(places) > 1 and not ax.get_subplotspec().is_first_col():
                ax.set_ylabel("")
        if quantity.categorical:
            handles = category_handles(values, np.unique(values))
            title = quantity.label(16)
            row[-1].legend(handles=handles, title=title, loc="upper left", bbox_to_anchor=(1, 1))
        elif look:
            bar = row[-1].inset_axes((1.04, 0, 0.05, 1))
            figure.colorbar(mesh, cax=bar, label=quantity.label(30))
        else:
            row[-1].set_title(f"{quantity.label(30)}\n{row[-1].get_title()}".strip())
    omitted = facets.omissions(data, rest, len(places))
    facets.footnote(figure, omitted, replicate_note(data, quantities, "Mean"))
    return figure
