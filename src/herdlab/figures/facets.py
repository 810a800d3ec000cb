"""Lays out the dimensions of a sweep that a panel does not show."""

import math
import re
import textwrap
from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from herdlab.figures import style
from herdlab.storage.reading import swept as swept

_MOST_PANELS = 12
_LONGEST_LABEL = 60
_SYMBOL = re.compile(r"\$.+?\$")


def _only_counts(data: xr.Dataset, dim: str) -> bool:
    """True of cases and samples. A user's model may also have a parameter named `sample`."""
    return dim == "case" or dim == "sample" == data[dim].attrs.get("long_name")


def is_numeric(data: xr.Dataset, dim: str) -> bool:
    numbers = data[dim].dtype.kind in "if" and not data[dim].isnull().any()
    return numbers and not _only_counts(data, dim)


def _text(column: xr.DataArray, index: int) -> str:
    value = column.values[index]
    if isinstance(value, str):
        cut = value if len(value) <= _LONGEST_LABEL else value[: _LONGEST_LABEL - 1] + "…"
        return style.plain(cut)
    if np.isnan(value):
        return "unset"
    if value % 1 == 0 and abs(value) < 1e6:
        return str(int(value))
    # As few digits as tell it from the nearest other value.
    distances = np.abs(column.values - value)
    gap = distances[distances > 0].min(initial=np.inf)
    texts = (f"{value:.{digits}g}" for digits in range(4, 18))
    return next(text for text in texts if abs(float(text) - value) <= gap / 4)


def tick_label(data: xr.Dataset, dim: str, index: int) -> str:
    if not _only_counts(data, dim):
        return _text(data[dim], index)
    if dim == "case" and "label" in data.coords:
        return _text(data["label"], index)
    columns = [c for name, c in data.coords.items() if c.dims == (dim,) and name != dim]
    differing = [column for column in columns if len(np.unique(column)) > 1][:3]
    settings = (
        f"{style.symbol(column)} = {_text(column, index)}" for column in differing or columns[:3]
    )
    return ", ".join(settings) or f"{dim} {index}"


def place_label(data: xr.Dataset, place: dict[str, int]) -> str:
    """Such as "α = 0.5, L = 100"."""
    return ", ".join(
        ("" if _only_counts(data, dim) else f"{style.symbol(data[dim])} = ")
        + tick_label(data, dim, index)
        for dim, index in place.items()
    )


def wrapped(label: str, width: int) -> str:
    """Breaks a `place_label` into lines, but never within a symbol or a setting."""
    lines: list[str] = []
    for part in label.split(", "):
        pieces = [part] if "$" in part else textwrap.wrap(part, width) or [""]
        if lines and len(_SYMBOL.sub("x", lines[-1] + pieces[0])) + 2 <= width:
            lines[-1] += f", {pieces.pop(0)}"
        elif lines:
            lines[-1] += ","
        lines += pieces
    return "\n".join(lines)


def evenly(size: int, most: int) -> list[int]:
    """At most `most` indices, with both ends."""
    return np.linspace(0, size - 1, min(size, most)).round().astype(int).tolist()


def places(data: xr.Dataset, dims: Sequence[str], most: int = _MOST_PANELS) -> list[dict[str, int]]:
    """Index of each combination of `dims`, thinned evenly to at most `most`."""
    counts = [min(data.sizes[dim], most) for dim in dims]
    while math.prod(counts) > most:
        counts[int(np.argmax(counts))] -= 1
    chosen = (evenly(data.sizes[dim], count) for dim, count in zip(dims, counts, strict=True))
    return [dict(zip(dims, indices, strict=True)) for indices in product(*chosen)]


def omissions(data: xr.Dataset, dims: Sequence[str], shown: int) -> str:
    total = math.prod(data.sizes[dim] for dim in dims)
    return f"{shown} of {total:,} values of {', '.join(dims)} shown. " if shown < total else ""


def grid(
    rows: int, shown: Sequence[dict[str, int]], size: tuple[float, float]
) -> tuple[Figure, Any]:
    """Axes of shape (rows, places). Long rows fold, and rows of one place stand side by side."""
    cells = len(shown)
    count = cells if cells > 1 else rows
    columns = 2 if (rows, cells) == (4, 1) else 3 if count in (5, 6, 9) else min(count, 4)
    innermost = len({tuple(place.values())[-1:] for place in shown})
    if cells > 4 and innermost in (2, 3, 4):
        columns = innermost
    slots = math.ceil(cells / columns) * columns if cells > 1 else 1
    figure, axes = style.panels(math.ceil(rows * slots / columns), columns, size)
    used = axes.ravel()[: rows * slots].reshape(rows, slots)[:, :cells]
    for ax in set(axes.ravel()) - set(used.ravel()):
        ax.remove()
    return figure, used


def headline(figure: Figure, title: str) -> None:
    """A user's title, as plain text. The figure grows to make room for it."""
    lines = textwrap.wrap(title, int(figure.get_figwidth() * 11.5), max_lines=6, placeholder="…")
    figure.suptitle("\n".join(lines), parse_math=False)
    figure.set_figheight(figure.get_figheight() + 0.17 * len(lines))


def footnote(figure: Figure, *sentences: str) -> None:
    if note := " ".join(sentence.strip() for sentence in sentences if sentence):
        lines = textwrap.fill(note, int(figure.get_figwidth() * 17))
        figure.supxlabel(lines, fontsize=7, color="#555555", parse_math=False)


def spans_decades(values: Any) -> bool:
    """Whether values are spread more evenly on a log scale."""
    values = np.unique(values)
    if len(values) < 3 or values[0] <= 0 or values[-1] / values[0] < 8:
        return False
    linear, logarithmic = (np.diff(at) / np.ptp(at) for at in (values, np.log(values)))
    return bool(np.sum(logarithmic**2) < np.sum(linear**2))
