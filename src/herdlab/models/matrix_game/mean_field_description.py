"""The parameters and results of a matrix game's replicator equations."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from numpy.typing import NDArray

from herdlab.definition import Columns, Estimate, Model, Output, Parameter, Requests, Variable
from herdlab.models.bimatrix.mean_field_description import STABILITIES
from herdlab.models.failures import TOO_MANY_STEPS, failures
from herdlab.models.matrix_game.game import MatrixGame
from herdlab.typed import Values

# The default t_end, times the largest difference between two payoffs against one strategy.
HORIZON = 4000.0
TRAJECTORY_END = 500.0
# The most by which a settled share differs between the second quarter and the second half.
SETTLED = 1e-3


def _t_end(meaning: str) -> Parameter:
    return Parameter("t_end", None, meaning, above=0, at_most=1e12)


def _outputs(game: MatrixGame) -> tuple[Output, ...]:
    each = ("rest_point",)
    return (
        Output(
            "trajectory",
            "the shares against time",
            (
                Variable("time", "time", symbol="t", dims=("time",)),
                Variable("share_t", "share", symbol="x", dims=("time", *game.dims)),
            ),
            (
                _t_end(f"last time; if unset, the parameter t_end, or else {TRAJECTORY_END:g}"),
                Parameter("samples", 501, "evenly spaced times", at_least=2, at_most=10**6),
            ),
        ),
        Output(
            "rest_points",
            "every isolated rest point",
            (
                Variable("rest_share", "share at rest", symbol="x^*", dims=(*each, *game.dims)),
                Variable("nash", "a Nash equilibrium", dims=each, boolean=True),
                Variable("stability", "linear stability", dims=each, categories=STABILITIES),
            ),
        ),
    )


def _estimate(game: MatrixGame, c: Columns, sizes: NDArray[Any], outputs: Requests) -> Estimate:
    """For orbits that cycle. Those that come to rest take a hundredth of the time."""
    count, samples = sum(game.sizes), outputs.get("trajectory", {}).get("samples", 0)
    supports = math.comb(count, game.sizes[0]) if len(game.sizes) == 2 else 2**count
    supports *= "rest_points" in outputs
    seconds = count * (1e-4 + 5e-8 * samples + 1e-6 * supports)
    stored = 16 * count * (1 + samples + supports)
    return Estimate(
        sizes * seconds, sizes * (2000 + stored + 40 * supports * count**2), sizes * stored
    )


def _notices(points: Columns, outputs: Requests) -> Iterator[str]:
    failed = points["solved"] == 0
    yield from failures(failed, f"{TOO_MANY_STEPS}; lower 't_end', or scale the payoffs down")
    yield from failures(
        ~failed & (points["settled"] == 0),
        "the mean shares were still changing; raise 't_end', unless the orbit pays ever longer "
        "visits to the corners, since then they never settle",
        "did not settle",
    )


def build(values: Values) -> Model:
    game = MatrixGame(values)
    t_end = _t_end(f"length of the run; if unset, {HORIZON:g} over the largest advantage")
    return Model(
        name="matrix_game.mean_field",
        summary="Any matrix game of one or two species, under the replicator equations",
        parameters=game.parameters((*game.first_shares(), t_end)),
        variables=(
            Variable("share", "stationary share", symbol="x", dims=game.dims),
            Variable("settled", "no longer drifting", boolean=True),
            Variable("solved", "whether every integration reached its end", boolean=True),
        ),
        outputs=_outputs(game),
        constraints=tuple(game.constraints()),
        simulate="herdlab.models.matrix_game.mean_field:simulate",
        estimate=partial(_estimate, game),
        compile_seconds=1.0,
        plotted=("share", "share_t"),
        labels=game.labels,
        notices=_notices,
    )
