"""A model with one of everything that a figure can trip over."""

import numpy as np

import herdlab
from herdlab import Parameter, Variable


def simulate(batch):
    u, size = batch["u"], batch.size
    noise = np.random.default_rng(batch.seed).normal()
    return {
        "height": u + batch["v"] + batch["count"] + batch["mode"] + 0.1 * noise,
        "nothing": np.full(size, np.nan),
        "gappy": np.where(u + 0.2 * noise > 0.5, np.inf, 10 ** (1 + 8 * u)),
        "odd": u + 0.2 * noise > 0.5,
        "kind": np.where(u < 0.2, -1, u > 0.6),
        "shares": np.outer(u, [1, 2, 3]) + 0.1 * noise,
        "trace": np.outer(u, np.arange(5)),
    }


AWKWARD = herdlab.Model(
    name="awkward",
    summary="Gaps, flags and labels",
    parameters=(
        Parameter("u", 0.5, "price in $ and cost in $", units="$", symbol="u_0"),
        Parameter("v", 0.0, "second number", symbol=r"\no_such_command"),
        Parameter("count", 1, "whole number"),
        Parameter("mode", "slow", "named choice", choices=("slow", "fast", "very_fast")),
        Parameter("limit", None, "number that may be unset"),
    ),
    variables=(
        Variable("height", "sum of the parameters", units="m", symbol="h"),
        Variable("nothing", "never has a value"),
        Variable("gappy", "waiting time", units="s"),
        Variable("odd", "whether u seems large", boolean=True),
        Variable("kind", "kind", categories=("low_$_$", "high", "unused")),
        Variable("shares", "share", dims=("part",)),
        Variable("trace", "multiples of u", dims=("time",)),
    ),
    labels={"part": ("_first", "$x_$", "third")},
    simulate=simulate,
    stochastic=True,
)
