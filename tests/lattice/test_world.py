"""The graphs, against those of networkx."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from lattice_setups import random_setup
from scipy import stats

from herdlab.lattice import world


def graph_of(seed=0, **options):
    table = world.neighbours(random_setup((2,), **options), seed)
    return nx.MultiDiGraph((site, int(other)) for site, row in enumerate(table) for other in row)


def shells(graph):
    """How many sites lie at each distance from one."""
    distances = nx.single_source_shortest_path_length(graph, next(iter(graph)))
    return np.bincount(list(distances.values()))[:5].tolist()


@pytest.mark.parametrize(
    ("neighbourhood", "expected"),
    [
        ("ring", nx.cycle_graph(12)),
        ("von_neumann", nx.grid_2d_graph(12, 12, periodic=True)),
        ("moore", nx.strong_product(nx.cycle_graph(12), nx.cycle_graph(12))),
        ("honeycomb", nx.hexagonal_lattice_graph(6, 12, periodic=True)),
        ("triangular", nx.triangular_lattice_graph(12, 24, periodic=True)),
        ("cubic", nx.grid_graph([12] * 3, periodic=True)),
    ],
)
def test_a_lattice(neighbourhood, expected):
    graph = graph_of(neighbourhood=neighbourhood, L=12)
    assert all(graph.has_edge(b, a) for a, b in graph.edges())
    assert (len(graph), graph.size()) == (len(expected), 2 * expected.size())
    assert shells(graph) == shells(expected)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.integers(3, 7), st.integers(2, 48), st.integers(0, 2**64 - 1))
def test_a_random_regular_graph_is_simple_and_regular(L, degree, seed):
    assume(degree < L * L and degree * L % 2 == 0)
    graph = graph_of(seed, neighbourhood="random_regular", L=L, degree=degree)
    simple = nx.Graph(graph)
    assert not nx.number_of_selfloops(simple)
    assert [count for _, count in simple.degree] == [degree] * L**2


def test_random_regular_graphs_have_the_triangles_of_uniform_ones():
    # Their number is Poisson with mean (k - 1)^3 / 6 (Bollobás 1980), up to terms in 1/N.
    graphs = (graph_of(seed, neighbourhood="random_regular", L=15, degree=4) for seed in range(80))
    total = sum(sum(nx.triangles(nx.Graph(graph)).values()) // 3 for graph in graphs)
    assert stats.poisson.ppf(5e-5, 80 * 4.5) < total < stats.poisson.isf(5e-5, 80 * 4.5)
