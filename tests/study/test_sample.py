"""Sampled designs, and Sobol's indices against Ishigami's closed form."""

import numpy as np
import pytest
from echo_model import STUDY
from scipy import stats

from herdlab import StudyError, run_study
from herdlab.storage.indices import estimates
from herdlab.study.points import Points
from herdlab.study.resolve import resolve

CUBE = {name: {"start": "-pi", "stop": "pi"} for name in ("x1", "x2", "x3")}
# The variances due to x1 alone, to x2 alone, and to x1 with x3.
V1, V2, V13 = (1 + 0.1 * np.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * np.pi**8 * 8 / 225
EXACT = np.array([[V1, V2, 0], [V1 + V13, V2, V13]]) / (V1 + V2 + V13)


def sampled(method, size, ranges=CUBE, **keys):
    return run_study(STUDY | {"sample": {"method": method, "size": size, "ranges": ranges}} | keys)


@pytest.mark.parametrize("method", ["sobol", "latin_hypercube"])
def test_each_stratum_of_each_range_has_one_point(method):
    ranges = {
        "r": {"start": 0.5, "stop": 1},
        "R": {"start": 10, "stop": 1000, "scale": "log"},
        "count": {"start": 3, "stop": 6},
    }
    data = sampled(method, 64, ranges)
    for share in (2 * data.r - 1, np.log10(data.R / 10) / 2):
        assert sorted((64 * share).astype(int).values) == list(range(64))
    assert np.bincount(data["count"]).tolist() == [0, 0, 0, 16, 16, 16, 16]
    np.testing.assert_array_equal(data.pair.sel(side="sum"), data.r + 2 * data.R)
    assert data.identical(sampled(method, 64, dict(reversed(ranges.items()))))
    assert not np.isin(sampled(method, 64, ranges, seed=1).r, data.r).any()


@pytest.mark.parametrize("method", ["sobol", "sensitivity"])
def test_a_larger_sample_keeps_the_points_of_a_smaller(method, tmp_path):
    keys = []
    for size in (100, 2**14):
        sample = {"method": method, "size": size, "ranges": CUBE}
        points = Points(resolve("a", STUDY | {"sample": sample}, (), tmp_path))
        keys.append(points.keys(points.everything()))
    np.testing.assert_array_equal(keys[0], keys[1][: len(keys[0])])


@pytest.mark.parametrize("size", [4096, 3000])
def test_ishigamis_indices_lie_in_their_intervals(size):
    data = sampled("sensitivity", size)
    assert data.sizes["sample"] == 5 * size and data.factor.values.tolist() == list(CUBE)
    for order, exact in zip(("first_order", "total_order"), EXACT, strict=True):
        low, high = data[f"f_{order}_low"], data[f"f_{order}_high"]
        assert ((low <= exact) & (exact <= high) & (high - low < 0.15)).all()
    assert data.f_failed == 0


def test_intervals_of_independent_points_cover_the_truth_as_often_as_they_claim():
    rng, trials, covered = np.random.default_rng(1), 400, 0
    for _ in range(trials):
        a, b = rng.uniform(-np.pi, np.pi, (2, 1000, 1, 3))
        x = np.concatenate([a, b, np.where(np.eye(3, dtype=bool), b, a)], axis=1).T
        found = estimates((np.sin(x[0]) * (1 + 0.1 * x[2] ** 4) + 7 * np.sin(x[1]) ** 2).T)
        covered += np.abs(found[:, 0] - EXACT) <= found[:, 1]
    low, high = stats.binom.interval(0.9999, trials, 0.95)
    assert ((low <= covered) & (covered <= high)).all(), covered


def test_indices_follow_the_sweep_free_names_and_labels():
    ranges = {name: {"start": 0, "stop": 1} for name in ("r", "s")}
    data = sampled("sensitivity", 1024, ranges, parameters={"R": "k*s"}, sweep={"k": [0.5, 1]})
    first = data.pair_first_order
    assert first.dims == ("k", "side", "factor") and data.R.dims == ("sample", "k")
    exact, half = [[1 / 2, 1 / 2], [1 / 5, 4 / 5]], data.pair_first_order_high - first
    assert (abs(first.sel(side="sum") - exact) < half.sel(side="sum")).all()
    assert first.sel(side="number").isnull().all()


def test_failed_points_are_counted_and_named(capsys):
    data = sampled("sensitivity", 512, parameters={"fails_above": 3})
    failed = int((data.x3 > 3).sum())
    assert data.f_failed == data.f.isnull().sum() == failed > 0
    assert f"Of 2,560 points, there is no value of f at {failed}." in capsys.readouterr().err
    runs = data.f.values.reshape(512, 5)
    a, b, mixed = np.split(runs[~np.isnan(runs).any(axis=1)], [1, 2], axis=1)
    jansen = ((a - mixed) ** 2).mean(axis=0) / 2 / np.var([a, b])
    np.testing.assert_allclose(data.f_total_order, jansen, rtol=1e-10)


def test_quick_changes_only_what_it_names(tmp_path):
    quick = {"sample": {"size": 8}, "parameters": {"x3": 1}}
    keys = STUDY | {"sample": {"method": "sensitivity", "size": 64, "ranges": CUBE}, "quick": quick}
    assert resolve("a", keys, (), tmp_path, quick=True).sizes == {"sample": 8 * 4}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"size": None}, "sample.size: is missing"),
        ({"size": 0}, "sample.size: must be a whole number"),
        ({"size": 9e6, "method": "sensitivity"}, "limit of 10,000,000 points"),
        ({"method": "sobel"}, "sample.method"),
        ({"ranges": {}}, "sample.ranges: needs a parameter"),
        ({"ranges": {"x4": CUBE["x1"]}}, "ranges.x4: unknown parameter"),
        ({"ranges": {"r": CUBE["x1"]}}, "r.start: must be at least 0"),
        ({"ranges": {"r": [0, 1]}}, "must be a range"),
        ({"ranges": {"r": {"start": 0}}}, "r.stop: is missing"),
        ({"ranges": {"r": {"start": 0, "stop": 1, "num": 5}}}, "r.num: has no use"),
        ({"ranges": {"r": {"start": 1, "stop": 1}}}, "start below its stop"),
        ({"ranges": {"r": {"start": 0, "stop": 1, "scale": "log"}}}, "above 0"),
        ({"ranges": {"mode": CUBE["x1"]}}, "list them under 'sweep'"),
        ({"ranges": {"R": CUBE["x1"]}}, "both sampled and fixed"),
    ],
    ids=str,
)
def test_a_mistake_names_its_key(changes, message):
    with pytest.raises(StudyError, match=message):
        run_study(STUDY | {"parameters": {"R": 2}, "sample": {"size": 4, "ranges": CUBE} | changes})
