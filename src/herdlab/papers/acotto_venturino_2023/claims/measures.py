"""What several checks read from a dataset of `herd_defence`."""

from collections.abc import Callable
from functools import wraps

import numpy as np
import xarray as xr

from herdlab.papers.flags import is_one_of
from herdlab.report.verdict import Finding, Verdict
from herdlab.storage.provenance import parameter

CLOSED_FORM = 1e-6
ARRIVED = 5e-3
WITHIN_ARRIVED = f"Each run ends within {ARRIVED:.1%} of a stable equilibrium of that kind"
WITHIN_CLOSED_FORM = "A relative $10^{-6}$"


def if_solved(check: Callable[..., Finding]) -> Callable[..., Finding]:
    @wraps(check)
    def guarded(*studies: xr.Dataset) -> Finding:
        if failed := sum(int((~data.solved).sum()) for data in studies):
            return Finding(f"{failed} points could not be solved", Verdict.UNDECIDED)
        return check(*studies)

    return guarded


def is_stable(data: xr.Dataset, kind: str) -> xr.DataArray:
    return is_one_of(data.equilibrium_kind, kind) & is_one_of(data.stability, "stable")


def numbers(data: xr.Dataset, names: str) -> list[float]:
    return [parameter(data, name).item() for name in names]


def _species(data: xr.Dataset) -> list[str]:
    return [name for name in "NMP" if name in data]


def gap_to(data: xr.Dataset, among: xr.DataArray) -> xr.DataArray:
    """From each run's end to the nearest of these equilibria, relative to the sizes there or 1."""
    targets = {name: data[f"equilibrium_{name}"] for name in _species(data)}
    gaps = [abs(data[name] - size) / size.clip(min=1) for name, size in targets.items()]
    return xr.concat(gaps, "species").max("species").where(among, np.inf).min("equilibrium")


def end_states(data: xr.Dataset) -> str:
    states = np.transpose([data[name].values.ravel() for name in _species(data)])
    return ", ".join(f"({', '.join(f'{size:.2f}' for size in state)})" for state in states)


def located(data: xr.Dataset, kind: str, what: str = "value") -> xr.DataArray:
    """At the first bifurcation of this kind; NaN if there is none."""
    found = data[f"bifurcation_{what}"].where(is_one_of(data.bifurcation_kind, kind))
    return found.reduce(np.fmin.reduce, "bifurcation")


def coexists(data: xr.Dataset) -> xr.DataArray:
    """Whether each point has an equilibrium with every species."""
    return is_one_of(data.equilibrium_kind, "E_" + "".join(_species(data))).any("equilibrium")
