"""How the figures of the herd defence models show species and single points."""

import numpy as np
import xarray as xr

from herdlab.figures import style
from herdlab.storage.provenance import recipe

SPECIES_COLOURS = {"N": style.PREY, "M": style.SECOND_PREY, "P": style.PREDATOR}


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
