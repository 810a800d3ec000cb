"""A model of your own: prey that watch for a predator together.

Each prey looks up at random times. An attack fails if any of them does so while the predator
approaches; otherwise one of the group is taken. So the chance of detection is
1 - exp(-group_size * scan_rate * approach), which the simulation should recover.
"""

import numpy as np

import herdlab


def simulate(batch: herdlab.Batch) -> dict[str, np.ndarray]:
    detection = np.empty(batch.size)
    for point in range(batch.size):
        # A new generator for each point, so that its result does not depend on the batch.
        random = np.random.default_rng(batch.seed)
        shape = (batch["attacks"][point], batch["group_size"][point])
        first_scans = random.exponential(1 / batch["scan_rate"][point], shape).min(axis=1)
        detection[point] = np.mean(first_scans < batch["approach"][point])
    return {"detection": detection, "risk": (1 - detection) / batch["group_size"]}


def estimate(columns: dict[str, np.ndarray], sizes: np.ndarray, _: object) -> herdlab.Estimate:
    draws = 1.0 * columns["attacks"] * columns["group_size"]
    return herdlab.Estimate(seconds=sizes * (1e-4 + 2e-8 * draws), working_bytes=8 * draws)


MANY_EYES = herdlab.Model(
    name="many_eyes",
    summary="Shared vigilance and the dilution of risk",
    parameters=(
        herdlab.Parameter("group_size", 5, "prey in the group", symbol="n", at_least=1),
        herdlab.Parameter("scan_rate", 0.1, "scan rate", units="1/s", symbol=r"\lambda", above=0),
        herdlab.Parameter("approach", 2.0, "time of approach", units="s", at_least=0),
        herdlab.Parameter("attacks", 200, "attacks to simulate", at_least=1),
    ),
    variables=(
        herdlab.Variable("detection", "share of attacks detected", symbol="D"),
        herdlab.Variable("risk", "risk to one prey in an attack", symbol="R"),
    ),
    simulate=simulate,
    estimate=estimate,
    stochastic=True,
    example={"sweep": {"group_size": [1, 2, 4, 8, 16]}, "replicates": 8},
)
