"""Every state's frequency after a few steps, on a graph of four sites with unequal degrees."""

import networkx as nx
import numpy as np
import pytest
from lattice_setups import on_path
from scipy import stats
from small_graph_chain import Chain

import herdlab
from herdlab.lattice.options import RULES

PAW = nx.Graph([(0, 1), (1, 2), (0, 2), (2, 3)])
THREE = [[1, -1, 2], [2, 0, -1], [0, 2, 1]]
TWO_SPECIES = {"fox": [[1, 0], [-0.5, 2]], "hare": [[0, 1.5], [1, 0.25]]}
STEPS, RUNS = 2, 20_000
# Each comparison fails by chance once in ten thousand seeds.
RISK = 1e-4


def frequencies(payoffs, **parameters):
    """From a start in which all states are equally likely."""
    keys = {"model": "matrix_game.lattice", "payoffs": payoffs, "graph": PAW, "replicates": RUNS}
    keys["parameters"] = {"steps": STEPS, "temperature": 1} | parameters
    with on_path("general"):  # The other paths equal it bit for bit, and would need compiling.
        sites = herdlab.run_study(keys | {"outputs": ["snapshots"]}).snapshot.values[:, 0, 0]
    plays, count = (np.hstack(np.divmod(sites, 2)), 2) if isinstance(payoffs, dict) else (sites, 3)
    shape = (count,) * plays.shape[1]
    return np.bincount(np.ravel_multi_index(plays.T, shape), minlength=np.prod(shape))


def agreement(seen, payoffs, **parameters):
    matrices = list(payoffs.values()) if isinstance(payoffs, dict) else [payoffs]
    step = Chain(PAW, matrices, **parameters).step()
    expected = RUNS * np.linalg.matrix_power(step, STEPS).mean(axis=0)
    if seen[expected == 0].any():
        return 0
    common = expected >= 5
    pooled = np.array([np.append(n[common], n[~common].sum()) for n in (seen, expected)])
    return stats.chisquare(*pooled[:, pooled[1] > 0]).pvalue


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(
    ("payoffs", "options"),
    [
        (THREE, {}),
        (THREE, {"opponents": "neighbours_and_self", "score": "averaged", "mutation": 0.1}),
        pytest.param(THREE, {"update": "synchronous"}, marks=pytest.mark.slow),
        pytest.param(TWO_SPECIES, {"opponents": "neighbours_and_self"}, marks=pytest.mark.slow),
        pytest.param(
            TWO_SPECIES, {"sites": "independent", "mutation": 0.1}, marks=pytest.mark.slow
        ),
    ],
    ids=["plain", "options", "synchronous", "two_species", "taking_turns"],
)
def test_each_rule(rule, payoffs, options):
    if rule == "birth_death" and "update" in options:
        with pytest.raises(herdlab.StudyError, match="one birth at a time"):
            frequencies(payoffs, rule=rule, **options)
        return
    seen = frequencies(payoffs, rule=rule, **options)
    assert agreement(seen, payoffs, rule=rule, **options) > RISK


@pytest.mark.parametrize(
    "other", [{"rule": "death_birth"}, {"score": "averaged"}, {"temperature": 2}], ids=str
)
def test_the_comparison_tells_models_apart(other):
    assert agreement(frequencies(THREE, rule="fermi"), THREE, **{"rule": "fermi"} | other) < RISK
