"""A user's model for the pipeline's tests: a random walk that needs no compilation.

It notes each point that it finishes in the file $WALK_CALLS. If the file $WALK_GATE exists, a
batch with the drift 9 saves a checkpoint half-way, says so in $WALK_GATE.reached, and waits.
"""

import os
import time
from pathlib import Path

import numpy as np

from herdlab import Estimate, Model, Parameter, Variable
from herdlab.definition import Output

SPREAD = 1.0


def _wait_at_gate(batch, step, path):
    gate = Path(os.environ.get("WALK_GATE", "no gate"))
    if step == len(path[0]) // 2 and 9 in batch["drift"] and gate.exists():
        batch.monitor.save({"step": np.array(step), "path": path})
        gate.with_suffix(".reached").write_text(str(os.getpid()))
        while gate.exists():
            batch.monitor.report(0.5)
            time.sleep(0.02)


def simulate(batch):
    if (batch["drift"] < 0).any():
        raise ValueError("the walk cannot drift backwards")
    steps = batch.shared["steps"]
    noise = SPREAD * np.random.default_rng(batch.seed).normal(size=steps)
    saved = batch.monitor.restore() or {"step": 0, "path": np.zeros((batch.size, steps + 1))}
    first, path = int(saved["step"]), saved["path"]
    for step in range(first, steps):
        _wait_at_gate(batch, step, path)
        path[:, step + 1] = path[:, step] + batch["drift"] + noise[step]
    if "WALK_CALLS" in os.environ:
        with Path(os.environ["WALK_CALLS"]).open("a") as calls:
            calls.write("".join(f"{drift:g} from {first}\n" for drift in batch["drift"]))
    return {"end": path[:, -1], "ahead": path[:, -1] > 0, "path": path}


WALK = Model(
    name="walk",
    summary="A random walk",
    parameters=(
        Parameter("drift", 0.0, "mean step"),
        Parameter("steps", 10, "number of steps", at_least=1),
        Parameter("cost", 0.001, "seconds that a batch claims to take"),
    ),
    variables=(
        Variable("end", "last position"),
        Variable("ahead", "whether it ends above 0", boolean=True),
    ),
    outputs=(Output("path", "every position", (Variable("path", "position", dims=("step",)),)),),
    simulate=simulate,
    estimate=lambda columns, sizes, outputs: Estimate(columns["cost"]),
    stochastic=True,
    lockstep=True,
    batch_by=("steps",),
    batch_size=2,
)
