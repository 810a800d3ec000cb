"""Each model that can fail counts its failed points, and says why and what to change."""

import re

import pytest

from herdlab import run_study

PENNIES = {"A11": "v", "A22": "v", "B12": "v", "B21": "v", "x0": 0.9, "y0": 0.2}
CYCLING = {"response": "holling2", "predator": "specialist", "r": 1, "a": 1, "b": 1, "e": 0.5}
CASES = {
    "matching pennies": (
        {"model": "bimatrix.mean_field", "parameters": PENNIES, "outputs": ["trajectory"]},
        {"v": [1, 100_000]},
        "converged",
        "failed: the run needs over three million steps.*divide all payoffs",
    ),
    "payoffs far apart": (
        {
            "model": "bimatrix.mean_field",
            "parameters": {"A11": 1e9, "A22": 1e9, "B12": 0, "B21": 0},
        },
        {"B11": [1, 1e-305]},
        "converged",
        "failed: the limit .* powers of ten apart; round",
    ),
    "herd_defence": (
        {"model": "herd_defence.one_prey", "parameters": CYCLING | {"m": 0.2, "K": 4}},
        {"t_end": [10, 1e12]},
        "solved",
        "failed: the run needs over three million steps.*lower t_end",
    ),
    "false_attacks": (
        {"model": "false_attacks"},
        {"false_rate": [0, 0.5]},
        "converged",
        "had no Nash equilibrium .outcome no_time_to_feed.*lower false_rate",
    ),
    "ode": (
        {"model": "ode", "equations": {"x": "r*x - a*x^p"}, "parameters": {"r": 0, "p": 2}},
        {"a": [1, -1]},
        "solved",
        "failed: a variable grew without bound.*check the signs",
    ),
}


@pytest.mark.parametrize(("study", "sweep", "flag", "notice"), CASES.values(), ids=CASES)
def test_a_failed_point_is_flagged_and_counted(study, sweep, flag, notice, capsys):
    assert run_study(study | {"sweep": sweep})[flag].values.tolist() == [True, False]
    (line,) = (line for line in capsys.readouterr().err.splitlines() if " points " in line)
    assert re.search(f"1 of 2 points {notice}", line)
    run_study(study | {"sweep": {name: values[:1] for name, values in sweep.items()}})
    assert "point" not in capsys.readouterr().err
