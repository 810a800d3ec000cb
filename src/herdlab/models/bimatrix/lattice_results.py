"""The results of two species with two strategies each: x, y, the site densities and the phase."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.lattice.categories import PHASES, SITE_STATES
from herdlab.lattice.record import Record
from herdlab.lattice.results import of_strategies

_QUANTITIES = ("x", "y", *(f"rho_{state}" for state in SITE_STATES))


def results_of(record: Record) -> dict[str, NDArray[Any]]:
    setup, arrays, sites = record.setup, record.arrays, record.setup.site_count

    def quantities(counts: NDArray[np.int64]) -> NDArray[np.int64]:
        return np.asarray(counts @ record.census.followed.T + [0, 0, sites, 0, 0, 0])

    first, second = np.moveaxis(arrays["moments"], 1, 0) / (setup.steps - record.half)
    stuck = arrays["stuck"]
    if setup.rule == "imitate_best":  # It can lock two mixed species in place.
        stuck = stuck | ((second == 0).all(1) & setup.absorbs)
    results = of_strategies(record, stuck)

    constant = np.repeat(record.settled[:, None], len(_QUANTITIES), axis=1)
    constant[:, :2] = results["constant"][:, 1::2]
    means = np.where(constant, quantities(record.counts), quantities(arrays["origin"]) + first)
    means, series = means / sites, quantities(arrays["series"]) / sites
    variances = np.maximum(second - first * first, 0) / sites**2 * ~constant
    for k, name in enumerate(_QUANTITIES):
        results[name], results[f"{name}_variance"] = means[:, k], variances[:, k]
        results[f"{name}_t"] = series[..., k]

    x, y = results["winner"].T
    results["phase"] = phase = np.select(
        [(x >= 0) & (y >= 0), stuck, (x >= 0) | (y >= 0)],
        [2 * x + y, *map(PHASES.index, ("frozen", "transient"))],
        PHASES.index("coexistence"),
    )
    if record.blocks:
        results["x_error"], results["y_error"] = results["share_error"][:, 1::2].T
        results["settled"] = results["steady"][:, 1::2].all(1) & (
            phase != PHASES.index("transient")
        )
    return results
