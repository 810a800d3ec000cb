import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lattice_batches import lattice_setup

from herdlab.lattice import structure, world


def walked_clusters(present):
    """Walks the unrolled plane: a cluster wraps if it meets one of its sites at a new place."""
    L, placed, sizes, wraps = len(present), {}, [], False
    for start in map(tuple, np.argwhere(present)):
        if start in placed:
            continue
        placed[start], waiting, before = start, [start], len(placed)
        while waiting:
            row, column = waiting.pop()
            for place in (row + 1, column), (row - 1, column), (row, column + 1), (row, column - 1):
                site = place[0] % L, place[1] % L
                if site in placed:
                    wraps |= placed[site] != place
                elif present[site]:
                    placed[site] = place
                    waiting.append(place)
        sizes.append(len(placed) - before)
    return sorted(sizes), wraps


@settings(max_examples=200, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.integers(3, 14), st.floats(0.3, 0.75))
def test_clusters_equal_a_walk(seed, L, density):
    present = np.random.default_rng(seed).random((L, L)) < density
    sizes, wraps = structure.clusters(present)
    assert (sorted(sizes), wraps) == walked_clusters(present)


def test_wrapping_at_the_percolation_threshold():
    # Newman and Ziff (2001): 0.690474 in either direction, at p = 0.592746.
    rng, runs = np.random.default_rng(1), 1000
    wraps = [structure.clusters(rng.random((48, 48)) < 0.592746)[1] for _ in range(runs)]
    assert np.mean(wraps) == pytest.approx(0.690474, abs=4 * (0.69 * 0.31 / runs) ** 0.5)


def test_correlation_length_of_a_chessboard():
    # Along an axis the correlation is 1 - 2r/side.
    squares = np.arange(64) // 8
    board = 3 * ((squares[:, None] + squares) % 2)
    assert structure.correlation_length(board) == pytest.approx(4 * (1 - 1 / np.e))
    assert np.isnan(structure.correlation_length(np.ones((8, 8), int)))


def test_size_bins_hold_every_cluster():
    sites = np.zeros((6, 6), int)
    sites[0, 0] = sites[2, 2:5] = 3
    found = structure.measured(sites)
    assert found["cluster_count"][3].tolist() == [1, 1, 0, 0, 0, 0]
    assert found["mean_cluster_size"][[0, 3]].tolist() == [32, 2]
    assert found["spanning_probability"].tolist() == [1, 0, 0, 0]


def test_rewiring_moves_its_share_of_links_and_keeps_them_mutual():
    plain, rewired = (
        world.neighbours(lattice_setup([{}], L=100, rewiring=share), 1) for share in (0, 0.2)
    )
    assert (plain != rewired).mean() == pytest.approx(0.2, abs=4 * (0.16 / 20000) ** 0.5)
    for direction in range(4):
        back = rewired[rewired[:, direction], direction ^ 1]
        np.testing.assert_array_equal(back, np.arange(100 * 100))


def test_patches_are_squares_with_the_asked_share():
    places = world.habitats(lattice_setup([{}], L=200, patch_share=0.3, patch_size=4), 1)
    squares = places.reshape(50, 4, 50, 4).mean(axis=(1, 3))
    assert set(np.unique(squares)) == {0, 1}
    assert squares.mean() == pytest.approx(0.3, abs=4 * (0.21 / 2500) ** 0.5)
