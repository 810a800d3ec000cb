import subprocess
import sys

import numpy as np
import pytest
from herd_defence_oracle import SYSTEMS, VARIANTS, random_cases, run, species, trajectory
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from herdlab.definition import Batch


@pytest.mark.parametrize(("system", "choices"), VARIANTS)
def test_trajectories_agree_with_scipy(system, choices):
    cases, outputs = random_cases(system, 4, seed=1), {"trajectory": {"samples": 11}}
    data = run(system, parameters=choices | {"t_end": 10}, cases=cases, outputs=outputs)
    for i, case in enumerate(cases):
        ours = np.array([data[f"{name}_t"].values[i] for name in species(system)])
        expected = trajectory(system, case | choices, data.time.values)
        assert ours == pytest.approx(expected, rel=1e-6, abs=1e-7)
        assert ours[:, -1].tolist() == [data[name].values[i] for name in species(system)]


def test_the_five_responses_at_the_reference_parameters():
    expected = {
        "lotka_volterra": (0, 80),
        "holling2": (91.40678657, 82.84440929),
        "sqrt": (81.02496077, 85.40083196),
        "sqrt_holling2": (94.25920209, 81.98019663),
        "defence": (99.22669561, 80.28671905),
    }
    parameters = {"a": 0.01, "b": 0.2, "e": 0.6, "r": 0.5, "s": 0.8, "H": 80, "K": 100}
    data = run("one_prey", parameters=parameters, sweep={"response": list(expected)})
    assert np.transpose([data.N, data.P]) == pytest.approx(np.array([*expected.values()]), abs=1e-6)
    assert data.extinction_time_N.isnull().all()


@pytest.mark.parametrize("N0", [1e-30, 5, 15])
def test_the_time_of_extinction_agrees_with_a_quadrature(N0):
    def against_root(u, y):
        N, P = u * u, y[1]
        attack = 0.2 / (1 + 0.8 * N)
        speed = (0.7 * u * (1 - N / 50) - attack * P) / 2
        return 1 / speed, P * (0.9 * (1 - P / 150) + 0.3 * attack * u) / speed

    expected = solve_ivp(against_root, (N0**0.5, 0), (0, 150), rtol=1e-12, atol=1e-30).y[0, -1]
    data = run("one_prey", parameters={"N0": N0, "P0": 150}, outputs=["trajectory"])
    assert data.extinction_time_N.item() == pytest.approx(expected, rel=1e-8, abs=0)
    assert np.array_equal(data.N_t == 0, data.time > expected)
    assert data.P.item() == pytest.approx(150)


def test_both_herds_can_die_out_even_at_the_same_instant():
    twins = {"a_M": 0.2, "b_M": 0.8, "q": 0.6, "J": 100, "c_MN": 0.0005, "N0": 2, "P0": 75}
    data = run("two_herds", parameters=twins, sweep={"M0": [1, 2, 3]})
    lag = (data.extinction_time_M - data.extinction_time_N).values
    assert np.sign(lag.round(10)).tolist() == [-1, 0, 1]
    assert not (data.N + data.M).any()


@pytest.mark.parametrize("spared", [{"a_N": 0}, {"P0": 0}])
def test_a_herd_that_is_only_outcompeted_never_quite_dies_out(spared):
    data = run("two_herds", parameters={"c_NM": 0.01, "c_MN": 0} | spared)
    assert 0 < data.N < 1e-50
    assert data.extinction_time_N.isnull()


def test_an_absent_species_stays_absent():
    data = run("two_herds", cases=[{"N0": 0, "P0": 150}, {"N0": 30, "P0": 0}])
    assert (data.N[0], data.extinction_time_N[0], data.P[1]) == (0, 0, 0)
    assert (data.M[0], data.P[0]) == pytest.approx((146.36945146, 77.73444494))


def test_stiff_and_very_long_runs_reach_the_equilibrium():
    cases = [{"s": 1e6, "t_end": 200}, {"s": 0.9, "t_end": 1e12}]
    data = run("one_prey", cases=cases, outputs=["equilibria"])
    assert data.N.values == pytest.approx(data.equilibrium_N.values[:, -1], rel=1e-8)


def test_prey_come_back_from_below_the_smallest_float():
    parameters = {"response": "holling2", "predator": "specialist", "t_end": 4000, "m": 0.067}
    parameters |= {"a": 0.7, "b": 1.4, "e": 1.2, "r": 6, "K": 130}
    data = run("one_prey", parameters=parameters, outputs={"trajectory": {"samples": 4001}})
    lowest = int(np.argmin(data.N_t.values))
    assert data.N_t[lowest] == 0
    assert data.N_t[lowest:].max() > 100


def test_thousands_of_stiff_cycles_stay_within_the_limit_on_steps():
    data = run("herd_and_solitary", parameters={"q": 29437, "b_M": 0.004, "a_N": 0, "H": 7377})
    # From the scalar integrator that wrote format 1.
    assert [data[name].item() for name in "NMP"] == pytest.approx([281.7, 236.3, 67990], rel=1e-3)


def test_a_run_that_cycles_for_too_long_is_flagged_and_spares_the_others():
    cycling = {"response": "holling2", "predator": "specialist"}
    outputs = {"trajectory": {"samples": 3}}
    data = run("one_prey", parameters=cycling, sweep={"t_end": [10, 1e12]}, outputs=outputs)
    assert data.solved.values.tolist() == data.N.notnull().values.tolist() == [True, False]
    assert data.N_t.notnull().values.tolist() == [[True] * 3, [True, False, False]]


def _allowed(parameter):
    if parameter.choices:
        return st.integers(0, len(parameter.choices) - 1)
    ordinary = st.floats(parameter.default / 10, min(10 * parameter.default, parameter.at_most))
    return ordinary | st.floats(parameter.at_least, parameter.at_most)


@pytest.mark.parametrize("model", SYSTEMS.values(), ids=SYSTEMS)
@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(data=st.data())
def test_any_valid_point_is_in_range_or_flagged(model, data):
    point = data.draw(st.fixed_dictionaries({p.name: _allowed(p) for p in model.parameters}))
    columns = {name: np.array([value]) for name, value in point.items()}
    results = model._run(Batch(1, columns, {}, {"trajectory": {"samples": 4}, "equilibria": {}}, 0))
    for name in results.keys() & set("NMP"):
        sizes = np.concatenate(
            [results[name], *results[f"{name}_t"], *results[f"equilibrium_{name}"]]
        )
        assert not (sizes < 0).any()
        assert np.isfinite(sizes).all() or not results["solved"]
    assert not results["N"] > 1.01 * max(point["N0"], point["K"])
    assert not results["extinction_time_N"] > point["t_end"]


def test_a_point_does_not_depend_on_its_companions():
    cases = random_cases("two_herds", 6, seed=2)
    together = run("two_herds", cases=cases, outputs=["equilibria"]).isel(case=3)
    alone = run("two_herds", parameters=cases[3], outputs=["equilibria"])
    for name in ("N", "M", "P", "equilibrium_N", "eigenvalue_real"):
        expected = alone[name].values.ravel()
        np.testing.assert_array_equal(together[name].values.ravel()[: len(expected)], expected)


def test_the_definition_is_light_and_a_second_process_does_not_compile():
    run("one_prey")
    script = """
import sys
import numpy as np
from herdlab.definition import Batch
from herdlab.models.herd_defence.definition import MODELS
assert not {"numba", "scipy", "xarray"} & set(sys.modules)
columns = {p.name: np.array([0 if p.choices else p.default]) for p in MODELS[0].parameters}
from herdlab.numerics.simd import machine_code
machine_code._compiled = None
print(MODELS[0]._run(Batch(1, columns, {}, {}, 0))["solved"])
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[ True]\n"
