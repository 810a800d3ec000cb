"""Reads the analysis in a dataset, one point and one entry at a time."""

from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from herdlab.figures import facets, style
from herdlab.storage.provenance import recipe

# With two variables and with three, the first alone is green and the last alone orange.
_BETWEEN = {
    2: (style.GREEN, style.ORANGE),
    6: (style.GREEN, style.VERMILION, style.SKY, style.ORANGE, style.YELLOW, "#882255"),
}


def meaning(flag: xr.DataArray) -> str:
    """What a single value of a categorical variable stands for; nothing for padding."""
    return str(flag.flag_meanings.split()[int(flag)]) if flag >= 0 else ""


def listed(point: xr.Dataset, flag: str) -> Iterator[xr.Dataset]:
    """The entries of one point along the dimension of `flag`, without the padding."""
    if flag not in point:
        return
    for dim in point[flag].dims:
        along = point[[name for name, each in point.data_vars.items() if dim in each.dims]]
        yield from (along.isel({dim: i}) for i in np.flatnonzero(point[flag].values >= 0))


def axis_of(point: xr.Dataset, dim: str) -> Any:
    """Each point has an axis of its own if the dataset has no common one."""
    return point[f"{dim}_value" if f"{dim}_value" in point else dim].values


def options_of(data: xr.Dataset, output: str) -> dict[str, Any]:
    return dict(recipe(data)["outputs"].get(output, {}))


def dims_that_change(data: xr.Dataset, names: Sequence[str]) -> list[str]:
    """The dimensions of the sweep along which any of these variables differs."""

    def changes(variable: xr.DataArray, dim: str) -> bool:
        return not variable.variable.broadcast_equals(variable.variable.isel({dim: 0}))

    variables = [data[name] for name in names if name in data]
    return [dim for dim in facets.swept(data) if any(changes(each, dim) for each in variables)]


def point_at(data: xr.Dataset, place: dict[str, int]) -> xr.Dataset:
    return data.isel(dict.fromkeys(facets.swept(data), 0) | place).load()


def heading(data: xr.Dataset, place: dict[str, int]) -> str:
    return facets.wrapped(facets.place_label(data, place), 34)


def symbol_of(data: xr.Dataset, name: str) -> str:
    return style.symbol(data[name]) if name in data else style.plain(name)


def label_of(data: xr.Dataset, name: str) -> str:
    """Such as "Prey, $N$", or the symbol alone for a variable that has no description."""
    what = data[name].attrs["long_name"].removesuffix(" at the end") if name in data else name
    symbol = symbol_of(data, name)
    return symbol if what == name else f"{style.plain(what[0].upper() + what[1:])}, {symbol}"


def kind_label(kind: str) -> str:
    present = kind.removeprefix("E_").replace("+", ",").replace("_", r"\_")
    return f"$E_{{{present}}}$" if present.isascii() else f"E({present})"


def kind_colours(kinds: xr.DataArray) -> dict[str, str]:
    """Of the kinds that occur, alike in every figure of a system. Coexistence is blue."""
    names, codes = kinds.flag_meanings.split(), [int(c) for c in np.unique(kinds) if c >= 0]
    every = int(np.bitwise_or.reduce([0, *codes]))
    possible = [code for code in range(1, len(names)) if code & every == code][:-1]
    if len(possible) not in _BETWEEN:
        possible = [code for code in codes[:-1] if code]
    between = dict(zip(possible, cycle(_BETWEEN.get(len(possible), _BETWEEN[6]))))
    colours = between | {0: style.GREY if len(codes) > 1 else style.BLUE}
    return {names[code]: colours.get(code, style.BLUE) for code in codes}


def share_limits(axes: Sequence[Axes]) -> None:
    """Panels of about the same extent get exactly the same."""
    for limits, apply in (("get_xlim", "set_xlim"), ("get_ylim", "set_ylim")):
        ends = np.array([getattr(ax, limits)() for ax in axes])
        if np.ptp(ends) < 3 * np.ptp(ends, axis=1).min():
            for ax in axes:
                getattr(ax, apply)(ends.min(), ends.max())


def finish(figure: Figure, handles: Sequence[Any], *notes: str) -> Figure:
    """Puts the legend beside the panels, each label once, and the notes below them."""
    distinct = list({handle.get_label(): handle for handle in handles}.values())
    if distinct:
        legend = figure.legend(handles=distinct, loc="outside right center")
        size = np.array(legend.get_window_extent().size) / figure.dpi
        figure.set_figwidth(figure.get_figwidth() + size[0])
        figure.set_figheight(max(figure.get_figheight(), size[1] + 0.5))
    if len(figure.axes) > 1:
        style.letter_panels(figure.axes)
    facets.footnote(figure, *notes)
    return figure


def caveats(data: xr.Dataset) -> str:
    doubts = {
        "solved": "Some of the analysis did not finish.",
        "equilibria_complete": "The equilibria are not proven complete.",
    }
    return " ".join(text for flag, text in doubts.items() if flag in data and not data[flag].all())
