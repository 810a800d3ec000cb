"""Setups of any game, for tests of the engine alone."""

from contextlib import contextmanager
from unittest.mock import patch

import numpy as np

from herdlab.definition import Monitor
from herdlab.lattice import paths, reference
from herdlab.lattice.run import run
from herdlab.lattice.setup import Setup, Starts

EVERY_STEP = {"snapshots": {"times": [], "every": 1}}


def random_setup(strategies, lanes=3, seed=0, one_seed=False, whole=False, **options):
    """`whole` payoffs are small whole numbers, which makes ties common."""
    rng, most, species = np.random.default_rng(seed), max(strategies), len(strategies)
    payoffs = rng.uniform(-1, 2, (lanes, 1 + ("patch_share" in options), species, most, most))
    for k, (own, met) in enumerate(zip(strategies, strategies[::-1], strict=True)):
        payoffs[:, :, k, own:] = payoffs[:, :, k, own - 1, None]
        payoffs[:, :, k, :, met:] = payoffs[:, :, k, :, met - 1, None]
    payoffs = payoffs.round() if whole else payoffs
    seeds = rng.integers(2**64, size=lanes, dtype=np.uint64)
    zeros = np.zeros(lanes, np.int64)
    starts = Starts(
        kind=zeros,
        first_share=np.full((lanes, species), 1 / np.array(strategies)),
        invader=zeros,
        resident=zeros,
        radius=zeros,
    )
    by_lane = {"temperature": [0.7, 1e-9, 0.05, 30], "mutation": [0], "mobility": [0]}
    by_lane = {n: np.resize(options.pop(n, v), lanes).astype(float) for n, v in by_lane.items()}
    return Setup(
        seeds=np.full(lanes, seeds[0]) if one_seed else seeds,
        strategies=strategies,
        payoffs=lambda ramped: payoffs,
        starts=starts,
        spread=np.arange(lanes) % 2 == 1,
        **by_lane,
        **{"L": 6, "steps": 6} | options,
    )


@contextmanager
def on_path(path):
    """`path` is a width of the lanes, or the name of a serial path."""
    width = path if isinstance(path, int) else 0
    with (
        patch.object(paths, "lane_width", return_value=width),
        patch.object(paths, "serial_path", return_value=path),
    ):
        yield


def engine_history(setup):
    return run(setup, EVERY_STEP, Monitor()).arrays["snapshot"]


def reference_history(setup):
    return np.array([list(reference.history(setup, lane)) for lane in range(setup.lanes)])
