"""A model whose every result gives away the point that it belongs to."""

import numpy as np

import herdlab
from herdlab import Parameter, Variable

HOSTILE = '</script><img id="injected" src=x onerror="document.title=1"><b>$x$</b> &amp; %{y}'
TIMES = np.arange(16.0)


def simulate(batch):
    a, b, size = batch["a"], batch["b"], batch.size
    total = a + 10 * b + 100 * batch["c"]
    noise = np.random.default_rng(batch.seed).normal()
    lattice = np.arange(16).reshape(4, 4) < a[:, None, None, None] + np.arange(2)[:, None, None]
    return {
        "total": total,
        "noisy": total + noise,
        "tiny": 1e-60 * total,
        "side": a > b,
        "time": np.tile(TIMES, (size, 1)),
        "total_t": np.outer(total, TIMES),
        "snapshot_time": np.tile([0, 5], (size, 1)),
        "snapshot": lattice,
        "branch_value": np.tile(TIMES, (size, 2, 1)),
        "branch_total": np.multiply.outer(np.outer(total, [1, -1]), TIMES),
        "branch_stability": np.tile([0, 1], (size, 1)),
        "special_total": np.outer(total, [2, np.nan]),
        "field": np.zeros((size, 2, 2)),
    }


LATTICE = ("snapshot_time", "row", "column")
EXPLORED = herdlab.Model(
    name="explored",
    summary="Sums",
    parameters=(
        Parameter("a", 0.0, HOSTILE, units=HOSTILE),
        Parameter("b", 0.0, "tens"),
        Parameter("c", 0.0, "hundreds"),
    ),
    variables=(
        Variable("total", HOSTILE),
        Variable("noisy", "sum with noise"),
        Variable("tiny", "too small for single precision"),
        Variable("side", "side of the diagonal", categories=("<i>above</i>", "below")),
        Variable("time", "time", dims=("time",)),
        Variable("total_t", "multiples", dims=("time",)),
        Variable("snapshot_time", "time", dims=("snapshot_time",)),
        Variable("snapshot", "site", dims=LATTICE, categories=("00", "11")),
        Variable("branch_value", "parameter", dims=("branch", "branch_point")),
        Variable("branch_total", "multiples", dims=("branch", "branch_point")),
        Variable(
            "branch_stability", "stability", dims=("branch",), categories=("stable", "saddle")
        ),
        Variable("special_total", "twice the sum", dims=("special",)),
        Variable("field", "a surface", dims=("across", "up")),
    ),
    simulate=simulate,
    stochastic=True,
)


def explored(**keys):
    return herdlab.run_study({"model": "explored", "model_file": __file__} | keys)
