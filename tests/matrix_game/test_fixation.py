import networkx as nx
import numpy as np
import pytest
from lattice_setups import on_path
from scipy import stats
from small_graph_chain import Chain

import herdlab

RUNS, RISK = 20_000, 1e-4


def fixation(payoffs, runs=RUNS, graph=None, **parameters):
    keys = {"model": "matrix_game.lattice", "payoffs": payoffs, "replicates": runs}
    keys["parameters"] = {"start": "single", "temperature": 1, "steps": 10**6} | parameters
    with on_path("general"):
        return herdlab.run_study(keys | ({"graph": graph} if graph else {}))


def assert_chance(data, expected):
    fixed = int((data.winner == 0).sum())
    assert (data.winner >= 0).all()
    assert data.fixation_probability == fixed / RUNS
    assert stats.binomtest(fixed, RUNS, expected).pvalue > RISK


@pytest.mark.parametrize("rule", ["fermi", "death_birth", "birth_death"])
def test_a_neutral_mutant_fixes_once_in_n_times_even_on_a_star(rule):
    assert_chance(fixation([[0, 0], [0, 0]], graph=nx.star_graph(5), rule=rule), 1 / 6)


@pytest.mark.parametrize(
    ("sites", "lattice"),
    [
        (7, {"neighbourhood": "ring", "L": 7}),
        (16, {"neighbourhood": "honeycomb", "L": 4}),
        (9, {"neighbourhood": "triangular", "L": 3}),
        (27, {"neighbourhood": "cubic", "L": 3}),
        (9, {"neighbourhood": "random_regular", "L": 3, "degree": 8}),
    ],
    ids=str,
)
def test_birth_death_with_constant_fitness_follows_moran_on_regular_graphs(sites, lattice):
    r = 1.3
    data = fixation([["log(r)"] * 2, [0, 0]], r=r, rule="birth_death", score="averaged", **lattice)
    assert_chance(data, (1 - 1 / r) / (1 - r**-sites))


def test_a_dilemma_on_a_graph_against_the_exact_chain():
    graph, payoffs = nx.lollipop_graph(3, 2), [[0.8, -0.2], [1, 0]]
    chain = Chain(graph, [payoffs], "death_birth")
    ends = np.linalg.matrix_power(chain.step(), 2**12)[:, 0]
    lone = [chance for state, chance in zip(chain.states, ends, strict=True) if sum(state) == 4]
    assert_chance(fixation(payoffs, graph=graph, rule="death_birth"), np.mean(lone))


def test_the_interval_is_clopper_and_pearsons():
    data = fixation([[0, 0], [0, 0]], 300, L=3, rule="fermi")
    expected = stats.binomtest(int((data.winner == 0).sum()), 300).proportion_ci(0.95)
    found = data.fixation_probability_low, data.fixation_probability_high
    np.testing.assert_allclose(found, expected, rtol=1e-8)


def test_undecided_runs_widen_the_interval_and_are_announced(capsys):
    data = fixation([[0, 0], [0, 0]], 300, L=5, rule="fermi", steps=3)
    undecided = int((data.winner < 0).sum())
    assert undecided > 30
    assert data.fixation_probability_high > undecided / 300
    assert f"In {undecided} of 300 runs from a single player" in capsys.readouterr().err


def test_each_of_two_species_starts_with_one_player_and_has_its_own_winner():
    keys = {
        "model": "matrix_game.lattice",
        "payoffs": {"fox": [[9, 9, 9], [0, 0, 0]], "hare": [[0, 0], [9, 9], [0, 0]]},
        "strategies": {"fox": ["pack", "lone"], "hare": ["herd", "lone", "pair"]},
        "parameters": {"start": "single", "L": 6, "rule": "birth_death"},
        "outputs": {"time_series": {"every": 20000}},
        "replicates": 5,
    }
    data = herdlab.run_study(keys)
    first = data.share_t.sel(time=0)
    assert (first.sel(species="fox", strategy="pack") == 1 / 36).all()
    assert (first.sel(species="hare", strategy="herd") == 1 / 36).all()
    assert first.sel(species="fox", strategy="herd").isnull().all()
    assert (
        herdlab.table(data)[["winner_fox", "winner_hare"]].values.tolist() == [["pack", "lone"]] * 5
    )
    assert data.fixation_probability.values.tolist() == [1, 0]
