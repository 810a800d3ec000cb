"""Whether the crossing of the best responses is an ESS, and whether answers in turn reach it."""

import numpy as np
import xarray as xr

from herdlab.papers.wolf_mangel_2007 import equations
from herdlab.report.verdict import Claim, Finding, Remark, holds
from herdlab.storage.provenance import parameter, recipe

_FALSE_RATES = [0, 0.1, 0.2, 0.3]
_STEPS = np.geomspace(1e-3, 1e3, 200)
_MUTANTS = np.concatenate([1 + _STEPS, 1 / (1 + _STEPS)])[:, None]
_ROUNDS = 200
_ARRIVED_KM = 0.01


def _resists_mutants(data: xr.Dataset) -> Finding:
    at, table = data.sel(false_rate=_FALSE_RATES), recipe(data)["parameters"]
    a, d = at.attack_rate.values, at.distance.values
    factors = np.vstack([[1.0], _MUTANTS])
    predators = equations.predator_fitness(a * factors, d, table)
    prey = equations.prey_fitness(a, d * factors, _FALSE_RATES, table)
    worse = np.array([fitness[1:] < fitness[0] for fitness in (predators, prey)])
    return Finding(
        f"{worse.sum():,} of {worse.size:,} mutants do worse than the resident", holds(worse.all())
    )


def _answers_in_turn(point: xr.Dataset) -> tuple[str, bool]:
    """From every sampled distance. A run ends where a player has no best answer."""
    starts = point.d.values[1:]
    d, answered = starts, None
    for _ in range(_ROUNDS):
        a = np.interp(d, point.d, point.best_attack_rate, right=np.nan)
        d = np.interp(a, point.a, point.best_distance, right=np.nan)
        answered = np.isfinite(d) if answered is None else answered
    arrived = abs(d - float(point.distance)) < _ARRIVED_KM
    if answered is None or not arrived.any():
        return "no start reaches it", False
    return (
        f"{arrived.sum()} of {len(starts)} starts reach it, from {starts[arrived].min():.1f} km "
        f"to {starts[arrived].max():.0f} km",
        bool(np.array_equal(arrived, answered)),
    )


def _converges(data: xr.Dataset) -> Finding:
    reached, all_that_can = _answers_in_turn(data)
    return Finding(
        f"Equilibria: {float(data.equilibria):.0f}, at {float(data.distance):.5f} km and "
        f"{float(data.attack_rate):.6f} attacks/h; {reached}",
        holds(data.equilibria == 1 and all_that_can),
    )


def _gain(point: xr.Dataset) -> float:
    """The factor by which a round of answers multiplies a small error."""
    prey = np.interp(point.attack_rate, point.a, point.best_distance.differentiate("a"))
    predator = np.interp(point.distance, point.d, point.best_attack_rate.differentiate("d"))
    return float(abs(prey * predator))


def _converges_under_false_attacks(data: xr.Dataset) -> Finding:
    points = (data.sel(false_rate=rate) for rate in data.false_rate)
    return Finding(
        ". ".join(
            f"At {float(point.false_rate):g}/h a round multiplies a small error by "
            f"{_gain(point):.2f}, and {_answers_in_turn(point)[0]}"
            for point in points
        )
    )


def _survival(data: xr.Dataset) -> Finding:
    r, q, T = (parameter(data, name) for name in ("r", "q", "T"))
    uncaught = float(np.exp(-(data.attack_rate * r * data.capture_probability * q * T)))
    predator, prey = float(data.predator_fitness), float(data.prey_fitness)
    return Finding(
        f"The predator survives with probability {predator:.1%} and the prey with {prey:.2%}: "
        f"{uncaught:.2%} escape capture, and {prey / uncaught:.0%} escape starvation"
    )


ENTRIES = (
    Claim(
        source="Abstract; Discussion; Figs 5 and 7",
        quote="We find the ESS",
        says="At the crossing of the best responses a rare mutant of either species does strictly "
        "worse, which makes it an ESS of the two populations.",
        tolerance="By the paper's own iteration, for strategies from 0.1% off to a factor of 1,000 "
        "off, at 0, 0.1, 0.2 and 0.3 false attacks an hour",
        studies=("wolf_sweep",),
        check=_resists_mutants,
    ),
    Claim(
        source="Fig 5",
        quote="the system eventually converges towards the stable point at the intersection",
        says="Best answers in turn lead to the one Nash equilibrium.",
        tolerance=f"Within {_ARRIVED_KM} km after {_ROUNDS} rounds, from every distance up to "
        "30 km at which the predator's first answer leaves the prey any time to feed",
        studies=("wolf_game",),
        check=_converges,
    ),
    Remark(
        source="Fig 7",
        says="The paper describes answers in turn only without false attacks. Do they still reach "
        "the equilibrium with them?",
        studies=("wolf_false_attacks",),
        check=_converges_under_false_attacks,
    ),
    Remark(
        source="Table 1",
        says="The paper does not state how many animals survive the winter at its equilibrium.",
        studies=("wolf_game",),
        check=_survival,
        figure="fig4",
    ),
)
