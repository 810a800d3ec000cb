"""Sweeps of the herd defence models through `run_study`, against SciPy and heyoka.

The slow baselines solve an even sample of the sweep, and every figure is a time per point.
"""

import itertools
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from importlib import util
from math import sqrt

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, root
from timing import Row, fastest

import herdlab

Floats = NDArray[np.float64]

TOLERANCE, T_END, START = 1e-9, 200.0, (50.0, 10.0)
# Figure 1. No herd dies out in this sweep, so the baselines need no event.
a, b, e, r, s = 0.2, 0.8, 0.3, 0.7, 0.9
SWEEP = {"K": np.linspace(50, 100, 100), "H": np.linspace(50, 150, 100)}
POINTS = np.array(list(itertools.product(*SWEEP.values())))
SAMPLE = slice(None, None, 101)


def _study(model: str, t_end: float, *outputs: str) -> dict[str, object]:
    return {
        "model": f"herd_defence.{model}",
        "parameters": {"t_end": t_end, "tolerance": TOLERANCE},
        "sweep": SWEEP,
        "outputs": list(outputs),
    }


def _each(seconds: float) -> str:
    return f"{seconds * 1e6:,.1f} µs a point"


def _solve_ivp(method: str, tolerance: float = TOLERANCE) -> Floats:
    def end(K: float, H: float) -> float:
        def rates(t: float, y: Floats) -> tuple[float, float]:
            N, P = y.tolist()
            kills = a * sqrt(abs(N)) / (1 + b * N) * P
            return r * N * (1 - N / K) - kills, s * P * (1 - P / H) + e * kills

        return solve_ivp(rates, (0, T_END), START, method, rtol=tolerance, atol=tolerance).y[0, -1]

    return np.array([end(K, H) for K, H in POINTS[SAMPLE].tolist()])


def _heyoka_seconds() -> tuple[float, Floats]:
    """Its fastest form, several points a step in SIMD lanes, without the time to compile."""
    import heyoka

    N, P = heyoka.make_vars("N", "P")
    kills = a * heyoka.sqrt(N) / (1 + b * N) * P
    K, H = heyoka.par[0], heyoka.par[1]
    system = [(N, r * N * (1 - N / K) - kills), (P, s * P * (1 - P / H) + e * kills)]
    lanes = heyoka.recommended_simd_size()
    start = np.repeat(np.array(START)[:, None], lanes, axis=1)
    taylor = heyoka.taylor_adaptive_batch(system, start, tol=TOLERANCE)
    ends = np.empty((len(POINTS) // lanes, lanes))

    def sweep() -> None:
        for i, group in enumerate(POINTS.reshape(-1, lanes, 2)):
            taylor.set_time(0.0)
            taylor.state[:], taylor.pars[:] = start, group.T
            taylor.propagate_until(T_END)
            ends[i] = taylor.state[0]

    return fastest(sweep) / len(POINTS), ends.ravel()


def _trajectory_rows() -> list[Row]:
    exact = _solve_ivp("DOP853", 1e-13)

    def error(ends: Floats) -> str:
        return f"error {np.abs(ends / exact - 1).max():.0e}"

    run = partial(herdlab.run_study, _study("one_prey", T_END))
    ours = fastest(run) / len(POINTS)
    work = f"{len(POINTS):,} trajectories to t = {T_END:g}, tolerance {TOLERANCE:g}"
    mine = f"{_each(ours)}, {error(run().N.values.ravel()[SAMPLE])}"
    methods = ("LSODA", "DOP853", "RK45")
    times = {method: fastest(partial(_solve_ivp, method), 2) / len(exact) for method in methods}
    best = min(methods, key=times.__getitem__)
    baseline = f"solve_ivp, {best}: {_each(times[best])}, {error(_solve_ivp(best))}"
    rows = [
        Row(work, mine, baseline, f"{times[best] / ours:.0f}×", "50×", times[best] >= 50 * ours)
    ]
    if util.find_spec("heyoka"):
        peer, ends = _heyoka_seconds()
        baseline = f"heyoka, batch mode: {_each(peer)}, {error(ends[SAMPLE])}"
        rows.append(Row(work, mine, baseline, f"{peer / ours:.2f}×", "none", None))
    return rows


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


def _equilibrium_rows() -> list[Row]:
    rows = []
    for model, kind, by_scipy, method in (
        ("one_prey", "E_NP", _one_prey_by_scipy, "grid and brentq"),
        ("two_herds", "E_NMP", _two_herds_by_scipy, "root from 16 starts"),
    ):
        baseline = partial(_count_over_sample, by_scipy)
        run = partial(herdlab.run_study, _study(model, 0.0, "equilibria"))
        ours, theirs = fastest(run) / len(POINTS), fastest(baseline) / len(POINTS[SAMPLE])
        kinds = run().equilibrium_kind
        coexisting = kinds.values == kinds.flag_meanings.split().index(kind)
        found = coexisting.reshape(len(POINTS), -1)[SAMPLE].sum()
        rows.append(
            Row(
                f"Every equilibrium of {model} at {len(POINTS):,} points",
                f"{_each(ours)}, with eigenvalues",
                f"SciPy, {method}, coexistence only: {_each(theirs)}, "
                f"finds {baseline()} of {found}",
                f"{theirs / ours:.0f}×",
                "50×",
                theirs >= 50 * ours,
            )
        )
    return rows


_MILLION = """
import resource, sys, herdlab
axis = {"start": 50, "stop": 150, "num": 1000}
data = herdlab.run_study({"model": "herd_defence.one_prey", "sweep": {"K": axis, "H": axis}})
assert data.solved.all()
unit = 1 if sys.platform == "darwin" else 1024
print(unit * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def _memory_row() -> Row:
    peak = int(subprocess.check_output([sys.executable, "-c", _MILLION]))
    work = "Peak memory of a million trajectories in one process"
    return Row(work, f"{peak / 1e6:,.0f} MB", "none", f"{peak / 1e9:.2f} GB", "< 1 GB", peak < 1e9)


def rows() -> list[Row]:
    return [*_trajectory_rows(), *_equilibrium_rows(), _memory_row()]


if __name__ == "__main__":
    for row in rows():
        print(row)
