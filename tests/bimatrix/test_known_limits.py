import numpy as np
import pytest
from scipy import stats
from scipy.integrate import solve_ivp

import herdlab

NAMES = [f"{matrix}{i}{j}" for matrix in "AB" for i in (1, 2) for j in (1, 2)]


def test_the_well_mixed_lattice_follows_the_replicator_equation():
    A, B = np.array([[3.0, 0], [1, 2]]), np.array([[0, 4.0], [2, 1]])
    parameters = dict(zip(NAMES, np.ravel([A, B]), strict=True)) | {"x0": 0.3, "y0": 0.7}
    runs = 12
    data = herdlab.run_study(
        {
            "model": "bimatrix.lattice",
            "parameters": parameters | {"L": 200, "steps": 30, "neighbourhood": "well_mixed"},
            "replicates": runs,
            "outputs": {"time_series": {"every": 5}},
        }
    )

    def replicator(_, shares):
        # Five opponents over a P_max of five times the largest payoff.
        x, y = shares
        return [
            x * (1 - x) * (A[0] - A[1]) @ [y, 1 - y] / A.max(),
            y * (1 - y) * (B[0] - B[1]) @ [x, 1 - x] / B.max(),
        ]

    exact = solve_ivp(replicator, (0, 30), [0.3, 0.7], t_eval=data.time, rtol=1e-9).y
    assert np.ptp(exact[0]) > 0.4
    bound = stats.t.isf(1e-4, runs - 1)
    for name, curve in zip(("x_t", "y_t"), exact, strict=True):
        values = data[name].values
        assert (abs(values.mean(axis=0) - curve) < bound * stats.sem(values)).all()


def test_neutral_fermi_dynamics_fixes_like_the_voter_model():
    neutral = dict.fromkeys(NAMES, 1) | {"rule": "fermi", "L": 4, "steps": 10**6}
    runs = 1000
    data = herdlab.run_study(
        {
            "model": "bimatrix.lattice",
            "parameters": neutral | {"x0": 0.2, "y0": 0.7},
            "replicates": runs,
        }
    )
    assert data.absorption_time.notnull().all()
    for name, share in (("x", 0.2), ("y", 0.7)):
        assert stats.binomtest(int(data[name].sum()), runs, share).pvalue > 1e-4


def test_mutation_alone_relaxes_to_one_half():
    # dx/dt = mu (1 - 2x)
    parameters = dict.fromkeys(NAMES, 1) | {"x0": 1, "mutation": 0.05, "L": 150, "steps": 10}
    data = herdlab.run_study(
        {"model": "bimatrix.lattice", "parameters": parameters, "outputs": ["time_series"]}
    )
    expected = (1 + np.exp(-1)) / 2
    error = (expected * (1 - expected)) ** 0.5 / 150
    assert data.x_t.sel(time=10).item() == pytest.approx(expected, abs=4 * error)


def test_group_hunting_is_a_bimatrix_game():
    payoffs = [0.25, 0.25, 0.125, 0.25, 0.5, 0.875, 0.5, 0.75]
    size = {"L": 20, "steps": 50}
    general, special = (
        herdlab.run_study({"model": model, "parameters": size | parameters})
        for model, parameters in (
            ("bimatrix.lattice", dict(zip(NAMES, payoffs, strict=True))),
            ("group_hunting.lattice", {"alpha": 0.5, "beta": 0.5, "n": 2}),
        )
    )
    assert (general.x, general.y) == (special.x, special.y)


def test_shifting_payoffs_below_zero_changes_nothing():
    def run(shift):
        payoffs = np.array([1, 0, 0, 1, 0, 1, 1, 0]) + shift
        parameters = dict(zip(NAMES, payoffs, strict=True)) | {"L": 20, "steps": 50}
        return herdlab.run_study({"model": "bimatrix.lattice", "parameters": parameters}).x

    assert run(0) == run(-3)
