"""What several checks read from the trajectories of a phase portrait."""

from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from herdlab.papers.flags import in_words, is_one_of
from herdlab.papers.magnitudes import magnitude
from herdlab.report.verdict import (
    Verdict,
    holds,
)

_NEAR_BOUNDARY = 1e-3


def panel(data: xr.Dataset, letter: str) -> list[xr.Dataset]:
    cases = np.flatnonzero([str(label).startswith(letter) for label in data.label.values])
    return [data.isel(case=case) for case in cases]


def miss_of(runs: list[xr.Dataset], p: float, s: float) -> float:
    """How far from (p, s) the worst of the runs ends."""
    return float(np.max([np.hypot(run.p[-1] - p, run.s[-1] - s) for run in runs]))


def laps_of(run: xr.Dataset) -> NDArray[Any]:
    """p - p* each time s rises through s*: all positive if the orbit turns counterclockwise."""
    p, s = run.p.values - float(run.p_star), run.s.values - float(run.s_star)
    k = np.flatnonzero((s[:-1] < 0) & (s[1:] >= 0))
    return p[k] + (p[k + 1] - p[k]) * s[k] / (s[k] - s[k + 1])


def spirals_out(run: xr.Dataset) -> tuple[str, Verdict]:
    laps = laps_of(run)
    gap = float(np.min([run.p, 1 - run.p, run.s, 1 - run.s], axis=0)[-1])
    widening = len(laps) >= 3 and laps[0] > 0 and np.all(np.diff(laps) >= 0)
    return (
        f"{in_words(run.stability)}; after {len(laps)} laps the orbit is "
        f"{magnitude(gap)} from the boundary",
        holds(is_one_of(run.stability, "unstable") and widening and gap < _NEAR_BOUNDARY),
    )
