import numpy as np
import pytest
from scipy.optimize import brentq

import herdlab

# (x, y) with `max`, then with `spread`, from a plain C simulation: L = 200, 12,000 MCS, 8 seeds.
STATIONARY = {
    (0.50, 0.4): [0.3976, 0.3601, 0.4061, 0.3647],
    (0.55, 0.4): [0.2676, 0.2753, 0.2638, 0.2751],
    (0.59, 0.4): [0.2135, 0.2560, 0.2056, 0.2587],
    (0.60, 0.5): [0.4166, 0.6104, 0.4032, 0.6135],
    (0.70, 0.5): [0.2278, 0.5654, 0.2280, 0.5658],
    (0.80, 0.5): [0.1165, 0.5721, 0.1168, 0.5268],
}
NORMALISATIONS = {"normalisation": ["max", "spread"]}


def phases(data):
    return np.array(data.phase.flag_meanings.split())[data.phase.values].tolist()


def test_stationary_shares_of_the_lattice():
    data = herdlab.run_study(
        {
            "model": "group_hunting.lattice",
            "parameters": {"L": 200, "steps": 12000},
            "cases": [{"alpha": alpha, "beta": beta} for alpha, beta in STATIONARY],
            "sweep": NORMALISATIONS,
        }
    )
    measured = np.stack([data.x, data.y], axis=-1).reshape(6, 4)
    # One run's standard deviation is at most 0.006; the reference is a mean of eight.
    np.testing.assert_allclose(measured, list(STATIONARY.values()), atol=3 * 0.006 * (9 / 8) ** 0.5)
    assert np.sqrt(np.mean((measured - list(STATIONARY.values())) ** 2)) < 0.006


def test_the_plateau_under_both_normalisations():
    data = herdlab.run_study(
        {
            "model": "group_hunting.lattice",
            "parameters": {"alpha": 0.2, "beta": "2/3", "L": 200},
            "sweep": NORMALISATIONS,
            "replicates": 8,
        }
    )
    error = data.x.std("replicate", ddof=1) / 8**0.5
    # The reference values are rounded to 0.005.
    assert (abs(data.x.mean("replicate") - [0.255, 0.335]) < 4 * error + 0.0025).all()


def test_mean_field_phases_between_and_on_the_lines():
    sweep = {"alpha": [0.2, 0.5, 0.8], "beta": [0.2, "1/3", 0.5, "2/3", 0.8]}
    data = herdlab.run_study({"model": "group_hunting.mean_field", "sweep": sweep})
    line = "degenerate"
    assert phases(data) == [
        ["11", line, "11", line, "01"],
        [line] * 5,
        ["10", line, "coexistence", line, "01"],
    ]
    inside = data.sel(alpha=0.8, beta=0.5)
    np.testing.assert_allclose([inside.x, inside.y], [1 / 7, 5 / 9])


@pytest.mark.parametrize("beta", [2 / 3, "2/3", 1 - 1 / 3])
def test_the_limit_on_the_line_follows_from_the_conserved_quantity(beta):
    alpha = 0.2
    parameters = {"alpha": alpha, "beta": beta}
    data = herdlab.run_study({"model": "group_hunting.mean_field", "parameters": parameters})
    a0, b0, b1 = -1 / 6, (1 - alpha) / 3, (1 - 2 * alpha) / 2

    def conserved(x, y):
        return b0 * np.log(x) - b1 * np.log(1 - x) - a0 * np.log(y)

    x = brentq(lambda x: conserved(x, 1) - conserved(0.5, 0.5), 0.01, 0.99)
    assert phases(data) == "degenerate"
    np.testing.assert_allclose([data.x, data.y], [x, 1], atol=1e-8)


@pytest.mark.parametrize(
    ("parameters", "named"),
    [
        ({"e": 3, "alpha": 0.9}, "alpha"),
        ({"e": 2.5, "alpha_patch": 0.9}, "alpha_patch"),
        ({"alpha_start": 0.6}, "ramp_steps"),
        ({"ramp_steps": 15000}, "ramp_steps"),
        ({"rule": "imitate_best", "neighbourhood": "well_mixed"}, "neighbourhood"),
    ],
)
def test_impossible_settings_are_refused(parameters, named):
    with pytest.raises(herdlab.StudyError, match=named):
        herdlab.run_study({"model": "group_hunting.lattice", "parameters": parameters})
