"""The parameters and outputs of `herd_choice`."""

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
from herdlab.models.failures import TOO_MANY_STEPS, failures

RESPONSES = ("power", "holling2", "holling3", "holling4")
CASES = ("A1", "A2", "B1", "B2", "B3", "none")
STABILITIES = ("stable", "neutral", "unstable", "saddle", "degenerate", "none")
STANDINGS = ("not_nash", "nash", "ess")
OUTCOMES = (
    "interior",
    "edge",
    "all_herd",
    "all_solitary",
    "refuge",
    "bistable",
    "closed_orbits",
    "limit_cycle",
    "heteroclinic_cycle",
    "degenerate",
)

_positive = partial(Parameter, at_least=1e-6, at_most=1e6)
_amount = partial(Parameter, at_least=0, at_most=1e6)
_share = partial(Parameter, at_least=0, at_most=1)
_exponent = partial(Parameter, at_least=0.01, at_most=20)


def _response_parameters(side: str, prey: str) -> tuple[Parameter, ...]:
    return (
        Parameter(f"response_{side}", "power", f"functional response to {prey}", choices=RESPONSES),
        _positive(f"scale_{side}", 1.0, f"scale of the response to {prey}", symbol=f"k_{side}"),
        _amount(f"shift_{side}", 1.0, f"shift of the response to {prey}", symbol=f"b_{side}"),
    )


_PARAMETERS = (
    _share("r", 0.0, "predator's opportunism", symbol="r"),
    _positive("x", 1.0, "prey density", symbol="x"),
    _positive("alpha", 1.0, "pace of the predator's change against the prey's", symbol=r"\alpha"),
    _amount("C_H", 0.0, "cost of hunting the herd", symbol="C_H"),
    _amount("C_S", 0.0, "cost of hunting solitary prey", symbol="C_S"),
    *_response_parameters("H", "the herd"),
    _exponent("exponent_H", 2.0, "exponent of a power response to the herd", symbol="a_H"),
    *_response_parameters("S", "solitary prey"),
    _exponent("exponent_S", None, "exponent for solitary prey, if not exponent_H", symbol="a_S"),
    _share("p0", 0.5, "share of prey in the herd at the start", symbol="p_0"),
    _share("s0", 0.25, "share of search aimed at the herd at the start", symbol="s_0"),
)

_herded = partial(Variable, meaning="share of prey in the herd", symbol="p")
_aimed = partial(Variable, meaning="share of search aimed at the herd", symbol="s")
_of_rest_point = partial(Variable, dims=("rest_point",))
_of_eigenvalue = partial(Variable, dims=("rest_point", "eigenvalue"))
_on_grid = partial(Variable, dims=("grid_p", "grid_s"))

_OUTPUTS = (
    Output(
        "rest_points",
        "every isolated rest point, corners and edges too, with its eigenvalues",
        (
            _herded("rest_p", dims=("rest_point",)),
            _aimed("rest_s", dims=("rest_point",)),
            _of_rest_point("rest_stability", "stability", categories=STABILITIES),
            _of_rest_point("rest_standing", "standing in the game", categories=STANDINGS),
            _of_eigenvalue("eigenvalue_real", "real part of the eigenvalue"),
            _of_eigenvalue("eigenvalue_imag", "imaginary part of the eigenvalue"),
        ),
    ),
    Output(
        "trajectory",
        "both strategies over time, from p0 and s0",
        (
            Variable("time", "time", symbol="t", dims=("time",)),
            _herded("p", dims=("time",)),
            _aimed("s", dims=("time",)),
            Variable("converged", "whether the integration reached t_end", boolean=True),
        ),
        (
            Parameter("t_end", 100.0, "length of the run", above=0, at_most=1e9),
            Parameter("samples", 501, "times, from 0 to t_end", at_least=2, at_most=1_000_000),
        ),
    ),
    Output(
        "flow",
        "the vector field over the unit square",
        (
            _herded("grid_p", dims=("grid_p",)),
            _aimed("grid_s", dims=("grid_s",)),
            _on_grid("p_rate", "rate of change of p", symbol=r"\dot p"),
            _on_grid("s_rate", "rate of change of s", symbol=r"\dot s"),
        ),
        (Parameter("samples", 41, "values of each strategy", at_least=2, at_most=2001),),
    ),
    Output(
        "risks",
        "the risk to one prey, F(u) = f(u)/u, at densities from 0 to x",
        (
            Variable("density", "density of one type of prey", symbol="u", dims=("density",)),
            Variable("F_H", "risk to a prey in the herd", symbol="F_H", dims=("density",)),
            Variable("F_S", "risk to a solitary prey", symbol="F_S", dims=("density",)),
        ),
        (Parameter("samples", 101, "densities", at_least=2, at_most=100_000),),
    ),
)


def exponents(columns: Columns, side: str) -> NDArray[np.float64]:
    given = columns[f"exponent_{side}"]
    return np.where(np.isnan(given), columns["exponent_H"], given)


def _finite_risk(side: str) -> Constraint:
    def holds(columns: Columns, outputs: Requests) -> NDArray[np.bool_]:
        shift, power = columns[f"shift_{side}"], columns[f"response_{side}"] == 0
        return (shift >= 1e-6) | ((shift == 0) & power & (exponents(columns, side) >= 1))

    return Constraint(
        (f"shift_{side}", f"response_{side}", *dict.fromkeys((f"exponent_{side}", "exponent_H"))),
        f"shift_{side} must be at least 1e-6, or 0 in a power response with an exponent of 1 or "
        "more, so that the risk to a lone prey is finite",
        holds,
    )


def _estimate(columns: Columns, sizes: NDArray[Any], outputs: Requests) -> Estimate:
    times, nodes, densities = (
        outputs[name]["samples"] if name in outputs else 0
        for name in ("trajectory", "flow", "risks")
    )
    both_power = (columns["response_H"] == 0) & (columns["response_S"] == 0)
    seconds = np.where(both_power, 2e-6, 1e-5) + 1e-7 * (nodes**2 + densities) + 1e-6 * times
    if times:
        turns = outputs["trajectory"]["t_end"] * np.sqrt(columns["alpha"]) * columns["scale_H"]
        seconds = seconds + 2e-6 * np.minimum(turns, 1e6)
    rest_points = 170 if "rest_points" in outputs else 0
    stored = 8 * sizes * (5 + rest_points // 3 + 3 * times + 2 * nodes**2 + 3 * densities)
    return Estimate(sizes * seconds, 2 * stored + 8 * sizes * rest_points, stored)


def _notices(points: Columns, outputs: Requests) -> Iterator[str]:
    if "trajectory" in outputs:
        remedy = "lower the trajectory's t_end, or alpha and the scales, which set the pace"
        yield from failures(points["converged"] == 0, f"{TOO_MANY_STEPS}; {remedy}")


MODELS = (
    Model(
        name="herd_choice",
        summary="Herding against intentional or opportunistic predators (Cressman and Garay 2011)",
        parameters=_PARAMETERS,
        variables=(
            Variable("p_star", "share of prey in the herd at the interior point", symbol="p^*"),
            Variable("s_star", "search aimed at the herd at the interior point", symbol="s^*"),
            Variable("stability", "stability of the interior point", categories=STABILITIES),
            Variable("ess", "whether p* is an ESS of the prey against s*", boolean=True),
            Variable("case_label", "the paper's case", categories=CASES),
            Variable("outcome", "what attracts", categories=OUTCOMES),
            _herded("p_stable", meaning="share of prey in the herd at the only attractor"),
            _aimed("s_stable", meaning="search aimed at the herd at the only attractor"),
        ),
        simulate="herdlab.models.herd_choice.simulate:simulate",
        outputs=_OUTPUTS,
        constraints=(_finite_risk("H"), _finite_risk("S")),
        estimate=_estimate,
        compile_seconds=6.0,
        notices=_notices,
        plotted=("p_star", "s_star", "outcome"),
        batch_size=16384,
        example={
            "parameters": {"shift_S": 2},
            "sweep": {
                "r": {"start": 0.025, "stop": 0.975, "num": 20},
                "exponent_H": {"start": 0.25, "stop": 2.95, "num": 28},
            },
        },
    ),
)
