import nashpy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import herdlab

NAMES = [f"{matrix}{i}{j}" for matrix in "AB" for i in (1, 2) for j in (1, 2)]


def solved(payoffs, outputs=(), **start):
    parameters = dict(zip(NAMES, np.ravel(payoffs), strict=True)) | start
    keys = {"model": "bimatrix.mean_field", "parameters": parameters, "outputs": outputs}
    return herdlab.run_study(keys)


def meaning(variable):
    return variable.flag_meanings.split()[int(variable)]


def replicator(games):
    def rates(_, shares):
        (A, B), (x, y) = games, shares
        return np.array(
            [x * (1 - x) * (A[0] - A[1]) @ [y, 1 - y], y * (1 - y) * (B[0] - B[1]) @ [x, 1 - x]]
        )

    return rates


@pytest.mark.parametrize("seed", range(24))
def test_random_games_against_nashpy_and_scipy(seed):
    games = np.random.default_rng(seed).uniform(-1, 1, (2, 2, 2))
    outputs = {"rest_points": {}, "trajectory": {"t_end": 20, "samples": 5}}
    data = solved(games, outputs, x0=0.3, y0=0.6)
    found = nashpy.Game(games[0], games[1].T).support_enumeration()
    equilibria = np.array([(row[0], column[0]) for row, column in found])
    mixed = equilibria[(equilibria % 1 != 0).all(axis=1)]

    assert abs(equilibria - [data.x, data.y]).max(axis=1).min() < 1e-9
    expected = {3: "bistable", 1: "coexistence" if len(mixed) else f"{data.x:.0f}{data.y:.0f}"}
    assert meaning(data.phase) == expected[len(equilibria)]
    np.testing.assert_allclose([data.x_star, data.y_star], mixed[0] if len(mixed) else np.nan)

    rates = replicator(games)
    orbit = solve_ivp(rates, (0, 20), [0.3, 0.6], t_eval=data.time, rtol=1e-11, atol=1e-13).y
    np.testing.assert_allclose([data.x_t, data.y_t], orbit, atol=1e-8)
    for index, point in enumerate([*np.ndindex(2, 2), *mixed]):
        jacobian = np.array([rates(0, point + 1e-20j * step).imag / 1e-20 for step in np.eye(2)])
        ours = (data.eigenvalue_real + 1j * data.eigenvalue_imag).values[index]
        np.testing.assert_allclose(np.poly(ours), np.poly(jacobian), atol=1e-12)
        strict_equilibrium = index < 4 and list(point) in equilibria.tolist()
        assert (meaning(data.stability[index]) == "stable") == strict_equilibrium


def test_a_bistable_game_ends_where_its_start_leads():
    coordination = [[[2, 0], [0, 1]]] * 2
    assert [solved(coordination, x0=s, y0=s).x for s in (0.3, 0.4, 0, 1)] == [0, 1, 0, 1]


def test_the_limit_on_a_closed_orbit_is_its_time_mean():
    options = {"trajectory": {"t_end": 20000, "samples": 100001}}
    data = solved([[[3, 0], [1, 2]], [[0, 4], [2, 1]]], options, x0=0.3)
    assert meaning(data.phase) == "coexistence"
    # The logit is bounded, so the mean converges as 1 / t_end.
    np.testing.assert_allclose([data.x_t.mean(), data.y_t.mean()], [data.x, data.y], atol=2e-4)


@settings(max_examples=150, deadline=None, derandomize=True)
@given(
    st.lists(st.sampled_from([0, 1, -2, 1e-9, 1e9]), min_size=8, max_size=8),
    *[st.sampled_from([0, 1e-9, 0.5, 0.8, 1])] * 2,
)
def test_degenerate_games_end_at_a_rest_point_or_are_flagged(payoffs, x0, y0):
    data = solved(payoffs, x0=x0, y0=y0)
    games, limit = np.reshape(payoffs, (2, 2, 2)), np.array([data.x, data.y])
    assert (meaning(data.phase) == "degenerate") == (games[:, 0] == games[:, 1]).any()
    if data.converged:
        assert ((limit >= 0) & (limit <= 1)).all()
        assert abs(replicator(games)(0, limit)).max() <= 1e-9 * abs(games).max()
    else:
        assert np.isnan(limit).all()


@pytest.mark.filterwarnings("error")
def test_rates_too_far_apart_for_a_float_are_flagged_quietly():
    data = solved([1e9, 0, 0, 1e-310, 1, 0, 0, 1])
    assert not data.converged
    assert np.isnan([data.x, data.y]).all()
