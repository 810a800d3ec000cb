"""Batches that span replicates."""

import hashlib
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest
import xarray as xr

import herdlab
from herdlab.lattice import cost
from herdlab.study.batches import batches_of
from herdlab.study.points import Points
from herdlab.study.resolve import resolve
from herdlab.study.seeds import seeds_of

SHORT = {"model": "group_hunting.lattice", "parameters": {"L": 4, "steps": 70}}


def points_of(**keys):
    return Points(resolve("test", SHORT | keys, (), Path()))


@pytest.mark.parametrize("independent", [False, True])
def test_seeds_are_those_of_the_first_release(independent):
    points = points_of(sweep={"alpha": [0.6, 0.7]}, replicates=3, seed=7, independent=independent)
    everything = points.everything()
    for index, seed in zip(everything, seeds_of(points, everything), strict=True):
        words = [7, int(index % 3), *[int(points.keys(everything)[index])] * independent]
        assert seed == int.from_bytes(hashlib.sha256(repr(words).encode()).digest()[:8], "little")


def test_many_short_runs_join_and_long_ones_keep_to_their_replicate():
    points = points_of(parameters={"L": 8}, sweep={"steps": [50, 10**7]}, replicates=10_000)
    batches = batches_of(points, points.everything())
    assert sorted(batches.indices) == list(range(20_000))
    assert np.diff(batches.edges).tolist() == [1] * 10_000 + [4096, 4096, 1808]
    rest = batches_of(points, np.setdiff1d(batches.indices, batches[10_000]))
    np.testing.assert_array_equal(rest[10_000], batches[10_001])


def test_a_sweep_that_gains_from_lanes_stays_in_them():
    sweep = {"beta": {"start": 0.3, "stop": 0.7, "num": 64}}
    points = points_of(parameters={"L": 32, "steps": 1000}, sweep=sweep, replicates=20)
    assert np.diff(batches_of(points, points.everything()).edges).tolist() == [64] * 20


@pytest.mark.parametrize("independent", [False, True])
def test_joining_changes_no_result(independent):
    keys = SHORT | {"sweep": {"beta": [0.4, "2/3"]}, "replicates": 16, "independent": independent}
    keys["outputs"] = ["densities", "time_series", "snapshots", "structure", "convergence"]
    points = points_of(**keys)
    assert len(batches_of(points, points.everything())) == 1
    joined = herdlab.run_study(keys)
    with patch.object(cost, "apart", lambda job, sizes, longest: sizes < 0):
        assert len(batches_of(points, points.everything())) >= 16
        xr.testing.assert_identical(herdlab.run_study(keys), joined)
    assert len(np.unique(joined.phase)) > 2
