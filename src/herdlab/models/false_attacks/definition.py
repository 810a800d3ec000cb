"""The parameters and outputs of `false_attacks`. Defaults are Table 1 of Wolf and Mangel (2007)."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import (
    Columns,
    Constraint,
    Estimate,
    Model,
    Output,
    Parameter,
    Requests,
    Variable,
)
from herdlab.models.failures import failures

OUTCOMES = ("equilibrium", "no_crossing", "unbounded_distance", "no_time_to_feed", "degenerate")

_amount = partial(Parameter, at_least=0, at_most=1e6)
_share = partial(Parameter, at_least=0, at_most=1)
_length = partial(Parameter, units="km", at_least=1e-6, at_most=1e6)
_fast = partial(Parameter, units="day", at_least=0, at_most=365)

_PARAMETERS = (
    _amount("false_rate", 0.0, "rate of false attacks", units="1/h", symbol=r"a_\mathrm{false}"),
    Parameter("T", 180, "length of the season", units="day", symbol="T", at_least=1, at_most=3650),
    Parameter("q", 12.0, "foraging time a day", units="h", symbol="q", at_least=0.01, at_most=24),
    _fast("f_K", 12, "longest fast that a predator survives", symbol="f_K"),
    _fast("f_S", 6, "longest fast that a prey survives", symbol="f_S"),
    _share("mu_max", 0.9, "capture probability far from the haulout", symbol=r"\mu_\mathrm{max}"),
    _length("c_mu", 10.0, "distance of half the greatest capture probability", symbol=r"c_\mu"),
    _share("i", 0.001, "predator's risk of mortal injury in an attack", symbol="i"),
    _amount("r", 0.05, "ratio of predators to prey", symbol="r"),
    _amount(
        "Y_max", 0.3, "food encounters far from the haulout", units="1/h", symbol=r"Y_\mathrm{max}"
    ),
    _length("c_Y", 10.0, "distance of half the greatest food encounter rate", symbol="c_Y"),
    _amount("h", 2.0, "foraging time that the prey lose to an attack", units="h", symbol="h"),
)

_rate = partial(Variable, units="1/h", symbol="a")
_distance = partial(Variable, units="km", symbol="d")
_capture = partial(Variable, meaning="capture probability", symbol=r"\mu")
_predator_fitness = partial(Variable, meaning="predator's winter survival", symbol="F_K")
_prey_fitness = partial(Variable, meaning="prey's winter survival", symbol="F_S")


def _grid_options(samples: int, most: int) -> tuple[Parameter, ...]:
    return (
        Parameter("a_max", 0.5, "highest attack rate", units="1/h", at_least=1e-6, at_most=1e6),
        _length("d_max", 30.0, "greatest distance"),
        Parameter("samples", samples, "values of each strategy, from 0", at_least=2, at_most=most),
    )


_CURVES = Output(
    "curves",
    "both best responses, and capture and food against distance",
    (
        _rate("a", "attack rate", dims=("a",)),
        _distance("d", "distance from the haulout", dims=("d",)),
        _capture("capture_curve", dims=("d",)),
        Variable("food_curve", "food encounter rate", units="1/h", symbol="Y", dims=("d",)),
        _rate("best_attack_rate", "predator's best attack rate", dims=("d",)),
        _distance("best_distance", "prey's best distance", dims=("a",)),
    ),
    _grid_options(301, most=100_000),
)
_SURFACES = Output(
    "surfaces",
    "both players' fitness over attack rate and distance",
    (
        _rate("surface_a", "attack rate", dims=("surface_a",)),
        _distance("surface_d", "distance from the haulout", dims=("surface_d",)),
        _predator_fitness("predator_surface", dims=("surface_a", "surface_d")),
        _prey_fitness("prey_surface", dims=("surface_a", "surface_d")),
    ),
    _grid_options(101, most=2001),
)


def _zero_or_not_tiny(name: str) -> Constraint:
    """Products of several such values would underflow."""
    return Constraint(
        (name,),
        f"{name} must be 0 or at least 1e-12",
        lambda columns, _: (columns[name] == 0) | (columns[name] >= 1e-12),
    )


def _estimate(columns: Columns, sizes: NDArray[Any], outputs: Requests) -> Estimate:
    recursion = 1e-9 * columns["T"] * (columns["f_K"] + columns["f_S"] + 2)
    # A season that is short against the fasts leaves more of the work to the recursion.
    short = columns["T"] < 12 * np.maximum(columns["f_K"], columns["f_S"])
    survival = 1e-7 + recursion * np.where(short, 0.7, 0.03)
    curve = outputs["curves"]["samples"] if "curves" in outputs else 0
    surface = outputs["surfaces"]["samples"] ** 2 if "surfaces" in outputs else 0
    stored = 8 * sizes * (7 + 6 * curve + 2 * surface)
    return Estimate(sizes * survival * (300 + 80 * curve + 4 * surface), 2 * stored, stored)


_WITHOUT_EQUILIBRIUM = {
    "no_crossing": "the prey's best distance jumps across the predator's curve; lower false_rate",
    "unbounded_distance": "no finite distance is best for the prey; lower false_rate or h",
    "no_time_to_feed": "the attacks leave the prey no time to feed; lower false_rate or h",
    "degenerate": "one side faces no trade-off; keep i, mu_max and Y_max above 0, and T above the "
    "fasts",
}


def _notices(points: Columns, outputs: Requests) -> Iterator[str]:
    for outcome, why in _WITHOUT_EQUILIBRIUM.items():
        lacking = points["outcome"] == OUTCOMES.index(outcome)
        yield from failures(lacking, why, f"had no Nash equilibrium (outcome {outcome})")


MODELS = (
    Model(
        name="false_attacks",
        summary="Attack rate against foraging distance, with false attacks (Wolf and Mangel 2007)",
        parameters=_PARAMETERS,
        variables=(
            _rate("attack_rate", "rate of true attacks"),
            _distance("distance", "distance from the haulout"),
            _capture("capture_probability"),
            _predator_fitness("predator_fitness"),
            _prey_fitness("prey_fitness"),
            Variable("converged", "whether a Nash equilibrium was found", boolean=True),
            Variable("equilibria", "number of Nash equilibria found"),
            Variable("outcome", "equilibrium, or why there is none", categories=OUTCOMES),
        ),
        simulate="herdlab.models.false_attacks.simulate:simulate",
        outputs=(_CURVES, _SURFACES),
        constraints=tuple(map(_zero_or_not_tiny, ("mu_max", "i", "r", "Y_max"))),
        estimate=_estimate,
        compile_seconds=7.0,
        notices=_notices,
        plotted=("attack_rate", "distance", "predator_fitness", "prey_fitness"),
        example={"sweep": {"false_rate": {"start": 0, "stop": 0.3, "num": 31}}},
    ),
)
