"""Sobol's indices of each result, with their intervals."""

import math

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from herdlab.figures import facets, style
from herdlab.figures.quantities import Quantity
from herdlab.storage import reading
from herdlab.storage.provenance import recipe

_BARS = {
    "first_order": (-0.19, style.BLUE, "First order:\nalone"),
    "total_order": (0.19, style.ORANGE, "Total order:\nalso with others"),
}
_MOST_PANELS = 12


def indices(data: xr.Dataset, names: list[str]) -> Figure:
    """A panel for each result, and for each case or swept value. The largest factor is on top."""
    if "factor" not in data.dims:
        data = data.assign({n: v.expand_dims("factor") for n, v in _indices(data).items()})
    rest = [dim for dim in reading.swept(data) if dim != "sample"]
    parts = [
        (name, own)
        for name in names
        for own in facets.places(data, _own_dims(data, name, rest), _MOST_PANELS)
    ]
    places = facets.places(data, rest, max(4, _MOST_PANELS // len(parts)))
    totals = [data[f"{name}_total_order"].isel(own).fillna(0) for name, own in parts]
    weights = sum(total.mean(rest).values for total in totals)
    order = np.argsort(np.negative(weights), kind="stable")
    figure, axes = facets.grid(len(parts), places, (2.7, 1.1 + 0.3 * len(order)))
    labels = [_factor_label(data, str(name)) for name in data["factor"].values[order]]
    ends: list[float] = []
    for (name, own), row in zip(parts, axes, strict=True):
        for place, ax in zip(places, row, strict=True):
            ends += _bars(ax, data, name, own | place, order)
            first = ax.get_subplotspec().is_first_col()
            ax.set_yticks(range(len(order)), labels if first else [""] * len(order))
            lines = (_result_label(data, name), facets.place_label(data, own | place))
            ax.set_title("\n".join(filter(None, (lines[0], facets.wrapped(lines[1], 30)))))
    # One scale for all, which a wild interval must not stretch.
    low, high = np.clip([min(ends, default=0), max(ends, default=1)], [-0.5, 0.1], [0, 1.5])
    for ax in axes.flat:
        ax.set_xlim(low - 0.02 * high, 1.03 * high)
    figure.set_figwidth(figure.get_figwidth() + 3.3)
    handles = [Patch(color=colour, label=label) for _, colour, label in _BARS.values()]
    figure.legend(handles=handles, loc="outside right center", labelspacing=1)
    design = recipe(data)["sample"]
    count = design["size"] * (len(design["ranges"]) + 2)
    method = f"Sobol's indices from {count:,} points, with 95% intervals."
    figure.set_figheight(figure.get_figheight() + 0.2)
    facets.footnote(figure, method, facets.omissions(data, rest, len(places)))
    return figure


def _indices(data: xr.Dataset) -> dict[str, xr.DataArray]:
    return {str(n): v for n, v in data.data_vars.items() if any(o in str(n) for o in _BARS)}


def _own_dims(data: xr.Dataset, name: str, rest: list[str]) -> list[str]:
    return [str(dim) for dim in data[f"{name}_first_order"].dims if dim not in (*rest, "factor")]


def _factor_label(data: xr.Dataset, name: str) -> str:
    return style.axis_label(data[name], 34) if name in data.coords else style.plain(name)


def _result_label(data: xr.Dataset, name: str) -> str:
    return Quantity(data[name], data[name]).label(28) if name in data else style.plain(name)


def _bars(
    ax: Axes, data: xr.Dataset, name: str, at: dict[str, int], order: np.ndarray
) -> list[float]:
    """Returns the ends of the intervals."""
    ends = []
    for kind, (shift, colour, _) in _BARS.items():
        middle, low, high = (
            data[f"{name}_{kind}{end}"].isel(at).values[order] for end in ("", "_low", "_high")
        )
        rows = np.arange(len(order)) + shift
        ax.barh(rows, middle, 0.36, color=colour)
        ax.hlines(rows, low, high, color=style.INK, linewidth=0.8)
        ends += [end for end in (*low, *high) if math.isfinite(end)]
    ax.axvline(0, color=style.GREY, linewidth=0.6)
    ax.set(ylim=(len(order) - 0.5, -0.5), xlabel="Share of the variance")
    failed = int(data[f"{name}_failed"].isel(at)) if f"{name}_failed" in data else 0
    note = f"no value at\n{failed:,} point{'s' * (failed > 1)}" if failed else ""
    if np.isnan(middle).all():
        note = note or "does not vary"
    ax.text(0.98, 0.02, note, ha="right", va="bottom", fontsize=7, transform=ax.transAxes)
    return ends
