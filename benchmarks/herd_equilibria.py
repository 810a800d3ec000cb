"""Every equilibrium of the herd defence models through `run_study`, against SciPy.

The baselines solve an even sample of the sweep, and every figure is a time per point.
"""

import itertools
from collections.abc import Callable
from functools import partial
from math import sqrt

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq, root
from timing import Row, in_turns, spread, stopwatch

import herdlab

Floats = NDArray[np.float64]

# Figure 1.
a, b, e, r, s = 0.2, 0.8, 0.3, 0.7, 0.9
SWEEP = {"K": np.linspace(50, 100, 100), "H": np.linspace(50, 150, 100)}
POINTS = np.array(list(itertools.product(*SWEEP.values())))
SAMPLE = slice(None, None, 101)


def _each(seconds: float) -> str:
    return f"{seconds * 1e6:,.1f} µs"


def _one_prey_by_scipy(K: float, H: float) -> int:
    """Bracket the crossings of the nullclines on a grid, refine each, and take its eigenvalues."""

    def gap(N: Floats | float) -> Floats | float:
        g = N**0.5 / (1 + b * N)
        return r * N * (1 - N / K) / (a * g) - H * (1 + e * a * g / s)

    grid = np.linspace(1e-9, K, 200)
    brackets = np.flatnonzero(np.diff(np.sign(gap(grid))))
    for i in brackets:
        N = brentq(gap, grid[i], grid[i + 1])
        g, slope = sqrt(N) / (1 + b * N), (1 - b * N) / (2 * sqrt(N) * (1 + b * N) ** 2)
        P = H * (1 + e * a * g / s)
        jacobian = [[r - 2 * r * N / K - a * slope * P, -a * g], [e * a * slope * P, -s * P / H]]
        np.linalg.eigvals(jacobian)
    return len(brackets)


def _two_herds_by_scipy(K: float, H: float) -> int:
    """Powell's method from a 4 × 4 grid of starts, for the equilibria with all three species."""

    def rates(roots: Floats) -> tuple[float, float]:
        u, v = roots.tolist()
        N, M = u * u, v * v
        on_N, on_M = 0.2 / (1 + 0.8 * N), 0.4 / (1 + 0.9 * M)
        P = H * (1 + (0.3 * on_N * u + 0.5 * on_M * v) / 0.5)
        return (
            u * (0.6 * (1 - N / K) - 0.0005 * M) - on_N * P,
            v * (0.8 * (1 - M / 150) - 0.0007 * N) - on_M * P,
        )

    shares = np.linspace(0.2, 1, 4)
    runs = (root(rates, start) for start in itertools.product(shares * K**0.5, shares * 150**0.5))
    return len({tuple(run.x.round(4)) for run in runs if run.success and (run.x > 0).all()})


def _count_over_sample(count: Callable[[float, float], int]) -> int:
    return sum(count(K, H) for K, H in POINTS[SAMPLE].tolist())


def rows() -> list[Row]:
    rows = []
    for model, kind, by_scipy, method in (
        ("one_prey", "E_NP", _one_prey_by_scipy, "grid and brentq"),
        ("two_herds", "E_NMP", _two_herds_by_scipy, "root from 16 starts"),
    ):
        baseline = partial(_count_over_sample, by_scipy)
        study = {
            "model": f"herd_defence.{model}",
            "parameters": {"t_end": 0},
            "sweep": SWEEP,
            "outputs": ["equilibria"],
        }
        run = partial(herdlab.run_study, study)
        kinds = run().equilibrium_kind
        theirs, ours, ratios = in_turns(
            stopwatch(baseline, len(POINTS[SAMPLE])), stopwatch(run, len(POINTS))
        )
        coexisting = kinds.values == kinds.flag_meanings.split().index(kind)
        found = coexisting.reshape(len(POINTS), -1)[SAMPLE].sum()
        rows.append(
            Row(
                f"Every equilibrium of {model} at {len(POINTS):,} points",
                f"{_each(ours)}, with eigenvalues",
                f"SciPy, {method}, coexistence only: {_each(theirs)}, "
                f"finds {baseline()} of {found}",
                spread(ratios),
                "50×",
                theirs >= 50 * ours,
            )
        )
    return rows
