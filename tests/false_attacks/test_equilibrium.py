import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq, minimize_scalar

import herdlab
from herdlab.models.false_attacks.definition import MODELS, OUTCOMES
from herdlab.study.errors import StudyError

(MODEL,) = MODELS
TABLE_1 = {parameter.name: parameter.default for parameter in MODEL.parameters}
VALUES = ["attack_rate", "distance", "capture_probability", "predator_fitness", "prey_fitness"]


def solve(outputs=(), **parameters):
    study = {"model": "false_attacks", "parameters": parameters, "outputs": outputs or []}
    return herdlab.run_study(study)


def log_fitness(player, a, d, **changes):
    """Equations (1)–(8) as printed, for arrays of strategies, real or complex."""
    g = TABLE_1 | changes
    capture = g["mu_max"] * (1 - 0.5 ** (d / g["c_mu"]))
    if player == "predator":
        meals, hazard, fast = capture * a * g["q"], a * g["i"], g["f_K"]
    else:
        hours = g["q"] * np.maximum(0, 1 - (a + g["false_rate"]) * g["h"])
        meals = g["Y_max"] * d**2 / (d**2 + g["c_Y"] ** 2) * hours
        hazard, fast = a * g["r"] * capture, g["f_S"]
    hungry = np.exp(-np.asarray(meals))[..., None, None]
    day = hungry * np.eye(fast + 1, k=1)
    day[..., 0] = 1 - hungry[..., 0]
    chance = np.linalg.matrix_power(day, g["T"] - 1)[..., 0, :].sum(axis=-1)
    with np.errstate(divide="ignore"):
        return np.log(chance) - hazard * g["q"] * g["T"]


def peak_near(fitness, guess):
    """The root of a complex-step derivative, which unlike a maximum is exact to rounding."""
    return brentq(lambda x: fitness(x + 1e-30j).imag * 1e30, 0.98 * guess, 1.02 * guess, xtol=1e-14)


def assert_nash(point, game):
    a, d = float(point.attack_rate), float(point.distance)
    factors = np.geomspace(1e-2, 1e3, 200)
    players = (
        (lambda x: log_fitness("predator", x, d, **game), a, point.predator_fitness),
        (lambda x: log_fitness("prey", a, x, **game), d, point.prey_fitness),
    )
    for fitness, strategy, reported in players:
        assert strategy == pytest.approx(peak_near(fitness, strategy), rel=1e-8)
        assert float(reported) == pytest.approx(np.exp(fitness(strategy)), rel=1e-9, abs=1e-300)
        assert fitness(strategy * factors).max() <= fitness(strategy) + 1e-9


@pytest.mark.parametrize(
    ("false_rate", "a", "d", "F_K", "F_S"),
    [(0, 0.148467, 6.23056, 0.691236, 0.0033448), (0.3, 0.087226, 15.30931, 0.807199, 0.00087248)],
)
def test_reference_values(false_rate, a, d, F_K, F_S):
    data = solve(false_rate=false_rate)
    assert data.converged
    assert [data.attack_rate, data.predator_fitness] == pytest.approx([a, F_K], abs=5e-7)
    assert data.distance == pytest.approx(d, abs=1e-5)
    assert data.prey_fitness == pytest.approx(F_S, rel=1e-5)
    assert_nash(data, {"false_rate": false_rate})


def test_an_off_by_one_would_show():
    assert solve(f_K=11, f_S=5).distance == pytest.approx(6.95, abs=5e-3)
    # One more step, with the risks of a season of the same length.
    longer = solve(T=181, i=0.001 * 180 / 181, r=0.05 * 180 / 181)
    assert longer.distance == pytest.approx(6.23673, abs=5e-6)


def test_agrees_with_scipy_at_random_parameters():
    random = np.random.default_rng(2007)
    scaled = ("c_mu", "i", "r", "Y_max", "c_Y", "h")
    cases = [
        {name: TABLE_1[name] * 3 ** random.uniform(-1, 1) for name in scaled}
        | {"false_rate": random.uniform(0, 0.2), "T": int(random.integers(25, 300))}
        | {name: int(random.integers(2, 15)) for name in ("f_K", "f_S")}
        for _ in range(40)
    ]
    data = herdlab.run_study({"model": "false_attacks", "cases": cases})
    assert 20 < data.converged.sum() < 40
    for case in np.flatnonzero(data.converged):
        assert_nash(data.isel(case=case), cases[case])


def test_finds_two_equilibria_close_to_a_famine():
    game = {"false_rate": 0.0142, "T": 252, "f_K": 6, "f_S": 9, "c_mu": 62.57, "i": 1e-4}
    game |= {"r": 0.2257, "Y_max": 0.9734, "c_Y": 7.551, "h": 0.2518}
    data = solve(**game)
    assert data.equilibria == 2
    assert_nash(data, game)


@pytest.mark.parametrize(
    ("parameters", "outcome"),
    [
        ({"false_rate": 0.365}, "no_crossing"),
        ({"false_rate": 0.4}, "unbounded_distance"),
        ({"r": 0}, "unbounded_distance"),
        ({"false_rate": 0.45}, "no_time_to_feed"),
        ({"false_rate": 5}, "no_time_to_feed"),
        ({"i": 0}, "degenerate"),
        ({"mu_max": 0}, "degenerate"),
        ({"Y_max": 0}, "degenerate"),
        ({"T": 13}, "degenerate"),
    ],
)
def test_says_why_there_is_no_equilibrium(parameters, outcome):
    data = solve(**parameters)
    assert not data.converged
    assert OUTCOMES[int(data.outcome)] == outcome
    assert data[VALUES].to_array().isnull().all()


def test_the_equilibrium_ends_where_the_prey_would_do_as_well_infinitely_far_out():
    rates = np.linspace(0.36, 0.37, 201)
    data = herdlab.run_study({"model": "false_attacks", "sweep": {"false_rate": rates}})
    last = data.dropna("false_rate").isel(false_rate=-1)
    far_out = log_fitness("prey", float(last.attack_rate), 1e9, false_rate=float(last.false_rate))
    assert 0 < np.log(last.prey_fitness) - far_out < 2e-3


def test_curves_and_surfaces_follow_the_equations():
    grid = {"a_max": 0.3, "d_max": 24, "samples": 7}
    data = solve({"curves": grid, "surfaces": grid}, false_rate=0.1)
    a, d = np.meshgrid(data.a, data.d, indexing="ij")
    for player in ("predator", "prey"):
        expected = np.exp(log_fitness(player, a, d, false_rate=0.1))
        np.testing.assert_allclose(data[f"{player}_surface"], expected, rtol=1e-9)

    def best(fitness, high):
        return minimize_scalar(
            lambda x: -fitness(x), bounds=(0.02, high), options={"xatol": 1e-9}
        ).x

    rates = [best(lambda x, d=d: log_fitness("predator", x, d), 1) for d in data.d.values[1:]]
    distances = [
        best(lambda x, a=a: log_fitness("prey", a, x, false_rate=0.1), 25)
        for a in data.a.values[1:]
    ]
    np.testing.assert_allclose(data.best_attack_rate, [np.nan, *rates], rtol=1e-6)
    np.testing.assert_allclose(data.best_distance, [np.nan, *distances], rtol=1e-6)


def test_a_point_does_not_depend_on_its_companions():
    study = {"model": "false_attacks", "sweep": {"false_rate": [0.5, 0.2, 0], "f_S": [5, 6]}}
    point = herdlab.run_study(study).sel(false_rate=0.2, f_S=6, drop=True)
    xr.testing.assert_equal(point, solve(false_rate=0.2))


@pytest.mark.parametrize("bad", [{"false_rate": -1}, {"mu_max": 1.1}, {"c_Y": 0}, {"i": 1e-200}])
def test_refuses(bad):
    with pytest.raises(StudyError, match=next(iter(bad))):
        solve(**bad)


def valid_values(parameter):
    if isinstance(parameter.default, int):
        return st.integers(int(parameter.at_least), 400 if parameter.name == "T" else 20)
    low, high = np.log10(max(parameter.at_least, 1e-12)), np.log10(parameter.at_most)
    spread = st.floats(low + 1e-9, high - 1e-9).map(lambda power: 10**power)
    return st.sampled_from([parameter.at_least, parameter.default, parameter.at_most]) | spread


@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(st.lists(st.fixed_dictionaries({p.name: valid_values(p) for p in MODEL.parameters}),
                min_size=5, max_size=5, unique_by=str))  # fmt: skip
def test_any_valid_point_is_in_range_or_flagged(cases):
    outputs = {"curves": {"samples": 3}, "surfaces": {"samples": 3}}
    data = herdlab.run_study({"model": "false_attacks", "cases": cases, "outputs": outputs})
    values = data[VALUES].to_array()
    assert (np.isfinite(values) == data.converged).all()
    assert not (values < 0).any()
    assert not (values[2:] > 1).any()
    for surface in (data.predator_surface, data.prey_surface):
        assert ((surface >= 0) & (surface <= 1)).all()
