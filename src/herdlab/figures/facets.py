"""Lays out the dimensions of a sweep that a panel does not show."""

import math
from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
import xarray as xr

from herdlab.figures import style
from herdlab.storage.provenance import recipe

_MOST_PANELS = 12


def swept(data: xr.Dataset) -> list[str]:
    """The dimensions of the sweep, but for replicates."""
    study = recipe(data)
    return [*(["case"] if "cases" in study else []), *study["sweep"]]


def is_numeric(data: xr.Dataset, dim: str) -> bool:
    return dim != "case" and data[dim].dtype.kind in "if" and not data[dim].isnull().any()


def _text(value: Any) -> str:
    if isinstance(value, str):
        return style.plain(value)
    return "unset" if np.isnan(value) else f"{value:.4g}"


def tick_label(data: xr.Dataset, dim: str, index: int) -> str:
    if dim != "case":
        return _text(data[dim].values[index])
    if "label" in data.coords:
        return _text(data["label"].values[index])
    columns = [c for name, c in data.coords.items() if c.dims == ("case",) and name != "case"]
    differing = [column for column in columns if len(set(column.values)) > 1][:3]
    settings = (f"{style.symbol(column)} = {_text(column.values[index])}" for column in differing)
    return ", ".join(settings) or f"case {index}"


def place_label(data: xr.Dataset, place: dict[str, int]) -> str:
    """Such as "α = 0.5, L = 100"."""
    return ", ".join(
        ("" if dim == "case" else f"{style.symbol(data[dim])} = ") + tick_label(data, dim, index)
        for dim, index in place.items()
    )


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


def spans_decades(values: Any) -> bool:
    """Whether values are spread more evenly on a log scale."""
    values = np.unique(values)
    if len(values) < 3 or values[0] <= 0 or values[-1] / values[0] < 8:
        return False
    linear, logarithmic = np.diff(values), np.diff(np.log(values))
    return bool(logarithmic.max() / logarithmic.sum() < linear.max() / linear.sum())
