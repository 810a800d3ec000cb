"""The parameters and results of a game's replicator dynamics."""

from collections.abc import Iterator, Mapping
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
from herdlab.lattice.categories import SITE_STATES
from herdlab.models.bimatrix.game import Game
from herdlab.models.failures import TOO_MANY_STEPS, failures

PHASES = (*SITE_STATES, "coexistence", "bistable", "degenerate")
STABILITIES = ("stable", "unstable", "saddle", "centre", "non_hyperbolic")
START = (
    Parameter("x0", 0.5, "x at the start", symbol="x_0", at_least=0, at_most=1),
    Parameter("y0", 0.5, "y at the start", symbol="y_0", at_least=0, at_most=1),
)
_REST_POINTS = Output(
    "rest_points",
    "the four corners and the interior rest point",
    (
        Variable("stability", "linear stability", dims=("rest_point",), categories=STABILITIES),
        Variable("eigenvalue_real", "real part of an eigenvalue", dims=("rest_point", "mode")),
        Variable("eigenvalue_imag", "imaginary part of an eigenvalue", dims=("rest_point", "mode")),
    ),
)


def _estimate(columns: Columns, sizes: NDArray[Any], outputs: Requests) -> Estimate:
    samples = outputs.get("trajectory", {}).get("samples", 0)
    return Estimate(sizes * (2e-6 + 1e-6 * samples), output_bytes=sizes * (200 + 24 * samples))


def _notices(points: Columns, outputs: Requests) -> Iterator[str]:
    no_limit = np.isnan(points["x"])
    yield from failures(
        no_limit,
        "the limit from the start was not found, since the payoffs' differences lie too many "
        "powers of ten apart; round the smallest to 0, or bring them closer",
    )
    yield from failures(
        ~no_limit & (points["converged"] == 0),
        f"{TOO_MANY_STEPS}; lower the trajectory's t_end, or divide all payoffs by one number, "
        "which only slows the clock",
    )


def mean_field_model(
    name: str,
    summary: str,
    game: Game,
    simulate: str,
    example: Mapping[str, Any],
    constraints: tuple[Constraint, ...] = (),
) -> Model:
    trajectory = Output(
        "trajectory",
        "x and y against time",
        (
            Variable("time", "time", symbol="t", dims=("time",)),
            Variable("x_t", game.x, symbol="x", dims=("time",)),
            Variable("y_t", game.y, symbol="y", dims=("time",)),
        ),
        (
            Parameter("t_end", 500.0, "last time", above=0, at_most=1e12),
            Parameter("samples", 501, "evenly spaced times", at_least=2, at_most=10**6),
        ),
    )
    return Model(
        name=name,
        summary=summary,
        parameters=(*game.parameters, *START),
        variables=(
            Variable("x", game.x, symbol="x"),
            Variable("y", game.y, symbol="y"),
            Variable("phase", "phase", categories=PHASES),
            Variable("x_star", "x at the interior rest point", symbol="x^*"),
            Variable("y_star", "y at the interior rest point", symbol="y^*"),
            Variable("converged", "whether every integration reached its end", boolean=True),
        ),
        outputs=(trajectory, _REST_POINTS),
        constraints=constraints,
        simulate=simulate,
        estimate=_estimate,
        compile_seconds=1.0,
        notices=_notices,
        plotted=("x", "y", "phase"),
        labels={"rest_point": (*SITE_STATES, "interior")},
        example=example,
    )
