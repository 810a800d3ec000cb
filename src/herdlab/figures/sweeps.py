"""Figures for any study: curves for one axis, a map for two, panels for more."""

from collections.abc import Mapping
from typing import Any

import matplotlib as mpl
import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from herdlab.figures import facets, style
from herdlab.figures.curves import curve_panels
from herdlab.figures.maps import map_panels
from herdlab.figures.quantities import Quantity, quantity, replicate_note

# With fewer values than this, a second axis reads better as several curves than as a map.
_FEWEST_MAP_ROWS = 4


@mpl.rc_context({"axes.formatter.useoffset": False})
def general(data: xr.Dataset, request: Mapping[str, Any]) -> Figure:
    whole = [each for name in request["variables"] for each in quantity(data, name).split(data, 1)]
    parts = [part for each in whole for part in each.split(data)]
    x, y, hue, rest = _roles(data, request)
    if not x:
        return _single_point(data, parts)
    if y:
        return map_panels(data, parts, x, y, rest)
    return curve_panels(data, parts if hue else whole, x, hue, rest)


def _roles(data: xr.Dataset, request: Mapping[str, Any]) -> tuple[str, str, str, list[str]]:
    """The dimensions for x, y and hue, any of which may be empty, and those left for panels."""
    kind, x, y, hue = (request[key] for key in ("kind", "x", "y", "hue"))
    dims = facets.swept(data)
    free = [dim for dim in dims if dim not in (x, y, hue)]
    # Long numeric axes come first; a tie keeps the model's order.
    free.sort(key=lambda d: (data.sizes[d] == 1, not facets.is_numeric(data, d), -data.sizes[d]))
    if kind == "time_series":
        x = "time"
    elif not x and free:
        x = free.pop(0)
    if not y and not hue and free:
        long = facets.is_numeric(data, free[0]) and data.sizes[free[0]] >= _FEWEST_MAP_ROWS
        if kind == "map" or (kind == "auto" and long):
            y = free.pop(0)
            if not request["x"] and facets.is_numeric(data, x) and facets.is_numeric(data, y):
                x, y = sorted((x, y), key=dims.index)
        elif data.sizes[free[0]] > 1:
            hue = free.pop(0)
    return x, y, hue, free


def _value_text(each: Quantity) -> str:
    value = float(each.values)
    if "side" in each.error.dims:
        below, above = each.error.values
        return f"{value:.4g} ({value - below:.4g} to {value + above:.4g})"
    error = float(each.error)
    if each.categorical:
        return each.meanings[int(value)] if value >= 0 else "none"
    if np.isnan(value):
        return "none"
    if not 0 < error < np.inf:
        return f"{value:.6g}"
    decimals = 1 - int(np.floor(np.log10(error)))
    return f"{round(value, decimals):.6g} ± {error:.2g}"


def _single_point(data: xr.Dataset, quantities: list[Quantity]) -> Figure:
    """With no axis there is no curve, so show the numbers."""
    labels = [each.label(60) + (f", {each.part}" if each.part else "") for each in quantities]
    bottoms = np.cumsum([label.count("\n") + 1.7 for label in labels])
    figure, axes = style.panels(size=(6.2, 0.4 + 0.17 * bottoms[-1]))
    ax = axes[0, 0]
    ax.set(xlim=(0, 1), ylim=(bottoms[-1], 0))
    ax.axis("off")
    ax.hlines([0, *bottoms], 0, 1, color=style.GREY, linewidth=0.5, clip_on=False)
    for each, label, top, bottom in zip(quantities, labels, [0, *bottoms], bottoms, strict=False):
        ax.text(0, (top + bottom) / 2, label, va="center")
        ax.text(1, (top + bottom) / 2, _value_text(each), va="center", ha="right")
    facets.footnote(figure, replicate_note(data, quantities, "Mean and standard error"))
    return figure
