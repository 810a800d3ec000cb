"""Turns a figure's request and its datasets into files' contents."""

import io
from collections.abc import Mapping
from pkgutil import resolve_name
from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from herdlab.figures import facets, filling, lattices, scatter, sensitivity, sweeps
from herdlab.figures.dynamics import basins, bifurcations, plane, portrait
from herdlab.figures.isolation import StyledFigure, house_style, is_mathematics
from herdlab.study.paper_folders import paper_kinds

# Without a date, the same data give the same bytes.
_METADATA: dict[str, Any] = {"png": {}, "pdf": {"CreationDate": None}}
_OF_VARIABLES: dict[str, Any] = {
    "sensitivity": sensitivity.indices,
    "phase_portrait": portrait.phase_portrait,
    "bifurcation_diagram": bifurcations.bifurcation_diagram,
    "basins": basins.basins,
}


def drawn(request: Mapping[str, Any], data: xr.Dataset, *others: xr.Dataset) -> Figure:
    kind = request["kind"]
    figure: Figure
    across_the_sweep = "." in kind or kind in ("auto", "curves", "map")
    data = filling.filled(data) if across_the_sweep else filling.first_grid(data)
    others = tuple(map(filling.filled, others))
    if "." in kind:
        figure = resolve_name(paper_kinds()[kind])(data, *others)
    elif kind == "two_parameter_diagram":
        figure = plane.two_parameter_diagram(_with_sound_symbols(data), *others)
    elif kind in _OF_VARIABLES:
        figure = _OF_VARIABLES[kind](_with_sound_symbols(data), request["variables"])
    elif kind == "scatter":
        figure = scatter.scatter(_with_sound_symbols(data), request)
    elif kind == "snapshots":
        figure = lattices.snapshots(_with_sound_symbols(data))
    else:
        figure = sweeps.general(_with_sound_symbols(data), request)
    if across_the_sweep and "." not in kind and (note := filling.note(data)):
        facets.footnote(figure, figure.get_supxlabel(), note)
    if request["title"]:
        facets.headline(figure, request["title"])
    return figure


def _with_sound_symbols(data: xr.Dataset) -> xr.Dataset:
    """A user's symbol that matplotlib cannot typeset gives way to the variable's name."""
    data = data.copy()
    for variable in data.variables.values():
        if "symbol" in variable.attrs and not is_mathematics(variable.attrs["symbol"]):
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
            return {
                "gif": lattices.animation(
                    _with_sound_symbols(filling.first_grid(data)), request["title"]
                )
            }
        figure, files = finished(request, data, *others), {}
        for suffix, metadata in _METADATA.items():
            figure.savefig(buffer := io.BytesIO(), format=suffix, metadata=metadata)
            figure.set_layout_engine("none")
            files[suffix] = buffer.getvalue()
        return files
