import nashpy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import herdlab
from herdlab.storage.provenance import category

TRAJECTORY = {"trajectory": {"t_end": 8, "samples": 17}}
# Nashpy integrates with SciPy's odeint, at a tolerance of 1.5e-8 a step.
ODEINT_ERROR = 1e-5


def study(payoffs, **keys):
    return herdlab.run_study({"model": "matrix_game.mean_field", "payoffs": payoffs} | keys)


def two_species(seed):
    rng = np.random.default_rng(seed)
    A, B = rng.uniform(-1, 1, (3, 2)), rng.uniform(-1, 1, (2, 3))
    return {"fox": A, "hare": B}, nashpy.Game(A, B.T)


def rows(shares):
    return sorted(tuple(np.round(row[~np.isnan(row)], 7)) for row in shares)


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.integers(0, 10**6))
def test_one_species_follows_nashpy(seed):
    A = np.random.default_rng(seed).uniform(-1, 1, (3, 3))
    data = study(A, parameters={"x0": 0.2}, outputs=TRAJECTORY | {"rest_points": {}})
    game = nashpy.Game(A, A.T)
    expected = game.replicator_dynamics(np.array([0.2, 0.4, 0.4]), data.time.values)
    np.testing.assert_allclose(data.share_t, expected, atol=ODEINT_ERROR)
    symmetric = [x for x, y in game.support_enumeration() if np.allclose(x, y)]
    assert rows(data.rest_share.values[data.nash.values]) == rows(symmetric)


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.integers(0, 10**6))
def test_two_species_follow_nashpy(seed):
    payoffs, game = two_species(seed)
    data = study(
        payoffs, parameters={"x0": 0.6, "y0": 0.3}, outputs=TRAJECTORY | {"rest_points": {}}
    )
    x, y = game.asymmetric_replicator_dynamics([0.6, 0.2, 0.2], [0.3, 0.7], data.time.values)
    np.testing.assert_allclose(data.share_t.sel(species="fox"), x, atol=ODEINT_ERROR)
    np.testing.assert_allclose(data.share_t.sel(species="hare")[:, :2], y, atol=ODEINT_ERROR)
    found = data.rest_share.values[data.nash.values].reshape(-1, 6)
    # Its support enumeration loses some to rounding.
    assert rows(found) == rows(map(np.concatenate, game.vertex_enumeration()))


@pytest.mark.parametrize("seed", range(4))
def test_just_the_stable_rest_points_attract_their_surroundings(seed):
    A = np.random.default_rng(seed).uniform(-1, 1, (3, 3)) - np.eye(3) * (seed % 2)
    data = study(A, outputs=["rest_points"])
    for share, stability in zip(data.rest_share.values, data.stability.values, strict=True):
        start = np.log(0.999 * share + 0.001 * np.array([0.2, 0.3, 0.5]))

        def shares(logarithms):
            return np.exp(logarithms - np.logaddexp.reduce(logarithms))

        end = solve_ivp(lambda t, u: A @ shares(u), (0, 2000), start, rtol=1e-9, atol=1e-9).y[:, -1]
        returned = abs(shares(end) - share).max() < 1e-4
        assert returned == (stability == category(data.stability, "stable"))


@pytest.mark.parametrize("scale", [1e-6, 1, 1e6])
def test_the_time_mean_of_a_cycle_is_its_centre_at_any_scale(scale):
    A = scale * np.array([[0, -1, 2], [1, 0, -3], [-2, 3, 0]])
    data = study(A, parameters={"x0": 0.1}, outputs=["rest_points"])
    np.testing.assert_allclose(data.share, [3 / 6, 2 / 6, 1 / 6], atol=1e-7)
    assert data.settled
    assert data.stability[-1] == category(data.stability, "centre")


def test_hawks_and_doves_and_a_start_on_an_edge():
    data = study([["(1 - c)/2", 1], [0, "1/2"]], sweep={"c": [0.5, 2, 4], "x0": [0, 0.3, 1]})
    expected = [[0, 1, 1], [0, 1 / 2, 1], [0, 1 / 4, 1]]
    np.testing.assert_allclose(data.share.sel(strategy="A"), expected, atol=1e-9)


def test_an_orbit_that_visits_the_corners_for_ever_longer_is_flagged(capsys):
    data = study([[0, -2, 1], [1, 0, -2], [-2, 1, 0]], parameters={"x0": 0.5})
    assert data.solved
    assert not data.settled
    assert "did not settle" in capsys.readouterr().err
