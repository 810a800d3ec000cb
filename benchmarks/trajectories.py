"""Sweeps of trajectories through `run_study`, against heyoka and SciPy, in CPU time a point.

An error is the largest relative one of any variable at the end, on an even sample of the sweep,
against SciPy's DOP853 at a tolerance of 1e-13.
"""

import itertools
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from importlib import util
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from timing import Row, in_turns, spread

import herdlab

Floats = NDArray[np.float64]
HERE = Path(__file__).parent
TOLERANCE, T_END, SAMPLED = 1e-9, 200.0, 16


@dataclass(frozen=True)
class Work:
    """`rates(N, P, *swept, sqrt)` is what both studies integrate, for the baselines."""

    name: str
    rates: Callable[..., tuple[Any, Any]]
    start: tuple[float, float]
    sweep: dict[str, dict[str, float]]
    built_in: dict[str, Any]
    equations: dict[str, str]

    def study(self, typed: bool) -> dict[str, Any]:
        run = {"N0": self.start[0], "P0": self.start[1], "t_end": T_END, "tolerance": TOLERANCE}
        if typed:
            model = {"model": "ode", "equations": self.equations, "parameters": run}
        else:
            model = {"model": "herd_defence.one_prey", "parameters": run | self.built_in}
        return model | {"sweep": self.sweep}

    @cached_property
    def points(self) -> Floats:
        axes = (np.linspace(**axis) for axis in self.sweep.values())
        return np.array(list(itertools.product(*axes)))

    @property
    def sample(self) -> slice:
        return slice(None, None, len(self.points) // SAMPLED + 1)

    def by_scipy(self, method: str, rtol: float = TOLERANCE, atol: float = TOLERANCE) -> Floats:
        def end(swept: Sequence[float]) -> Floats:
            def rates(t: float, y: Floats) -> tuple[float, float]:
                return self.rates(*y.tolist(), *swept, lambda x: abs(x) ** 0.5)

            return solve_ivp(rates, (0, T_END), self.start, method, rtol=rtol, atol=atol).y[:, -1]

        return np.array([end(swept) for swept in self.points[self.sample].tolist()])

    @cached_property
    def exact(self) -> Floats:
        return self.by_scipy("DOP853", 1e-13, 1e-20)

    def described(self, seconds: float, sampled_ends: Floats) -> str:
        return f"{seconds * 1e6:,.1f} µs, error {abs(sampled_ends / self.exact - 1).max():.0e}"


def _rosenzweig_macarthur(N: Any, P: Any, K: Any, sqrt: Any) -> tuple[Any, Any]:
    kills = N * P / (1 + N)
    return N * (1 - N / K) - kills, 0.5 * kills - 0.2 * P


def _herd_defence(N: Any, P: Any, K: Any, H: Any, sqrt: Any) -> tuple[Any, Any]:
    kills = 0.2 * sqrt(N) / (1 + 0.8 * N) * P
    return 0.7 * N * (1 - N / K) - kills, 0.9 * P * (1 - P / H) + 0.3 * kills


CYCLING = Work(
    "cycling",
    _rosenzweig_macarthur,
    (1.0, 1.0),
    {"K": {"start": 3, "stop": 6, "num": 4096}},
    {"response": "holling2", "predator": "specialist", "r": 1, "a": 1, "b": 1, "e": 0.5, "m": 0.2},
    {"N": "N*(1 - N/K) - N*P/(1 + N)", "P": "0.5*N*P/(1 + N) - 0.2*P"},
)
# Acotto and Venturino's Figure 1. No herd dies out in this sweep, so the baselines need no event.
RESTING = Work(
    "resting",
    _herd_defence,
    (50.0, 10.0),
    {"K": {"start": 50, "stop": 100, "num": 100}, "H": {"start": 50, "stop": 150, "num": 100}},
    {},
    {
        "N": "0.7*N*(1 - N/K) - 0.2*sqrt(N)/(1 + 0.8*N)*P",
        "P": "0.9*P*(1 - P/H) + 0.3*0.2*sqrt(N)/(1 + 0.8*N)*P",
    },
)


def _seconds(sweep: Callable[[], object], points: int, repeats: int = 3) -> float:
    began = time.process_time()
    for _ in range(repeats):
        sweep()
    return (time.process_time() - began) / (repeats * points)


def _herdlab(work: Work, typed: bool) -> Floats:
    data = herdlab.run_study(work.study(typed))
    return np.stack([data.N.values.ravel(), data.P.values.ravel()], axis=1)


def _heyoka(work: Work, lanes: int) -> Callable[[], Floats]:
    """Its fastest form, several points a step, without the time to compile."""
    import heyoka

    variables = heyoka.make_vars("N", "P")
    swept = [heyoka.par[i] for i in range(len(work.sweep))]
    system = list(zip(variables, work.rates(*variables, *swept, heyoka.sqrt), strict=True))
    start = np.repeat(np.array(work.start)[:, None], lanes, axis=1)
    taylor = heyoka.taylor_adaptive_batch(system, start, tol=TOLERANCE)
    groups = work.points.reshape(-1, lanes, len(swept)).swapaxes(1, 2).copy()
    state, parameters, ends = taylor.state, taylor.pars, np.empty((len(groups), 2, lanes))

    def sweep() -> Floats:
        for i, group in enumerate(groups):
            taylor.set_time(0.0)
            state[:], parameters[:] = start, group
            taylor.propagate_until(T_END)
            ends[i] = state
        return ends.swapaxes(1, 2).reshape(-1, 2)

    return sweep


def against_heyoka(widths: Sequence[int], note: str = "") -> list[Row]:
    """heyoka gets whichever of these numbers of lanes is fastest."""
    rows = []
    for work in (CYCLING, RESTING):
        count, peers = len(work.points), {lanes: _heyoka(work, lanes) for lanes in widths}
        lanes = min(peers, key=lambda lanes: _seconds(peers[lanes], count))
        for typed in (False, True):
            run = partial(_herdlab, work, typed)
            ends = run()
            theirs, ours, ratios = in_turns(
                *(partial(_seconds, f, count) for f in (peers[lanes], run))
            )
            peer = work.described(theirs, peers[lanes]()[work.sample])
            rows.append(
                Row(
                    f"{count:,} {work.name} trajectories, {'typed' if typed else 'built in'}{note}",
                    work.described(ours, ends[work.sample]),
                    f"heyoka, batches of {lanes}: {peer}",
                    spread(ratios),
                    "none" if note else "1×, aim 2×",
                    None if note else theirs >= ours,
                )
            )
    return rows


def _with_avx2_alone() -> list[Row]:
    """In a process of its own, since the target is fixed at import.

    heyoka always compiles for the host, so it is only held to AVX2's four lanes.
    """
    target = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": ""}
    script = (
        "from trajectories import *; "
        "pickle.dump(against_heyoka([4], ', AVX2 alone'), sys.stdout.buffer)"
    )
    command = [sys.executable, "-c", script]
    return list(pickle.loads(subprocess.check_output(command, cwd=HERE, env=os.environ | target)))


def _heyoka_rows() -> list[Row]:
    if not util.find_spec("heyoka"):
        remedy = "pip install --only-binary :all: heyoka"
        return [Row("Trajectories against heyoka", "", remedy, "not measured", "1×", None)]
    import heyoka

    lanes = heyoka.recommended_simd_size()
    return [*against_heyoka([lanes, 2 * lanes]), *(_with_avx2_alone() if lanes == 8 else [])]


def _scipy_row(work: Work) -> Row:
    run = partial(_herdlab, work, False)
    ends, sampled = run(), len(work.exact)
    timers = {
        m: partial(_seconds, partial(work.by_scipy, m), sampled, 1) for m in ("LSODA", "DOP853")
    }
    method = min(timers, key=lambda method: timers[method]())
    theirs, ours, ratios = in_turns(timers[method], partial(_seconds, run, len(work.points)))
    return Row(
        f"{len(work.points):,} {work.name} trajectories, built in",
        work.described(ours, ends[work.sample]),
        f"solve_ivp, {method}: {work.described(theirs, work.by_scipy(method))}",
        spread(ratios),
        "50×",
        theirs >= 50 * ours,
    )


def rows() -> list[Row]:
    return [*_heyoka_rows(), _scipy_row(RESTING)]
