"""Sweeps of equilibria through `run_study`, against NumPy with SciPy's optimisers, on one core.

The baselines solve an evenly spaced sample of each sweep, and must agree with herdlab there.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq, minimize_scalar
from timing import Row, in_turns, spread, stopwatch

import herdlab

TARGET = 50
SIX_DIGITS = 1e-6


def log_survival(meals: float, fast: int) -> float:
    """The recursion as a matrix power, which in NumPy is faster than its 179 steps."""
    hungry = math.exp(-meals)
    day = np.eye(fast + 1, k=1) * hungry
    day[:, 0] = 1 - hungry
    return math.log(max(np.linalg.matrix_power(day, 179)[0].sum(), 1e-300))


def nash_by_scipy(false_rate: float) -> tuple[float, float]:
    """A root of the two best responses composed, at the parameters of Wolf and Mangel's Table 1.

    The brackets are chosen by hand for this sweep, which spares it herdlab's global search.
    """

    def capture(d: float) -> float:
        return 0.9 * (1 - 0.5 ** (d / 10))

    def predator(a: float, d: float) -> float:
        return log_survival(capture(d) * a * 12, 12) - a * 0.001 * 12 * 180

    def prey(a: float, d: float) -> float:
        meals = 0.3 * d * d / (d * d + 100) * 12 * max(0, 1 - (a + false_rate) * 2)
        return log_survival(meals, 6) - a * 0.05 * capture(d) * 12 * 180

    def best(fitness: Callable[[float], float], low: float, high: float) -> float:
        options = {"xatol": SIX_DIGITS * low}
        return minimize_scalar(lambda x: -fitness(x), bounds=(low, high), options=options).x

    def best_rate(d: float) -> float:
        return best(lambda a: predator(a, d), 0.05, 0.3)

    def gap(d: float) -> float:
        rate = best_rate(d)
        return best(lambda answer: prey(rate, answer), 3, 30) - d

    distance = brentq(gap, 5, 20, rtol=SIX_DIGITS)
    return best_rate(distance), distance


def rest_points_by_scipy(r: float, exponent: float) -> tuple[float, ...]:
    """The interior point and every rest point's eigenvalues, for Cressman and Garay's Fig 2B–D."""

    def risk(u: float, shift: float) -> float:
        if u == 0:
            return exponent * shift ** (exponent - 1)
        return ((u + shift) ** exponent - shift**exponent) / u

    def herding(p: float, s: float) -> float:
        return (1 - s + s * r) * risk(1 - p, 2) - (s + (1 - s) * r) * risk(p, 1)

    def aiming(p: float) -> float:
        return (1 - r) * (p * risk(p, 1) - (1 - p) * risk(1 - p, 2))

    def jacobian(p: float, s: float) -> list[list[float]]:
        F_H, F_S = risk(p, 1), risk(1 - p, 2)
        slope_H, slope_S = (exponent * u ** (exponent - 1) for u in (p + 1, 3 - p))
        crowding = (1 - p) * (s + (1 - s) * r) * (slope_H - F_H)
        crowding += p * (1 - s + s * r) * (slope_S - F_S)
        return [
            [(1 - 2 * p) * herding(p, s) - crowding, -p * (1 - p) * (1 - r) * (F_H + F_S)],
            [s * (1 - s) * (1 - r) * (slope_H + slope_S), (1 - 2 * s) * aiming(p)],
        ]

    points = [(p, s) for p in (0.0, 1.0) for s in (0.0, 1.0)]
    for s in (0.0, 1.0):
        if herding(0, s) * herding(1, s) < 0:
            points.append((brentq(herding, 0, 1, args=(s,)), s))
    p = brentq(aiming, 0, 1)
    s = p + r / (1 - r) * (2 * p - 1)
    if 0 < s < 1:
        points.append((p, s))
    eigenvalues = np.linalg.eigvals([jacobian(*point) for point in points])
    attractors = (eigenvalues.real < 0).all(axis=1)
    stable_p = points[attractors.argmax()][0] if attractors.sum() == 1 else math.nan
    return (p, s, stable_p) if 0 < s < 1 else (math.nan, math.nan, stable_p)


def compare(
    work: str,
    study: dict[str, Any],
    variables: tuple[str, ...],
    baseline: Callable[..., tuple[float, ...]],
    sampled: int,
) -> Row:
    """`baseline` takes the swept parameters in order, and returns `variables`."""
    data = herdlab.run_study(study, cores=1)
    grids = np.meshgrid(*study["sweep"].values(), indexing="ij")
    size = grids[0].size
    chosen = np.linspace(0, size - 1, sampled).astype(int)
    points = np.stack([grid.ravel()[chosen] for grid in grids], axis=1).tolist()

    def solve_sample() -> NDArray[np.float64]:
        return np.array([baseline(*point) for point in points])

    ours = [data[name].transpose(*study["sweep"]).values.ravel()[chosen] for name in variables]
    np.testing.assert_allclose(np.transpose(ours), solve_sample(), rtol=2 * SIX_DIGITS)
    baseline_seconds, herdlab_seconds, ratios = in_turns(
        stopwatch(solve_sample, sampled), stopwatch(lambda: herdlab.run_study(study, cores=1), size)
    )
    return Row(
        f"{work}, {size:,} points",
        f"{1e6 * herdlab_seconds:,.2f} µs",
        f"NumPy and SciPy, {1e6 * baseline_seconds:,.0f} µs",
        spread(ratios),
        f"{TARGET}×",
        baseline_seconds >= TARGET * herdlab_seconds,
    )


def rows() -> list[Row]:
    nash = {"model": "false_attacks", "sweep": {"false_rate": np.linspace(0, 0.3, 10_000)}}
    rest_points = {
        "model": "herd_choice",
        "parameters": {"shift_S": 2},
        "sweep": {"r": np.linspace(0.001, 0.999, 500), "exponent_H": np.linspace(0.2, 3, 500)},
    }
    return [
        compare(
            "Nash equilibria of false_attacks",
            nash,
            ("attack_rate", "distance"),
            nash_by_scipy,
            100,
        ),
        compare(
            "Rest points of herd_choice",
            rest_points,
            ("p_star", "s_star", "p_stable"),
            rest_points_by_scipy,
            5000,
        ),
    ]
