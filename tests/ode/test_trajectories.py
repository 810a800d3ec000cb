import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typed_equations import ROSENZWEIG_MACARTHUR, by_scipy, category, paths, run

from herdlab import run_study

POWER = {"x": "m + r*x - a*x^p"}
SEIR = {"S": "-beta*S*I", "E": "beta*S*I - sigma*E", "I": "sigma*E - gamma*I"}


def test_a_cycle_agrees_with_scipy():
    data = run(ROSENZWEIG_MACARTHUR, K=5, m=0.2, t_end=60, samples=13)
    expected = by_scipy(ROSENZWEIG_MACARTHUR, (1, 1), data.time.values, K=5, m=0.2)
    assert paths(data, "xy") == pytest.approx(expected, rel=1e-7)


def test_every_function_of_the_grammar_agrees_with_scipy():
    equations = {
        "u": "sin(pi*v) - tanh(u) + min(u, 5)/7 - abs(k)*u^3 + log(2 + cos(w))",
        "v": "exp(-v^2) - max(v, -9)^n + sqrt(1 + w^2)^-1 + 2^u/9",
        "w": "(2 + sin(u))^1.5 - (1 + v^2)^0.3 - w",
    }
    data = run(equations, k=-0.5, n=3, u0=-1, v0=-1, t_end=3, samples=4)
    expected = by_scipy(equations, (-1, -1, 1), data.time.values, k=-0.5, n=3)
    assert paths(data, equations) == pytest.approx(expected, rel=1e-7)


def test_the_typed_model_of_acotto_and_venturino_agrees_with_the_built_in_one():
    equations = {
        "N": "N*(r - r*N/K) - a*P*N^0.5/(b*N + 1)",
        "P": "P*(s - s*P/H + e*a*N^0.5/(b*N + 1))",
    }
    parameters = {"a": 0.2, "b": 0.8, "e": 0.3, "r": 0.7, "s": 0.9, "K": 50, "H": 150, "t_end": 30}
    study = {
        "parameters": parameters,
        "sweep": {"N0": [0, 1, 10, 20, 50], "P0": [0, 10, 150]},
        "outputs": ["trajectory"],
    }
    typed = run_study(study | {"model": "ode", "equations": equations})
    built_in = run_study(study | {"model": "herd_defence.one_prey"})
    assert 3 < built_in.extinction_time_N.count() < 15
    for name in built_in.data_vars:
        np.testing.assert_allclose(typed[name], built_in[name], rtol=1e-6, atol=1e-9, err_msg=name)


@pytest.mark.parametrize("rate", ["r*x - a*x^p", POWER["x"]])
@pytest.mark.parametrize("p", [0.01, 0.5, 2 / 3, 0.9])
def test_the_time_of_extinction_is_that_of_the_closed_form(rate, p):
    fed = {"m": 0} if "m" in rate else {}
    data = run({"x": rate}, r=1, a=2, p=p, t_end=20, samples=41, **fed)
    expected = math.log(2) / (1 - p)
    # With a feed, x is not known to be a population, and has less relative accuracy near 0.
    assert data.extinction_time_x.item() == pytest.approx(
        expected, rel=1e-2 if fed and p > 0.7 else 1e-5 if fed else 1e-8
    )
    assert np.array_equal(data.x_t == 0, data.time > expected)
    assert data.solved


@pytest.mark.parametrize("p", [1, 1.5])
def test_a_population_that_only_tends_to_0_is_never_extinct_or_negative(p):
    data = run({"x": "r*x - a*x^p"}, r=-1, a=2, p=p, sweep={"t_end": [100, 1e12]}, samples=50)
    assert data.solved.all()
    assert data.extinction_time_x.isnull().all()
    assert (data.x_t >= 0).all()
    if p == 1:
        assert data.x[0].item() == pytest.approx(math.exp(-300), rel=1e-6, abs=0)


def test_a_drain_under_a_root_stops_at_0_and_a_feed_lifts_it():
    cases = [{"m": -1, "x0": 1}, {"m": 1e-3, "x0": 1}, {"m": 2, "x0": 0}]
    data = run(POWER, r=0, a=1, p=0.5, cases=cases, samples=99)
    assert data.x.values == pytest.approx([0, 1e-6, 4], rel=1e-6)
    expected = [2 - 2 * math.log(2), np.nan, np.nan]
    assert data.extinction_time_x.values == pytest.approx(expected, rel=1e-6, nan_ok=True)
    assert (data.x_t >= 0).all()


def test_variables_that_rightly_change_sign_do():
    data = run(POWER, m=-2, r=0, a=1, p=1, t_end=5)
    assert data.x.item() == pytest.approx(3 * math.exp(-5) - 2)
    assert data.extinction_time_x.isnull()
    assert run({"x": "r*x - a*x^p"}, r=4, a=1, p=3, x0=-1e-200, t_end=200).x == pytest.approx(-2)
    falling = run({"x": "v", "v": "-g - k*x"}, g=1, k=0, x0=0, v0=0, t_end=3)
    assert (falling.x.item(), falling.v.item()) == pytest.approx((-4.5, -3))


@pytest.mark.parametrize("size", [1e-30, 1, 1e30])
def test_the_accuracy_does_not_depend_on_the_units(size):
    data = run({"x": "v", "v": "-g - k*x"}, g=0, k=1, x0=size, v0=0, t_end=20, samples=21)
    assert data.x_t.values / size == pytest.approx(np.cos(data.time.values), abs=1e-8)


@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(*[st.floats(-2, 3)] * 3, st.floats(-12, -3))
def test_a_stage_that_another_feeds_never_turns_negative(beta, sigma, gamma, tolerance):
    powers = {"beta": beta, "sigma": sigma, "gamma": gamma, "tolerance": tolerance}
    parameters = {name: 10**power for name, power in powers.items()}
    data = run(SEIR, E0=0, I0=0.01, t_end=1e4, samples=300, **parameters)
    assert data.solved
    assert (paths(data, SEIR) >= 0).all()


def test_a_response_that_cancels_near_0_keeps_its_accuracy():
    data = run({"x": "x - a*(1 - exp(-x)) - log(1 + x)"}, a=2, x0=1e-30, t_end=10)
    assert data.x.item() == pytest.approx(1e-30 * math.exp(-20), rel=1e-7, abs=0)


def test_robertsons_stiff_reactions_agree_with_scipy():
    equations = {"a": "-0.04*a + 1e4*b*c", "b": "0.04*a - 1e4*b*c - 3e7*b^2", "c": "3e7*b^2"}
    data = run(equations, b0=0, c0=0, t_end=1e7, samples=3)
    expected = by_scipy(equations, (1, 0, 0), data.time.values, "LSODA", atol=1e-20)
    assert paths(data, equations) == pytest.approx(expected, rel=1e-5)


def test_failures_are_flagged_and_spare_the_other_points():
    cases = [
        {"a": -1, "p": 2, "r": 0},  # Infinite at t = 1.
        {"a": 0, "p": 1, "r": 9},  # Beyond the floats.
        {"a": 1, "p": 0.5, "r": 0, "x0": -1},
        {"a": 1, "p": -1, "r": 0},  # Infinitely fast at t = 1/2.
        {"a": 1, "p": 2, "r": 1},
    ]
    data = run(POWER, m=0, cases=cases)
    assert data.solved.values.tolist() == data.x.notnull().values.tolist() == [False] * 4 + [True]
    assert category(data.failure)[:3] == ["blow_up"] * 3


def test_twelve_variables_with_names_that_python_reserves():
    names = ["lambda", "def", "e", "E", "I", "ß", "memory", "entry", "x1", "x10", "S", "N"]
    equations = {b: f"k*({a} - {b})" for a, b in zip(["0", *names], names, strict=False)}
    starts = {f"{name}0": 0 for name in names[1:] if name != "x1"} | {"x1_0": 0}
    data = run(equations, k=1, t_end=7, **starts)
    poisson = [7**n * math.exp(-7) / math.factorial(n) for n in range(12)]
    assert [data[name].item() for name in names] == pytest.approx(poisson, rel=1e-7)


def test_a_start_exactly_on_a_threshold_stays_there():
    thresholds = [{"A": A, "x0": A} for A in (0.1, 3, 49, 98)]
    data = run({"x": "x*(x/A - 1)*(1 - x/100)"}, cases=thresholds)
    assert data.x.values.tolist() == data.A.values.tolist()


def test_a_stopped_variable_leaves_0_once_its_rate_is_positive():
    data = run({"x": "sin(t) - sqrt(x)", "t": "1"}, t0=0, t_end=8, samples=81)
    resting = (data.time > data.extinction_time_x) & (data.time < 2 * math.pi)
    assert math.pi < data.extinction_time_x < 4
    assert np.array_equal(data.x_t == 0, resting)


def test_threads_give_the_same_bits():
    study = {
        "model": "ode",
        "equations": ROSENZWEIG_MACARTHUR,
        "parameters": {"m": 0.2, "t_end": 9},
    }
    study["sweep"] = {"K": {"start": 1, "stop": 6, "num": 8195}}
    assert run_study(study, cores=3).identical(run_study(study))
