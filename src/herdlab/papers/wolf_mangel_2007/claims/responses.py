"""The fitness surfaces and best responses of Figs 3 and 4."""

import numpy as np
import xarray as xr

from herdlab.papers.magnitudes import magnitude
from herdlab.papers.wolf_mangel_2007 import equations
from herdlab.report.verdict import Ambiguity, Claim, Finding, Reference, holds
from herdlab.storage.provenance import recipe

_U_DEPTH_KM = 1.0


def rises(values: xr.DataArray) -> bool:
    """Strictly, along the last dimension; false if any value is missing."""
    return values.shape[-1] > 1 and bool(np.all(np.diff(values) > 0))


def _is_u_shaped(curve: xr.DataArray) -> bool:
    """Whether it falls to its least value and then climbs, by `_U_DEPTH_KM` or more each side."""
    values = curve.values[np.isfinite(curve.values)]
    if len(values) < 3:
        return False
    bottom = int(values.argmin())
    top = bottom + int(values[bottom:].argmax())
    return bool(
        np.all(np.diff(values[: bottom + 1]) < 0)
        and np.all(np.diff(values[bottom : top + 1]) > 0)
        and min(values[0], values[top]) - values[bottom] >= _U_DEPTH_KM
    )


def _surfaces(data: xr.Dataset) -> Finding:
    inside = slice(1, -1, 4)
    grid, table = data.isel(surface_a=inside, surface_d=inside), recipe(data)["parameters"]
    a, d = grid.surface_a.values[:, None], grid.surface_d.values
    pairs = (
        (grid.predator_surface.values, equations.predator_fitness(a, d, table)),
        (grid.prey_surface.values, equations.prey_fitness(a, d, 0, table)),
    )
    worst = float(np.max([abs(found / plain - 1) for found, plain in pairs]))
    return Finding(
        f"At {a.size * d.size:,} points of each surface they differ by {magnitude(worst)} at most",
        holds(worst < 1e-8),
    )


def _predator_response(data: xr.Dataset) -> Finding:
    rates = data.best_attack_rate.sel(d=slice(1, None))
    ends = (f"{float(rates[k]):.3f}/h at {float(rates.d[k]):.0f} km" for k in (0, -1))
    return Finding("The best rate goes from " + " to ".join(ends), holds(rises(-rates)))


def _prey_response(data: xr.Dataset) -> Finding:
    curve = data.best_distance.dropna("a")
    right = curve.sel(a=slice(curve.idxmin(), None))
    return Finding(
        f"The best distance is {float(curve[0]):.1f} km at the lowest rate, least at "
        f"{float(curve.idxmin()):.2f}/h ({float(curve.min()):.2f} km), and back at "
        f"{float(right.max()):.1f} km by {float(right.idxmax()):.3f}/h. It ends at "
        f"{float(curve[-1]):.1f} km, as the time to feed runs out",
        holds(_is_u_shaped(curve)),
    )


def _captions(data: xr.Dataset) -> Finding:
    curves = {"prey's": data.best_distance, "predator's": data.best_attack_rate}
    u_shaped = [whose for whose, curve in curves.items() if _is_u_shaped(curve)]
    return Finding(
        "The text calls the curve of Fig 4 U-shaped. That is true of "
        + (" and ".join(f"the {whose} curve" for whose in u_shaped) or "neither curve")
    )


ENTRIES = (
    Reference(
        source="Equations (1)–(8)",
        says="herdlab's fitness surfaces, which use logarithms and a closed form, equal those of "
        "the paper's own backward iteration. Figs 1 and 2 draw inputs, and claim nothing.",
        tolerance="A relative $10^{-8}$",
        studies=("wolf_game",),
        check=_surfaces,
    ),
    Claim(
        source="Fig 3",
        quote="decrease its attack rate when the prey are more vulnerable",
        says="The predator's best attack rate falls as the prey move out.",
        tolerance="It falls at every sample from 1 km to 30 km",
        studies=("wolf_game",),
        check=_predator_response,
    ),
    Claim(
        source="Fig 4",
        quote="The line is U-shaped",
        says="The prey's best distance falls and then rises with the attack rate.",
        tolerance="It falls steadily, then climbs steadily, by at least 1 km each. What follows "
        "the top of that climb is not judged",
        studies=("wolf_game",),
        check=_prey_response,
    ),
    Ambiguity(
        source="Captions of Figs 3 and 4",
        quote="Fig. 3. Prey fitness and optimal response curve",
        says="The captions give Fig 3 to the prey and Fig 4 to the predator, and the text has them "
        "the other way round. Either may be at fault. herdlab numbers them as the text does.",
        studies=("wolf_game",),
        check=_captions,
    ),
)
