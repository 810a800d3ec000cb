"""A user's model for the tests of designs: Ishigami's function, and its inputs as it got them."""

import numpy as np

from herdlab import Model, Parameter, Variable


def simulate(batch):
    x1, x2, x3 = (batch[name] for name in ("x1", "x2", "x3"))
    f = np.sin(x1) + 7 * np.sin(x2) ** 2 + 0.1 * x3**4 * np.sin(x1)
    return {
        "f": np.where(x3 > batch["fails_above"], np.nan, f),
        "pair": np.stack([batch["r"] + 2 * batch["R"], batch["count"] * 1.0], axis=1),
    }


ECHO = Model(
    name="echo",
    summary="Ishigami's function",
    parameters=(
        *(Parameter(name, 0.0, name) for name in ("x1", "x2", "x3")),
        Parameter("r", 0.5, "a share", at_least=0, at_most=1),
        Parameter("R", 1.0, "a size"),
        Parameter("count", 1, "a whole number", at_least=0),
        Parameter("mode", "slow", "a choice", choices=("slow", "fast")),
        Parameter("fails_above", None, "x3 beyond which f has no value"),
    ),
    variables=(Variable("f", "Ishigami's function"), Variable("pair", "inputs", dims=("side",))),
    labels={"side": ("sum", "number")},
    simulate=simulate,
)
STUDY = {"model": "echo", "model_file": __file__}
