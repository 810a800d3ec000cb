"""A variable over two dimensions, as colours."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from herdlab.figures import facets, style


def category_colours(variable: xr.DataArray) -> dict[str, str]:
    meanings = variable.flag_meanings.split()
    if set(meanings) <= set(style.PHASE_COLOURS):
        return {meaning: style.PHASE_COLOURS[meaning] for meaning in meanings}
    palette = (*style.CYCLE, style.GREY, "#882255", "#44AA99", "#999933")
    return {meaning: palette[i % len(palette)] for i, meaning in enumerate(meanings)}


def category_handles(variable: xr.DataArray, present: Iterable[int]) -> list[Patch]:
    shown = set(present)
    return [
        Patch(color=colour, label=meaning.replace("_", " "))
        for index, (meaning, colour) in enumerate(category_colours(variable).items())
        if index in shown
    ]


def position_axis(ax: Axes, which: str, data: xr.Dataset, dim: str) -> Any:
    """Label the "x" or "y" axis for `dim`, and return where its values lie."""
    axis = ax.xaxis if which == "x" else ax.yaxis
    axis.set_label_text("" if dim == "case" else style.axis_label(data[dim]))
    if facets.is_numeric(data, dim):
        if facets.spans_decades(data[dim]):
            ax.set(**{f"{which}scale": "log"})
        return data[dim].values
    ticks = facets.evenly(data.sizes[dim], 12)
    labels = [facets.tick_label(data, dim, index) for index in ticks]
    crowded = which == "x" and sum(map(len, labels)) > 30
    slant: dict[str, Any] = {"rotation": 30, "ha": "right", "rotation_mode": "anchor"}
    axis.set_ticks(ticks, labels, **(slant if crowded else {}))
    return np.arange(data.sizes[dim])


def cell_edges(centres: Any) -> Any:
    if len(centres) == 1:
        return centres[0] + np.array([-0.5, 0.5]) * (abs(centres[0]) or 1)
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
