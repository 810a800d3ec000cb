from itertools import product

import numpy as np
import pytest
from analysed import BAZYKIN, LORENZ, equilibria
from herd_defence_oracle import random_cases, run
from hypothesis import given, settings
from hypothesis import strategies as st

from herdlab.dynamics.names import STABILITIES
from herdlab.expressions import written
from herdlab.models.herd_defence.equations import system


def listed(found, point=0):
    return found.states[point][found.kind[point] >= 0]


def stabilities(found):
    return [STABILITIES[code] for code in found.stability[0]]


def test_bazykin_has_the_roots_of_its_cubic():
    a, d = np.random.default_rng(0).uniform((0.2, 0.01), (0.9, 0.4), (100, 2)).T
    found = equilibria(BAZYKIN, [0, 120], a=a, d=d)
    assert found.complete.all()
    assert set(np.count_nonzero(found.kind == 3, axis=1)) == {1, 3}
    x = np.polynomial.Polynomial([0, 1])
    for i in range(len(a)):
        roots = (d[i] * (1 - 0.01 * x) * (1 + a[i] * x) ** 2 - x + 1 + a[i] * x).roots()
        expected = [0, 100, *(r.real for r in roots if not r.imag and 0 < r.real < 100)]
        assert listed(found, i)[:, 0] == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("size", [1, 3, 12])
@settings(max_examples=2, derandomize=True, deadline=None)
@given(seed=st.integers(0, 2**32))
def test_competitors_have_one_linear_system_for_each_set_of_species(size, seed):
    harm = np.random.default_rng(seed).uniform(0, 1.4, (size, size)).round(4)
    np.fill_diagonal(harm, 1)
    rates = (" - ".join(f"{c}*n{j}" for j, c in enumerate(row)) for row in harm)
    found = equilibria({f"n{i}": f"n{i}*(1 - {rate})" for i, rate in enumerate(rates)}, [0, 2])
    expected = []
    for present in map(np.array, product((False, True), repeat=size)):
        state = np.zeros(size)
        state[present] = np.linalg.solve(harm[np.ix_(present, present)], np.ones(present.sum()))
        expected += [state] * bool(np.all(state[present] > 0))
    assert found.complete.all()
    order = np.lexsort((listed(found) > 0).T[::-1])
    np.testing.assert_allclose(listed(found)[order], expected, atol=1e-10)
    state = expected[-1]
    spectrum = np.linalg.eigvals(np.diag(1 - harm @ state) - state[:, None] * harm)
    assert found.eigenvalues[0, order[-1]] == pytest.approx(-np.sort(-spectrum), abs=1e-9)


def test_variables_may_be_negative():
    found, side = equilibria(LORENZ, [-40, 40], r=28), np.sqrt(72)
    np.testing.assert_allclose(listed(found), [[0, 0, 0], [-side, -side, 27], [side, side, 27]])
    roots = (-11 + np.sqrt(1201)) / 2, -8 / 3, (-11 - np.sqrt(1201)) / 2
    assert found.eigenvalues[0, 0] == pytest.approx(roots)


@pytest.mark.parametrize("model", ["one_prey", "two_herds", "herd_and_solitary"])
def test_the_typed_herds_agree_with_the_exact_solvers(model):
    cases, equations = random_cases(model, 12, seed=2), system(model)
    exact = run(model, cases=[case | {"t_end": 0} for case in cases], outputs=["equilibria"])
    typed = dict(zip(equations.variables, map(written, equations.rates), strict=True))
    columns = {name: [case[name] for case in cases] for name in equations.parameters}
    found = equilibria(typed, [0, 2000], **columns)
    assert found.complete.all()
    for i, name in enumerate(equations.variables):
        np.testing.assert_allclose(found.states[..., i], exact[f"equilibrium_{name}"], rtol=1e-8)
    np.testing.assert_array_equal(found.stability, exact.stability)
    real, expected = np.sort(found.eigenvalues.real), np.sort(exact.eigenvalue_real)
    np.testing.assert_allclose(real, expected, rtol=1e-6)


@pytest.mark.parametrize(
    ("rate", "bounds", "expected"),
    [
        ("x*(1 - x)*(x - 0.3)", [0, 1], [0, 0.3, 1]),
        ("sin(x)", [-4, 7], [0, -np.pi, np.pi, 2 * np.pi]),
        ("x*log(2/x)", [0, 5], [0, 2]),
        ("1 - exp(-x) - x/2", [0, 5], [0, 1.59362426004]),
        ("1 - abs(x)", [-2, 2], [-1, 1]),
        ("(x - 1)*(x - 1.00001)", [0, 1e6], [1, 1.00001]),
        ("x*(1 - x)", [0.5, 0.9], []),
    ],
)
def test_roots_are_found_on_the_bounds_and_close_together(rate, bounds, expected):
    found = equilibria({"x": rate}, bounds)
    assert found.complete.all()
    assert listed(found)[:, 0] == pytest.approx(expected, rel=1e-10)


def test_what_cannot_be_proven_is_said():
    double = equilibria({"x": "(x - 1)^2"}, [-3, 3])
    assert (double.complete[0], stabilities(double)) == (False, ["degenerate"])
    assert listed(double).item() == pytest.approx(1, abs=1e-7)
    pole = equilibria({"x": "1/(x - 0.3) - 1"}, [-2, 2])
    assert (pole.complete[0], listed(pole).item()) == (False, pytest.approx(1.3))
    line = equilibria({"S": "-2*S*I", "I": "2*S*I - I"}, [0, 1])
    assert (line.complete[0], set(stabilities(line))) == (False, {"degenerate"})
    assert 3 < len(listed(line)) < 20
    assert not listed(line)[:, 1].any()


def test_a_point_does_not_depend_on_its_batch():
    together = equilibria(BAZYKIN, [0, 120], a=[0.1, 0.4, 0.8], d=[0.3, 0.2, 0.01])
    alone = equilibria(BAZYKIN, [0, 120], a=0.4, d=0.2)
    np.testing.assert_array_equal(listed(together, 1), listed(alone))
