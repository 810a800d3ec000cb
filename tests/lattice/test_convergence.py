import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lattice_batches import lattice_setup, random_cases
from lattice_setups import engine_history
from scipy import signal, stats

import herdlab
from herdlab.definition import Monitor
from herdlab.lattice.categories import PHASES
from herdlab.lattice.convergence import DRIFT_RATIOS, Blocks, error_and_steadiness
from herdlab.lattice.run import run
from herdlab.models.bimatrix.lattice_results import results_of

RUNS = 2000


def noise(length, seed=0):
    return np.random.default_rng(seed).normal(size=(RUNS, length))


def test_the_ratios_are_quantiles_of_fishers_distribution():
    for slowest, ratio in DRIFT_RATIOS.items():
        assert stats.f.sf(ratio, slowest, 16 - slowest) == pytest.approx(1e-3, rel=0.01)


@pytest.mark.parametrize(
    "feedback", [[1], [1, -0.8], [1, -1.2, 0.7]], ids=["white", "correlated", "oscillating"]
)
def test_the_error_of_an_autoregression_is_its_closed_form(feedback):
    length = 2000
    series = signal.lfilter([1], feedback, noise(length + 100))[:, 100:]
    error, steady = error_and_steadiness(series)
    exact = 1 / (sum(feedback) ** 2 * length)
    assert abs(np.mean(error**2) - exact) < 4 * stats.sem(error**2)
    assert (~steady).sum() <= stats.binom.isf(1e-4, RUNS, 2e-3)


@pytest.mark.parametrize(
    "drift", [np.linspace(0, 5, 64), 10 * np.exp(-np.arange(64) / 12)], ids=["trend", "transient"]
)
def test_drift_is_seen(drift):
    assert error_and_steadiness(noise(64) + drift)[1].mean() < 0.01


def test_a_random_walk_is_seldom_steady():
    assert error_and_steadiness(noise(64).cumsum(1))[1].mean() < 0.25


def test_series_that_are_constant_or_too_short():
    assert error_and_steadiness(np.full(64, 0.1)) == (0, True)
    error, steady = error_and_steadiness(noise(16))
    assert np.isnan(error).all() and not steady.any()


@settings(derandomize=True, deadline=None, max_examples=50)
@given(steps=st.integers(1, 400), cuts=st.sets(st.integers(1, 400)))
def test_blocks_hold_the_second_half_however_the_run_is_cut(steps, cuts):
    counts = np.random.default_rng(steps).integers(2**31, size=(steps, 3, 2), dtype=np.int32)
    blocks, lanes = Blocks(steps), np.array([3, 1])
    whole, pieced = blocks.empty(4, 3), blocks.empty(4, 3)
    blocks.add(whole, lanes, counts, steps)
    before = 0
    for done in sorted({cut for cut in cuts if cut < steps} | {steps}):
        blocks.add(pieced, lanes, counts[before:done], done)
        before = done
    np.testing.assert_array_equal(pieced, whole)
    np.testing.assert_array_equal(whole.sum(2)[lanes], counts[steps // 2 :].sum(0).T)


def test_the_engine_judges_its_own_history_and_changes_nothing_else():
    setup = lattice_setup(random_cases(30), L=8, steps=256)
    plain, results = (
        results_of(run(setup, outputs, Monitor())) for outputs in ({}, {"convergence": {}})
    )
    for name, values in plain.items():
        np.testing.assert_array_equal(results[name], values)
    history = engine_history(setup)
    for name, sites in (("x", history // 2), ("y", history % 2)):
        share = sites.mean(axis=(2, 3))
        fixed = share[:, -1] % 1 == 0
        assert 0 < fixed.sum() < 30
        error, _ = error_and_steadiness(share[:, 129:].reshape(30, 64, 2).mean(2))
        np.testing.assert_allclose(results[f"{name}_error"], np.where(fixed, 0, error), atol=1e-15)
    assert results["settled"][np.isfinite(results["absorption_time"])].all()
    on_its_way = results["phase"] == PHASES.index("transient")
    assert on_its_way.any() and not results["settled"][on_its_way].any()


def coexisting(steps, replicates):
    return herdlab.run_study(
        {
            "model": "group_hunting.lattice",
            "parameters": {"alpha": 0.6, "beta": 0.5, "L": 40, "steps": steps},
            "replicates": replicates,
            "outputs": ["convergence", "densities"],
        }
    )


def test_one_runs_error_agrees_with_the_spread_of_replicates():
    steps, count = 6000, 48
    data = coexisting(steps, count)
    assert (data.phase == PHASES.index("coexistence")).all()
    # Each error has 8 degrees of freedom, and the spread has one fewer than the replicates.
    low, high = stats.f.interval(0.999, count - 1, 8 * count)
    for name in "xy":
        spread = data[name].var(ddof=1)
        assert low < spread / (data[f"{name}_error"] ** 2).mean() < high
        error_if_uncorrelated = np.sqrt(data[f"{name}_variance"].mean() / (steps / 2))
        assert spread / error_if_uncorrelated**2 > high
    assert (~data.settled).sum() <= stats.binom.isf(1e-3, count, 0.01)


def test_a_run_that_ends_in_its_first_swing_has_not_settled():
    assert not coexisting(100, 8).settled.any()
