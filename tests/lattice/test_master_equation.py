from dataclasses import replace

import numpy as np
import pytest
from lattice_batches import lattice_setup
from master_equation import Chain, group_hunting_games
from scipy import stats

import herdlab
from herdlab.lattice import reference

POINT = {"alpha": 0.7, "beta": 0.4}
GAMES = group_hunting_games(**POINT)
# Each comparison fails by chance once in ten thousand seeds.
RISK = 1e-4
Z = stats.norm.isf(RISK / 2)


def assert_drawn_from(cells, chain, steps):
    """`cells` are 10 * (sites with x = 1) + (sites with y = 1)."""
    counts = np.rint(9 * chain.shares).astype(int)
    expected = len(cells) * np.bincount(10 * counts[0] + counts[1], chain.after(steps), 100)
    seen, common = np.bincount(cells, minlength=100), expected >= 5
    pooled = [np.append(n[common], n[~common].sum()) for n in (seen, expected)]
    assert stats.chisquare(*pooled).pvalue > RISK


def test_absorption_on_the_three_by_three_torus():
    chances, mean_time = Chain(GAMES).absorption()
    np.testing.assert_allclose(chances, [0.70166, 0.12207, 0.17265, 0.00362], atol=5e-6)
    assert mean_time == pytest.approx(53.519, abs=5e-4)

    runs = 3000
    parameters = POINT | {"L": 3, "steps": 10**6}
    data = herdlab.run_study(
        {"model": "group_hunting.lattice", "parameters": parameters, "replicates": runs}
    )
    assert stats.chisquare(np.bincount(data.phase, minlength=4), runs * chances).pvalue > RISK
    # The engine rounds up to a whole MCS, which adds 4/9 on average.
    times = data.absorption_time.values
    assert abs(times.mean() - 4 / 9 - mean_time) < Z * stats.sem(times)


@pytest.mark.parametrize("options", [{}, {"rule": "fermi"}, {"rule": "imitate_best"}], ids=str)
def test_each_rule_in_the_engine(options):
    parameters = POINT | options | {"L": 3, "steps": 4, "temperature": 0.2}
    data = herdlab.run_study(
        {
            "model": "group_hunting.lattice",
            "parameters": parameters,
            "replicates": 1200,
            "outputs": {"time_series": {"every": 4}},
        }
    ).sel(time=4)
    cells = np.rint(90 * data.x_t + 9 * data.y_t).astype(int)
    assert_drawn_from(cells, Chain(GAMES, temperature=0.2, **options), 4)


def reference_cells(options, steps, runs=1500):
    setup = lattice_setup([POINT], L=3, steps=steps, **options)
    games = setup.payoffs(1.0)
    cells = []
    for seed in range(runs):
        run = replace(setup, seeds=np.array([seed], np.uint64), payoffs=lambda _: games)
        *_, last = reference.history(run, 0)
        cells.append(10 * (last // 2).sum() + (last % 2).sum())
    return cells


@pytest.mark.parametrize(
    "options",
    [
        {"copier": "either"},
        {"sites": "independent", "rule": "fermi", "temperature": 0.2},
        {"neighbourhood": "moore"},
        {"mutation": 0.05, "rule": "imitate_best"},
        {"mobility": 0.5, "rule": "fermi", "temperature": 0.2},
    ],
    ids=str,
)
def test_each_option_in_the_reference(options):
    assert_drawn_from(reference_cells(options, 6), Chain(GAMES, **options), 6)


def test_the_comparison_tells_rules_apart():
    with pytest.raises(AssertionError):
        assert_drawn_from(reference_cells({"copier": "either"}, 6), Chain(GAMES), 6)
