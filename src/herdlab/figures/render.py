"""Turns a figure's request and its datasets into files' contents."""

import io
from collections.abc import Mapping
from pkgutil import resolve_name
from typing import Any

import xarray as xr
from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser

from herdlab.figures import facets, lattices, scatter, sensitivity, sweeps
from herdlab.figures.isolation import StyledFigure, house_style
from herdlab.study.paper_folders import paper_kinds

# Without a date, the same data give the same bytes.
_METADATA: dict[str, Any] = {"png": {}, "pdf": {"CreationDate": None}}


def drawn(request: Mapping[str, Any], data: xr.Dataset, *others: xr.Dataset) -> Figure:
    kind = request["kind"]
    figure: Figure
    if "." in kind:
        figure = resolve_name(paper_kinds()[kind])(data, *others)
    elif kind == "scatter":
        figure = scatter.scatter(_with_sound_symbols(data), request)
    elif kind == "sensitivity":
        figure = sensitivity.indices(_with_sound_symbols(data), request["variables"])
    elif kind == "snapshots":
        figure = lattices.snapshots(_with_sound_symbols(data))
    else:
        figure = sweeps.general(_with_sound_symbols(data), request)
    if request["title"]:
        facets.headline(figure, request["title"])
    return figure


def _with_sound_symbols(data: xr.Dataset) -> xr.Dataset:
    """A user's symbol that matplotlib cannot typeset gives way to the variable's name."""
    data = data.copy()
    parser = MathTextParser("path")
    for variable in data.variables.values():
        if "symbol" in variable.attrs:
            try:
                parser.parse(f"${variable.attrs['symbol']}$")
            except ValueError:
                del variable.attrs["symbol"]
    return data


def finished(request: Mapping[str, Any], data: xr.Dataset, *others: xr.Dataset) -> Figure:
    """In herdlab's style, which it keeps wherever it is shown or saved."""
    with house_style():
        figure = drawn(request, data, *others)
        # Laying out can change the ticks, whose labels then need room in turn.
        if engine := figure.get_layout_engine():
            engine.execute(figure)
    # Set here, so that each kind is free to make a plain `Figure`.
    figure.__class__ = StyledFigure
    return figure


def render(request: Mapping[str, Any], data: xr.Dataset, *others: xr.Dataset) -> dict[str, bytes]:
    """The contents of each file, by suffix."""
    with house_style():
        if request["kind"] == "animation":
            return {"gif": lattices.animation(_with_sound_symbols(data), request["title"])}
        figure, files = finished(request, data, *others), {}
        for suffix, metadata in _METADATA.items():
            figure.savefig(buffer := io.BytesIO(), format=suffix, metadata=metadata)
            figure.set_layout_engine("none")
            files[suffix] = buffer.getvalue()
        return files
