"""The one style of every figure."""

import string
import textwrap
from collections.abc import Iterable
from typing import Any

import matplotlib as mpl
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from herdlab import expressions

# Okabe and Ito's palette, which stays distinct under colour blindness.
BLUE, ORANGE, GREEN, VERMILION = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, YELLOW, INK, GREY = "#CC79A7", "#56B4E9", "#F0E442", "#222222", "#999999"
CYCLE = (BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY, INK, YELLOW)
MARKERS = "osD^vP*X"

PREDATOR, PREY, SECOND_PREY = VERMILION, BLUE, GREEN
PHASE_COLOURS = {
    "00": SKY,
    "01": BLUE,
    "10": ORANGE,
    "11": VERMILION,
    "coexistence": GREEN,
    "bistable": PURPLE,
    "frozen": GREY,
    "degenerate": INK,
    "transient": YELLOW,
}
COLOUR_MAP = "viridis"
_STABILITIES = {
    "stable": "Stable",
    "saddle": "Saddle",
    "unstable": "Source",
    "neutral": "Neutral",
    "degenerate": "Degenerate",
}

RC: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 9,
    "figure.titlesize": 10,
    "legend.fontsize": 8,
    "legend.title_fontsize": 8,
    "legend.frameon": False,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": mpl.rcsetup.cycler(color=CYCLE),
    "lines.linewidth": 1.3,
    "lines.markersize": 3.5,
    "errorbar.capsize": 1.5,
    "image.cmap": COLOUR_MAP,
    "savefig.dpi": 200,
    "pdf.fonttype": 42,
}


def panels(
    rows: int = 1, columns: int = 1, size: tuple[float, float] = (3.4, 2.7), **options: Any
) -> tuple[Figure, Any]:
    """A figure and its axes, shape (rows, columns), each `size` inches."""
    figure = Figure(figsize=(size[0] * columns, size[1] * rows), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **options)


def letter_panels(axes: Iterable[Axes]) -> None:
    for letter, ax in zip(string.ascii_uppercase, axes, strict=False):
        ax.set_title(letter, loc="left", fontweight="bold")


def _rest_point_look(stability: str, colour: str) -> dict[str, Any]:
    hollow = {"marker": "o", "ls": "", "ms": 6, "color": colour, "markerfacecolor": "white"}
    changes: dict[str, dict[str, Any]] = {
        "stable": {"markerfacecolor": colour},
        "saddle": {"markerfacecolor": colour, "fillstyle": "left", "markerfacecoloralt": "white"},
        "unstable": {},
        "neutral": {"marker": "D", "ms": 5},
        "degenerate": {"marker": "s", "ms": 5, "markerfacecolor": GREY},
    }
    return hollow | changes[stability]


def mark_rest_point(
    ax: Axes, x: Any, y: Any, stability: str, colour: str = INK, **line: Any
) -> None:
    """A sink is filled, a saddle half filled and a source hollow."""
    look: dict[str, Any] = {**_rest_point_look(stability, colour), "zorder": 5, "clip_on": False}
    ax.plot(x, y, **look | line)


def rest_point_handles(present: Iterable[str]) -> list[Line2D]:
    """Legend entries for these stabilities, in a fixed order."""
    shown = set(present)
    return [
        Line2D([], [], label=label, **_rest_point_look(stability, INK))
        for stability, label in _STABILITIES.items()
        if stability in shown
    ]


def ordered_colours(count: int) -> list[Any]:
    """Colours for the values of an ordered parameter."""
    return list(mpl.colormaps[COLOUR_MAP](np.linspace(0, 0.88, count)))


def plain(text: str) -> str:
    """A user's text, kept from being read as mathematics."""
    return text.replace("$", r"\$")


def symbol(variable: xr.DataArray) -> str:
    written = variable.attrs.get("symbol")
    return f"${written}$" if written else plain(str(variable.name))


def axis_label(variable: xr.DataArray, width: int = 38) -> str:
    """Such as "Distance from the haulout, $d$ (km)"."""
    meaning = str(variable.attrs.get("long_name", ""))
    name = plain(textwrap.fill(meaning[:1].upper() + meaning[1:], width))
    units, words = variable.attrs.get("units", "1"), meaning.split()
    label = f"{name}, {symbol(variable)}" if name else symbol(variable)
    # A name from typed equations is its own description, as in "$x$ at the end" or "Least $x$".
    for end in (0, -1) if words else ():
        if expressions.symbol(words[end]) == variable.attrs.get("symbol"):
            shown = plain(meaning[:1].upper() + meaning[1:]).split()
            shown[end] = symbol(variable)
            label = " ".join(shown)
    return label if units == "1" else f"{label} ({plain(units)})"
