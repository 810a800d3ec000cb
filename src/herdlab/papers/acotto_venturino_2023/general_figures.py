"""The general figures of differential equations, under the names that they have here."""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from herdlab.figures.dynamics import basins as basin_maps
from herdlab.figures.dynamics import bifurcations, portrait

_FIGURE_1_H = 150


def phase_plane(data: xr.Dataset) -> Figure:
    return portrait.phase_portrait(data, ("N", "P"))


def bifurcation_diagram(data: xr.Dataset) -> Figure:
    return bifurcations.bifurcation_diagram(data, [n for n in "NMP" if f"branch_{n}" in data])


def basins(data: xr.Dataset) -> Figure:
    """Across H: the map nearest to Figure 1, and the shares."""
    nearest = int(np.argmin(abs(data.H.values - _FIGURE_1_H)))
    return basin_maps.basins(data, ("N", "P"), [{"H": nearest}])
