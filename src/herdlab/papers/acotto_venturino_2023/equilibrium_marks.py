"""How the figures of the herd defence models show species, equilibria and single points."""

from collections.abc import Iterator

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from herdlab.figures import style
from herdlab.storage.provenance import recipe

SPECIES_COLOURS = {"N": style.PREY, "M": style.SECOND_PREY, "P": style.PREDATOR}


def meaning(flag: xr.DataArray) -> str:
    """What a single value of a categorical variable stands for."""
    return str(flag.flag_meanings.split()[int(flag)])


def kind_label(kind: str) -> str:
    return f"$E_{{{kind.removeprefix('E_')}}}$"


def listed(point: xr.Dataset, flag: str) -> Iterator[xr.Dataset]:
    """The entries of one point along the dimension of `flag`, without the padding."""
    (dim,) = point[flag].dims
    return (point.isel({dim: i}) for i in np.flatnonzero(point[flag].values >= 0))


def points(data: xr.Dataset) -> list[xr.Dataset]:
    """Each point of a study by itself."""
    sizes = data.solved.sizes
    return [data.isel(dict(zip(sizes, at, strict=True))) for at in np.ndindex(*sizes.values())]


def setting(point: xr.Dataset) -> str:
    """What tells a point from the others of its study: its label, or else its parameters."""
    if "label" in point.coords:
        return style.plain(str(point.label.item()))
    study = recipe(point)
    values = [point[name] for name in [*study.get("cases", [{}])[0], *study["sweep"]]]
    return ", ".join(
        f"{style.symbol(value)} = {value.item():{'g' if value.dtype == float else ''}}"
        for value in values
    )


def mark_equilibria(ax: Axes, point: xr.Dataset, named: bool = True) -> None:
    """Mark the equilibria in the plane of N and P."""
    for each in listed(point, "equilibrium_kind"):
        place = (each.equilibrium_N.item(), each.equilibrium_P.item())
        style.mark_rest_point(ax, *place, meaning(each.stability))
        if named:
            backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.6}
            label = kind_label(meaning(each.equilibrium_kind))
            ax.annotate(label, place, (6, 6), textcoords="offset points", bbox=backing, zorder=6)


def stability_handles() -> list[Line2D]:
    return style.rest_point_handles(("stable", "saddle", "unstable"))
